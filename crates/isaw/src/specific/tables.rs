//! Memory for tables whose size follows the target.

use std::sync::atomic::AtomicU32;

use bytemuck::Pod;
use storage::Buffer;

use crate::{Error, memory};

/// Refuses work that needs more memory than there is. The system may grant what it lacks, and then
/// kill the process that uses it.
pub(super) fn check_room(bytes: u64) -> Result<(), Error> {
    match memory::available_if_short_of(bytes) {
        Some(_) => Err(Error::OutOfMemory),
        None => Ok(()),
    }
}

pub(super) fn zeroed<T: Pod>(len: usize) -> Result<Buffer<T>, Error> {
    Buffer::try_zeroed(len).map_err(|_| Error::OutOfMemory)
}

/// Lets several threads write to a table. A vector of atomics would not get huge pages.
pub(super) fn shared(table: &mut [u32]) -> &[AtomicU32] {
    let atomics: &mut [AtomicU32] = zerocopy::transmute_mut!(table);
    atomics
}
