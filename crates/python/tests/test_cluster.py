"""Word sets from a Dask cluster of two processes, on loopback."""

import os
import random
import signal
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import isaw
import isaw.cluster
from isaw import WordSet
from support import local_client, needs_unix, random_dna


@pytest.fixture(scope="module")
def client():
    with local_client() as client:
        yield client


def written(texts):
    paths = [Path(f"{number}.txt") for number in range(len(texts))]
    for path, text in zip(paths, texts, strict=True):
        path.write_text(text)
    return paths


def genomes(count):
    draw = random.Random(3)
    return [f">g\n{random_dna(draw, 400)}\n" for _ in range(count)]


def saved(words):
    words.save("saved")
    return Path("saved").read_bytes()


@pytest.mark.filterwarnings("ignore:.*read as text:isaw.Notice")
@pytest.mark.parametrize(
    ("texts", "options"),
    [
        (genomes(7), {"strands": "both", "mismatches": 1}),
        (genomes(1), {}),
        ([">a\nACGgttAC\n", ">b\nggaCCA\n"], {"mask_lower": True}),
        # No share has all the letters, and one has a single letter.
        (["hello", "zzz", "jolly"], {}),
        # Only the first shows that the words are spelled with U.
        ([">a\nACGUUGCA\n", ">b\nGGACCA\n"], {}),
    ],
)
def test_the_set_is_that_of_one_machine_to_the_byte(client, folder, texts, options):
    paths = written(texts)
    shared = isaw.cluster.word_set(client, paths, 5, **options)
    assert saved(shared) == saved(WordSet.from_files(paths, 5, **options))


def test_a_saved_set_in_one_share_gives_the_options_of_all(client, folder):
    paths = written(genomes(3))
    WordSet.from_files(paths.pop(), 7, strands="both").save("set")
    shared = isaw.cluster.word_set(client, [*paths, "set"], 7)
    assert (shared, shared.strands) == (WordSet.from_files([*paths, "set"], 7), "both")


def test_a_file_of_another_alphabet_than_the_first_is_named(client, folder):
    paths = written([">p\nMKLVEEFQPILWRRDE\n", ">q\nACGTGGCA\n"])
    with pytest.raises(ValueError, match=r"1\.txt: it is DNA"):
        isaw.cluster.word_set(client, paths, 5)


def test_a_bad_file_is_named_and_notices_come_home(client, folder):
    paths = written([*genomes(2), ">a\nACGT>b\nACGT\n", ""])
    with pytest.raises(ValueError, match=r"3\.txt"):
        isaw.cluster.word_set(client, paths, 5)
    with pytest.raises(FileNotFoundError, match=r"none\.fa"):
        isaw.cluster.word_set(client, [paths[0], "none.fa"], 5)
    with pytest.warns(isaw.Notice, match=r"2\.txt"):
        isaw.cluster.word_set(client, paths[:3], 5)


@needs_unix
def test_the_set_is_the_same_if_a_worker_is_killed_in_its_share(folder):
    paths = written(genomes(6))
    expected = WordSet.from_files(paths, 8)
    # The last file starts as a pipe, which holds its worker in the middle of its share.
    paths[-1].rename("last")
    os.mkfifo(paths[-1])
    with local_client() as client, ThreadPoolExecutor(1) as background:
        processes = client.run(os.getpid)
        assert len(processes) == 2
        words = background.submit(isaw.cluster.word_set, client, paths, 8)
        with open(paths[-1], "wb"):
            os.replace("last", paths[-1])
            os.kill(processes[max(processes)], signal.SIGKILL)
            assert words.result(timeout=300) == expected
        assert max(processes) not in client.nthreads()
