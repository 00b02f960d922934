//! What the titles of a table's columns mean.

use super::cells::{Cells, SEPARATORS};
use super::remarks::CELL_ERRORS;
use crate::error::{Error, ErrorKind, Result, quote};
use crate::number::{MISSING, is_numeric};

/// The columns of name, start and end in plain BED.
pub(super) const PLAIN: [usize; 3] = [0, 1, 2];

/// Bounds the work on a first line of millions of cells.
const MOST_KEYS: usize = 4096;

// Each list holds titles as `key` spells them, the most telling first.
const NAMES: &str = "chrom chr chromosome chromosomename chromosomescaffoldname genoname \
                     seqnames seqname seqid contig scaffold";
const STARTS: &str = "chromstart start chrstart startposition startpos begin from \
                      txstart genostart genestart transcriptstart";
const ENDS: &str = "chromend end chrend endposition endpos stop to \
                    txend genoend geneend transcriptend";
const POSITIONS: &str = "pos position offset";
const LENGTHS: &str = "length len width size";
const VALUES: &str = "score value depth dp coverage cov count counts reads height signal";
const LABELS: &str = "name id strand gene ref alt";
// These may title the records' names, but as often something else.
const LOOSE_NAMES: &str = "name rname sequence seq ref reference";
// These are enough as the first or last part of a title, if it stands where BED has the column.
const NAME_PARTS: &str = "chr chrom chromosome contig scaffold";
const START_PARTS: &str = "start begin from left first";
const END_PARTS: &str = "end stop to right last fin finish";

/// A line, cut as if it were titles.
pub(super) struct Titles {
    pub(super) cells: Cells,
    pub(super) separator: u8,
    keys: Vec<String>,
}

impl Titles {
    /// `None` if the line has under three cells, or a number where a row has its start or end.
    ///
    /// A title may hold spaces, so they part titles only if nothing else does.
    pub(super) fn of(line: &str) -> Option<Self> {
        let cut = |separator| {
            let cells = Cells::of(line, separator);
            (cells.len() >= 3).then(|| Self {
                keys: cells.iter().take(MOST_KEYS).map(key).collect(),
                cells,
                separator,
            })
        };
        let marks = SEPARATORS.into_iter().filter(|&mark| mark != b' ');
        let titles = marks.filter_map(cut).min_by_key(|t| t.columns().is_none());
        let titles = titles.or_else(|| cut(b' '))?;
        let is_range = Cells::default().split_as_row(line).is_some();
        (!is_range || titles.are_numbered()).then_some(titles)
    }

    pub(super) fn key(&self, column: usize) -> &str {
        self.keys.get(column).map_or("", String::as_str)
    }

    /// The column whose key comes first in `list`.
    pub(super) fn find(&self, list: &str) -> Option<usize> {
        (list.split(' ')).find_map(|known| self.keys.iter().position(|key| key == known))
    }

    fn is(&self, column: usize, list: &str) -> bool {
        list.split(' ').any(|known| known == self.key(column))
    }

    fn has_part(&self, column: usize, parts: &str) -> bool {
        let key = self.key(column);
        // Two letters are part of too many words.
        let is_part = |part: &str| part.len() > 2 && (key.starts_with(part) || key.ends_with(part));
        self.is(column, parts) || parts.split(' ').any(is_part)
    }

    pub(super) fn is_length(&self, column: usize) -> bool {
        self.is(column, LENGTHS)
    }

    pub(super) fn is_measure(&self, column: usize) -> bool {
        self.is_length(column) || self.is(column, VALUES)
    }

    /// The columns of name, start and end, if the titles say which they are.
    pub(super) fn columns(&self) -> Option<[usize; 3]> {
        let name = self.find(NAMES);
        let is_name_first = self.is(0, NAMES) || self.has_part(0, NAME_PARTS);
        let as_in_bed = [name.filter(|_| !is_name_first).unwrap_or(0), 1, 2];
        // A row may hold two ranges. One that stands whole as in BED comes before a later one.
        let is_range_first = self.key(1).contains("start") && self.key(2).contains("end");
        match (name, self.find(STARTS), self.find(ENDS)) {
            _ if is_range_first && is_name_first => Some(PLAIN),
            (Some(name), Some(start), Some(end)) => Some([name, start, end]),
            _ if is_range_first || self.has_part(1, START_PARTS) && self.has_part(2, END_PARTS) => {
                Some(as_in_bed)
            }
            _ => name
                .zip(self.twin_start())
                .map(|(name, start)| [name, start, start + 1]),
        }
    }

