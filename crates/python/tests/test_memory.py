"""Memory or threads that the system refuses, each in a process of its own."""

import sys

import pytest

from support import LAMBDA, run_python

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")

CAP = """
import resource
def cap(more):
    pages = int(open("/proc/self/statm").read().split()[0])
    none = resource.RLIM_INFINITY
    limit = none if more is None else pages * resource.getpagesize() + more
    resource.setrlimit(resource.RLIMIT_AS, (limit, none))
"""


@pytest.mark.parametrize(
    "work",
    [
        "isaw.WordSet.from_files(genome, 17)",
        "genome.query(None, 0, numpy.broadcast_to(5, 10**9))",
        "genome.count_minimal_absent_words()",
        "pickle.dumps(words)",
    ],
)
def test_a_table_that_does_not_fit_is_a_memory_error(work):
    program = f"""{CAP}
import isaw, numpy, pickle
genome = isaw.Index(b"ACGTTGCAAC" * 6_000_000, strands="both")
words = isaw.WordSet.from_files(isaw.Index("ACGT"), 15)
cap(150_000_000)
try:
    {work}
except MemoryError:
    print("refused", "ACGT" in words)
"""
    assert run_python(program) == ["refused", "True"]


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
