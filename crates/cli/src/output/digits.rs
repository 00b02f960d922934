//! Numbers in decimal. Most of a row is numbers, and a copy of varying length out of a formatter's
//! buffer costs more than finding the digits. So eight are made in a register, and stored at once.

const EIGHT_DIGITS: u64 = 100_000_000;
const ASCII_ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);

#[inline(always)]
pub(super) fn push(out: &mut Vec<u8>, number: u64) {
    match number {
        0..10 => out.push(b'0' + number as u8),
        10..EIGHT_DIGITS => {
            let digits = eight_digits(number);
            // The first digit is the lowest byte, so leading zeros are trailing zero bytes.
            let zeros = digits.trailing_zeros() / 8;
            out.extend_from_slice(&((digits | ASCII_ZEROS) >> (8 * zeros)).to_le_bytes());
            out.truncate(out.len() - zeros as usize);
        }
        _ => push_long(out, number),
    }
}

fn push_long(out: &mut Vec<u8>, number: u64) {
    push(out, number / EIGHT_DIGITS);
    out.extend_from_slice(&(eight_digits(number % EIGHT_DIGITS) | ASCII_ZEROS).to_le_bytes());
}

/// A byte for each digit, the first lowest. Each step splits every lane into its quotient and its
/// remainder: 12345678 → 1234, 5678 → 12, 34, 56, 78 → 1, 2, …, 8.
#[inline(always)]
fn eight_digits(number: u64) -> u64 {
    debug_assert!(number < EIGHT_DIGITS);
    let fours = (number / 10_000) | (number % 10_000) << 32;
    // Below 10,000, multiplying by 10,486 / 2²⁰ divides by 100; below 100, 103 / 2¹⁰ divides by 10.
    let hundreds = ((fours * 10_486) >> 20) & 0x0000_007f_0000_007f;
    let twos = hundreds | (fours - 100 * hundreds) << 16;
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | (twos - 10 * tens) << 8
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_lane_and_every_width_is_spelled_as_by_the_standard_library() {
        let lanes = (0..10_000).flat_map(|n| [n, n * 10_000, n * 10_001, n * 100_000_001]);
        let edges = (0..20).flat_map(|power| [10u64.pow(power) - 1, 10u64.pow(power)]);
        for number in lanes.chain(edges).chain([u64::MAX]) {
            let mut out = b"x".to_vec();
            super::push(&mut out, number);
            assert_eq!(out, format!("x{number}").as_bytes());
        }
    }
}
