//! Indexes the lines of a file, and goes from a byte to its line and back.
//!
//! `cargo run -p isaw-rankselect --example lines -- FILE BYTE`, or with no arguments on this file.

use std::error::Error;

use rankselect::{BitVector, EliasFano};

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let text = match arguments.next() {
        Some(path) => std::fs::read(path)?,
        None => include_bytes!("lines.rs").to_vec(),
    };
    let byte = arguments
        .next()
        .map_or(Ok(text.len() / 2), |byte| byte.parse())?;
    if byte >= text.len() {
        return Err(format!("the file has only {} bytes", text.len()).into());
    }

    let breaks: BitVector = text.iter().map(|&byte| byte == b'\n').collect();
    let line = breaks.rank1(byte).ok_or("the byte is past the end")?;
    let previous_break = line.checked_sub(1).and_then(|rank| breaks.select1(rank));
    let start = previous_break.map_or(0, |position| position + 1);
    let end = breaks.successor1(byte).unwrap_or(text.len());
    let content = String::from_utf8_lossy(&text[start..end]);
    println!("byte {byte} is on line {}: {content}", line + 1);

    // Few of the bits are ones, so past a few kilobytes the list of their positions is smaller.
    let positions: Vec<u64> = breaks.ones().map(|position| position as u64).collect();
    let sparse = EliasFano::new(&positions)?;
    assert_eq!(sparse.rank(byte as u64), line);
    let sizes = (breaks.size_in_bytes(), sparse.size_in_bytes());
    println!(
        "{} bytes as a bit vector, {} as Elias-Fano",
        sizes.0, sizes.1
    );
    Ok(())
}
