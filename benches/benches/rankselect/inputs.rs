//! Seeded bit patterns.

use std::ops::Range;

use harness::random::Rng;
use rankselect::BitVector;

/// Plain words that start on a cache line, and our structure over the same bits.
pub(crate) struct Input {
    padded: Vec<u64>,
    aligned: Range<usize>,
    pub(crate) ours: BitVector,
}

impl Input {
    /// `len` bits, a multiple of 64, that `fill` sets.
    fn new(len: usize, fill: impl FnOnce(&mut [u64], &mut Rng)) -> Self {
        let mut padded = vec![0_u64; len / 64 + 7];
        let start = padded.as_ptr().align_offset(64);
        let aligned = start..start + len / 64;
        fill(&mut padded[aligned.clone()], &mut Rng::with_seed(1));
        let ours = BitVector::from_words(&padded[aligned.clone()], len).expect("the words suffice");
        Self {
            padded,
            aligned,
            ours,
        }
    }

    /// Each bit is a one with a chance of `percent` in 100.
    pub(crate) fn random(len: usize, percent: u32) -> Self {
        Self::new(len, |words, rng| match percent {
            50 => words.fill_with(|| rng.u64(..)),
            _ => scatter(words, rng, f64::from(percent) / 100.0),
        })
    }

    /// Runs of zeros and of ones by turns, of lengths with a uniform logarithm up to `longest`.
    pub(crate) fn clustered(len: usize, longest: f64) -> Self {
        Self::new(len, |words, rng| {
            let mut position = 0;
            while position < len {
                position += longest.powf(rng.f64()) as usize;
                let end = len.min(position + longest.powf(rng.f64()) as usize);
                while position < end {
                    let count = (end - position).min(64 - position % 64);
                    words[position / 64] |= u64::MAX >> (64 - count) << (position % 64);
                    position += count;
                }
            }
        })
    }

    /// All ones in the first half, so that samples are far apart, and then ones `gap` bits apart
    /// on average, so that a sample spans many superblocks.
    pub(crate) fn dense_then_sparse(len: usize, gap: f64) -> Self {
        Self::new(len, |words, rng| {
            let (dense, sparse) = words.split_at_mut(len / 128);
            dense.fill(u64::MAX);
            scatter(sparse, rng, 1.0 / gap);
        })
    }

    pub(crate) fn words(&self) -> &[u64] {
        &self.padded[self.aligned.clone()]
    }
}

/// Sets each bit with this chance, by drawing the geometric gaps between ones.
fn scatter(words: &mut [u64], rng: &mut Rng, chance: f64) {
    let scale = 1.0 / (-chance).ln_1p();
    let mut gap = || ((1.0 - rng.f64()).ln() * scale) as usize;
    let mut position = gap();
    while let Some(word) = words.get_mut(position / 64) {
        *word |= 1 << (position % 64);
        position += 1 + gap();
    }
}
