"""Iterators that are long, many or shared, and rows that repeat a long cell."""

import random
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import isaw
from support import LAMBDA, random_dna, run_python


@pytest.mark.parametrize(
    ("question", "options"),
    [
        ("absent_words", {"length": 9}),
        ("absent_words", {"length": 10, "local": True, "start": 0, "end": 6}),
        ("absent_words", {"local": True, "start": 0, "end": 3}),
        ("minimal_absent_words", {}),
    ],
)
def test_an_iterator_of_many_parts_has_the_table_s_words(question, options):
    genome = isaw.open(LAMBDA)
    listed = getattr(genome, f"list_{question}")("lambda", **options)["word"]
    words = getattr(genome, question)("lambda", **options)
    del genome
    assert list(words) == listed != []


def test_threads_that_share_an_iterator_get_each_word_once():
    genome = isaw.open(LAMBDA)
    words = genome.absent_words(length=10)
    with ThreadPoolExecutor(4) as pool:
        shares = list(pool.map(list, [words] * 4))
    assert sorted(word for share in shares for word in share) == list(
        genome.absent_words(length=10)
    )


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_live_iterators_hold_no_threads_and_little_memory():
    program = """
import isaw, os, resource, sys
genome = isaw.open(sys.argv[1])
def use():
    return len(os.listdir("/proc/self/task")), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
before = use()
live = [genome.absent_words(length=9) for _ in range(900)]
live += [genome.minimal_absent_words(max_length=9) for _ in range(100)]
assert all(next(words) for words in live for _ in range(400))
print(*(now - then for now, then in zip(use(), before)))
"""
    threads, kilobytes = map(int, run_python(program, LAMBDA))
    assert threads < 10
    assert kilobytes < 300_000


def test_the_rows_of_a_long_allele_share_one_string():
    draw = random.Random(2)
    genome = isaw.Index({"c": "GATTACA"}, strands="one")
    alleles = ["A" + random_dna(draw, 40_000), "C", "A" + random_dna(draw, 40_000)]
    calls = {"CHROM": ["c"] * 3, "POS": [2] * 3, "REF": ["A"] * 3, "ALT": alleles}
    counts = genome.count_variant_words(calls, 20)["count"].tolist()
    found = genome.variant_words(calls, 20)["alt"]
    assert min(counts[::2]) > 39_000
    assert len(found) == sum(counts)
    assert len(set(map(id, found))) == 2
    assert found[counts[0] - 1 : counts[0] + 1] == alleles[::2]
