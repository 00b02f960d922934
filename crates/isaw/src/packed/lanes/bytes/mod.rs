//! Kernels on a short range that has a byte for each position.

#[cfg(target_arch = "x86_64")]
mod x86;

use cpu::Cpu;

use crate::bits;

pub(in crate::packed) const LEN: usize = 128;
pub(in crate::packed) type Bytes = [u8; LEN];

/// What a position without a letter holds.
pub(in crate::packed) const NONE: u8 = u8::MAX;

/// Gives byte i the field `first + i` of `fields`, or `NONE` if bit i of `kept` is clear. A field has
/// 1 to 8 bits.
#[inline(always)]
pub(in crate::packed) fn unpack(
    cpu: Cpu,
    fields: &[u64],
    width: u32,
    first: usize,
    kept: u128,
    bytes: &mut Bytes,
) {
    debug_assert!((1..=8).contains(&width));
    let bit = first.wrapping_mul(width as usize);
    #[cfg(target_arch = "x86_64")]
    if x86::unpack(cpu, fields, width as usize, bit, kept, bytes).is_some() {
        return;
    }
    let _ = cpu;
    // A read gives 57 bits, or 64 from the start of a byte, and so always eight fields.
    let mut eights = [0; LEN / 8];
    for (i, eight) in eights.iter_mut().enumerate() {
        *eight = bits::read(fields, bit.wrapping_add(8 * i * width as usize));
    }
    // Each step halves the runs of fields, and moves every upper half to its own part of the word:
    // ........hgfedcba → ....hgfe....dcba → ..hg..fe..dc..ba → .h.g.f.e.d.c.b.a
    for (run, each_part) in [(4, 1), (2, 0x1_0000_0001), (1, 0x1_0001_0001_0001)] {
        let lower = bits::mask(run * width) * each_part;
        for eight in &mut eights {
            *eight = *eight & lower | (*eight >> (run * width) & lower) << (8 * run);
        }
    }
    *bytes = bytemuck::cast(eights);
    keep(bytes, kept);
}

/// Makes byte i `NONE` if bit i of `kept` is clear.
#[inline(always)]
pub(in crate::packed) fn keep(bytes: &mut Bytes, kept: u128) {
    /// For eight bits, `NONE` in the bytes of the clear ones.
    static DROPPED: [u64; 256] = {
        let (mut table, mut cell) = ([0; 256], 0);
        while cell < 256 * 8 {
            let (flags, bit) = (cell / 8, cell % 8);
            table[flags] |= ((!flags as u64 >> bit & 1) * NONE as u64) << (8 * bit);
            cell += 1;
        }
        table
    };
    for (eight, flags) in bytes.as_chunks_mut().0.iter_mut().zip(kept.to_le_bytes()) {
        *eight = (u64::from_le_bytes(*eight) | DROPPED[usize::from(flags)]).to_le_bytes();
    }
}

/// The least value that no byte has. The bytes from `len` < 128 on are 128 or more, so the answer is
/// at most `len`.
#[inline(always)]
pub(in crate::packed) fn least_absent(cpu: Cpu, bytes: &Bytes, len: usize) -> usize {
    debug_assert!(len < LEN && bytes[len..].iter().all(|&byte| byte >= 128));
    #[cfg(target_arch = "x86_64")]
    if let Some(least) = x86::least_absent(cpu, bytes) {
        return least;
    }
    let _ = cpu;
    let mut seen = [0_u8; 256];
    for eight in bytes.as_chunks::<8>().0.iter().take(len.div_ceil(8)) {
        for &byte in eight {
            seen[usize::from(byte)] = u8::MAX;
        }
    }
    // Eight flags become eight bits by a product, so that only 32 of them need a branch.
    let mut least = 0;
    for flags in seen[..LEN].as_chunks::<32>().0 {
        let as_bits =
            |eight: u64| (eight & 0x8040_2010_0804_0201).wrapping_mul(u64::MAX / 255) >> 56;
        let eights: [u64; 4] = bytemuck::cast(*flags);
        let present = eights
            .iter()
            .rfold(0, |all, &eight| all << 8 | as_bits(eight));
        least += present.trailing_ones() as usize;
        if present != u64::from(u32::MAX) {
            break;
        }
    }
    least
}
