//! What a BED file's head says about all its rows: separator, titles and the order of columns.

use super::cells::{Cells, SEPARATORS, likely_separator};
use super::strand::PLAIN_STRAND;
use crate::error::{Error, ErrorKind, Notice, Result, quote};
use crate::foreign::Foreign;
use crate::names::Names;
use crate::number::is_numeric;
use crate::stream::{Head, Lookahead, numbered_lines};

/// The columns of name, start and end in plain BED.
pub(super) const PLAIN: [usize; 3] = [0, 1, 2];

/// Titles of those columns, in lower case and with letters alone, the most telling first.
const TITLES: [&[&str]; 3] = [
    &[
        "chrom",
        "chr",
        "chromosome",
        "chromosomename",
        "seqnames",
        "seqname",
        "seqid",
        "contig",
        "scaffold",
    ],
    &[
        "chromstart",
        "start",
        "chrstart",
        "startposition",
        "startpos",
        "begin",
        "from",
    ],
    &[
        "chromend",
        "end",
        "chrend",
        "endposition",
        "endpos",
        "stop",
        "to",
    ],
];

/// Titles of a third column that holds numbers, but no end.
const NOT_ENDS: [&str; 6] = ["length", "len", "width", "size", "score", "value"];

/// What R and pandas write for a missing number.
const MISSING: [&str; 4] = ["NA", "<NA>", "NaN", "nan"];

/// What a spreadsheet writes for a formula that failed. A row that starts so is no comment.
const CELL_ERRORS: [&str; 7] = [
    "#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!",
];

#[derive(Debug)]
pub(super) struct Dialect {
    pub(super) file: String,
    /// The first row's. Where the columns are [`PLAIN`], another row may use another.
    pub(super) separator: u8,
    /// The columns of name, start and end.
    pub(super) columns: [usize; 3],
    /// Which of the further cells is the strand.
    pub(super) strand: usize,
    /// Whether the first column holds the row names of R or pandas, which are dropped.
    pub(super) has_row_names: bool,
    /// The row of titles. It is skipped wherever it comes again, as it does in joined files.
    pub(super) titles: Option<String>,
    /// The columns that are in use. Empty cells after them are dropped.
    pub(super) width: usize,
    pub(super) notices: Vec<Notice>,
}

/// Whether a line is blank, a comment, an instruction to a browser or a row of empty cells.
pub(super) fn is_skipped(line: &str) -> bool {
    let is_filler = |c: char| c.is_whitespace() || ",;\"".contains(c);
    let content = line.trim_start_matches(|c: char| c.is_whitespace() || c == '"');
    let is_cell_error = || CELL_ERRORS.iter().any(|error| content.starts_with(error));
    let is_instruction = |word| {
        let rest: Option<&str> = content.strip_prefix(word);
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(is_filler))
            && Cells::default().split_as_row(line).is_none()
    };
    content.starts_with('#') && !is_cell_error() || line.chars().all(is_filler)
        || ["track", "browser"].into_iter().any(is_instruction)
        // Excel's way to name the separator.
        || content.starts_with("sep=") && content.len() <= 6
}

