//! The short cut for rows as programs write them. It reads a row exactly as the full rules would,
//! or declines it.

use std::ops::Range;

pub(super) struct PlainRow {
    pub(super) name_end: usize,
    pub(super) start: usize,
    pub(super) end: usize,
    /// From the separator after the end up to the line end.
    pub(super) extra: Range<usize>,
}

/// The bytes that can mean nothing but themselves in a name.
const IS_NAME_BYTE: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = b'!';
    while byte <= b'~' {
        table[byte as usize] = !matches!(byte, b'"' | b'#' | b',' | b';');
        byte += 1;
    }
    table
};

impl PlainRow {
    /// Reads the line that starts at `at`, if it is a name and two runs of digits, and then cells
    /// that need no rewriting.
    #[inline(always)]
    pub(super) fn at(bytes: &[u8], at: usize, separator: u8) -> Option<Self> {
        let name_len = bytes[at..]
            .iter()
            .position(|&byte| !IS_NAME_BYTE[usize::from(byte)])?;
        let name_end = at + name_len;
        if name_len == 0 || bytes[name_end] != separator {
            return None;
        }
        let (start, after) = digits(bytes, name_end + 1)?;
        if *bytes.get(after)? != separator {
            return None;
        }
        let (end, after) = digits(bytes, after + 1)?;
        let extra_len = match *bytes.get(after)? {
            b'\n' => 0,
            next if next == separator && separator != b' ' => {
                let len = memchr::memchr2(b'\n', b'"', &bytes[after..])?;
                let (cells, last) = (&bytes[after..after + len], bytes[after + len - 1]);
                // An empty last cell is kept between tabs, but may be padding otherwise.
                let ends_plainly = if last == separator {
                    last == b'\t'
                } else {
                    last > b' '
                };
                let is_plain = bytes[after + len] == b'\n' && ends_plainly && cells.is_ascii();
                is_plain.then_some(len)?
            }
            _ => return None,
        };
        Some(Self {
            name_end,
            start,
            end,
            extra: after..after + extra_len,
        })
    }
}

/// The value of the 1 to 15 digits at `at`, and where they end. It declines near the buffer's end.
#[inline(always)]
fn digits(bytes: &[u8], at: usize) -> Option<(usize, usize)> {
    const POWERS: [u64; 8] = [1, 10, 100, 1_000, 10_000, 100_000, 1_000_000, 10_000_000];
    let window = u128::from_le_bytes(*bytes.get(at..)?.first_chunk()?);
    let (high, high_len) = digits_in_word(window as u64);
    let (value, len) = if high_len == 8 {
        let (low, low_len) = digits_in_word((window >> 64) as u64);
        (high * POWERS.get(low_len)? + low, 8 + low_len)
    } else {
        (high, high_len)
    };
    (len > 0).then_some((usize::try_from(value).ok()?, at + len))
}

/// The value and the number of the digits that open a little-endian word, without a branch.
#[inline(always)]
fn digits_in_word(word: u64) -> (u64, usize) {
    let each = |byte: u8| u64::from_le_bytes([byte; 8]);
    let values = word ^ each(b'0');
    let over_nine = (((values & each(0x7f)) + each(128 - 10)) | values) & each(0x80);
    let len = over_nine.trailing_zeros() / 8;
    // Moving the digits to the top gives them leading zeros. Then neighbours merge, three times.
    let ones = values.unbounded_shl(64 - 8 * len);
    let pairs = (ones.wrapping_mul(10) + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100) + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    let eights = (fours.wrapping_mul(10_000) + (fours >> 32)) & 0xffff_ffff;
    (eights, len as usize)
}

#[cfg(test)]
mod tests {
    use super::digits;

    #[test]
    fn digits_of_every_length_end_at_any_other_byte() {
        let mut random = fastrand::Rng::with_seed(1);
        for len in 0..=17 {
            for end in (0..=u8::MAX).filter(|byte| !byte.is_ascii_digit()) {
                let number: String = (0..len).map(|_| random.digit(10)).collect();
                let bytes = [number.as_bytes(), &[end], &[b'9'; 16]].concat();
                let expected = number.parse().ok().filter(|_| len < 16);
                assert_eq!(digits(&bytes, 0), expected.map(|value| (value, len)));
            }
        }
    }
}
