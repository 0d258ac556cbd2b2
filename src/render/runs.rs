//! Finds the stretches of a row that have to be shaped together.

use std::ops::Range;

use crate::font::characters::{self, FIRST_SHAPED, Script};
use crate::font::{FontStyle, RunKind};
use crate::screen::cluster::{Clusters, SPACER, is_cluster};
use crate::screen::segment;
use crate::screen::style::Style;

pub struct RunFinder<'a> {
    pub text: &'a [u32],
    pub styles: &'a [Style],
    /// The column of the cursor, if it is in this row.
    pub cursor: Option<usize>,
    pub clusters: &'a Clusters,
    pub ligatures: bool,
}

impl RunFinder<'_> {
    /// A quick test that spares most rows the search.
    #[inline]
    pub fn may_find_any(&self) -> bool {
        self.ligatures
            || self.text.iter().fold(0, |most, &code| code.max(most)) >= FIRST_SHAPED.into()
    }

    /// The runs from left to right. They do not overlap.
    pub fn runs(&self) -> impl Iterator<Item = (Range<usize>, RunKind)> {
        let mut column = 0;
        std::iter::from_fn(move || {
            while column < self.text.len() {
                let start = column;
                let (end, kind) = self.stretch_from(start);
                column = end;
                if let Some(kind) = kind {
                    return Some((start..end, kind));
                }
            }
            None
        })
    }

    /// Where the text that belongs with a cell ends, and how it is to be shaped if at all.
    #[inline]
    fn stretch_from(&self, start: usize) -> (usize, Option<RunKind>) {
        let code = self.text[start];
        if self.ligatures && self.may_be_in_ligature(start) {
            // Selected cells have a style of their own, so a ligature ends at the selection's edge too.
            let end = self.end_of(start, |column| {
                self.may_be_in_ligature(column) && self.styles[column] == self.styles[start]
            });
            return (end, (end > start + 1).then_some(RunKind::Ligatures));
        }
        if code < FIRST_SHAPED.into() {
            return (start + 1, None);
        }
        let base = self.base(start);
        if characters::is_complex(base) {
            return self.word_from(start);
        }
        if !characters::may_be_emoji(base) {
            return (start + 1, None);
        }
        let end = start + segment::cluster_cells(&self.text[start..], self.clusters);
        let has_several_parts = self.text[start + 1..end].iter().any(|&code| code != SPACER);
        (end, has_several_parts.then_some(RunKind::Emoji))
    }

    /// Colours and the cursor do not end a word, or its letters would change as the cursor passed.
    fn word_from(&self, start: usize) -> (usize, Option<RunKind>) {
        let style = FontStyle::from(self.styles[start]);
        let mut script = characters::script(self.base(start));
        let end = self.end_of(start, |column| {
            let base = self.base(column);
            if !characters::is_complex(base) || FontStyle::from(self.styles[column]) != style {
                return self.text[column] == SPACER;
            }
            characters::script(base).is_none_or(|own| *script.get_or_insert(own) == own)
        });
        // Hebrew letters do not change with their neighbours, so without points they stay as in urxvt.
        let has_marks = self.text[start..end].iter().any(|&code| is_cluster(code));
        (
            end,
            (script != Some(Script::HEBREW) || has_marks).then_some(RunKind::Word),
        )
    }

    #[inline]
    fn may_be_in_ligature(&self, column: usize) -> bool {
        let is_graphic = u8::try_from(self.text[column]).is_ok_and(|byte| byte.is_ascii_graphic());
        is_graphic && self.cursor != Some(column)
    }

    #[inline]
    fn end_of(&self, start: usize, mut goes_on: impl FnMut(usize) -> bool) -> usize {
        let end = self.text.len();
        (start + 1..end)
            .find(|&column| !goes_on(column))
            .unwrap_or(end)
    }

    /// The first character of a cell.
    #[inline]
    fn base(&self, column: usize) -> char {
        let code = self.text[column];
        let base = match self.clusters.get(code) {
            Some(text) => text.chars().next(),
            None => char::from_u32(code),
        };
        base.unwrap_or(' ')
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The runs of a row whose cells are separated by `|`, with an empty cell for a spacer.
    fn runs(cells: &str, bold: &[usize], cursor: Option<usize>) -> Vec<(Range<usize>, RunKind)> {
        let mut clusters = Clusters::default();
        let code = |cell: &str| match cell.parse::<char>() {
            Ok(ch) => ch.into(),
            Err(_) if cell.is_empty() => SPACER,
            Err(_) => clusters.intern(cell),
        };
        let text: Vec<u32> = cells.split('|').map(code).collect();
        let mut styles = vec![Style::DEFAULT; text.len()];
        for &column in bold {
            styles[column].0 |= Style::BOLD;
        }
        let finder = RunFinder {
            text: &text,
            styles: &styles,
            cursor,
            clusters: &clusters,
            ligatures: true,
        };
        finder.runs().collect()
    }

    #[test]
    fn ligatures_end_at_blanks_styles_and_the_cursor() {
        let words = |bold, cursor| {
            Vec::from_iter(
                runs("=|=|=|=| |-|>", bold, cursor)
                    .into_iter()
                    .map(|run| (run.0.start, run.0.end)),
            )
        };
        assert_eq!(words(&[], None), [(0, 4), (5, 7)]);
        assert_eq!(words(&[2, 3, 6], None), [(0, 2), (2, 4)]);
        assert_eq!(words(&[], Some(1)), [(2, 4), (5, 7)]);
    }

    #[test]
    fn a_word_is_of_one_script_and_goes_on_under_the_cursor() {
        let found = runs("ب|ـ|ب|क|ि", &[], Some(1));
        assert_eq!(found, [(0..3, RunKind::Word), (3..5, RunKind::Word)]);
    }

    #[test]
    fn hebrew_is_shaped_only_where_it_has_points() {
        assert_eq!(runs("ש|ל| |ש\u{5b8}|ל", &[], None), [(3..5, RunKind::Word)]);
    }

    #[test]
    fn flags_pair_up_and_lone_emoji_are_no_run() {
        let found = runs("🇩|🇪|🇫|🇷|🇮|🦀||👍||🏽|", &[], None);
        assert_eq!(
            found,
            [0..2, 2..4, 7..11].map(|cells| (cells, RunKind::Emoji))
        );
    }
}
