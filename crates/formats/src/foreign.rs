//! Formats told by their first bytes or lines, so that a reader that refuses one can name it.

use crate::error::{Error, ErrorKind, Result};
use crate::stream::Lookahead;

/// A format, and how to get from it to one that is read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Foreign {
    name: &'static str,
    to_sequence: &'static str,
    to_bed: &'static str,
}

const GIVE_SEQUENCE: &str = "Give a FASTA or FASTQ file.";
const GIVE_BED: &str = "Give a file whose columns are name, start and end.";

const fn named(name: &'static str) -> Foreign {
    sequences(name, GIVE_SEQUENCE)
}

const fn sequences(name: &'static str, to_sequence: &'static str) -> Foreign {
    Foreign {
        name,
        to_sequence,
        to_bed: GIVE_BED,
    }
}

const fn ranges(name: &'static str, to_bed: &'static str) -> Foreign {
    Foreign {
        name,
        to_sequence: GIVE_SEQUENCE,
        to_bed,
    }
}

const fn wrapper(name: &'static str, advice: &'static str) -> Foreign {
    Foreign {
        name,
        to_sequence: advice,
        to_bed: advice,
    }
}

const SAMTOOLS: &str = "Convert it with `samtools fasta`.";
const EXPORT: &str = "Convert it to FASTA.";
const UNPACK: &str = "Unpack it, and give the files inside.";
const SAVE_AS_TEXT: &str = "Unpack it, or save it as plain text.";
const FROM_GFF: &str = "Give its features in a file of their own.";

const INDEX: Foreign = sequences(
    "an isaw index",
    "Give the file that it was built from. To be queried, an index must be an uncompressed file.",
);
const SAM: Foreign = sequences("a SAM file", SAMTOOLS);
const INTERVALS: Foreign = ranges(
    "a Picard interval list",
    "It counts from 1: convert it with Picard's `IntervalListToBed`.",
);
pub(crate) const GFF: Foreign = ranges("a GFF file", FROM_GFF);
const GTF: Foreign = ranges("a GTF (GFF 2) file", FROM_GFF);
pub(crate) const VCF: Foreign = ranges(
    "a VCF file",
    r"Convert it with `bcftools query -f '%CHROM\t%POS0\t%END\n'`.",
);
const BCF: Foreign = named("a BCF (binary VCF) file");
const WORD_SET: Foreign = sequences(
    "an isaw word set",
    "Give a sequence file. To be used, a word set must be an uncompressed file.",
);
const HTML: Foreign = wrapper(
    "an HTML page",
    "A download may have failed: check the address, and fetch the file again.",
);

const BINARY: [(&[u8], Foreign); 16] = [
    (b"BAM\x01", sequences("a BAM file", SAMTOOLS)),
    (b"CRAM\x02", sequences("a CRAM file", SAMTOOLS)),
    (b"CRAM\x03", sequences("a CRAM file", SAMTOOLS)),
    (b"BCF\x02", BCF),
    (b"\x43\x27\x41\x1a", TWO_BIT),
    (b"\x1a\x41\x27\x43", TWO_BIT),
    (
        b"\xeb\xf2\x89\x87",
        ranges("a bigBed file", "Convert it with `bigBedToBed`."),
    ),
    (b"\x26\xfc\x8f\x88", named("a bigWig file")),
    (
        b"NCBI.sra",
        sequences("an SRA archive", "Convert it with `fasterq-dump`."),
    ),
    (
        b"\x09\0\0\0\x0eSnapGene",
        sequences("a SnapGene file", "Export it as GenBank or FASTA."),
    ),
    (
        b"ABIF\0",
        sequences("an ABI trace file", "Export its bases as FASTA or FASTQ."),
    ),
    (
        b"PK\x03\x04",
        wrapper("a ZIP archive, or an Excel or Word file", SAVE_AS_TEXT),
    ),
    (
        b"\xd0\xcf\x11\xe0",
        wrapper("an Excel or Word file", "Save it as plain text."),
    ),
    (b"7z\xbc\xaf\x27\x1c", wrapper("a 7z archive", UNPACK)),
    (
        b"\x04\x22\x4d\x18",
        wrapper("an LZ4 file", "Decompress it first."),
    ),
    (b"%PDF-", named("a PDF file")),
];

