"""Local words of long ranges, which come from indexes of stretches."""

import random

import isaw
from support import needs_unix, run_python, shortest


def test_a_stretch_is_indexed_once_for_all_calls():
    text = "".join(random.Random(1).choices("AGTT", k=300_000))
    stages = []
    genome = isaw.Index(text, alphabet="dna", progress=lambda stage, *_: stages.append(stage))
    genome.shortest_absent_word(None, 0, 5)
    stages.clear()
    starts = [0, 7, 150_000]
    ends = [1001, 9000, 170_000]
    words = genome.query(None, starts, ends, local=True)[1].tolist()
    assert "indexing" in stages
    stages.clear()
    for start, end, word in zip(starts, ends, words, strict=True):
        assert word in shortest(text[start:end], "AGT")
        assert genome.shortest_absent_word(None, start, end, local=True) == word
    assert "indexing" not in stages


@needs_unix
def test_a_process_that_is_forked_during_a_build_makes_its_own():
    program = """
import isaw, multiprocessing, random, threading
is_building = threading.Event()
def watch(stage, done, total):
    if stage == "indexing":
        is_building.set()
text = "".join(random.Random(1).choices("AGT", k=100_000)) * 200
genome = isaw.Index(text, alphabet="dna", progress=watch)
def work(_):
    return genome.shortest_absent_word(None, 5, 50_000, local=True)
genome.shortest_absent_word(None, 0, 5)
is_building.clear()
threading.Thread(target=work, args=[0]).start()
is_building.wait()
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.map(work, [0]) == [work(0)])
"""
    assert run_python(program) == ["True"]
