//! Helps a mutated archive past its header.

/// The header must state the file's length, which a mutation seldom gets right. One that is far too
/// great is left wrong.
pub fn with_true_length(bytes: &[u8]) -> Vec<u8> {
    let mut file = bytes.to_vec();
    if let Some(stated) = file.get_mut(16..24).filter(|stated| stated[7] == 0) {
        stated.copy_from_slice(&(bytes.len() as u64).to_le_bytes());
    }
    file
}
