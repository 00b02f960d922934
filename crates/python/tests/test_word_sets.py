"""Word sets, and saving and pickling."""

import pickle
from pathlib import Path

import pytest

import isaw
from isaw import WordSet
from support import COLI, LAMBDA, absent, both_strands, command_rows, minimal, rows_of, shortest


def test_a_set_has_the_words_of_its_inputs(genome, records):
    words = WordSet.from_files(genome, 7, strands="both")
    text = both_strands("N".join(records.values()))
    assert [word for word in absent("", 6) if word not in words] == absent(text, 6)
    assert words.shortest_absent_word() == shortest(text)[0]
    assert list(words.absent_words()) == shortest(text)
    assert words.absent_word(length=7) in absent(text, 7)
    assert words.absent_word(length=2) is None
    assert list(words.minimal_absent_words(max_length=7)) == minimal(text, 7)
    with pytest.raises(ValueError, match=r"stops at (length )?7"):
        _ = "A" * 8 in words


def test_a_saved_set_is_the_command_s(folder):
    words = WordSet.from_files([LAMBDA, COLI], 10, mismatches=1)
    words.save("set")
    isaw.verify("set")
    assert (WordSet.open("set"), words.length, words.mismatches) == (words, 10, 1)
    assert [list(words.info().values())] == command_rows("info", "set")
    assert rows_of(words.count_absent_words()) == command_rows("query", "set", "--count")
    counts = words.count_minimal_absent_words(max_length=10)
    assert rows_of(counts) == command_rows("maw", "set", "--count")


def test_sets_are_joined_and_compared_by_their_words():
    phage, coli = (WordSet.from_files(path, 8) for path in [LAMBDA, COLI])
    assert phage | coli == WordSet.from_files([COLI, LAMBDA], 8) != phage
    assert phage | phage == phage
    with pytest.raises(ValueError, match=r"stops at (length )?7"):
        phage | WordSet.from_files(COLI, 7)
    with pytest.raises(ValueError, match="strands='one'"):
        phage | WordSet.from_files(COLI, 8, strands="both")


@pytest.mark.parametrize("engine", ["packed", "fusion"])
def test_an_index_in_memory_pickles_whole(records, engine):
    genome = isaw.Index(records, strands="both", engine=engine)
    copy = pickle.loads(pickle.dumps(genome))
    assert copy.info() == genome.info()
    assert rows_of(copy.windows(size=200)) == rows_of(genome.windows(size=200))
    assert repr(copy) == "<isaw.Index: dna, both strands, 3,702 positions in 2 records>"


def test_a_saved_file_travels_as_its_path_while_it_is_unchanged(folder):
    words = WordSet.from_files(LAMBDA, 9)
    words.save("set")
    as_path = pickle.dumps(WordSet.open("set"))
    assert len(as_path) < 1000
    assert pickle.loads(as_path) == words

    WordSet.from_files(COLI, 9).save("set")
    with pytest.raises(ValueError, match="has changed"):
        pickle.loads(as_path)
    assert pickle.loads(pickle.dumps(words)) == words


def test_a_saved_index_opens_and_its_damage_is_found(genome, folder):
    genome.save("index")
    assert len(pickle.dumps(genome)) < 1000
    copy = pickle.loads(pickle.dumps(isaw.open("index")))
    assert rows_of(copy.windows(size=300)) == rows_of(genome.windows(size=300))
    data = bytearray(Path("index").read_bytes())
    data[200] ^= 1
    Path("damaged").write_bytes(data)
    with pytest.raises(ValueError, match="damaged"):
        isaw.verify("damaged")