impl Dialect {
    pub(super) fn of(file: &str, lines: &mut Lookahead<'_>, names: &Names<'_>) -> Result<Self> {
        let is_enough = |head: &str| {
            let mut rows = head.split_inclusive('\n').filter(|line| !is_skipped(line));
            Foreign::of_header(head).is_some() || head.starts_with('>') || rows.nth(2).is_some()
        };
        let Head { mut text, is_whole } = Head::of(lines, is_enough)?;
        if let Some(format) = Foreign::of_header(&text) {
            return Err(format.refuse_as_bed());
        }
        if text.starts_with('>') {
            return Err(
                Error::new(ErrorKind::Format, "this is a FASTA file, not BED")
                    .advise("Check the order of the arguments."),
            );
        }
        if !is_whole {
            text.truncate(text.rfind('\n').unwrap_or(0));
        }
        let mut dialect = Self {
            file: file.to_owned(),
            separator: b'\t',
            columns: PLAIN,
            strand: PLAIN_STRAND,
            has_row_names: false,
            titles: None,
            width: 3,
            notices: Vec::new(),
        };
        let rows = numbered_lines(&text).filter(|(_, line)| !is_skipped(line));
        let mut first_rows = rows.clone();
        let Some((number, first)) = first_rows.next() else {
            return Ok(dialect);
        };
        let mut cells = Cells::default();
        let above = numbered_lines(&text).take_while(|&(line, _)| line < number);
        let comment = above.filter(|(_, line)| line.starts_with('#')).last();
        if !comment.is_some_and(|(number, line)| dialect.read_comment(number, line, first, names)) {
            match cells.split_as_row(first) {
                Some(separator) if !are_column_numbers(&cells, names) => {
                    dialect.separator = separator;
                }
                _ => {
                    let below: Vec<_> = first_rows.take(2).map(|(_, row)| row).collect();
                    dialect.read_titles(number, first, &below, names)?;
                }
            }
        }
        if let Some(titles) = dialect.titles.as_deref().or(comment.map(|(_, line)| line)) {
            let titles = Cells::of(titles, dialect.separator);
            let shift = usize::from(dialect.has_row_names && !titles.get(0).is_empty());
            let titled = titles.iter().position(|title| key(title) == "strand");
            if let Some(column) = titled.map(|column| column + shift) {
                let before = usize::from(dialect.has_row_names)..column;
                dialect.strand = before.filter(|at| !dialect.columns.contains(at)).count();
            }
        }
        for (_, row) in rows.take(1000) {
            cells.split(row, dialect.separator);
            // Between spaces, the words of a title are no measure of the columns.
            if dialect.separator != b' ' {
                dialect.width = dialect.width.max(cells.filled_len());
            }
        }
        Ok(dialect)
    }

    /// Takes the columns from a comment, if it is titles that fit `row` and are not in BED's order.
    /// The UCSC Table Browser writes `#bin chrom chromStart chromEnd`.
    fn read_comment(&mut self, number: u64, line: &str, row: &str, names: &Names<'_>) -> bool {
        let fitting = b"\t;,".iter().find_map(|&separator| {
            let (titles, row) = (Cells::of(line, separator), Cells::of(row, separator));
            let columns @ [name, start, end] = named_columns(&titles)?;
            let fits = titles.len() == row.len()
                && row.has_numbers(start, end)
                && (names.knows(row.get(name)) || !names.knows(row.get(0)));
            (fits && columns != PLAIN).then_some((separator, columns))
        });
        if let Some(found) = fitting {
            (self.separator, self.columns) = found;
            self.notice_columns(number);
        }
        fitting.is_some()
    }

    fn notice_columns(&mut self, number: u64) {
        let [name, start, end] = self.columns.map(|column| column + 1);
        let message =
            format!("by these titles, name, start and end are columns {name}, {start} and {end}");
        self.notices.push(Notice::at(&self.file, number, message));
    }

