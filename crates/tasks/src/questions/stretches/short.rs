//! The local answer for a few thousand letters of a small alphabet.
//!
//! It is the word of [`Local`](crate::questions::local::Local), the alphabetically first. But that
//! makes an alphabet and a text for each range, which costs far more than reading so few letters.

use std::ops::Range;

use isaw::{Strands, Text};

use super::MOST_LETTERS;
use crate::questions::local::Shortest;

/// In a row of letters, which are numbers below it.
const BREAK: u8 = MOST_LETTERS as u8;

pub(super) fn shortest(
    text: &Text,
    strands: Strands,
    range: Range<usize>,
    is_reverse: bool,
) -> Shortest {
    let symbols = text.alphabet().symbols();
    let mut row = letters(text, range);
    if is_reverse || strands == Strands::Both {
        let complement = |&letter| if letter == BREAK { BREAK } else { 3 - letter };
        let opposite = Vec::from_iter(row.iter().rev().map(complement));
        if strands == Strands::One {
            row.clear();
        }
        row.extend(opposite);
    }
    // A letter's digit is its place among those that occur.
    let (mut own, mut digits) = (Vec::new(), [0; MOST_LETTERS]);
    for (letter, &symbol) in (0..).zip(symbols) {
        if row.contains(&letter) {
            digits[usize::from(letter)] = own.len();
            own.push(symbol);
        }
    }
    let runs = row.split(|&letter| letter == BREAK);
    let base = match own[..] {
        [] => return Shortest::default(),
        [symbol] => return Shortest::past_run(symbol, runs.map(<[_]>::len).max().unwrap_or(0)),
        _ => own.len(),
    };
    let mut length = 2;
    loop {
        if let Some(code) = first_absent(&row, &digits, base, length) {
            let symbol = |place| own[code / base.pow(place) % base];
            return Shortest::over(&own, (0..length).rev().map(symbol).collect());
        }
        length += 1;
    }
}

/// The letters of `range` as their places in the alphabet, with one break after each run.
fn letters(text: &Text, range: Range<usize>) -> Vec<u8> {
    let all = text.alphabet().symbols();
    let padded: [_; MOST_LETTERS] = std::array::from_fn(|at| *all.get(at).unwrap_or(&u32::MAX));
    // Unlike a search, a count has no branch to mispredict.
    let place = |symbol| padded.iter().filter(|&&other| other < symbol).count() as u8;
    let mut row = Vec::new();
    for run in text.runs(range) {
        row.reserve(run.len() + 1);
        row.extend(text.symbols(run).map(|symbol| place(symbol).min(BREAK - 1)));
        row.push(BREAK);
    }
    row
}

/// The least code of a word of `length` letters that `row` lacks. The first letter is the highest
/// digit. The row has every shorter word, so the table is at most `base` times as long as it.
fn first_absent(row: &[u8], digits: &[usize], base: usize, length: u32) -> Option<usize> {
    let (words, length) = (base.pow(length), length as usize);
    let (mut is_seen, mut unseen) = (vec![false; words], words);
    let (mut code, mut run) = (0, 0);
    for (at, &letter) in row.iter().enumerate() {
        if letter == BREAK {
            (code, run) = (0, 0);
            continue;
        }
        (code, run) = (code * base + digits[usize::from(letter)], run + 1);
        if run > length {
            code -= words * digits[usize::from(row[at - length])];
        }
        if run >= length {
            unseen -= usize::from(!is_seen[code]);
            is_seen[code] = true;
            if unseen == 0 {
                return None;
            }
        }
    }
    is_seen.iter().position(|is_seen| !is_seen)
}
