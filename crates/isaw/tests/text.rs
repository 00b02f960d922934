//! Texts give back what was pushed, however it was cut into pieces.

mod oracle;

use fastrand::Rng;
use isaw::{Alphabet, Error, Index, Options, Text, TextBuilder, limits};
use oracle::for_seeds;

fn random_bytes(rng: &mut Rng) -> Vec<u8> {
    let mut bytes = Vec::new();
    for _ in 0..rng.usize(..8) {
        let pool: &[u8] = [&b"ACGT"[..], b"acgtACGTN", b"N", b"ACDEFxz*-\0\xc1"][rng.usize(..4)];
        let len = [1, 63, 64, 255, 256, 700, 17_000][rng.usize(..7)] + rng.usize(..3);
        bytes.extend((0..len).map(|_| pool[rng.usize(..pool.len())]));
    }
    bytes
}

#[test]
fn symbols_runs_and_records_are_those_pushed() {
    for_seeds(60, |seed| {
        let mut rng = Rng::with_seed(seed);
        let alphabet = [Alphabet::dna(), Alphabet::protein()][rng.usize(..2)].clone();
        let symbol = |byte: &u8| Some(u32::from(byte.to_ascii_uppercase()));
        let read = |byte: &u8| symbol(byte).filter(|symbol| alphabet.symbols().contains(symbol));
        let mut builder = TextBuilder::new(alphabet.clone());
        let (mut expected, mut records) = (Vec::new(), Vec::new());
        for number in 0..rng.usize(1..4) {
            builder.start_record(&format!("r{number}")).unwrap();
            expected.extend((number > 0).then_some(None));
            let bytes = random_bytes(&mut rng);
            records.push((
                format!("r{number}"),
                expected.len()..expected.len() + bytes.len(),
            ));
            expected.extend(bytes.iter().map(read));
            for piece in bytes.chunks([1, 31, 60, 129, 5000][rng.usize(..5)]) {
                match rng.u32(..4) {
                    0 if piece.iter().all(|&byte| byte == b'N') && alphabet.len() == 4 => {
                        builder.push_breaks(piece.len())
                    }
                    1 => builder.push_symbols(&Vec::from_iter(piece.iter().map(|&b| b.into()))),
                    _ => builder.push_bytes(piece),
                }
                .unwrap();
            }
        }
        let text = builder.build();
        assert!(
            (0..text.len())
                .map(|at| text.get(at))
                .eq(expected.iter().copied())
        );
        assert_eq!(text.get(text.len()), None);
        assert!(
            text.records()
                .map(|r| (r.name().to_owned(), r.range()))
                .eq(records)
        );

        let start = rng.usize(..=text.len());
        let range = start..rng.usize(start..text.len() + 9);
        let is_letter =
            |at: usize| range.contains(&at) && matches!(expected.get(at), Some(Some(_)));
        let starts = range
            .clone()
            .filter(|&at| is_letter(at) && !is_letter(at.wrapping_sub(1)));
        let runs = starts.map(|start| start..(start..).find(|&at| !is_letter(at)).unwrap());
        assert!(text.runs(range.clone()).eq(runs));
    });
}

#[test]
fn a_letter_is_found_after_any_number_of_breaks() {
    // Breaks are skipped by blocks of 256, and by groups of 16,384.
    let counts = [256, 512, 16_384, 49_152].map(|count| count - 2..count + 2);
    for count in counts.into_iter().flatten() {
        let gap = "N".repeat(count);
        let text = Text::new(Alphabet::dna(), format!("{gap}A{gap}C{gap}").as_bytes()).unwrap();
        for start in [0, 63, 254, count] {
            let runs = [count..count + 1, 2 * count + 1..2 * count + 2];
            assert!(text.runs(start..text.len()).eq(runs));
        }
    }
}

#[test]
fn any_range_has_runs() {
    let text = Text::from_bytes(b"ab").unwrap();
    for (start, end) in [(2, 1), (9, 20), (usize::MAX, usize::MAX)] {
        assert_eq!(text.runs(start..end).next(), None);
    }
}

#[test]
fn words_are_spelled_with_u_only_if_the_text_has_u_and_no_t() {
    for (bytes, word) in [(&b"ACGNu"[..], "U"), (b"ACGNUt", "T"), (b"ACGNN", "T")] {
        let index = Index::build(
            Text::new(Alphabet::dna(), bytes).unwrap(),
            &Options::default(),
        )
        .unwrap();
        let absent = index.shortest_absent_word(0..3).unwrap();
        assert_eq!(index.text().alphabet().spell_string(absent), word);
    }
}

