"""Shortest absent words of any range of a genome, a proteome or a text.

>>> import isaw
>>> isaw.Index({"a": "ACGTTGCA"}).shortest_absent_word("a", 0, 3)
'T'

`open` reads a sequence file or a saved index, and `WordSet` keeps which words occur in any
number of files. `screen` counts given words in reads, and `distance` compares genomes.
Positions count from 0, and a range excludes its end.
"""

import importlib as _importlib
import typing as _typing

from . import _native

__all__ = ["Distances", "Index", "Notice", "WordSet", "distance", "open", "screen", "verify"]
__version__: str = _native.VERSION

if _typing.TYPE_CHECKING:
    from ._distance import Distances, distance
    from ._files import open, verify
    from ._index import Index
    from ._jobs import Notice
    from ._screen import screen
    from ._word_set import WordSet
else:
    # The command starts through this package, and should not have to wait for NumPy.
    _HOMES = {
        "Distances": "._distance",
        "Index": "._index",
        "Notice": "._jobs",
        "WordSet": "._word_set",
        "distance": "._distance",
        "open": "._files",
        "screen": "._screen",
        "verify": "._files",
    }

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(_importlib.import_module(_HOMES[name], __name__), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
