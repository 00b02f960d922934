//! Cuts a file into blocks of whole lines.

use std::fmt;
use std::sync::Arc;

use super::block::{BedBlock, Source};
use super::grammar::Grammar;
use super::parser::Options;
use super::{appendix, samples, vcf};
use crate::error::{Error, ErrorKind, Notice};
use crate::foreign::Foreign;
use crate::input::Input;
use crate::limits::LINE_LEN;
use crate::names::Names;
use crate::stream::{self, Lookahead, count_line_ends, push_decoded};

/// With its parsed rows and their answers, a block of this many bytes stays in the L2 cache.
const BLOCK_LEN: usize = 96 << 10;

/// Cuts a BED, GFF or GTF file into [`BedBlock`]s.
///
/// Columns may be split by tabs, spaces, commas or semicolons, and cells may be quoted. Comments,
/// `track` and `browser` lines, rows of empty cells and one row of titles are skipped.
/// Titles, with a `#` or without, may say that name, start and end are other columns.
///
/// A feature of GFF or GTF becomes a row in BED's coordinates. Its further cells are type, score,
/// strand and attributes. The features end at `##FASTA`.
///
/// ```
/// # use formats::{AlphabetChoice, BedBlock, BedReader, Input, Names, SequenceReader};
/// # let mut reader = SequenceReader::new(AlphabetChoice::Auto);
/// # reader.read(Input::new("-", &b">chr1\nACGTACGTACGT\n"[..]))?;
/// # let (text, _) = reader.finish()?;
/// let table = "Chrom;Start;End;Note\r\nchr1;2;1e1;\"a;b\"\r\n";
/// let names = Names::new(&text);
/// let mut bed = BedReader::new(Input::new("peaks.csv", table.as_bytes()), &names)?;
/// let mut block = BedBlock::default();
/// while bed.read_block(&mut block)? {
///     block.parse(&names)?;
///     for row in block.rows() {
///         assert_eq!((row.name(), row.start(), row.end()), ("chr1", 2, 10));
///         assert!(row.extra().eq(["a;b"]));
///     }
/// }
/// # Ok::<(), formats::Error>(())
/// ```
pub struct BedReader<'a> {
    lines: Lookahead<'a>,
    source: Arc<Source>,
    options: Options,
    next_line: u64,
    /// The first line that is not UTF-8.
    latin1_line: Option<u64>,
    /// In a GFF file, where another starts after its sequences.
    joined_line: Option<u64>,
    /// In a VCF file, whether the last line so far has cells after its ALT.
    is_after_wide_line: bool,
    /// An error that follows the last block.
    failure: Option<Error>,
}

impl<'a> BedReader<'a> {
    /// Reads the head of the input. `names` helps to tell titles and row names from data.
    ///
    /// # Errors
    /// If the input is unreadable or damaged, or of another format such as VCF, or if its
    /// titles say that it has no start or no end.
    pub fn new(input: Input<'a>, names: &Names<'_>) -> Result<Self, Error> {
        Self::open(input, Foreign::refuse_as_bed, |file, lines| {
            Grammar::of_ranges(file, lines, names)
        })
    }

    /// Reads a VCF file, with its header or without, as a row for each ALT allele. The row's range
    /// is that of REF, and its further cells are ID, REF and that one ALT.
    ///
    /// Parsing fails at a REF that disagrees with the text, in either case; a break in the text,
    /// and an N in REF, agree with anything. Symbolic alleles, breakends, `*`, `.` and an empty
    /// ALT give no row, and are counted in [`BedBlock::skipped_alleles`]. In DNA, so are `X` and any
    /// allele with a `*` in it. A variant at POS 0 is skipped, with a notice.
    ///
    /// ```
    /// # use formats::{BedReader, Input, Names};
    /// # let mut builder = isaw::TextBuilder::new(isaw::Alphabet::dna());
    /// # builder.start_record("chr1")?;
    /// # builder.push_bytes(b"ACGTACGT")?;
    /// # let text = builder.build();
    /// let calls = Input::new("a.vcf", &b"chr1\t3\trs1\tGT\tG,<DEL>\t.\t.\t.\n"[..]);
    /// let row = BedReader::vcf(calls)?.rows(&Names::new(&text)).next().unwrap()?;
    /// assert_eq!((row.start(), row.end()), (2, 4));
    /// assert!(row.extra().eq(["rs1", "GT", "G"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If the input is unreadable, damaged or empty, or of another format.
    pub fn vcf(input: Input<'a>) -> Result<Self, Error> {
        Self::open(input, Foreign::refuse_as_vcf, |_, lines| {
            Grammar::of_variants(lines)
        })
    }

