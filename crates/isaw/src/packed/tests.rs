//! What the shared suite cannot see: CPU paths, threads, stamp widths and the levels themselves.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use cpu::Cpu;
use fastrand::Rng;

use super::build::Builder;
use crate::oracle::{BREAK, Sample, for_seeds, on_threads};
use crate::{Error, Index, Options, Word};

fn check_every_path(sample: &Sample, rng: &mut Rng, count: usize) {
    let (text, options) = (sample.to_text(), Options::default().strands(sample.strands));
    let packed = Builder::new(Cpu::PORTABLE, &text, &options)
        .build()
        .unwrap();
    let ranges = sample.ranges(rng, count);
    let ask =
        |range: &std::ops::Range<usize>| packed.shortest_on(Cpu::PORTABLE, &text, range.clone());
    let words: Vec<Word> = ranges.iter().map(ask).collect();
    for (range, &word) in ranges.iter().zip(&words) {
        sample.assert_shortest(&text, range, word);
    }
    for cpu in Cpu::available() {
        let mut builder = Builder::new(cpu, &text, &options);
        builder.wide = rng.bool();
        assert!(builder.build().unwrap() == packed, "{cpu:?}");
        let mut batch = vec![Word::default(); ranges.len()];
        packed.batch_on(cpu, &text, &ranges, &mut batch);
        assert_eq!(batch, words, "{cpu:?}");
    }
}

#[test]
fn every_cpu_path_and_stamp_width_agrees_with_the_oracle() {
    for_seeds(60, |seed| {
        let mut rng = Rng::with_seed(seed);
        let letters = [2, 3, 4, 4, 4, 4, 20, 256, 100_000][rng.usize(..9)];
        let len = rng.usize(1..12_000);
        let sample = Sample::random(&mut rng, letters, len).on_any_strands(&mut rng);
        check_every_path(&sample, &mut rng, 300);
    });
}

#[test]
fn shared_tables_crowded_buckets_and_far_fragments_agree_with_the_oracle() {
    let mut rng = Rng::with_seed(3);
    let mut sample = Sample::uniform(&mut rng, 4, 400_000);
    for at in (0..200_000).step_by(97) {
        sample.text[at + rng.usize(..9)] = BREAK;
    }
    sample.text[300_000..340_000].fill(BREAK);
    sample.text.extend(Sample::de_bruijn_cycle(4, 7, 3).text);
    check_every_path(&sample, &mut rng, 300);
}

/// Every stored fragment is probed at both edges, so none can be one position off.
#[test]
fn the_answer_changes_exactly_where_a_sliding_window_says() {
    let mut rng = Rng::with_seed(4);
    let mut sample = Sample::random(&mut rng, 4, 300_000);
    sample.text.extend(Sample::de_bruijn_cycle(4, 6, 3).text);
    let text = sample.to_text();
    let packed = Builder::new(Cpu::best(), &text, &Options::default())
        .build()
        .unwrap();
    assert!(packed.levels.len() >= 6);
    for level in 1..=packed.levels.len() {
        let mut last_seen = vec![None; 1 << (2 * level)];
        let mut by_age = std::collections::BTreeSet::new();
        for (start, word) in sample.text.windows(level).enumerate() {
            if !word.contains(&BREAK) {
                let code = word
                    .iter()
                    .fold(0, |code, letter| 4 * code + *letter as usize);
                last_seen[code]
                    .replace(start)
                    .map(|old| by_age.remove(&old));
                by_age.insert(start);
            }
            let len = |from| {
                packed
                    .shortest_on(Cpu::best(), &text, from..start + level)
                    .len()
            };
            match by_age.first().filter(|_| by_age.len() == last_seen.len()) {
                Some(&oldest) => assert!(len(oldest) > level && len(oldest + 1) <= level),
                None => assert!(len(0) <= level),
            }
        }
    }
}

#[test]
fn the_index_does_not_depend_on_the_number_of_threads() {
    for_seeds(8, |seed| {
        let mut rng = Rng::with_seed(seed);
        let letters = [2, 4, 4, 4, 20][rng.usize(..5)];
        let sample = Sample::random(&mut rng, letters, 700_000).on_any_strands(&mut rng);
        let (text, options) = (sample.to_text(), Options::default().strands(sample.strands));
        let [one, two, seven] = [1, 2, 7].map(|threads| {
            let build = || Builder::new(Cpu::best(), &text, &options).build().unwrap();
            on_threads(threads, build)
        });
        assert!(one == two && one == seven);
    });
}

/// This covers the choice of the word that the whole text lacks, and the sweep of a crowded level.
#[test]
fn the_index_does_not_depend_on_where_zones_take_over() {
    for_seeds(40, |seed| {
        let mut rng = Rng::with_seed(seed);
        let len = 200 << rng.u32(..11);
        let len = rng.usize(len..2 * len);
        let mut sample = Sample::random(&mut rng, 4, len);
        if rng.u8(..4) == 0 {
            sample.text.extend(Sample::de_bruijn_cycle(4, 7, 2).text);
        }
        let sample = sample.on_any_strands(&mut rng);
        let (text, options) = (sample.to_text(), Options::default().strands(sample.strands));
        let [never, early] = [16, rng.usize(3..8)].map(|level| {
            let mut builder = Builder::new(Cpu::best(), &text, &options);
            builder.first_zoned = level;
            builder.build().unwrap()
        });
        assert!(never == early);
    });
}

/// The text is long enough for several reports in each sweep, and in the pass by zones.
#[test]
fn a_stop_ends_the_build_at_the_next_report() {
    let text = Sample::uniform(&mut Rng::with_seed(6), 4, 2_200_000).to_text();
    let stop_after = |limit: usize| {
        let reports = Arc::new(AtomicUsize::new(0));
        let (counted, seen) = (Arc::clone(&reports), Arc::clone(&reports));
        let options = Options::default()
            .progress(move |_, _| _ = counted.fetch_add(1, Relaxed))
            .stop_when(move || seen.load(Relaxed) >= limit);
        let outcome = on_threads(1, || Index::build(text.clone(), &options));
        (
            matches!(outcome, Err(Error::Stopped)),
            reports.load(Relaxed),
        )
    };
    let (is_stopped, reports) = stop_after(usize::MAX);
    assert!(!is_stopped && reports > 6, "{reports} reports");
    // The last report is of a finished build.
    for limit in 1..reports {
        assert_eq!(stop_after(limit), (true, limit));
    }
}

/// The build's assertions must hold for the text of a damaged index too.
#[test]
fn a_damaged_text_can_be_indexed_again() {
    let mut rng = Rng::with_seed(5);
    for letters in [2, 3, 4, 4, 20] {
        let mut sample = Sample::random(&mut rng, letters, 9000);
        sample.text[1000..5500].fill(BREAK);
        let sample = sample.on_any_strands(&mut rng);
        let options = Options::default().strands(sample.strands);
        let whole = Index::build(sample.to_text(), &options).unwrap();
        let whole = whole.to_bytes().unwrap();
        for _ in 0..500 {
            let mut bytes = whole.clone();
            for _ in 0..4 {
                bytes[rng.usize(..whole.len())] = rng.u8(..);
            }
            if let Ok(index) = Index::from_bytes(&bytes) {
                let _ = Index::build(index.text().clone(), &options);
                if index.text().alphabet().len() == 4 {
                    let mut builder = Builder::new(Cpu::best(), index.text(), &options);
                    builder.first_zoned = 4;
                    let _ = builder.build();
                }
            }
        }
    }
}
