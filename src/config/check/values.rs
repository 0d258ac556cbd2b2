//! What is wrong with the way that a value is written.

use super::finding::Fault;
use crate::config::color;
use crate::config::spelling::nearest;
use crate::config::value::Kind;

/// Shell words after which `!` means "not".
const BEFORE_NEGATION: [&str; 3] = ["if", "[", "test"];

/// A `!` starts a comment only at the start of a line, but people put one after a value too.
pub fn trailing_comment(name: &str, value: &str, is_free_text: bool) -> Option<Fault> {
    let comment = if is_free_text {
        comment_in_free_text(value)?
    } else {
        &value[value.find('!')?..]
    };
    let comment = comment.trim_end();
    Some(Fault::new(
        format!("the comment {comment:?} is part of the value of {name}"),
        "put the comment on a line of its own",
    ))
}

/// Commands and patterns have their own uses for `!`, so it must look like a comment to count.
fn comment_in_free_text(value: &str) -> Option<&str> {
    let mut candidates = value.match_indices("! ").map(|(at, _)| value.split_at(at));
    let (before, comment) = candidates.find(|(before, _)| before.ends_with([' ', '\t']))?;
    let head = before.trim_end_matches([' ', '\t']);

    let has_words = comment.contains(char::is_alphabetic);
    let is_set_apart = before.ends_with('\t') || before.len() - head.len() > 1;
    let follows_one_word =
        !head.contains(' ') && !head.starts_with("string:") && !BEFORE_NEGATION.contains(&head);
    (has_words && (is_set_apart || follows_one_word)).then_some(comment)
}

/// The fault of a value that `kind` does not accept.
pub fn invalid(name: &str, kind: Kind, value: &str) -> Fault {
    let what = format!("{name}: {value:?} is not a valid {}", kind.placeholder());
    Fault::new(what, remedy(kind, value))
}

fn remedy(kind: Kind, value: &str) -> String {
    let bare = value.trim_matches(['"', '\'', ';']);
    let first_word = bare.split_ascii_whitespace().next().unwrap_or_default();
    for part in [bare, first_word] {
        if !part.is_empty() && kind.accepts(part) {
            return format!("write just {part}");
        }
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

fn color_remedy(value: &str) -> String {
    let with_hash = format!("#{value}");
    if let Some(translated) = from_css_alpha(value) {
        format!("write {translated}")
    } else if color::parse(&with_hash).is_some() {
        format!("write {with_hash}")
    } else if let Some(name) = nearest(value, color::names()) {
        format!("write {name}")
    } else {
        "write a colour's name, #rrggbb or rgba:rrrr/gggg/bbbb/aaaa, or #define this word".into()
    }
}

/// Turns `#rrggbbaa`, which X does not know, into `[percent]#rrggbb`.
fn from_css_alpha(value: &str) -> Option<String> {
    let (rgb, alpha) = value.strip_prefix('#')?.split_at_checked("rrggbb".len())?;
    if alpha.len() != "aa".len() {
        return None;
    }
    let alpha = u8::from_str_radix(alpha, 16).ok()?;
    let percent = (f64::from(alpha) / f64::from(u8::MAX) * 100.0).round();
    Some(format!("[{percent}]#{rgb}"))
}
