//! Tells from a file's first lines how its sequence is laid out.

use isaw::AlphabetKind;

use super::AlphabetChoice;
use super::composition::Composition;
use super::entry_facts::opens_entry;
use crate::advice::Advice;
use crate::error::{Error, ErrorKind, Result};
use crate::foreign::{self, Foreign};
use crate::stream::{Head, Lookahead, numbered_lines};

/// Characters after the opening comments that are enough to judge by.
const EVIDENCE_LEN: usize = 16 << 10;

pub(super) enum Layout {
    Fasta,
    Fastq,
    GenBank,
    Embl,
    /// Features, which FASTA may follow.
    Gff,
    /// One record with no header, whose lines are joined.
    Joined,
    /// One record with no header, whose line ends are breaks.
    Text,
}

impl Layout {
    /// `expects_text` if the input is compared with plain text.
    pub(super) fn of(
        lines: &mut Lookahead<'_>,
        choice: AlphabetChoice,
        letters: Option<&str>,
        expects_text: bool,
    ) -> Result<Self> {
        if choice == AlphabetChoice::Text {
            return Ok(Self::Text);
        }
        let is_enough = |head: &str| {
            let mut lens = head
                .lines()
                .skip_while(|line| is_skipped(line))
                .map(str::len);
            lens.next()
                .is_some_and(|first| first + lens.map(|len| len + 1).sum::<usize>() > EVIDENCE_LEN)
        };
        let head = Head::of(lines, is_enough)?.text;
        let content = numbered_lines(&head).filter(|(_, line)| !is_skipped(line));
        let content: Vec<_> = content.map(|(n, line)| (n, trim(line))).collect();
        let is_told = choice != AlphabetChoice::Auto;
        match Foreign::of_header(&head) {
            Some(foreign::GENBANK) => return Ok(Self::GenBank),
            Some(foreign::EMBL) => return Ok(Self::Embl),
            Some(foreign::GFF) => return Ok(Self::Gff),
            Some(format) => return Err(format.refuse_as_sequence()),
            None => {}
        }
        let Some((&(number, first), rest)) = content.split_first() else {
            let is_empty = is_told || trim(&head).is_empty();
            return if is_empty {
                Err(Error::empty_file())
            } else {
                Ok(Self::Text)
            };
        };
        if first.starts_with('>') {
            return Ok(Self::Fasta);
        }
        if first.starts_with('@') {
            // Where text is expected, what could only be a truncated record is more likely text.
            let may_be_cut = || is_told || rest.is_empty() || starts_with_sequence(rest);
            if has_plus_line(rest) || !expects_text && may_be_cut() {
                return Ok(Self::Fastq);
            }
        }
        // The grammar of entries skips the comments above them, and refuses any other text.
        if let Some((_, line)) = content.iter().find(|(_, line)| opens_entry(line)) {
            return Ok(if line.starts_with("ID") {
                Self::Embl
            } else {
                Self::GenBank
            });
        }
        // A browser's `track` line may stand above the rows.
        let rows = content.iter().take(3);
        match rows.filter_map(|(_, line)| Foreign::of_row(line)).next() {
            Some(foreign::GFF) => return Ok(Self::Gff),
            Some(format) => return Err(format.refuse_as_sequence()),
            None => {}
        }
        if letters.is_none() && is_ranges(&content) {
            let cause = "this is a BED file or another table of ranges, not a sequence file";
            return Err(Error::new(ErrorKind::Format, cause).with_advice(Advice::GiveAsRanges));
        }
        if letters.is_none() && is_paths(&content) {
            let cause = "this is a list of files, not a sequence file";
            return Err(Error::new(ErrorKind::Format, cause).with_advice(Advice::GiveAsList));
        }
        if first.starts_with("\">") && !rest.is_empty() {
            return Err(Error::new(ErrorKind::Syntax, "the header is in quotes")
                .at_line(number)
                .with_advice(or_as_text("Write the FASTA file without quotes")));
        }
        if let Some(header) = header_below(rest, letters) {
            return Err(title_above(number, header));
        }
        let is_dna = composition(&content).is_nucleotides();
        let mut top = content.iter().take(3);
        if is_dna && let Some(&(number, _)) = top.find(|(_, line)| is_labelled(line)) {
            let cause = "a name stands before the sequence, as in a table";
            return Err(Error::new(ErrorKind::Format, cause)
                .at_line(number)
                .with_advice(or_as_text("Convert it to FASTA")));
        }
        let below = composition(rest);
        let is_long_dna = below.is_nucleotides() && below.has_every_base() && below.len() >= 40;
        if is_long_dna && is_title(first) {
            return Err(
                Error::new(ErrorKind::Syntax, "a title stands above the sequence")
                    .at_line(number)
                    .with_advice(or_as_text("Start it with '>' to make it a header")),
            );
        }
        let is_joined = is_told || is_dna;
        Ok(if is_joined { Self::Joined } else { Self::Text })
    }
}

