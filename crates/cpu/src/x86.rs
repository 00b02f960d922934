//! Detection and `target_feature` wrappers. Each wrapper enables only what `detect` checks.

use std::arch::is_x86_feature_detected as has;
use std::arch::x86_64::__cpuid;

use crate::{Cpu, Path};

pub(crate) fn detect() -> Path {
    let avx2 = has!("avx2") && has!("bmi1") && has!("bmi2") && has!("lzcnt") && has!("popcnt");
    let avx512 = has!("avx512f")
        && has!("avx512bw")
        && has!("avx512cd")
        && has!("avx512dq")
        && has!("avx512vl")
        && has!("avx512vbmi")
        && has!("avx512vbmi2")
        && has!("avx512vpopcntdq")
        && has!("avx512bitalg");
    match (avx2, avx512) {
        (false, _) => Path::Portable,
        (true, true) => Path::Avx512,
        (true, false) if pdep_is_microcoded() => Path::Avx2,
        (true, false) => Path::Avx2Pdep,
    }
}

/// AMD and Hygon run PDEP and PEXT bit by bit before family 0x19.
fn pdep_is_microcoded() -> bool {
    let vendor = __cpuid(0).ebx.to_le_bytes();
    let signature = __cpuid(1).eax;
    let family = (signature >> 8 & 0xf) + (signature >> 20 & 0xff);
    matches!(&vendor, b"Auth" | b"Hygo") && family < 0x19
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub(crate) fn avx2<R>(body: impl FnOnce(Cpu) -> R) -> R {
    body(Cpu::proving(Path::Avx2))
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub(crate) fn avx2_pdep<R>(body: impl FnOnce(Cpu) -> R) -> R {
    body(Cpu::proving(Path::Avx2Pdep))
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
#[target_feature(enable = "avx512f,avx512bw,avx512cd,avx512dq,avx512vl")]
#[target_feature(enable = "avx512vbmi,avx512vbmi2,avx512vpopcntdq,avx512bitalg")]
pub(crate) fn avx512<R>(body: impl FnOnce(Cpu) -> R) -> R {
    body(Cpu::proving(Path::Avx512))
}
