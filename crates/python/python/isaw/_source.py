"""What an index and a word set share: their alphabet, saving, and pickling."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeAlias, TypeVar

from . import _arguments, _jobs, _native
from ._arguments import Path, Reading
from ._jobs import Progress

S = TypeVar("S", bound="Source")
T = TypeVar("T")
Counted: TypeAlias = tuple[list[str | _native.Source], int, bool]

# A saved file's header, which holds its length and its checksum.
_HEADER_BYTES = 64


class cached(Generic[T]):
    """`functools.cached_property`, without the lock that it has before Python 3.12.

    A process that is forked while another thread holds that lock would wait for it for ever.
    """

    def __init__(self, make: Callable[[Any], T]) -> None:
        self._make = make

    def __get__(self, owner: object, kind: type) -> T:
        if owner is None:
            return self  # type: ignore[return-value]
        value: T = vars(owner).setdefault(self._make.__name__, self._make(owner))
        return value


@dataclass(frozen=True)
class SavedFile:
    """A saved file, as it was when it was opened or written."""

    path: str
    header: bytes

    @classmethod
    def at(cls, path: str) -> SavedFile | None:
        # Reading a pipe would take its bytes.
        if path == "-" or not os.path.isfile(path):
            return None
        try:
            with open(path, "rb") as file:
                header = file.read(_HEADER_BYTES)
        except OSError:
            return None
        return cls(os.path.realpath(path), header) if _native.is_saved(header) else None

    def is_unchanged(self) -> bool:
        now = self.at(self.path)
        return now is not None and now.header == self.header


class Source:
    """The base of `Index` and `WordSet`."""

    def _hold(
        self, native: _native.Source, reading: Reading, progress: Progress, saved: SavedFile | None
    ) -> None:
        letters = native.letters()
        if letters is None:
            raise ValueError("its symbols are numbers that no string can hold; use it from Rust")
        self._native = native
        self._letters = letters
        self._reading = reading
        self._progress = progress
        self._saved = saved

    @classmethod
    def _of(
        cls: type[S],
        native: _native.Source,
        reading: Reading,
        progress: Progress = False,
        saved: SavedFile | None = None,
    ) -> S:
        source = cls.__new__(cls)
        source._hold(native, reading, progress, saved)
        return source

    @classmethod
    def _open(cls: type[S], paths: list[str], reading: Reading, progress: Progress) -> S:
        saved = SavedFile.at(paths[0]) if len(paths) == 1 else None
        native = _jobs.result(_native.open(paths, reading), progress)
        # If the file was replaced meanwhile, nobody knows which of the two was opened.
        return cls._of(native, reading, progress, saved if saved and saved.is_unchanged() else None)

    @property
    def alphabet(self) -> str:
        """`"dna"`, `"protein"`, `"text"` or `"bytes"`."""
        return self._native.alphabet()

    @property
    def letters(self) -> str:
        """The letters that its words are made of, in alphabetical order."""
        return self._letters

    @property
    def strands(self) -> str:
        """`"one"`, or `"both"` if a word's reverse complement also makes it present."""
        return self._native.strands()

    def save(self, path: Path) -> None:
        """Write it to a file, whole or not at all.

        Only an empty file, or one that isaw saved, is replaced.
        """
        file = _arguments.path("path", path)
        _jobs.finish(self._native.save(file), self._progress)
        self._saved = SavedFile.at(file)

    def __reduce__(self) -> tuple[Any, ...]:
        # A saved file cannot be opened with `mask_lower`, which later references still need.
        if self._saved is not None and self._saved.is_unchanged() and not self._reading.mask_lower:
            return _reopen, (type(self), self._saved, self._reading)
        return _restore, (type(self), _jobs.result(self._native.to_bytes(), False), self._reading)

    # Nothing about it can change, so a copy may be the object itself.
    def __copy__(self: S) -> S:
        return self

    def __deepcopy__(self: S, memo: object) -> S:
        return self

    def _describe(self, facts: str) -> str:
        strands = ", both strands" if self.strands == "both" else ""
        saved = "" if self._saved is None else f", saved at {self._saved.path!r}"
        return f"<isaw.{type(self).__name__}: {self.alphabet}{strands}, {facts}{saved}>"


def _reopen(kind: type[S], saved: SavedFile, reading: Reading) -> S:
    if os.path.exists(saved.path) and not saved.is_unchanged():
        raise ValueError(f"{saved.path} has changed since it was pickled as that path")
    return kind._open([saved.path], reading, False)


def _restore(kind: type[S], data: bytes, reading: Reading) -> S:
    return kind._of(_jobs.result(_native.from_bytes(data, reading), False), reading)


def inputs(argument: str, given: object) -> list[str | _native.Source]:
    """Files, indexes and word sets, from one or from an iterable."""
    return [
        one._native if isinstance(one, Source) else _arguments.path(argument, one)
        for one in _arguments.one_or_many(given)
    ]


def counted(argument: str, given: object, min_count: int, circular: bool = False) -> Counted:
    """`inputs`, the occurrences that they need to have a word, and whether they are circular."""
    count = _arguments.whole("min_count", min_count)
    if count >= 1 << 32:
        raise ValueError(f"min_count is too large: {count}")
    return inputs(argument, given), count, bool(circular)
