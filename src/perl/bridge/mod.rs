//! Functions and values that cross between Rust and Perl.
//!
//! A Perl function is a Rust function whose parameters implement [`Parameter`] and whose result
//! implements [`Outcome`]. Its signature, prototype and usage check all follow from those types.

mod argument;
mod ffi;
mod handle;
mod shim;
mod value;

use std::ffi::CString;

pub use argument::Argument;
pub use ffi::{call, exit_now, run_hooks, start};
pub use handle::{Class, Handle};
pub use shim::is_libperl_gone;
pub use value::{
    Bytes, Lent, List, Nullable, NumbersOrName, Outcome, Parameter, Renditions, Rest, Value,
};

use crate::report::{Error, Result};

/// A Perl package that functions are being added to.
#[derive(Clone, Copy)]
pub struct Package(pub &'static str);

impl Package {
    /// Defines `name`. A method takes its object as the first parameter.
    pub fn define<P, F: Function<P>>(self, name: &str, function: F) {
        let name = format!("{}::{name}", self.0);
        let signature = Signature::of(F::PARAMETERS);
        let (c_name, letters, prototype) =
            (c_string(&name), signature.letters(), signature.prototype());
        let run = move |arguments: &[Argument], given: usize| {
            signature.check(&name, given)?;
            function.run(arguments)
        };
        ffi::define(&c_name, &prototype, letters, Box::new(run));
    }
}

/// Defines a constant in the package `urxvt`.
pub fn constant(name: &str, value: impl Into<i64>) {
    ffi::constant(&c_string(name), value.into());
}

fn c_string(text: &str) -> CString {
    CString::new(text).expect("names of functions hold no NUL")
}

/// How many arguments a function takes, and as what.
struct Signature {
    parameters: &'static [(u8, bool)],
    required: usize,
    is_open: bool,
}

impl Signature {
    fn of(parameters: &'static [(u8, bool)]) -> Self {
        let is_open = parameters
            .last()
            .is_some_and(|&(letter, _)| letter == Rest::LETTER);
        let parameters = &parameters[..parameters.len() - usize::from(is_open)];
        Self {
            parameters,
            required: parameters.iter().filter(|(_, optional)| !optional).count(),
            is_open,
        }
    }

    fn letters(&self) -> CString {
        c_string(
            &self
                .parameters
                .iter()
                .map(|&(letter, _)| char::from(letter))
                .collect::<String>(),
        )
    }

    fn prototype(&self) -> CString {
        let optional = "$".repeat(self.parameters.len() - self.required);
        c_string(format!("{};{optional}", "$".repeat(self.required)).trim_end_matches(';'))
    }

    #[inline]
    fn check(&self, name: &str, given: usize) -> Result<()> {
        if given >= self.required && (given <= self.parameters.len() || self.is_open) {
            return Ok(());
        }
        Err(self.usage(name, given))
    }

    #[cold]
    fn usage(&self, name: &str, given: usize) -> Error {
        let least = self.required;
        let most = self.parameters.len();
        let wanted = if least == most {
            least.to_string()
        } else {
            format!("{least} to {most}")
        };
        error!("Usage: {name} takes {wanted} arguments, and was given {given}")
    }
}

/// A Rust function that Perl can call. `P` is the tuple of its parameter types.
pub trait Function<P>: 'static {
    /// Each parameter's conversion letter, and whether it may be left out.
    const PARAMETERS: &'static [(u8, bool)];

    fn run(&self, arguments: &[Argument]) -> Result<Value>;
}

macro_rules! functions {
    () => { functions!(@one); };
    (@one $($parameter:ident)*) => {
        impl<F, R, $($parameter: Parameter),*> Function<($($parameter,)*)> for F
        where
            F: Fn($($parameter),*) -> R + 'static,
            R: Outcome,
        {
            const PARAMETERS: &'static [(u8, bool)] = &[$(($parameter::LETTER, $parameter::OPTIONAL)),*];

            fn run(&self, arguments: &[Argument]) -> Result<Value> {
                let mut _arguments = arguments.iter();
                self($(_arguments.next().map_or_else($parameter::missing, $parameter::read)?),*).into_value()
            }
        }
    };
    ($first:ident $($rest:ident)*) => {
        functions!(@one $first $($rest)*);
        functions!($($rest)*);
    };
}

functions!(P1 P2 P3 P4 P5 P6 P7 P8 P9 P10);
