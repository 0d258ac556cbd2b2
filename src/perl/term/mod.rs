//! `urxvt::term`. Each file here defines the methods of one topic.

mod extensions;
pub mod grab;
mod input;
mod marks;
mod object;
mod overlay;
mod pictures;
mod rows;
mod selection;
mod settings;
mod sizes;
mod x;

pub use extensions::extension_entry;
pub use object::{TERM, Term};

pub fn define() {
    TERM.define("destroy", |term: Term| term.life.close());
    TERM.define("_fail", |term: Term| term.life.fail());
    extensions::define();
    grab::define();
    input::define();
    marks::define();
    overlay::define();
    pictures::define();
    rows::define();
    selection::define();
    settings::define();
    sizes::define();
    x::define();
}
