"""The arguments for markers and alleles, against the command's flags."""

import pandas as pd
import polars as pl
import pytest

import isaw
from support import COLI, LAMBDA, ROOT, command_rows, rows_of

STRAINS = [ROOT / "samples" / f"strain_{name}.fa.gz" for name in "ab"]
READS, FAMILY = ROOT / "samples" / "reads_1.fq.gz", ROOT / "samples" / "family.vcf"


@pytest.fixture
def phage():
    return isaw.open(LAMBDA, strands="both")


@pytest.mark.parametrize(
    ("arguments", "flags"),
    [
        ({"in_all": STRAINS}, ["--in-all", *STRAINS]),
        ({"in_all": STRAINS, "at_least": 1}, ["--in-all", *STRAINS, "--at-least", 1]),
        ({"mismatches": 2, "merge": True}, ["--mismatches", 2, "--merge"]),
        ({"min_count": 2, "min_span": 500}, ["--min-count", 2, "--min-span", 500]),
    ],
)
def test_each_criterion_is_the_command_s(phage, arguments, flags):
    found = phage.specific_words(against=[COLI, READS], length=20, **arguments)
    call = ["specific", LAMBDA, "--strands", "both", "--length", 20, "--against", COLI, READS]
    assert rows_of(found) == command_rows(*call, *flags)


def test_criteria_that_do_not_go_together_are_refused(phage, tmp_path):
    with pytest.raises(ValueError, match="need one length"):
        phage.specific_words(against=COLI, mismatches=1)
    with pytest.raises(ValueError, match="cannot go with mismatches"):
        phage.specific_words(against=COLI, length=20, mismatches=1, min_count=2)
    calls = tmp_path / "calls.vcf"
    calls.write_text("##fileformat=VCFv4.2\n#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\n")
    with pytest.raises(ValueError, match="there are none"):
        phage.variant_words(calls, length=20, min_count=2)


def test_a_set_keeps_the_words_that_occur_often_enough():
    words = isaw.WordSet.from_files(isaw.Index("GATTNGATC"), 3, min_count=2)
    assert [word in words for word in ["GAT", "AT", "ATT", "C"]] == [True, True, False, False]


def test_a_frame_of_variants_is_its_file(phage):
    call = ["variants", LAMBDA, "--strands", "both", "--length", 14]
    expected = command_rows(*call, "--vcf", FAMILY, "--sample", "child", "--pass", "--haplotypes")
    frame = pd.read_csv(FAMILY, sep="\t", skiprows=1)
    listed = frame.assign(ALT=frame["ALT"].str.split(",")).rename(columns={"#CHROM": "chrom"})
    for vcf in [FAMILY, frame, listed, pl.DataFrame(frame.to_dict("list"))]:
        found = phage.variant_words(vcf, 14, sample="child", passing=True, haplotypes=True)
        assert rows_of(found) == expected

    counts = phage.snv_words("lambda", 10, 20, length=14, count=True)
    assert rows_of(counts) == command_rows(*call, "lambda:11-20", "--all-snvs", "--count")
    words = phage.snv_words("lambda", 10, 20, length=14)
    assert rows_of(phage.variant_words(counts, 14)) == rows_of(words)

    with pytest.warns(isaw.Notice, match="Pass sample and passing=True"):
        phage.count_variant_words(frame, 14)
    with pytest.raises(KeyError, match="'mother', 'child'"):
        phage.variant_words(frame, 14, sample="father")
    with pytest.raises(KeyError, match="without CHROM"):
        phage.variant_words(frame.drop(columns="REF"), 14)
