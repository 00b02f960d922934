"""Outputs that cannot be saved, and memory or threads that the system refuses."""

import sys
from pathlib import Path

import pytest

import isaw
from support import LAMBDA, needs_unix, run_python

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")

CAP = """
import resource
def cap(more):
    pages = int(open("/proc/self/statm").read().split()[0])
    limit = -1 if more is None else pages * resource.getpagesize() + more
    resource.setrlimit(resource.RLIMIT_AS, (limit, -1))
"""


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


@linux_only
def test_a_thread_that_cannot_start_is_a_memory_error_and_spoils_nothing():
    # The first cap leaves no room for a job's thread, and the second none for the pool's.
    program = f"""{CAP}
import isaw, numpy
Index = isaw.Index
for more in [1_000_000, 3_000_000, None]:
    cap(more)
    try:
        print(Index("ACG").shortest_absent_word())
    except MemoryError:
        print("refused")
"""
    assert run_python(program) == ["refused", "refused", "T"]


@linux_only
def test_the_command_says_when_a_small_allocation_fails(tmp_path):
    # A pool holds all its ranges, in a plain vector.
    bed = tmp_path / "many.bed"
    bed.write_text("lambda\t0\t9\n" * 2_000_000)
    command = f"""{CAP}
import isaw.__main__, sys
cap(20_000_000)
sys.exit(isaw.__main__.main())
"""
    program = f"""
import subprocess, sys
run = subprocess.run([sys.executable, "-c", {command!r}, *sys.argv[1:]], capture_output=True)
print(run.returncode, run.stderr.decode())
"""
    said = run_python(program, "query", LAMBDA, "--bed", bed, "--pooled", "--threads", "1")
    assert " ".join(said) == "1 isaw: error: not enough memory"
