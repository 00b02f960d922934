"""Frames and arrays, sound and odd."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import isaw
from support import rows_of

PEAKS = {"chrom": ["2", "1", "2"], "start": [0, 40, 300], "end": [30, 2900, 650], "x": [7, 8, 9]}
pandas, polars = pd.DataFrame(PEAKS), pl.DataFrame(PEAKS)


def expected(genome):
    rows = zip(PEAKS["chrom"], PEAKS["start"], PEAKS["end"], strict=True)
    return [genome.shortest_absent_word(*row) for row in rows]


@pytest.mark.parametrize(
    "frame",
    [
        pandas,
        polars,
        pandas.rename(columns={"chrom": "Chromosome", "start": "Start", "end": "End"}),
        pandas.set_axis([5, 5, 0]),
        pandas.astype({"chrom": "category", "start": "Int32", "end": "float64"}),
        pandas.astype({"chrom": "int64", "start": "uint16", "end": "object"}),
        polars.cast({"chrom": pl.Categorical, "start": pl.UInt64}),
        polars.cast({"chrom": pl.Int8}),
    ],
)
def test_annotate_adds_two_columns_to_a_frame_of_the_same_kind(genome, frame):
    before = list(frame.columns)
    found = genome.annotate(frame)
    assert type(found) is type(frame)
    assert (list(frame.columns), list(found.columns)) == (before, [*before, "length", "word"])
    assert list(found["word"]) == expected(genome)
    assert list(found["length"]) == [len(word) for word in expected(genome)]
    assert list(getattr(found, "index", [])) == list(getattr(frame, "index", []))
    assert list(genome.count_absent_words(frame)["length"]) == list(found["length"])


@pytest.mark.parametrize("kind", [pa.string(), pa.dictionary(pa.int8(), pa.string()), pa.int8()])
def test_a_pyarrow_table_is_a_frame(genome, kind):
    table = pa.table(PEAKS | {"chrom": pa.array(PEAKS["chrom"]).cast(kind)})
    table = pa.concat_tables([table[:1], table[1:]])
    found = genome.annotate(table)
    assert found.select(list(PEAKS)) == table
    assert found["word"].to_pylist() == expected(genome)
    assert list(genome.count_absent_words(table)["length"]) == found["length"].to_pylist()
    assert list(genome.query(*table.columns[:3])[1]) == expected(genome)


def test_pyarrow_serves_for_strands_words_and_variants(genome, records):
    stranded = PEAKS | {"strand": ["-", "+", "-"]}
    words = genome.annotate(pa.table(stranded), stranded=True)["word"]
    assert words.to_pylist() == list(genome.annotate(pl.DataFrame(stranded), stranded=True)["word"])
    counts = list(isaw.screen(words.to_pylist(), genome)["occurrences"])
    assert list(isaw.screen(words, genome)["occurrences"]) == counts
    assert list(isaw.screen(pa.table({"word": words}), genome)["occurrences"]) == counts
    calls = {"CHROM": ["1"], "POS": [9], "ID": [None], "REF": [records["1"][8]], "ALT": [["GGT"]]}
    both = isaw.Index(records, strands="both")
    found = both.variant_words(calls, 12)
    for table in (pa.table(calls), {title: pa.array(cells) for title, cells in calls.items()}):
        assert rows_of(both.variant_words(table, 12)) == rows_of(found) != []


def test_changing_the_result_leaves_the_input_alone(genome):
    frame = pd.DataFrame(PEAKS)
    found = genome.annotate(frame)
    found.loc[0, ["chrom", "start", "x"]] = ["1", 1, -1]
    assert frame.to_dict("list") == PEAKS


@pytest.mark.parametrize("title", ["chr", "Chr", "chromosome", "#chrom", "CHROM"])
def test_beside_a_chromosome_the_name_is_the_feature_s(genome, title):
    frame = pandas.rename(columns={"chrom": title}).assign(name="1")
    assert list(genome.annotate(frame)["word"]) == expected(genome)
    assert genome.count_absent_words(frame.to_dict("list"))["name"] == PEAKS["chrom"]


def test_so_it_is_in_a_table_of_variants(records):
    genome = isaw.Index(records, strands="both")
    calls = {"chr": ["2"], "name": ["1"], "start": [8], "ref": [records["2"][8]], "alt": ["GGT"]}
    assert genome.count_variant_words(calls, 12)["name"] == ["2"]


def test_other_titles_can_be_named(genome):
    frame = pandas.set_axis(range(4), axis="columns")
    assert list(genome.annotate(frame, columns=(0, 1, 2))["word"]) == expected(genome)
    with pytest.raises(KeyError, match="columns="):
        genome.annotate(frame)


@pytest.mark.parametrize("frame", [pandas[:0], polars[:0], pd.DataFrame(columns=list(PEAKS))])
def test_an_empty_frame_stays_empty(genome, frame):
    assert genome.annotate(frame).shape == (0, 6)


@pytest.mark.parametrize("kind", [pd.DataFrame, pl.DataFrame, pa.table])
@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"start": [0, None, 3]}, ValueError, "row 1: column 'start' is missing"),
        ({"chrom": ["1", "1", None]}, ValueError, "row 2: column 'chrom' is missing"),
        ({"chrom": [1, None, 2]}, ValueError, "row 1: column 'chrom' is missing"),
        ({"start": [0.0, 1.5, 3.0]}, ValueError, "row 1: column 'start' is not a whole"),
        ({"start": [0, 1, -3]}, ValueError, "row 2: the start -3 is negative"),
        ({"start": [31, 1, 3]}, ValueError, "row 0: the start 31 is after the end 30"),
        ({"end": ["1", "2", "3"]}, TypeError, "column 'end' must"),
        ({"end": [True, True, True]}, TypeError, "column 'end' must hold integers"),
        ({"chrom": ["1", "X", "2"]}, KeyError, "row 1: no record is named 'X'.*skip_missing=True"),
    ],
)
def test_a_bad_cell_is_named(genome, kind, change, error, message):
    with pytest.raises(error, match=message):
        genome.annotate(kind(PEAKS | change))


@pytest.mark.parametrize("kind", [pd.DataFrame, pl.DataFrame])
def test_unknown_records_can_be_skipped(genome, kind):
    with pytest.warns(isaw.Notice, match="skipped 1 of 3"):
        found = genome.annotate(kind(PEAKS | {"chrom": ["2", "X", "2"]}), skip_missing=True)
    assert (list(found["x"]), list(found["word"])) == ([7, 9], expected(genome)[::2])


def test_a_column_is_not_replaced_in_silence(genome):
    with pytest.warns(isaw.Notice, match="'length' is replaced"):
        genome.annotate(pandas.assign(length=1))


@pytest.mark.parametrize("frame", [PEAKS, polars.lazy(), None])
def test_annotate_takes_only_eager_frames(genome, frame):
    with pytest.raises(TypeError, match="frame"):
        genome.annotate(frame)


def test_arrays_may_have_any_layout(genome):
    bounds = np.array([PEAKS["start"], PEAKS["end"]]).T.copy()[::-1]
    names = np.array(PEAKS["chrom"], "S")[::-1]
    _, words = genome.query(names, bounds[:, 0], bounds[:, 1].astype(">i4"))
    assert list(words[::-1]) == expected(genome)
    assert genome.shortest_absent_word(2, *bounds[2]) == expected(genome)[0]


@pytest.mark.parametrize(
    ("starts", "message"),
    [
        ([0, 1, 2], "differ in length"),
        ([[0, 1]], "one dimension"),
        (np.ma.array([0, 1], mask=[False, True]), "row 1: the start is missing"),
        (pd.array([0, None], "Int64"), "row 1: the start is missing"),
        (np.array([0, 2**63], np.uint64), "too large"),
        ([0, 10**30], "too large"),
        ([0, np.inf], "too large"),
    ],
)
def test_bad_arrays_are_refused(genome, starts, message):
    with pytest.raises(ValueError, match=message):
        genome.query("1", starts, [5, 6])
