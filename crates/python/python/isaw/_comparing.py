"""The questions that compare an index with references."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from . import _arguments, _jobs, _tables, _variants
from ._arguments import Path, whole, whole_or_none
from ._ranges import Positions, Ranges
from ._scanning import Scanning
from ._source import Counted, Source, counted
from ._tables import Table
from ._variants import Variants

References = Path | Source | Iterable[Path | Source]


@dataclass(frozen=True)
class Criteria:
    """What specific words must meet beyond being absent. The compiled module checks the values."""

    in_all: Counted | None
    at_least: int | None
    mismatches: int | None
    min_span: int | None


class Comparing(Scanning):
    """The part of `Index` that has references."""

    def specific_words(
        self,
        ranges: Ranges = None,
        /,
        start: Positions = None,
        end: Positions = None,
        *,
        against: References,
        min_length: int = 1,
        max_length: int | None = None,
        shortest: bool = False,
        length: int | None = None,
        in_all: References | None = None,
        at_least: int | None = None,
        mismatches: int | None = None,
        min_count: int = 1,
        merge: bool = False,
        min_span: int | None = None,
        rows: Literal["occurrences", "counts", "counts_with_zeros", "by_word"] = "occurrences",
        circular: bool = False,
        stranded: bool = False,
        skip_missing: bool = False,
    ) -> Table:
        """The words of the ranges that the references lack, although they have all their parts.

        Args:
            against: files, indexes and word sets, in any mix. Files are read as a stream.
            shortest: keep only the least length that any range has.
            length: take every word of this length that the references lack, specific or not.
            in_all: genomes that must each have a word, one in each file or index.
            at_least: so many of those are enough.
            mismatches: with `length`, the references must have no word within so many
                substitutions.
            min_count: with `length`, the references have a word only if it occurs so often.
            merge: with `length`, words that start at consecutive positions become one row, whose
                word is their whole stretch.
            min_span: merge, and keep only the stretches of so many letters or more.
            circular: each record of `against` and `in_all` is a circle.
            rows: `"occurrences"` gives name, the word's own start and end, length and word.
                `"counts"` gives name, start, end, length and count, and `"counts_with_zeros"` also
                a row for each range that has no word. `"by_word"` gives length, word, and the
                numbers of its ranges and occurrences.
        """
        lengths = _arguments.lengths(min_length, max_length)
        sought = "shortest" if shortest else "specific"
        if length is not None:
            length = whole("length", length)
            if shortest:
                raise ValueError("length cannot go with shortest")
            if not lengths[0] <= length <= (lengths[1] or length):
                raise ValueError(f"length {length} is outside min_length and max_length")
            sought, lengths = "absent", (length, None)
        selection = self._select(ranges, start, end, skip_missing, stranded)
        references = counted("against", against, min_count, circular)
        criteria = Criteria(
            None if in_all is None else counted("in_all", in_all, 1, circular),
            whole_or_none("at_least", at_least),
            whole_or_none("mismatches", mismatches, 0),
            whole_or_none("min_span", 1 if merge and min_span is None else min_span),
        )
        job = self._native.specific_words(selection, references, sought, lengths, criteria, rows)
        return _tables.joined(_jobs.parts(job, self._progress))

    def variant_words(
        self,
        vcf: Any,
        length: int,
        *,
        against: References = (),
        min_count: int = 1,
        sample: str | None = None,
        passing: bool = False,
        haplotypes: bool = False,
        skip_missing: bool = False,
    ) -> Table:
        """The words that each allele creates, and that this and `against` lack.

        The columns are name, start, end, id, ref, alt, length and word.

        Args:
            vcf: the path of a VCF file, or a table or a frame with its columns: CHROM, POS, REF and
                ALT in any case, and perhaps ID, FILTER, and FORMAT before the samples.
            min_count: `against` has a word only if it occurs there so often.
            sample: take only the alleles in this sample's genotype.
            passing: take only the rows whose FILTER is `PASS` or `.`.
            haplotypes: apply each of the sample's alleles together with the homozygous ones, and
                with those that are phased with it.
        """
        variants = _variants.of(vcf, sample, passing, haplotypes, skip_missing)
        return self._of_alleles(variants, length, against, min_count, counts=False)

    def count_variant_words(
        self,
        vcf: Any,
        length: int,
        *,
        against: References = (),
        min_count: int = 1,
        sample: str | None = None,
        passing: bool = False,
        haplotypes: bool = False,
        skip_missing: bool = False,
    ) -> Table:
        """A row for each allele, with the count of its `variant_words` in place of a word."""
        variants = _variants.of(vcf, sample, passing, haplotypes, skip_missing)
        return self._of_alleles(variants, length, against, min_count, counts=True)

    def snv_words(
        self,
        ranges: Ranges = None,
        /,
        start: Positions = None,
        end: Positions = None,
        *,
        length: int,
        against: References = (),
        min_count: int = 1,
        count: bool = False,
        skip_missing: bool = False,
    ) -> Table:
        """The `variant_words` of every substitution in the ranges, or with `count` their number."""
        selection = self._select(ranges, start, end, skip_missing)
        variants = Variants(ranges=selection, skip_missing=bool(skip_missing))
        return self._of_alleles(variants, length, against, min_count, bool(count))

    def _of_alleles(
        self, variants: Variants, length: int, against: References, min_count: int, counts: bool
    ) -> Table:
        references = counted("against", against, min_count)
        job = self._native.variant_words(variants, references, whole("length", length), counts)
        return _tables.joined(_jobs.parts(job, self._progress))
