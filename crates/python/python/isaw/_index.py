"""`Index`, and the questions that it answers by looking up."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _jobs, _native, _ranges, _sequences, _tables
from ._arguments import Alphabet, Engine, Reading, Strands, whole, wrong_type
from ._comparing import Comparing
from ._jobs import Progress
from ._native import LENGTH_TITLE, WORD_TITLE
from ._ranges import Columns, Positions, Ranges, Selection
from ._sequences import Sequences
from ._source import cached
from ._tables import Table

Frame = TypeVar("Frame")


class Index(Comparing):
    """A genome, a proteome or a text, which tells what words any range of it lacks.

    `isaw.open` makes one from a file, and has the meaning of the options. This makes one from a
    mapping of names to sequences, or from one `str` or `bytes`, which is named `"sequence"`. It
    takes Biopython's `Seq` as a `str`, and one or many `SeqRecord`s under their ids.

    Positions count from 0, and a range excludes its end. Methods start with the ranges, as:

    - nothing, for every record;
    - a record's name, and perhaps a `start` and an `end`, any of which may be an array;
    - a data frame or a table, with columns as for `annotate`;
    - a `pathlib.Path` to a BED, GFF or GTF file.

    Their flags are:

    - `pooled`: they count as one, which lacks a word if each of them does;
    - `circular`: each is a whole record, and has the words of its endless repetition;
    - `stranded`: a row whose strand is `-` is answered for its reverse complement. The strands are
      in the BED file, or in a column named `strand` or `Strand`;
    - `local`: words are made of only the letters that the range itself has. A range with none gets
      the empty word;
    - `skip_missing`: those on unknown records are left out.

    A table is a dict of columns, which `pandas.DataFrame` and `polars.DataFrame` take as it is.
    """

    __module__ = "isaw"

    def __init__(
        self,
        sequences: Sequences,
        *,
        alphabet: Alphabet = "auto",
        letters: str | None = None,
        strands: Strands | None = None,
        engine: Engine | None = None,
        mask_lower: bool = False,
        progress: Progress = False,
    ) -> None:
        records = _sequences.records(sequences)
        reading = Reading(alphabet, letters, strands, engine, mask_lower)
        native = _jobs.result(_native.from_sequences(records, reading), progress)
        self._hold(native, reading, progress, None)

    @property
    def records(self) -> dict[str, int]:
        """A new dict of each record's name and length, in order."""
        return dict(self._records)

    @cached
    def _lookup(self) -> _native.Lookup:
        return _jobs.result(self._native.lookup(), self._progress)

    def shortest_absent_word(
        self,
        ranges: Ranges = None,
        /,
        start: Positions = None,
        end: Positions = None,
        *,
        pooled: bool = False,
        circular: bool = False,
        stranded: bool = False,
        local: bool = False,
        skip_missing: bool = False,
    ) -> str:
        """A shortest word that one range, or a pool, lacks. Which one depends on the engine."""
        is_plain = not (pooled or stranded or local or circular)
        if is_plain and start is not None and type(start) is not bool and type(end) is not bool:
            lookup = self._lookup
            try:
                word = lookup.shortest_absent_word(ranges, start, end)  # type: ignore[arg-type]
            except (TypeError, OverflowError):
                pass  # Not a name and two positions. The general way takes it, or says why not.
            else:
                if (notice := lookup.take_notice()) is not None:
                    _jobs.warn(notice)
                return word
        one = self._select_one(ranges, start, end, skip_missing, stranded, pooled, local, circular)
        return cast(str, _tables.only_word(self._ask("shortest_absent_word", one)))

    def absent_word(
        self,
        ranges: Ranges = None,
        /,
        start: Positions = None,
        end: Positions = None,
        *,
        length: int,
        pooled: bool = False,
        circular: bool = False,
        stranded: bool = False,
        local: bool = False,
        skip_missing: bool = False,
    ) -> str | None:
        """A word of `length` letters that one range, or a pool, lacks; `None` if it has all."""
        selection = self._select_one(
            ranges, start, end, skip_missing, stranded, pooled, local, circular
        )
        parts = self._ask("absent_word", selection, (1, whole("length", length)))
        return cast(str | None, _tables.only_word(parts))

    def query(
        self,
        names: str | ArrayLike | None,
        starts: ArrayLike,
        ends: ArrayLike,
        *,
        local: bool = False,
        skip_missing: bool = False,
    ) -> tuple[NDArray[np.int64], NDArray[np.str_]]:
        """The length of each range's shortest absent word, and the word, as two arrays.

        `names` is one record's name, or one for each range. With `skip_missing`, a range on an
        unknown record gets the length 0 and the empty word. With `local`, the words can be of any
        length, so their array holds Python's strings.
        """
        if ends is None:
            raise wrong_type("ends", "an array of integers", ends)
        ranges = _ranges.columns(self._name_or_only(names), starts, ends)
        lengths, words = self._fill(ranges, skip_missing)
        return self._localize(ranges, lengths, words) if local else (lengths, words)

    def annotate(
        self,
        frame: Frame,
        *,
        columns: Sequence[Hashable] | None = None,
        stranded: bool = False,
        local: bool = False,
        skip_missing: bool = False,
    ) -> Frame:
        """A copy of a pandas, polars or pyarrow frame, with each row's `length` and `word` added.

        The ranges are in `chrom`, `chr`, `chromosome` or else `name`, and in `start` and `end`, in
        any case; or in the three `columns` that you name. With `skip_missing`, rows on unknown
        records are left out.
        """
        # narwhals takes a while to import, and only frames need it.
        from . import _frames

        wrapped = _frames.wrap(frame)
        ranges = _frames.ranges_of(wrapped, columns, stranded)
        lengths, words = self._fill(ranges, skip_missing)
        is_known = lengths > 0
        if local:
            lengths, words = self._localize(ranges, lengths, words)
        return cast(Frame, _frames.with_answers(wrapped, lengths, words, is_known))

    def _fill(self, ranges: Columns, skip_missing: bool) -> tuple[NDArray[np.int64], NDArray[Any]]:
        lookup = self._lookup
        rows, width = len(ranges.starts), lookup.width()
        lengths, words = np.empty(rows, np.int64), np.empty(rows, f"U{width}")
        lookup.fill(ranges, bool(skip_missing), lengths, words.view(np.uint32))
        if (notice := lookup.take_notice()) is not None:
            _jobs.warn(notice)
        if skip_missing and (skipped := rows - np.count_nonzero(lengths)):
            _jobs.warn(f"skipped {skipped} of {rows} ranges, whose records are unknown")
        if self._letters.startswith("\0"):
            # NumPy's strings lose the zeros at their end, so these words are Python's.
            pairs = zip(words.tolist(), lengths.tolist(), strict=True)
            words = np.array([word.ljust(length, "\0") for word, length in pairs], object)
        return lengths, words

    def _localize(
        self, ranges: Columns, lengths: NDArray[np.int64], words: NDArray[Any]
    ) -> tuple[NDArray[np.int64], NDArray[Any]]:
        """The local answers, from those of `_fill`, which has given the notices."""
        # Only a range that lacks a letter has a local answer of its own.
        rows = lengths == 1
        selection = Selection(ranges.only(rows), local=True)
        job = self._native.ask("shortest_absent_word", selection, (1, None))
        table = _tables.joined(_jobs.parts(job, self._progress, tell=lambda notice: None))
        words = words.astype(object)
        lengths[rows], words[rows] = table[LENGTH_TITLE], np.array(table[WORD_TITLE], object)
        return lengths, words

    def windows(
        self,
        ranges: Ranges = None,
        /,
        start: Positions = None,
        end: Positions = None,
        *,
        size: int,
        step: int | None = None,
        min_letters: int = 0,
        skip_missing: bool = False,
    ) -> Table:
        """A shortest absent word of each window: name, start, end, length and word.

        A window starts every `step` positions, by default every `size`, and is cut at its range's
        end. One with fewer than `min_letters` letters, as in a run of N, is left out.
        """
        tiling = whole("size", size), whole("step", size if step is None else step)
        selection = replace(
            self._select(ranges, start, end, skip_missing),
            windows=tiling,
            min_letters=whole("min_letters", min_letters, 0),
        )
        return _tables.joined(self._ask("shortest_absent_word", selection))

    def info(self) -> dict[str, str | int]:
        """The facts that `isaw info` prints, other than `bits_per_position`."""
        records, positions = self._native.extent()
        breaks, shortest, size = _jobs.result(self._native.index_facts(), self._progress)
        return {
            "alphabet": self.alphabet,
            "letters": self.letters,
            "strands": self.strands,
            "engine": self._native.engine(),
            "records": records,
            "positions": positions,
            "breaks": breaks,
            "shortest_absent_length": shortest,
            "bytes": size,
        }

    def __repr__(self) -> str:
        records, positions = self._native.extent()
        plural = "" if records == 1 else "s"
        return self._describe(f"{positions:,} positions in {records:,} record{plural}")
