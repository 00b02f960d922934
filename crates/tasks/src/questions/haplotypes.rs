//! Which alleles of one sample are known to lie together, on one copy of a record.
//!
//! An allele's *partners* on a copy are the homozygous alleles, and those that are phased onto that
//! copy. If it is itself heterozygous, only those of its own phase set count, and if it is not
//! phased, none of them.
//!
//! ```text
//! genotypes   0|1    1/1    1|0    0/1
//! first copy   .      b      c      ?        a is applied with b, and c with b, and d with b
//! second       a      b      .      ?        b is applied with c, and again with a
//! ```

use std::ops::Range;

use formats::Genotype;
use storage::fallible;

use super::contexts::Edit;
use crate::error::Result;

pub(super) struct Haplotypes<'a> {
    /// In the order of the file.
    alleles: Vec<(Edit<'a>, Genotype)>,
    /// Their numbers, by start.
    order: Vec<u32>,
    /// The furthest end among the alleles up to each place of `order`.
    reaches: Vec<usize>,
    /// How many alleles have been applied alone because they overlap a partner.
    pub(super) overlapping: usize,
}

impl<'a> Haplotypes<'a> {
    pub(super) fn new(alleles: impl Iterator<Item = (Edit<'a>, Genotype)>) -> Result<Self> {
        let alleles = fallible::collect(alleles)?;
        let mut order = fallible::collect(0..alleles.len() as u32)?;
        order.sort_unstable_by_key(|&number| (alleles[number as usize].0.range.start, number));
        let reaches = order.iter().scan(0, |reach, &number| {
            *reach = alleles[number as usize].0.range.end.max(*reach);
            Some(*reach)
        });
        Ok(Self {
            reaches: fallible::collect(reaches)?,
            alleles,
            order,
            overlapping: 0,
        })
    }

    pub(super) fn len(&self) -> usize {
        self.alleles.len()
    }

    /// For each copy that the allele with this `number` is on, the first copy first: the edits to
    /// apply there, in order, and the place of its own among them. They reach `flank` letters of the
    /// copy to each side. A copy that gives the same as an earlier one is left out.
    pub(super) fn copies(&mut self, number: usize, flank: usize) -> Vec<(Vec<Edit<'a>>, usize)> {
        let (edit, own) = &self.alleles[number];
        let key = |&other: &u32| (self.alleles[other as usize].0.range.start, other as usize);
        let place = (self.order).partition_point(|other| key(other) < (edit.range.start, number));
        let (mut copies, mut overlaps) = (Vec::new(), false);
        for copy in own.copies() {
            let is_partner = |other: &Genotype| match (own.phase_set(), other.phase_set()) {
                _ if other.is_homozygous() => true,
                (_, Some(_)) if own.is_homozygous() => other.is_on(copy),
                (Some(ours), Some(theirs)) => ours == theirs && other.is_on(copy),
                _ => false,
            };
            // The allele itself counts as one too, so that no partner is applied over it.
            let is_on_copy = |at: usize| at == place || is_partner(&self.at(at).1);
            let is_clear = |at: usize| !self.overlapped_by(at).any(is_on_copy);
            let applies = |&at: &usize| is_on_copy(at) && is_clear(at);
            let mut edits = vec![edit.clone()];
            let mut own_place = 0;
            if is_clear(place) {
                edits.splice(..0, self.left_of(place, flank, applies).into_iter().rev());
                own_place = edits.len() - 1;
                edits.extend(self.right_of(place, flank, applies));
            } else {
                overlaps = true;
            }
            let copy = (edits, own_place);
            if !copies.contains(&copy) {
                copies.push(copy);
            }
        }
        self.overlapping += usize::from(overlaps);
        copies
    }

    fn at(&self, place: usize) -> &(Edit<'a>, Genotype) {
        &self.alleles[self.order[place] as usize]
    }

    /// The places of the other alleles whose REF overlaps that of the one at `place`.
    fn overlapped_by(&self, place: usize) -> impl Iterator<Item = usize> {
        let Range { start, end } = self.at(place).0.range;
        let before = (0..place)
            .rev()
            .take_while(move |&at| self.reaches[at] > start);
        let after = (place + 1..self.len()).take_while(move |&at| self.at(at).0.range.start < end);
        after.chain(before.filter(move |&at| self.at(at).0.range.end > start))
    }

    /// The edits that apply, from the one at `place` leftwards, until they and the letters between
    /// them make up the `flank`.
    fn left_of(
        &self,
        place: usize,
        flank: usize,
        applies: impl Fn(&usize) -> bool,
    ) -> Vec<Edit<'a>> {
        let (mut edits, mut edge, mut wanted) = (Vec::new(), self.at(place).0.range.start, flank);
        for at in (0..place).rev() {
            if self.reaches[at] + wanted <= edge {
                break;
            }
            let edit = &self.at(at).0;
            if edit.range.end + wanted > edge && applies(&at) {
                wanted = wanted.saturating_sub(edge - edit.range.end + edit.len());
                edge = edit.range.start;
                edits.push(edit.clone());
            }
        }
        edits
    }

    fn right_of(
        &self,
        place: usize,
        flank: usize,
        applies: impl Fn(&usize) -> bool,
    ) -> Vec<Edit<'a>> {
        let (mut edits, mut edge, mut wanted) = (Vec::new(), self.at(place).0.range.end, flank);
        for at in place + 1..self.len() {
            let edit = &self.at(at).0;
            if edit.range.start >= edge + wanted {
                break;
            }
            if applies(&at) {
                wanted = wanted.saturating_sub(edit.range.start - edge + edit.len());
                edge = edit.range.end;
                edits.push(edit.clone());
            }
        }
        edits
    }
}
