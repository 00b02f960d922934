use formats::{AlphabetChoice, Input, SequenceReader};
use isaw::{Index, Options, Scan, Strands, Word};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Read a file as the command does, and save its index.
    let mut reader = SequenceReader::new(AlphabetChoice::Auto);
    reader.read(Input::open("samples/lambda.fa")?)?;
    let (text, _notices) = reader.finish()?;
    Index::build(text, &Options::default())?.save("lambda.isaw")?;

    // All records share one run of positions, so add the record's start.
    let index = Index::open("lambda.isaw")?;
    let (text, alphabet) = (index.text(), index.text().alphabet());
    let lambda = text.record_named("lambda")?.range();
    let word = index.shortest_absent_word(lambda.start..lambda.start + 1000)?;
    assert_eq!(alphabet.spell_string(word).len(), 4);

    // Many ranges are answered sooner in a batch.
    let ranges = [0..10, 0..1000, 0..40_000];
    let mut words = [Word::default(); 3];
    index.shortest_absent_word_batch(&ranges, &mut words)?;
    assert_eq!(words.map(Word::len), [1, 4, 6]);

    // A scan lists and counts, and needs only the text.
    let scan = Scan::new(text, lambda, Strands::Both)?;
    assert_eq!(scan.shortest_absent_words()?.len(), 14);
    assert_eq!(scan.minimal_absent_words(..=6)?.counts(), [(6, 14)]);
    Ok(())
}
