//! Finds the block that holds each of some addresses, from a tree that was saved and mapped.

use fusion::{Archivable, StaticTree, SuccinctTree};

/// Where block `i` starts: blocks grow as they go.
fn block_start(i: usize) -> u64 {
    0x1000 + 16 * (i as u64).pow(2)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let starts: Vec<u64> = (0..100_000).map(block_start).collect();
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("blocks");
    StaticTree::new(&starts)?.save(&path)?;
    let mapped = StaticTree::open(&path)?;

    let addresses = [0x10, 0x1040, 0xdead_beef];
    let mut found = [None; 3];
    mapped.predecessor_batch(&addresses, &mut found)?;

    // The starts can be computed, so they need not be stored at all.
    let succinct = SuccinctTree::new(&starts)?;
    for (address, start) in addresses.into_iter().zip(found) {
        match succinct.predecessor(address, block_start).zip(start) {
            Some((block, start)) => println!("{address:#x} is in block {block}, from {start:#x}"),
            None => println!("{address:#x} is before the first block"),
        }
    }
    let (with, without) = (mapped.size_in_bytes(), succinct.size_in_bytes());
    println!("{with} bytes with the keys, {without} without");
    Ok(())
}
