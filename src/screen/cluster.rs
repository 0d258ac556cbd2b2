//! What a cell's 32-bit code can mean, and the table behind cells that hold several characters.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

/// The code of a cell that the character to its left covers: Perl's `$urxvt::NOCHAR`.
pub const SPACER: u32 = 0xffff;
pub const BLANK: u32 = b' ' as u32;

/// Clusters are numbered in the last private-use plane, so Perl can hold them in strings.
const FIRST: u32 = 0x10_0000;
/// All of that plane but its two noncharacters.
const CAPACITY: usize = 0xfffe;
/// The most characters that one cell keeps. Unicode's stream-safe text has at most 30 marks in a row.
pub const MAX_CLUSTER_CHARS: usize = 32;
/// How many new clusters are made before the unused ones are released. An extension can hold this
/// many from history at once, and the other half of the table is left for the screen.
const SLACK: usize = CAPACITY / 2;
/// How many answers of `combine` are remembered. Scripts that are full of marks have few combinations.
const RECENT: usize = 2048;
/// A letter of a real script seldom has more marks, so only such combinations are worth remembering.
const USUAL_MARKS: usize = 2;

/// Whether a cell's code stands for an entry of [`Clusters`].
#[inline]
pub fn is_cluster(code: u32) -> bool {
    code >= FIRST
}

