//! The match for each short word, which saves a segment its first steps.

use cpu::Cpu;
use storage::{Buffer, fallible};

use super::marks::Segment;
use super::words::Words;
use crate::specific::prefixes::{Match, Prefixes};
use crate::{Error, Text};

#[derive(Debug)]
pub(super) struct Heads {
    words: Words,
    /// For each code, one more than a row that ends with that word, or 0 if the target lacks it.
    rows: Buffer<u32>,
}

impl Heads {
    pub(super) fn new(words: Words, letters: usize, prefixes: &Prefixes) -> Result<Self, Error> {
        let mut rows = fallible::buffer::<u32>(1 << words.bits())?;
        // Any row ends with the empty word.
        rows[0] = 1;
        Cpu::best().run(
            #[inline(always)]
            |_| {
                for len in 0..words.len {
                    let shorter = 1 << (len * words.letter_width);
                    // Letter 0 comes last, since its words take the codes of the shorter ones.
                    for letter in (0..letters).rev() {
                        for code in 0..shorter {
                            let Some(row) = rows[code].checked_sub(1) else {
                                continue;
                            };
                            let next = prefixes.step(Match { row, len }, letter as u32);
                            rows[letter * shorter + code] =
                                if next.len > len { next.row + 1 } else { 0 };
                        }
                    }
                }
            },
        );
        Ok(Self { words, rows })
    }

    /// Takes each segment that allows it past its first word, if the target has that.
    #[inline(always)]
    pub(super) fn skip(&self, piece: &Text, segments: &mut [Segment]) {
        let len = self.words.len;
        for segment in segments.iter_mut().filter(|segment| segment.may_skip) {
            debug_assert!(segment.positions.len() >= len as usize && segment.current.len == 0);
            let code = self.words.code(piece, segment.positions.start);
            if let Some(row) = self.rows[code as usize].checked_sub(1) {
                segment.positions.start += len as usize;
                segment.current = Match { row, len };
            }
        }
    }
}
