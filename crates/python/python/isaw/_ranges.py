"""The ways to say which ranges are meant, brought to the one form that Rust takes."""

import os
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence, Sized
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _columns
from ._arguments import path
from ._native import RANGE_TITLES

# A record's name, an array of names, a table, or the path of a BED file.
Ranges: TypeAlias = Any
Positions: TypeAlias = ArrayLike | None

_NAME, _START, _END = RANGE_TITLES
# In isaw's own rows `name` is the record's. Beside any of the others, it is the feature's.
_NAME_TITLES = ("chrom", "chr", "chromosome", _NAME)
# bioframe's and PyRanges' titles come before any other spelling.
_USUAL_TITLES = (("chrom", _START, _END), ("Chromosome", "Start", "End"))


@dataclass(frozen=True)
class Columns:
    """Ranges in contiguous arrays of one length."""

    names: list[str]
    # Each row's place in `names`; None if all have the first.
    name_numbers: NDArray[np.uint32] | None
    starts: NDArray[np.int64]
    # None if each range runs to its record's end.
    ends: NDArray[np.int64] | None
    # Which rows are on the minus strand; None if strands are ignored.
    is_reverse: NDArray[np.bool_] | None = None

    def only(self, rows: NDArray[np.bool_]) -> "Columns":
        arrays = {
            title: array[rows]
            for title, array in vars(self).items()
            if isinstance(array, np.ndarray)
        }
        return Columns(**{**vars(self), **arrays})


@dataclass(frozen=True)
class Selection:
    """With neither columns nor a file, it is every record."""

    columns: Columns | None = None
    bed: str | None = None
    skip_missing: bool = False
    pooled: bool = False
    stranded: bool = False
    local: bool = False
    circular: bool = False
    windows: tuple[int, int] | None = None
    min_letters: int = 0


def columns(
    names: object,
    starts: object,
    ends: object,
    titles: Sequence[str] = ("the name", "the start", "the end"),
) -> Columns:
    """A single name or position stands for every row."""
    name = _columns.name(names)
    distinct, numbers = (
        _columns.numbered_names(titles[0], names) if name is None else ([name], None)
    )
    first = _columns.positions(titles[1], starts)
    last = None if ends is None else _columns.positions(titles[2], ends)
    sizes = {
        title: len(array)
        for title, array in zip(titles, (numbers, first, last), strict=True)
        if array is not None and array.ndim == 1
    }
    if len(set(sizes.values())) > 1:
        counts = ", ".join(f"{size} for {title}" for title, size in sizes.items())
        raise ValueError(f"the arrays differ in length: {counts}")
    rows = next(iter(sizes.values()), 1)

    def plain(array: NDArray[np.int64]) -> NDArray[np.int64]:
        return np.require(np.broadcast_to(array, rows), requirements=["C", "A"])

    return Columns(distinct, numbers, plain(first), None if last is None else plain(last))


def _known_titles(titles: list[Hashable]) -> Sequence[Hashable] | None:
    def find(*keys: str) -> Hashable | None:
        found = (t for key in keys for t in (key, *titles) if t in titles and plain(t) == key)
        return next(found, None)

    def plain(title: Hashable) -> str:
        return str(title).lstrip("#").lower()

    choices = (*_USUAL_TITLES, (find(*_NAME_TITLES), find(_START), find(_END)))
    return next((known for known in choices if None not in known and {*known} <= {*titles}), None)


def table_columns(
    titles: Iterable[Hashable],
    column: Callable[[Any], object],
    chosen: Sequence[Hashable] | None = None,
    stranded: bool = False,
) -> Columns:
    """The ranges of a table with these `titles`, whose columns `column` gives."""
    titles = list(titles)
    if chosen is None:
        chosen = _known_titles(titles)
    if chosen is None:
        raise KeyError(
            f"the columns are {titles}, without chrom, start and end, in upper or lower "
            "case. Rename them, or pass annotate columns=(name, start, end)."
        )
    if isinstance(chosen, str) or not isinstance(chosen, Sized) or len(chosen) != 3:
        raise ValueError("columns must be the three titles of the name, the start and the end")
    for title in chosen:
        if title not in titles:
            raise KeyError(f"no column is named {title!r}; the columns are {titles}")
    names, starts, ends = (column(title) for title in chosen)
    found = columns(names, starts, ends, [f"column {title!r}" for title in chosen])
    if not stranded:
        return found
    strand = next((title for title in ("strand", "Strand") if title in titles), None)
    if strand is None:
        raise KeyError(f"stranded needs a column named strand or Strand; the columns are {titles}")
    is_reverse = _columns.reverse_rows(f"column {strand!r}", column(strand))
    if found.ends is None or len(is_reverse) not in (1, len(found.starts)):
        raise ValueError("stranded needs an end and a strand for each range")
    return replace(found, is_reverse=np.resize(is_reverse, len(found.starts)))


def select(ranges: Ranges, start: Positions, end: Positions, stranded: bool) -> Columns | str:
    """Columns, or the path of a BED file."""
    is_frame = hasattr(ranges, "columns")
    if not (is_frame or isinstance(ranges, os.PathLike | Mapping)):
        if stranded:
            raise TypeError("stranded goes with a table or a BED file, which has the strands")
        return columns(ranges, 0 if start is None else start, end)
    if start is not None or end is not None:
        raise TypeError("start and end go with names, not with a table or a BED file")
    if isinstance(ranges, os.PathLike):
        return path("the BED file", ranges)
    if isinstance(ranges, Mapping):
        return table_columns(ranges, ranges.__getitem__, stranded=stranded)
    # narwhals takes a while to import, and only frames need it.
    from . import _frames

    return _frames.ranges_of(_frames.wrap(ranges), stranded=stranded)
