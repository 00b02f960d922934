//! The words that variants create.
//!
//! Short words are looked up in word sets, made first, and the VCF file then streams. Long words
//! have too many possibilities for that. Their contexts become the target of a comparison, with the
//! source as one of its references, so the whole VCF file is read first.

use std::ops::Range;

use isaw::{Alphabet, Comparison, Text, WordSet, WordSetBuilder};

use super::comparing::Terms;
use super::contexts::{Contexts, ContextsBuilder, Distinct};
use super::scanning::Count;
use crate::error::{Error, ErrorKind, Result};
use crate::inputs::Inputs;
use crate::limits::VARIANT_WORD_LEN;
use crate::progress::Stage;
use crate::ranges::Variants;
use crate::references::{Gatherer, gather};
use crate::rows::{Outbox, Rows};
use crate::selection::{Cost, Place, Selection, Supply};
use crate::source::Source;
use crate::word::Word;

/// A set is made if it has at most this many words for each position of the source, so that it
/// costs about as much as reading that; but always for few words, and never for very many.
const WORDS_A_POSITION: u64 = 128;
const SET_WORDS: Range<u64> = 1 << 26..1 << 32;

/// What knows which words are absent.
// One is made for each question, so its size does not matter.
#[allow(clippy::large_enum_variant)]
enum Judge {
    /// A word is absent if every set lacks it.
    Sets(Vec<WordSet>),
    /// Of the contexts of all the alleles.
    Compared(Contexts, Box<Comparison>),
}

impl Source {
    /// Applies each ALT allele alone to its record, and gives a row for each word of `length`
    /// letters that the changed record has, and that this source and the `references` lack. There
    /// may be no references.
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
        self.each_allele(
            variants,
            references,
            length,
            move |allele, contexts, starts, out| {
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
        Variants(alleles): Variants<'s>,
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
        let selection = Selection::new(text, &self.settings, &alleles)?;
        let mut supply = Supply::new(&selection, alleles, Cost::LookUp)?;
        let terms = Terms::settle(self, &mut references, length)?;
        let references = references.source(self);
        let judge = if suits_a_set(text, length) {
            // A first row that is bad should not have to wait for the sets.
            supply.find_row(&selection)?;
            Judge::Sets(gather_sets(terms, references, length)?)
        } else {
            supply.read_ahead(&selection)?;
            let mut contexts = ContextsBuilder::new(text, length);
            (supply.places(&selection)).try_for_each(|allele| contexts.push(&allele))?;
            let contexts = contexts.build();
            let whole = 0..contexts.text.len();
            let comparison = terms.compare(&contexts.text, &[whole], references)?;
            Judge::Compared(contexts, Box::new(comparison))
        };

        Ok(Rows::new(
            selection,
            supply,
            move |batch, selection, out| {
                let own_contexts;
                let (contexts, mut number, starts) = match &judge {
                    Judge::Sets(sets) => {
                        let mut contexts = ContextsBuilder::new(text, length);
                        batch.try_for_each(selection, |allele| contexts.push(&allele))?;
                        own_contexts = contexts.build();
                        (
                            &own_contexts,
                            0,
                            absent_from_all(sets, &own_contexts.text, length)?,
                        )
                    }
                    Judge::Compared(contexts, comparison) => {
                        let numbers = batch.row_numbers();
                        let words =
                            comparison.absent_words(contexts.span(numbers.clone()), length)?;
                        (
                            contexts,
                            numbers.start,
                            words.map(|word| word.start).collect(),
                        )
                    }
                };
                let (mut starts, mut distinct) = (&starts[..], Distinct::default());
                batch.try_for_each(selection, |allele| {
                    let end = contexts.span(number..number + 1).end;
                    let own;
                    (own, starts) =
                        starts.split_at(starts.iter().take_while(|&&start| start < end).count());
                    number += 1;
                    answer(
                        allele,
                        &contexts.text,
                        distinct.starts(&contexts.text, own, length),
                        out,
                    )
                })
            },
        ))
    }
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

fn suits_a_set(text: &Text, length: usize) -> bool {
    let most = (WORDS_A_POSITION * text.len() as u64).clamp(SET_WORDS.start, SET_WORDS.end);
    (text.alphabet().len() as u64).saturating_pow(length as u32) <= most
}

/// The starts of the words of `text` that no set has. There is at least one set.
fn absent_from_all(sets: &[WordSet], text: &Text, length: usize) -> Result<Vec<usize>> {
    let mut starts: Vec<_> = sets[0].absent_in(text, 0..text.len(), length)?.collect();
    for set in &sets[1..] {
        let mut absent = set.absent_in(text, 0..text.len(), length)?.peekable();
        starts.retain(|start| {
            while absent.next_if(|other| other < start).is_some() {}
            absent.peek() == Some(start)
        });
    }
    Ok(starts)
}

/// One set of all the sequences, and then any that cannot be joined to it for their mismatches.
fn gather_sets(terms: Terms<'_>, references: Inputs<'_>, length: usize) -> Result<Vec<WordSet>> {
    let mut sets = Sets {
        terms,
        builder: WordSetBuilder::new(terms.alphabet.clone(), length, terms.strands)?,
        apart: Vec::new(),
    };
    gather(references, terms.settings, &mut sets)?;
    let _stage = terms.settings.start(Stage::Scanning, None);
    sets.apart.insert(0, sets.builder.build()?);
    Ok(sets.apart)
}

struct Sets<'s> {
    terms: Terms<'s>,
    builder: WordSetBuilder,
    apart: Vec<WordSet>,
}

impl Gatherer for Sets<'_> {
    fn alphabet(&self) -> Option<&Alphabet> {
        Some(self.terms.alphabet)
    }

    fn push(&mut self, piece: &Text) -> Result {
        Ok(self.builder.push(piece)?)
    }

    fn push_break(&mut self) {
        self.builder.push_break();
    }

    fn push_set(&mut self, set: &WordSet) -> Result {
        self.terms.admit(set)?;
        match set.mismatches() {
            0 => self.builder.join(set)?,
            _ => self.apart.push(set.clone()),
        }
        Ok(())
    }
}
