"""Word sets."""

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
