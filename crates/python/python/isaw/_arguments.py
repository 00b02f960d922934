"""The types and checks of plain arguments."""

import io
import operator
import os
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, SupportsIndex, TypeAlias

from . import _biopython

Alphabet: TypeAlias = Literal["auto", "dna", "protein", "text", "bytes"]
Strands: TypeAlias = Literal["one", "both"]
Engine: TypeAlias = Literal["packed", "linear", "rmq", "fusion", "fragments", "succinct"]
Path: TypeAlias = str | os.PathLike[str]


@dataclass(frozen=True)
class Reading:
    """How to read a source. The compiled module checks the values."""

    alphabet: Alphabet = "auto"
    letters: str | None = None
    strands: Strands | None = None
    engine: Engine | None = None
    mask_lower: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "mask_lower", bool(self.mask_lower))
        for argument in ("alphabet", "letters", "strands", "engine"):
            value = getattr(self, argument)
            if not isinstance(value, str) and (value is not None or argument == "alphabet"):
                raise wrong_type(argument, "a str", value)


def wrong_type(argument: str, wanted: str, value: object) -> TypeError:
    return TypeError(f"{argument} must be {wanted}, not {type(value).__name__}")


def whole(argument: str, value: SupportsIndex, least: int = 1) -> int:
    if isinstance(value, bool) or not isinstance(value, SupportsIndex):
        raise wrong_type(argument, "an integer", value)
    number = operator.index(value)
    if number < least:
        raise ValueError(f"{argument} must be at least {least}, not {number}")
    if number > sys.maxsize:
        raise ValueError(f"{argument} is too large: {number}")
    return number


def whole_or_none(argument: str, value: SupportsIndex | None, least: int = 1) -> int | None:
    return None if value is None else whole(argument, value, least)


def lengths(min_length: int, max_length: int | None) -> tuple[int, int | None]:
    least, greatest = whole("min_length", min_length), whole_or_none("max_length", max_length)
    if greatest is not None and least > greatest:
        raise ValueError(f"min_length {least} is greater than max_length {greatest}")
    return least, greatest


def path(argument: str, value: object) -> str:
    if not isinstance(value, str | bytes | os.PathLike):
        raise wrong_type(argument, "a path", value)
    given = os.fsdecode(value)
    # A file whose own name starts with ~ is that file.
    return given if os.path.lexists(given) else os.path.expanduser(given)


def one_or_many(value: object) -> list[object]:
    # An open file and a Seq can be iterated, but their lines and letters are no paths.
    is_one = isinstance(value, str | bytes | os.PathLike | io.IOBase)
    if isinstance(value, Iterable) and not is_one and not _biopython.is_sequence(value):
        return list(value)
    return [value]


def paths(argument: str, value: object) -> list[str]:
    found = [path(argument, one) for one in one_or_many(value)]
    if not found:
        raise ValueError(f"{argument} names no file")
    return found
