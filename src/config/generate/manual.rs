//! The manual page, and its list of settings again in Markdown.

use crate::config::extensions::{Catalog, DEFAULT};
use crate::config::help::COMMANDS;
use crate::config::setting::Setting;
use crate::config::table::TOPICS;

/// The prose of urxvt(1), with `@NAME@` where the generated parts go.
const PAGE: &str = include_str!("urxvt.1.in");

pub fn roff() -> String {
    PAGE.replace("@VERSION@", env!("CARGO_PKG_VERSION"))
        .replace("@COMMANDS@\n", &command_items())
        .replace("@SETTINGS@\n", &setting_sections())
        .replace("@DEFAULT_EXTENSIONS@", &escape(&DEFAULT.join(", ")))
        .replace("@EXTENSION_RESOURCES@\n", &extension_items())
}

fn command_items() -> String {
    let mut items = String::new();
    for command in COMMANDS {
        let heading = format!("{} {}", bold(command.option), italic(command.argument));
        items += &item(&heading, &sentence(command.summary));
    }
    items
}

fn setting_sections() -> String {
    let mut sections = String::new();
    for topic in TOPICS {
        sections += &format!(".SS {}\n", topic.title);
        sections.extend(topic.settings.iter().map(setting_item));
    }
    sections
}

fn setting_item(setting: &Setting) -> String {
    let value = italic(setting.kind.placeholder());
    let mut forms = Vec::new();
    if let Some(name) = setting.name {
        forms.push(format!("{}: {value}", bold(name)));
    }
    for option in setting.options() {
        let on = bold(&format!("-{option}"));
        let off = bold(&format!("+{option}"));
        forms.push(match (setting.flag, setting.name) {
            (Some(_), Some(_)) => format!("{on}|{off}"),
            (Some(_), None) => on,
            (None, _) => format!("{on} {value}"),
        });
    }
    item(&forms.join(", "), &description(setting))
}

fn extension_items() -> String {
    let mut items = String::new();
    for (extension, resource) in Catalog::bundled().resources() {
        let number = if resource.is_prefix() { "N" } else { "" };
        let name = bold(&format!("{}{number}", resource.name));
        let heading = format!("{name}: {}", italic(&resource.kind));
        let summary = sentence(&resource.description);
        items += &item(
            &heading,
            &format!("{summary} See urxvt-{}(1).", extension.name),
        );
    }
    items
}

pub fn markdown() -> String {
    let mut text = "# Options and resources\n\n\
        Every resource is a long option too. [Configuration](configuration.md) explains where they go.\n\
        This page is the output of `urxvt --generate markdown`.\n"
        .to_owned();
    for topic in TOPICS {
        text += &format!("\n## {}\n\n", topic.title);
        text += "| Resource | Option | Value | Meaning |\n|---|---|---|---|\n";
        text.extend(topic.settings.iter().map(markdown_row));
    }
    text
}

fn markdown_row(setting: &Setting) -> String {
    let name = setting.name.map(|name| format!("`{name}`"));
    let options: Vec<_> = setting
        .options()
        .map(|option| format!("`-{option}`"))
        .collect();
    let value = setting.resource.map(|_| setting.kind.placeholder());
    format!(
        "| {} | {} | {} | {} |\n",
        name.unwrap_or_default(),
        options.join(" "),
        value.unwrap_or_default(),
        escape_markdown(&description(setting))
    )
}

fn escape_markdown(text: &str) -> String {
    let mut escaped = String::new();
    for ch in text.chars() {
        if "\\`*<[|$".contains(ch) {
            escaped.push('\\');
        }
        escaped.push(ch);
    }
    escaped
}

fn description(setting: &Setting) -> String {
    let mut sentences = vec![sentence(setting.summary)];
    if !setting.kind.words().is_empty() {
        sentences.push(format!("Choose from {}.", setting.kind.words().join(", ")));
    }
    if setting.is_on_by_default {
        sentences.push("It is on by default.".into());
    }
    if let Some(option) = setting
        .options()
        .next()
        .filter(|_| setting.is_option_inverted)
    {
        sentences.push(format!(
            "The option -{option} turns it off, and +{option} on."
        ));
    }
    sentences.push(setting.details.into());
    sentences.join(" ").trim_end().into()
}

fn sentence(phrase: &str) -> String {
    let mut letters = phrase.chars();
    letters
        .next()
        .map(|first| format!("{}{}.", first.to_uppercase(), letters.as_str()))
        .unwrap_or_default()
}

fn item(heading: &str, body: &str) -> String {
    format!(".TP\n{}\n\\&{}\n", heading.trim_end(), escape(body))
}

fn bold(text: &str) -> String {
    format!("\\fB{}\\fR", escape(text))
}

fn italic(text: &str) -> String {
    if text.is_empty() {
        String::new()
    } else {
        format!("\\fI{}\\fR", escape(text))
    }
}

/// Keeps ASCII punctuation from becoming roff's commands or its typography.
fn escape(text: &str) -> String {
    let glyphs = [
        ('\\', "\\e"),
        ('-', "\\-"),
        ('\'', "\\(aq"),
        ('`', "\\(ga"),
        ('^', "\\(ha"),
        ('~', "\\(ti"),
    ];
    glyphs
        .iter()
        .fold(text.into(), |text: String, (plain, glyph)| {
            text.replace(*plain, glyph)
        })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::table;

    #[test]
    fn the_page_has_every_name_and_option() {
        let page = roff();
        for setting in table::all() {
            for word in setting
                .options()
                .map(|option| format!("-{option}"))
                .chain(setting.name.map(String::from))
            {
                assert!(page.contains(&bold(&word)), "{word}");
            }
        }
        assert!(!page.lines().any(|line| line.starts_with('@')));
    }

    #[test]
    fn the_page_in_docs_is_current() {
        let saved = include_str!("../../../docs/options.md");
        assert!(
            saved == markdown(),
            "run: cargo run -- --generate markdown > docs/options.md"
        );
    }
}
