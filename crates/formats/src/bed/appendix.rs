//! The sequences that may end a GFF file.

use crate::error::Result;
use crate::stream::{Lookahead, count_line_ends};

/// Where the features among some whole lines end, if they do: at `##FASTA`, or at the header of a
/// sequence, which implies it.
pub(super) fn features_len(lines: &[u8]) -> Option<usize> {
    let starts = memchr::memchr_iter(b'\n', lines).map(|end| end + 1);
    std::iter::once(0).chain(starts).find(|&start| {
        let line = &lines[start..];
        let line = line.strip_prefix(b"\"").unwrap_or(line);
        line.starts_with(b">") || line.starts_with(b"##FASTA")
    })
}

/// Passes over the rest of a file, so that its checksum is reached. If another GFF file is joined
/// to it, returns the number of lines before that.
pub(super) fn pass_over(lines: &mut Lookahead<'_>) -> Result<Option<u64>> {
    const MARK: &[u8] = b"##gff-version";
    let (mut passed, mut joined) = (0, None);
    loop {
        let bytes = lines.peek(MARK.len())?;
        if bytes.len() < MARK.len() {
            let len = bytes.len();
            lines.advance(len);
            return Ok(joined);
        }
        if let Some(at) = memchr::memmem::find(bytes, MARK) {
            joined.get_or_insert(passed + count_line_ends(&bytes[..at]));
        }
        // The last bytes may be the start of the mark.
        let len = bytes.len() + 1 - MARK.len();
        passed += count_line_ends(&bytes[..len]);
        lines.advance(len);
    }
}
