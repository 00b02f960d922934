//! Files of ranges: BED, the tables from R and spreadsheets that stand for it, and VCF.
//!
//! The reader learns the file's `dialect` from its head, and then only cuts it into `block`s of
//! whole lines. A block needs nothing from the others, so any thread can parse it.

mod block;
mod cells;
mod dialect;
mod parsed;
mod parser;
mod plain_row;
mod reader;
mod rows;
mod strand;
mod table;
mod vcf;

pub use block::BedBlock;
pub use reader::BedReader;
pub use rows::{BedRow, BedRows};
