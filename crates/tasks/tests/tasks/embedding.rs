//! What a host such as Python needs: quick look-ups, a stop, sources from memory, and shared work.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use tasks::{
    AlphabetKind, Engine, ErrorKind, Input, Inputs, RangeColumns, Ranges, Sequence, Settings,
    Source, Strands,
};

use crate::oracle::even_dna;
use crate::{lines, on_threads, source};

fn two_records(settings: &Settings) -> Source {
    let mut random = fastrand::Rng::with_seed(1);
    let mut dna = |len| even_dna(&mut random, len);
    source(&format!(">1\n{}\n>2\n{}\n", dna(5000), dna(900)), settings)
}

fn answers(source: &Source, ranges: Ranges<'_>) -> Vec<String> {
    lines(source.shortest_absent_word(ranges).unwrap(), |word| {
        word.to_string()
    })
}

#[test]
fn columns_get_the_words_of_single_calls_on_any_number_of_threads() {
    let lookup = two_records(&Settings::default()).lookup().unwrap();
    let (mut random, rows, names) = (fastrand::Rng::with_seed(2), 40_000, ["1", "chr2", "X"]);
    let numbers = Vec::from_iter((0..rows).map(|_| random.u32(..3)));
    let starts = Vec::from_iter((0..rows).map(|_| random.i64(0..300)));
    let ends = Vec::from_iter((0..rows).map(|_| random.i64(300..=900)));
    let columns = RangeColumns {
        names: &names,
        name_numbers: Some(&numbers),
        starts: &starts,
        ends: &ends,
        is_reverse: None,
        first_row: 10,
        skip_missing: true,
    };
    for threads in [1, 3] {
        let (mut lengths, mut symbols) = (vec![9; rows], vec![9; rows * lookup.width()]);
        let mut fill =
            |columns| on_threads(threads, || lookup.fill(columns, &mut lengths, &mut symbols));
        let error = fill(RangeColumns {
            skip_missing: false,
            ..columns
        })
        .unwrap_err();
        let first_unknown = 10 + numbers.iter().position(|&number| number == 2).unwrap();
        assert!(
            error
                .message()
                .starts_with(&format!("row {first_unknown}: no record"))
        );

        fill(columns).unwrap();
        for (row, symbols) in symbols.chunks(lookup.width()).enumerate() {
            let (start, end) = (starts[row] as usize, Some(ends[row] as usize));
            let word = match names[numbers[row] as usize] {
                "X" => String::new(),
                name => lookup
                    .shortest_absent_word(name, start, end)
                    .unwrap()
                    .to_string(),
            };
            let padded = word.chars().map(u32::from).chain([0; 16]);
            assert_eq!(symbols, Vec::from_iter(padded.take(lookup.width())));
            assert_eq!(lengths[row], word.len() as i64);
        }
    }
    assert!(lookup.take_notice().is_some() && lookup.take_notice().is_none());
}

#[test]
fn a_stop_ends_reading_indexing_and_answering_and_harms_no_other_question() {
    let is_stopped = Arc::new(AtomicBool::new(true));
    let flag = Arc::clone(&is_stopped);
    let watch = Settings::default().stop_when(move || flag.load(Ordering::Relaxed));
    let endless = Input::new("endless", io::repeat(b'A'));
    assert_eq!(
        Source::read(endless, &watch).unwrap_err().kind(),
        ErrorKind::Stopped
    );

    let genome = two_records(&Settings::default());
    let watched = genome.watched_by(&watch);
    assert_eq!(watched.index().unwrap_err().kind(), ErrorKind::Stopped);
    assert_eq!(answers(&genome, Ranges::default()).len(), 2);

    is_stopped.store(false, Ordering::Relaxed);
    let billions = watched.absent_words(Ranges::default(), Some(17)).unwrap();
    let outcome = billions.try_for_each(|_| {
        is_stopped.store(true, Ordering::Relaxed);
        Ok(())
    });
    assert_eq!(outcome.unwrap_err().kind(), ErrorKind::Stopped);
}

#[test]
fn an_error_keeps_the_system_s_own() {
    let folder = tempfile::tempdir().unwrap();
    let open = |name| Source::open(folder.path().join(name), &Settings::default()).unwrap_err();
    assert_eq!(open("none").io_kind(), Some(io::ErrorKind::NotFound));
    assert!(open("none").raw_os_error().is_some() && open(".").raw_os_error().is_some());

    let list = folder.path().join("list");
    std::fs::write(&list, "none.fa\n").unwrap();
    let error = Inputs::default().files_from(list).unwrap_err();
    assert_eq!(error.io_kind(), Some(io::ErrorKind::NotFound));
}

#[test]
fn no_ranges_are_not_every_record_and_an_end_can_be_left_open() {
    let genome = two_records(&Settings::default());
    assert_eq!(answers(&genome, Ranges::none()), [""; 0]);
    assert_eq!(
        answers(&genome, Ranges::none().range_from("2", 7)),
        answers(&genome, Ranges::default().range("2", 7..900))
    );
}

#[test]
fn sequences_in_memory_keep_every_position() {
    for (sequence, kind, positions, breaks) in [
        (Sequence::Chars("NNacgtACGT"), AlphabetKind::Dna, 10, 2),
        (Sequence::Chars(">é a\nb\n"), AlphabetKind::Text, 7, 2),
        (Sequence::Bytes(b"\xff\n\0"), AlphabetKind::Bytes, 3, 0),
    ] {
        let source = Source::from_sequences(&[("a", sequence)], &Settings::default()).unwrap();
        let info = source.info().unwrap();
        assert_eq!(
            (source.alphabet().kind(), info.positions, info.breaks),
            (kind, positions, breaks)
        );
    }
}

#[test]
fn a_source_of_any_engine_comes_back_from_its_bytes() {
    for &engine in Engine::ALL {
        let settings = Settings::default().engine(engine).strands(Strands::Both);
        let genome = two_records(&settings);
        let copy = Source::from_bytes(&genome.to_bytes().unwrap(), &settings).unwrap();
        assert_eq!(copy.info().unwrap(), genome.info().unwrap());
    }
}

#[test]
fn shares_that_follow_a_model_join_into_the_set_of_all() {
    let inputs = |texts: &[&'static str]| {
        let add = |inputs: Inputs<'static>, text: &&'static str| {
            inputs.input(Input::new("in", text.as_bytes()))
        };
        texts.iter().fold(Inputs::default(), add)
    };
    let settings = Settings::default();
    for texts in [
        ["hello", "zzz"],
        [">p\nMKLVEEFQPILW\n", ">q\nLLEQFA\n"],
        [">a\nACGUU\n", ">b\nGGA\n"],
    ] {
        let model = tasks::word_set_model(inputs(&texts), Some(1), &settings).unwrap();
        let share =
            |text| tasks::word_set_like(model.word_set().unwrap(), inputs(&[text]), 4, &settings);
        let [left, right] = texts.map(|text| share(text).unwrap());
        let both = Inputs::default().source(&left).source(&right);
        let joined = tasks::word_set(both, 4, None, &settings).unwrap();
        let whole = tasks::word_set(inputs(&texts), 4, Some(1), &settings).unwrap();
        assert_eq!(joined.word_set(), whole.word_set());

        let again = Inputs::default().source(&whole).source(&left);
        let again = tasks::word_set(again, 4, None, &settings).unwrap();
        let [again, whole, left] = [&again, &whole, &left].map(|source| source.word_set().unwrap());
        assert!(again != whole && again.has_same_words(whole) && !left.has_same_words(whole));
    }
}
