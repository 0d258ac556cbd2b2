//! Finds font files without fontconfig: by path, or by a family that their names spell out.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};

use super::request::{is_generic, simplified};
use crate::font::metrics::FontStyle;
use crate::font::xft_defaults::parse_flag;

const MONOSPACED: [&str; 4] = [
    "DejaVuSansMono",
    "LiberationMono",
    "NotoSansMono",
    "FreeMono",
];
/// For names that ask only for a language, these have the most characters for their size.
const WIDE_RANGING: [&str; 3] = ["DejaVuSans", "NotoSans", "FreeSans"];
const DEEPEST_FOLDER: usize = 6;

/// A name in fontconfig's syntax: `families-size:property=value:flag`.
#[derive(Debug, PartialEq)]
pub struct Name {
    families: Vec<String>,
    properties: Vec<(String, String)>,
}

impl Name {
    pub fn parse(name: &str) -> Self {
        // An escaped dash is part of the family, where punctuation counts for nothing.
        let name = if name.starts_with('/') {
            name.to_owned()
        } else {
            name.replace("\\-", "")
        };
        let mut fields = name.split(':');
        let head = fields.next().unwrap_or_default();
        let property = |field: &str| {
            let (key, value) = field.split_once('=').unwrap_or(("style", field));
            (key.trim().to_ascii_lowercase(), value.trim().to_owned())
        };
        let mut properties: Vec<_> = fields.map(property).collect();
        let mut families = head;
        if head.starts_with('/') {
            properties.push(("file".into(), head.into()));
        } else if let Some((before, size)) = head.split_once('-') {
            families = before;
            properties.insert(0, ("size".into(), size.into()));
        }
        let families = families
            .split(',')
            .map(simplified)
            .filter(|family| !family.is_empty())
            .collect();
        Self {
            families,
            properties,
        }
    }

    pub fn number(&self, key: &str) -> Option<f64> {
        self.values(key).find_map(|value| value.parse().ok())
    }

    pub fn flag(&self, key: &str) -> Option<bool> {
        self.values(key).find_map(parse_flag)
    }

    /// Whether the name asks for bold and for italic, if it says anything of its style.
    pub fn style(&self) -> Option<FontStyle> {
        let words: String = ["style", "weight", "slant"]
            .iter()
            .flat_map(|key| self.values(key))
            .collect();
        (!words.is_empty()).then(|| style_of(&words))
    }

    /// The file for the first family that is installed, in this style if it has it.
    pub fn file(&self, style: FontStyle) -> Option<PathBuf> {
        match (self.values("file").next(), self.families.as_slice()) {
            (Some(path), _) => Some(path.into()),
            (None, []) => find(&WIDE_RANGING, style),
            (None, [family]) if family != "emoji" && is_generic(family) => find(&MONOSPACED, style),
            (None, families) => find(families, style),
        }
    }

    pub fn values(&self, key: &str) -> impl Iterator<Item = &str> {
        self.properties
            .iter()
            .filter(move |(held, _)| held == key)
            .map(|(_, value)| value.as_str())
    }
}

/// What stands in for a first font that is not installed.
pub fn substitute(style: FontStyle) -> Option<PathBuf> {
    find(&MONOSPACED, style)
}

/// Whether some words, or a file's name, say bold and italic.
pub fn style_of(words: &str) -> FontStyle {
    let words = simplified(words);
    FontStyle {
        bold: words.contains("bold"),
        italic: words.contains("italic") || words.contains("oblique"),
    }
}

/// Succeeds if a name's font is installed. If not, gives its substitute.
pub fn check(name: &str) -> Result<(), Option<String>> {
    let plain = FontStyle::REGULAR;
    match Name::parse(name).file(plain) {
        Some(path) => path.is_file().then_some(()).ok_or(None),
        None => Err(substitute(plain).as_deref().map(stem)),
    }
}

/// Without fontconfig's index, finding characters would mean reading every font. So one font with
/// many characters is offered, by the empty name, whatever is asked for.
pub fn families_with(_: &[char], in_color: bool) -> Vec<String> {
    Vec::from_iter((!in_color).then(String::new))
}

pub fn stem(path: &Path) -> String {
    path.file_stem()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

fn find(families: &[impl AsRef<str>], style: FontStyle) -> Option<PathBuf> {
    thread_local! {
        static INSTALLED: OnceCell<Vec<(String, PathBuf)>> = const { OnceCell::new() };
    }
    let regular = ["", "regular", "book", "roman", "medium"];
    let styled: &[&str] = match (style.bold, style.italic) {
        (false, false) => &[],
        (true, false) => &["bold"],
        (false, true) => &["italic", "oblique"],
        (true, true) => &["bolditalic", "boldoblique", "bold"],
    };
    INSTALLED.with(|installed| {
        let installed = installed.get_or_init(installed_files);
        let mut stems = families.iter().flat_map(|family| {
            styled
                .iter()
                .chain(&regular)
                .map(move |suffix| simplified(family.as_ref()) + suffix)
        });
        stems
            .find_map(|wanted| installed.iter().find(|(stem, _)| *stem == wanted))
            .map(|(_, path)| path.clone())
    })
}

/// The font files in the usual folders, each with its simplified name.
fn installed_files() -> Vec<(String, PathBuf)> {
    let variable = |name| std::env::var_os(name).map(PathBuf::from);
    let data = variable("XDG_DATA_HOME").or_else(|| Some(variable("HOME")?.join(".local/share")));
    let own = [
        data.map(|data| data.join("fonts")),
        variable("HOME").map(|home| home.join(".fonts")),
    ];
    let mut files = Vec::new();
    for folder in own
        .into_iter()
        .flatten()
        .chain(["/usr/local/share/fonts", "/usr/share/fonts"].map(PathBuf::from))
    {
        collect(&folder, DEEPEST_FOLDER, &mut files);
    }
    files
}

fn collect(folder: &Path, depth: usize, files: &mut Vec<(String, PathBuf)>) {
    for path in folder
        .read_dir()
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path())
    {
        let extension = path.extension().unwrap_or_default();
        if ["ttf", "otf", "ttc"]
            .iter()
            .any(|known| extension.eq_ignore_ascii_case(known))
        {
            files.push((simplified(&stem(&path)), path));
        } else if depth > 0 {
            collect(&path, depth - 1, files);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BOLD: FontStyle = FontStyle::from_index(1);

    #[test]
    fn names_give_sizes_flags_and_styles() {
        let name = Name::parse("DejaVu Sans Mono-9.5:bold:antialias=false");
        assert_eq!(
            (name.number("size"), name.flag("antialias")),
            (Some(9.5), Some(false))
        );
        assert_eq!(name.style(), Some(BOLD));
        assert_eq!(Name::parse("mono:pixelsize=12").style(), None);
    }

    #[test]
    fn files_are_found_by_family_and_style_or_by_path() {
        let file = |name, style| Name::parse(name).file(style).as_deref().map(stem);
        assert_eq!(
            file("No Such Family,dejavu sans mono", BOLD).unwrap(),
            "DejaVuSansMono-Bold"
        );
        assert_eq!(file("/opt/My-Font.ttf:size=9", BOLD).unwrap(), "My-Font");
        assert_eq!(file("No Such Family", FontStyle::REGULAR), None);
    }

    #[test]
    fn a_missing_family_names_its_substitute() {
        assert_eq!(check("monospace"), Ok(()));
        assert_eq!(check("No Such Family"), Err(Some("DejaVuSansMono".into())));
    }
}
