//! The grammar of GenBank and EMBL files, and of GenPept and UniProt, which share it.
//!
//! ```text
//! LOCUS       name  8 bp  DNA …      ID   X1; SV 2; linear; …; 8 BP.
//! ACCESSION   X1                     AC   X1;
//! VERSION     X1.2                   …
//! ORIGIN                             SQ   Sequence 8 BP; …
//!         1 acgtacgt                      acgtacgt        8
//! //                                 //
//! ```

use super::entry_facts::{Facts, opens_entry, words};
use super::layout::{is_skipped, is_space};
use super::scanner::Scanner;
use crate::error::{Error, ErrorKind, Result, quote};

/// The keywords of one family of formats.
pub(super) struct Keywords {
    format: &'static str,
    entry: &'static str,
    sequence: &'static str,
    /// The fields that name an entry.
    names: [&'static str; 2],
    /// The fields of free text. A line of theirs that has lost its indentation may start with any word.
    notes: &'static [&'static str],
}

pub(super) const GENBANK: Keywords = Keywords {
    format: "GenBank",
    entry: "LOCUS",
    sequence: "ORIGIN",
    names: ["ACCESSION", "VERSION"],
    notes: &["COMMENT", "FEATURES"],
};

pub(super) const EMBL: Keywords = Keywords {
    format: "EMBL",
    entry: "ID",
    sequence: "SQ",
    names: ["AC", "SV"],
    notes: &["CC", "FH", "FT"],
};

/// A field of accessions is followed for so long, since it is read again with each line.
const MOST_ACCESSION_BYTES: usize = 1 << 12;

const END: &str = "//";
/// In the first line of the notes that open each file of a GenBank release.
const RELEASE_TITLE: &str = "Genetic Sequence Data Bank";

pub(super) fn read(scanner: &mut Scanner<'_, '_>, keywords: &Keywords) -> Result<()> {
    let (mut text, mut release_notes) = (String::new(), None);
    while let Some(line) = scanner.read_line(&mut text)? {
        match words(&text).next() {
            Some(word) if word == keywords.entry => {
                release_notes = None;
                Entry::new(keywords, line, &text).read(scanner)?;
            }
            Some(_) if release_notes.is_none() && !is_skipped(&text) => {
                if !text.contains(RELEASE_TITLE) {
                    let cause = format!("text stands outside any {} entry", keywords.format);
                    let advice = "Remove it. If files of two formats were joined, give them apart.";
                    return Err(Error::new(ErrorKind::Syntax, cause)
                        .at_line(line)
                        .advise(advice));
                }
                release_notes = Some(line);
            }
            _ => {}
        }
    }
    release_notes.map_or(Ok(()), |line| {
        Err(Error::broken("it is truncated: no entry follows the notes of a release").at_line(line))
    })
}

struct Entry<'k> {
    keywords: &'k Keywords,
    line: u64,
    /// That of its first line. A line that is indented further goes on with the field above it.
    indent: usize,
    facts: Facts,
}

impl<'k> Entry<'k> {
    fn new(keywords: &'k Keywords, line: u64, first_line: &str) -> Self {
        let mut facts = Facts::default();
        facts.learn(first_line);
        Self {
            keywords,
            line,
            indent: indent(first_line),
            facts,
        }
    }

    fn read(mut self, scanner: &mut Scanner<'_, '_>) -> Result<()> {
        self.read_fields(scanner)?;
        if let Some(molecule) = self.facts.molecule {
            scanner
                .declare(molecule)
                .map_err(|error| error.at_line(self.line))?;
        }
        let name = self.facts.name();
        if self.facts.is_slice() {
            let message = format_args!(
                "a slice of an accession is named {}, and its positions count from its own start",
                quote(&name)
            );
            scanner.notice_at(self.line, "slice", message);
        }
        scanner.start_record(&name, self.line)?;
        self.read_letters(scanner)?;
        match (scanner.record_len(), self.facts.len) {
            (0, _) => Err(self.lacks_sequence()),
            (found, Some(stated)) if found != stated => {
                let fault = format!("is damaged: it states {stated} letters, and has {found}");
                Err(Error::broken(self.cause(&fault)).at_line(self.line))
            }
            _ => Ok(()),
        }
    }

    fn read_fields(&mut self, scanner: &mut Scanner<'_, '_>) -> Result<()> {
        let (mut text, mut is_in_notes) = (String::new(), false);
        // The field of accessions so far, while it is the last field. Its region may be on a later line.
        let mut accessions = String::new();
        while scanner.read_line(&mut text)?.is_some() {
            if indent(&text) > self.indent {
                self.facts.learn_from_feature(&text);
                if (1..MOST_ACCESSION_BYTES).contains(&accessions.len()) {
                    accessions += &text;
                    self.facts.learn(&accessions);
                }
                continue;
            }
            accessions.clear();
            let is_field = is_laid_out(&text) || !is_in_notes && !reads_as_prose(&text);
            let may_open_entry = || !is_in_notes || is_field || opens_entry(text.trim_start());
            match words(&text).next() {
                Some(word) if word == self.keywords.entry && may_open_entry() => break,
                Some(word) if word.starts_with(END) => return Err(self.lacks_sequence()),
                Some(word) if word == self.keywords.sequence => {
                    self.facts.learn(&text);
                    return Ok(());
                }
                Some(word) if self.keywords.names.contains(&word) && is_field => {
                    self.facts.learn(&text);
                    if word == self.keywords.names[0] {
                        accessions.clone_from(&text);
                    }
                }
                Some(word) => is_in_notes |= self.keywords.notes.contains(&word),
                None => {}
            }
        }
        Err(self.truncated())
    }

    fn read_letters(&self, scanner: &mut Scanner<'_, '_>) -> Result<()> {
        while let Some(first) = scanner.next_line()? {
            // Only the mark is consumed, since `cat` may have put the next entry on its line.
            if scanner.skip(END)? {
                return Ok(());
            }
            let is_next_entry =
                self.keywords.entry.starts_with(first) && opens_entry(scanner.peek_line()?);
            if is_next_entry || scanner.line_of_letters()? {
                break;
            }
        }
        Err(self.truncated())
    }

    fn cause(&self, fault: &str) -> String {
        let name = quote(&self.facts.name());
        format!("{} entry {name} {fault}", self.keywords.format)
    }

    fn truncated(&self) -> Error {
        Error::broken(self.cause("is truncated: no '//' ends it")).at_line(self.line)
    }

    fn lacks_sequence(&self) -> Error {
        Error::new(ErrorKind::Format, self.cause("has no sequence"))
            .at_line(self.line)
            .advise("Fetch it with its sequence, which NCBI calls \"GenBank (full)\", or as FASTA.")
    }
}

fn indent(line: &str) -> usize {
    line.len() - line.trim_start_matches(is_space).len()
}

/// Whether a line has a gap after its first word, as a field has up to the column of its value.
fn is_laid_out(line: &str) -> bool {
    let rest = line
        .trim_start()
        .trim_start_matches(|c: char| c.is_ascii_uppercase());
    rest.starts_with('\t') || rest.chars().take(2).filter(|&c| is_space(c)).count() == 2
}

/// Whether a line that starts with a keyword goes on as a sentence may, such as `SV 40 promoter` or
/// `VERSION 3`: with a number, or with a word in lower case after the value.
fn reads_as_prose(line: &str) -> bool {
    let starts = |number, test: fn(char) -> bool| {
        words(line)
            .nth(number)
            .is_some_and(|word| word.starts_with(test))
    };
    starts(1, |first| first.is_ascii_digit()) || starts(2, char::is_lowercase)
}
