//! What the fields of a GenBank or EMBL entry say of its name and its sequence.

use super::composition::Molecule;
use super::layout::is_space;

#[derive(Default)]
pub(super) struct Facts {
    locus: String,
    /// Whether the locus may end in the digits of the length.
    is_run_together: bool,
    accession: String,
    /// The number after the accession's dot.
    version: Option<String>,
    pub(super) len: Option<u64>,
    pub(super) molecule: Option<Molecule>,
}

impl Facts {
    /// Takes what there is from a line that starts with a keyword.
    pub(super) fn learn(&mut self, line: &str) {
        let mut rest = words(line);
        // Editors of plasmids write a dot for a value that they lack.
        let (Some(keyword), Some(value)) = (rest.next(), rest.next().filter(|&word| word != "."))
        else {
            return;
        };
        match keyword {
            "LOCUS" => {
                self.learn_size(line);
                let is_before_unit = rest.next().and_then(unit).is_some();
                self.is_run_together = is_before_unit && self.len.is_none();
                if !is_before_unit || self.is_run_together {
                    self.locus = value.into();
                }
            }
            "ID" => {
                self.learn_size(line);
                self.locus = value.into();
                // Since 2006 the line opens with the accession and its version.
                if rest.next() == Some("SV") {
                    self.learn_accession(value);
                    self.version = rest.next().filter(|word| is_number(word)).map(Into::into);
                }
            }
            "ACCESSION" | "AC" => self.learn_accession(value),
            "VERSION" | "SV" => match value.split_once('.') {
                Some((accession, version)) if is_number(version) => {
                    self.learn_accession(accession);
                    self.version = Some(version.into());
                }
                _ => self.accession = value.into(),
            },
            "SQ" if self.len.is_none() => self.learn_size(line),
            _ => {}
        }
    }

    /// Prokka leaves no space between a long locus and the length. The `source` feature spans the
    /// sequence, and so shows where to part them.
    pub(super) fn learn_from_feature(&mut self, line: &str) {
        let mut words = words(line);
        if self.is_run_together
            && words.next() == Some("source")
            && let Some(len) = words.next().and_then(|span| span.strip_prefix("1.."))
            && let Some(locus) = self.locus.strip_suffix(len)
            && is_number(len)
        {
            (self.locus, self.len) = (locus.into(), len.parse().ok());
            self.is_run_together = false;
        }
    }

    /// The first accession with its version, or else the locus. Empty if it has neither.
    pub(super) fn name(&self) -> String {
        match (self.accession.as_str(), &self.version) {
            ("", _) => self.locus.clone(),
            (accession, Some(version)) if !accession.contains('.') => {
                format!("{accession}.{version}")
            }
            (accession, _) => accession.into(),
        }
    }

    fn learn_accession(&mut self, accession: &str) {
        if self.accession.is_empty() {
            self.accession = accession.into();
        }
    }

    /// Finds `300 bp` or `12 AA.` after the keyword.
    fn learn_size(&mut self, line: &str) {
        let mut pairs = words(line).skip(1).zip(words(line).skip(2));
        if let Some((len, molecule)) = pairs.find_map(|(len, word)| Some((len, unit(word)?))) {
            (self.len, self.molecule) = (len.parse().ok(), Some(molecule));
        }
    }
}

pub(super) fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|character: char| is_space(character) || character.is_control() || character == ';')
        .filter(|word| !word.is_empty())
}

/// Whether a line is plainly the first of an entry: it has the keyword, and states a size.
pub(super) fn opens_entry(line: &str) -> bool {
    let mut facts = Facts::default();
    if line.starts_with("LOCUS ") || line.starts_with("ID ") {
        facts.learn_size(line);
    }
    facts.len.is_some()
}

fn unit(word: &str) -> Option<Molecule> {
    match word.trim_end_matches('.') {
        "bp" | "BP" => Some(Molecule::Dna),
        "aa" | "AA" => Some(Molecule::Protein),
        _ => None,
    }
}

fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}
