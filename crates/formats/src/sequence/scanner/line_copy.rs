//! The inner loop of the sequence readers: copies lines of letters without their line ends.

#![allow(unsafe_code)]

use cpu::Cpu;

const WINDOW: usize = 64;

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Copied {
    pub(super) read: usize,
    pub(super) written: usize,
}

impl Copied {
    pub(super) fn line_ends(&self) -> u64 {
        (self.read - self.written) as u64
    }
}

/// Whether a byte keeps its position in every alphabet, wherever in a line it stands.
#[inline(always)]
fn is_plain(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || byte == b'-'
}

#[inline(always)]
fn goes_on<const JOINS: bool>(rest: &[u8]) -> bool {
    JOINS && matches!(rest, &[b'\n', next, ..] if is_plain(next))
}

/// Copies plain bytes, and if `JOINS` skips each line end that has a plain byte after it.
///
/// It stops at any other byte, and may stop when either slice has no more than a window left.
#[inline]
pub(super) fn copy_lines<const JOINS: bool>(cpu: Cpu, input: &[u8], out: &mut [u8]) -> Copied {
    cpu.run(
        #[inline(always)]
        |cpu| {
            let (mut read, mut written) = (0, 0);
            // What the last line had after its whole windows. To step by this, and not by what
            // the window shows, lets the CPU load the next line before it has checked this one.
            let mut width = 0;
            loop {
                let len = loop {
                    let (Some(bytes), Some(room)) = (
                        input[read..].first_chunk::<{ WINDOW + 1 }>(),
                        out[written..].first_chunk_mut::<WINDOW>(),
                    ) else {
                        return Copied { read, written };
                    };
                    let [window @ .., _] = bytes;
                    *room = *window;
                    let len = plain_prefix(cpu, window);
                    if len == WINDOW {
                        read += WINDOW;
                        written += WINDOW;
                    } else if len == width && goes_on::<JOINS>(&bytes[width..]) {
                        read += width + 1;
                        written += width;
                    } else {
                        break len;
                    }
                };
                read += len;
                written += len;
                if !goes_on::<JOINS>(&input[read..]) {
                    return Copied { read, written };
                }
                read += 1;
                width = len;
            }
        },
    )
}

#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
fn plain_prefix(cpu: Cpu, window: &[u8; WINDOW]) -> usize {
    #[cfg(target_arch = "x86_64")]
    if cpu.path() >= cpu::Path::Avx2 {
        // SAFETY: a `Cpu` on this path or a later one proves that the machine has AVX2.
        return unsafe { plain_mask_avx2(window) }.trailing_ones() as usize;
    }
    for (index, &word) in window.as_chunks::<8>().0.iter().enumerate() {
        let others = others_in_word(u64::from_le_bytes(word));
        if others != 0 {
            return 8 * index + others.trailing_zeros() as usize / 8;
        }
    }
    WINDOW
}

/// The top bit of each byte that is not plain.
#[inline(always)]
fn others_in_word(word: u64) -> u64 {
    let each = |byte: u8| u64::from_le_bytes([byte; 8]);
    // With the top bits off, adding 128 - n to a byte sets its top bit if it is at least n.
    let at_least = |bytes: u64, least: u8| bytes + each(128 - least);
    let low = word & each(0x7f);
    let lower_case = low | each(0x20);
    let letters = at_least(lower_case, b'a') & !at_least(lower_case, b'z' + 1);
    let gaps = !at_least(low ^ each(b'-'), 1);
    (word | !(letters | gaps)) & each(0x80)
}

/// A bit for each byte that is plain.
#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
#[inline]
fn plain_mask_avx2(window: &[u8; WINDOW]) -> u64 {
    use std::arch::x86_64::*;
    let each = |byte: u8| _mm256_set1_epi8(byte as i8);
    let mut mask = 0;
    for (index, half) in window.as_chunks::<32>().0.iter().enumerate() {
        // SAFETY: `half` is the 32 bytes that are loaded, and the load needs no alignment.
        let bytes = unsafe { _mm256_loadu_si256(half.as_ptr().cast()) };
        // The comparison is signed, so 'a' is moved to -128.
        let moved = _mm256_add_epi8(_mm256_or_si256(bytes, each(0x20)), each(128 - b'a'));
        let letters = _mm256_cmpgt_epi8(each(128 + 26), moved);
        let plain = _mm256_or_si256(letters, _mm256_cmpeq_epi8(bytes, each(b'-')));
        mask |= u64::from(_mm256_movemask_epi8(plain) as u32) << (32 * index);
    }
    mask
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_path_stops_at_exactly_the_bytes_that_are_not_plain() {
        for cpu in Cpu::available() {
            for byte in 0..=u8::MAX {
                for at in 0..WINDOW {
                    let mut window = [b'z'; WINDOW];
                    window[at] = byte;
                    let expected = if is_plain(byte) { WINDOW } else { at };
                    assert_eq!(plain_prefix(cpu, &window), expected, "{cpu:?} {byte} {at}");
                }
            }
        }
    }

    #[test]
    fn lines_of_any_width_are_joined_up_to_a_header() {
        for cpu in Cpu::available() {
            for width in 1..200 {
                let line: String = "ACgtN-".chars().cycle().take(width).collect();
                let input = format!("{line}\n{line}\n{line}\n>{}", "x".repeat(WINDOW));
                let mut out = [0; 1000];
                let copied = copy_lines::<true>(cpu, input.as_bytes(), &mut out);
                assert_eq!(&out[..copied.written], line.repeat(3).as_bytes());
                assert_eq!(copied.line_ends(), 2);
            }
        }
    }
}
