"""From the parts of an answer to one table, or to a stream of words."""

from collections.abc import Iterator
from itertools import chain
from typing import Any, TypeAlias

import numpy as np

# A title for each column. Numbers are NumPy arrays, and strings are lists.
Table: TypeAlias = dict[str, Any]


def joined(parts: Iterator[Table]) -> Table:
    tables = list(parts)
    # Only a further column of a BED file can be missing from a part.
    whole: Table = {}
    for title, first in max(tables, key=len).items():
        if isinstance(first, list):
            columns = (t[title] if title in t else [None] * len(t["name"]) for t in tables)
            whole[title] = list(chain.from_iterable(columns))
        else:
            whole[title] = np.concatenate([table[title] for table in tables])
    return whole


def words(parts: Iterator[Table]) -> Iterator[str]:
    """It waits for the first part, so that a wrong question fails where it is asked."""
    first = next(parts)
    return chain(first["word"], chain.from_iterable(part["word"] for part in parts))


def only_word(parts: Iterator[Table]) -> Any:
    (word,) = joined(parts)["word"]
    return word