    /// The first title of a start whose neighbour is the same title for the end.
    fn twin_start(&self) -> Option<usize> {
        let are_twins =
            |[start, end]: &[String; 2]| start != end && start.replace("start", "end") == *end;
        self.keys.array_windows().position(are_twins)
    }

    /// The column of the strand, if a title names one.
    pub(super) fn strand(&self) -> Option<usize> {
        let has_it = |&column: &usize| self.has_part(column, "strand");
        (self.find("strand")).or_else(|| (0..self.keys.len()).find(has_it))
    }

    /// Whether the name or both ends are titled in full, and not only by parts that a sentence may have.
    pub(super) fn are_spelled_out(&self) -> bool {
        self.has_name() || self.is(1, STARTS) && self.is(2, ENDS)
    }

    /// Whether they only count the columns: `0,1,2` in pandas, and `V1,V2,V3` in R.
    pub(super) fn are_numbered(&self) -> bool {
        let titles = &self.keys[usize::from(self.cells.get(0).is_empty())..];
        let count = |prefix, first: usize| {
            let mut numbers = titles.iter().zip(first..);
            numbers.all(|(title, number)| *title == format!("{prefix}{number}"))
        };
        // A key has lost any point or sign.
        let is_bare = self.cells.iter().all(|cell| !cell.contains(['.', '-']));
        titles.len() >= 3 && is_bare && (count("", 0) || count("v", 1) || count("x", 1))
    }

    /// Whether the first three are words, and not what is left of a damaged row.
    pub(super) fn are_words(&self) -> bool {
        let is_word = |cell: &str| {
            cell.starts_with(|first: char| !first.is_ascii_digit())
                && !is_numeric(cell)
                && !MISSING.contains(&cell)
                && !CELL_ERRORS.contains(&cell)
        };
        let [first, second, third] = PLAIN.map(|column| self.cells.get(column));
        (first.is_empty() || is_word(first)) && is_word(second) && is_word(third)
    }

    /// Whether any is the title of a name, a start or a position.
    pub(super) fn has_known(&self) -> bool {
        ([NAMES, STARTS, POSITIONS].into_iter()).any(|list| self.find(list).is_some())
    }

    pub(super) fn starts_with_name(&self) -> bool {
        self.is(0, NAMES)
    }

    pub(super) fn has_name(&self) -> bool {
        self.find(NAMES).is_some()
    }

    /// Whether the second is the title of a start or a position.
    pub(super) fn has_start_second(&self) -> bool {
        self.has_part(1, "start") || self.is(1, POSITIONS)
    }

    /// Whether they start with a name, a position, and another or a measure, as a sentence does not.
    pub(super) fn starts_like_table(&self) -> bool {
        let is_start = |column| self.is(column, STARTS) || self.is(column, POSITIONS);
        (self.starts_with_name() || self.is(0, LOOSE_NAMES))
            && (is_start(1) && (self.is(2, ENDS) || self.is_measure(2))
                || self.is(1, ENDS) && is_start(2))
    }

    /// Whether each from this column on is a usual title of a further column.
    pub(super) fn are_usual_from(&self, first: usize) -> bool {
        (first..self.keys.len()).all(|column| self.is(column, LABELS) || self.is_measure(column))
    }

    /// Refuses titles which say that the two columns after `name` are not start and end.
    pub(super) fn check(&self, name: usize) -> Result<()> {
        let (start, end) = (name + 1, name + 2);
        let is_other = |column, list| {
            self.is(column, list) || self.is(column, NAMES) || self.is_measure(column)
        };
        let is_no_end = !self.has_part(end, END_PARTS)
            && (self.has_part(end, LENGTHS) || self.has_part(end, VALUES) || self.is(end, LABELS));
        let (column, role) = if is_other(start, ENDS) {
            (start, "a start")
        } else if is_other(end, STARTS) || is_no_end {
            (end, "an end")
        } else {
            return Ok(());
        };
        let title = quote(self.cells.get(column));
        let cause = format!("the column {title} stands where BED has {role}");
        Err(Error::new(ErrorKind::Format, cause)
            .advise("Give the table columns titled chrom, start and end."))
    }
}

/// A title in lower case, with letters and digits alone, and without its unit. UCSC puts the
/// assembly and the table before it when it joins tables, as in `hg38.knownGene.txStart`.
fn key(title: &str) -> String {
    let title = match title.split('.').collect::<Vec<_>>()[..] {
        [assembly, _, title] if assembly.ends_with(|c: char| c.is_ascii_digit()) => title,
        _ => title,
    };
    let key = (title.to_lowercase()).replace(|c: char| !c.is_alphanumeric(), "");
    key.strip_suffix("bp").unwrap_or(&key).to_owned()
}
