"""Avoided words, distances and circular records, beside the command and Biopython."""

import io
import pickle

import pytest
from Bio import Phylo
from Bio.Phylo.TreeConstruction import DistanceMatrix, DistanceTreeConstructor

import isaw
from support import COLI, LAMBDA, ROOT, command_rows, rows_of

GENOMES = [LAMBDA, COLI, *(ROOT / "samples" / f"strain_{name}.fa.gz" for name in "ab")]


def assert_as_command(table, *arguments):
    for ours, theirs in zip(rows_of(table), command_rows(*arguments), strict=True):
        assert [float(f"{c:.5e}") if isinstance(c, float) else c for c in ours] == theirs


def test_avoided_words_are_those_of_the_command():
    genome = isaw.open(LAMBDA)
    table = genome.avoided_words(threshold=2)
    assert list(table)[3:] == ["length", "word", "occurrences", "expected", "score", "p"]
    assert (len(table["word"]), table["word"][0]) == (117, "TAG")
    assert_as_command(table, "avoided", LAMBDA, "--threshold", 2)
    assert genome.avoided_words(threshold=2, absent=True)["word"][0] == "ATAATGA"
    table = genome.avoided_words(
        "lambda", 0, 9000, order=1, min_length=4, max_length=5, overabundant=True, pooled=True
    )
    options = ["--order", 1, "--min", 4, "--max", 5, "--overabundant", "--pooled"]
    assert_as_command(table, "avoided", LAMBDA, "lambda:1-9000", *options)
    for options, cause in [
        ({"threshold": -3}, "above 0"),
        ({"order": 1}, "greatest length"),
        ({"absent": True, "overabundant": True}, "cannot go with"),
    ]:
        with pytest.raises(ValueError, match=cause):
            genome.avoided_words(**options)
    with pytest.raises(TypeError, match="threshold must be a number"):
        genome.avoided_words(threshold="3")


def test_distances_are_those_of_the_command_and_the_tree_is_biopython_s():
    found = pickle.loads(pickle.dumps(isaw.distance(GENOMES, min_length=8)))
    assert found.names == ["lambda", "coli", "strain_a", "strain_b"]
    assert_as_command(found.table, "distance", *GENOMES, "--min", 8)
    matrix = found.matrix("lw")
    assert matrix[3, 1] == matrix[1, 3] == found.table["lw"][4]
    assert not matrix.diagonal().any()

    lower = [row[: number + 1] for number, row in enumerate(matrix.tolist())]
    theirs = DistanceTreeConstructor().nj(DistanceMatrix(found.names, lower))
    ours = Phylo.read(io.StringIO(found.newick("lw")), "newick")
    for a, b in zip(found.table["a"], found.table["b"], strict=True):
        assert ours.distance(a, b) == pytest.approx(theirs.distance(a, b), rel=1e-4)
    with pytest.raises(ValueError, match="measure must be one of"):
        found.matrix("shared")


def test_any_name_comes_back_from_the_tree():
    names = ["a b", "(c):1,", "it's", "[é];", "7"]
    records = {name: "GATTACA" + "CG" * number for number, name in enumerate(names)}
    tree = Phylo.read(io.StringIO(isaw.distance(isaw.Index(records)).newick()), "newick")
    assert sorted(leaf.name for leaf in tree.get_terminals()) == sorted(names)


def test_circular_records():
    ring, turned = isaw.Index({"a": "ACACACG"}), isaw.Index({"b": "ACGACAC"})
    assert list(isaw.Index("ACACAC").minimal_absent_words(circular=True)) == ["G", "T", "AA", "CC"]
    assert "GA" in ring.absent_words(length=2)
    assert "GA" not in ring.absent_words(length=2, circular=True)
    assert "GA" in isaw.WordSet.from_files(ring, 2, circular=True)
    assert isaw.distance([ring, turned], circular=True).table["lw"][0] == 0
    with pytest.warns(isaw.Notice, match="one strand"):
        assert turned.specific_words(against=ring, circular=True)["word"] == []
    with pytest.raises(ValueError, match="whole record"):
        ring.shortest_absent_word("a", 0, 3, circular=True)
