"""A naive oracle, and the command as a second one."""

import contextlib
import itertools
import json
import subprocess
import sys
from pathlib import Path

import distributed
import pytest

ROOT = Path(__file__).parents[3]
LAMBDA, COLI, PARTS, CALLS = (
    ROOT / "samples" / name for name in ["lambda.fa", "coli.fa", "parts.bed", "calls.vcf"]
)
ISAW = Path(sys.executable).with_name("isaw")

needs_unix = pytest.mark.skipif(sys.platform == "win32", reason="it needs Unix")


def random_dna(draw, length):
    return "".join(draw.choices("ACGT", k=length))


def both_strands(text):
    return text + "N" + text[::-1].translate(str.maketrans("ACGT", "TGCA"))


def absent(text, length, letters="ACGT"):
    words = map("".join, itertools.product(letters, repeat=length))
    return [word for word in words if word not in text]


def shortest(text, letters="ACGT"):
    return next(words for n in itertools.count(1) if (words := absent(text, n, letters)))


def minimal(text, max_length):
    words = (word for length in range(1, max_length + 1) for word in absent(text, length))
    return [word for word in words if word[1:] in text and word[:-1] in text]


def command_rows(*arguments):
    """The values of each row that the command writes."""
    done = subprocess.run(
        [ISAW, *map(str, arguments), "--format", "jsonl"], capture_output=True, check=True
    )
    rows = [json.loads(line).values() for line in done.stdout.splitlines()]
    assert rows
    return [[v for cell in row for v in (cell if type(cell) is list else [cell])] for row in rows]


def rows_of(table):
    return [list(row) for row in zip(*table.values(), strict=True)]


def run_python(program, *arguments):
    """What a program prints in an interpreter of its own, which must live to its end."""
    command = [sys.executable, "-c", program, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


@contextlib.contextmanager
def local_client():
    """Two worker processes that listen on loopback only, with no dashboard."""
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        yield client
