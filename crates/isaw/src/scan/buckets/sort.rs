//! Sorts packed suffixes by their keys, and those that tie by their positions.

use std::mem;

use cpu::Cpu;

use crate::bits::mask;

/// With fewer suffixes, clearing and summing a radix sort's counters costs more than it saves.
const FEWEST: usize = 192;

const WIDEST_DIGIT: u32 = 11;

/// The keys are the top `width` bits, and `suffixes` must be in the order of their positions. It is
/// quickest if `spare` is at least as long.
#[inline(always)]
pub(super) fn sort(suffixes: &mut [u64], width: u32, spare: &mut [u64]) {
    match spare.get_mut(..suffixes.len()) {
        Some(spare) if spare.len() >= FEWEST => Cpu::best().run(
            #[inline(always)]
            |_| by_digits(suffixes, width, spare),
        ),
        _ => suffixes.sort_unstable(),
    }
    debug_assert!(suffixes.is_sorted());
}

/// A stable radix sort, from the lowest digit to the highest.
#[inline(always)]
fn by_digits(suffixes: &mut [u64], width: u32, spare: &mut [u64]) {
    let passes = width.div_ceil(suffixes.len().ilog2().min(WIDEST_DIGIT));
    let digit_width = width.div_ceil(passes);
    let (mut from, mut to) = (suffixes, spare);
    let mut places = [0u32; 1 << WIDEST_DIGIT];
    for pass in 0..passes {
        let shift = 64 - width + pass * digit_width;
        let digit =
            |packed: u64| (packed >> shift & mask(digit_width) & mask(WIDEST_DIGIT)) as usize;
        places[..1 << digit_width].fill(0);
        // A CPU may hold back each load until it knows where all earlier stores go. So eight
        // suffixes go through each step together, and wait for that only once.
        let (eights, rest) = from.as_chunks::<8>();
        for eight in eights {
            eight
                .map(digit)
                .iter()
                .for_each(|&digit| places[digit] += 1);
        }
        rest.iter().for_each(|&packed| places[digit(packed)] += 1);
        let mut start = 0;
        for place in &mut places[..1 << digit_width] {
            start += mem::replace(place, start);
        }
        let mut take = |digit: usize| {
            places[digit] += 1;
            places[digit] as usize - 1
        };
        for &eight in eights {
            let mut taken = eight.map(digit);
            taken.iter_mut().for_each(|digit| *digit = take(*digit));
            (0..8).for_each(|index| to[taken[index]] = eight[index]);
        }
        rest.iter()
            .for_each(|&packed| to[take(digit(packed))] = packed);
        mem::swap(&mut from, &mut to);
    }
    if passes % 2 == 1 {
        to.copy_from_slice(from);
    }
}
