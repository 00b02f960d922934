//! Prints the minimal absent words of a DNA string: `cargo run --example absent_words GATTACA`.

use suffix::SuffixArray;

fn main() -> Result<(), suffix::Error> {
    let text = std::env::args().nth(1).unwrap_or("GATTACANNCATTAG".into());
    let array = SuffixArray::with_alphabet(text.as_bytes(), b"ACGT")?;
    for word in array.minimal_absent_words(..) {
        let spelled: String = word.symbols().filter_map(char::from_u32).collect();
        println!("{}\t{spelled}", word.len());
    }
    Ok(())
}
