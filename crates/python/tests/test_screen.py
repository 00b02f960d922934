"""Words in reads, from each kind of argument."""

import gzip
import subprocess

import numpy as np
import pandas as pd
import polars as pl
import pytest

import isaw
from support import CALLS, ISAW, LAMBDA, command_rows, rows_of

READS = "@a\nGCTCTAGTCCA\n+\nIIIIIIIIIII\n@b\nGGGNG\n+\nIIIII\n"


@pytest.fixture
def reads(folder):
    (folder / "reads.fq").write_text(READS)
    return "reads.fq"


@pytest.mark.parametrize("rows", ["by_word", "by_label", "by_read"])
def test_a_file_a_table_and_a_frame_give_the_command_s_rows(folder, reads, rows):
    call = [ISAW, "variants", LAMBDA, "--vcf", CALLS, "--length", "8", "--strands", "both"]
    (folder / "new.tsv").write_bytes(subprocess.run(call, capture_output=True, check=True).stdout)
    flags = [] if rows == "by_word" else ["--" + rows.replace("_", "-")]
    expected = command_rows("screen", "new.tsv", "--in", reads, *flags)
    assert any(row[-1] for row in expected)
    table = isaw.open(LAMBDA, strands="both").variant_words(CALLS, 8)
    from_file = isaw.screen("new.tsv", reads, rows=rows)
    for words in ["new.tsv", table, pd.DataFrame(table), pl.DataFrame(table)]:
        found = isaw.screen(words, reads, rows=rows)
        assert list(found) == list(from_file)
        assert rows_of(found) == expected
        assert found["start"].dtype == np.int64


def test_a_list_leaves_out_what_is_missing_and_names_a_bad_row(reads):
    found = isaw.screen(iter(["cc", None, ".", b"TAGA"]), [reads, isaw.Index("GGA")])
    assert rows_of(found) == [["cc", 4, 3], [b"TAGA", 1, 1]]
    assert rows_of(isaw.screen(np.array(["CC"]), reads, strands="one")) == [["CC", 1, 1]]
    assert rows_of(isaw.screen(["CC", "AAA"], reads, rows="by_label")) == [[2, 1, 2]]
    with pytest.raises(ValueError, match="row 2: 'CNC' is no word"):
        isaw.screen(["CC", None, "CNC"], reads)
    with pytest.raises(TypeError, match="row 1: the word must be a str"):
        isaw.screen(["CC", 7], reads)
    with pytest.warns(isaw.Notice, match="no word"):
        assert list(isaw.screen([], reads)) == ["word", "occurrences", "reads"]


def test_the_column_of_words_is_chosen_as_in_a_file(reads):
    frame = pd.DataFrame({"gene": ["CAT"], "kmer": ["GG"], "reads": [0.5], "ok": [True]})
    found = isaw.screen(frame, reads)
    assert list(found) == ["gene", "kmer", "reads_3", "ok", "occurrences", "reads"]
    assert rows_of(found) == [["CAT", "GG", 0.5, True, 3, 2]]
    assert isaw.screen({"Word": ["GG"], "gene": ["CAT"]}, reads)["occurrences"].tolist() == [3]
    counts = isaw.open(LAMBDA, strands="both").count_variant_words(CALLS, 8)
    with pytest.raises(ValueError, match="alleles and counts"):
        isaw.screen(counts, reads)


def test_mates_are_saved_together(folder, reads):
    (folder / "mates.fa").write_text(">a\nAAAA\n>b\nACCC\n")
    files = {"matched": ["1.fq.gz", "2.fa"], "min_hits": 2}
    found = isaw.screen(["CC"], [reads, "mates.fa"], paired=True, rows="by_read", **files)
    assert rows_of(found) == [["a", 0, 15, 1], ["b", 0, 9, 4]]
    assert gzip.decompress((folder / "1.fq.gz").read_bytes()) == b"@b\nGGGNG\n+\nIIIII\n"
    assert (folder / "2.fa").read_text() == ">b\nACCC\n"
