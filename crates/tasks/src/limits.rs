//! The limits that are this crate's own. The others are in [`isaw::limits`] and [`formats::limits`].

/// Letters in the words that a variant creates.
pub const VARIANT_WORD_LEN: usize = 64;
