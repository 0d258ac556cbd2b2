//! The targets of OSC 8 links.

use std::collections::{HashMap, VecDeque};
use std::rc::Rc;

/// The longest link, with its parameters.
const MAX_LINK_BYTES: usize = 4096;
/// When links take more than this, the oldest are forgotten and their cells become plain text.
const BUDGET: usize = 4 << 20;
/// What keeping one link costs beyond its text.
const OVERHEAD: usize = 64;

/// Links by id. Ids only count upwards, so history can hold them without ever being scanned.
#[derive(Default)]
pub struct Links {
    /// Each is `parameters;target`, as the program sent it.
    links: VecDeque<Rc<str>>,
    ids: HashMap<Rc<str>, u32>,
    forgotten: u32,
    bytes: usize,
}

impl Links {
    /// The id for the text of an OSC 8 sequence, or 0 if that names no target.
    pub fn intern(&mut self, link: &str) -> u32 {
        if link.len() > MAX_LINK_BYTES || target_of(link).is_none() {
            return 0;
        }
        // An id that is about to be forgotten is not handed out again.
        let is_fresh = |id: u32| id.wrapping_sub(self.forgotten) as usize * 2 > self.links.len();
        if let Some(&id) = self
            .ids
            .get(link)
            .filter(|&&id| self.bytes < BUDGET / 2 || is_fresh(id))
        {
            return id;
        }
        let link: Rc<str> = link.into();
        self.bytes += link.len() + OVERHEAD;
        self.links.push_back(link.clone());
        let id = self.forgotten.wrapping_add(self.links.len() as u32);
        self.ids.insert(link, id);
        while self.bytes > BUDGET
            && let Some(oldest) = self.links.pop_front()
        {
            self.bytes -= oldest.len() + OVERHEAD;
            self.forgotten = self.forgotten.wrapping_add(1);
            if self.ids.get(&oldest) == Some(&self.forgotten) {
                self.ids.remove(&oldest);
            }
        }
        id
    }

    pub fn is_empty(&self) -> bool {
        self.links.is_empty()
    }

    pub fn target(&self, id: u32) -> Option<&str> {
        target_of(
            self.links
                .get(id.wrapping_sub(self.forgotten).checked_sub(1)? as usize)?,
        )
    }
}

fn target_of(link: &str) -> Option<&str> {
    link.split_once(';')
        .map(|(_, target)| target)
        .filter(|target| !target.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_links_share_an_id() {
        let mut links = Links::default();
        let id = links.intern("id=1;https://example.org/a;b");
        assert_eq!(links.intern("id=1;https://example.org/a;b"), id);
        assert_ne!(links.intern("id=2;https://example.org/a;b"), id);
        assert_eq!(links.target(id), Some("https://example.org/a;b"));
        assert_eq!((links.intern(";"), links.target(0)), (0, None));
    }

    #[test]
    fn the_oldest_links_are_forgotten() {
        let mut links = Links::default();
        let ids: Vec<u32> = (0..100_000)
            .map(|n| links.intern(&format!(";https://example.org/{n}")))
            .collect();
        assert!(links.bytes <= BUDGET && links.ids.len() == links.links.len());
        assert_eq!(links.target(ids[0]), None);
        assert_eq!(links.target(ids[99_999]), Some("https://example.org/99999"));
    }
}