// These are sequence files, and foreign only where ranges or variants are expected.
pub(crate) const TWO_BIT: Foreign = named("a 2bit file");
pub(crate) const GENBANK: Foreign = named("a GenBank file");
pub(crate) const EMBL: Foreign = named("an EMBL or UniProt flat file");
const FASTA: Foreign = named("a FASTA file");
const FASTQ: Foreign = named("a FASTQ file");

/// How a file starts, in lower case.
const OPENINGS: [(&str, Foreign); 17] = [
    ("<!doctype html", HTML),
    ("<html", HTML),
    ("<head>", HTML),
    ("<body", HTML),
    ("<?xml", wrapper("an XML or HTML file", HTML.to_bed)),
    ("{\\rtf", wrapper("an RTF file", "Save it as plain text.")),
    (
        "version https://git-lfs",
        wrapper("a Git LFS pointer", "Run `git lfs pull`."),
    ),
    ("##fileformat=vcf", VCF),
    ("##gff-version", GFF),
    ("#gtf-version", GTF),
    ("# stockholm 1", sequences("a Stockholm alignment", EXPORT)),
    ("#nexus", sequences("a NEXUS file", EXPORT)),
    ("##maf", sequences("a MAF alignment", EXPORT)),
    ("clustal w", sequences("a Clustal alignment", EXPORT)),
    ("clustal o(", sequences("a Clustal alignment", EXPORT)),
    ("h\tvn:z:", sequences("a GFA file", EXPORT)),
    (">p1;", sequences("a PIR file", EXPORT)),
];

impl Foreign {
    /// Tells a binary format from the start of decompressed bytes.
    pub(crate) fn of_bytes(bytes: &mut Lookahead<'_>) -> Result<Option<Self>> {
        let start = bytes.peek(265)?;
        if isaw::is_word_set(start) {
            return Ok(Some(WORD_SET));
        }
        if isaw::is_index(start) {
            return Ok(Some(INDEX));
        }
        if matches!(start.get(257..265), Some(b"ustar\x0000" | b"ustar  \0")) {
            return Ok(Some(wrapper("a tar archive", UNPACK)));
        }
        let known = BINARY.iter().find(|(magic, _)| start.starts_with(magic));
        Ok(known.map(|&(_, format)| format))
    }

    /// Tells a text format from the lines that open it, up to the first that is no comment.
    pub(crate) fn of_header(head: &str) -> Option<Self> {
        for line in head.lines().map(str::trim).filter(|line| !line.is_empty()) {
            let opens = |opening: &str| {
                let start = line.get(..opening.len());
                start.is_some_and(|start| start.eq_ignore_ascii_case(opening))
            };
            if let Some(&(_, format)) = OPENINGS.iter().find(|(opening, _)| opens(opening)) {
                return Some(format);
            }
            let has = |start: &str| head.lines().any(|line| line.starts_with(start));
            let has_length = [" bp", " aa"].iter().any(|unit| line.contains(unit));
            if line.starts_with("LOCUS ") && (has_length || has("ORIGIN") || has("DEFINITION"))
                || line.contains("Genetic Sequence Data Bank") && has("LOCUS ")
            {
                return Some(GENBANK);
            }
            if line.starts_with("ID   ") && (line.contains(';') || has("SQ   ") || has("XX")) {
                return Some(EMBL);
            }
            if line.starts_with('<') && head.to_ascii_lowercase().contains("<html") {
                return Some(HTML);
            }
            let sam_tags = ["@HD\t", "@SQ\t", "@RG\t", "@PG\t", "@CO\t"];
            if sam_tags.iter().any(|tag| line.starts_with(tag)) {
                // An interval list has SAM's header, and the strand in its fourth column.
                let row = head.lines().find(|line| !line.starts_with('@'));
                let strand = row.and_then(|row| row.split('\t').nth(3));
                return Some(if matches!(strand, Some("+" | "-")) {
                    INTERVALS
                } else {
                    SAM
                });
            }
            if line.starts_with("#CHROM\tPOS\tID\tREF") {
                return Some(VCF);
            }
            if !line.starts_with('#') {
                break;
            }
        }
        None
    }

