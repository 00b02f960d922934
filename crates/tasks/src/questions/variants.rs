//! The words that variants create.
//!
//! Short words are looked up in word sets, made first, and the alleles then stream. Long words have
//! too many possibilities for that, counts need the words beforehand, and a haplotype needs an
//! allele's neighbours. Then all the alleles are read first, and their contexts are looked for in the
//! source and the references.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, Ordering};

use isaw::{Alphabet, Text, WordSet};

use super::absence::{absent_from_all, suits_a_set};
use super::comparing::Terms;
use super::contexts::{Contexts, ContextsBuilder, Distinct, Edit};
use super::haplotypes::Haplotypes;
use super::scanning::Count;
use super::starts::Starts;
use crate::advice::Advice;
use crate::error::{Error, ErrorKind, Result};
use crate::inputs::Inputs;
use crate::limits::VARIANT_WORD_LEN;
use crate::notice::Notice;
use crate::rows::{Outbox, Rows};
use crate::selection::{Place, Selection, Supply};
use crate::source::Source;
use crate::variants::Variants;
use crate::word::Word;

/// The bytes in one allele's rows that deserve a notice. An insertion of 10,000 letters makes so many.
const HUGE_ROWS_BYTES: u64 = 100_000_000;

/// What knows which words are absent.
// One is made for each question, so its size does not matter.
#[allow(clippy::large_enum_variant)]
enum Judge {
    /// A word is absent if every set lacks it.
    Sets(Vec<WordSet>),
    /// The contexts of all the alleles, and where their absent words start.
    Known(Contexts, Starts),
}

impl Source {
    /// Applies each ALT allele to its record, alone or [with others](Variants::haplotypes), and gives
    /// a row for each word of `length` letters that overlaps it there, and that this source and the
    /// `references` lack. There may be no references, and their [`min_count`](Inputs::min_count) does
    /// not hold for this source.
    ///
    /// A row has the range of REF, and ID, REF and the one ALT as its further cells. An allele's
    /// words come once each, from left to right. The strands are chosen as for
    /// [`specific_words`](Self::specific_words).
    ///
    /// ```
    /// use tasks::{Input, Inputs, Settings, Source, Variants};
    ///
    /// let genome = Source::read(Input::new("-", &b">1\nCATGGACT\n"[..]), &Settings::default())?;
    /// let calls = Variants::read(Input::new("-", &b"1\t4\trs7\tGG\tC\t.\t.\t.\n"[..]));
    /// let mut words = Vec::new();
    /// genome.variant_words(calls, Inputs::default(), 3)?.try_for_each(|row| {
    ///     words.push(row.answer.to_string());
    ///     Ok(())
    /// })?;
    /// assert_eq!(words, ["ATC", "TCA", "CAC"]);
    /// # Ok::<(), tasks::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `length` is 0 or past [`VARIANT_WORD_LEN`]; if the file is not VCF, or a REF disagrees
    /// with the source; or if a reference is unreadable, damaged, of another alphabet or a word set
    /// that stops short.
    pub fn variant_words<'s>(
        &'s self,
        variants: Variants<'s>,
        references: Inputs<'_>,
        length: usize,
    ) -> Result<Rows<'s, Word<'s>>> {
        let needs_notice = AtomicBool::new(!variants.are_cells_shared);
        self.each_allele(
            variants,
            references,
            length,
            move |allele, contexts, starts, out| {
                if let Some(notice) = huge_rows_notice(&allele, starts.len()) {
                    // After the rows before it, so that the first such allele is the one named.
                    out.flush()?;
                    let is_first = needs_notice.swap(false, Ordering::Relaxed);
                    self.settings.tell(is_first.then_some(notice));
                }
                starts.iter().try_for_each(|&start| {
                    let word = spelled(contexts, start..start + length, self.alphabet());
                    out.push(allele.clone(), word)
                })
            },
        )
    }

    /// One row for each allele, with the number of its [`variant_words`](Self::variant_words), even
    /// if that is 0.
    ///
    /// # Errors
    /// As that.
    pub fn count_variant_words<'s>(
        &'s self,
        variants: Variants<'s>,
        references: Inputs<'_>,
        length: usize,
    ) -> Result<Rows<'s, Count>> {
        self.each_allele(
            variants,
            references,
            length,
            move |allele, _, starts, out| {
                let count = starts.len() as u64;
                out.push(allele, Count { length, count })
            },
        )
    }

    /// Gives `answer` each allele, a text, and where the allele's new words start in that.
    fn each_allele<'s, A>(
        &'s self,
        variants: Variants<'s>,
        mut references: Inputs<'_>,
        length: usize,
        answer: impl for<'b> Fn(Place<'b>, &Text, &[usize], &mut Outbox<'_, 'b, A>) -> Result
        + Send
        + Sync
        + 's,
    ) -> Result<Rows<'s, A>> {
        if !(1..=VARIANT_WORD_LEN).contains(&length) {
            let cause =
                format!("the length must be from 1 to the limit of {VARIANT_WORD_LEN} letters");
            return Err(Error::new(ErrorKind::Call, cause));
        }
        let text = self.text()?;
        let are_haplotypes = variants.are_haplotypes;
        let (selection, mut supply) = Supply::of_alleles(text, &self.settings, variants)?;
        let terms = Terms::settle(self, &mut references, None, length, None)?;
        let is_short = suits_a_set(text, length);
        let streams = is_short && references.min_count <= 1 && !are_haplotypes;
        let groups = vec![references, Inputs::default().source(self)];
        let judge = if streams {
            // A first row that is bad should not have to wait for the sets.
            supply.find_row(&selection)?;
            Judge::Sets(terms.gather_sets(groups, length)?)
        } else {
            supply.read_ahead(&selection)?;
            let mut contexts = ContextsBuilder::new(text, length);
            match are_haplotypes {
                true => push_haplotypes(&mut contexts, &supply, &selection, length)?,
                false => {
                    (supply.places(&selection)).try_for_each(|allele| contexts.push(&allele))?
                }
            }
            let contexts = contexts.build();
            let absent = terms.absent_starts(&contexts.text, length, groups, is_short)?;
            Judge::Known(contexts, absent)
        };

        Ok(Rows::new(
            selection,
            supply,
            move |batch, selection, out| {
                let own;
                let (contexts, absent, first) = match &judge {
                    Judge::Sets(sets) => {
                        let mut contexts = ContextsBuilder::new(text, length);
                        batch.try_for_each(selection, |allele| contexts.push(&allele))?;
                        let contexts = contexts.build();
                        own = (absent_from_all(sets, &contexts.text, length)?, contexts);
                        (&own.1, &own.0, 0)
                    }
                    Judge::Known(contexts, absent) => (contexts, absent, batch.row_numbers().start),
                };
                let (mut number, mut starts, mut distinct) =
                    (first, Vec::new(), Distinct::default());
                batch.try_for_each(selection, |allele| {
                    starts.clear();
                    starts.extend(absent.within(contexts.span(number..number + 1)));
                    number += 1;
                    let starts = distinct.starts(&contexts.text, &starts, length);
                    answer(allele, &contexts.text, starts, out)
                })
            },
        ))
    }
}

