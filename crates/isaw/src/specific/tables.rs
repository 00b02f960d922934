//! Memory for tables whose size follows the target.

use std::sync::atomic::AtomicU32;

use bytemuck::Pod;
use storage::Buffer;

use crate::Error;

pub(super) fn zeroed<T: Pod>(len: usize) -> Result<Buffer<T>, Error> {
    Buffer::try_zeroed(len).map_err(|_| Error::OutOfMemory)
}

/// Lets several threads write to a table. A vector of atomics would not get huge pages.
pub(super) fn shared(table: &mut [u32]) -> &[AtomicU32] {
    let atomics: &mut [AtomicU32] = zerocopy::transmute_mut!(table);
    atomics
}
