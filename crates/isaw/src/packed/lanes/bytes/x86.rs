//! AVX2 and AVX-512 forms. Each function gives `None` where the portable form must serve.

#![allow(unsafe_code)]

use std::arch::x86_64::*;

use bytemuck::{cast, cast_slice, pod_read_unaligned};
use cpu::{Cpu, Path};

use super::{Bytes, LEN, NONE};

/// How to cut 16 fields from 16 bytes. Each field gets a 16-bit lane with the two bytes that hold it,
/// and a product moves it to that lane's high byte. Even and odd fields have a vector each.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct Cut {
    sources: [[[u8; 2]; 8]; 2],
    factors: [[u16; 8]; 2],
}

/// By the width less one, and by the first field's bit in its byte.
static CUTS: [[Cut; 8]; 8] = {
    let (sources, factors) = ([[[0; 2]; 8]; 2], [[0; 8]; 2]);
    let (mut cuts, mut cell) = ([[Cut { sources, factors }; 8]; 8], 0);
    while cell < 8 * 8 * 16 {
        let (width, offset, field) = (cell / 128 + 1, cell / 16 % 8, cell % 16);
        let (cut, bit) = (&mut cuts[width - 1][offset], offset + field * width);
        // Byte 16 is named only for a field that ends with byte 15, so what stands for it is unused.
        cut.sources[field % 2][field / 2] = [(bit / 8) as u8, (bit / 8 + 1) as u8];
        cut.factors[field % 2][field / 2] = 1 << (8 - bit % 8);
        cell += 1;
    }
    cuts
};

/// The first field starts at `bit`. Near the end of `fields` there is no room for whole loads.
#[inline(always)]
pub(super) fn unpack(
    cpu: Cpu,
    fields: &[u64],
    width: usize,
    bit: usize,
    kept: u128,
    bytes: &mut Bytes,
) -> Option<()> {
    if cpu.path() < Path::Avx2 {
        return None;
    }
    let source: &[u8; LEN] = cast_slice(fields).get(bit / 8..)?.first_chunk()?;
    // The remainder changes nothing, but spares the loads their bounds checks.
    let width = (width - 1) % 8 + 1;
    let field_mask = (u8::MAX >> (8 - width)) as i8;
    if cpu.path() >= Path::Avx512 {
        // Eight fields take `width` bytes. Each 64-bit lane gets the eight bytes from its first
        // field's on, and each of its bytes then the eight bits from its own field's on.
        const COUNTING: u64 = 0x0706_0504_0302_0100;
        const EACH_BYTE: u64 = u64::MAX / 255;
        let sources: [u64; 8] = std::array::from_fn(|i| COUNTING + (i * width) as u64 * EACH_BYTE);
        let shifts = COUNTING * width as u64 + (bit % 8) as u64 * EACH_BYTE;
        for (i, half) in bytes.as_chunks_mut::<64>().0.iter_mut().enumerate() {
            // The second load ends with the last field, lest it wait for a cache line that holds none.
            let from = i * (16 * width + 1).saturating_sub(64).min(64);
            let packed = pod_read_unaligned(&source[from..][..64]);
            let skipped = [(8 * width * i - from) as u8; 64];
            // SAFETY: `cpu` proves AVX-512 F, BW and VBMI, and these touch no memory.
            *half = cast(unsafe {
                let sources = _mm512_add_epi8(cast(sources), cast(skipped));
                let eights = _mm512_permutexvar_epi8(sources, packed);
                let cut = _mm512_multishift_epi64_epi8(cast([shifts; 8]), eights);
                let fields = _mm512_and_si512(cut, _mm512_set1_epi8(field_mask));
                _mm512_mask_blend_epi8((kept >> (64 * i)) as u64, cast([NONE; 64]), fields)
            });
        }
        return Some(());
    }
    // Sixteen fields take whole bytes, so the same cut serves each sixteen.
    let Cut { sources, factors } = &CUTS[width - 1][bit % 8];
    let sixteen = |i: usize| pod_read_unaligned::<__m128i>(&source[2 * width * i..][..16]);
    for (i, quarter) in bytes.as_chunks_mut::<32>().0.iter_mut().enumerate() {
        // SAFETY: `cpu` proves AVX2, and these touch no memory.
        *quarter = cast(unsafe {
            let packed = _mm256_set_m128i(sixteen(2 * i + 1), sixteen(2 * i));
            let mut high_bytes = [packed; 2];
            for (parity, lanes) in high_bytes.iter_mut().enumerate() {
                let sources = _mm256_broadcastsi128_si256(cast(sources[parity]));
                let factors = _mm256_broadcastsi128_si256(cast(factors[parity]));
                *lanes = _mm256_mullo_epi16(_mm256_shuffle_epi8(packed, sources), factors);
            }
            let even = _mm256_srli_epi16::<8>(high_bytes[0]);
            let odd = _mm256_and_si256(high_bytes[1], cast([0xff00_u16; 16]));
            let fields = _mm256_and_si256(_mm256_or_si256(even, odd), _mm256_set1_epi8(field_mask));
            // Byte j gets byte j / 8 of the flags, and tests its bit j % 8.
            let flags = _mm256_set1_epi32((kept >> (32 * i)) as i32);
            let flags = _mm256_shuffle_epi8(flags, cast([[0_u8; 8], [1; 8], [2; 8], [3; 8]]));
            let own = _mm256_and_si256(flags, cast([ONE_BIT; 4]));
            _mm256_or_si256(fields, _mm256_cmpeq_epi8(own, _mm256_setzero_si256()))
        });
    }
    Some(())
}

