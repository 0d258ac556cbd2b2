//! `urxvt::term->new`: opening a terminal from Perl.

use std::rc::Rc;

use super::bridge::{Bytes, Nullable, Value};
use super::term::{TERM, Term};
use crate::config::{Env, Invocation, parse_command_line};
use crate::report::Result;
use crate::terminal::{Host, Request, Terminal};
use crate::{headless, window};

/// `host` is to run the extensions of the new terminals.
pub fn define(host: Rc<dyn Host>) {
    TERM.define(
        "_open",
        move |Bytes(env), Bytes(argv), Nullable(opener): Nullable<Term>| -> Result<Option<Value>> {
            let env = environment(&env, opener);
            let terminal = open(words(&argv), env, host.clone()).map_err(|error| {
                error!("error while initializing new terminal instance: {error}")
            })?;
            Ok(Term::of(&terminal).as_ref().map(Term::object))
        },
    );
}

/// Splits a list in which each word ends in a NUL.
fn words(list: &[u8]) -> Vec<Vec<u8>> {
    let terminated = list.split_inclusive(|&byte| byte == 0);
    terminated
        .map(|word| word[..word.len() - 1].into())
        .collect()
}

/// A new terminal starts in the working directory of the one that opens it.
fn environment(entries: &[u8], opener: Option<Term>) -> Env {
    let env = Env::from_entries(words(entries));
    let directory = opener.and_then(|term| {
        let settings = term.settings.borrow();
        Some(settings.env().directory()?.to_owned())
    });
    match directory {
        Some(directory) => env.with_directory(directory),
        None => env,
    }
}

fn open(argv: Vec<Vec<u8>>, env: Env, host: Rc<dyn Host>) -> Result<Rc<Terminal>> {
    match parse_command_line(argv, env)? {
        Invocation::Run(settings) => window::open(Request::local(*settings)?, host),
        Invocation::Headless(settings) => {
            let headless = headless::open(Request::local(*settings)?, host)?;
            Ok(headless.terminal().clone())
        }
        _ => Err(error!("these options do not open a terminal")),
    }
}
