"""pandas and polars frames, and pyarrow tables, through narwhals."""

from collections.abc import Hashable, Sequence
from typing import Any

import narwhals as nw
import numpy as np
from numpy.typing import NDArray

from ._arguments import wrong_type
from ._jobs import warn
from ._native import LENGTH_TITLE, WORD_TITLE
from ._ranges import Columns, table_columns


def wrap(frame: object) -> nw.DataFrame[Any]:
    wrapped: object = nw.from_native(frame, pass_through=True)
    if isinstance(wrapped, nw.LazyFrame):
        raise TypeError("the frame is lazy; collect it first")
    if not isinstance(wrapped, nw.DataFrame):
        raise wrong_type("the frame", "a pandas or polars DataFrame, or a pyarrow Table", frame)
    return wrapped


def as_table(frame: nw.DataFrame[Any]) -> dict[str, Any]:
    """Numbers with no gap become NumPy arrays, and other columns lists."""
    return {
        column.name: column.to_numpy()
        if column.dtype.is_numeric() and not column.null_count()
        else column.to_list()
        for column in frame.iter_columns()
    }


def ranges_of(
    frame: nw.DataFrame[Any], titles: Sequence[Hashable] | None = None, stranded: bool = False
) -> Columns:
    def column(title: Any) -> object:
        return frame.get_column(title).to_native()

    return table_columns(frame.columns, column, titles, stranded)


def with_answers(
    frame: nw.DataFrame[Any],
    lengths: NDArray[np.int64],
    words: NDArray[Any],
    is_known: NDArray[np.bool_],
) -> Any:
    """The frame with two more columns, and without the rows that were skipped."""
    for title in (LENGTH_TITLE, WORD_TITLE):
        if title in frame.columns:
            warn(f"the frame's column {title!r} is replaced")
    backend = frame.implementation
    # Before pandas 3, the result would share the columns, and a change to it would reach the input.
    answered = frame.clone().with_columns(
        nw.new_series(LENGTH_TITLE, lengths, nw.Int64(), backend=backend),
        nw.new_series(WORD_TITLE, words.tolist(), nw.String(), backend=backend),
    )
    if not is_known.all():
        answered = answered.filter(is_known.tolist())
    return answered.to_native()
