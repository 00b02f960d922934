"""`stranded`, `local` and `mask_lower`."""

import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest

import isaw
from support import LAMBDA, both_strands, command_rows, minimal, rows_of, shortest

GENES = {"chrom": ["1", "2", "2"], "start": [0, 40, 490], "end": [30, 460, 520]}
STRANDS = ["-", "+", "-"]


def transcripts(records):
    for name, start, end, strand in zip(*GENES.values(), STRANDS, strict=True):
        letters = records[name][start:end]
        yield both_strands(letters)[-len(letters) :] if strand == "-" else letters


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame({**GENES, "strand": STRANDS}),
        pd.DataFrame({**GENES, "Strand": pd.Categorical(STRANDS)}),
        pl.DataFrame({**GENES, "strand": [-1, 1, -1]}),
    ],
)
def test_a_minus_row_is_answered_for_its_reverse_complement(genome, records, frame):
    expected = [shortest(letters) for letters in transcripts(records)]
    words = genome.annotate(frame, stranded=True)["word"]
    assert all(word in all_words for word, all_words in zip(words, expected, strict=True))
    assert list(genome.absent_words(frame[:1], stranded=True)) == expected[0]
    assert list(genome.absent_words(frame[:1])) != expected[0]
    found = genome.minimal_absent_words(frame, max_length=4, pooled=True, stranded=True)
    assert list(found) == minimal("N".join(transcripts(records)), 4)


@pytest.mark.filterwarnings("ignore:skipped:isaw.Notice")
@pytest.mark.parametrize("local", [False, True])
def test_a_stranded_frame_has_the_commands_words(folder, local):
    # Enough rows for several threads, and short enough that some lack a letter.
    draw = np.random.default_rng(1)
    starts = draw.integers(0, 48_000, 40_000)
    frame = pd.DataFrame(
        {
            "chrom": draw.choice(["lambda", "other"], len(starts), p=[0.9, 0.1]),
            "start": starts,
            "end": starts + draw.integers(1, 100, len(starts)),
            "strand": draw.choice(["+", "-"], len(starts)),
        }
    )
    frame.to_csv("genes.bed", sep="\t", index=False)
    flags = ["--bed", "genes.bed", "--stranded", "--skip-missing", *["--local"] * local]
    found = isaw.open(LAMBDA).annotate(frame, stranded=True, local=local, skip_missing=True)
    assert found.to_numpy().tolist() == command_rows("query", LAMBDA, *flags)


def test_only_dna_is_stranded():
    frame = pd.DataFrame({"chrom": ["a"], "start": 0, "end": 3, "strand": "+"})
    with pytest.raises(ValueError, match="only ranges of DNA"):
        isaw.Index({"a": "banana"}).annotate(frame, stranded=True)


def test_stranded_specific_words_are_the_commands(folder):
    Path("genes.bed").write_text("lambda\t100\t900\ta\t0\t-\nlambda\t500\t700\tb\t0\t+\n")
    target = isaw.open("samples/lambda.fa", strands="one")
    found = target.specific_words(Path("genes.bed"), against="samples/coli.fa", stranded=True)
    call = "specific samples/lambda.fa --bed genes.bed --stranded --against samples/coli.fa"
    assert rows_of(found) == command_rows(*call.split())


def test_a_strand_may_be_spelled_as_in_a_file(genome):
    def words(strands):
        frame = pd.DataFrame({**GENES, "strand": strands})
        return genome.annotate(frame, stranded=True)["word"].tolist()

    assert words(["+1", "\N{MINUS SIGN}", "\N{EN DASH}"]) == words(["+", "-", "-"])


def test_a_missing_or_unknown_strand_is_an_error(genome):
    with pytest.raises(KeyError, match="named strand"):
        genome.annotate(pd.DataFrame(GENES), stranded=True)
    with pytest.raises(ValueError, match=r"row 1: column 'strand' must be .* not 'up'"):
        genome.count_absent_words({**GENES, "strand": ["+", "up", "-"]}, stranded=True)
    with pytest.raises(ValueError, match="row 2: column 'strand' is missing"):
        genome.count_absent_words({**GENES, "strand": ["+", "-", None]}, stranded=True)
    for ranges in [(), ("1", 0, 9)]:
        with pytest.raises(TypeError, match="a table or a BED file"):
            genome.shortest_absent_word(*ranges, stranded=True)


def test_local_words_have_only_the_ranges_letters():
    text = isaw.Index("aab\nxxxxx")
    assert text.shortest_absent_word(None, 4, 9, local=True) == "xxxxxx"
    assert list(text.absent_words(None, 0, 3, local=True)) == ["ba", "bb"]
    assert text.absent_word(None, 4, 9, length=5, local=True) is None
    assert text.count_absent_words(None, 0, 3, length=3, local=True)["count"].tolist() == [7]
    lengths, words = text.query(None, [0, 3, 4], [2, 4, 9], local=True)
    assert (lengths.tolist(), words.tolist()) == ([3, 0, 6], ["aaa", "", "xxxxxx"])


@pytest.mark.parametrize("kind", [pd.DataFrame, pl.DataFrame])
def test_annotate_drops_an_unknown_record_and_keeps_a_range_with_no_letter(kind):
    frame = kind({"chrom": ["a", "b", "a"], "start": [0, 0, 2], "end": [2, 1, 4]})
    with pytest.warns(isaw.Notice, match="skipped 1 of 3") as notices:
        found = isaw.Index({"a": "CCNNAGT"}).annotate(frame, local=True, skip_missing=True)
    assert (list(found["word"]), len(notices)) == (["CCC", ""], 1)
    assert len(isaw.Index({"a": "CCNNAGT"}).annotate(frame[:0], local=True)) == 0


def test_masked_letters_are_breaks_wherever_a_sequence_is_read(folder):
    Path("soft.fa").write_text(">s\nACgtacGTTa\n")
    expected = list(isaw.Index("ACNNNNGTTN").absent_words(length=2))
    opened = isaw.open("soft.fa", strands="one", mask_lower=True)
    words = isaw.WordSet.from_files("soft.fa", 2, mask_lower=True)
    for source in [opened, isaw.Index("ACgtacGTTa", mask_lower=True), words]:
        assert list(source.absent_words(length=2)) == expected

    target = isaw.Index("GTA", strands="one", mask_lower=True)
    target.save("target.isaw")
    for copy in [target, pickle.loads(pickle.dumps(target))]:
        assert copy.specific_words(against="soft.fa")["word"] == ["TA"]
    with pytest.raises(ValueError, match="Pass mask_lower when you open the sequence file"):
        isaw.open("target.isaw", mask_lower=True)


def test_ranges_with_no_word_and_windows_with_no_letter():
    genome = isaw.Index({"a": "ACGT", "b": "ACCGNNNNNT"}, alphabet="dna", strands="one")
    counts = genome.specific_words(against=isaw.Index("ACGT"), rows="counts_with_zeros")
    assert (counts["name"], list(counts["count"])) == (["a", "b"], [0, 1])
    starts = [list(genome.windows("b", size=4, min_letters=n)["start"]) for n in (0, 1, 2)]
    assert starts == [[0, 4, 8], [0, 8], [0]]


def test_each_kind_of_alias_is_told_once():
    genome = isaw.Index({"1": "ACGT", "NC_1.2": "AAAC"})
    for name, cause in [("chr1", "differ by 'chr'"), ("NC_1", "lack a version")]:
        with pytest.warns(isaw.Notice, match=cause):
            first = genome.shortest_absent_word(name, 0, 3)
        assert genome.shortest_absent_word(name, 0, 3) == first
