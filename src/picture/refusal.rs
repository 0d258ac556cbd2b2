//! Why a picture, or a command about one, was not accepted.

/// The kinds of failure that the kitty protocol tells apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Invalid,
    NotFound,
    TooLittleData,
    TooLarge,
    NoSpace,
    Damaged,
    Unsupported,
    UnreadableFile,
    Forbidden,
    NoParent,
    Cycle,
    TooDeep,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    pub fault: Fault,
    pub reason: String,
}

pub type Result<T> = std::result::Result<T, Refusal>;

impl Fault {
    pub fn because(self, reason: impl ToString) -> Refusal {
        Refusal {
            fault: self,
            reason: reason.to_string(),
        }
    }
}

impl std::fmt::Display for Refusal {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&self.reason)
    }
}

impl std::error::Error for Refusal {}
