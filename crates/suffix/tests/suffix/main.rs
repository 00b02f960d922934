//! The public interface against a naive oracle.

mod archives;
mod oracle;

use fastrand::Rng;
use quickcheck::{Gen, QuickCheck};
use suffix::{Archivable, SuffixArray};

fn check(text: &[u32], alphabet: &[u32]) {
    let array = SuffixArray::with_alphabet(text, alphabet).unwrap();
    oracle::check(&array, text, alphabet, 2..5);
}

fn check_bytes(text: &[u8]) {
    let symbols = Vec::from_iter(text.iter().map(|&byte| u32::from(byte)));
    oracle::check(&SuffixArray::new(text).unwrap(), &symbols, &symbols, 3..9);
}

#[test]
fn random_texts_with_breaks_and_unused_letters_agree_with_the_oracle() {
    fn property(text: Vec<u8>, shape: u8, spread: bool, shortest: u8, span: u8) {
        // How many values occur, and how many are letters: both kinds of set, both widths of text.
        let shapes = [
            (1, 1),
            (2, 1),
            (2, 2),
            (3, 2),
            (5, 4),
            (3, 5),
            (9, 64),
            (4, 65),
            (5, 300),
        ];
        let (values, letters) = shapes[usize::from(shape) % shapes.len()];
        let symbol = |value: u32| {
            if spread {
                u32::MAX - value * 999
            } else {
                value
            }
        };
        let top = letters.max(values) - u32::from(letters < 64);
        let text = Vec::from_iter(
            text.iter()
                .map(|&byte| symbol(top - u32::from(byte) % values)),
        );
        let alphabet = Vec::from_iter((0..letters).map(symbol));
        let array = SuffixArray::with_alphabet(&text, &alphabet).unwrap();
        let shortest = usize::from(shortest % 7);
        oracle::check(
            &array,
            &text,
            &alphabet,
            shortest..shortest + usize::from(span % 5),
        );
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(50, 1))
        .tests(300)
        .quickcheck(property as fn(Vec<u8>, u8, bool, u8, u8));
}

#[test]
fn every_short_text_of_two_letters_and_a_break_agrees_with_the_oracle() {
    for len in 0..=6 {
        for code in 0..3u32.pow(len) {
            check(
                &Vec::from_iter((0..len).map(|i| code / 3u32.pow(i) % 3)),
                &[0, 1],
            );
        }
    }
}

#[test]
fn periodic_and_repetitive_texts_agree_with_the_oracle() {
    let (mut short, mut long) = (b"a".to_vec(), b"ab".to_vec());
    while long.len() < 140 {
        (long, short) = ([&long[..], &short].concat(), long);
    }
    for text in [
        &b""[..],
        b"a",
        b"TGTGTGTGTG",
        &[0; 129],
        &b"abc".repeat(40),
        &long,
    ] {
        check_bytes(text);
    }
    check(&[], &[]);
    check(&[7, 7], &[]);
    check(&[], &Vec::from_iter(0..300));
}

#[test]
fn common_prefixes_stop_at_breaks_inside_long_repeats() {
    let mut rng = Rng::with_seed(2);
    for (run, letters) in [
        (15, 2),
        (16, 2),
        (31, 2),
        (32, 2),
        (33, 2),
        (70, 2),
        (40, 257),
    ] {
        let unit = Vec::from_iter((0..run).map(|_| rng.u32(..2)).chain([1000]));
        check(&unit.repeat(3), &Vec::from_iter(0..letters));
    }
}

#[test]
fn long_repeats_with_scattered_changes_have_the_common_prefixes_of_a_direct_comparison() {
    let mut rng = Rng::with_seed(5);
    for letters in [4, 300] {
        let mut text = Vec::from_iter((0..700).map(|_| rng.u32(..letters))).repeat(8);
        for change in [0, letters].repeat(6) {
            text[rng.usize(..5600)] = change;
        }
        let array = SuffixArray::with_alphabet(&text, &Vec::from_iter(0..letters)).unwrap();
        for (two, &shared) in array.positions().windows(2).zip(&array.lcp()[1..]) {
            let pairs = text[two[0] as usize..].iter().zip(&text[two[1] as usize..]);
            let same = pairs.take_while(|&(&a, &b)| a == b && a != letters);
            assert_eq!(same.count(), shared as usize);
        }
        // A walk for one length sheds the rest of the tree, and must lose no word by that.
        let spell = |word: suffix::AbsentWord| Vec::from_iter(word.symbols());
        let all = Vec::from_iter(array.minimal_absent_words(..).map(spell));
        assert!(all.is_sorted_by(|a, b| (a.len(), a) < (b.len(), b)));
        let counts = array.count_minimal_absent_words(..);
        assert_eq!(
            counts.iter().map(|count| count.1).sum::<u64>(),
            all.len() as u64
        );
        let long = &all[all.partition_point(|word| word.len() < 256)..];
        let occurs = |word: &[u32]| text.windows(word.len()).any(|window| window == word);
        assert!(long.len() > 3);
        assert!(
            long.iter()
                .all(|w| !occurs(w) && occurs(&w[1..]) && occurs(&w[..w.len() - 1]))
        );
        for length in 3..9 {
            let words = all.iter().filter(|word| word.len() == length).cloned();
            assert!(
                array
                    .minimal_absent_words(length..=length)
                    .map(spell)
                    .eq(words)
            );
        }
    }
}