    /// Takes `line` for titles if it can be nothing else. If not, parsing it will name its fault.
    fn read_titles(
        &mut self,
        number: u64,
        line: &str,
        rows: &[&str],
        names: &Names<'_>,
    ) -> Result<()> {
        let row = rows.first().copied();
        let splits = |separator, line| Cells::of(line, separator).len() >= 3;
        let fits =
            |&separator: &u8| splits(separator, line) && splits(separator, row.unwrap_or(line));
        self.separator = (SEPARATORS.into_iter().find(fits)).unwrap_or(likely_separator(line));
        let titles = Cells::of(line, self.separator);
        let is_data = |cell: &str| {
            cell.bytes()
                .next()
                .is_none_or(|first| first.is_ascii_digit())
                || is_numeric(cell)
                || MISSING.contains(&cell)
        };
        let is_row = titles.filled_len() < 3
            || titles.iter().skip(1).take(2).any(is_data)
            || titles.has_numbers(3, 4)
            || names.knows(titles.get(0))
            || CELL_ERRORS.contains(&titles.get(0));
        if is_row && !are_column_numbers(&titles, names) {
            return Ok(());
        }
        self.titles = Some(line.trim().to_owned());
        let Some(row) = row.map(|row| Cells::of(row, self.separator)) else {
            return Ok(());
        };
        let named = named_columns(&titles);
        let [name, start, end] = named.unwrap_or(PLAIN);
        let second = rows.get(1).map(|row| Cells::of(row, self.separator));
        let is_counted = row.get(0) == "1" && second.is_some_and(|row| row.get(0) == "2");
        // `write.table` gives row names no title at all; `write.csv` and pandas an empty one.
        let is_shifted = row.len() == titles.len() + 1
            && !titles.get(0).is_empty()
            && row.has_numbers(start + 1, end + 1)
            && (!is_numeric(row.get(name + 1)) || names.knows(row.get(name + 1)) || is_counted);
        let is_untitled = titles.get(0).is_empty() && (named.is_some() || row.has_numbers(2, 3));
        self.has_row_names = is_shifted || is_untitled;
        self.columns = match named {
            _ if is_shifted => [name + 1, start + 1, end + 1],
            Some(columns) if row.has_numbers(start, end) => columns,
            _ if is_untitled => [1, 2, 3],
            _ => PLAIN,
        };
        if named.is_none() {
            check_titles(&titles, usize::from(is_untitled))
                .map_err(|error| error.at_line(number))?;
        }
        if self.columns != PLAIN {
            self.notice_columns(number);
        }
        if titles.get(name) == "seqnames" && titles.get(end + 1) == "width" {
            let message = format!(
                "{} is read as BED, counting from 0; a GRanges table needs 1 taken off it",
                quote(titles.get(start))
            );
            self.notices.push(Notice::at(&self.file, number, message));
        }
        Ok(())
    }
}

/// Whether cells are `0,1,2,…`, as pandas titles columns that have no names.
fn are_column_numbers(cells: &Cells, names: &Names<'_>) -> bool {
    let first = usize::from(cells.get(0).is_empty());
    let mut numbers = cells.iter().skip(first).enumerate();
    cells.len() >= first + 3
        && numbers.all(|(number, cell)| cell == number.to_string())
        && (first == 1 || !names.knows("0"))
}

/// Refuses titles which say that the two columns after `name` are not start and end.
fn check_titles(titles: &Cells, name: usize) -> Result<()> {
    let [start, end] = [name + 1, name + 2].map(|column| key(titles.get(column)));
    let (column, role) = if TITLES[0].contains(&&*start) || TITLES[2].contains(&&*start) {
        (name + 1, "a start")
    } else if NOT_ENDS.contains(&&*end) || TITLES[0].contains(&&*end) {
        (name + 2, "an end")
    } else {
        return Ok(());
    };
    let title = quote(titles.get(column));
    let cause = format!("the column {title} stands where BED has {role}");
    Err(Error::new(ErrorKind::Format, cause)
        .advise("Give the table columns titled chrom, start and end."))
}

/// A title in lower case, with letters and digits alone, and without its unit.
fn key(title: &str) -> String {
    let key = title
        .to_lowercase()
        .replace(|c: char| !c.is_alphanumeric(), "");
    key.strip_suffix("bp").unwrap_or(&key).to_owned()
}

/// The columns of name, start and end, if the titles name all three.
fn named_columns(titles: &Cells) -> Option<[usize; 3]> {
    let keys: Vec<String> = titles.iter().map(key).collect();
    // A table that starts like BED is BED, whatever later columns are called.
    let is_plain = |column: usize, word| keys.get(column).is_some_and(|key| key.contains(word));
    if is_plain(1, "start") && is_plain(2, "end") {
        return Some(PLAIN);
    }
    let [name, start, end] = TITLES.map(|known| {
        let mut known = known.iter();
        known.find_map(|known| keys.iter().position(|key| key == known))
    });
    Some([name?, start?, end?])
}
