//! The limits that are this crate's own. The others are in [`isaw::limits`] and [`formats::limits`].

/// Letters in the words that a variant creates.
pub const VARIANT_WORD_LEN: usize = 64;

/// The greatest length whose words can be listed, counted or kept in a set.
pub(crate) fn longest_listed(alphabet: &isaw::Alphabet) -> usize {
    isaw::limits::POSSIBLE_WORDS.ilog(alphabet.len() as u64) as usize
}
