//! The program's side of the kitty keyboard protocol: which of its parts are on.

use super::kitty_flags::KittyFlags;
use super::sequence::Sequence;
use super::state::Vt;

impl Vt {
    pub fn kitty_flags(&self) -> KittyFlags {
        self.kitty_stacks.current(self.modes).unwrap_or_default()
    }

    /// `CSI > u` pushes, `CSI < u` pops, `CSI = u` changes the flags in place, and `CSI ? u` asks.
    pub(super) fn keyboard_sequence(&mut self, marker: u8, sequence: &Sequence) {
        let current = self.kitty_flags();
        let named = KittyFlags::from_bits_truncate(sequence.value(0));
        let stack = self.kitty_stacks.in_use(self.modes);
        match (marker, sequence.value(1)) {
            (b'>', _) => stack.push(named),
            (b'<', _) => stack.pop(sequence.value(0).max(1).into()),
            (b'=', 0 | 1) => stack.replace_top(named),
            (b'=', 2) => stack.replace_top(current | named),
            (b'=', 3) => stack.replace_top(current - named),
            // A parameter makes it an answer that has been echoed, and answering that would never end.
            (b'?', _) if sequence.given(0).is_none() => {
                self.reply(format!("\x1b[?{}u", current.bits()))
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::vt::Event;
    use crate::vt::tests::Bench;

    fn flags_after(output: &str) -> u16 {
        Bench::after(output).vt.kitty_flags().bits()
    }

    #[test]
    fn flags_are_pushed_and_popped() {
        assert_eq!(flags_after("\x1b[>1u\x1b[>u"), 0);
        assert_eq!(flags_after("\x1b[>1u\x1b[>5u\x1b[<u"), 1);
        assert_eq!(flags_after("\x1b[>1u\x1b[>2u\x1b[>3u\x1b[<2u"), 1);
        assert_eq!(flags_after("\x1b[=1u\x1b[<9u"), 0);
    }

    #[test]
    fn flags_are_changed_in_place() {
        assert_eq!(flags_after("\x1b[=5u\x1b[=2;2u\x1b[=1;3u"), 6);
        assert_eq!(flags_after("\x1b[>1u\x1b[>2u\x1b[=8;1u\x1b[<u"), 1);
        assert_eq!(flags_after("\x1b[=1u\x1b[=2;4u"), 1);
    }

    #[test]
    fn the_answer_has_only_flags_that_exist() {
        let answers = Bench::after("\x1b[?u\x1b[>255u\x1b[?u").events;
        let expected = ["\x1b[?0u", "\x1b[?31u"].map(|text| Event::Reply(text.into()));
        assert_eq!(answers, expected);
    }

    #[test]
    fn an_echoed_answer_is_not_answered() {
        assert_eq!(Bench::after("\x1b[?1u").events, []);
    }

    #[test]
    fn each_screen_has_its_own_stack() {
        assert_eq!(flags_after("\x1b[>5u\x1b[?1049h"), 0);
        assert_eq!(flags_after("\x1b[>5u\x1b[?1049h\x1b[>3u\x1b[?1049l"), 5);
    }

    #[test]
    fn a_full_stack_forgets_its_oldest_entry() {
        let full = format!("\x1b[>1u\x1b[>2u{}", "\x1b[>4u".repeat(31));
        assert_eq!(flags_after(&format!("{full}\x1b[<31u")), 2);
        assert_eq!(flags_after(&format!("{full}\x1b[<32u")), 0);
    }

    #[test]
    fn either_reset_empties_both_stacks() {
        for reset in ["\x1bc", "\x1b[!p"] {
            let output = format!("\x1b[>1u\x1b[?47h\x1b[>1u{reset}");
            assert_eq!(flags_after(&output), 0);
            assert_eq!(flags_after(&format!("{output}\x1b[?47h")), 0);
        }
    }
}
