//! Finds a text's records by the names that users give them.

use std::fmt;
use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use foldhash::{HashMap, HashMapExt};
use isaw::Text;

use crate::advice::Advice;
use crate::error::{Error, ErrorKind, Notice, Result, quote};

const PREFIX: &str = "chr";
const SUGGESTIONS: usize = 3;
/// Bounds the work of a refusal: only this many names are compared, and this much of each.
const MAX_COMPARED: (usize, usize) = (100_000, 40);

/// The names of a text's records, against which regions and BED rows are read.
///
/// Where no record has the name that is asked, `chr20` finds `20` and `20` finds `chr20`. `chrM`
/// and `MT` do not find each other, because they can be different sequences. A name without its
/// version, such as `NC_001416`, finds `NC_001416.1` if no other record has that name before its dot.
///
/// ```
/// # use formats::{AlphabetChoice, Input, Names, SequenceReader};
/// # let mut reader = SequenceReader::new(AlphabetChoice::Auto);
/// # reader.read(Input::new("-", &b">20\nACGTACGT\n"[..]))?;
/// # let (text, _) = reader.finish()?;
/// let names = Names::new(&text); // one record, named 20
/// let region = names.region("chr20:3-6")?;
/// assert_eq!((region.name(), region.start(), region.end()), ("chr20", 2, 6));
/// assert!(names.alias_notice().is_some());
/// # Ok::<(), formats::Error>(())
/// ```
pub struct Names<'t> {
    text: &'t Text,
    table: OnceLock<Table<'t>>,
    /// The records whose names end in a version, by the rest; `None` where several share that.
    unversioned: OnceLock<HashMap<&'t str, Option<Place>>>,
    /// The least start of a record that was found by adding or dropping [`PREFIX`], and that of one
    /// found without its version. Being the least, they do not depend on the order of the threads.
    aliased: [AtomicUsize; 2],
}

struct Table<'t> {
    exact: HashMap<&'t str, Place>,
    /// The records whose names start with [`PREFIX`], by the rest.
    unprefixed: HashMap<&'t str, Place>,
    first_duplicate: Option<&'t str>,
}

/// Where a record lies in the text.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub(crate) start: usize,
    pub(crate) len: usize,
    pub(crate) is_duplicate: bool,
}

impl<'t> Names<'t> {
    /// Costs nothing: the table of names is built at the first look-up.
    pub fn new(text: &'t Text) -> Self {
        Self {
            text,
            table: OnceLock::new(),
            unversioned: OnceLock::new(),
            aliased: [usize::MAX; 2].map(AtomicUsize::new),
        }
    }

    /// A notice if records share a name, for answers about whole records.
    pub fn duplicate_notice(&self) -> Option<Notice> {
        let name = quote(self.table().first_duplicate?);
        Some(Notice::new(format!(
            "several records share a name, such as {name}; each is answered on its own, in order"
        )))
    }

    /// A notice if a look-up so far has added or dropped `chr`, or added a version, to find its record.
    pub fn alias_notice(&self) -> Option<Notice> {
        let [prefixed, versioned] = self.aliased.each_ref().map(|start| {
            let start = Some(start.load(Ordering::Relaxed)).filter(|&start| start != usize::MAX)?;
            let mut records = self.text.records();
            Some(records.find(|record| record.range().start == start)?.name())
        });
        let clause = |asked: &str, name: &str, others: &str| {
            let (asked, name) = (quote(asked), quote(name));
            format!("{asked} is read as record {name}, and other names that {others} likewise")
        };
        let prefixed = prefixed.map(|name| {
            let asked = match name.strip_prefix(PREFIX) {
                Some(rest) => rest.to_owned(),
                None => format!("{PREFIX}{name}"),
            };
            clause(&asked, name, &format!("differ by '{PREFIX}'"))
        });
        let versioned =
            versioned.and_then(|name| Some(clause(without_version(name)?, name, "lack a version")));
        let clauses = Vec::from_iter(prefixed.into_iter().chain(versioned));
        (!clauses.is_empty()).then(|| Notice::new(clauses.join("; ")))
    }

