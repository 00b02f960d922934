//! What the targets for the file readers share.

use std::io::{self, Read};

/// Gives 1 to 7 bytes a call, as the bytes themselves decide.
pub struct Trickle<'a>(pub &'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let len = self.0.first().map_or(0, |byte| 1 + usize::from(byte % 7));
        let len = len.min(out.len());
        self.0.read(&mut out[..len])
    }
}

/// A refusal names the file, fits in two lines, and passes no control character to a terminal.
pub fn check_message(error: &formats::Error) {
    let message = error.to_string();
    assert!(message.starts_with("in"), "{message:?}");
    assert!(
        message.matches(char::is_control).count() <= 1,
        "{message:?}"
    );
}
