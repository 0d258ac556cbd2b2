//! The texts of `-help` and `--help`.

use super::extensions::{Catalog, MetaResource};
use super::identity::NAME;
use super::setting::Setting;
use super::table;

/// An option that is not a setting.
pub struct Command {
    pub option: &'static str,
    pub argument: &'static str,
    pub summary: &'static str,
}

const XRM_SUMMARY: &str = "add a line, as written in a resource file";
const KEYSYM_SUMMARY: &str = "bind a key";

#[rustfmt::skip]
pub const COMMANDS: &[Command] = &[
    Command { option: "-e", argument: "command ...", summary: "run this instead of a shell; it comes last" },
    Command { option: "-xrm", argument: "line", summary: XRM_SUMMARY },
    Command { option: "-keysym.KEY", argument: "action", summary: KEYSYM_SUMMARY },
    Command { option: "--check-config", argument: "[file]", summary: "list the mistakes in the resources" },
    Command { option: "--reload", argument: "", summary: "have the open windows read the resources again" },
    Command { option: "--headless", argument: "", summary: "run with no display, and print the screen at the end" },
    Command { option: "--test", argument: "file", summary: "run a Perl script that tests extensions" },
    Command { option: "--generate", argument: "what", summary: "print for man, markdown, bash, zsh or fish" },
    Command { option: "-help", argument: "", summary: "list the options" },
    Command { option: "--help", argument: "", summary: "list the resources, which are long options too" },
    Command { option: "--version", argument: "", summary: "print the version" },
];

/// The commands that are written as they stand, which `-keysym.KEY` is not.
pub fn plain_commands() -> impl Iterator<Item = &'static Command> {
    COMMANDS
        .iter()
        .filter(|command| !command.option.contains('.'))
}

pub fn version() -> String {
    format!(
        "{} {}, compatible with rxvt-unicode 9.30\n",
        env!("CARGO_PKG_NAME"),
        env!("CARGO_PKG_VERSION")
    )
}

/// The short options, and those of the installed extensions.
pub fn options(catalog: &Catalog) -> String {
    let mut text = heading();
    let usage = |command: &Command| {
        row(
            &format!("{} {}", command.option, command.argument),
            command.summary,
        )
    };
    section(&mut text, "General", COMMANDS.iter().map(usage));
    for topic in table::TOPICS {
        section(
            &mut text,
            topic.title,
            topic.settings.iter().filter_map(option_row),
        );
    }
    extension_sections(&mut text, catalog, |resource| {
        let name = resource.option() + if resource.is_prefix() { "..." } else { "" };
        if resource.is_boolean() {
            format!("-/+{name}")
        } else {
            format!("-{name} {}", resource.kind)
        }
    });
    text + "\nA minus turns a switch on, and a plus turns it off. --help lists the long options.\n"
}

/// The resources, and those of the installed extensions.
pub fn resources(catalog: &Catalog) -> String {
    let mut text = heading();
    let usage = |setting: &Setting| {
        Some(row(
            &format!("{}: {}", setting.name?, setting.kind.placeholder()),
            setting.summary,
        ))
    };
    section(
        &mut text,
        "General",
        [
            row("xrm: line", XRM_SUMMARY),
            row("keysym.KEY: action", KEYSYM_SUMMARY),
        ],
    );
    for topic in table::TOPICS {
        section(
            &mut text,
            topic.title,
            topic.settings.iter().filter_map(usage),
        );
    }
    extension_sections(&mut text, catalog, |resource| {
        format!(
            "{}{}: {}",
            resource.name,
            if resource.is_prefix() { "*" } else { "" },
            resource.kind
        )
    });
    text + "\nEach is an option too, as in --saveLines 5000 or ++scrollBar. -help lists the rest.\n"
}

/// What a setting's short option does.
pub fn option_summary(setting: &Setting) -> String {
    if setting.is_option_inverted {
        format!("do not {}", setting.summary)
    } else {
        setting.summary.into()
    }
}

fn heading() -> String {
    format!(
        "{}Usage: {NAME} [options] [-e command [arguments]]\n",
        version()
    )
}

fn option_row(setting: &Setting) -> Option<String> {
    let option = setting.options().next()?;
    let usage = match (setting.flag, setting.name) {
        (Some(_), Some(_)) => format!("-/+{option}"),
        (Some(_), None) => format!("-{option}"),
        (None, _) => format!("-{option} {}", setting.kind.placeholder()),
    };
    Some(row(&usage, &option_summary(setting)))
}

fn extension_sections(
    text: &mut String,
    catalog: &Catalog,
    usage: impl Fn(&MetaResource) -> String,
) {
    for extension in catalog.iter() {
        let rows = extension
            .meta
            .resources
            .iter()
            .map(|resource| row(&usage(resource), &resource.description));
        section(text, &format!("Extension {}", extension.name), rows);
    }
}

fn section(text: &mut String, title: &str, rows: impl IntoIterator<Item = String>) {
    let rows: String = rows.into_iter().collect();
    if !rows.is_empty() {
        *text += &format!("\n{title}\n{rows}");
    }
}

fn row(usage: &str, summary: &str) -> String {
    format!("  {usage:<30} {summary}").trim_end().to_owned() + "\n"
}