    /// How many kinds of alias the [notice](Self::alias_notice) tells of.
    #[doc(hidden)] // For the other isaw crates, and no stable interface.
    #[inline]
    pub fn alias_kinds(&self) -> usize {
        let is_met = |start: &&AtomicUsize| start.load(Ordering::Relaxed) != usize::MAX;
        self.aliased.iter().filter(is_met).count()
    }

    /// The positions in the text of the whole record `name`.
    ///
    /// # Errors
    /// If no record or several have the name.
    #[inline]
    pub fn record(&self, name: &str) -> Result<Range<usize>> {
        let place = self.find(name)?.ok_or_else(|| self.unknown(name))?;
        Ok(place.start..place.start + place.len)
    }

    pub(crate) fn text(&self) -> &'t Text {
        self.text
    }

    fn table(&self) -> &Table<'t> {
        self.table.get_or_init(|| {
            let mut exact = HashMap::<_, Place>::with_capacity(self.text.records().len());
            let mut unprefixed = HashMap::new();
            let mut first_duplicate = None;
            for record in self.text.records() {
                let name = record.name();
                let entry = exact.entry(name).and_modify(|place| {
                    place.is_duplicate = true;
                    first_duplicate.get_or_insert(name);
                });
                let place = *entry.or_insert(Place::of(record.range()));
                if let Some(rest) = name.strip_prefix(PREFIX).filter(|rest| !rest.is_empty()) {
                    unprefixed.insert(rest, place);
                }
            }
            Table {
                exact,
                unprefixed,
                first_duplicate,
            }
        })
    }

    #[inline]
    pub(crate) fn exact(&self, name: &str) -> Option<Place> {
        self.table().exact.get(name).copied()
    }

    /// The record that `name` is an alias of. This leaves no trace for the notice.
    #[inline]
    pub(crate) fn alias(&self, name: &str) -> Option<Place> {
        self.by_prefix(name).or_else(|| self.by_accession(name))
    }

    fn by_accession(&self, name: &str) -> Option<Place> {
        let places = self.unversioned.get_or_init(|| {
            let mut places = HashMap::new();
            for record in self.text.records() {
                if let Some(accession) = without_version(record.name()) {
                    let entry = places.entry(accession).and_modify(|place| *place = None);
                    entry.or_insert(Some(Place::of(record.range())));
                }
            }
            places
        });
        *places.get(name)?
    }

    #[inline]
    fn by_prefix(&self, name: &str) -> Option<Place> {
        match name.strip_prefix(PREFIX) {
            Some(rest) => self.exact(rest),
            None => self.table().unprefixed.get(name).copied(),
        }
    }

    /// Whether `name` means any record. Unlike an error, the answer costs no search for close names.
    pub fn knows(&self, name: &str) -> bool {
        self.exact(name).or_else(|| self.alias(name)).is_some()
    }

    /// The one record that `name` means, or `None` if it means none.
    #[inline]
    pub(crate) fn find(&self, name: &str) -> Result<Option<Place>> {
        let place = self.exact(name).or_else(|| {
            let (place, least) = match self.by_prefix(name) {
                Some(place) => (place, &self.aliased[0]),
                None => (self.by_accession(name)?, &self.aliased[1]),
            };
            if place.start < least.load(Ordering::Relaxed) {
                least.fetch_min(place.start, Ordering::Relaxed);
            }
            Some(place)
        });
        match place {
            Some(place) if place.is_duplicate => Err(duplicate(name)),
            _ => Ok(place),
        }
    }

    pub(crate) fn only_record(&self) -> Option<(&'t str, Place)> {
        let record = self
            .text
            .record(0)
            .filter(|_| self.text.records().len() == 1)?;
        Some((record.name(), Place::of(record.range())))
    }

    /// The error for a name that means no record, with the closest ones.
    pub(crate) fn unknown(&self, name: &str) -> Error {
        let key = |name: &str| {
            let start: String = name.chars().take(MAX_COMPARED.1).collect();
            let start = start.to_lowercase();
            match start.strip_prefix(PREFIX).unwrap_or(&start) {
                "mt" => "m".to_owned(),
                rest => rest.to_owned(),
            }
        };
        let asked = key(name);
        let mut closest: Vec<(usize, &str)> = Vec::new();
        for record in self.text.records().take(MAX_COMPARED.0) {
            let known = key(record.name());
            // A name that only lacks its version, of which there are several, is as close as can be.
            let stem = known.rsplit_once('.').map(|(stem, _)| stem);
            let distance = match stem == Some(&asked) {
                true => 0,
                false => strsim::levenshtein(&asked, &known),
            };
            if closest.iter().all(|&(_, name)| name != record.name()) {
                let at = closest.partition_point(|&(other, _)| other <= distance);
                closest.insert(at, (distance, record.name()));
                closest.truncate(SUGGESTIONS);
            }
        }
        let closest: Vec<_> = closest.iter().map(|(_, name)| quote(name)).collect();
        let cause = match closest.as_slice() {
            [] => "the text has no records".to_owned(),
            [only] => format!("the closest is {only}"),
            _ => format!("the closest are {}", closest.join(", ")),
        };
        let cause = format!("no record is named {}; {cause}", quote(name));
        Error::new(ErrorKind::UnknownName, cause).with_advice(Advice::SkipMissing)
    }
}

