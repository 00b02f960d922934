//! ASCII nucleotides to two bits each, in a form that the compiler turns into vector code.

/// The letters of 64 bytes, first letter lowest, and a bit for each byte that is a break.
#[inline(always)]
pub(super) fn pack(bytes: &[u8; 64]) -> ([u64; 2], u64) {
    let (mut letters, mut is_break) = ([0u8; 64], [0u8; 64]);
    for i in 0..64 {
        let capital = bytes[i] & !0x20;
        let known = (capital & !2 == b'A') | (capital == b'G') | (capital & !1 == b'T');
        // Bits 1 to 3 of A, C, G, T and U are 000, 001, 011, 010 and 010.
        letters[i] = (capital >> 1 ^ capital >> 2) & if known { 3 } else { 0 };
        is_break[i] = u8::from(!known);
    }
    let fours: [u32; 16] = bytemuck::cast(letters);
    let mut packed = [0u8; 16];
    for i in 0..16 {
        let pairs = fours[i] | fours[i] >> 6;
        packed[i] = (pairs | pairs >> 12) as u8;
    }
    (bytemuck::cast(packed), crate::bits::from_flags(is_break))
}

/// Whether `capital` occurs in either case.
#[inline(always)]
pub(super) fn has(bytes: &[u8], capital: u8) -> bool {
    let found = |any, byte: &u8| any | (byte & !0x20 == capital);
    bytes.iter().fold(false, found)
}

#[cfg(test)]
mod tests {
    use crate::Alphabet;

    #[test]
    fn every_byte_in_every_place_packs_as_the_alphabet_reads_it() {
        let alphabet = Alphabet::dna();
        for cpu in cpu::Cpu::available() {
            for first in 0..=255u8 {
                let bytes = std::array::from_fn(|i| first.wrapping_add(i as u8));
                let (letters, breaks) = cpu.run(
                    #[inline(always)]
                    |_| super::pack(&bytes),
                );
                for (i, byte) in bytes.into_iter().enumerate() {
                    let expected = alphabet.letter(byte.into());
                    let letter = (letters[i / 32] >> (i % 32 * 2) & 3) as u32;
                    assert_eq!(letter, expected.unwrap_or(0));
                    assert_eq!(breaks >> i & 1 == 1, expected.is_none());
                }
            }
        }
    }
}
