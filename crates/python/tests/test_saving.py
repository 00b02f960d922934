"""Saving and pickling."""

import pickle
from pathlib import Path

import pytest

import isaw
from isaw import WordSet
from support import COLI, LAMBDA, needs_unix, rows_of


@needs_unix
def test_saving_follows_a_link_and_keeps_a_mode(genome, folder):
    Path("link").symlink_to("end")
    genome.save("link")
    Path("end").chmod(0o604)
    isaw.WordSet.from_files(genome, 3).save("link")
    assert Path("link").is_symlink()
    assert Path("end").stat().st_mode & 0o777 == 0o604
    assert "ACG" in isaw.WordSet.open("end")


def test_saving_refuses_a_folder_s_name_and_a_missing_folder(genome, folder):
    with pytest.raises(IsADirectoryError):
        genome.save("new/")
    with pytest.raises(FileNotFoundError):
        genome.save("missing/index")
    assert not Path("new").exists()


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
