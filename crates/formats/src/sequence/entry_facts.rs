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
    /// The part of the accession that the entry holds, such as `51-180`, unless it starts at 1.
    slice: Option<String>,
    /// The name that a file for submission to ENA gives it.
    submitted: String,
    pub(super) len: Option<u64>,
    pub(super) molecule: Option<Molecule>,
}

impl Facts {
    /// Takes what there is from a line that starts with a keyword.
    pub(super) fn learn(&mut self, line: &str) {
        let mut rest = words(line);
        let (Some(keyword), Some(value)) = (rest.next(), rest.next()) else {
            return;
        };
        match keyword {
            "LOCUS" => {
                let is_size_first = self.learn_size(line) == Some(0);
                self.is_run_together = is_size_first && self.len.is_none();
                if !is_size_first || self.is_run_together {
                    self.locus = known(value).into();
                }
            }
            "ID" => {
                self.learn_size(line);
                self.locus = known(value).into();
                // Since 2006 the line opens with the accession and its version.
                if rest.next() == Some("SV") {
                    self.learn_accession(value);
                    self.version = rest.next().filter(|word| is_number(word)).map(Into::into);
                }
            }
            "AC" if value == "*" => {
                let name = rest.next().unwrap_or_default();
                self.submitted = name.strip_prefix('_').unwrap_or(name).into();
            }
            "ACCESSION" | "AC" => {
                self.learn_accession(value);
                if rest.any(|word| word == "REGION:") {
                    self.slice = slice(&String::from_iter(rest));
                }
            }
            "VERSION" | "SV" => match value.split_once('.') {
                Some((accession, version)) if is_number(version) => {
                    self.learn_accession(accession);
                    self.version = Some(version.into());
                }
                _ if known(value).is_empty() => {}
                _ => self.accession = value.into(),
            },
            "SQ" if self.len.is_none() => _ = self.learn_size(line),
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

    /// The first accession with its version, or else the submitter's name, or else the locus. Empty
    /// if it has none. A slice has its positions after a colon, as in NCBI's FASTA.
    pub(super) fn name(&self) -> String {
        let whole = match (self.accession.as_str(), &self.version) {
            ("", _) if self.submitted.is_empty() => self.locus.clone(),
            ("", _) => self.submitted.clone(),
            (accession, Some(version)) if !accession.contains('.') => {
                format!("{accession}.{version}")
            }
            (accession, _) => accession.into(),
        };
        match &self.slice {
            Some(slice) => format!("{whole}:{slice}"),
            None => whole,
        }
    }

    /// Whether its positions are not those of its accession.
    pub(super) fn is_slice(&self) -> bool {
        self.slice.is_some()
    }

    fn learn_accession(&mut self, accession: &str) {
        if self.accession.is_empty() {
            self.accession = known(accession).into();
        }
    }

    /// Finds `300 bp` or `12 AA.`, and returns how many words stand between it and the keyword. A
    /// locus with spaces may have such words too, so the last that follows a digit counts.
    fn learn_size(&mut self, line: &str) -> Option<usize> {
        let pairs = words(line).skip(1).zip(words(line).skip(2)).enumerate();
        let sizes = pairs.filter_map(|(at, (len, word))| Some((at, len, unit(word)?)));
        let (at, len, molecule) =
            sizes.max_by_key(|(_, len, _)| len.ends_with(|last: char| last.is_ascii_digit()))?;
        (self.len, self.molecule) = (len.parse().ok(), Some(molecule));
        Some(at)
    }
}

/// The value, or nothing if it is what a program writes for one that it lacks: the dot of plasmid
/// editors, the `XXX` of ENA's templates, `unknown`, or Biopython's `<unknown id>`.
fn known(value: &str) -> &str {
    let is_placeholder = [".", "xxx", "unknown", "<unknown", "none"]
        .into_iter()
        .any(|placeholder| value.eq_ignore_ascii_case(placeholder));
    if is_placeholder { "" } else { value }
}

/// `51-180` for the location `51..180`, and `c180-51` for its complement. One that starts at the
/// first letter has the accession's own positions, and so gives `None`.
fn slice(location: &str) -> Option<String> {
    let inner = (location.strip_prefix("complement(")).and_then(|rest| rest.strip_suffix(')'));
    let span = inner.unwrap_or(location).split_once("..");
    match span.filter(|(first, last)| is_number(first) && is_number(last)) {
        Some((first, last)) if inner.is_some() => Some(format!("c{last}-{first}")),
        Some(("1", _)) => None,
        Some((first, last)) => Some(format!("{first}-{last}")),
        None => Some(location.into()),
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