#[test]
fn a_name_must_pick_one_record() {
    let mut builder = TextBuilder::new(Alphabet::dna());
    builder.push_bytes(b"AC").unwrap();
    for name in ["x", "y", "x"] {
        builder.start_record(name).unwrap();
    }
    let text = builder.build();
    assert_eq!(text.record_named("").unwrap().range(), 0..2);
    assert_eq!(text.record_named("y").unwrap().range(), 4..4);
    assert!(matches!(
        text.record_named("x"),
        Err(Error::DuplicateRecord(_))
    ));
    assert!(matches!(
        text.record_named("z"),
        Err(Error::UnknownRecord(_))
    ));
}

#[test]
fn input_past_a_limit_is_refused_and_changes_nothing() {
    let mut builder = TextBuilder::new(Alphabet::dna());
    let long_name = builder.start_record(&"x".repeat(limits::NAME_LEN + 1));
    assert!(matches!(long_name, Err(Error::PastLimit { .. })));
    assert!(matches!(
        builder.push_breaks(usize::MAX),
        Err(Error::PastLimit { .. })
    ));
    assert_eq!(builder.build(), Text::new(Alphabet::dna(), b"").unwrap());
}

#[test]
fn positions_and_subranges_belong_to_their_record() {
    for_seeds(60, |seed| {
        let mut rng = Rng::with_seed(seed);
        let mut builder = TextBuilder::new(Alphabet::dna());
        for number in 0..rng.usize(1..6) {
            builder.start_record(&format!("r{number}")).unwrap();
            builder.push_bytes(&b"ACNGT"[..rng.usize(..6)]).unwrap();
        }
        let text = builder.build();
        for position in (0..text.len() + 2).chain([usize::MAX]) {
            let holder = text.records().find(|r| r.range().contains(&position));
            assert_eq!(text.record_at(position), holder);
        }
        for record in text.records() {
            let (origin, len) = (record.range().start, record.range().len());
            for (start, end) in (0..7).flat_map(|start| (0..7).map(move |end| (start, end))) {
                let expected = (start <= end && end <= len).then(|| origin + start..origin + end);
                assert_eq!(record.subrange(start..end).ok(), expected);
            }
            let error = record.subrange(0..usize::MAX).unwrap_err();
            assert!(error.to_string().contains(record.name()));
        }
    });
}

#[test]
fn an_engine_is_parsed_from_its_name() {
    for &engine in isaw::Engine::ALL {
        assert_eq!(engine.name().parse::<isaw::Engine>().unwrap(), engine);
    }
    let message = "fast".parse::<isaw::Engine>().unwrap_err().to_string();
    assert!(message.contains("\"fast\"") && message.contains("packed, linear"));
}

#[test]
fn a_copied_range_has_the_letters_that_the_new_alphabet_knows() {
    for_seeds(60, |seed| {
        let mut rng = Rng::with_seed(seed);
        let alphabets = [
            Alphabet::dna(),
            Alphabet::protein(),
            Alphabet::from_bytes(b"ACx").unwrap(),
        ];
        let [from, to] = [(); 2].map(|()| alphabets[rng.usize(..3)].clone());
        let text = Text::new(from, &random_bytes(&mut rng)).unwrap();
        let (mut builder, mut expected) = (TextBuilder::new(to.clone()), Vec::new());
        for _ in 0..3 {
            let start = rng.usize(..=text.len());
            let range = start..rng.usize(start..=text.len());
            builder.push_text(&text, range.clone()).unwrap();
            expected.extend(range.map(|at| to.letter(text.get(at)?)));
        }
        assert!(builder.push_text(&text, 0..text.len() + 1).is_err());
        let copy = builder.build();
        assert!(
            (0..copy.len())
                .map(|at| to.letter(copy.get(at)?))
                .eq(expected)
        );
    });
}

#[test]
fn a_short_range_is_a_word() {
    for (alphabet, longest) in [(Alphabet::dna(), 32), (Alphabet::protein(), 12)] {
        let mut rng = Rng::with_seed(1);
        let symbols = alphabet.symbols();
        let mut bytes = vec![symbols[symbols.len() - 1] as u8; 40];
        bytes.extend((0..60).map(|_| symbols[rng.usize(..symbols.len())] as u8));
        let text = Text::new(alphabet.clone(), &bytes).unwrap();
        for (start, len) in (0..=100).flat_map(|start| (0..35).map(move |len| (start, len))) {
            let word = text.word(start..start + len);
            let expected = bytes.get(start..start + len).filter(|_| len <= longest);
            let spelled = word.map(|word| alphabet.spell_string(word));
            assert_eq!(spelled.as_ref().map(String::as_bytes), expected);
        }
    }
}
