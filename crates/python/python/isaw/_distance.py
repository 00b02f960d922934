"""How far apart genomes are."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from . import _arguments, _jobs, _native, _tables
from ._arguments import Alphabet, Reading, Strands, whole_or_none
from ._comparing import References
from ._jobs import Progress
from ._source import counted
from ._tables import Table

Measure: TypeAlias = Literal["jaccard", "cosine", "lw"]


@dataclass(frozen=True, eq=False)
class Distances:
    """What `isaw.distance` gives.

    Attributes:
        names: the genomes, in order.
        table: a row for each genome with each later one. The columns are their names `a` and `b`,
            the numbers of words `shared`, `only_a` and `only_b`, and the three measures.
    """

    __module__ = "isaw"

    names: list[str]
    table: Table = field(repr=False)

    def matrix(self, measure: Measure = "jaccard") -> NDArray[np.float64]:
        """The square matrix of one measure, with its rows and columns in the order of `names`."""
        if measure not in _native.MEASURES:
            raise ValueError(f"measure must be one of {_native.MEASURES}, not {measure!r}")
        upper = np.zeros((len(self.names),) * 2)
        upper[np.triu_indices(len(self.names), 1)] = self.table[measure]
        return upper + upper.T

    def newick(self, measure: Measure = "jaccard") -> str:
        """The neighbour-joining tree of one measure, rooted at the middle of its longest path."""
        return _jobs.result(_native.newick(self.names, self.matrix(measure).ravel()), False)


def distance(
    genomes: References,
    *,
    min_length: int = 1,
    max_length: int | None = None,
    circular: bool = False,
    memory: int | None = None,
    alphabet: Alphabet = "auto",
    letters: str | None = None,
    strands: Strands | None = None,
    mask_lower: bool = False,
    progress: Progress = False,
) -> Distances:
    """Compare genomes by their minimal absent words.

    DNA is read on both strands unless `strands="one"`. The last five options are those of
    `isaw.open`.

    Args:
        genomes: sequence files and indexes. Each is a genome, named by its file's name up to the
            first dot, or else by its first record. If there is only one, each record is a genome.
        circular: each record has the words of its endless repetition, as a plasmid does.
        memory: bounds the work on DNA, in bytes; no distance depends on it.
    """
    job = _native.distances(
        counted("genomes", genomes, 1, circular),
        _arguments.lengths(min_length, max_length),
        whole_or_none("memory", memory),
        Reading(alphabet, letters, strands, mask_lower=mask_lower),
    )
    table = _tables.joined(_jobs.parts(job, progress))
    # The first genome's rows name all the others.
    earlier, later, *_ = table.values()
    return Distances([earlier[0], *later[: earlier.count(earlier[0])]], table)
