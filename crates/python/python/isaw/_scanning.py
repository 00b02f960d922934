"""The questions that an index answers by reading its letters."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from numbers import Real
from types import MappingProxyType

from . import _arguments, _jobs, _ranges, _tables
from ._arguments import whole, whole_or_none, wrong_type
from ._ranges import Positions, Ranges, Selection
from ._source import Source, cached
from ._tables import Table


@dataclass(frozen=True)
class Scoring:
    """Which words are surprising. The compiled module checks the values."""

    lengths: tuple[int, int | None]
    threshold: float
    absent: bool
    overabundant: bool
    order: int | None


class Scanning(Source):
    """The part of `Index` that needs no index."""

    @cached
    def _records(self) -> Mapping[str, int]:
        return MappingProxyType(self._native.records())

    def _name_or_only(self, ranges: Ranges) -> Ranges:
        if ranges is not None:
            return ranges
        if self._native.extent()[0] > 1:
            raise ValueError("there are several records, so positions need a record's name")
        return next(iter(self._records))

    def _select(
        self,
        ranges: Ranges,
        start: Positions,
        end: Positions,
        skip_missing: bool,
        stranded: bool = False,
        pooled: bool = False,
        local: bool = False,
        circular: bool = False,
    ) -> Selection:
        every = Selection(
            skip_missing=bool(skip_missing),
            stranded=bool(stranded),
            pooled=bool(pooled),
            local=bool(local),
            circular=bool(circular),
        )
        if ranges is None and start is None and end is None and not stranded:
            return every
        is_file = isinstance(ranges, str) and os.path.isfile(os.path.expanduser(ranges))
        if is_file and ranges not in self._records:
            raise KeyError(f"no record is named {ranges!r}. Pass a BED file as a pathlib.Path.")
        found = _ranges.select(
            ranges if stranded else self._name_or_only(ranges), start, end, stranded
        )
        return (
            replace(every, bed=found) if isinstance(found, str) else replace(every, columns=found)
        )

    def _select_one(
        self,
        ranges: Ranges,
        start: Positions,
        end: Positions,
        skip_missing: bool,
        stranded: bool,
        pooled: bool,
        local: bool = False,
        circular: bool = False,
    ) -> Selection:
        """For an answer that does not say which range it is about."""
        # Skipping the one range would leave nothing to answer for.
        found = self._select(
            ranges, start, end, skip_missing and pooled, stranded, pooled, local, circular
        )
        rows = self._native.extent()[0] if found.columns is None else len(found.columns.starts)
        if not pooled and (rows != 1 or found.bed is not None):
            raise ValueError(
                "this answers for one range. Name one, pass pooled=True for what all the ranges "
                "lack, or use query or annotate for a word from each."
            )
        return found

    def _ask(
        self,
        question: str,
        selection: Selection,
        lengths: tuple[int, int | None] = (1, None),
        memory: int | None = None,
    ) -> Iterator[Table]:
        job = self._native.ask(question, selection, lengths, whole_or_none("memory", memory))
        return _jobs.parts(job, self._progress)

    def absent_words(
        self,
        ranges: Ranges = None,
        /,
        start: Positions = None,
        end: Positions = None,
        *,
        length: int | None = None,
        pooled: bool = False,
        circular: bool = False,
        stranded: bool = False,
        local: bool = False,
        skip_missing: bool = False,
    ) -> Iterator[str]:
        """Each shortest word, or each of `length` letters, that a range or a pool lacks.

        They come in alphabetical order, and are found as they are taken.
        """
        selection = self._select_one(
            ranges, start, end, skip_missing, stranded, pooled, local, circular
        )
        lengths = 1, whole_or_none("length", length)
        return _tables.words(self._ask("absent_words", selection, lengths))

    def list_absent_words(
        self,
        ranges: Ranges = None,
        /,
        start: Positions = None,
        end: Positions = None,
        *,
        length: int | None = None,
        pooled: bool = False,
        circular: bool = False,
        stranded: bool = False,
        local: bool = False,
        skip_missing: bool = False,
    ) -> Table:
        """Each range's `absent_words`, as a table: name, start, end, length and word."""
        selection = self._select(
            ranges, start, end, skip_missing, stranded, pooled, local, circular
        )
        lengths = 1, whole_or_none("length", length)
        return _tables.joined(self._ask("list_absent_words", selection, lengths))

    def count_absent_words(
        self,
        ranges: Ranges = None,
        /,
        start: Positions = None,
        end: Positions = None,
        *,
        length: int | None = None,
        pooled: bool = False,
        circular: bool = False,
        stranded: bool = False,
        local: bool = False,
        skip_missing: bool = False,
    ) -> Table:
        """How many `absent_words` each range has: name, start, end, length and count."""
        selection = self._select(
            ranges, start, end, skip_missing, stranded, pooled, local, circular
        )
        lengths = 1, whole_or_none("length", length)
        return _tables.joined(self._ask("count_absent_words", selection, lengths))

    def minimal_absent_words(
        self,
        ranges: Ranges = None,
        /,
        start: Positions = None,
        end: Positions = None,
        *,
        min_length: int = 1,
        max_length: int | None = None,
        pooled: bool = False,
        circular: bool = False,
        stranded: bool = False,
        skip_missing: bool = False,
        memory: int | None = None,
    ) -> Iterator[str]:
        """The words that a range or a pool lacks, although it has all their proper substrings.

        They come by length and then alphabetically. A short `max_length` saves time and memory.
        `memory` bounds the work on DNA, in bytes; no word depends on it.
        """
        selection = self._select_one(
            ranges, start, end, skip_missing, stranded, pooled, False, circular
        )
        lengths = _arguments.lengths(min_length, max_length)
        return _tables.words(self._ask("minimal_absent_words", selection, lengths, memory))

    def list_minimal_absent_words(
        self,
        ranges: Ranges = None,
        /,
        start: Positions = None,
        end: Positions = None,
        *,
        min_length: int = 1,
        max_length: int | None = None,
        pooled: bool = False,
        circular: bool = False,
        stranded: bool = False,
        skip_missing: bool = False,
        memory: int | None = None,
    ) -> Table:
        """Each range's `minimal_absent_words`, as a table: name, start, end, length and word."""
        selection = self._select(
            ranges, start, end, skip_missing, stranded, pooled, False, circular
        )
        lengths = _arguments.lengths(min_length, max_length)
        return _tables.joined(self._ask("list_minimal_absent_words", selection, lengths, memory))

    def count_minimal_absent_words(
        self,
        ranges: Ranges = None,
        /,
        start: Positions = None,
        end: Positions = None,
        *,
        min_length: int = 1,
        max_length: int | None = None,
        pooled: bool = False,
        circular: bool = False,
        stranded: bool = False,
        skip_missing: bool = False,
        memory: int | None = None,
    ) -> Table:
        """Each range's `minimal_absent_words` of each length: name, start, end, length, count."""
        selection = self._select(
            ranges, start, end, skip_missing, stranded, pooled, False, circular
        )
        lengths = _arguments.lengths(min_length, max_length)
        return _tables.joined(self._ask("count_minimal_absent_words", selection, lengths, memory))

    def avoided_words(
        self,
        ranges: Ranges = None,
        /,
        start: Positions = None,
        end: Positions = None,
        *,
        min_length: int = 1,
        max_length: int | None = None,
        threshold: float = 3,
        absent: bool = False,
        overabundant: bool = False,
        order: int | None = None,
        pooled: bool = False,
        circular: bool = False,
        stranded: bool = False,
        skip_missing: bool = False,
        memory: int | None = None,
    ) -> Table:
        """The words that each range has far less often than expected, the most extreme first.

        With f the occurrences, a word aWb is expected E = f(aW) f(Wb) / f(W) times, and scores
        (f - E) / max(sqrt(E), 1). The columns are name, start, end, length, word, occurrences,
        expected, score and p, which is the Poisson chance times the number of words of that length.

        Args:
            threshold: list the words that score `-threshold` or less.
            absent: keep only those that never occur.
            overabundant: list the words that score `threshold` or more.
            order: take E from a Markov chain of this order. It needs a `max_length`.
            memory: bounds the work on DNA, in bytes; no word depends on it.
        """
        if isinstance(threshold, bool) or not isinstance(threshold, Real | float | int):
            raise wrong_type("threshold", "a number", threshold)
        if absent and overabundant:
            raise ValueError("absent cannot go with overabundant")
        scoring = Scoring(
            _arguments.lengths(min_length, max_length),
            float(threshold),
            bool(absent),
            bool(overabundant),
            whole_or_none("order", order, 0),
        )
        selection = self._select(
            ranges, start, end, skip_missing, stranded, pooled, False, circular
        )
        job = self._native.avoided_words(selection, scoring, whole_or_none("memory", memory))
        return _tables.joined(_jobs.parts(job, self._progress))

    def minimal_fragments(
        self,
        ranges: Ranges = None,
        /,
        start: Positions = None,
        end: Positions = None,
        *,
        length: int,
        skip_missing: bool = False,
    ) -> Table:
        """The tightest stretches that hold every word of `length` letters: name, start and end."""
        selection = self._select(ranges, start, end, skip_missing)
        lengths = 1, whole("length", length)
        return _tables.joined(self._ask("minimal_fragments", selection, lengths))
