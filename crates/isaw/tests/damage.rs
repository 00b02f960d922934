//! Cut and flipped index files never give a panic, a crash, a hang or a huge allocation.

mod oracle;

use std::fs;
use std::ops::Range;

use fastrand::Rng;
use isaw::{Engine, Index, Options, Scan, Word};
use oracle::{BREAK, Sample};

const CAPPED: &str = "ISAW_TEST_IS_CAPPED";

/// Runs the test `name` again in a process with 2 GiB of address space, unless this is that one.
fn ran_under_memory_cap(name: &str) -> bool {
    if !cfg!(target_os = "linux") || std::env::var_os(CAPPED).is_some() {
        return false;
    }
    let output = std::process::Command::new("sh")
        .args(["-c", r#"ulimit -v 2097152 && exec "$@""#, "sh"])
        // The emulator of `cargo xtask cross`.
        .args(option_env!("ISAW_TEST_RUNNER"))
        .arg(std::env::current_exe().unwrap())
        .args(["--exact", name])
        .envs([(CAPPED, "1"), ("RAYON_NUM_THREADS", "2")])
        .output()
        .unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(
        output.status.success() && report.contains("1 passed"),
        "{report}{output:?}"
    );
    true
}

fn ask_everything(index: &Index, ranges: &[Range<usize>]) {
    let text = index.text();
    let mut ranges: Vec<_> = ranges
        .iter()
        .filter(|r| r.end <= text.len())
        .cloned()
        .collect();
    ranges.extend(text.records().map(|record| record.range()));
    let mut words = vec![Word::default(); ranges.len()];
    index
        .shortest_absent_word_batch(&ranges, &mut words)
        .unwrap();
    for (range, word) in ranges.iter().zip(words) {
        assert_eq!(text.alphabet().spell(word).count(), word.len());
        assert!(
            !index
                .shortest_absent_word(range.clone())
                .unwrap()
                .is_empty()
        );
        index.witness(range.clone()).unwrap();
    }
    let scan = Scan::new(text, 0..text.len(), index.strands()).unwrap();
    assert!(!scan.shortest_absent_word().unwrap().is_empty());
}

fn damage(engine: Engine) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("damaged.isaw");
    let mut rng = Rng::with_seed(7);
    for letters in [2, 4, 20] {
        let mut sample = Sample::uniform(&mut rng, letters, 4000);
        sample.text[1000..1900].fill(BREAK);
        if letters == 4 {
            sample = sample.on_both_strands();
        }
        let options = Options::default().engine(engine).strands(sample.strands);
        let whole = Index::build(sample.to_text(), &options)
            .unwrap()
            .to_bytes()
            .unwrap();
        let ranges = sample.ranges(&mut rng, 60);
        for _ in 0..400 {
            fs::write(&path, &whole[..rng.usize(..whole.len())]).unwrap();
            assert!(Index::open(&path).is_err());
        }
        let mut opened = 0;
        for round in 0..1500 {
            // The lengths and offsets are at the end, and do the most harm.
            let from = [0, whole.len().saturating_sub(2000), whole.len() - 400][round % 3];
            let (mut bytes, at) = (whole.clone(), rng.usize(from..whole.len()));
            bytes[at] ^= 1 << rng.u32(..8);
            fs::write(&path, &bytes).unwrap();
            assert!(Index::verify(&path).is_err(), "byte {at}");
            if let Ok(index) = Index::open(&path) {
                ask_everything(&index, &ranges);
                opened += 1;
            }
        }
        assert!(opened > 300, "most flips in tables get as far as a query");
    }
}

#[test]
#[cfg(all(target_os = "linux", target_pointer_width = "64"))]
fn a_length_past_the_memory_is_an_error() {
    if ran_under_memory_cap("a_length_past_the_memory_is_an_error") {
        return;
    }
    let mut text = isaw::TextBuilder::new(isaw::Alphabet::dna());
    let refused = text.push_breaks(1 << 36);
    assert!(matches!(refused, Err(isaw::Error::OutOfMemory)));
    assert!(text.build().is_empty());

    let set = isaw::WordSetBuilder::new(isaw::Alphabet::dna(), 18, isaw::Strands::One);
    assert!(matches!(set, Err(isaw::Error::OutOfMemory)));

    let refusals = [
        rankselect::BitVector::from_ones([], 1 << 40).err(),
        rankselect::BitVectorBuilder::new()
            .push_run(true, 1 << 40)
            .err(),
        rankselect::PackedIntsBuilder::zeroed(64, 1 << 34).err(),
        rankselect::EliasFanoBuilder::new(1 << 34, u64::MAX).err(),
    ];
    assert_eq!(
        refusals,
        [const { Some(rankselect::Error::OutOfMemory) }; 4]
    );
}

#[test]
fn damaged_packed_indexes() {
    if !ran_under_memory_cap("damaged_packed_indexes") {
        damage(Engine::Packed);
    }
}

#[test]
fn damaged_linear_indexes() {
    if !ran_under_memory_cap("damaged_linear_indexes") {
        damage(Engine::Linear);
    }
}
