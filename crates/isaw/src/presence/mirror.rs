//! The second strand, from the table of the first.

use super::bits::WordBits;
use crate::Error;

/// Adds the reverse complement of each word of a table of DNA.
pub(super) fn insert_mirrors(table: &mut WordBits) -> Result<(), Error> {
    let mut from = 0;
    while let Some(code) = table.next_present(from) {
        table.insert(table.space.mirror(code));
        from = code + 1;
    }
    Ok(())
}
