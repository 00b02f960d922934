"""Waiting for work that runs on another thread, and passing on its notices and progress."""

import inspect
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from typing import TypeAlias, TypeVar

from . import _native
from ._arguments import wrong_type

T = TypeVar("T")
Progress: TypeAlias = bool | Callable[[str, int, int | None], object]

# Between waits, Python handles Ctrl-C.
_WAIT_SECONDS = 0.05
_REDRAW_SECONDS = 0.2


class Notice(UserWarning):
    """Something was done, but perhaps not as you expect."""

    __module__ = "isaw"


def warn(message: str) -> None:
    """Give a notice, at the first line outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, Notice, stacklevel=level)


class _Line:
    """Progress as one line of standard error, which quick work never draws."""

    def __init__(self) -> None:
        self._drawn_at = time.monotonic()
        self._width = 0

    def __call__(self, stage: str, done: int, total: int | None) -> None:
        if time.monotonic() - self._drawn_at >= _REDRAW_SECONDS:
            amount = f" {done / total:.0%}" if total else f" {done:,}" if done else ""
            self._draw(f"isaw: {stage}{amount}")

    def wipe(self) -> None:
        if self._width:
            self._draw("")

    def _draw(self, text: str) -> None:
        print(f"\r{text:<{self._width}}\r", end="", file=sys.stderr, flush=True)
        self._drawn_at, self._width = time.monotonic(), len(text)


def parts(
    job: _native.Job[T], progress: Progress, tell: Callable[[str], object] = warn
) -> Iterator[T]:
    """The parts of a job's result. However the iteration ends, the job is stopped."""
    line = _Line()
    try:
        if not isinstance(progress, bool) and not callable(progress):
            raise wrong_type("progress", "True, False or a function", progress)
        show = line if progress is True else progress
        has_ended = False
        while not has_ended:
            try:
                has_ended, part = job.wait(_WAIT_SECONDS)
            finally:
                # Also before an error, which a notice may explain.
                notices, steps = job.news()
                for notice in notices:
                    line.wipe()
                    tell(notice)
            if show is not False:
                for step in steps:
                    show(*step)
            if part is not None:
                yield part
    finally:
        job.stop()
        line.wipe()


def result(job: _native.Job[T], progress: Progress, tell: Callable[[str], object] = warn) -> T:
    (only,) = parts(job, progress, tell)
    return only


def finish(job: _native.Job[None], progress: Progress) -> None:
    for _ in parts(job, progress):
        pass
