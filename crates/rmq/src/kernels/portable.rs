//! The kernels in plain Rust. The scan goes a byte at a time, by table.

/// What some bits do to the depth, which is 0 before them.
#[derive(Clone, Copy)]
#[repr(align(4))]
pub(super) struct Step {
    /// The depth after them.
    pub(super) change: i8,
    /// The least depth before any of them, and the last bit that has it.
    pub(super) low_depth: i8,
    low_bit: u8,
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

static STEPS: [Step; 256] = steps();

/// Whether `index` is at least `count`, which is given modulo 2^16 and lies within 2^15 of it.
#[inline(always)]
pub(crate) fn reaches(index: usize, count: u16) -> bool {
    (index as u16).wrapping_sub(count).cast_signed() >= 0
}

#[inline(always)]
pub(super) fn least(keys: &[u32; 32], first: u32, last: u32) -> u32 {
    let keys = keys.get(first as usize..=last as usize).unwrap_or_default();
    keys.iter().copied().fold(u32::MAX, u32::min)
}

#[inline(always)]
pub(super) fn lowest_byte(bytes: &[u8; 64], from: u32, to: u32) -> i32 {
    let (first, last) = (from / 8, to / 8);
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
    least
}

/// The last bit of least depth in one byte of the masked window.
#[inline(always)]
pub(super) fn low_bit(bytes: &[u8; 64], byte: u32, from: u32, to: u32) -> u32 {
    let step = STEPS[usize::from(masked_byte(bytes, byte, from, to))];
    step.low_bit.into()
}

#[inline(always)]
fn masked_byte(bytes: &[u8; 64], byte: u32, from: u32, to: u32) -> u8 {
    let bits_from = |bit: u32| (0xff_u32 << bit.saturating_sub(byte * 8).min(8)) as u8;
    bytes[byte as usize % 64] & bits_from(from) | bits_from(to)
}
