//! Each large allocation of a task is refused in turn. That must give an error or the right answer,
//! and never an abort or a panic.

#![allow(unsafe_code)]

mod oracle;

use std::alloc::{GlobalAlloc, Layout, System};
use std::fmt::Debug;
use std::ptr;
use std::sync::atomic::{AtomicIsize, Ordering::SeqCst};

use fastrand::Rng;
use isaw::*;
use oracle::Sample;

/// A table of a bit for each of `LEN` positions is large. From 1 MiB on a table is mapped, which no
/// allocator sees, so the texts are too short for that.
const LARGE: usize = 1 << 14;
const LEN: usize = 140_000;

/// The large allocations that are still granted before one is refused.
static GRANTED: AtomicIsize = AtomicIsize::new(-1);

struct Refusing;

// SAFETY: a call fails, or goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Refusing {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if layout.size() >= LARGE && GRANTED.fetch_sub(1, SeqCst) == 0 {
            return ptr::null_mut();
        }
        // SAFETY: the caller keeps `alloc`'s contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn realloc(&self, old: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        if size >= LARGE.max(layout.size()) && GRANTED.fetch_sub(1, SeqCst) == 0 {
            return ptr::null_mut();
        }
        // SAFETY: the caller keeps `realloc`'s contract, and `System` made the pointer.
        unsafe { System.realloc(old, layout, size) }
    }

    unsafe fn dealloc(&self, old: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps `dealloc`'s contract, and `System` made the pointer.
        unsafe { System.dealloc(old, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Refusing = Refusing;

#[track_caller]
fn refuse_each<T: PartialEq + Debug>(task: impl Fn() -> Result<T, Error>) {
    let (expected, mut errors) = (task().unwrap(), 0);
    for granted in 0.. {
        GRANTED.store(granted, SeqCst);
        let outcome = task();
        let was_refused = GRANTED.swap(-1, SeqCst) < 0;
        match outcome {
            Ok(found) => assert!(found == expected, "after {granted} allocations"),
            Err(Error::OutOfMemory | Error::Archive(ArchiveError::OutOfMemory)) => errors += 1,
            Err(other) => panic!("{other}"),
        }
        if !was_refused {
            break;
        }
    }
    assert!(errors > 0, "nothing was refused");
}

fn records_with_breaks() -> Result<Text, Error> {
    let mut builder = TextBuilder::new(Alphabet::dna());
    for record in 0..3000 {
        builder.start_record("a record's name")?;
        builder.push_bytes(&b"GATTACANAC".repeat(record % 20))?;
    }
    Ok(builder.build())
}

fn minimal_words(text: &Text) -> Result<impl PartialEq + Debug + use<>, Error> {
    let words = Scan::new(text, 0..text.len(), Strands::One)?.minimal_absent_words(..)?;
    let mut letters = 0;
    for word in words.try_iter() {
        letters += word?.len();
    }
    Ok((words.try_counts()?, letters))
}

// One test, since the count is shared by all threads.
#[test]
fn a_large_table_that_is_refused_is_an_error() {
    let mut rng = Rng::with_seed(1);
    let mut uniform = |letters, len| Sample::uniform(&mut rng, letters, len).to_text();
    let (dna, other, wide) = (uniform(4, LEN), uniform(4, 9000), uniform(300, 5000));
    let one_run = Sample::new(4, vec![0; 9000]).to_text();
    let crowded = Sample::de_bruijn_cycle(4, 7, 8).to_text();

    refuse_each(records_with_breaks);
    for text in [&uniform(4, 3_000_000), &uniform(20, LEN), &crowded] {
        refuse_each(|| {
            let index = Index::build(text.clone(), &Options::default())?;
            Index::from_bytes(&index.to_bytes()?)?.to_bytes()
        });
    }
    // The others build an `Rmq`, which cannot fail. They rely on the estimate that comes first.
    for engine in [Engine::Fusion, Engine::Fragments] {
        let options = Options::default().engine(engine).strands(Strands::Both);
        refuse_each(|| Index::build(other.clone(), &options)?.shortest_absent_word(5..900));
    }
    for text in [&other, &wide, &one_run] {
        refuse_each(|| minimal_words(text));
    }
    let scan = Scan::new(&dna, 0..LEN, Strands::Both).unwrap();
    refuse_each(|| Ok([scan.absent_words(10)?.len(), scan.absent_words(16)?.len()]));
    refuse_each(|| Ok(scan.minimal_fragments(6)?.count()));
    refuse_each(|| {
        let mut builder = WordSetBuilder::new(dna.alphabet().clone(), 10, Strands::Both)?;
        builder = builder.mismatches(1);
        builder.push(&other)?;
        builder.build()
    });
    refuse_each(|| {
        let whole = 0..LEN;
        let whole = std::slice::from_ref(&whole);
        let mut builder = ComparisonBuilder::new(&dna, whole, Strands::One)?;
        builder.push(&Text::new(Alphabet::dna(), b"GATTACAGGC")?)?;
        builder.build()?.distinct_specific_words(whole, ..)
    });
}
