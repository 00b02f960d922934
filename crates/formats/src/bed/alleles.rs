//! What the REF and ALT of a VCF row may hold, and whether they suit the text.

use isaw::{AlphabetKind, Text};

use crate::error::{Error, ErrorKind, Result, quote};

#[inline]
pub(super) fn alleles(alternates: &str) -> impl Iterator<Item = &str> {
    alternates.split([',']).map(str::trim_ascii)
}

/// `<DEL>`, a breakend such as `G]2:5]` or `.A`, the `*` of a spanning deletion, or `.` or nothing
/// for none. In DNA also the `X` with which old samtools meant any other allele, and letters beside
/// a `*`. Those two are letters of protein.
#[inline]
pub(super) fn is_symbolic(text: &Text, allele: &str) -> bool {
    let is_dna = || text.alphabet().kind() == AlphabetKind::Dna;
    let is_mark = |byte: &u8| matches!(byte, b'[' | b']') || *byte == b'*' && is_dna();
    match allele.as_bytes() {
        [] | [b'*'] | [b'<' | b'.', ..] | [.., b'>' | b'.'] => true,
        [b'X' | b'x'] => is_dna(),
        bytes => bytes.iter().any(is_mark),
    }
}

/// Whether one allele is an N that the other does not share, and that is no break in the text. Some
/// callers of long reads write that for the empty side of an insertion or a deletion.
#[inline]
pub(super) fn is_lone_n(text: &Text, start: usize, reference: &str, alternate: &str) -> bool {
    const N: [char; 2] = ['N', 'n'];
    let is_lone = |allele: &str, other: &str| {
        matches!(allele, "N" | "n") && !other.starts_with(N) && !other.ends_with(N)
    };
    (is_lone(alternate, reference) || is_lone(reference, alternate) && text.get(start).is_some())
        && text.alphabet().kind() == AlphabetKind::Dna
}

#[inline]
pub(super) fn check_letters(text: &Text, allele: &str, column: &str) -> Result<()> {
    if is_sequence(text, allele) {
        return Ok(());
    }
    let cause = format!("the {column} {} is no sequence of letters", quote(allele));
    Err(Error::new(ErrorKind::Syntax, cause).advise(match allele {
        "-" => {
            "In VCF, both alleles of an insertion or a deletion start with the letter before it."
        }
        _ => "An allele is letters alone, and commas part the alleles of ALT.",
    }))
}

#[inline]
pub(super) fn is_sequence(text: &Text, allele: &str) -> bool {
    let is_letter = |byte: u8| match text.alphabet().kind() {
        AlphabetKind::Dna => b"ACGTNURYSWKMBDHV".contains(&(byte & !0x20)),
        AlphabetKind::Protein => byte.is_ascii_alphabetic() || byte == b'*',
        _ => true,
    };
    !allele.is_empty() && allele.bytes().all(is_letter)
}

/// The character that stands for any letter.
fn unknown(text: &Text) -> Option<char> {
    match text.alphabet().kind() {
        AlphabetKind::Dna => Some('N'),
        AlphabetKind::Protein => Some('X'),
        _ => None,
    }
}

/// Whether the text may have `allele` from `start` on.
#[inline]
pub(super) fn agrees(text: &Text, start: usize, allele: &str) -> bool {
    let (alphabet, unknown) = (text.alphabet(), unknown(text));
    // The text does not keep which character a break was, and VCF writes an IUPAC code as a base.
    (start..).zip(allele.chars()).all(|(position, character)| {
        text.get(position).is_none_or(|symbol| {
            let capital = character.to_ascii_uppercase();
            let is_it = |case: char| alphabet.letter(case.into()) == alphabet.letter(symbol);
            symbol == u32::from(capital)
                || unknown == Some(capital)
                || is_it(capital)
                || is_it(character.to_ascii_lowercase())
        })
    })
}

/// `reference` lies inside the text, from `start` on.
#[inline]
pub(super) fn check_reference(
    text: &Text,
    start: usize,
    reference: &str,
    alternates: &str,
) -> Result<()> {
    match agrees(text, start, reference) {
        true => Ok(()),
        false => Err(mismatch(text, start, reference, alternates)),
    }
}

#[cold]
fn mismatch(text: &Text, start: usize, reference: &str, alternates: &str) -> Error {
    let found = |allele: &str| -> String {
        let symbols = (start..).zip(allele.chars()).map(|(at, _)| text.get(at));
        let characters = symbols.map(|symbol| symbol.and_then(char::from_u32).or(unknown(text)));
        characters.map(|found| found.unwrap_or('?')).collect()
    };
    let cause = format!(
        "REF is {}, and the sequence has {}",
        quote(reference),
        quote(&found(reference))
    );
    let is_there = |allele: &str| !allele.is_empty() && allele.eq_ignore_ascii_case(&found(allele));
    if !alleles(alternates).any(is_there) {
        return Error::new(ErrorKind::Mismatch, cause)
            .advise("Check that the variants were called against this assembly.");
    }
    let cause = format!("{cause}; it has ALT there, so the two seem swapped");
    Error::new(ErrorKind::Mismatch, cause).advise(
        "Check that the variants were called against this assembly. If so, swap them back, as \
         `bcftools norm --check-ref s` does.",
    )
}
