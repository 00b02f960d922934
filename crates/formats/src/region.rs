//! Regions as samtools writes them: from 1, with both ends included.

use std::ops::Range;

use crate::error::{Error, ErrorKind, quote};
use crate::names::{Names, Place, backwards, position_zero};
use crate::number::{Notation, parse_position};

/// What stands between a region's start and end. Word processors make the hyphen a dash.
const DASHES: [char; 2] = ['-', '–'];

/// A range that lies inside a record: a region, or a row of a BED file.
#[derive(Clone, Debug)]
pub struct Region<'a> {
    pub(crate) name: &'a str,
    pub(crate) start: usize,
    pub(crate) range: Range<usize>,
    /// The further cells, each after the same one-byte separator.
    pub(crate) extra: &'a str,
    pub(crate) is_reverse: bool,
}

impl<'a> Region<'a> {
    /// The record's name as it was asked, which may be an alias.
    #[inline]
    pub fn name(&self) -> &'a str {
        self.name
    }

    /// The first position in the record, counted from 0.
    #[inline]
    pub fn start(&self) -> usize {
        self.start
    }

    /// The position in the record after the last.
    #[inline]
    pub fn end(&self) -> usize {
        self.start + self.range.len()
    }

    /// The same positions in the whole text, as an index takes them.
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// Whether the row's strand is `-`. It never is unless the reader is
    /// [`stranded`](crate::BedReader::stranded).
    #[inline]
    pub fn is_reverse(&self) -> bool {
        self.is_reverse
    }

    /// A BED row's further cells, without their quotes. One that was quoted may hold a tab.
    #[inline]
    pub fn extra(&self) -> ExtraCells<'a> {
        ExtraCells(self.extra)
    }
}

/// The cells of a row after its name, start and end. The default has none.
#[derive(Clone, Debug, Default)]
pub struct ExtraCells<'a>(
    /// Each cell, after the same one-byte separator.
    pub(crate) &'a str,
);

/// Two are equal if they have the same cells left. That takes no time if one is a copy of the other.
impl PartialEq for ExtraCells<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0) || Iterator::eq(self.clone(), other.clone())
    }
}

impl Eq for ExtraCells<'_> {}

impl<'a> Iterator for ExtraCells<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        let separator = self.0.bytes().next()?;
        let cells = self.0.get(1..)?;
        let len = cells.bytes().position(|byte| byte == separator);
        let cell;
        (cell, self.0) = cells.split_at(len.unwrap_or(cells.len()));
        Some(cell.trim_ascii())
    }
}

/// One way to cut a region into a name and positions.
type Reading<'a> = (&'a str, Option<&'a str>);

