"""The ways to give sequences in memory, brought to the one form that Rust takes."""

import os
from collections.abc import Iterable, Mapping
from typing import Any, SupportsBytes, TypeAlias

from . import _biopython, _jobs
from ._arguments import one_or_many, wrong_type

# Biopython's Seq and SeqRecord support `bytes`.
Letters: TypeAlias = str | bytes | SupportsBytes
Sequences: TypeAlias = Letters | Mapping[str, Letters] | Iterable[Any]

_LONGEST_PATH = 4096
_ONLY_NAME = "sequence"


def records(sequences: object) -> list[tuple[str, str | bytes]]:
    found = []
    for name, given in _named(sequences):
        if not isinstance(name, str):
            raise wrong_type("a record's name", "a str", name)
        letters = _biopython.letters(given)
        if not isinstance(letters, str | bytes):
            raise wrong_type(f"the sequence of {name!r}", "a str or bytes", letters)
        found.append((name, letters))
    return found


def _named(sequences: object) -> Iterable[tuple[object, object]]:
    if isinstance(sequences, Mapping):
        return sequences.items()
    if isinstance(sequences, str | bytes):
        if len(sequences) <= _LONGEST_PATH and os.path.isfile(os.path.expanduser(sequences)):
            _jobs.warn(f"{sequences!r} is taken as letters; isaw.open reads the file")
        return [(_ONLY_NAME, sequences)]
    if _biopython.is_sequence(sequences) and not _biopython.is_record(sequences):
        return [(_ONLY_NAME, sequences)]
    given = one_or_many(sequences)
    if not all(map(_biopython.is_record, given)):
        wanted = "a str, bytes, a Seq, a mapping of names to those, or SeqRecords"
        raise wrong_type("sequences", wanted, sequences)
    return _biopython.named(given, _ONLY_NAME)
