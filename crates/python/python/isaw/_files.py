"""Opening and checking files."""

from __future__ import annotations

from collections.abc import Iterable

from . import _arguments, _jobs, _native
from ._arguments import Alphabet, Engine, Path, Reading, Strands
from ._index import Index
from ._jobs import Progress


def open(
    path: Path | Iterable[Path],
    *,
    alphabet: Alphabet = "auto",
    letters: str | None = None,
    strands: Strands | None = None,
    engine: Engine | None = None,
    mask_lower: bool = False,
    progress: Progress = False,
) -> Index:
    """Open a saved index, or read one or several sequence files, compressed or not.

    A sequence file is indexed by the first question that needs that. A saved index remembers the
    first four options. Other `strands` serve only the questions that scan its letters.

    Args:
        alphabet: how to read the letters. Any other character is a break, which no word spans.
        letters: the alphabet spelled out, such as `"abc"`. Case is then kept.
        strands: with `"both"`, a DNA word is present if its reverse complement occurs.
        engine: the index's structure. Only `"packed"`, the default, and `"linear"` can be saved.
        mask_lower: read lower-case letters as breaks, to leave masked repeats out. It holds for
            the files that this is later compared with, too.
        progress: `True` shows long work on standard error, now and in later questions. A function
            is called instead with a stage's name, how much is done, and the total or `None`.
    """
    paths = _arguments.paths("path", path)
    index = Index._open(paths, Reading(alphabet, letters, strands, engine, mask_lower), progress)
    if index._native.is_word_set():
        raise ValueError(f"{paths[0]}: this is a word set. Open it with isaw.WordSet.open.")
    return index


def verify(path: Path, *, progress: Progress = False) -> None:
    """Read a whole saved index or word set, and raise `ValueError` if it is damaged."""
    _jobs.finish(_native.verify(_arguments.path("path", path)), progress)