/// Codes as a string with one character for each, which is how Perl sees cells.
pub fn text_of(codes: &[u32]) -> String {
    // The common case, in a form that compiles to vector instructions.
    if codes.iter().fold(0, |bits, code| bits | code) < 0x80
        && let Ok(ascii) = String::from_utf8(codes.iter().map(|&code| code as u8).collect())
    {
        return ascii;
    }
    let as_char = |&code: &u32| char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
    codes.iter().map(as_char).collect()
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

/// The one character that Unicode has for a letter with a mark, if any.
fn compose(code: u32, mark: char) -> Option<u32> {
    let base = char::from_u32(code).filter(|_| !is_cluster(code))?;
    unicode_normalization::char::compose(base, mark).map(u32::from)
}

/// Where a cluster's text is. It is empty for a code that is not in use.
#[derive(Clone, Copy, Default)]
struct Entry {
    start: u32,
    end: u32,
}

impl Entry {
    #[inline]
    fn text(self, texts: &str) -> &str {
        &texts[self.start as usize..self.end as usize]
    }
}

#[derive(Clone, Copy, Default)]
struct Combination {
    code: u32,
    mark: char,
    result: u32,
}

/// The characters of each cluster code in use. Equal texts have one code, which Perl's patterns rely on.
#[derive(Default)]
pub struct Clusters {
    /// All the texts, end to end, so that a new cluster allocates nothing.
    texts: String,
    entries: Vec<Entry>,
    /// Indexes of `entries`, by the hash of their text.
    by_text: HashTable<u16>,
    hasher: DefaultHashBuilder,
    free: Vec<u16>,
    /// How many new clusters were asked for since codes were last released.
    demand: usize,
    /// Empty until the first mark comes.
    recent: Vec<Combination>,
}

impl Clusters {
    /// The characters of a cluster code, base first.
    #[inline]
    pub fn get(&self, code: u32) -> Option<&str> {
        let entry = self.entries.get(code.checked_sub(FIRST)? as usize)?;
        Some(entry.text(&self.texts)).filter(|text| !text.is_empty())
    }

    /// The first character that a cell's code stands for.
    pub fn base(&self, code: u32) -> Option<char> {
        self.get(code)
            .map_or(char::from_u32(code), |text| text.chars().next())
    }

    /// Appends the characters that a cell's code stands for.
    pub fn expand(&self, code: u32, text: &mut String) {
        match self.get(code) {
            Some(cluster) => text.push_str(cluster),
            None if code == SPACER => {}
            None => text.push(char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)),
        }
    }

    /// Cells as a reader sees them: a tab is the blanks that it skips, and those at the end are left out.
    pub fn as_seen(&self, codes: &[u32]) -> String {
        let mut text = String::new();
        let mut is_in_tab = false;
        for &code in codes {
            is_in_tab = code == u32::from(b'\t') || is_in_tab && code == SPACER;
            self.expand(if is_in_tab { BLANK } else { code }, &mut text);
        }
        text.trim_end_matches(' ').into()
    }

    /// The code for `text`. With the table full, the marks are dropped.
    pub fn intern(&mut self, text: &str) -> u32 {
        let start = self.texts.len();
        self.texts.push_str(text);
        self.intern_from(start)
    }

    /// The code for what has been added to `texts` from `start` on. That only stays if it is new.
    fn intern_from(&mut self, start: usize) -> u32 {
        let text = &self.texts[start..];
        let hash = self.hasher.hash_one(text);
        let is_equal = |&index: &u16| self.entries[usize::from(index)].text(&self.texts) == text;
        if let Some(&index) = self.by_text.find(hash, is_equal) {
            self.texts.truncate(start);
            return FIRST + u32::from(index);
        }
        self.demand += 1;
        let Some(index) = self.unused_index() else {
            let base = self.texts[start..].chars().next();
            let base = base.filter(|&base| !is_cluster(base.into()));
            self.texts.truncate(start);
            return base.unwrap_or(char::REPLACEMENT_CHARACTER).into();
        };
        self.enter(index, start, hash);
        FIRST + u32::from(index)
    }

    fn unused_index(&mut self) -> Option<u16> {
        if self.free.is_empty() && self.entries.len() < CAPACITY {
            self.entries.push(Entry::default());
            return Some(self.entries.len() as u16 - 1);
        }
        self.free.pop()
    }

    /// Gives an index the text from `start` to the end of `texts`.
    fn enter(&mut self, index: u16, start: usize, hash: u64) {
        self.entries[usize::from(index)] = Entry {
            start: start as u32,
            end: self.texts.len() as u32,
        };
        self.by_text.insert_unique(hash, index, |&other| {
            let text = self.entries[usize::from(other)].text(&self.texts);
            self.hasher.hash_one(text)
        });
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
    #[inline]
    pub fn combine(&mut self, code: u32, mark: char) -> u32 {
        if self.recent.is_empty() {
            self.recent.resize(RECENT, Combination::default());
        }
        // A script's marks lie close together, and so do its letters, which an odd factor spreads out.
        let slot = (code as usize * 37 + mark as usize) % RECENT;
        let known = self.recent[slot];
        if known.code == code && known.mark == mark {
            return known.result;
        }
        let result = compose(code, mark).unwrap_or_else(|| self.append(code, &[mark]));
        self.recent[slot] = Combination { code, mark, result };
        result
    }

    /// As [`Self::combine`] for each of the marks, but a long pile makes no clusters on the way.
    pub fn combine_all(&mut self, mut code: u32, mut marks: &[char]) -> u32 {
        if marks.len() <= USUAL_MARKS {
            return marks
                .iter()
                .fold(code, |code, &mark| self.combine(code, mark));
        }
        while let [mark, rest @ ..] = marks {
            let Some(composed) = compose(code, *mark) else {
                return self.append(code, marks);
            };
            code = composed;
            marks = rest;
        }
        code
    }

    /// The code for the text of `code` with more characters, as far as a cell has room for them.
    pub fn append(&mut self, code: u32, more: &[char]) -> u32 {
        let start = self.texts.len();
        let count = self.get(code).map_or(1, |text| text.chars().count());
        let room = MAX_CLUSTER_CHARS.saturating_sub(count);
        if room == 0 {
            return code;
        }
        if self.get(code).is_some() {
            let entry = self.entries[(code - FIRST) as usize];
            self.texts
                .extend_from_within(entry.start as usize..entry.end as usize);
        } else {
            let base = char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER);
            self.texts.push(base);
        }
        for &next in more.iter().take(room) {
            self.texts.push(next);
        }
        self.intern_from(start)
    }

    /// Whether it is time to release the codes that are no longer in use.
    #[inline]
    pub(super) fn is_crowded(&self) -> bool {
        self.demand > SLACK
    }

    /// Releases every code that is not among `live`.
    pub(super) fn retain(&mut self, live: impl Iterator<Item = u32>) {
        let mut keep = vec![false; self.entries.len()];
        for index in live.filter_map(|code| code.checked_sub(FIRST)) {
            if let Some(kept) = keep.get_mut(index as usize) {
                *kept = true;
            }
        }
        let old_texts = std::mem::take(&mut self.texts);
        self.by_text.clear();
        self.free.clear();
        for (index, is_kept) in keep.into_iter().enumerate().rev() {
            let entry = std::mem::take(&mut self.entries[index]);
            if is_kept && entry.start < entry.end {
                let start = self.texts.len();
                let text = entry.text(&old_texts);
                self.texts.push_str(text);
                self.enter(index as u16, start, self.hasher.hash_one(text));
            } else {
                self.free.push(index as u16);
            }
        }
        self.recent.clear();
        self.demand = 0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_keeps_its_one_code_while_it_is_in_use() {
        let mut clusters = Clusters::default();
        clusters.intern("unused");
        let code = clusters.combine('q'.into(), '\u{301}');
        clusters.retain([code, FIRST + 9].into_iter());
        assert_eq!(clusters.intern("q\u{301}"), code);
        assert_eq!(clusters.get(FIRST), None);
    }

    #[test]
    fn a_full_table_drops_the_marks() {
        let mut clusters = Clusters::default();
        for number in 0..CAPACITY {
            assert!(is_cluster(clusters.intern(&number.to_string())));
        }
        assert_eq!(clusters.combine('q'.into(), '\u{301}'), u32::from('q'));
        assert_eq!(clusters.get(FIRST + 7), Some("7"));
    }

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
