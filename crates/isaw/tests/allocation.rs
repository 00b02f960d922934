//! A query allocates nothing. Opening allocates the same whatever the index's size, and leaks none.

#![allow(unsafe_code)]

mod oracle;

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use fastrand::Rng;
use isaw::{Engine, Index, Options, Strands, Word, WordSet, WordSetBuilder};
use oracle::Sample;

thread_local! {
    static ALLOCATED: Cell<usize> = const { Cell::new(0) };
    static FREED: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATED.set(ALLOCATED.get() + layout.size());
        // SAFETY: the caller keeps `alloc`'s contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        FREED.set(FREED.get() + layout.size());
        // SAFETY: the caller keeps `dealloc`'s contract, and `System` made the pointer.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn bytes_allocated(work: impl FnOnce()) -> usize {
    let before = ALLOCATED.get();
    work();
    ALLOCATED.get() - before
}

#[test]
fn no_engine_allocates_in_a_query() {
    let mut rng = Rng::with_seed(1);
    for (&engine, letters) in Engine::ALL.iter().flat_map(|e| [(e, 2), (e, 4), (e, 20)]) {
        let sample = Sample::random(&mut rng, letters, 20_000);
        let index = Index::build(sample.to_text(), &Options::default().engine(engine)).unwrap();
        let ranges = sample.ranges(&mut rng, 2000);
        let mut words = vec![Word::default(); ranges.len()];
        let allocated = bytes_allocated(|| {
            index
                .shortest_absent_word_batch(&ranges, &mut words)
                .unwrap();
            for (range, &word) in ranges.iter().zip(&words) {
                assert_eq!(index.shortest_absent_word(range.clone()).unwrap(), word);
                let longer = index.absent_word(range.clone(), 30).unwrap().unwrap();
                assert_eq!(index.text().alphabet().spell(longer).count(), 30);
            }
        });
        assert_eq!(allocated, 0, "{engine}");
    }
}

#[test]
fn opening_copies_no_table() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("text.isaw");
    let cost_of_opening = |engine, len| {
        let text = Sample::uniform(&mut Rng::with_seed(2), 4, len).to_text();
        let index = Index::build(text, &Options::default().engine(engine)).unwrap();
        index.save(&path).unwrap();
        bytes_allocated(|| drop(Index::open(&path).unwrap()))
    };
    let small = cost_of_opening(Engine::Packed, 200);
    assert!(small > 0, "the count works");
    assert_eq!(cost_of_opening(Engine::Packed, 500_000), small);
    // This one keeps a few handles for each of its levels.
    assert!(cost_of_opening(Engine::Linear, 100_000) < 16_384);
}

#[test]
fn a_word_set_opens_without_a_copy_and_looks_words_up_without_allocating() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("words.isaw");
    let text = Sample::uniform(&mut Rng::with_seed(4), 4, 1000).to_text();
    let empty = WordSetBuilder::new(text.alphabet().clone(), 11, Strands::One).unwrap();
    empty.build().unwrap().save(&path).unwrap();
    assert!(bytes_allocated(|| drop(WordSet::open(&path).unwrap())) < 4096);
    let set = WordSet::open(&path).unwrap();
    let look_up = || assert_eq!(set.absent_in(&text, 0..1000, 11).unwrap().count(), 990);
    assert_eq!(bytes_allocated(look_up), 0);
}

#[test]
fn a_damaged_index_leaks_nothing() {
    let text = Sample::uniform(&mut Rng::with_seed(3), 2, 130).to_text();
    for engine in [Engine::Packed, Engine::Linear] {
        let index = Index::build(text.clone(), &Options::default().engine(engine));
        let mut bytes = index.unwrap().to_bytes().unwrap();
        // One less makes a table end in the middle of an item, which is found late.
        for at in (0..bytes.len()).step_by(8) {
            bytes[at] = bytes[at].wrapping_sub(1);
            let freed = FREED.get();
            let allocated = bytes_allocated(|| drop(Index::from_bytes(&bytes)));
            assert_eq!(allocated, FREED.get() - freed, "{engine}, byte {at}");
            bytes[at] = bytes[at].wrapping_add(1);
        }
    }
}
