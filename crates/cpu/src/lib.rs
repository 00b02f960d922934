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

use std::fmt;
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
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Cpu {
    /// A bit for the path and for each before it. The compiler turns a choice among the values of
    /// an enum into a jump table, whose load and indirect jump show in a query of a few
    /// nanoseconds. Tests of single bits stay tests.
    paths: u8,
}

/// The `paths` of the best `Cpu`, or none before the first look.
static BEST: AtomicU8 = AtomicU8::new(0);

impl Cpu {
    /// The path that every machine has.
    pub const PORTABLE: Self = Self::proving(Path::Portable);

    /// The caller knows that the machine has `path`.
    #[inline(always)]
    const fn proving(path: Path) -> Self {
        let bit = 1 << path as u8;
        Self {
            paths: bit | (bit - 1),
        }
    }

    #[inline(always)]
    fn has(self, path: Path) -> bool {
        self.paths & 1 << path as u8 != 0
    }

    /// The fastest path that this machine has and `ISAW_CPU` allows.
    #[inline]
    pub fn best() -> Self {
        match BEST.load(Ordering::Relaxed) {
            0 => Self::detect(),
            paths => Self { paths },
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
        let best = Self::proving(cap.map_or(found, |&(cap, _)| cap.min(found)));
        BEST.store(best.paths, Ordering::Relaxed);
        best
    }

    /// Every path up to [`Cpu::best`], so that a test can hold each to the same oracle.
    pub fn available() -> impl Iterator<Item = Self> {
        let paths = PATHS.into_iter().map(|(path, _)| path);
        paths
            .filter(|&path| Self::best().has(path))
            .map(Self::proving)
    }

    /// The path that this value proves. Inside [`Cpu::run`] it is a constant.
    #[inline(always)]
    pub fn path(self) -> Path {
        if self.has(Path::Avx512) {
            Path::Avx512
        } else if self.has(Path::Avx2Pdep) {
            Path::Avx2Pdep
        } else if self.has(Path::Avx2) {
            Path::Avx2
        } else {
            Path::Portable
        }
    }

    /// Runs `body` with this path's instructions enabled.
    ///
    /// Only inlined code gains: mark the closure, and what it calls, `#[inline(always)]`. The
    /// choice costs a call and at most three tests of a bit, so it suits a single query.
    #[inline(always)]
    pub fn run<R>(self, body: impl FnOnce(Self) -> R) -> R {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: `self` exists, so `x86::detect` found every feature that its wrapper enables.
        unsafe {
            if self.has(Path::Avx512) {
                return x86::avx512(body);
            } else if self.has(Path::Avx2Pdep) {
                return x86::avx2_pdep(body);
            } else if self.has(Path::Avx2) {
                return x86::avx2(body);
            }
        }
        portable(body)
    }
}

impl fmt::Debug for Cpu {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Cpu").field(&self.path()).finish()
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_path_up_to_the_best_is_available_and_runs_as_itself() {
        let expected = PATHS.into_iter().map(|(path, _)| path);
        let expected = expected.filter(|&path| path <= Cpu::best().path());
        assert!(Cpu::available().map(Cpu::path).eq(expected));
        assert_eq!(Cpu::available().last(), Some(Cpu::best()));
        assert!(Cpu::available().all(|cpu| cpu.run(|inside| inside == cpu)));
        assert_eq!(format!("{:?}", Cpu::PORTABLE), "Cpu(Portable)");
    }
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
