//! The largest inputs that are accepted. A later release may raise them.

/// Positions in a text, breaks included.
pub const TEXT_LEN: u64 = 1 << 37;

/// Positions in a text for any engine but `packed`. On both strands it is just under half as many.
pub const PAPER_TEXT_LEN: usize = suffix::SuffixArray::MAX_LEN;

/// Letters in an alphabet. With [`TEXT_LEN`], it lets every shortest absent word fit in 64 bits.
pub const ALPHABET_LEN: usize = 1 << 26;

/// Records in a text.
pub const RECORDS: usize = u32::MAX as usize;

/// Bytes in a record's name.
pub const NAME_LEN: usize = 1 << 16;

/// Letters in a word of a chosen length.
pub const WORD_LEN: usize = 1 << 20;

/// Words of one length, absent or not, among which a [`Scan`](crate::Scan) lists or counts, and
/// of the greatest length in a [`WordSet`](crate::WordSet).
pub const POSSIBLE_WORDS: u64 = 1 << 36;

/// Steps that a [`NearSearch`](crate::NearSearch) may expect to take for a letter of its stream.
pub const NEAR_STEPS: u64 = 10_000;

/// Possible words of the greatest length, for a [`Scoring`](crate::Scoring) that has an order.
pub const COUNTED_WORDS: u64 = 1 << 30;

/// Genomes whose [`Distances`](crate::Distances) are found.
pub const GENOMES: usize = 10_000;
