"""Errors, notices and progress."""

import errno
import io
import sys
from pathlib import Path

import numpy as np
import pytest

import isaw
from support import COLI, LAMBDA, needs_unix

FOLDER_ERROR = PermissionError if sys.platform == "win32" else IsADirectoryError

REFUSALS = [
    (lambda g: isaw.open("samples"), FOLDER_ERROR, "samples"),
    (lambda g: isaw.open("samples/calls.vcf"), ValueError, "calls.vcf"),
    (lambda g: isaw.open([]), ValueError, "no file"),
    (lambda g: isaw.open(3), TypeError, "path must be a path"),
    (lambda g: isaw.open(LAMBDA, strands="two"), ValueError, "strands must be one of 'one'"),
    (lambda g: isaw.open("index", engine="linear"), ValueError, "with engine='linear'"),
    (lambda g: isaw.open("index", engine="rmq"), ValueError, "engine='rmq' each time"),
    (lambda g: isaw.open(io.StringIO(">a")), TypeError, "path must be a path"),
    (lambda g: g.query("1", [0], np.array([2**63], ">u8")), ValueError, "too large"),
    (lambda g: isaw.open("set"), ValueError, "WordSet.open"),
    (lambda g: isaw.WordSet.open("index"), ValueError, "no word set"),
    (lambda g: isaw.WordSet.from_files(LAMBDA, 30), ValueError, "length up to 18"),
    (lambda g: isaw.WordSet.from_files([], 3), ValueError, "no input"),
    (lambda g: isaw.Index({}), ValueError, "no sequence"),
    (lambda g: isaw.Index("zzz"), ValueError, "letters='ab'"),
    (lambda g: isaw.Index("banana", strands="both"), ValueError, "alphabet='dna'"),
    (lambda g: isaw.Index({"a": None}), TypeError, "sequence of 'a'"),
    (lambda g: isaw.Index("a\udc80b"), UnicodeEncodeError, "position 1"),
    (lambda g: g.save("notes"), FileExistsError, "notes"),
    (lambda g: g.shortest_absent_word("3", 0, 1), KeyError, "no record is named '3'"),
    (lambda g: g.shortest_absent_word("1", -1, 1), ValueError, "start -1 is negative"),
    (lambda g: g.shortest_absent_word("1", 3001), ValueError, "start 3001 is past the end"),
    (lambda g: g.shortest_absent_word("1", "0", 1), TypeError, "start must hold integers"),
    (lambda g: g.shortest_absent_word(start=1), ValueError, "several records"),
    (lambda g: g.absent_words("1", length=40), ValueError, "length up to 18"),
    (lambda g: g.count_absent_words("notes"), KeyError, "pathlib.Path"),
    (lambda g: g.minimal_absent_words("1", min_length=5, max_length=4), ValueError, "greater"),
    (lambda g: g.specific_words(against=g, length=5, max_length=4), ValueError, "5 is outside"),
    (lambda g: g.specific_words(against=g, length=5, min_length=6), ValueError, "5 is outside"),
    (lambda g: g.specific_words(against=g, length=5, shortest=True), ValueError, "cannot go"),
    (lambda g: g.windows(size=0), ValueError, "size must be at least 1"),
    (lambda g: g.windows(size=1.5), TypeError, "size must be an integer"),
]


@pytest.mark.parametrize(("call", "kind", "message"), REFUSALS)
def test_an_error_is_of_python_s_own_kind_and_names_no_flag(genome, folder, call, kind, message):
    genome.save("index")
    isaw.WordSet.from_files(genome, 3).save("set")
    Path("notes").write_text("mine")
    with pytest.raises(kind, match=message) as caught:
        call(genome)
    assert "--" not in str(caught.value)


@needs_unix
def test_a_missing_file_has_its_number_and_name(folder):
    with pytest.raises(FileNotFoundError) as caught:
        isaw.open("none.fa")
    assert (caught.value.errno, caught.value.filename) == (errno.ENOENT, "none.fa")


def test_a_notice_is_a_warning_at_the_caller_s_line(genome):
    with pytest.warns(isaw.Notice, match="'chr1' is read as record '1'") as caught:
        words = [genome.shortest_absent_word("chr1", 0, 9) for _ in range(3)]
    assert words == [genome.shortest_absent_word("1", 0, 9)] * 3
    assert [warning.filename for warning in caught] == [__file__]
    with pytest.warns(isaw.Notice, match="strands='both'") as caught:
        genome.specific_words(against=COLI)
    assert caught[0].filename == __file__


def test_a_notice_is_not_lost_to_the_error_after_it(folder):
    Path("joined.fa").write_text(">a\nACGT>b\nACGT\n")
    Path("empty.fa").touch()
    with pytest.warns(isaw.Notice, match="joined.fa"), pytest.raises(ValueError, match="empty"):
        isaw.WordSet.from_files(["joined.fa", "empty.fa"], 3)


def test_a_function_hears_of_each_stage():
    steps = []
    isaw.open(LAMBDA, progress=lambda *step: steps.append(step)).windows(size=10_000)
    size = LAMBDA.stat().st_size
    assert (f"reading {LAMBDA}", size, size) in steps
    assert "indexing" in [stage for stage, _, _ in steps]
    assert steps[-1] == ("answering", 5, 5)


def test_progress_is_drawn_and_wiped(monkeypatch, capsys):
    monkeypatch.setattr("isaw._jobs._REDRAW_SECONDS", 0)
    isaw.open(LAMBDA, progress=True)
    drawn = capsys.readouterr().err
    assert f"isaw: reading {LAMBDA} 100%" in drawn
    assert drawn.endswith(" \r")


def test_an_interrupted_iterator_does_not_pass_for_a_finished_one():
    def interrupt_once_armed(stage, done, total):
        if armed:
            raise KeyboardInterrupt

    armed = False
    words = isaw.open(LAMBDA, progress=interrupt_once_armed).absent_words(length=10)
    armed = True
    with pytest.raises(KeyboardInterrupt):
        list(words)
    with pytest.raises(RuntimeError, match="interrupted"):
        list(words)


def test_a_path_given_as_letters_is_pointed_out():
    with pytest.warns(isaw.Notice, match="reads the file"):
        isaw.Index(str(LAMBDA))
