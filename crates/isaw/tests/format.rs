//! Indexes saved in each released format still open, and give the answers that they gave then.
//!
//! Never rewrite a file in `indexes/`. A new format adds a folder beside the others.

use std::fs;
use std::path::Path;

use isaw::{Engine, Index, Strands};

fn check(name: &str, engine: Engine, strands: Strands) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/indexes")
        .join(name);
    Index::verify(path.with_extension("isaw")).unwrap();
    let index = Index::open(path.with_extension("isaw")).unwrap();
    assert_eq!((index.engine(), index.strands()), (engine, strands));
    let answers = fs::read_to_string(path.with_extension("tsv")).unwrap();
    assert!(answers.lines().count() >= 50);
    for row in answers.lines() {
        let [record, start, end, _, word] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row:?} is not a row of `isaw query`");
        };
        let origin = index.text().record_named(record).unwrap().range().start;
        let [start, end] = [start, end].map(|offset| origin + offset.parse::<usize>().unwrap());
        let found = index.shortest_absent_word(start..end).unwrap();
        assert_eq!(index.text().alphabet().spell_string(found), word, "{row}");
    }
}

#[test]
fn format_1() {
    check("1/packed-dna", Engine::Packed, Strands::One);
    check("1/packed-both-strands", Engine::Packed, Strands::Both);
    check("1/packed-protein", Engine::Packed, Strands::One);
    check("1/linear-both-strands", Engine::Linear, Strands::Both);
    check("1/linear-text", Engine::Linear, Strands::One);
}
