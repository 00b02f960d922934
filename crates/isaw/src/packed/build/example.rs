//! Holds the worked example of `docs/architecture.md` to the real encoder, probe and search.
//!
//! A real index keeps no fragment this short, so they come from their definition and skip that
//! filter. The buckets are made small, so that a level has several.

use std::ops::Range;

use cpu::Cpu;

use super::encode::encode;
use super::fragments::{Fragment, Fragments};
use crate::packed::levels::Levels;
use crate::packed::search::Search;
use crate::{Index, Options, Scan, Strands, Text, Word, bits};

const BUCKET_LOAD: usize = 3;

fn text() -> Text {
    Text::from_bytes(b"abaabaaabbabbbaaab").unwrap()
}

fn spell(level: usize, code: u64) -> String {
    text().alphabet().spell_string(Word::new(level, code))
}

fn scan_length(text: &Text, range: Range<usize>) -> usize {
    let scan = Scan::new(text, range, Strands::One).unwrap();
    scan.shortest_absent_word().unwrap().len()
}

fn all_ranges(len: usize) -> impl Iterator<Item = Range<usize>> {
    (0..len).flat_map(move |start| (start + 1..=len).map(move |end| start..end))
}

/// The ranges that lack a word of `level` letters, and lack none once they grow either way.
fn maximal_fragments(level: usize) -> Vec<Fragment> {
    let text = text();
    let lacks = |range| scan_length(&text, range) <= level;
    let is_maximal = |&Range { start, end }: &Range<usize>| {
        lacks(start..end)
            && (start == 0 || !lacks(start - 1..end))
            && (end == text.len() || !lacks(start..end + 1))
    };
    let fragment = |Range { start, end }| {
        let scan = Scan::new(&text, start..end, Strands::One).unwrap();
        let word = scan.absent_word(level).unwrap().unwrap().code() as u32;
        Fragment { start, end, word }
    };
    let maximal = all_ranges(text.len()).filter(is_maximal);
    maximal.map(fragment).collect()
}

fn levels() -> Levels {
    let in_one_part = |level| {
        let mut part = Fragments::new(&(0..text().len()));
        for fragment in maximal_fragments(level) {
            part.keep(fragment);
        }
        vec![part]
    };
    encode((1..=3).map(in_one_part).collect(), &text(), BUCKET_LOAD).unwrap()
}

#[test]
fn the_text_has_three_levels_of_fragments() {
    let listed = |level| {
        let show = |f: Fragment| format!("{}..{} {}", f.start, f.end, spell(level, f.word.into()));
        Vec::from_iter(maximal_fragments(level).into_iter().map(show)).join(", ")
    };
    assert_eq!(
        [1, 2, 3].map(listed),
        [
            "0..1 b, 1..2 a, 2..4 b, 4..5 a, 5..8 b, 8..10 a, 10..11 b, 11..14 a, 14..17 b, 17..18 a",
            "0..9 bb, 5..10 ba, 7..15 aa, 11..17 ab, 13..18 bb",
            "0..13 bbb, 4..18 aba",
        ]
    );
    let whole = Scan::new(&text(), 0..18, Strands::One).and_then(|s| s.shortest_absent_word());
    assert_eq!(text().alphabet().spell_string(whole.unwrap()), "aaaa");
}

#[test]
fn level_2_has_three_buckets_of_eight_positions() {
    let levels = levels();
    let [level, above] = [levels.levels[1], levels.levels[2]];
    assert_eq!([7, 8].map(|at| level.widths.offset(at)), [7, 0]);
    let (end_width, word_width) = (5, 2);
    let width = end_width + word_width + 1;
    let entry = |entry: u32| {
        let bit = level.payload_origin.wrapping_add((entry * width).into());
        let payload = bits::read(&levels.payloads, bit as usize) & bits::mask(width);
        (levels.starts[entry as usize], payload)
    };
    let bounds = &levels.buckets[level.first_bucket as usize..=above.first_bucket as usize];
    let bucket = |pair: &[u32]| (pair[0]..pair[1]).map(entry).collect::<Vec<_>>();
    let payload = |end: u64, code: u64| (end << word_width | code) << 1;
    let [aa, ba, ab, bb] = [0b00, 0b01, 0b10, 0b11];
    assert_eq!(
        [aa, ba, ab, bb].map(|code| spell(2, code)),
        ["aa", "ba", "ab", "bb"]
    );
    assert_eq!(
        Vec::from_iter(bounds.windows(2).map(bucket)),
        [
            vec![
                (0, payload(9, bb)),
                (5, payload(10, ba)),
                (7, payload(15, aa))
            ],
            vec![
                (0, payload(7, aa)),
                (3, payload(9, ab)),
                (5, payload(10, bb))
            ],
            vec![(0, payload(2, bb))],
        ]
    );
}

/// The levels probed for `range` from a guess of 2, and the answer unless it is the whole text's.
fn query(levels: &Levels, range: Range<usize>) -> (Vec<usize>, Option<String>) {
    let (mut search, mut probed, mut word) = (Search::new(levels.len(), 2), Vec::new(), None);
    while !search.is_done() {
        let level = search.level();
        let verdict = levels
            .view()
            .probe(Cpu::PORTABLE, level, range.start, range.end);
        if verdict.lacks {
            word = Some(spell(level, verdict.code));
        }
        search = search.learn(verdict.lacks, probed.len() as u32);
        probed.push(level);
    }
    (probed, word)
}

#[test]
fn two_probes_answer_the_queries() {
    let levels = levels();
    assert_eq!(query(&levels, 9..14), (vec![2, 1], Some("aa".into())));
    assert_eq!(query(&levels, 9..16), (vec![2, 3], Some("aba".into())));
    assert_eq!(query(&levels, 0..18), (vec![2, 3], None));
    for range in all_ranges(18) {
        let length = query(&levels, range.clone()).1.map_or(4, |word| word.len());
        assert_eq!(length, scan_length(&text(), range));
    }
}

#[test]
fn a_real_index_of_so_small_a_text_has_no_level_and_reads_the_text() {
    let options = Options::default();
    let packed = crate::packed::Packed::build(&text(), &options).unwrap();
    assert_eq!(packed.levels.len(), 0);
    let index = Index::build(text(), &options).unwrap();
    let ask = |range| {
        text()
            .alphabet()
            .spell_string(index.shortest_absent_word(range).unwrap())
    };
    assert_eq!([9..14, 9..16].map(ask), ["aa", "aaa"]);
}
