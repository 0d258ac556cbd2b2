//! OSC 22, with which a program chooses the shape of the mouse pointer.
//!
//! xterm began it, with the names of X's cursor font. kitty added the names of CSS, a stack and questions.

use super::pointer_names::PointerShape;
use super::state::Vt;

/// One question may name this many shapes, which is more than there are.
const MOST_NAMES: usize = 128;

impl Vt {
    /// The shape that the program wants, if it has chosen one.
    pub fn pointer_shape(&self) -> Option<PointerShape> {
        self.pointer_shapes.current(self.modes).flatten()
    }

    /// Carries out the text of an OSC 22, and returns that of the answer if it was a question.
    pub fn obey_pointer_request(&mut self, request: &str) -> Option<String> {
        let stack = self.pointer_shapes.in_use(self.modes);
        match request.split_at_checked(1) {
            Some(("?", names)) => return Some(self.answer_about_shapes(names)),
            Some(("<", _)) => stack.pop(1),
            // An unknown name is pushed too, as the usual pointer, so that its pop has a match.
            Some((">", names)) => {
                for name in names.split(',') {
                    stack.push(PointerShape::named(name));
                }
            }
            Some(("=", name)) => stack.replace_top(PointerShape::named(name)),
            _ => stack.replace_top(PointerShape::named(request)),
        }
        None
    }

    fn answer_about_shapes(&self, names: &str) -> String {
        let answer = |name| match name {
            "__current__" => match self.pointer_shape() {
                Some(shape) => shape.css_name.unwrap_or(shape.font_name),
                None => "0",
            },
            // The pointer keeps its shape while a program has the mouse.
            "__default__" | "__grabbed__" => "text",
            _ if PointerShape::named(name).is_some() => "1",
            _ => "0",
        };
        let answers: Vec<&str> = names.split(',').take(MOST_NAMES).map(answer).collect();
        answers.join(",")
    }
}

#[cfg(test)]
mod tests {
    use crate::vt::tests::Bench;

    fn current(bench: &mut Bench) -> String {
        bench.vt.obey_pointer_request("?__current__").unwrap()
    }

    fn shape_after(requests: &[&str]) -> String {
        let mut bench = Bench::after("");
        for request in requests {
            assert_eq!(bench.vt.obey_pointer_request(request), None);
        }
        current(&mut bench)
    }

    #[test]
    fn shapes_have_the_names_of_css_and_of_the_cursor_font() {
        assert_eq!(shape_after(&["=wait"]), "wait");
        assert_eq!(shape_after(&["hand2"]), "pointer");
        assert_eq!(shape_after(&["pirate"]), "pirate");
    }

    #[test]
    fn an_empty_or_unknown_name_brings_the_usual_pointer_back() {
        for name in ["", "../../etc/passwd", "é"] {
            assert_eq!(shape_after(&["wait", name]), "0");
        }
    }

    #[test]
    fn shapes_are_pushed_and_popped() {
        assert_eq!(shape_after(&["help", ">wait,move", "<"]), "wait");
        assert_eq!(shape_after(&["help", ">nonesuch", "<"]), "help");
        assert_eq!(shape_after(&[">wait", "<", "<"]), "0");
    }

    #[test]
    fn a_question_is_answered_name_by_name() {
        let mut vt = Bench::after("").vt;
        let answer = vt.obey_pointer_request("?pointer,nonesuch,xterm,__default__");
        assert_eq!(answer.unwrap(), "1,0,1,text");
        let answer = vt.obey_pointer_request(&format!("?{}", ",".repeat(5000)));
        assert_eq!(answer.unwrap().len(), 255);
    }

    #[test]
    fn each_screen_has_its_own_shape_until_a_reset() {
        let mut bench = Bench::after("");
        bench.vt.obey_pointer_request("wait");
        assert_eq!(current(bench.print("\x1b[?1049h")), "0");
        assert_eq!(current(bench.print("\x1b[?1049l")), "wait");
        assert_eq!(current(bench.print("\x1bc")), "0");
    }
}
