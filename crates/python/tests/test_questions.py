"""Each question, against the oracle or the command."""

import random
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pytest

import isaw
from support import (
    CALLS,
    COLI,
    LAMBDA,
    PARTS,
    absent,
    both_strands,
    command_rows,
    minimal,
    rows_of,
    shortest,
)


@pytest.mark.parametrize("strands", ["one", "both"])
@pytest.mark.parametrize("engine", ["packed", "linear", "succinct"])
def test_each_range_gets_a_shortest_word_that_it_lacks(records, strands, engine):
    genome, draw = isaw.Index(records, strands=strands, engine=engine), random.Random(2)
    names = draw.choices(list(records), k=150)
    bounds = [sorted(draw.choices(range(len(records[name]) + 1), k=2)) for name in names]
    lengths, words = genome.query(names, *zip(*bounds, strict=True))
    for name, (start, end), length, word in zip(names, bounds, lengths, words, strict=True):
        text = records[name][start:end]
        expected = shortest(both_strands(text) if strands == "both" else text)
        assert word in expected
        assert length == len(word)
        assert genome.shortest_absent_word(name, start, end) == word
        assert list(genome.absent_words(name, start, end)) == expected


def test_a_long_query_is_its_short_ones_and_names_its_first_bad_row(genome):
    starts = np.arange(600_000) % 2000
    ends = starts + 700
    few = genome.query("1", starts[:2000], ends[:2000])
    for many, part in zip(genome.query("1", starts, ends), few, strict=True):
        assert (many == np.tile(part, 300)).all()
    ends[[550_000, 590_000]] = 3001
    with pytest.raises(ValueError, match="row 550000: the end 3001 is past the end of '1'"):
        genome.query("1", starts, ends)


def test_words_of_one_length_and_minimal_ones(genome, records):
    text = records["1"][100:900]
    assert genome.absent_word("1", 100, 900, length=2) is None
    assert genome.absent_word("1", 100, 900, length=6) in absent(text, 6)
    assert list(genome.absent_words("1", 100, 900, length=5)) == absent(text, 5)
    assert list(genome.minimal_absent_words("1", 100, 900, max_length=6)) == minimal(text, 6)
    assert genome.shortest_absent_word("2") in shortest(records["2"])
    assert genome.shortest_absent_word("2", 600) in shortest(records["2"][600:])


def test_a_pool_lacks_what_each_of_its_ranges_lacks(genome, records):
    text = f"{records['1'][:300]}N{records['2'][50:400]}"
    ranges = ["1", "2"], [0, 50], [300, 400]
    assert genome.shortest_absent_word(*ranges, pooled=True) in shortest(text)
    assert genome.absent_word(*ranges, length=5, pooled=True) in absent(text, 5)
    assert list(genome.absent_words(*ranges, pooled=True)) == shortest(text)
    assert list(genome.minimal_absent_words(*ranges, max_length=5, pooled=True)) == minimal(text, 5)
    assert list(genome.absent_words(pooled=True)) == shortest("N".join(records.values()))
    with pytest.raises(ValueError, match="pooled=True"):
        genome.absent_words(*ranges)


def test_a_list_is_found_as_it_is_taken(genome, records):
    expected = absent(records["1"], 9)
    assert list(genome.absent_words("1", length=9)) == expected
    # There are 69 billion of these.
    assert next(genome.absent_words("1", length=18)) == "A" * 18


