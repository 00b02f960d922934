"""Looking for given words in reads."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from . import _arguments, _biopython, _columns, _jobs, _native, _tables
from ._arguments import Alphabet, Path, Reading, Strands, whole, wrong_type
from ._jobs import Progress
from ._source import Source, inputs
from ._tables import Table

# What stands for no word in a file.
_NO_WORD = "."


@dataclass(frozen=True)
class Screening:
    """What a screen gives and saves. The compiled module checks the values."""

    rows: str
    paired: bool
    matched: list[str]
    unmatched: list[str]
    min_hits: int


def screen(
    words: Any,
    reads: Path | Source | Iterable[Path | Source],
    *,
    rows: Literal["by_word", "by_label", "by_read"] = "by_word",
    paired: bool = False,
    matched: Path | Iterable[Path] = (),
    unmatched: Path | Iterable[Path] = (),
    min_hits: int = 1,
    alphabet: Alphabet = "auto",
    letters: str | None = None,
    strands: Strands | None = None,
    mask_lower: bool = False,
    progress: Progress = False,
) -> Table:
    """Count words of any lengths in reads, which are streamed and together are one sample.

    DNA is read on both strands unless `strands="one"`. The reads choose the alphabet, and the last
    five options are those of `isaw.open`.

    Args:
        words: the path of a file of words, or a list, a table or a frame of them. In a table they
            are in the column titled `word`, in any case, or else in the last one whose first row
            holds only letters. Rows whose word is missing are left out.
        reads: sequence files and indexes, in which each record is a read.
        rows: `"by_word"` gives each row as it was, with its occurrences and the reads that hold
            it. `"by_label"` gives each distinct label, which is a row's cells left of the word,
            with its number of words, how many of those are found, and the reads that hold any.
            `"by_read"` gives name, start, end and occurrences for every read.
        paired: `reads` are two files of mates, and a pair is one read.
        matched: a file for each input, in which to save the reads that have at least `min_hits`
            occurrences. It is compressed as its name says.
        unmatched: the same for the other reads.
    """
    saved = [
        [_arguments.path(argument, file) for file in _arguments.one_or_many(files)]
        for argument, files in (("matched", matched), ("unmatched", unmatched))
    ]
    screening = Screening(rows, bool(paired), saved[0], saved[1], whole("min_hits", min_hits))
    reading = Reading(alphabet, letters, strands, mask_lower=mask_lower)

    def run(given: str | list[tuple[str, str]]) -> Table:
        job = _native.screen(given, inputs("reads", reads), screening, reading)
        return _tables.joined(_jobs.parts(job, progress))

    if isinstance(words, str | bytes | os.PathLike):
        return run(_arguments.path("words", words))
    table = _as_table(words)
    titles, columns = list(table), list(table.values())
    first_row = [_text(column[0]) if len(column) else "" for column in columns]
    place = _native.word_column(list(map(str, titles)), first_row)

    # The other cells stay here, with their types. Rust gets a row's number as its label, or that of
    # the first row with the same label, and its answer starts with that number.
    cells = [_word(row, cell) for row, cell in enumerate(columns[place])]
    numbers = list(range(len(cells)))
    if rows == "by_label":
        titles, firsts = titles[:place], dict[tuple[str, ...], int]()
        labels = zip(numbers, *columns[:place], strict=True)
        numbers = [firsts.setdefault(tuple(map(repr, label)), row) for row, *label in labels]
    found = run(list(zip(map(str, numbers), cells, strict=True)))
    if rows == "by_read":
        return found
    kept = [int(number) for number in found.pop(next(iter(found)))]
    found.pop(_native.WORD_TITLE, None)
    given = {}
    for number, title in enumerate(titles, 1):
        # As in the command, a title that the answer has too gets its column's number.
        given[f"{title}_{number}" if title in found else title] = _take(table[title], kept)
    return given | found


def _as_table(words: object) -> Table:
    """Columns of one length, each a NumPy array of numbers or else a list."""
    if hasattr(words, "columns"):
        # narwhals takes a while to import, and only frames need it.
        from . import _frames

        words = _frames.as_table(_frames.wrap(words))
    if not isinstance(words, Mapping):
        words = {_native.WORD_TITLE: words}
    table: Table = {}
    for title, column in words.items():
        is_one_word = isinstance(column, str | bytes) or _biopython.is_sequence(column)
        if is_one_word or not isinstance(column, Iterable):
            raise wrong_type("words", "a path, or a list, a table or a frame of words", column)
        is_numbers = isinstance(column, np.ndarray) and column.dtype.kind in "biuf"
        if hasattr(column, "to_pylist"):
            column = column.to_pylist()
        table[title] = column if is_numbers else list(map(_biopython.letters, column))
    if len({len(column) for column in table.values()}) > 1:
        raise ValueError("the columns of words differ in length")
    return table


def _text(cell: object) -> str:
    """A cell as a file would have it, so that neither `None` nor `True` passes for a word."""
    if isinstance(cell, bytes):
        return cell.decode("latin-1")
    is_text = isinstance(cell, str) or _columns.name(cell) is not None
    return str(cell) if is_text else ""


def _word(row: int, cell: object) -> str:
    if isinstance(cell, str | bytes):
        # An index gives the empty word for a range that it skipped.
        return _text(cell) or _NO_WORD
    if _columns.is_missing(cell):
        return _NO_WORD
    raise wrong_type(f"row {row}: the word", "a str", cell)


def _take(column: Any, rows: list[int]) -> Any:
    return column[rows] if isinstance(column, np.ndarray) else [column[row] for row in rows]
