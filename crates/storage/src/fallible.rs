//! Memory that the system may refuse. It is for the other isaw crates, and is no stable interface.

use crate::Buffer;
pub use crate::vectors::{
    Refused, collect, filled, is_asking, push, reserve, with_capacity, zeros,
};

/// [`Buffer::zeroed`].
///
/// # Errors
/// [`Refused`].
pub fn buffer<T: bytemuck::Pod>(len: usize) -> Result<Buffer<T>, Refused> {
    Buffer::try_zeroed(len).map_err(|_| Refused)
}
