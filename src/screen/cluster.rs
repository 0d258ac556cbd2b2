//! What a cell's 32-bit code can mean, and the table behind cells that hold several characters.

use std::collections::HashMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

/// The code of a cell that the character to its left covers: Perl's `$urxvt::NOCHAR`.
pub const SPACER: u32 = 0xffff;
pub const BLANK: u32 = b' ' as u32;

/// Clusters are numbered in the last private-use plane, so Perl can hold them in strings.
const FIRST: u32 = 0x10_0000;
const CAPACITY: usize = 0xfffe;
/// The most characters that one cell keeps. Unicode's stream-safe text has at most 30 marks in a row.
pub const MAX_CLUSTER_CHARS: usize = 32;
const MOST_COMBINED: usize = 1700;

/// Whether a cell's code stands for an entry of [`Clusters`].
#[inline]
pub fn is_cluster(code: u32) -> bool {
    code >= FIRST
}

pub(super) fn is_space(code: u32) -> bool {
    char::from_u32(code).is_some_and(char::is_whitespace)
}

/// How many cells there are up to the first cell of the last character that is not a space.
pub(super) fn visible_len(codes: &[u32]) -> usize {
    let is_visible = |&code: &u32| code != SPACER && !is_space(code);
    codes
        .iter()
        .rposition(is_visible)
        .map_or(0, |last| last + 1)
}

/// A base character with its combining marks, for each cluster code in use.
#[derive(Default)]
pub struct Clusters {
    texts: Vec<Option<Rc<str>>>,
    codes: HashMap<Rc<str>, u32>,
    free: Vec<u32>,
    demand: usize,
    /// What `combine` has answered lately. Scripts that are full of marks have few combinations.
    combined: FxHashMap<(u32, char), u32>,
}

impl Clusters {
    /// The characters of a cluster code, base first.
    pub fn get(&self, code: u32) -> Option<&str> {
        self.texts
            .get(code.checked_sub(FIRST)? as usize)?
            .as_deref()
    }

    /// Appends the characters that a cell's code stands for.
    pub fn expand(&self, code: u32, text: &mut String) {
        match self.get(code) {
            Some(cluster) => text.push_str(cluster),
            None if code == SPACER => {}
            None => text.push(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)),
        }
    }

    /// The code for `text`. With the table full, the marks are dropped.
    pub fn intern(&mut self, text: &str) -> u32 {
        if let Some(&code) = self.codes.get(text) {
            return code;
        }
        self.demand += 1;
        let code = match self.free.pop() {
            Some(code) => code,
            None if self.texts.len() < CAPACITY => {
                self.texts.push(None);
                FIRST + self.texts.len() as u32 - 1
            }
            None => {
                let base = text.chars().next().filter(|&base| !is_cluster(base as u32));
                return base.unwrap_or(char::REPLACEMENT_CHARACTER) as u32;
            }
        };
        let text: Rc<str> = text.into();
        self.texts[(code - FIRST) as usize] = Some(text.clone());
        self.codes.insert(text, code);
        code
    }

    /// The code for a character that takes a cell.
    #[inline]
    pub fn code_of(&mut self, ch: char) -> u32 {
        if is_cluster(ch as u32) {
            self.intern(ch.encode_utf8(&mut [0; 4]))
        } else {
            ch as u32
        }
    }

    /// The code for `code` with `mark` added: a precomposed character where Unicode has one.
    pub fn combine(&mut self, code: u32, mark: char) -> u32 {
        if let Some(&known) = self.combined.get(&(code, mark)) {
            return known;
        }
        if self.combined.len() == MOST_COMBINED {
            self.combined.clear();
        }
        let combined = self.combine_anew(code, mark);
        self.combined.insert((code, mark), combined);
        combined
    }

    fn combine_anew(&mut self, code: u32, mark: char) -> u32 {
        let base = char::from_u32(code);
        if let Some(composed) =
            base.and_then(|base| unicode_normalization::char::compose(base, mark))
        {
            return composed as u32;
        }
        let mut text = String::with_capacity(32);
        self.expand(code, &mut text);
        if text.chars().count() >= MAX_CLUSTER_CHARS {
            return code;
        }
        text.push(mark);
        self.intern(&text)
    }

    /// How many new clusters were asked for since codes were last released.
    pub(super) fn demand(&self) -> usize {
        self.demand
    }

    /// Releases every code that is not among `live`.
    pub(super) fn retain(&mut self, live: impl Iterator<Item = u32>) {
        let mut keep = vec![false; self.texts.len()];
        for index in live.filter_map(|code| code.checked_sub(FIRST)) {
            if let Some(kept) = keep.get_mut(index as usize) {
                *kept = true;
            }
        }
        for (index, text) in self.texts.iter_mut().enumerate() {
            if text.take_if(|_| !keep[index]).is_some() {
                self.free.push(FIRST + index as u32);
            }
        }
        self.codes.retain(|_, code| keep[(*code - FIRST) as usize]);
        self.combined.clear();
        self.demand = 0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_combination_outlives_the_reuse_of_its_code() {
        let mut clusters = Clusters::default();
        let released = clusters.combine('q'.into(), '\u{301}');
        clusters.retain(std::iter::empty());
        assert_eq!(clusters.combine('x'.into(), '\u{302}'), released);
        let again = clusters.combine('q'.into(), '\u{301}');
        assert_eq!(clusters.get(again), Some("q\u{301}"));
    }
}
