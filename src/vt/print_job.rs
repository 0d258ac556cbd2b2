//! Collecting what the program sends to the printer.

/// The most that one `CSI 5 i` sends to the printer.
const MAX_PRINT_JOB: usize = 16 << 20;
const ENDINGS: [&[u8]; 2] = [b"\x1b[4i", b"\x1b[?4i"];
const LONGEST_ENDING: usize = ENDINGS[1].len();

/// What the program sends between `CSI 5 i` and `CSI 4 i`.
#[derive(Default)]
pub struct PrintJob {
    bytes: Vec<u8>,
    /// The last few bytes, which show the end even when the job has been cut short.
    tail: [u8; LONGEST_ENDING],
    total: usize,
}

impl PrintJob {
    /// Adds a byte, and returns the job if that ended it.
    pub fn push(&mut self, byte: u8) -> Option<Vec<u8>> {
        if self.bytes.len() < MAX_PRINT_JOB {
            self.bytes.push(byte);
        }
        self.total += 1;
        self.tail.rotate_left(1);
        self.tail[LONGEST_ENDING - 1] = byte;
        let ending = ENDINGS.iter().find(|end| self.tail.ends_with(end))?;
        let mut job = std::mem::take(self);
        job.bytes.truncate(job.total - ending.len());
        Some(job.bytes)
    }
}
