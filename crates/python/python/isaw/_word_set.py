"""`WordSet`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NoReturn, cast

from . import _arguments, _biopython, _jobs, _native, _tables
from ._arguments import Alphabet, Path, Reading, Strands, whole, whole_or_none, wrong_type
from ._jobs import Progress
from ._ranges import Selection
from ._sequences import Letters
from ._source import Source, counted
from ._tables import Table


class WordSet(Source):
    """Which words of up to `length` letters occur in some sequences.

    It takes a bit for each possible word, however long the sequences are: 2.8 MB for 12 letters of
    DNA, and 716 MB for 16. `word in words` asks about one word, `words | others` joins two sets,
    and `words == others` tells whether they have the same letters, options and words.
    """

    __module__ = "isaw"

    def __init__(self, *arguments: NoReturn) -> None:
        raise TypeError("make a word set with WordSet.from_files, or open one with WordSet.open")

    @classmethod
    def from_files(
        cls,
        paths: Path | Source | Iterable[Path | Source],
        length: int,
        *,
        mismatches: int | None = None,
        min_count: int = 1,
        circular: bool = False,
        alphabet: Alphabet = "auto",
        letters: str | None = None,
        strands: Strands | None = None,
        mask_lower: bool = False,
        progress: Progress = False,
    ) -> WordSet:
        """The words of sequence files, indexes and word sets, saved or open, in any mix.

        Files are read as a stream. With `mismatches`, a word is also present if it is within that
        many substitutions of one that occurs. With `min_count`, only the words of `length` letters
        that occur so often count, and the shorter words inside those. With `circular`, each record
        is a circle. The other options are those of `isaw.open`; a set among the inputs gives their
        defaults.
        """
        reading = Reading(alphabet, letters, strands, mask_lower=mask_lower)
        length, mismatches = whole("length", length), whole_or_none("mismatches", mismatches, 0)
        job = _native.word_set(
            counted("paths", paths, min_count, circular), length, mismatches, reading
        )
        return cls._of(_jobs.result(job, progress), Reading(), progress)

    @classmethod
    def open(cls, path: Path, *, progress: Progress = False) -> WordSet:
        """Open a set that `save` or `isaw words` wrote, in a time that does not depend on size."""
        file = _arguments.path("path", path)
        words = cls._open([file], Reading(), progress)
        if not words._native.is_word_set():
            raise ValueError(f"{file}: this is no word set. Make one with WordSet.from_files.")
        return words

    @property
    def length(self) -> int:
        """The greatest length of the words that it knows about."""
        return self._native.set_facts()[0]

    @property
    def mismatches(self) -> int:
        """A word is present if it is within this many substitutions of one that occurs."""
        return self._native.set_facts()[1]

    def __contains__(self, word: Letters) -> bool:
        word = _biopython.letters(word)
        if isinstance(word, bytes):
            word = word.decode("latin-1" if self.alphabet == "bytes" else "utf-8")
        if not isinstance(word, str):
            raise wrong_type("a word", "a str", word)
        return self._native.contains(word)

    def __or__(self, other: WordSet) -> WordSet:
        if not isinstance(other, WordSet):
            return NotImplemented
        length = max(self.length, other.length)
        return self.from_files([self, other], length, progress=self._progress)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, WordSet):
            return NotImplemented
        return self._native.has_same_words(other._native)

    def __sizeof__(self) -> int:
        # Dask goes by this when it places and spills results.
        return super().__sizeof__() + self._native.set_facts()[3]

    def _ask(self, question: str, lengths: tuple[int, int | None] = (1, None)) -> Iterator[Table]:
        return _jobs.parts(self._native.ask(question, Selection(), lengths), self._progress)

    def shortest_absent_word(self) -> str:
        """The first of the shortest absent words. It is a `ValueError` if the set has all."""
        return cast(str, _tables.only_word(self._ask("shortest_absent_word")))

    def absent_word(self, *, length: int) -> str | None:
        """An absent word of `length` letters, or `None` if all are present."""
        parts = self._ask("absent_word", (1, whole("length", length)))
        return cast(str | None, _tables.only_word(parts))

    def absent_words(self, *, length: int | None = None) -> Iterator[str]:
        """Each shortest absent word, or each of `length` letters, in alphabetical order."""
        return _tables.words(self._ask("absent_words", (1, whole_or_none("length", length))))

    def count_absent_words(self, *, length: int | None = None) -> Table:
        """How many `absent_words` there are, as the one row of a pool."""
        return _tables.joined(self._ask("count_absent_words", (1, whole_or_none("length", length))))

    def minimal_absent_words(
        self, *, min_length: int = 1, max_length: int | None = None
    ) -> Iterator[str]:
        """The absent words whose proper substrings are all present, by length."""
        lengths = _arguments.lengths(min_length, max_length)
        return _tables.words(self._ask("minimal_absent_words", lengths))

    def count_minimal_absent_words(
        self, *, min_length: int = 1, max_length: int | None = None
    ) -> Table:
        """How many `minimal_absent_words` each length has, as the rows of a pool."""
        lengths = _arguments.lengths(min_length, max_length)
        return _tables.joined(self._ask("count_minimal_absent_words", lengths))

    def info(self) -> dict[str, str | int | None]:
        """The facts that `isaw info` prints."""
        length, mismatches, positions, size = self._native.set_facts()
        return {
            "alphabet": self.alphabet,
            "letters": self.letters,
            "strands": self.strands,
            "length": length,
            "mismatches": mismatches,
            "positions": positions,
            "shortest_absent_length": self._native.set_shortest_absent_length(),
            "bytes": size,
        }

    def __repr__(self) -> str:
        length, mismatches, positions, _ = self._native.set_facts()
        near = f", mismatches={mismatches}" if mismatches else ""
        return self._describe(
            f"words of up to {length} letters{near}, from {positions:,} positions"
        )
