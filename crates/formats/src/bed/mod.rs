//! Files of ranges: BED, the tables from R and spreadsheets that stand for it, GFF and VCF.
//!
//! The reader learns the file's `grammar` from its head, and then only cuts it into `block`s of
//! whole lines. A block needs nothing from the others, so any thread can parse it.

mod alleles;
mod appendix;
mod block;
mod cells;
mod counting;
mod dialect;
mod genotype;
mod gff;
mod grammar;
mod heading;
mod padding;
mod parsed;
mod parser;
mod plain_row;
mod reader;
mod remarks;
mod rows;
mod samples;
mod strand;
mod table;
mod tally;
mod titles;
mod vcf;

pub use block::BedBlock;
pub use genotype::Genotype;
pub use reader::BedReader;
pub use rows::{BedRow, BedRows};
pub use strand::is_reverse;
// Lists of words are tables too.
pub(crate) use {
    cells::{Cells, SEPARATORS},
    padding::used_width,
    remarks::{comment, is_instruction, is_remark},
};
