"""The minimal absent words of a long text: their memory, progress and Ctrl-C."""

import random

import pytest

import isaw
from support import needs_unix, random_dna, rows_of, run_python


def test_no_word_depends_on_the_memory_and_too_little_is_a_warning():
    genome = isaw.Index(random_dna(random.Random(1), 100_000), strands="both")
    words = list(genome.minimal_absent_words())
    assert list(genome.minimal_absent_words(memory=2_000_000)) == words
    with pytest.warns(UserWarning, match="more memory than was allowed"):
        counts = genome.count_minimal_absent_words(memory=1)
    assert rows_of(counts) == rows_of(genome.count_minimal_absent_words())
    assert sum(counts["count"]) == len(words)
    with pytest.raises(ValueError, match="memory must be at least 1"):
        genome.minimal_absent_words(memory=0)


@needs_unix
def test_the_search_reports_its_progress_and_ctrl_c_ends_it():
    program = """
import isaw, numpy, os, signal
signal.signal(signal.SIGINT, signal.default_int_handler)
def interrupt(stage, done, total):
    if stage == "finding words" and 0 < done < total:
        os.kill(os.getpid(), signal.SIGINT)
letters = numpy.random.default_rng(1).choice(numpy.frombuffer(b"ACGT", "u1"), 30_000_000)
genome = isaw.Index(letters.tobytes(), strands="both", progress=interrupt)
try:
    genome.count_minimal_absent_words(memory=20_000_000)
except KeyboardInterrupt:
    print("stopped")
"""
    assert run_python(program) == ["stopped"]
