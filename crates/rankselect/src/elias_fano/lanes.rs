//! Comparing all the packed values in a word at once.

/// How values of one width lie in the 57 bits that an unaligned read gives.
#[derive(Clone, Copy)]
pub(super) struct Lanes {
    /// How many values are compared. None are if the width is more than 57.
    pub(super) count: usize,
    /// The lowest bit of each value.
    bottoms: u64,
    /// The highest bit of each value.
    tops: u64,
}

/// A bucket of more values is rare at any width.
const MOST_LANES: usize = 32;

static LANES: [Lanes; 64] = {
    let none = Lanes {
        count: 0,
        bottoms: 0,
        tops: 0,
    };
    let mut table = [none; 64];
    table[0].count = MOST_LANES;
    let mut width = 1;
    while width < 64 {
        let lanes = &mut table[width];
        while (lanes.count + 1) * width <= 57 && lanes.count < MOST_LANES {
            lanes.bottoms |= 1 << (lanes.count * width);
            lanes.count += 1;
        }
        lanes.tops = lanes.bottoms << (width - 1);
        width += 1;
    }
    table
};

impl Lanes {
    #[inline(always)]
    pub(super) fn of_width(width: u32) -> &'static Self {
        &LANES[width as usize % 64]
    }

    /// How many of the values in the low `bits` bits of `packed` are more than `limit`.
    #[inline(always)]
    pub(super) fn count_above(&self, packed: u64, bits: u32, limit: u64) -> u32 {
        let limits = limit.wrapping_mul(self.bottoms);
        // With its top bit set, a lane of the difference borrows nothing from the next.
        let rest_at_most = (limits | self.tops).wrapping_sub(packed & !self.tops);
        let above = (packed & !limits) | !((packed ^ limits) | rest_at_most);
        (above & self.tops & ((1 << (bits % 64)) - 1)).count_ones()
    }
}
