"""Biopython's sequences. It is never imported: whoever has one of them has done that."""

import sys
from collections.abc import Iterable
from typing import Any

_NO_ID = "<unknown id>"


def _is_a(value: object, module: str, *kinds: str) -> bool:
    found = sys.modules.get(module)
    return isinstance(value, tuple(getattr(found, kind, ()) for kind in kinds))


def is_record(value: object) -> bool:
    return _is_a(value, "Bio.SeqRecord", "SeqRecord")


def is_sequence(value: object) -> bool:
    return is_record(value) or _is_a(value, "Bio.Seq", "Seq", "MutableSeq")


def letters(value: Any) -> Any:
    """The `str` of a `Seq` or a `SeqRecord`, and any other value as it is."""
    if is_record(value):
        value = value.seq
    return str(value) if is_sequence(value) else value


def named(records: Iterable[Any], default: str) -> list[tuple[object, object]]:
    """Each `SeqRecord` with its id, or the `default` if it has none."""
    return [(default if one.id in (None, "", _NO_ID) else one.id, one) for one in records]
