//! Errors, advice, notices and progress.

use std::io;
use std::sync::{Arc, Mutex};

use tasks::{Advice, Engine, ErrorKind, Input, Ranges, Setting, Settings, Source, Strands};

use crate::{lines, listening, on_threads, source};

const TWO_RECORDS: &str = ">1\nACGTAC\n>2\nGGTTAA\n";

#[test]
fn a_range_that_overruns_its_record_does_not_read_the_next() {
    let source = source(TWO_RECORDS, &Settings::default());
    #[allow(clippy::reversed_empty_ranges)]
    for (range, cause) in [(2..7, "past the end of '1'"), (4..3, "after the end")] {
        let error = source.shortest_absent_word(Ranges::default().range("1", range));
        assert!(error.unwrap_err().message().contains(cause));
    }
}

#[test]
fn advice_is_a_value_apart_from_the_cause() {
    let source = source(TWO_RECORDS, &Settings::default());
    let error = source
        .absent_words(Ranges::default().region("3"), None)
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::UnknownName);
    assert_eq!(
        error.advice(),
        Some(&Advice::Reading(tasks::formats::Advice::SkipMissing))
    );
    assert!(!error.message().contains('\n') && error.to_string().lines().count() == 2);

    let error = source
        .absent_words(Ranges::default(), Some(40))
        .unwrap_err();
    assert!(matches!(error.advice(), Some(Advice::ListUpTo(16..40))));

    let unsaved = crate::source(TWO_RECORDS, &Settings::default().engine(Engine::Rmq));
    let unsaved = Source::from_index(unsaved.index().unwrap().clone(), &Settings::default());
    let folder = tempfile::tempdir().unwrap();
    let error = unsaved
        .unwrap()
        .save(folder.path().join("out"))
        .unwrap_err();
    assert_eq!(error.advice(), Some(&Advice::UseUnsaved(Engine::Rmq)));

    let index = source.index().unwrap().clone();
    let error = Source::from_index(index, &Settings::default().engine(Engine::Linear)).unwrap_err();
    let Some(Advice::Rebuild { found, asked, .. }) = error.advice() else {
        panic!("{error}")
    };
    assert_eq!(
        [found, asked],
        [Engine::Packed, Engine::Linear]
            .map(Setting::Engine)
            .each_ref()
    );
}

#[test]
fn notices_go_to_the_caller() {
    let (settings, notices) = listening();
    let source = source(TWO_RECORDS, &settings);
    let ranges = Ranges::default()
        .region("chr2")
        .range("9", 0..1)
        .skip_missing(true);
    let ranges = ranges.bed_input(Input::new("in.bed", &b"8\t0\t1\n"[..]));
    let rows = source.shortest_absent_word(ranges).unwrap();
    assert_eq!(lines(rows, |word| word.to_string()), ["chr2 0 6 [] C"]);
    let notices = notices.lock().unwrap();
    assert!(notices[0].starts_with("'chr2' is read as record '2'"));
    assert_eq!(notices[1..], ["skipped 2 ranges on unknown records"]);
}

#[test]
fn a_bad_row_or_a_refusal_ends_the_rows_exactly_there() {
    let source = source(TWO_RECORDS, &Settings::default());
    let bed = format!("{0}1\t0\t7\n{0}", "1\t0\t6\n".repeat(50_000));
    for (threads, wanted) in [(1, usize::MAX), (4, usize::MAX), (1, 20_000), (4, 20_000)] {
        let mut seen = 0;
        let error = on_threads(threads, || {
            let ranges = Ranges::default().bed_input(Input::new("in.bed", bed.as_bytes()));
            source.shortest_absent_word(ranges)?.try_for_each(|_| {
                seen += 1;
                (seen < wanted)
                    .then_some(())
                    .ok_or(io::ErrorKind::BrokenPipe.into())
            })
        });
        let error = error.unwrap_err();
        assert_eq!(seen, wanted.min(50_000));
        match wanted {
            usize::MAX => assert!(error.message().starts_with("in.bed, line 50001: ")),
            _ => assert_eq!(error.kind(), ErrorKind::Output(io::ErrorKind::BrokenPipe)),
        }
    }
}

#[test]
fn a_built_index_opens_from_a_path_or_a_reader_and_each_stage_is_reported() {
    let folder = tempfile::tempdir().unwrap();
    let [fasta, index] = ["in.fa", "in.isaw"].map(|name| folder.path().join(name));
    std::fs::write(&fasta, TWO_RECORDS).unwrap();
    let stages = Arc::new(Mutex::new(Vec::new()));
    let kept = Arc::clone(&stages);
    let settings = Settings::default()
        .strands(Strands::Both)
        .on_stage(move |stage, total| {
            let name: String = format!("{stage:?}").chars().take(6).collect();
            kept.lock().unwrap().push((name, 0, total));
            let kept = Arc::clone(&kept);
            Box::new(move |done, _| kept.lock().unwrap().last_mut().unwrap().1 = done)
        });
    let built = tasks::build(&[&fasta], &index, &settings).unwrap();
    tasks::verify(&index, &settings).unwrap();
    let rows = on_threads(1, || {
        lines(built.absent_words(Ranges::default(), None).unwrap(), |w| {
            w.to_string()
        })
    });

    let stages = stages.lock().unwrap().clone();
    let names = stages.iter().map(|stage| &stage.0);
    assert!(names.eq(["Readin", "Indexi", "Saving", "Verify", "Answer"]));
    assert_eq!((stages[0].1, stages[0].2), (20, Some(20)));
    assert_eq!((stages[4].1, stages[4].2), (2, Some(2)));

    let bytes = std::fs::read(&index).unwrap();
    let plain = Settings::default();
    for opened in [
        Source::open(&index, &plain),
        Source::read(Input::new("-", &*bytes), &plain),
    ] {
        let opened = opened.unwrap();
        assert_eq!(opened.info().unwrap(), built.info().unwrap());
        assert_eq!(
            lines(opened.absent_words(Ranges::default(), None).unwrap(), |w| w
                .to_string()),
            rows
        );
    }
}
