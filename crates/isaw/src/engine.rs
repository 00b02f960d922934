//! The engines' names.

use std::fmt;

/// A way to answer queries. All give words of the same length, but not always the same word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// The fastest and smallest: levels of maximal fragments over a packed text.
    #[default]
    Packed,
    /// The paper's Theorem 1: O(n) words, and O(1) time.
    Linear,
    /// The paper's Proposition 2: O(n log_σ n) words, and O(log log_σ n) time.
    Rmq,
    /// The paper's Proposition 3: O(n log_σ n) words, and O(1) time.
    Fusion,
    /// The paper's Proposition 4: O(n) words, and O(log log_σ n) time.
    Fragments,
    /// The first half of the paper's section 6: O(n log_σ log n) words, and O(1) time.
    Succinct,
}

impl Engine {
    /// Every engine.
    pub const ALL: &'static [Self] = &[
        Self::Packed,
        Self::Linear,
        Self::Rmq,
        Self::Fusion,
        Self::Fragments,
        Self::Succinct,
    ];

    /// The name that the command's `--engine` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Packed => "packed",
            Self::Linear => "linear",
            Self::Rmq => "rmq",
            Self::Fusion => "fusion",
            Self::Fragments => "fragments",
            Self::Succinct => "succinct",
        }
    }

    /// Whether an index with this engine can be saved.
    pub fn is_saved(self) -> bool {
        matches!(self, Self::Packed | Self::Linear)
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
