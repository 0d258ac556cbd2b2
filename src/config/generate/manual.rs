//! The manual page, and its list of settings again in Markdown.

use crate::config::extensions::{Catalog, DEFAULT};
use crate::config::help::COMMANDS;
use crate::config::setting::Setting;
use crate::config::table::TOPICS;

/// The prose of urxvt(1), with `@NAME@` where the generated parts go.
const PAGE: &str = include_str!("urxvt.1.in");

pub fn roff() -> String {
    let commands = COMMANDS.iter().map(|command| {
        item(
            &format!("{} {}", bold(command.option), italic(command.argument)),
            &sentence(command.summary),
        )
    });
    let topics = TOPICS.iter().map(|topic| {
        format!(
            ".SS {}\n{}",
            topic.title,
            topic.settings.iter().map(setting_item).collect::<String>()
        )
    });
    let catalog = Catalog::bundled();
    let extension_resources = catalog.resources().map(|(extension, resource)| {
        let name = format!(
            "{}{}",
            resource.name,
            if resource.is_prefix() { "N" } else { "" }
        );
        let description = format!(
            "{} See urxvt-{}(1).",
            sentence(&resource.description),
            extension.name
        );
        item(
            &format!("{}: {}", bold(&name), italic(&resource.kind)),
            &description,
        )
    });
    PAGE.replace("@VERSION@", env!("CARGO_PKG_VERSION"))
        .replace("@COMMANDS@\n", &commands.collect::<String>())
        .replace("@SETTINGS@\n", &topics.collect::<String>())
        .replace("@DEFAULT_EXTENSIONS@", &escape(&DEFAULT.join(", ")))
        .replace(
            "@EXTENSION_RESOURCES@\n",
            &extension_resources.collect::<String>(),
        )
}

pub fn markdown() -> String {
    let mut text = "# Options and resources\n\n\
        Every resource is a long option too. [Configuration](configuration.md) explains where they go.\n\
        This page is the output of `urxvt --generate markdown`.\n"
        .to_owned();
    for topic in TOPICS {
        text += &format!(
            "\n## {}\n\n| Resource | Option | Value | Meaning |\n|---|---|---|---|\n",
            topic.title
        );
        for setting in topic.settings {
            let name = setting
                .name
                .map(|name| format!("`{name}`"))
                .unwrap_or_default();
            let options = setting
                .options()
                .map(|option| format!("`-{option}`"))
                .collect::<Vec<_>>()
                .join(" ");
            let value = if setting.resource.is_some() {
                setting.kind.placeholder()
            } else {
                ""
            };
            let meaning = description(setting)
                .chars()
                .map(|ch| match ch {
                    '\\' | '`' | '*' | '<' | '[' | '|' | '$' => format!("\\{ch}"),
                    _ => ch.into(),
                })
                .collect::<String>();
            text += &format!("| {name} | {options} | {value} | {meaning} |\n");
        }
    }
    text
}

fn setting_item(setting: &Setting) -> String {
    let value = italic(setting.kind.placeholder());
    let resource = setting.name.map(|name| format!("{}: {value}", bold(name)));
    let options = setting
        .options()
        .map(|option| match (setting.flag, setting.name) {
            (Some(_), Some(_)) => format!(
                "{}|{}",
                bold(&format!("-{option}")),
                bold(&format!("+{option}"))
            ),
            (Some(_), None) => bold(&format!("-{option}")),
            (None, _) => format!("{} {value}", bold(&format!("-{option}"))),
        });
    item(
        &resource
            .into_iter()
            .chain(options)
            .collect::<Vec<_>>()
            .join(", "),
        &description(setting),
    )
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
