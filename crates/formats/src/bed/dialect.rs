//! What a BED file's head says about all its rows: separator, titles and the order of columns.

use super::cells::{Cells, SEPARATORS, likely_separator};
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
        match cells.split_as_row(first) {
            Some(separator) => dialect.separator = separator,
            None => {
                let below: Vec<_> = first_rows.take(2).map(|(_, row)| row).collect();
                dialect.read_titles(number, first, &below, names);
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

    /// Takes `line` for titles if it can be nothing else. If not, parsing it will name its fault.
    fn read_titles(&mut self, number: u64, line: &str, rows: &[&str], names: &Names<'_>) {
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
        };
        if titles.filled_len() < 3
            || titles.iter().skip(1).take(2).any(is_data)
            || titles.has_numbers(3, 4)
            || names.knows(titles.get(0))
            || CELL_ERRORS.contains(&titles.get(0))
        {
            return;
        }
        self.titles = Some(line.trim().to_owned());
        let Some(row) = row.map(|row| Cells::of(row, self.separator)) else {
            return;
        };
        let named = named_columns(&titles);
        let [name, start, end] = named.unwrap_or(PLAIN);
        let second = rows.get(1).map(|row| Cells::of(row, self.separator));
        let is_counted = row.get(0) == "1" && second.is_some_and(|row| row.get(0) == "2");
        // `write.table` gives row names no title at all; `write.csv` and pandas an empty one.
        let is_shifted = row.len() == titles.len() + 1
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
        let mut notice =
            |message: String| self.notices.push(Notice::at(&self.file, number, message));
        if self.columns != PLAIN {
            let [name, start, end] = self.columns.map(|column| column + 1);
            notice(format!(
                "by these titles, name, start and end are columns {name}, {start} and {end}"
            ));
        }
        if titles.get(name) == "seqnames" && titles.get(end + 1) == "width" {
            notice(format!(
                "{} is read as BED, counting from 0; a GRanges table needs 1 taken off it",
                quote(titles.get(start))
            ));
        }
    }
}

/// The columns of name, start and end, if the titles name all three.
fn named_columns(titles: &Cells) -> Option<[usize; 3]> {
    let key = |title: &str| {
        title
            .to_lowercase()
            .replace(|c: char| !c.is_alphanumeric(), "")
    };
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
