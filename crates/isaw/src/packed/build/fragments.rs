//! Fragments on their way from a sweep to the encoder, at about five bytes each.

use crate::bits;

/// A maximal range that lacks `word`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Fragment {
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) word: u32,
}

/// Fragments in order of start.
pub(super) struct Fragments {
    /// The one that starts at 0. It is apart because a sweep finds it by improving on it.
    first: Option<Fragment>,
    /// For each other one: its start less the one before, its length, its word. A number takes
    /// seven bits a byte, and the top bit says that more follow.
    bytes: Vec<u8>,
    last_start: usize,
    /// How many have a length of each width in bits.
    by_width: [usize; 65],
}

impl Fragments {
    pub(super) fn new() -> Self {
        Self {
            first: None,
            bytes: Vec::new(),
            last_start: 0,
            by_width: [0; 65],
        }
    }

    #[inline(always)]
    pub(super) fn push(&mut self, fragment: Fragment) {
        if fragment.start == 0 {
            self.first = Some(fragment);
            return;
        }
        let (step, len) = (
            fragment.start - self.last_start,
            fragment.end - fragment.start,
        );
        for mut number in [step, len, fragment.word as usize] {
            while number >= 0x80 {
                self.bytes.push(number as u8 | 0x80);
                number >>= 7;
            }
            self.bytes.push(number as u8);
        }
        self.last_start = fragment.start;
        self.by_width[bits::width_of(len as u64) as usize] += 1;
    }

    /// The word of a fragment that is the whole text, if there is one.
    pub(super) fn absent_from_all(&self, text_len: usize) -> Option<u64> {
        let whole = self.first.filter(|first| first.end == text_len);
        whole.map(|whole| whole.word.into())
    }

    /// How many have a length that needs more than `width` bits.
    pub(super) fn longer_than(&self, width: u32) -> usize {
        let first = self.first.filter(|first| first.end >> width != 0);
        first.iter().len() + self.by_width[width as usize + 1..].iter().sum::<usize>()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = Fragment> {
        let (mut bytes, mut start) = (self.bytes.iter(), 0);
        let mut number = move || {
            let mut number = 0;
            for (i, &byte) in (&mut bytes).enumerate() {
                number |= usize::from(byte & 0x7f) << (7 * i);
                if byte < 0x80 {
                    return Some(number);
                }
            }
            None
        };
        let rest = std::iter::from_fn(move || {
            start += number()?;
            let (end, word) = (start + number()?, number()? as u32);
            Some(Fragment { start, end, word })
        });
        self.first.into_iter().chain(rest)
    }
}
