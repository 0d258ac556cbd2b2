//! Shell completions for `urxvt`, `urxvtc` and `urxvtcd`.

use crate::config::extensions::Catalog;
use crate::config::setting::Setting;
use crate::config::value::Kind;
use crate::config::{help, table};

const PROGRAMS: [&str; 3] = ["urxvt", "urxvtc", "urxvtcd"];

/// What follows an option.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Argument {
    None,
    /// Something that cannot be completed.
    Free,
    File,
    Directory,
    Words(String),
    /// A program with its own arguments.
    Command,
}

/// An option that can be offered.
struct Offer {
    /// With its signs.
    option: String,
    argument: Argument,
    summary: String,
}

impl Offer {
    fn new(option: impl Into<String>, argument: Argument, summary: impl Into<String>) -> Self {
        Self {
            option: option.into(),
            argument,
            summary: summary.into(),
        }
    }

    /// The same switch with a plus for each leading minus.
    fn opposite(&self) -> Self {
        let name = self.option.trim_start_matches('-');
        let signs = "+".repeat(self.option.len() - name.len());
        let summary = format!("the opposite of {}", self.option);
        Self::new(signs + name, Argument::None, summary)
    }
}

fn offers() -> Vec<Offer> {
    let catalog = Catalog::bundled();
    let mut offers = Vec::new();
    for command in help::plain_commands() {
        offers.push(Offer::new(
            command.option,
            command_argument(command),
            command.summary,
        ));
    }
    for setting in table::all() {
        offers.extend(offers_for(setting, &catalog));
    }
    for (_, resource) in catalog.resources() {
        let option = format!("-{}", resource.option());
        if resource.is_boolean() {
            offers.push(Offer::new(option, Argument::None, &resource.description));
        } else if !resource.is_prefix() {
            offers.push(Offer::new(option, Argument::Free, &resource.description));
        }
    }
    offers
}

fn offers_for(setting: &Setting, catalog: &Catalog) -> Vec<Offer> {
    let argument = setting_argument(setting.kind, catalog);
    let mut offers = Vec::new();
    for option in setting.options() {
        let summary = help::option_summary(setting);
        offers.push(Offer::new(format!("-{option}"), argument.clone(), summary));
    }
    if let Some(name) = setting.name {
        offers.push(Offer::new(format!("--{name}"), argument, setting.summary));
        if setting.flag.is_some() {
            let opposites: Vec<_> = offers.iter().map(Offer::opposite).collect();
            offers.extend(opposites);
        }
    }
    offers
}

fn command_argument(command: &help::Command) -> Argument {
    match command.option {
        "-e" => Argument::Command,
        "--check-config" => Argument::File,
        "--generate" => Argument::Words(super::names().join(" ")),
        _ if command.argument.is_empty() => Argument::None,
        _ => Argument::Free,
    }
}

fn setting_argument(kind: Kind, catalog: &Catalog) -> Argument {
    match kind {
        Kind::Boolean => Argument::None,
        Kind::File => Argument::File,
        Kind::Directory => Argument::Directory,
        Kind::Choice(words) | Kind::Choices(words) => Argument::Words(words.join(" ")),
        Kind::Extensions => {
            let mut names = vec!["default"];
            names.extend(catalog.iter().map(|extension| extension.name.as_str()));
            Argument::Words(names.join(" "))
        }
        _ => Argument::Free,
    }
}

fn join_options(offers: &[Offer], separator: &str) -> String {
    let options: Vec<&str> = offers.iter().map(|offer| offer.option.as_str()).collect();
    options.join(separator)
}

pub fn bash() -> String {
    let mut offers = offers();
    let all = join_options(&offers, " ");
    offers.sort_by(|a, b| a.argument.cmp(&b.argument));
    let mut cases = String::new();
    for group in offers.chunk_by(|a, b| a.argument == b.argument) {
        let action = match &group[0].argument {
            Argument::None | Argument::Command => continue,
            Argument::Free => "COMPREPLY=()".into(),
            Argument::File => "compopt -o default".into(),
            Argument::Directory => "compopt -o dirnames".into(),
            Argument::Words(words) => {
                format!("mapfile -t COMPREPLY < <(compgen -W '{words}' -- \"$2\")")
            }
        };
        cases += &format!("        {}) {action} ;;\n", join_options(group, "|"));
    }
    format!(
        r#"# bash completion for urxvt
_urxvt() {{
    if [[ $3 == -e ]]; then
        mapfile -t COMPREPLY < <(compgen -c -- "$2")
        return
    elif [[ " ${{COMP_WORDS[*]:0:COMP_CWORD}} " == *' -e '* ]]; then
        compopt -o default
        return
    fi
    case $3 in
{cases}        *) mapfile -t COMPREPLY < <(compgen -W '{all}' -- "$2") ;;
    esac
}}
complete -F _urxvt {}
"#,
        PROGRAMS.join(" ")
    )
}

pub fn zsh() -> String {
    let mut script = format!("#compdef {}\n\n_arguments", PROGRAMS.join(" "));
    for offer in offers() {
        let action = match offer.argument {
            Argument::None => String::new(),
            Argument::Free => ":value: ".into(),
            Argument::File => ":file:_files".into(),
            Argument::Directory => ":directory:_files -/".into(),
            Argument::Words(words) => format!(":value:({words})"),
            Argument::Command => ":*::command:_normal".into(),
        };
        let quoted = offer.summary.replace('\'', "'\\''");
        let summary = quoted.replace('[', "\\[").replace(']', "\\]");
        script += &format!(" \\\n  '*{}[{summary}]{action}'", offer.option);
    }
    script + "\n"
}

pub fn fish() -> String {
    let mut script = String::from("# fish completion for urxvt\n");
    script += &format!("for program in {}\n", PROGRAMS.join(" "));
    for offer in offers() {
        let name = if let Some(long) = offer.option.strip_prefix("--") {
            format!("-l {long}")
        } else if let Some(short) = offer.option.strip_prefix('-') {
            format!("-o {short}")
        } else {
            format!("-f -a {}", offer.option)
        };
        let action = match offer.argument {
            Argument::None => String::new(),
            Argument::Free => " -x".into(),
            Argument::File => " -r -F".into(),
            Argument::Directory => " -x -a '(__fish_complete_directories)'".into(),
            Argument::Words(words) => format!(" -x -a '{words}'"),
            Argument::Command => " -x -a '(__fish_complete_command)'".into(),
        };
        let summary = offer.summary.replace('\'', "\\'");
        script += &format!("    complete -c $program {name}{action} -d '{summary}'\n");
    }
    script + "end\n"
}