/// An insertion has a row for each of its letters, and each row repeats it whole.
fn huge_rows_notice(allele: &Place<'_>, rows: usize) -> Option<Notice> {
    let cells: usize = allele.extra.clone().map(str::len).sum();
    let bytes = (cells as u64).saturating_mul(rows as u64);
    (bytes >= HUGE_ROWS_BYTES).then(|| {
        let (name, position) = (formats::quote(allele.name), allele.in_record().start + 1);
        let megabytes = bytes / 1_000_000;
        Notice::new(format!(
            "the allele at POS {position} of {name} has {rows} rows, which each repeat its REF and \
             ALT and so take {megabytes} MB"
        ))
        .with_advice(Advice::CountOrDropAllele)
    })
}

fn push_haplotypes(
    contexts: &mut ContextsBuilder<'_>,
    supply: &Supply<'_>,
    selection: &Selection<'_>,
    length: usize,
) -> Result {
    let edits = supply.places(selection).map(|allele| Edit::of(&allele));
    let mut haplotypes = Haplotypes::new(edits.zip(supply.genotypes()))?;
    for number in 0..haplotypes.len() {
        for (edits, own) in haplotypes.copies(number, length - 1) {
            contexts.push_copy(&edits, own)?;
        }
        contexts.end_allele()?;
    }
    let count = haplotypes.overlapping;
    let message =
        format!("{count} alleles overlap another on one copy, and are applied alone there");
    selection
        .settings
        .tell((count > 0).then(|| Notice::new(message)));
    Ok(())
}

/// A word of `contexts`, in the source's `alphabet`: they may spell DNA with T where it has U.
#[inline]
fn spelled<'s>(contexts: &Text, range: Range<usize>, alphabet: &'s Alphabet) -> Word<'s> {
    if let Some(word) = contexts.word(range.clone()) {
        return Word::coded(alphabet, word);
    }
    let letters = contexts
        .symbols(range)
        .filter_map(|symbol| alphabet.letter(symbol));
    Word::of_symbols(
        letters
            .map(|letter| alphabet.symbols()[letter as usize])
            .collect(),
    )
}
