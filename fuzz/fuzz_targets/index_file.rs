//! Opens any bytes as an index, and then queries it. Answers may be wrong, but nothing may crash.

#![no_main]

mod header;

use isaw::{Index, Options, Scan, Word};
use libfuzzer_sys::fuzz_target;

fuzz_target!(|bytes: &[u8]| {
    let Ok(index) = Index::from_bytes(&header::with_true_length(bytes)) else {
        return;
    };
    let (text, len) = (index.text(), index.text().len());
    let mut ranges: Vec<_> = text
        .records()
        .take(20)
        .map(|record| record.range())
        .collect();
    for size in [0, 1, 30, 125, 126, 400, 2000, len] {
        let starts = (0..5).map(|part| len / 5 * part);
        ranges.extend(starts.map(|start| start..len.min(start + size)));
    }
    let mut words = vec![Word::default(); ranges.len()];
    index
        .shortest_absent_word_batch(&ranges, &mut words)
        .expect("the ranges lie in the text");
    for (range, word) in ranges.iter().zip(words) {
        assert_eq!(text.alphabet().spell(word).count(), word.len());
        assert_eq!(index.shortest_absent_word(range.clone()).ok(), Some(word));
        index
            .witness(range.clone())
            .expect("the range lies in the text");
        let _ = text.get(range.start);
    }
    let _ = text.record_named("chr1");

    // The command also scans an index's text, and a program may index it again.
    let scan = Scan::new(text, 0..len, index.strands()).expect("the whole text");
    let _ = scan.shortest_absent_words().map(|words| words.len());
    let _ = scan.minimal_fragments(2).map(Iterator::count);
    if let Ok(piece) = Scan::new(text, 0..len.min(300), index.strands()) {
        let _ = piece.minimal_absent_words(..).map(|words| words.counts());
    }
    let _ = Index::build(text.clone(), &Options::default().strands(index.strands()));
});
