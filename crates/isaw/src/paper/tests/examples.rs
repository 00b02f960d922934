//! Every table and worked query of the paper, and each case that it leaves out.

use crate::paper::fragments::MinimalFragments;
use crate::paper::levels::{Levels, first_outside};
use crate::paper::linear::Truncation;
use crate::paper::unary::{UnaryRow, for_each_column};
use crate::paper::{FragmentSearch, Paper, RmqSearch};
use crate::{Alphabet, Engine, Index, Options, Text};

const T: &[u8] = b"abaabaaabbabbbaaab";
const BY_MINIMA: [Engine; 4] = [
    Engine::Rmq,
    Engine::Fusion,
    Engine::Succinct,
    Engine::Linear,
];

fn with_levels<R>(read: impl FnOnce(&Levels<'_>) -> R) -> R {
    let (text, options) = (Text::from_bytes(T).unwrap(), Options::default());
    read(&Levels::new(&text, &options).unwrap())
}

fn row(length: usize) -> Vec<u32> {
    with_levels(|levels| levels.level(length).unwrap().latest_starts().unwrap())
}

fn spaced<N: ToString>(numbers: impl IntoIterator<Item = N>) -> String {
    Vec::from_iter(numbers.into_iter().map(|number| number.to_string())).join(" ")
}

fn digits(bits: &rankselect::BitVector) -> String {
    bits.iter().map(|bit| if bit { '1' } else { '0' }).collect()
}

/// The word, and the first position of its witness, for the paper's range [a, b].
fn ask(text: &Text, engine: Engine, [a, b]: [usize; 2]) -> (String, Option<usize>) {
    let index = Index::build(text.clone(), &Options::default().engine(engine)).unwrap();
    let word = index.shortest_absent_word(a - 1..b).unwrap();
    let witness = index.witness(a - 1..b).unwrap();
    (
        text.alphabet().spell_string(word),
        witness.map(|witness| witness.range().start + 1),
    )
}

#[test]
fn the_whole_text_lacks_four_words_of_length_4() {
    let suffixes = suffix::SuffixArray::new(T).unwrap();
    let spell = |word: suffix::AbsentWord| word.symbols().filter_map(char::from_u32).collect();
    let words: Vec<String> = suffixes.minimal_absent_words(..=4).map(spell).collect();
    assert_eq!(words, ["aaaa", "abab", "baba", "bbbb"]);
    assert_eq!(with_levels(|levels| levels.len()), 3);
}

#[test]
fn rnk_and_app_are_those_of_table_1() {
    let table = [
        ("1 2 1 1 2 1 1 1 2 2 1 2 2 2 1 1 1 2", "1 2"),
        ("2 3 1 2 3 1 1 2 4 3 2 4 4 3 1 1 2", "1 2 3 4"),
        ("3 5 2 3 5 1 2 4 7 6 4 8 7 5 1 2", "1 2 3 4 5 6 7 8"),
    ];
    for (length, (rnk, tail)) in (1..).zip(table) {
        with_levels(|levels| {
            let ranks = levels.ranks(length).unwrap();
            assert_eq!(spaced(ranks.iter().flatten().map(|rank| rank + 1)), rnk);
            let app = levels
                .appended(&ranks, length)
                .map(|rank| rank.unwrap() + 1);
            assert_eq!(spaced(app), format!("{rnk} {tail}"));
        });
    }
}

#[test]
fn pre_is_that_of_table_1() {
    let table = [
        "0 0 1 3 2 4 6 7 5 9 8 10 12 13 11 15 16 14 17 18",
        "0 0 0 1 2 3 6 4 0 5 8 9 12 10 7 15 11 16 17 14 13",
        "0 0 0 1 2 0 3 0 0 0 8 0 9 5 6 7 15 16 4 11 14 10 13 12",
    ];
    for (length, pre) in (1..).zip(table) {
        assert_eq!(
            spaced(with_levels(|levels| levels.level(length).unwrap().previous)),
            pre
        );
    }
}

#[test]
fn example_3_finds_every_pair_in_7_to_11_by_the_minimum_at_15() {
    let previous = with_levels(|levels| levels.level(2).unwrap().previous);
    let from = first_outside(11, 2);
    let index = rmq::Rmq::new(&previous)
        .argmin(from..previous.len())
        .unwrap();
    assert_eq!((from + 1, index + 1, previous[index]), (11, 15, 7));

    let engine = Paper::<RmqSearch>::build(&Text::from_bytes(T).unwrap(), &Options::default());
    let search = engine.unwrap().search;
    assert_eq!(search.absent_word(2, &(6..11)), None);
    assert_eq!(search.absent_word(2, &(7..11)), Some(6..8));
}

#[test]
fn ftr_is_that_of_example_4_in_full_and_in_unary() {
    let table = [
        "0 1 2 2 4 5 5 5 8 8 10 11 11 11 14 14 14 17",
        "0 0 0 0 0 0 0 0 0 5 7 7 7 7 7 11 11 13",
        "0 0 0 0 0 0 0 0 0 0 0 0 0 4 4 4 4 4",
    ];
    for (length, ftr) in (1..).zip(table) {
        assert_eq!(spaced(&row(length)[1..]), ftr);
        let unary = UnaryRow::new(&row(length)).unwrap();
        assert_eq!(spaced((1..=18).map(|end| unary.get(end).unwrap())), ftr);
    }
}

#[test]
fn b_2_is_that_of_example_9() {
    assert_eq!(
        digits(&UnaryRow::new(&row(2)).unwrap().bits),
        "1111111110000010011111000011001"
    );
}

#[test]
fn a_column_keeps_its_entries_above_0_as_keys() {
    let (rows, mut columns) = (
        [1, 2, 3].map(|length| UnaryRow::new(&row(length)).unwrap()),
        Vec::new(),
    );
    let keep = |_, keys: &[u64]| {
        columns.push(spaced(keys));
        Ok::<(), ()>(())
    };
    for_each_column(rows.iter(), 18, keep).unwrap();
    assert_eq!(
        [0, 1, 9, 10, 14, 18].map(|end| &columns[end]),
        ["", "", "8", "5 8", "4 7 11", "4 13 17"]
    );
}

#[test]
fn sp_and_ep_are_those_of_examples_5_and_7() {
    let MinimalFragments { firsts, lasts } = MinimalFragments::new(&row(2)).unwrap();
    assert_eq!(digits(&firsts), "000010100010100000");
    assert_eq!(digits(&lasts), "000000000110000101");
    let fragments = firsts.ones().zip(lasts.ones()).map(|(a, b)| [a + 1, b + 1]);
    assert!(fragments.eq([[5, 10], [7, 11], [11, 16], [13, 18]]));
}

#[test]
fn example_6_finds_a_minimal_fragment_in_5_to_14() {
    let engine = Paper::<FragmentSearch>::build(&Text::from_bytes(T).unwrap(), &Options::default());
    let search = engine.unwrap().search;
    let level = &search.levels[1];
    assert_eq!(level.firsts.rank1(4), Some(0));
    assert_eq!(
        (level.firsts.select1(0), level.lasts.select1(0)),
        (Some(4), Some(9))
    );
    assert_eq!(search.absent_word(2, &(4..14)), None);
}

#[test]
fn every_engine_answers_the_worked_queries() {
    let text = Text::from_bytes(T).unwrap();
    for (range, words) in [
        ([8, 14], "aa"),
        ([5, 14], "aba"),
        ([7, 9], "ba bb"),
        ([2, 7], "bb"),
        ([3, 14], "aaaa abab baab baba bbaa bbba bbbb"),
    ] {
        for &engine in Engine::ALL {
            let (word, _) = ask(&text, engine, range);
            assert!(
                words.split(' ').any(|right| right == word),
                "{engine}: {word} for {range:?}"
            );
        }
    }
}

#[test]
fn the_witnesses_are_those_of_examples_1_4_and_8() {
    let text = Text::from_bytes(T).unwrap();
    for engine in BY_MINIMA {
        assert_eq!(ask(&text, engine, [8, 14]), ("aa".into(), Some(7)));
        assert_eq!(ask(&text, engine, [5, 14]), ("aba".into(), Some(4)));
        assert_eq!(ask(&text, engine, [7, 9]), ("bb".into(), Some(9)));
        assert_eq!(ask(&text, engine, [3, 14]), ("aaaa".into(), Some(15)));
    }
    assert_eq!(
        ask(&text, Engine::Fragments, [2, 7]),
        ("bb".into(), Some(9))
    );
}

#[test]
fn after_the_last_minimal_fragment_the_witness_is_its_first_word() {
    let text = Text::from_bytes(T).unwrap();
    assert_eq!(
        ask(&text, Engine::Fragments, [14, 18]),
        ("bb".into(), Some(13))
    );
}

#[test]
fn the_shortest_absent_word_can_be_longer_than_the_logarithm() {
    for (text, word) in [("ab", "aa"), ("aabba", "aaa")] {
        for engine in BY_MINIMA.into_iter().chain([Engine::Fragments]) {
            let (found, _) = ask(
                &Text::from_bytes(text.as_bytes()).unwrap(),
                engine,
                [1, text.len()],
            );
            assert_eq!(
                (found.as_str(), found.len() as u32),
                (word, text.len().ilog2() + 1)
            );
        }
    }
}

#[test]
fn a_letter_that_never_occurs_is_its_own_witness() {
    let text = Text::new(Alphabet::from_bytes(b"abc").unwrap(), T).unwrap();
    for engine in BY_MINIMA.into_iter().chain([Engine::Fragments]) {
        let index = Index::build(text.clone(), &Options::default().engine(engine)).unwrap();
        let witness = index.witness(2..9).unwrap().unwrap();
        assert_eq!(
            (witness.range().len(), witness.symbol()),
            (0, Some(b'c'.into()))
        );
    }
}

#[test]
fn truncation_follows_the_logarithms_and_is_defined_for_tiny_texts() {
    let lens = [
        0,
        1,
        3,
        15,
        16,
        255,
        256,
        65_535,
        65_536,
        10_000_000,
        2_000_000_000,
    ];
    let cuts = lens.map(Truncation::new);
    assert_eq!(cuts.map(|cut| cut.step), [1, 1, 1, 1, 2, 2, 3, 3, 4, 4, 4]);
    assert_eq!(
        cuts.map(|cut| cut.kept_levels),
        [2, 2, 2, 2, 2, 3, 3, 4, 4, 6, 7]
    );
}
