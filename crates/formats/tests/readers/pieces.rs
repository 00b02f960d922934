//! Sequence files that are read in pieces, and in another text's alphabet.

use std::ops::ControlFlow;

use formats::{AlphabetChoice, Input, SequenceReader};
use isaw::{Alphabet, Text};

use crate::support::{assert_refused, random_letters, read_with, symbols};

#[test]
fn the_pieces_end_to_end_are_the_whole_text() {
    let reads = random_letters("ACGTN", 3_000_000);
    let reads = reads
        .as_bytes()
        .chunks(50)
        .map(|read| format!(">r\n{}\n", str::from_utf8(read).unwrap()));
    let text = Alphabet::from_chars("aé".chars()).unwrap();
    let files = [
        (
            Alphabet::dna(),
            format!(">a\n{}\n", random_letters("ACGT", 4_500_000)),
        ),
        (Alphabet::dna(), reads.collect()),
        (
            Alphabet::protein(),
            format!(">a\n{}\n", random_letters("MKVLEFX", 2_500_000)),
        ),
        (
            text,
            random_letters("ab\n", 2_000_000).replace('b', "é") + "\n\n",
        ),
        (
            Alphabet::from_bytes(b"a\n").unwrap(),
            random_letters("ab\n", 2_500_000),
        ),
    ];
    for (alphabet, file) in files {
        let reader = || SequenceReader::like(AlphabetChoice::Auto, &alphabet);
        let (mut whole, mut cut, mut pieces) = (reader(), reader(), Vec::new());
        whole.read(Input::new("in", file.as_bytes())).unwrap();
        let take = |piece| {
            pieces.push(piece);
            ControlFlow::Continue(())
        };
        cut.read_in_pieces(Input::new("in", file.as_bytes()), take)
            .unwrap();
        pieces.push(cut.finish().unwrap().0);
        let whole = whole.finish().unwrap().0;
        assert!(pieces.len() > 1 && pieces.iter().flat_map(symbols).eq(symbols(&whole)));
        let positions = |text: &Text| text.records().map(|r| r.range().len()).sum::<usize>();
        assert_eq!(
            pieces.iter().map(positions).sum::<usize>(),
            positions(&whole)
        );

        let stopped =
            reader().read_in_pieces(
                Input::new("in", file.as_bytes()),
                |_| ControlFlow::Break(()),
            );
        assert!(stopped.is_err());
    }
}

#[test]
fn an_input_gets_the_alphabet_of_what_it_is_compared_with() {
    let like = |alphabet: &Alphabet, file: &[u8]| {
        let read = read_with(
            || SequenceReader::like(AlphabetChoice::Auto, alphabet),
            file,
        );
        read.map(|sequences| sequences.records)
    };
    let (dna, protein) = (Alphabet::dna(), Alphabet::protein());
    let text = Alphabet::from_chars("aé".chars()).unwrap();
    assert_eq!(like(&text, "\naé\nxa\n\n".as_bytes()).unwrap(), "in=_aé__a");
    assert_eq!(like(&text, b"aaaa\naaaa\n").unwrap(), "in=aaaa_aaaa");
    assert_eq!(like(&text, b">r\naa\nab\n").unwrap(), "r=aaa_");
    assert_eq!(like(&protein, b">r\nXX\n").unwrap(), "r=__");
    assert_eq!(like(&protein, b">r\nMAGIC\n").unwrap(), "r=MAGIC");
    assert_refused(like(&text, b"a\na\xff"), &["line 2", "UTF-8"]);
    assert_refused(like(&dna, b">r\nMKVLEFILPQ\n"), &["is protein", "with DNA"]);
    assert_refused(
        like(&protein, b">r\nACGTTGCA\n"),
        &["is DNA", "with protein"],
    );
    assert_refused(
        like(&dna, b"hello, world\n"),
        &["is plain text", "with DNA"],
    );
}
