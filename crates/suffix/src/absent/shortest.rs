//! The first of the shortest absent words, in O(n) time and hardly any memory.

use crate::SuffixArray;

/// The least length at which the text has fewer substrings than there are words.
fn length(array: &SuffixArray) -> usize {
    let letters = array.alphabet().len();
    // Two letters spell more words of length 32 than any text has room for.
    let counts = array.substring_complexity(if letters > 1 { 32 } else { usize::MAX });
    let lacks = |&length: &usize| counts[length] < letters.saturating_pow(length as u32);
    (1..counts.len()).find(lacks).unwrap_or(counts.len())
}

/// Counts through the words of that length beside the sorted suffixes, until they pass one by.
pub(super) fn letters(array: &SuffixArray) -> Option<Vec<usize>> {
    let last_letter = array.alphabet().len().checked_sub(1)?;
    let mut word = vec![0; length(array)];
    // What `word` shares with the suffix before. It falls only by a carry, so it rises O(n) times.
    let mut matched = 0;
    for (&position, &shared) in array.positions().iter().zip(array.lcp()) {
        if (shared as usize) < matched {
            break;
        } else if shared as usize > matched {
            continue;
        }
        let letter = |offset| array.letter(position as usize + offset).map(|l| l as usize);
        while matched < word.len() && letter(matched) == Some(word[matched]) {
            matched += 1;
        }
        if matched == word.len() {
            matched = word.iter().rposition(|&letter| letter < last_letter)?;
            word[matched] += 1;
            word[matched + 1..].fill(0);
        }
    }
    Some(word)
}