#[test]
fn all_256_bytes_fit_a_byte_unless_there_is_a_break() {
    let letters = Vec::from_iter(0..256u32);
    let whole = [0, 255, 0, 0, 1].repeat(9);
    let broken = [&whole[..], &[256], &whole].concat();
    for (text, bytes_a_position) in [(whole, 9), (broken, 12)] {
        check(&text, &letters);
        let array = SuffixArray::with_alphabet(&text, &letters).unwrap();
        assert_eq!(array.size_in_bytes(), text.len() * bytes_a_position + 1024);
    }
}

#[test]
fn a_length_with_more_words_than_a_batch_holds_is_still_sorted() {
    let mut rng = Rng::with_seed(3);
    for (len, letters) in [(100, 20), (100, 70), (60, 600)] {
        let text = Vec::from_iter((0..len).map(|_| rng.u32(..letters)));
        let alphabet = Vec::from_iter(0..letters);
        let array = SuffixArray::with_alphabet(&text, &alphabet).unwrap();
        assert!(array.count_minimal_absent_words(2..=2)[0].1 > u64::from(len + letters));
        oracle::check(&array, &text, &alphabet, 2..3);
    }
}

/// Anything that took a step for each pair of letters would take 10¹⁰ here.
#[test]
fn ten_billion_words_are_counted_and_begun_without_being_listed() {
    let text = Vec::from_iter((0..100_000u32).cycle().take(200_000));
    let array = SuffixArray::new(&text).unwrap();
    // One pair in 100,000 occurs. The only longer word is the last letter and 100,001 more.
    let counts = [(2, 100_000 * 99_999), (100_002, 1)];
    assert_eq!(array.count_minimal_absent_words(..), counts);
    let word = array.minimal_absent_words(..).nth(99_999).unwrap();
    assert!(word.symbols().eq([1, 0]));
    assert_eq!(array.minimal_absent_words(3..).count(), 1);
    assert!(array.shortest_absent_word().unwrap().symbols().eq([0, 0]));
}

#[test]
fn one_letter_a_million_times_is_neither_quadratic_nor_recursive() {
    let array = SuffixArray::with_alphabet(&vec![b'a'; 1_000_000], b"ab").unwrap();
    assert!(array.lcp().iter().copied().eq(0..1_000_000));
    assert_eq!(array.intervals().count(), 1_000_000);
    assert!(
        array
            .minimal_absent_words(..)
            .map(|word| word.len())
            .eq([1, 1_000_001])
    );
}

#[test]
fn a_text_past_the_limit_is_refused_before_it_is_read() {
    #[derive(Clone, Copy)]
    struct Weightless;
    impl From<Weightless> for u32 {
        fn from(_: Weightless) -> u32 {
            panic!("the text was read")
        }
    }
    let error = SuffixArray::new(&[Weightless; 1 << 31]).unwrap_err();
    let message = "2147483648 symbols are more than the 2000000000 that a suffix array holds";
    assert_eq!(error.to_string(), message);
    assert!(SuffixArray::with_alphabet(&[Weightless; SuffixArray::MAX_LEN + 1], &[]).is_err());
}

#[test]
fn a_damaged_archive_is_refused_or_answers_within_its_text() {
    let mut rng = Rng::with_seed(4);
    let mut opened = 0;
    for letters in [4, 100, 300] {
        let text = Vec::from_iter((0..80).map(|_| letters - rng.u32(..5)));
        let array = SuffixArray::with_alphabet(&text, &Vec::from_iter(0..letters)).unwrap();
        let whole = array.to_bytes().unwrap();
        for _ in 0..2000 {
            let mut bytes = whole.clone();
            for _ in 0..3 {
                bytes[rng.usize(64..whole.len())] ^= 1 << rng.u32(..8);
            }
            let Ok(array) = SuffixArray::from_bytes(&bytes) else {
                continue;
            };
            opened += 1;
            let words = array
                .minimal_absent_words(..)
                .chain(array.shortest_absent_word());
            for word in words {
                assert!(word.rest().end <= array.len() && word.symbols().count() <= word.len());
            }
            for node in array.intervals() {
                assert!(array.children(node).count() <= array.len());
            }
            assert!(array.substring_ranks(3).distinct() <= array.len());
        }
    }
    assert!(opened > 3000);
}
