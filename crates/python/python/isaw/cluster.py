"""Word sets of more files than one machine can read in time, on a Dask cluster.

It needs `pip install "isaw[dask]"`.
"""

from __future__ import annotations

import os
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from . import _arguments, _jobs, _native
from ._arguments import Alphabet, Path, Reading, Strands, whole, whole_or_none, wrong_type
from ._word_set import WordSet

if TYPE_CHECKING:
    from distributed import Client, Future

__all__ = ["word_set"]


def word_set(
    client: Client,
    paths: Path | Iterable[Path],
    length: int,
    *,
    mismatches: int | None = None,
    alphabet: Alphabet = "auto",
    letters: str | None = None,
    strands: Strands | None = None,
    mask_lower: bool = False,
) -> WordSet:
    """The set that `WordSet.from_files` gives, made by the workers that `client` has now.

    Each worker streams a share of the files into a set of its own, and the sets are joined in
    pairs. Every worker must see the files at the same paths; a relative one starts from this
    process's folder. If a worker is lost, another reads its share again.
    """
    if not hasattr(client, "submit") or not hasattr(client, "nthreads"):
        raise wrong_type("client", "a dask.distributed.Client", client)
    files = [os.path.join(os.getcwd(), path) for path in _arguments.paths("paths", paths)]
    length, mismatches = whole("length", length), whole_or_none("mismatches", mismatches, 0)
    reading = Reading(alphabet, letters, strands, mask_lower=mask_lower)
    whole_set = _submit(client, _Files(files, reading), length, mismatches)
    try:
        made: _Made = whole_set.result()
    finally:
        # After an error or Ctrl-C, this drops the tasks that have not started.
        whole_set.release()
    for notice in made.notices:
        _jobs.warn(notice)
    return made.words


@dataclass(frozen=True)
class _Files:
    """Paths in a wrapper, so that Dask does not look through them for its own keys."""

    paths: list[str]
    reading: Reading


class _Made:
    """A set, with the notices that a worker cannot show to the user."""

    def __init__(self, words: WordSet, notices: list[str]) -> None:
        self.words = words
        self.notices = notices

    def __sizeof__(self) -> int:
        return self.words.__sizeof__()


def _submit(client: Client, files: _Files, length: int, mismatches: int | None) -> Future[_Made]:
    """The root of the tree. No other future is kept, so Dask frees each set once it is joined."""
    # A file's bytes may change under the same path, so no task is pure.
    model = client.submit(_model, files, mismatches, pure=False)
    workers = sorted(client.nthreads())[: len(files.paths)]
    count = max(len(workers), 1)
    level = [
        client.submit(
            _share,
            model,
            _Files(files.paths[number::count], files.reading),
            length,
            workers=workers[number : number + 1] or None,
            allow_other_workers=bool(workers),
            pure=False,
        )
        for number in range(count)
    ]
    while len(level) > 1:
        pairs = zip(level[::2], level[1::2], strict=False)
        odd = level[-1:] if len(level) % 2 else []
        level = [client.submit(_join, *pair, pure=False) for pair in pairs] + odd
    root: Future[_Made] = level[0]
    return root


def _model(files: _Files, mismatches: int | None) -> WordSet:
    """An empty set that fixes what one machine would take from the first file, or from all."""
    job = _native.word_set_model(files.paths, mismatches, files.reading)
    # The shares read the same files, and give the notices.
    return WordSet._of(_jobs.result(job, False, tell=lambda notice: None), Reading())


def _share(model: WordSet, files: _Files, length: int) -> _Made:
    notices: list[str] = []
    job = _native.word_set_like(model._native, files.paths, length, files.reading)
    return _Made(WordSet._of(_jobs.result(job, False, notices.append), Reading()), notices)


def _join(left: _Made, right: _Made) -> _Made:
    return _Made(left.words | right.words, left.notices + right.notices)