pub(super) fn or_as_text(mend: &'static str) -> Advice {
    let alphabet = AlphabetKind::Text;
    Advice::MendOrReadAs { mend, alphabet }
}

#[inline(always)]
pub(super) fn is_space(character: char) -> bool {
    character.is_whitespace() || character == '\u{200b}'
}

fn trim(line: &str) -> &str {
    line.trim_matches(is_space)
}

/// Whether a line is blank or a comment.
pub(super) fn is_skipped(line: &str) -> bool {
    trim(line).is_empty() || trim(line).starts_with([';', '#'])
}

fn composition(lines: &[(u64, &str)]) -> Composition {
    let mut composition = Composition::default();
    for word in lines.iter().flat_map(|(_, line)| line.split(is_space)) {
        composition.add(word.as_bytes());
    }
    composition
}

fn is_title(line: &str) -> bool {
    let letters = composition(&[(0, line)]);
    // The letters of "chr1" and "chrM" are all nucleotide codes.
    let is_name = line.ends_with(|last: char| last.is_ascii_digit())
        || line.to_ascii_lowercase().starts_with("chr");
    !letters.is_nucleotides() && (letters.has_foreign() || is_name && line.len() < 10)
}

/// Whether a line is a name and then, in a later cell, a longer run of nucleotides.
fn is_labelled(line: &str) -> bool {
    let mut cells = line.split(['\t', ' ', ',', ';']);
    let name = cells.next().unwrap_or_default();
    let is_dna = |cell: &str| Composition::of(cell.as_bytes()).is_nucleotides();
    name.contains(char::is_alphabetic)
        && !is_dna(name)
        && cells.any(|cell| cell.len() >= 20 && cell.len() > name.len() && is_dna(cell))
}

/// Whether lines hold a sequence, and not the short words and punctuation of prose.
fn is_sequence<'a>(lines: impl Iterator<Item = &'a str>, letters: Option<&str>) -> bool {
    let lines: Vec<_> = lines.map(|line| (0, line)).collect();
    let is_letter = |character: char| match letters {
        Some(letters) if letters.contains(character) => true,
        _ => character.is_ascii_alphabetic() || "-*".contains(character),
    };
    let words = lines.iter().flat_map(|(_, line)| line.split_whitespace());
    let (mut count, mut len, mut others) = (0, 0, 0);
    for word in words.filter(|word| word.chars().any(is_letter)) {
        count += 1;
        len += word.len();
        others += word.chars().filter(|&c| !is_letter(c)).count();
    }
    let is_upper_case = || {
        !lines
            .iter()
            .any(|(_, line)| line.contains(char::is_lowercase))
    };
    let is_unbroken = len >= 8 * count || count == lines.len() && is_upper_case();
    count > 0 && others * 50 <= len && is_unbroken || composition(&lines).is_nucleotides()
}

