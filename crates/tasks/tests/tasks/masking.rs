//! Lower case as breaks.

use tasks::{Input, Inputs, Ranges, Sequence, Settings, Sought, Source, Strands};

use crate::{lines, listening, source, spelled};

#[test]
fn masked_letters_are_breaks_in_sources_and_references() {
    const SOFT: &str = "ACgtacGTTa";
    let (settings, notices) = listening();
    let masking = settings.strands(Strands::One).mask_lower(true);
    let pairs = |source: &Source| {
        lines(
            source
                .absent_words(Ranges::default().pooled(), Some(2))
                .unwrap(),
            spelled,
        )
    };
    let expected = pairs(&source(">r\nACNNNNGTTN\n", &Settings::default()));

    let fasta = format!(">r\n{SOFT}\n");
    let file = || Inputs::default().input(Input::new("soft.fa", fasta.as_bytes()));
    let masked = source(&fasta, &masking);
    assert_eq!(pairs(&masked), expected);
    for sequence in [Sequence::Chars(SOFT), Sequence::Bytes(SOFT.as_bytes())] {
        assert_eq!(
            pairs(&Source::from_sequences(&[("r", sequence)], &masking).unwrap()),
            expected
        );
    }
    assert_eq!(
        pairs(&tasks::word_set(file(), 2, None, &masking).unwrap()),
        expected
    );
    let target = source(">t\nGTA\n", &masking);
    let found = target.specific_words(Ranges::default(), file().source(&masked), Sought::default());
    assert_eq!(
        lines(found.unwrap().occurrences(), spelled),
        ["t 1 3 [] TA"]
    );
    assert_eq!(*notices.lock().unwrap(), [""; 0]);

    // What was read without masking has no case left.
    let whole = source(&fasta, &Settings::default());
    tasks::word_set(Inputs::default().source(&whole), 2, None, &masking).unwrap();
    assert!(notices.lock().unwrap()[0].contains("keeps no case"));
    let saved = whole.to_bytes().unwrap();
    let error = Source::read(Input::new("saved", &saved[..]), &masking).unwrap_err();
    assert_eq!(error.advice(), Some(&tasks::Advice::MaskBeforeSaving));
    let error = Source::from_sequences(&[("r", Sequence::Chars("Some words"))], &masking);
    assert!(error.unwrap_err().to_string().contains("cannot be masked"));
}
