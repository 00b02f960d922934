//! What a table's head says about all its rows.
//!
//! There is one rule. With the remarks set aside, the columns are those that the titles name, or
//! else the first three, which the titles must then not contradict. The titles are the first line
//! that is left or, if that is a row, a comment above it.

use super::cells::Cells;
use super::counting::sign_of_counting_from_one;
use super::heading::{Heading, sample};
use super::remarks::is_remark;
use super::strand::PLAIN_STRAND;
use super::tally::Tally;
use super::titles::{PLAIN, Titles};
use super::vcf::are_variants;
use crate::error::{Notice, Result, quote};
use crate::foreign;
use crate::names::Names;
use crate::stream::numbered_lines;

#[derive(Debug)]
pub(super) struct Dialect {
    /// The first row's. Where the columns are [`PLAIN`], each row has its own.
    pub(super) separator: u8,
    /// The columns of name, start and end.
    pub(super) columns: [usize; 3],
    /// Which of the further cells is the strand, if any.
    pub(super) strand: Option<usize>,
    /// How many further cells have titles, if the strand is one of them.
    pub(super) titled: Option<usize>,
    /// Whether the first column holds the row names of R or pandas, which are dropped.
    pub(super) has_row_names: bool,
    /// The row of titles. It is skipped wherever it comes again, as it does in joined files.
    pub(super) titles: Option<String>,
    /// Between commas or semicolons, empty cells after this many are a spreadsheet's padding.
    pub(super) width: usize,
    notices: Vec<Notice>,
    /// The comments that could be rows.
    pub(super) commented_rows: Tally,
    /// The rows whose strand is `1`, in a column that could as well hold a score.
    pub(super) strands_of_one: Tally,
}

impl Dialect {
    /// `head` has only whole lines.
    pub(super) fn of(file: &str, head: &str, names: &Names<'_>) -> Result<Self> {
        let mut dialect = Self {
            separator: b'\t',
            columns: PLAIN,
            strand: Some(PLAIN_STRAND),
            titled: None,
            has_row_names: false,
            titles: None,
            width: usize::MAX,
            notices: Vec::new(),
            commented_rows: Tally::default(),
            strands_of_one: Tally::default(),
        };
        let lines = numbered_lines(head).filter(|(_, line)| !is_remark(line));
        let Some((number, first)) = lines.clone().next() else {
            return Ok(dialect);
        };
        let lines: Vec<_> = lines.map(|(_, line)| line).collect();
        let heading = Heading::find(head, number, &lines, names);
        let has_title_row = heading.as_ref().is_some_and(|heading| !heading.is_comment);
        dialect.titles = has_title_row.then(|| first.trim().to_owned());
        let rows = &lines[usize::from(has_title_row)..];
        let mut titles = None;
        if let Some(heading) = &heading {
            let is_followed = dialect.follow(file, heading, names);
            titles = is_followed.map_err(|error| error.at_line(heading.line))?;
        }
        if dialect.columns == PLAIN
            && let Some(row) = rows.first()
        {
            dialect.separator = Cells::default().split_as_row(row).unwrap_or(b'\t');
        }
        let sample = sample(rows, dialect.separator);
        if heading.is_none() && are_variants(&sample, names) {
            return Err(foreign::VCF.refuse_as_bed().at_line(number));
        }
        if let Some(sign) = sign_of_counting_from_one(titles, &sample, dialect.columns) {
            let line = heading.as_ref().map_or(number, |heading| heading.line);
            let message =
                format!("{sign}, so the table counts from 1; but it is read as BED, from 0");
            let advice = "Take 1 off each start.";
            (dialect.notices).push(Notice::at(file, line, message).advise(advice));
        }
        Ok(dialect)
    }

    /// Those of the head, and of the lines that have been parsed.
    pub(super) fn notices(&self, file: &str) -> Vec<Notice> {
        let tallies = [
            (
                &self.commented_rows,
                "rows that start with '#' are skipped as comments",
                "If they are rows, take off the '#', or put another column first.",
            ),
            (
                &self.strands_of_one,
                "the 1 in the sixth column is read as the forward strand",
                "If it is a score, title the strand's own column 'strand'.",
            ),
        ];
        let parsed = (tallies.into_iter()).filter_map(|(tally, message, advice)| {
            Some(tally.notice(file, message)?.advise(advice))
        });
        self.notices.iter().cloned().chain(parsed).collect()
    }

    /// Takes the columns from the titles. If those fit the rows, it returns them, with the column
    /// of the rows that the first stands over.
    fn follow<'h>(
        &mut self,
        file: &str,
        heading: &'h Heading,
        names: &Names<'_>,
    ) -> Result<Option<(&'h Titles, usize)>> {
        let titles = &heading.titles;
        let named = titles.columns();
        let (is_untitled, is_shifted) = (heading.has_untitled_column(), heading.is_shifted(names));
        if named.is_none() {
            titles.check(usize::from(is_untitled))?;
        }
        let shift = usize::from(is_shifted);
        let by_place = PLAIN.map(|column| column + usize::from(is_untitled));
        let titled = named.unwrap_or(by_place).map(|column| column + shift);
        // A later column titled `chrom` may only tell where the record in the first one lies.
        let is_name_first = titled[1..] == PLAIN[1..]
            && !heading.has_records(titled[0], names)
            && heading.has_records(0, names);
        let columns = if is_name_first { PLAIN } else { titled };
        let is_followed = !heading.is_over_bed || heading.fits(columns, names);
        if is_followed {
            (self.separator, self.columns) = (heading.separator, columns);
            self.has_row_names = is_untitled || is_shifted;
            let further = |column| {
                let before = usize::from(self.has_row_names)..column + shift;
                before.filter(|column| !columns.contains(column)).count()
            };
            self.titled = titles.strand().map(|_| further(titles.cells.len()));
            self.strand = match titles.strand() {
                Some(column) => Some(further(column)),
                // A score of 1 would pass for Ensembl's forward strand.
                None => {
                    let mut measures = (0..titles.cells.len()).filter(|&at| titles.is_measure(at));
                    (!measures.any(|at| further(at) == PLAIN_STRAND)).then_some(PLAIN_STRAND)
                }
            };
        }
        let is_understood = is_followed && (named.is_some() || titles.are_numbered());
        let [name, start, end] = self.columns.map(|column| column + 1);
        let columns = format!("name, start and end are columns {name}, {start} and {end}");
        let message = if self.columns != PLAIN {
            Some(format!("by these titles, {columns}"))
        } else if is_name_first {
            let title = quote(titles.cells.get(titled[0]));
            Some(format!("the column {title} names no record, so {columns}"))
        } else {
            let lacks_end = named.is_none() && titles.has_start_second();
            let is_guess = !is_understood && (!heading.is_comment || lacks_end);
            is_guess.then(|| format!("this line is skipped as titles, and {columns}"))
        };
        (self.notices).extend(message.map(|message| Notice::at(file, heading.line, message)));
        Ok(is_followed.then_some((titles, shift)))
    }
}