    /// Like [`of_header`](Self::of_header), and it tells FASTA and FASTQ too.
    pub(crate) fn of_head(head: &str) -> Option<Self> {
        let mut lines = head.lines().map(str::trim);
        let first = lines.find(|line| !line.is_empty() && !line.starts_with([';', '#']));
        Self::of_header(head).or_else(|| match first?.as_bytes()[0] {
            b'>' => Some(FASTA),
            b'@' if lines.any(|line| line.starts_with('+')) => Some(FASTQ),
            _ => None,
        })
    }

    /// Tells a tabular format that has no header from one of its rows.
    pub(crate) fn of_row(line: &str) -> Option<Self> {
        let cells: Vec<&str> = match line.contains('\t') {
            true => line.split('\t').take(11).collect(),
            false => line.split_whitespace().take(11).collect(),
        };
        let only = |column: usize, allowed: &str| {
            let cell = cells.get(column).filter(|cell| !cell.is_empty());
            cell.is_some_and(|cell| cell.chars().all(|character| allowed.contains(character)))
        };
        let number = |column| only(column, "0123456789");
        if number(3) && number(4) && only(6, "+-.?") && only(7, "012.") && !number(2) {
            let is_gtf = line.contains("gene_id ") || line.contains("transcript_id ");
            Some(if is_gtf { GTF } else { GFF })
        } else if number(1) && number(3) && number(4) && only(5, "0123456789MIDNSHP=X*") {
            (number(7) && cells.len() >= 10).then_some(SAM)
        } else {
            let is_vcf = number(1) && only(3, "ACGTNacgtn") && only(5, "0123456789.e+");
            (is_vcf && cells.len() >= 8).then_some(VCF)
        }
    }

    pub(crate) fn refuse_as_sequence(self) -> Error {
        let cause = format!("this is {}, not a sequence file", self.name);
        Error::new(ErrorKind::Format, cause).advise(self.to_sequence)
    }

    pub(crate) fn is_gff(self) -> bool {
        self == GFF || self == GTF
    }

    pub(crate) fn is_vcf(self) -> bool {
        self == VCF
    }

    pub(crate) fn refuse_as_vcf(self) -> Error {
        let advice = match self {
            BCF => "Convert it with `bcftools view`.",
            // A wrapper has one advice for whatever it holds.
            _ if self.to_bed == self.to_sequence => self.to_bed,
            _ => "Give a VCF file.",
        };
        Error::new(ErrorKind::Format, format!("this is {}, not VCF", self.name)).advise(advice)
    }

    pub(crate) fn refuse_as_words(self) -> Error {
        let cause = format!("this is {}, not a list of words", self.name);
        Error::new(ErrorKind::Format, cause).advise(match self {
            _ if self.to_bed == self.to_sequence => self.to_bed,
            _ => "Give rows that isaw wrote, a word on each line, a table or FASTA.",
        })
    }

    pub(crate) fn refuse_as_list(self) -> Error {
        let cause = format!("this is {}, not a list of paths", self.name);
        Error::new(ErrorKind::Format, cause).advise(match self {
            _ if self.to_bed == self.to_sequence => self.to_bed,
            _ => "A list has a path on each line. Give a sequence file as an input itself.",
        })
    }

    pub(crate) fn refuse_as_bed(self) -> Error {
        let cause = format!("this is {}, not BED", self.name);
        Error::new(ErrorKind::Format, cause).advise(self.to_bed)
    }
}
