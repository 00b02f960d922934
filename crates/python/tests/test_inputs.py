"""Biopython's sequences, and paths from the home folder."""

import shutil
from pathlib import Path

import pytest
from Bio import SeqIO
from Bio.Seq import MutableSeq, Seq
from Bio.SeqRecord import SeqRecord

import isaw
from support import LAMBDA, PARTS


@pytest.mark.parametrize("kind", [Seq, MutableSeq, lambda letters: SeqRecord(Seq(letters))])
def test_a_biopython_sequence_serves_as_a_str(records, genome, kind):
    alone = isaw.Index(kind(records["1"]))
    assert alone.records == {"sequence": 3000}
    assert list(alone.absent_words()) == list(genome.absent_words("1"))
    named = isaw.Index({name: kind(letters) for name, letters in records.items()})
    assert list(named.absent_words("2")) == list(genome.absent_words("2"))

    words = isaw.WordSet.from_files(isaw.Index("GATTACA"), 4)
    assert (kind("TTAC") in words, kind("TTAG") in words) == (True, False)
    assert list(isaw.screen([kind("GAT")], isaw.Index("GATTGAT"))["occurrences"]) == [2]
    with pytest.raises(TypeError, match="must be a path"):
        genome.specific_words(against=kind("ACGT"))


def test_records_are_named_by_their_ids():
    with open(LAMBDA) as file:
        records = list(SeqIO.parse(file, "fasta"))
    for given in (records[0], records, iter(records), SeqIO.to_dict(records)):
        genome = isaw.Index(given)
        assert (genome.records, genome.shortest_absent_word()) == ({"lambda": 48502}, "ACACTT")
    with pytest.raises(TypeError, match="the sequence of 'a' must be"):
        isaw.Index(SeqRecord(None, "a"))


def test_a_path_may_start_from_the_home_folder(folder, monkeypatch):
    (home := folder / "home").mkdir()
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(home))
    shutil.copy(LAMBDA, home / "g.fa")
    shutil.copy(PARTS, home / "parts.bed")
    isaw.open("~/g.fa").save("~/g.isaw")
    counts = isaw.open(home / "g.isaw").count_absent_words(Path("~/parts.bed"))
    assert list(counts["count"]) == [1, 1, 3]
    assert isaw.WordSet.from_files(["~/g.fa"], 6) == isaw.WordSet.from_files(LAMBDA, 6)
