//! The limits that are this crate's own. The others are in [`isaw::limits`] and [`formats::limits`].

/// Letters in the words that a variant creates.
pub const VARIANT_WORD_LEN: usize = 64;

/// Substitutions in a word of [`Criteria::mismatches`](crate::Criteria::mismatches).
pub const MISMATCHES: usize = 3;

/// Letters in such a word.
pub const NEAR_WORD_LEN: usize = 64;

/// Letters in words of one length that are counted, for [`Criteria::in_all`](crate::Criteria::in_all)
/// or [`Inputs::min_count`](crate::Inputs::min_count).
pub const COUNTED_WORD_LEN: usize = 10_000;

/// The greatest length whose words can be listed, counted or kept in a set.
pub(crate) fn longest_listed(alphabet: &isaw::Alphabet) -> usize {
    isaw::limits::POSSIBLE_WORDS.ilog(alphabet.len() as u64) as usize
}