impl fmt::Debug for Names<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Names").finish_non_exhaustive()
    }
}

impl Place {
    fn of(range: Range<usize>) -> Self {
        Self {
            start: range.start,
            len: range.len(),
            is_duplicate: false,
        }
    }

    /// The positions in the text of `range`, which counts from the start of this record.
    #[inline(always)]
    pub(crate) fn in_text(self, name: &str, range: Range<usize>) -> Result<Range<usize>> {
        if range.start > range.end {
            return Err(backwards(range.start, range.end));
        }
        if range.end > self.len {
            return Err(self.past_the_end(name, "end", range.end));
        }
        Ok(self.start + range.start..self.start + range.end)
    }

    /// The error for a position that lies after the record's end.
    #[cold]
    pub(crate) fn past_the_end(self, name: &str, role: &str, position: usize) -> Error {
        let (name, len) = (quote(name), self.len);
        let cause =
            format!("the {role} {position} is past the end of {name}, whose length is {len}");
        Error::new(ErrorKind::OutOfRange, cause)
            .advise("Check that the ranges were made for this version of the sequence.")
    }
}

/// `NC_001416` for `NC_001416.1`. A name such as `1.5` is a number, and has no version.
fn without_version(name: &str) -> Option<&str> {
    let (accession, version) = name.rsplit_once('.')?;
    let is_version = !version.is_empty() && version.bytes().all(|byte| byte.is_ascii_digit());
    (is_version && accession.contains(char::is_alphabetic)).then_some(accession)
}

#[cold]
pub(crate) fn backwards(start: usize, end: usize) -> Error {
    let cause = format!("the start {start} is after the end {end}");
    Error::new(ErrorKind::OutOfRange, cause).with_advice(Advice::SplitOrStrand)
}

/// The error for a 0 among positions that count from 1, as this `rule` says.
#[cold]
pub(crate) fn position_zero(rule: &str) -> Error {
    Error::new(
        ErrorKind::OutOfRange,
        format!("there is no position 0: {rule}"),
    )
    .advise("Add 1 to a start that comes from a BED file.")
}

#[cold]
fn duplicate(name: &str) -> Error {
    let cause = format!(
        "the name {} is a duplicate: several records have it",
        quote(name)
    );
    Error::new(ErrorKind::DuplicateName, cause)
        .advise("Rename the records, or give no ranges to get an answer for each.")
}