    fn open(
        input: Input<'a>,
        refuse: fn(Foreign) -> Error,
        read_head: impl FnOnce(&str, &mut Lookahead<'a>) -> Result<Grammar, Error>,
    ) -> Result<Self, Error> {
        let Input { file, bytes, .. } = input;
        let open = || {
            let (mut bytes, _) = stream::decompress(bytes)?;
            if let Some(format) = Foreign::of_bytes(&mut bytes)? {
                return Err(refuse(format));
            }
            let mut lines = stream::decode(bytes)?;
            let (grammar, file) = (read_head(&file, &mut lines)?, file.clone());
            Ok(Self {
                source: Arc::new(Source { file, grammar }),
                lines,
                options: Options::default(),
                next_line: 1,
                latin1_line: None,
                joined_line: None,
                is_after_wide_line: false,
                failure: None,
            })
        };
        open().map_err(|error| error.in_file(&file))
    }

    /// Whether a row on an unknown record is counted in [`BedBlock::skipped`], and is no error.
    /// A GFF feature that crosses the origin of its record is then left out too, with a notice.
    #[must_use]
    pub fn skip_missing(mut self, skip: bool) -> Self {
        self.options.skips_missing = skip;
        self
    }

    /// Whether each row's strand is read, for [`BedRow::is_reverse`](super::BedRow::is_reverse).
    ///
    /// It is in the column titled `strand`, or else in the sixth of the row. `-`, `-1` and `minus`
    /// are reverse; `+`, `1`, `plus`, `.`, `?` and `*` are not. Parsing fails at a row that has
    /// anything else there, or nothing, and at any variant of a VCF file.
    #[must_use]
    pub fn stranded(mut self, is_stranded: bool) -> Self {
        self.options.is_stranded = is_stranded;
        self
    }

    /// In a VCF file, before any line is read: keeps only the alleles in this sample's genotype, GT.
    ///
    /// # Errors
    /// [`ErrorKind::UnknownName`], with the names of the samples, if the header has no such one.
    pub fn sample(mut self, name: &str) -> Result<Self, Error> {
        let column = samples::sample_column(&mut self.lines, name);
        let column = column.map_err(|error| error.in_file(&self.source.file))?;
        self.options.sample = Some((column, name.to_owned()));
        Ok(self)
    }

    /// In a VCF file, whether only the rows whose FILTER is `PASS` or `.` are kept.
    #[must_use]
    pub fn pass(mut self, only_passing: bool) -> Self {
        self.options.are_passing = only_passing;
        self
    }

    /// Puts the next lines into `block`, whose buffers it reuses. Returns `false` at the end.
    ///
    /// # Errors
    /// If the input is unreadable or damaged, or a line is longer than [`LINE_LEN`].
    pub fn read_block(&mut self, block: &mut BedBlock) -> Result<bool, Error> {
        let text = block.reset(&self.source, self.next_line, &self.options);
        let has_lines = self.read_lines(text);
        has_lines.map_err(|error| error.in_file(&self.source.file))
    }

    /// What the user should be told about the lines read and parsed so far.
    pub fn notices(&self) -> Vec<Notice> {
        let file = &self.source.file;
        let mut notices = match &self.source.grammar {
            Grammar::Table(dialect) => dialect.notices(file),
            Grammar::Gff(gff) => Vec::from_iter(gff.notice(file)),
            Grammar::Vcf(vcf) => {
                let has_sample = self.options.sample.is_some();
                vcf.notices(file, has_sample, self.options.are_passing)
            }
        };
        if let Some(line) = self.latin1_line {
            let message = "bytes that are not UTF-8 are read as Latin-1, here and below";
            notices.push(Notice::at(file, line, message));
        }
        if let Some(line) = self.joined_line {
            let message = "another GFF file starts here, after ##FASTA, and is not read";
            let advice = "Cut the sequences off the files that you join.";
            notices.push(Notice::at(file, line, message).advise(advice));
        }
        notices
    }

    fn read_lines(&mut self, text: &mut String) -> Result<bool, Error> {
        self.failure.take().map_or(Ok(()), Err)?;
        let len = self.whole_lines_len()?;
        let bytes = &self.lines.peek(len)?[..len];
        // Only here are the lines seen in order, so no block may hold any that follow the features.
        let is_gff = matches!(self.source.grammar, Grammar::Gff(_));
        let features_len = is_gff.then(|| appendix::features_len(bytes)).flatten();
        let len = features_len.unwrap_or(len);
        let bytes = &bytes[..len];
        if let Some(offset) = push_decoded(bytes, text) {
            let line = self.next_line + count_line_ends(&bytes[..offset]);
            self.latin1_line.get_or_insert(line);
        }
        self.next_line += count_line_ends(bytes);
        if matches!(self.source.grammar, Grammar::Vcf(_)) {
            let cut = vcf::remove_cut_line(text, &mut self.is_after_wide_line);
            self.failure = cut.err().map(|error| error.at_line(self.next_line));
        }
        if !text.is_empty() && !text.ends_with('\n') {
            text.push('\n');
        }
        self.lines.advance(len);
        if features_len.is_some() {
            let joined = appendix::pass_over(&mut self.lines)?;
            self.joined_line = joined.map(|lines| self.next_line + lines);
        }
        Ok(len > 0)
    }

    /// The length of the lines that fit in a block, or of the first if even that does not.
    fn whole_lines_len(&mut self) -> Result<usize, Error> {
        let bytes = self.lines.peek(BLOCK_LEN)?;
        if bytes.len() < BLOCK_LEN {
            return Ok(bytes.len());
        }
        if let Some(end) = memchr::memrchr(b'\n', &bytes[..BLOCK_LEN]) {
            return Ok(end + 1);
        }
        let mut searched = BLOCK_LEN;
        while searched <= LINE_LEN {
            let wanted = (2 * searched).min(LINE_LEN + 1);
            let bytes = self.lines.peek(wanted)?;
            match memchr::memchr(b'\n', &bytes[searched..wanted.min(bytes.len())]) {
                Some(end) => return Ok(searched + end + 1),
                None if bytes.len() < wanted => return Ok(bytes.len()),
                None => searched = wanted,
            }
        }
        let cause = format!("the line is longer than the limit of {LINE_LEN} bytes");
        Err(Error::new(ErrorKind::Limit, cause)
            .at_line(self.next_line)
            .advise(match self.source.grammar {
                Grammar::Table(_) | Grammar::Gff(_) => {
                    "Check that it is the right file, and drop the columns that you do not need."
                }
                Grammar::Vcf(_) => "Drop the samples, as `bcftools view -G` does.",
            }))
    }
}

impl fmt::Debug for BedReader<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("BedReader");
        fields.field("file", &self.source.file);
        fields.field("next_line", &self.next_line);
        fields.finish_non_exhaustive()
    }
}