AGAINST = {"against": COLI}
SPECIFIC = f"specific --against {COLI}"
TABLES = [
    (f"query --count --bed {PARTS}", "count_absent_words", [PARTS], {}),
    ("query --count --length 7", "count_absent_words", [], {"length": 7}),
    (f"query --count --pooled --bed {PARTS}", "count_absent_words", [PARTS], {"pooled": True}),
    ("maw lambda:11-900 --count", "count_minimal_absent_words", ["lambda", 10, 900], {}),
    ("windows --size 900 --step 1 --words", "windows", [], {"size": 900, "step": 1}),
    ("fragments --length 3", "minimal_fragments", [], {"length": 3}),
    (f"{SPECIFIC} --max 8 --bed {PARTS}", "specific_words", [PARTS], {**AGAINST, "max_length": 8}),
    (f"{SPECIFIC} --shortest", "specific_words", [], {**AGAINST, "shortest": True}),
    (f"{SPECIFIC} --length 7", "specific_words", [], {**AGAINST, "length": 7}),
    (
        f"{SPECIFIC} --length 7 --min 7 --max 7",
        "specific_words",
        [],
        {**AGAINST, "length": 7, "min_length": 7, "max_length": 7},
    ),
    (f"{SPECIFIC} --count", "specific_words", [], {**AGAINST, "rows": "counts"}),
    (f"{SPECIFIC} --by-word", "specific_words", [], {**AGAINST, "rows": "by_word"}),
    (f"variants --vcf {CALLS} --length 9", "variant_words", [CALLS, 9], {}),
    (
        f"variants --vcf {CALLS} --length 20 --count --against {COLI}",
        "count_variant_words",
        [CALLS, 20],
        AGAINST,
    ),
]


@pytest.mark.parametrize(("line", "method", "arguments", "options"), TABLES)
def test_a_table_has_the_rows_of_the_command(line, method, arguments, options):
    command, *rest = line.split()
    expected = command_rows(command, LAMBDA, *rest, "--strands", "both")
    table = getattr(isaw.open(LAMBDA, strands="both"), method)(*arguments, **options)
    assert rows_of(table) == expected
    assert pd.DataFrame(table).to_numpy().tolist() == expected
    assert pl.DataFrame(table).rows() == [tuple(row) for row in expected]


def test_info_is_the_command_s():
    (expected,) = command_rows("info", LAMBDA)
    assert list(isaw.open(LAMBDA).info().values()) == expected[:-1]


def test_no_ranges_give_no_rows_and_not_every_record(genome):
    table = genome.count_absent_words([], [], [])
    assert list(table) == ["name", "start", "end", "length", "count"]
    assert rows_of(table) == []


def test_ragged_bed_rows_are_filled_with_none(genome, folder):
    Path("a.bed").write_text("1\t0\t1\n" * 30_000 + "1\t0\t1\tx\n1\t0\t1\n")
    table = genome.count_absent_words(Path("a.bed"))
    assert table["extra1"] == [None] * 30_000 + ["x", None]


@pytest.mark.parametrize(
    ("text", "alphabet"),
    [("a banana é ab", "text"), (b"\x01\x00\x01\x01\x00", "bytes"), (b"\xffaa\xff", "bytes")],
)
def test_any_string_is_indexed_position_for_position(text, alphabet):
    index = isaw.Index(text)
    assert (index.alphabet, index.records) == (alphabet, {"sequence": len(text)})
    chars = text if isinstance(text, str) else text.decode("latin-1")
    _, words = index.query(None, 1, range(1, len(text) + 1))
    for end, word in enumerate(words, 1):
        assert word in shortest(chars[1:end], index.letters)
        assert index.shortest_absent_word(start=1, end=end) == word


def test_the_words_of_many_ranges_are_the_command_s_table():
    genome = isaw.open(LAMBDA)
    words = genome.list_absent_words(PARTS, length=5)
    assert list(words) == ["name", "start", "end", "extra1", "length", "word"]
    assert rows_of(words) == command_rows("query", LAMBDA, "--bed", PARTS, "--all", "--length", 5)
    words = genome.list_minimal_absent_words(PARTS, max_length=6)
    assert rows_of(words) == command_rows("maw", LAMBDA, "--bed", PARTS, "--max", 6)
    assert list(genome.list_absent_words(length=2)) == ["name", "start", "end", "length", "word"]
