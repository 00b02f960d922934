//! The scan a byte at a time, by table.

use super::{BYTES, Dip};

/// What some bits do to the depth, which is 0 before them.
#[derive(Clone, Copy)]
#[repr(align(4))]
pub(super) struct Step {
    /// The depth after them.
    pub(super) change: i8,
    /// The least depth before any of them, and the last bit that has it.
    pub(super) low_depth: i8,
    pub(super) low_bit: u8,
}

/// The step of each pattern of log2(`N`) bits.
pub(super) const fn steps<const N: usize>() -> [Step; N] {
    let mut steps = [Step {
        change: 0,
        low_depth: 0,
        low_bit: 0,
    }; N];
    let mut pattern = 0;
    while pattern < N {
        let step = &mut steps[pattern];
        let mut bit = 0;
        while 1 << bit < N {
            if step.change <= step.low_depth {
                (step.low_depth, step.low_bit) = (step.change, bit);
            }
            step.change += if pattern >> bit & 1 == 1 { 1 } else { -1 };
            bit += 1;
        }
        pattern += 1;
    }
    steps
}

pub(super) static STEPS: [Step; 256] = steps();

/// One byte of a window, with the window's bits before `from` cleared and from `to` on set.
#[inline(always)]
pub(super) fn masked_byte(bytes: &[u8; BYTES], byte: u32, from: u32, to: u32) -> u8 {
    let bits_from = |bit: u32| (0xff_u32 << bit.saturating_sub(byte * 8).min(8)) as u8;
    bytes[byte as usize % BYTES] & bits_from(from) | bits_from(to)
}

#[inline(always)]
pub(super) fn dip(bytes: &[u8; BYTES], from: u32, to: u32) -> Dip {
    let (first, last) = (from / 8, to / 8);
    // A key is `64 * depth + 63 - byte`, so that the least one is the last of least depth.
    let mut key = 64 * -8 * first as i32 + 63 - first as i32;
    let mut least = i32::MAX;
    let mut visit = |byte: u8| {
        let step = STEPS[usize::from(byte)];
        least = least.min(key + 64 * i32::from(step.low_depth));
        key += 64 * i32::from(step.change) - 1;
    };
    visit(masked_byte(bytes, first, from, to));
    if let Some(inner) = bytes.get(first as usize + 1..last as usize) {
        inner.iter().copied().for_each(&mut visit);
        visit(masked_byte(bytes, last, from, to));
    }
    Dip {
        depth: least >> 6,
        byte: !least as u32 % 64,
    }
}