/// The lines after a FASTQ header, up to the next that has a mark.
fn unmarked<'a>(lines: &[(u64, &'a str)]) -> impl Iterator<Item = &'a str> {
    let lines = lines.iter().map(|&(_, line)| line);
    lines.take_while(|line| !line.starts_with(['+', '@']))
}

fn starts_with_sequence(lines: &[(u64, &str)]) -> bool {
    is_sequence(unmarked(lines), None)
}

/// Whether the lines after one that starts with `@` go on to the `+` of FASTQ.
fn has_plus_line(lines: &[(u64, &str)]) -> bool {
    let is_one_word = unmarked(lines).all(|line| !line.contains(' '));
    let after = lines.get(unmarked(lines).count());
    after.is_some_and(|&(_, line)| line == "+" || is_one_word && line.starts_with('+'))
}

/// Whether the first rows, apart from any titles, are each a name, a start and an end.
fn is_ranges(lines: &[(u64, &str)]) -> bool {
    let is_range = |line: &str| {
        let mut cells = line.split(['\t', ' ', ',']).filter(|cell| !cell.is_empty());
        let is_named = cells
            .next()
            .is_some_and(|name| name.contains(char::is_alphabetic));
        let mut number = || cells.next()?.parse::<u64>().ok();
        let is_span = number()
            .zip(number())
            .is_some_and(|(start, end)| start <= end);
        is_span && (is_named || line.contains('\t'))
    };
    let is_for_browser = |line: &str| line.starts_with("track") || line.starts_with("browser");
    let rows = lines
        .iter()
        .map(|&(_, line)| line)
        .filter(|line| !is_for_browser(line));
    let rows: Vec<_> = rows.take(10).collect();
    !rows.is_empty()
        && rows[usize::from(rows.len() > 1)..]
            .iter()
            .all(|row| is_range(row))
}

/// Whether most of the first lines end as the names of sequence files do, or start as paths do.
fn is_paths(lines: &[(u64, &str)]) -> bool {
    const EXTENSIONS: &str = "fa fas fasta fna ffn faa fsa mfa fq fastq gb gbk gbff genbank gp gpff \
                              embl gff gff3 2bit isaw gz bgz bz2 xz zst";
    let is_path = |line: &str| {
        let line = line.trim_matches(['"', ',', ';']);
        let is_known = |(_, last): (&str, &str)| {
            (EXTENSIONS.split(' ')).any(|known| known.eq_ignore_ascii_case(last))
        };
        let is_rooted = |root: &str| {
            (line.strip_prefix(root)).is_some_and(|rest| rest.starts_with(char::is_alphanumeric))
        };
        line.rsplit_once('.').is_some_and(is_known)
            || ["/", "./", "../", "~/"].into_iter().any(is_rooted) && !line.contains(' ')
    };
    let top = &lines[..lines.len().min(10)];
    // A sheet of samples has each path beside a name.
    2 * top
        .iter()
        .filter(|(_, line)| line.split('\t').any(is_path))
        .count()
        > top.len()
}

/// The number of the first line that starts FASTA or FASTQ records, if one does.
fn header_below(lines: &[(u64, &str)], letters: Option<&str>) -> Option<u64> {
    let at = lines
        .iter()
        .position(|(_, line)| line.starts_with(['>', '@']))?;
    let (number, header) = lines[at];
    let below = lines[at + 1..].iter().map(|&(_, line)| line);
    let is_record = if header.starts_with('>') {
        is_sequence(below.filter(|line| !line.starts_with('>')), letters)
    } else {
        below.clone().any(|line| line.starts_with('+'))
            && is_sequence(below.take_while(|line| !line.starts_with('+')), letters)
    };
    is_record.then_some(number)
}

pub(super) fn title_above(line: u64, header: u64) -> Error {
    let cause = format!("text stands above the first header, which is on line {header}");
    Error::new(ErrorKind::Syntax, cause)
        .at_line(line)
        .advise("Remove it, or start it with ';' to make it a comment or '>' to make it a header.")
}
