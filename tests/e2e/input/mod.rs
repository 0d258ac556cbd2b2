//! From the user to the program: keys, mouse, selections and input methods.

mod bindings;
mod input_methods;
mod iso14755;
mod keys;
mod links;
mod mouse;
mod paste;
mod scrolling;
mod selection;
mod servers;

use crate::rig::*;

/// A terminal without extensions, so that what a test sees is the terminal's own doing.
fn bare(rig: &Rig, args: &[&str]) -> Launch {
    rig.urxvt(&[&["--perl-ext-common", "", "-geometry", "30x6"], args].concat())
}

fn start(args: &[&str]) -> Term {
    bare(&Rig::new(), args).start()
}

/// Checks what each chord sends.
#[track_caller]
fn check_keys(term: &Term, rows: &[(&str, &str)]) {
    for (chords, expected) in rows {
        term.keys(chords);
        assert_eq!(term.received(), *expected, "{chords}");
    }
}

/// Loads an extension that has only these hooks. They may call `note` to write a line to `~/notes`.
fn with_hooks(rig: &Rig, hooks: &str, args: &[&str]) -> Launch {
    let note =
        r#"sub note { open my $file, ">>:utf8", "$ENV{HOME}/notes"; print $file "@_\n"; () }"#;
    rig.write(".urxvt/ext/hooks", format!("{note}\n{hooks}"));
    bare(rig, &[&["-pe", "hooks"], args].concat())
}
