//! The words in rows, as values.

use tasks::{Ranges, Settings};

use crate::{answers, source};

#[test]
fn words_compare_by_their_letters_however_they_were_found() {
    let source = source(">r\nAACAGATCCGCTGGTT\n", &Settings::default());
    let forward = answers(source.absent_words(Ranges::default(), Some(2)), |word| word);
    let ranges = Ranges::none().reverse_range("r", 0..16);
    let reverse = answers(source.shortest_absent_word(ranges), |word| word);
    assert_eq!((forward[0].to_string(), &forward), ("TA".into(), &reverse));
    let longer = answers(source.absent_words(Ranges::default(), Some(3)), |word| word);
    assert!(longer.is_sorted() && longer[0] < forward[0]);
    let all = std::collections::HashSet::<_>::from_iter([&forward[0], &reverse[0], &longer[0]]);
    assert_eq!(all.len(), 2);
}
