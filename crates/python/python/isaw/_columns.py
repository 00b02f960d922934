"""Names and positions in any array-like form, checked and made plain."""

import sys
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arguments import wrong_type


def positions(argument: str, values: Any) -> NDArray[np.int64]:
    """One position or a row of them. Floats pass if they are whole, as after a join of frames."""
    # To ask `np.ma` would import it, and a child that is forked meanwhile would wait for ever.
    masked = sys.modules.get("numpy.ma")
    if masked is not None and isinstance(values, getattr(masked, "MaskedArray", ())):
        _refuse_any(argument, masked.getmaskarray(values), "is missing")
    array = np.asarray(values)
    if array.ndim > 1:
        raise ValueError(f"{argument} must have one dimension, not {array.ndim}")
    if array.size and array.dtype.kind == "O":
        array = _unboxed(argument, array)
    if array.dtype.kind == "f":
        _refuse_any(argument, np.isnan(array), "is missing")
        exact = 2.0 ** (np.finfo(array.dtype).nmant + 1)
        _refuse_any(argument, np.abs(array) >= exact, f"is too large to be exact as {array.dtype}")
        _refuse_any(argument, array != np.floor(array), "is not a whole number")
    elif array.dtype.kind == "u" and array.dtype.itemsize == 8:
        _refuse_any(argument, array >= np.uint64(1 << 63), "is too large")
    elif array.size and array.dtype.kind not in "iu":
        raise TypeError(f"{argument} must hold integers, not {array.dtype.type.__name__}")
    return array.astype(np.int64, copy=False)


def _unboxed(argument: str, array: NDArray[Any]) -> NDArray[Any]:
    for row, value in enumerate(array.flat):
        if is_missing(value):
            raise ValueError(f"row {row}: {argument} is missing")
        if isinstance(value, bool) or not isinstance(value, int | float | np.integer | np.floating):
            raise TypeError(f"row {row}: {argument} must be an integer, not {value!r}")
        if abs(float(value) if isinstance(value, np.generic) else value) >= 1 << 63:
            raise ValueError(f"row {row}: {argument} is too large")
    return np.array(array.tolist())


def _refuse_any(argument: str, is_bad: NDArray[np.bool_], cause: str) -> None:
    if is_bad.any():
        raise ValueError(f"row {is_bad.argmax()}: {argument} {cause}")


def is_missing(value: object) -> bool:
    # pandas is not imported, so its NA is known by name.
    is_nan = isinstance(value, float) and value != value
    return value is None or is_nan or type(value).__name__ == "NAType"


def reverse_rows(argument: str, strands: Any) -> NDArray[np.bool_]:
    """Which rows are on the minus strand."""
    one = name(strands)
    distinct, numbers = numbered_names(argument, strands if one is None else [one])
    is_reverse = [_native.is_reverse(strand) for strand in distinct]
    for number, strand in enumerate(distinct):
        if is_reverse[number] is None:
            _refuse_any(argument, numbers == number, f"must be '+', '-' or '.', not {strand!r}")
    return np.array(is_reverse, bool)[numbers]


def name(value: object) -> str | None:
    """The record's name that `value` is, if it is one. A table reads chromosome 20 as a number."""
    if isinstance(value, str):
        return str(value)
    if isinstance(value, bytes):
        return value.decode()
    if isinstance(value, int | np.integer) and not isinstance(value, bool):
        return str(value)
    return None


def as_list(values: Any) -> list[Any]:
    """Python's own values, where iterating would give those of NumPy or pyarrow."""
    methods = (getattr(values, method, None) for method in ("to_pylist", "to_list", "tolist"))
    convert = next(filter(None, methods), None)
    return list(values) if convert is None else convert()


def numbered_names(argument: str, values: Any) -> tuple[list[str], NDArray[np.uint32]]:
    """The distinct names, and each row's place among them."""
    if not isinstance(values, Iterable) or isinstance(values, set | frozenset):
        raise wrong_type(argument, "a record's name or an array of names", values)
    if getattr(values, "ndim", 1) != 1:
        raise ValueError(f"{argument} must have one dimension")
    rows = as_list(values)
    try:
        places = dict.fromkeys(rows, 0)
    except TypeError:
        raise TypeError(f"{argument} must hold strings or integers") from None
    names = [name(value) for value in places]
    if None in names:
        # A column of numbers with a gap has turned to floats, and then the gap is the cause.
        for row, value in enumerate(rows):
            if is_missing(value):
                raise ValueError(f"row {row}: {argument} is missing")
        row = next(row for row, value in enumerate(rows) if name(value) is None)
        raise TypeError(f"row {row}: {argument} must be a string or an integer, not {rows[row]!r}")
    places = {value: place for place, value in enumerate(places)}
    numbers = np.fromiter(map(places.__getitem__, rows), np.uint32, len(rows))
    return [found for found in names if found is not None], numbers
