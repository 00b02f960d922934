//! Numbers in decimal. Most of a row is numbers, and a copy of varying length out of a formatter's
//! buffer costs more than finding the digits. So eight are looked up, and stored at once.

const EIGHT_DIGITS: u64 = 100_000_000;

static FOUR_DIGITS: [[u8; 4]; 10_000] = {
    let (mut table, mut n) = ([[0; 4]; 10_000], 0);
    while n < table.len() {
        let digits = [n / 1000, n / 100 % 10, n / 10 % 10, n % 10];
        table[n] = [
            b'0' + digits[0] as u8,
            b'0' + digits[1] as u8,
            b'0' + digits[2] as u8,
            b'0' + digits[3] as u8,
        ];
        n += 1;
    }
    table
};

#[inline(always)]
pub(super) fn push(out: &mut Vec<u8>, number: u64) {
    match number {
        0..10 => out.push(b'0' + number as u8),
        10..EIGHT_DIGITS => {
            let digits = eight_digits(number as u32);
            // The first digit is the lowest byte, so leading zeros are the low bytes that are '0'.
            let zeros = (digits ^ u64::from_le_bytes([b'0'; 8])).trailing_zeros() / 8;
            let digits = digits >> (8 * zeros);
            out.extend_from_slice(&digits.to_le_bytes());
            out.truncate(out.len() - zeros as usize);
        }
        _ => push_long(out, number),
    }
}

fn push_long(out: &mut Vec<u8>, number: u64) {
    push(out, number / EIGHT_DIGITS);
    out.extend_from_slice(&eight_digits((number % EIGHT_DIGITS) as u32).to_le_bytes());
}

/// A byte for each digit, the first lowest.
#[inline(always)]
fn eight_digits(number: u32) -> u64 {
    let four = |number: u32| u64::from(u32::from_le_bytes(FOUR_DIGITS[number as usize]));
    four(number / 10_000) | four(number % 10_000) << 32
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_half_and_every_width_is_spelled_as_by_the_standard_library() {
        let halves = (0..10_000).flat_map(|n| [n, n * 10_000, n * 10_001, n * 100_000_001]);
        let edges = (0..20).flat_map(|power| [10u64.pow(power) - 1, 10u64.pow(power)]);
        for number in halves.chain(edges).chain([u64::MAX]) {
            let mut out = b"x".to_vec();
            super::push(&mut out, number);
            assert_eq!(out, format!("x{number}").as_bytes());
        }
    }
}
