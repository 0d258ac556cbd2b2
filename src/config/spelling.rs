//! Guessing what a misspelt name was meant to be.

/// Longer words are no slip of the finger, and comparing them takes quadratic time.
const LONGEST_WORD: usize = 64;

// With more mistakes than these allow, the nearest name is more often wrong than right.
const LETTERS_PER_MISTAKE: usize = 4;
const MOST_MISTAKES: usize = 3;

/// The candidate that `word` is most likely a slip for, if any is close.
pub fn nearest<T: AsRef<str>>(word: &str, candidates: impl IntoIterator<Item = T>) -> Option<T> {
    let word = essence(word);
    if word.len() > LONGEST_WORD {
        return None;
    }
    let tolerance = (word.len() / LETTERS_PER_MISTAKE).min(MOST_MISTAKES);
    let measured = candidates.into_iter().map(|candidate| {
        let mistakes = strsim::damerau_levenshtein(&word, &essence(candidate.as_ref()));
        (mistakes, candidate)
    });
    let (mistakes, best) = measured.min_by_key(|(mistakes, _)| *mistakes)?;
    (mistakes <= tolerance).then_some(best)
}

/// A name without its case and punctuation, which are what people get wrong most.
fn essence(name: &str) -> String {
    name.chars()
        .filter(|ch| ch.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_close_names_are_suggested() {
        let names = ["saveLines", "perl-ext-common", "font", "hold"];
        assert_eq!(nearest("saveline", names), Some("saveLines"));
        assert_eq!(nearest("perl-ext.common", names), Some("perl-ext-common"));
        assert_eq!(nearest("fnot", names), Some("font"));
        assert_eq!(nearest("utf8", names), None);
    }
}