/// Byte i has only bit i.
const ONE_BIT: u64 = 0x8040_2010_0804_0201;

#[inline(always)]
pub(super) fn least_absent(cpu: Cpu, bytes: &Bytes) -> Option<usize> {
    if cpu.path() < Path::Avx2 {
        return None;
    }
    let mut least = 0;
    for first in [0, 32, 64, 96] {
        // SAFETY: `cpu` proves AVX2.
        let present = unsafe { present(bytes, first) };
        least += present.trailing_ones() as usize;
        if present != u32::MAX {
            break;
        }
    }
    Some(least)
}

/// A bit for each of the 32 values from `first`, a multiple of 32, that some byte has.
///
/// # Safety
/// The machine must have AVX2.
#[inline(always)]
unsafe fn present(bytes: &Bytes, first: u8) -> u32 {
    let tables: [__m256i; 2] = cast([[ONE_BIT, 0, ONE_BIT, 0], [0, ONE_BIT, 0, ONE_BIT]]);
    // SAFETY: the caller vouches for the instructions, and none takes a pointer.
    unsafe {
        // Vector k gathers byte k of the answer, spread over its 32 bytes.
        let mut parts = [_mm256_setzero_si256(); 4];
        for values in cast::<_, [__m256i; 4]>(*bytes) {
            for (sixteen, pair) in (0..2).zip(parts.as_chunks_mut::<2>().0) {
                // The sixteen values become 0x70 to 0x7f, whose low bits choose from a table. All
                // others get their top bit set, for which a shuffle gives zero.
                let offsets = _mm256_xor_si256(values, cast([first + 16 * sixteen; 32]));
                let choices = _mm256_adds_epu8(offsets, _mm256_set1_epi8(0x70));
                for (part, table) in pair.iter_mut().zip(tables) {
                    *part = _mm256_or_si256(*part, _mm256_shuffle_epi8(table, choices));
                }
            }
        }
        // Interleaving the four makes eight partial answers of 32 bits, which are then joined.
        let [a, b, c, d] = parts;
        let low = _mm256_or_si256(_mm256_unpacklo_epi8(a, b), _mm256_unpackhi_epi8(a, b));
        let high = _mm256_or_si256(_mm256_unpacklo_epi8(c, d), _mm256_unpackhi_epi8(c, d));
        let [left, right]: [__m128i; 2] = cast(_mm256_or_si256(
            _mm256_unpacklo_epi16(low, high),
            _mm256_unpackhi_epi16(low, high),
        ));
        let four = _mm_or_si128(left, right);
        let two = _mm_cvtsi128_si64(_mm_or_si128(four, _mm_unpackhi_epi64(four, four)));
        (two | two >> 32) as u32
    }
}
