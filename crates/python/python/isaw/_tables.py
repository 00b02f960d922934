"""From the parts of an answer to one table, or to a stream of words."""

import os
import threading
from collections import deque
from collections.abc import Iterator
from itertools import chain
from typing import Any, TypeAlias

import numpy as np

from ._native import WORD_TITLE

# A title for each column. Numbers are NumPy arrays, and strings are lists.
Table: TypeAlias = dict[str, Any]


def row_count(table: Table) -> int:
    return len(next(iter(table.values())))


def joined(parts: Iterator[Table]) -> Table:
    tables = list(parts)
    # Only a further column of a BED file can be missing from a part.
    whole: Table = {}
    for title, first in max(tables, key=len).items():
        if isinstance(first, list):
            columns = (t[title] if title in t else [None] * row_count(t) for t in tables)
            whole[title] = list(chain.from_iterable(columns))
        else:
            whole[title] = np.concatenate([table[title] for table in tables])
    return whole


def words(parts: Iterator[Table]) -> Iterator[str]:
    """It waits for the first part, so that a wrong question fails where it is asked."""
    return _Words(next(parts)[WORD_TITLE], parts)


class _Words:
    """An error or Ctrl-C ends the work. A generator would then pass for one that had ended well.

    Threads may share it, and each word then goes to one of them.
    """

    def __init__(self, first: list[str], parts: Iterator[Table]) -> None:
        self._words = deque(first)
        self._parts = parts
        self._is_cut = False
        self._lock = threading.RLock()
        self._process = os.getpid()

    def __iter__(self) -> "_Words":
        return self

    def __next__(self) -> str:
        while True:
            try:
                return self._words.popleft()
            except IndexError:
                pass
            # A fork may have copied the lock while another thread held it.
            if self._process != os.getpid():
                raise RuntimeError(
                    "an iterator cannot be carried into a forked process; make it there"
                )
            with self._lock:
                if not self._words:
                    self._refill()

    def _refill(self) -> None:
        if self._is_cut:
            raise RuntimeError("the words were interrupted, and cannot go on; ask again")
        self._is_cut = True
        part = next(self._parts, None)
        self._words.extend(() if part is None else part[WORD_TITLE])
        self._is_cut = False
        if part is None:
            raise StopIteration


def only_word(parts: Iterator[Table]) -> Any:
    (word,) = joined(parts)[WORD_TITLE]
    return word
