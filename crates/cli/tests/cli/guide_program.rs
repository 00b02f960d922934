use tasks::isaw::{Index, Scan, Strands, Word};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    tasks::build(&["samples/lambda.fa"], "lambda.isaw", &Default::default())?;
    let index = Index::open("lambda.isaw")?;
    let (text, alphabet) = (index.text(), index.text().alphabet());

    // All records share one run of positions. `subrange` finds a record's own range in it.
    let lambda = text.record_named("lambda")?;
    let word = index.shortest_absent_word(lambda.subrange(0..1000)?)?;
    assert_eq!(alphabet.spell_string(word), "CTAG");

    // Many ranges are answered sooner in a batch.
    let ranges = [0..10, 0..1000, 0..40_000];
    let mut words = [Word::default(); 3];
    index.shortest_absent_word_batch(&ranges, &mut words)?;
    assert_eq!(words.map(Word::len), [1, 4, 6]);

    // A scan lists and counts, and needs only the text.
    let scan = Scan::new(text, lambda.range(), Strands::Both)?;
    assert_eq!(scan.shortest_absent_words()?.len(), 14);
    assert_eq!(scan.minimal_absent_words(..=6)?.counts(), [(6, 14)]);
    Ok(())
}
