//! Run-time choice of CPU instructions for the isaw crates.
//!
//! `cargo install` builds for the oldest x86-64 CPU, which lacks even a population count. So a
//! public call or batch asks for [`Cpu::best`] once, and enters [`Cpu::run`] with an
//! `#[inline(always)]` body, which is compiled once for each [`Path`].
//!
//! ```
//! use cpu::Cpu;
//!
//! let third_one = Cpu::best().run(
//!     #[inline(always)]
//!     |cpu| cpu.select_in_word(0b1011_0100, 2),
//! );
//! assert_eq!(third_one, 5);
//! ```
//!
//! The environment variable `ISAW_CPU` caps the choice: `portable`, `avx2`, `avx2-pdep` or
//! `avx512`. Any other value is ignored. No answer depends on the path.

#![allow(unsafe_code)]

mod bits;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::sync::atomic::{AtomicU8, Ordering};

/// A set of instructions. Each includes the ones before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Path {
    /// Plain Rust, for any CPU.
    Portable,
    /// AVX2, BMI1, BMI2, LZCNT and POPCNT, where PDEP and PEXT are slow (AMD before Zen 3).
    Avx2,
    /// The same, with fast PDEP and PEXT.
    Avx2Pdep,
    /// Also AVX-512 F, BW, CD, DQ, VL, VBMI, VBMI2, VPOPCNTDQ and BITALG (Ice Lake, Zen 4).
    Avx512,
}

const PATHS: [(Path, &str); 4] = [
    (Path::Portable, "portable"),
    (Path::Avx2, "avx2"),
    (Path::Avx2Pdep, "avx2-pdep"),
    (Path::Avx512, "avx512"),
];

/// Proof that this machine can run a [`Path`]: there is no way to make one that it cannot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cpu(Path);

/// The position in `PATHS` of the best path, or `u8::MAX` before the first look.
static BEST: AtomicU8 = AtomicU8::new(u8::MAX);

impl Cpu {
    /// The path that every machine has.
    pub const PORTABLE: Self = Self(Path::Portable);

    /// The fastest path that this machine has and `ISAW_CPU` allows.
    #[inline]
    pub fn best() -> Self {
        match BEST.load(Ordering::Relaxed) {
            3 => Self(Path::Avx512),
            2 => Self(Path::Avx2Pdep),
            1 => Self(Path::Avx2),
            0 => Self::PORTABLE,
            _ => Self::detect(),
        }
    }

    #[cold]
    fn detect() -> Self {
        #[cfg(target_arch = "x86_64")]
        let found = x86::detect();
        #[cfg(not(target_arch = "x86_64"))]
        let found = Path::Portable;
        let asked = std::env::var("ISAW_CPU").unwrap_or_default();
        let cap = PATHS.iter().find(|(_, name)| *name == asked);
        let path = cap.map_or(found, |&(cap, _)| cap.min(found));
        BEST.store(path as u8, Ordering::Relaxed);
        Self(path)
    }

    /// Every path up to [`Cpu::best`], so that a test can hold each to the same oracle.
    pub fn available() -> impl Iterator<Item = Self> {
        let paths = PATHS.into_iter().map(|(path, _)| Self(path));
        paths.filter(|cpu| cpu.0 <= Self::best().0)
    }

    /// The path that this value proves. Inside [`Cpu::run`] it is a constant.
    #[inline(always)]
    pub fn path(self) -> Path {
        self.0
    }

    /// Runs `body` with this path's instructions enabled.
    ///
    /// Only inlined code gains: mark the closure, and what it calls, `#[inline(always)]`.
    #[inline(always)]
    pub fn run<R>(self, body: impl FnOnce(Self) -> R) -> R {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: `self` exists, so `x86::detect` found every feature that its wrapper enables.
        unsafe {
            if self.0 == Path::Avx512 {
                return x86::avx512(body);
            } else if self.0 == Path::Avx2Pdep {
                return x86::avx2_pdep(body);
            } else if self.0 == Path::Avx2 {
                return x86::avx2(body);
            }
        }
        portable(body)
    }
}

/// Kept out of line on x86, so that callers hold only the choice and four calls.
#[cfg_attr(target_arch = "x86_64", inline(never))]
fn portable<R>(body: impl FnOnce(Cpu) -> R) -> R {
    body(Cpu::PORTABLE)
}

/// Starts to load the cache line of `slice[index]`. An index out of bounds is harmless.
#[inline(always)]
pub fn prefetch<T>(slice: &[T], index: usize) {
    let address = slice.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: SSE is part of x86-64, and a prefetch never faults, whatever the address.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
