//! What the grammars of all formats share while they parse a block.

use super::parsed::Parsed;
use crate::error::Error;
use crate::names::{Names, Place};

/// What the caller has asked of every row.
#[derive(Clone, Debug, Default)]
pub(super) struct Options {
    pub(super) skips_missing: bool,
    pub(super) is_stranded: bool,
    /// In a VCF file: the column and the name of the one sample whose alleles are rows, and whether
    /// those that failed a filter are left out.
    pub(super) sample: Option<(usize, String)>,
    pub(super) are_passing: bool,
}

/// Each format has its own `lines` method, for its own type of dialect `D`.
pub(super) struct Parser<'a, 't, D> {
    pub(super) dialect: &'a D,
    pub(super) names: &'a Names<'t>,
    pub(super) options: &'a Options,
    pub(super) parsed: &'a mut Parsed,
    /// The number of the line that is being parsed.
    pub(super) line: u64,
}

impl<D> Parser<'_, '_, D> {
    /// Has `lines` parse the text, and gives an error its line.
    pub(super) fn run(
        mut self,
        text: &str,
        lines: fn(&mut Self, &str) -> Result<(), Error>,
    ) -> Result<(), Error> {
        // A crash leaves zeros where rows were, and in a further cell they would pass for text.
        let parsed = match memchr::memchr(0, text.as_bytes()) {
            None => lines(&mut self, text),
            Some(zero) => {
                let sound = &text[..text[..zero].rfind('\n').map_or(0, |end| end + 1)];
                lines(&mut self, sound).and(Err(Error::binary(0)))
            }
        };
        parsed.map_err(|error| error.at_line(self.line))
    }

    /// The record that `name` means, or `None` if its rows are skipped.
    #[inline]
    pub(super) fn find(&self, name: &str) -> Result<Option<Place>, Error> {
        match self.names.find(name)? {
            None if !self.options.skips_missing => Err(self.names.unknown(name)),
            place => Ok(place),
        }
    }
}