impl Names<'_> {
    /// Reads `chr1`, `chr1:100-200`, `chr1:1,000-2,000`, `chr1:100`, `chr1:100-`, `chr1:-200`
    /// or `{odd:name}:1-5`; and `8-14`, if the text has a single record.
    ///
    /// A name may hold colons without braces, as long as only one reading matches a record.
    ///
    /// # Errors
    /// [`ErrorKind::UnknownName`] if no reading matches a record, [`ErrorKind::DuplicateName`] if
    /// two readings or two records do, and another kind for positions that are malformed, 0,
    /// backwards or past the record's end.
    pub fn region<'a>(&'a self, region: &'a str) -> Result<Region<'a>, Error> {
        let region = region.trim();
        let (name, positions) = self.reading(region)?;
        let (name, place, positions) = match (self.find(name)?, self.only_record()) {
            (Some(place), _) => (name, place, positions),
            (None, Some((only, place))) if is_bare_range(region) => (only, place, Some(region)),
            (None, None) if is_bare_range(region) => {
                let cause = format!(
                    "region {} names no record, and there are several",
                    quote(region)
                );
                return Err(
                    Error::new(ErrorKind::Syntax, cause).advise("Write it as NAME:START-END.")
                );
            }
            (None, _) => return Err(self.unknown(name)),
        };
        let within = match positions {
            Some(positions) => parse_positions(positions, name, place)
                .map_err(|error| error.in_file(&format!("region {}", quote(region))))?,
            None => 0..place.len,
        };
        Ok(Region {
            name,
            start: within.start,
            range: place.start + within.start..place.start + within.end,
            extra: "",
            is_reverse: false,
        })
    }

    /// A range of the record `name`, in that record's coordinates as BED has them: from 0, and
    /// without its end.
    ///
    /// # Errors
    /// If no record or several have the name, or the range is backwards or past the record's end.
    pub fn range<'a>(&self, name: &'a str, range: Range<usize>) -> Result<Region<'a>, Error> {
        let place = self.find(name)?.ok_or_else(|| self.unknown(name))?;
        Ok(Region {
            name,
            start: range.start,
            range: place.in_text(name, range)?,
            extra: "",
            is_reverse: false,
        })
    }

    /// Like [`range`](Self::range), from `start` to the record's end.
    ///
    /// # Errors
    /// As that.
    pub fn range_from<'a>(&self, name: &'a str, start: usize) -> Result<Region<'a>, Error> {
        let place = self.find(name)?.ok_or_else(|| self.unknown(name))?;
        if start > place.len {
            return Err(place.past_the_end(name, "start", start));
        }
        self.range(name, start..place.len)
    }

    /// The reading that matches a record, or else the one to complain of.
    fn reading<'a>(&self, region: &'a str) -> Result<Reading<'a>, Error> {
        let braced = region
            .strip_prefix('{')
            .and_then(|rest| rest.rsplit_once('}'));
        let braced = braced.and_then(|(name, rest)| match rest {
            "" => Some((name, None)),
            _ => Some((name, Some(rest.strip_prefix(':')?))),
        });
        if let Some(reading) = braced.filter(|(name, _)| self.knows(name)) {
            return Ok(reading);
        }
        let whole = (region, None);
        let Some((name, positions)) = region.rsplit_once(':') else {
            return Ok(braced.filter(|_| !self.knows(region)).unwrap_or(whole));
        };
        let cut = (name, Some(positions));
        // An exact name comes before an alias, and both before none.
        let merit = |name| (self.exact(name).is_some(), self.knows(name));
        if !self.knows(region) {
            let is_cut = self.knows(name) || is_positions(positions);
            return Ok(braced.filter(|_| !self.knows(name)).unwrap_or(if is_cut {
                cut
            } else {
                whole
            }));
        }
        if !is_positions(positions) || merit(region) > merit(name) {
            return Ok(whole);
        }
        if merit(name) > merit(region) {
            return Ok(cut);
        }
        let cause = format!(
            "region {} is ambiguous: it is a record's name, and a range of record {}",
            quote(region),
            quote(name)
        );
        let (whole, cut) = (format!("{{{region}}}"), format!("{{{name}}}:{positions}"));
        let advice = format!(
            "Put the name in braces: {} or {}.",
            quote(&whole),
            quote(&cut)
        );
        Err(Error::new(ErrorKind::DuplicateName, cause).advise(advice))
    }
}

/// A number alone is more likely the wrong chromosome than a position, and a negative one may be
/// meant to count from the end.
fn is_bare_range(text: &str) -> bool {
    is_positions(text) && text.contains(DASHES) && !text.starts_with(DASHES)
}

fn is_positions(text: &str) -> bool {
    let is_part = |c: char| c.is_ascii_digit() || ",.+eEkKmMgG ".contains(c) || DASHES.contains(&c);
    let unsigned = text.strip_prefix(DASHES).unwrap_or(text);
    unsigned.starts_with(|c: char| c.is_ascii_digit()) && text.chars().all(is_part)
}

fn parse_positions(text: &str, name: &str, place: Place) -> Result<Range<usize>, Error> {
    // A dash at the very start is a minus sign if another follows.
    let dash = text.match_indices(DASHES).find(|&(at, _)| at > 0);
    let (first, last) = match dash {
        Some((at, dash)) => (text[..at].trim(), text[at + dash.len()..].trim()),
        None => match text.strip_prefix(DASHES) {
            Some(last) if !last.trim().is_empty() => ("1", last.trim()),
            _ => (text.trim(), ""),
        },
    };
    let parse = |text, role| {
        parse_position(text, role, Notation::Region).map_err(|error| {
            error.advise("Write it as NAME:START-END, in whole numbers that count from 1.")
        })
    };
    let first = parse(first, "start")?;
    let last = (!last.is_empty()).then(|| parse(last, "end")).transpose()?;
    match last {
        _ if first == 0 || last == Some(0) => Err(position_zero(
            "regions count from 1, with both ends included",
        )),
        Some(last) if first > last => Err(backwards(first, last)),
        Some(last) if last > place.len => Err(place.past_the_end(name, "end", last)),
        None if first > place.len => Err(place.past_the_end(name, "start", first)),
        _ => Ok(first - 1..last.unwrap_or(place.len)),
    }
}
