//! The choice of a CPU path for a single query, where every instruction counts.

use cpu::{Cpu, Path};

/// Like `Cpu::best().run(body)`, but the caller holds one comparison and not a jump table.
#[inline(always)]
pub(crate) fn on_best<R>(body: impl FnOnce(Cpu) -> R) -> R {
    match Cpu::best() {
        cpu if cpu.path() >= Path::Avx512 => cpu.run(body),
        cpu => out_of_line(cpu, body),
    }
}

/// Like `cpu.run(body)`, but it leaves only a call in the caller.
#[inline(never)]
pub(crate) fn out_of_line<R>(cpu: Cpu, body: impl FnOnce(Cpu) -> R) -> R {
    cpu.run(body)
}
