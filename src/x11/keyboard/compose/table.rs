//! Compose sequences as a tree, in which sequences that begin alike share their first nodes.

use std::ops::Range;

use xkeysym::Keysym;

use super::syntax::Stroke;
use crate::input::Modifiers;

/// A place in the tree: the keys that have been typed so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Position(u32);

impl Position {
    /// Before the first key. Since the root is nobody's child, links use it for "none".
    pub const START: Self = Self(0);
}

#[derive(Default)]
struct Node {
    stroke: Stroke,
    newest_child: Position,
    older_sibling: Position,
    /// The result, if the node has no children. The text is a part of `Table::texts`.
    keysym: Keysym,
    text: Range<u32>,
}

/// The system's table has six thousand rules, so it is kept in two allocations.
pub struct Table {
    nodes: Vec<Node>,
    texts: String,
}

impl Table {
    pub fn new() -> Self {
        Self {
            nodes: vec![Node::default()],
            texts: String::new(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.children(Position::START).next().is_none()
    }

    /// Adds a sequence. It replaces an equal one, and gives way to any that is a continuation of it.
    pub fn insert(&mut self, strokes: &[Stroke], keysym: Keysym, text: &str) {
        let mut position = Position::START;
        for &stroke in strokes {
            let known = self
                .children(position)
                .find(|&child| self.node(child).stroke == stroke);
            position = known.unwrap_or_else(|| self.add_child(position, stroke));
        }
        let start = self.texts.len() as u32;
        self.texts.push_str(text);
        let node = &mut self.nodes[position.0 as usize];
        node.keysym = keysym;
        node.text = start..self.texts.len() as u32;
    }

    fn add_child(&mut self, parent: Position, stroke: Stroke) -> Position {
        let child = Position(self.nodes.len() as u32);
        self.nodes.push(Node {
            stroke,
            older_sibling: self.node(parent).newest_child,
            ..Node::default()
        });
        self.nodes[parent.0 as usize].newest_child = child;
        child
    }

    /// Where a key leads. If it fits several rules, by their modifiers, the latest one counts.
    pub fn follow(&self, from: Position, keysym: Keysym, held: Modifiers) -> Option<Position> {
        self.children(from)
            .find(|&child| self.node(child).stroke.matches(keysym, held))
    }

    /// The keysym and text of the sequence that ends here, if one does.
    pub fn result(&self, position: Position) -> Option<(Keysym, &str)> {
        let node = self.node(position);
        let text = &self.texts[node.text.start as usize..node.text.end as usize];
        (node.newest_child == Position::START).then_some((node.keysym, text))
    }

    fn children(&self, parent: Position) -> impl Iterator<Item = Position> {
        let newest = self.node(parent).newest_child;
        std::iter::successors(Some(newest), |&child| Some(self.node(child).older_sibling))
            .take_while(|&child| child != Position::START)
    }

    fn node(&self, position: Position) -> &Node {
        &self.nodes[position.0 as usize]
    }
}
