//! What is wrong with the right side of a line.

use super::names::{Meaning, Vocabulary};
use super::{Fault, Inspector, MOST_FINDINGS};
use crate::config::color;
use crate::config::extensions::{
    Catalog, OWN_ACTIONS, Request, extension_of_action, foreign_prefix,
};
use crate::config::spelling::nearest;
use crate::config::value::Kind;

pub fn faults(
    name: &str,
    meaning: &Meaning,
    value: &[u8],
    vocabulary: &Vocabulary,
    inspector: &dyn Inspector,
) -> Vec<Fault> {
    let text = String::from_utf8_lossy(value);
    let is_free_text = matches!(meaning, Meaning::Value(Kind::Text) | Meaning::Binding(_));
    if let Some(comment) = trailing_comment(&text, is_free_text) {
        let what = format!("the comment {comment:?} is part of the value of {name}");
        return vec![Fault::new(what, "put the comment on a line of its own")];
    }
    let text = text.trim_ascii();
    match *meaning {
        Meaning::Binding(_) => binding(value, vocabulary).into_iter().collect(),
        Meaning::Value(Kind::Fonts) => inspector.fonts(text),
        Meaning::Value(Kind::Extensions) => Request::parse_list(text)
            .filter_map(|request| listed(request, vocabulary.catalog()))
            .take(MOST_FINDINGS)
            .collect(),
        Meaning::Value(_) if name == "chdir" && !text.is_empty() && !text.starts_with('/') => {
            vec![Fault::new(
                format!("chdir: {text:?} is not an absolute path"),
                "write the whole path, without ~",
            )]
        }
        Meaning::Value(kind) if kind.accepts(text) => Vec::new(),
        Meaning::Value(kind) => {
            let what = format!("{name}: {text:?} is not a valid {}", kind.placeholder());
            vec![Fault::new(what, remedy(kind, text))]
        }
    }
}

/// A `!` starts a comment only at the start of a line. Commands and patterns have their own uses for it.
fn trailing_comment(value: &str, is_free_text: bool) -> Option<&str> {
    let (before, comment) =
        value.split_at(value.match_indices('!').map(|(at, _)| at).find(|&at| {
            !is_free_text || value[..at].ends_with([' ', '\t']) && value[at..].starts_with("! ")
        })?);
    let head = before.trim_end_matches([' ', '\t']);
    let is_set_apart = before.ends_with('\t') || before.len() - head.len() > 1;
    let is_one_word =
        !head.contains(' ') && !head.starts_with("string:") && !["if", "[", "test"].contains(&head);
    (!is_free_text || comment.contains(char::is_alphabetic) && (is_set_apart || is_one_word))
        .then_some(comment.trim_end())
}

fn remedy(kind: Kind, text: &str) -> String {
    let bare = text.trim_matches(['"', '\'', ';']);
    let first_word = bare.split_ascii_whitespace().next().unwrap_or_default();
    if let Some(valid) = [bare, first_word]
        .into_iter()
        .find(|part| !part.is_empty() && kind.accepts(part))
    {
        return format!("write just {valid}");
    }
    match kind {
        Kind::Boolean => "write true or false".into(),
        Kind::Color => color_remedy(bare),
        Kind::Geometry => "write COLUMNSxROWS, as in 80x24 or 80x24+0+0".into(),
        Kind::Choice(words) | Kind::Choices(words) => format!("write one of {}", words.join(", ")),
        Kind::Decimal => "write a number".into(),
        _ => "write a whole number".into(),
    }
}

fn color_remedy(text: &str) -> String {
    let with_alpha = text
        .strip_prefix('#')
        .and_then(|digits| digits.split_at_checked(6))
        .filter(|(_, alpha)| alpha.len() == 2);
    if let Some((rgb, Ok(alpha))) =
        with_alpha.map(|(rgb, alpha)| (rgb, u32::from_str_radix(alpha, 16)))
    {
        format!("write [{}]#{rgb}", (alpha * 100 + 127) / 255)
    } else if color::parse(&format!("#{text}")).is_some() {
        format!("write #{text}")
    } else if let Some(name) = nearest(text, color::names()) {
        format!("write {name}")
    } else {
        "write a colour's name, #rrggbb or rgba:rrrr/gggg/bbbb/aaaa, or #define this word".into()
    }
}

fn listed(request: Request, catalog: &Catalog) -> Option<Fault> {
    match request {
        Request::Default => None,
        Request::Add(name, _) => missing(name, catalog),
        // Leaving out what is not there does no harm, unless something else was meant.
        Request::Remove(name) | Request::Prohibit(name) => {
            nearest_extension(name, catalog).and(missing(name, catalog))
        }
    }
}

fn binding(action: &[u8], vocabulary: &Vocabulary) -> Option<Fault> {
    let command = action.strip_prefix(b"perl:").and_then(extension_of_action);
    let name =
        foreign_prefix(action).or(command.filter(|name| !vocabulary.may_take_command(name)))?;
    let fault = missing(name, vocabulary.catalog())?;
    match nearest(name, OWN_ACTIONS) {
        Some(prefix) => Some(Fault::new(
            format!("there is no action called {name}"),
            format!("write {prefix}:"),
        )),
        None => Some(fault),
    }
}

fn missing(name: &str, catalog: &Catalog) -> Option<Fault> {
    let fix = || match nearest_extension(name, catalog) {
        Some(near) => format!("write {near}"),
        None if name.contains([' ', ':', ';']) => "put commas between the names".into(),
        None => "put its file in ~/.urxvt/ext, or remove it here".into(),
    };
    catalog
        .get(name)
        .is_none()
        .then(|| Fault::new(format!("the extension {name} is not installed"), fix()))
}

fn nearest_extension<'a>(name: &str, catalog: &'a Catalog) -> Option<&'a str> {
    nearest(
        name,
        catalog
            .iter()
            .map(|extension| &*extension.name)
            .chain(["default"]),
    )
}
