//! The `linear` engine's size, memory and behaviour on damaged files.

mod oracle;

use fastrand::Rng;
use isaw::{Engine, Index, Options};
use oracle::Sample;

#[test]
fn ten_million_letters_take_192_bits_each_at_most_and_64_bytes_to_build() {
    const LETTERS: usize = 10_000_000;
    let mut rng = Rng::with_seed(1);
    let sample = Sample::uniform(&mut rng, 4, LETTERS);
    let (text, ranges) = (sample.to_text(), sample.ranges(&mut rng, 100_000));
    drop(sample);

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("linear.isaw");
    let built = Index::build(text.clone(), &Options::default().engine(Engine::Linear));
    built.unwrap().save(&path).unwrap();
    assert!(8 * path.metadata().unwrap().len() <= 192 * LETTERS as u64);
    if cfg!(target_os = "linux") {
        let status = std::fs::read_to_string("/proc/self/status").unwrap();
        let mut fields = status
            .split_whitespace()
            .skip_while(|&field| field != "VmHWM:");
        let peak_kibibytes: usize = fields.nth(1).unwrap().parse().unwrap();
        assert!(1024 * peak_kibibytes <= 64 * LETTERS);
    }

    let (linear, packed) = (
        Index::open(&path).unwrap(),
        Index::build(text, &Options::default()).unwrap(),
    );
    for range in ranges {
        let length = |index: &Index| index.shortest_absent_word(range.clone()).unwrap().len();
        assert_eq!(length(&linear), length(&packed), "{range:?}");
    }
}

#[test]
fn a_damaged_file_is_refused_or_gives_short_words_with_witnesses_inside_the_text() {
    let mut rng = Rng::with_seed(2);
    let sample = Sample::uniform(&mut rng, 2, 700);
    let built = Index::build(sample.to_text(), &Options::default().engine(Engine::Linear));
    let (whole, ranges) = (
        built.unwrap().to_bytes().unwrap(),
        sample.ranges(&mut rng, 40),
    );
    let mut opened = 0;
    // Each word of the file in turn, so that every scalar is hit.
    for offset in (64..whole.len() - 8).step_by(8) {
        for value in [0, 1, 1 << 31, u64::MAX, rng.u64(..)] {
            let mut bytes = whole.clone();
            bytes[offset..][..8].copy_from_slice(&value.to_le_bytes());
            let Ok(index) = Index::from_bytes(&bytes) else {
                continue;
            };
            opened += 1;
            for range in ranges
                .iter()
                .filter(|range| range.end <= index.text().len())
            {
                let word = index.shortest_absent_word(range.clone()).unwrap();
                assert!((1..=32).contains(&index.text().alphabet().spell(word).count()));
                let witness = index.witness(range.clone()).unwrap().unwrap();
                assert!(witness.range().end <= index.text().len());
            }
        }
    }
    assert!(opened > whole.len() / 8);
}
