//! The common prefix of any two words of a sorted list, from those of neighbours alone.
//!
//! Run it with `cargo run -p isaw-rmq --example common_prefixes`.

use rmq::{Archivable, ArchiveError, Rmq};

fn shared(a: &str, b: &str) -> usize {
    a.bytes().zip(b.bytes()).take_while(|(a, b)| a == b).count()
}

fn main() -> Result<(), ArchiveError> {
    let words = ["absent", "absolute", "absolve", "abstract", "abyss", "acid"];
    let neighbours: Vec<usize> = words.windows(2).map(|w| shared(w[0], w[1])).collect();

    let folder = tempfile::tempdir()?;
    let path = folder.path().join("prefixes.rmq");
    Rmq::new(&neighbours).save(&path)?;
    let rmq = Rmq::open(&path)?;

    // Two words share as much as the least of the neighbouring pairs between them.
    for (a, b) in [(1, 2), (0, 3), (2, 4), (0, 5)] {
        if let Some(weakest) = rmq.argmin(a..b) {
            let prefix = &words[a][..neighbours[weakest]];
            println!("{} and {} share {prefix:?}", words[a], words[b]);
        }
    }
    Ok(())
}
