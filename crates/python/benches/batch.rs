//! The Rust side of `query.py`, which starts it with an index and a file of ranges.
//!
//! For each line of its input, `batch` or `single`, it answers all the ranges that way on one thread,
//! and prints the nanoseconds that took and the sum of the words' lengths. It spells no word, and
//! its answers go to memory that it has already touched.

use std::error::Error;
use std::time::Instant;
use std::{env, fs, io};

use tasks::isaw::{Index, Word};

fn main() -> Result<(), Box<dyn Error>> {
    let [_, index, ranges] = &Vec::from_iter(env::args_os())[..] else {
        eprintln!("This is one side of `cargo xtask bench python`.");
        return Ok(());
    };
    let (index, bytes) = (Index::open(index)?, fs::read(ranges)?);
    let position = |bytes: [u8; 8]| u64::from_le_bytes(bytes) as usize;
    let pairs = bytes.as_chunks().0.as_chunks().0.iter();
    let ranges = Vec::from_iter(pairs.map(|&[start, end]| position(start)..position(end)));
    let mut words = vec![Word::default(); ranges.len()];
    for line in io::stdin().lines() {
        let is_batch = line? == "batch";
        let start = Instant::now();
        if is_batch {
            index.shortest_absent_word_batch(&ranges, &mut words)?;
        } else {
            for (word, range) in words.iter_mut().zip(&ranges) {
                *word = index.shortest_absent_word(range.clone())?;
            }
        }
        let nanoseconds = start.elapsed().as_nanos();
        let letters: usize = words.iter().map(|word| word.len()).sum();
        println!("{nanoseconds} {letters}");
    }
    Ok(())
}
