//! Running out of memory where no error can be returned.
//!
//! The libraries give an error for a large table. Any other allocation that fails would abort the
//! process, so here it ends the run as an error does. Nothing needs undoing then, since a file is
//! saved under its name only once it is whole.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{panic, thread};

use storage::fallible;

/// It is in the library so that the command has it in the Python package too.
#[global_allocator]
static ALLOCATOR: LastResort = LastResort;

/// False in a Python program that only imports the package: that process is not ours to end.
static IS_COMMAND: AtomicBool = AtomicBool::new(false);

/// From here on, a lack of memory ends the process with a message and status 1.
pub(crate) fn watch() {
    IS_COMMAND.store(true, Ordering::Relaxed);
    let print = panic::take_hook();
    let refusal = storage::Error::OutOfMemory.to_string();
    panic::set_hook(Box::new(move |panic| {
        let is_last_error = io::Error::last_os_error().kind() == io::ErrorKind::OutOfMemory;
        let message = panic.payload_as_str().unwrap_or_default();
        // The standard library panics in these words if it cannot map a new thread's stacks. The
        // last error alone may be an old one, and must not hide a bug.
        if is_last_error && message.starts_with("failed to ") || message.starts_with(&refusal) {
            give_up();
        }
        print(panic);
    }));
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    limit_arenas();
}

/// glibc sets 64 MiB of addresses aside for each thread's allocations, and `ulimit -v` counts them.
/// Under such a limit, threads share so that at most a sixteenth of it goes that way.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn limit_arenas() {
    let mut limit = libc::rlimit {
        rlim_cur: libc::RLIM_INFINITY,
        rlim_max: libc::RLIM_INFINITY,
    };
    // SAFETY: the pointer is to a whole `rlimit`, which a failure leaves as it is.
    unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut limit) };
    if let Ok(gibibytes) = u16::try_from(limit.rlim_cur >> 30) {
        // SAFETY: it takes plain numbers, and none of our threads has been started.
        unsafe { libc::mallopt(libc::M_ARENA_MAX, 1 + i32::from(gibibytes)) };
    }
}

struct LastResort;

// SAFETY: every call goes to the system's allocator unchanged, and `checked` never unwinds.
unsafe impl GlobalAlloc for LastResort {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the contract, which is the same.
        checked(unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: as in `alloc`.
        checked(unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, old: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as in `dealloc`.
        checked(unsafe { System.realloc(old, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, old: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the contract, and `System` made the pointer.
        unsafe { System.dealloc(old, layout) }
    }
}

/// A library that is ready for a refusal gets it: it may do without, or have advice to give.
#[inline(always)]
fn checked(memory: *mut u8) -> *mut u8 {
    if memory.is_null() && IS_COMMAND.load(Ordering::Relaxed) && !fallible::is_asking() {
        give_up();
    }
    memory
}

/// It must not allocate.
#[cold]
fn give_up() -> ! {
    static IS_ENDING: AtomicBool = AtomicBool::new(false);
    // Threads run out together, and one of them speaks.
    while IS_ENDING.swap(true, Ordering::Relaxed) {
        thread::sleep(Duration::from_secs(1));
    }
    // On a terminal, a progress bar may hold the line.
    exit_saying(match io::stderr().is_terminal() {
        true => b"\nisaw: error: not enough memory\n",
        false => b"isaw: error: not enough memory\n",
    })
}

/// It takes no lock that a sleeping thread may hold, and runs no handler that may allocate.
#[cfg(unix)]
fn exit_saying(message: &[u8]) -> ! {
    // SAFETY: the pointer and the length are a slice's, and `_exit` has no conditions.
    unsafe {
        libc::write(libc::STDERR_FILENO, message.as_ptr().cast(), message.len());
        libc::_exit(1)
    }
}

#[cfg(not(unix))]
fn exit_saying(message: &[u8]) -> ! {
    let _ = io::Write::write_all(&mut io::stderr(), message);
    std::process::exit(1)
}
