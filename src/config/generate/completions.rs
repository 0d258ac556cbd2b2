//! Shell completions for `urxvt`, `urxvtc` and `urxvtcd`.

use crate::config::extensions::Catalog;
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

struct Choice {
    /// With its signs.
    option: String,
    argument: Argument,
    summary: String,
}

fn choices() -> Vec<Choice> {
    let catalog = Catalog::bundled();
    let mut choices = Vec::new();
    let mut add = |option: String, argument: &Argument, summary: &str| {
        choices.push(Choice {
            option,
            argument: argument.clone(),
            summary: summary.into(),
        });
    };
    for command in help::COMMANDS
        .iter()
        .filter(|command| !command.option.contains('.'))
    {
        add(
            command.option.into(),
            &command_argument(command),
            command.summary,
        );
    }
    for setting in table::all() {
        let argument = setting_argument(setting.kind, &catalog);
        let short = setting
            .options()
            .map(|option| ("-", "+", option, help::option_summary(setting)));
        for (on, off, name, summary) in short.chain(
            setting
                .name
                .map(|name| ("--", "++", name, setting.summary.into())),
        ) {
            add(format!("{on}{name}"), &argument, &summary);
            if setting.flag.is_some() && setting.name.is_some() {
                add(
                    format!("{off}{name}"),
                    &argument,
                    &format!("the opposite of {on}{name}"),
                );
            }
        }
    }
    for (_, resource) in catalog
        .resources()
        .filter(|(_, resource)| !resource.is_prefix())
    {
        let argument = if resource.is_boolean() {
            Argument::None
        } else {
            Argument::Free
        };
        add(
            format!("-{}", resource.option()),
            &argument,
            &resource.description,
        );
    }
    choices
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
        Kind::Extensions => Argument::Words(
            catalog
                .iter()
                .fold("default".into(), |words, next| words + " " + &next.name),
        ),
        _ => Argument::Free,
    }
}

pub fn bash() -> String {
    let mut choices = choices();
    let options = |choices: &[Choice], separator| {
        choices
            .iter()
            .map(|choice| &*choice.option)
            .collect::<Vec<_>>()
            .join(separator)
    };
    let all = options(&choices, " ");
    choices.sort_by(|a, b| a.argument.cmp(&b.argument));
    let cases = choices
        .chunk_by(|a, b| a.argument == b.argument)
        .filter_map(|group| {
            let action = match &group[0].argument {
                Argument::None | Argument::Command => return None,
                Argument::Free => "COMPREPLY=()".into(),
                Argument::File => "compopt -o default".into(),
                Argument::Directory => "compopt -o dirnames".into(),
                Argument::Words(words) => {
                    format!("mapfile -t COMPREPLY < <(compgen -W '{words}' -- \"$2\")")
                }
            };
            Some(format!("        {}) {action} ;;\n", options(group, "|")))
        });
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
{}        *) mapfile -t COMPREPLY < <(compgen -W '{all}' -- "$2") ;;
    esac
}}
complete -F _urxvt {}
"#,
        cases.collect::<String>(),
        PROGRAMS.join(" ")
    )
}

pub fn zsh() -> String {
    let specs = choices().into_iter().map(
        |Choice {
             option,
             argument,
             summary,
         }| {
            let action = match argument {
                Argument::None => String::new(),
                Argument::Free => ":value: ".into(),
                Argument::File => ":file:_files".into(),
                Argument::Directory => ":directory:_files -/".into(),
                Argument::Words(words) => format!(":value:({words})"),
                Argument::Command => ":*::command:_normal".into(),
            };
            let summary = summary
                .replace('\'', "'\\''")
                .replace('[', "\\[")
                .replace(']', "\\]");
            format!(" \\\n  '*{option}[{summary}]{action}'")
        },
    );
    format!(
        "#compdef {}\n\n_arguments{}\n",
        PROGRAMS.join(" "),
        specs.collect::<String>()
    )
}

pub fn fish() -> String {
    let lines = choices().into_iter().map(
        |Choice {
             option,
             argument,
             summary,
         }| {
            let name = match (option.strip_prefix("--"), option.strip_prefix('-')) {
                (Some(long), _) => format!("-l {long}"),
                (None, Some(short)) => format!("-o {short}"),
                (None, None) => format!("-f -a {option}"),
            };
            let action = match argument {
                Argument::None => String::new(),
                Argument::Free => " -x".into(),
                Argument::File => " -r -F".into(),
                Argument::Directory => " -x -a '(__fish_complete_directories)'".into(),
                Argument::Words(words) => format!(" -x -a '{words}'"),
                Argument::Command => " -x -a '(__fish_complete_command)'".into(),
            };
            format!(
                "    complete -c $program {name}{action} -d '{}'\n",
                summary.replace('\'', "\\'")
            )
        },
    );
    format!(
        "# fish completion for urxvt\nfor program in {}\n{}end\n",
        PROGRAMS.join(" "),
        lines.collect::<String>()
    )
}
