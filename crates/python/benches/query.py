"""Python's queries beside Rust's, on the same index and ranges: `cargo xtask bench python`."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import isaw

RANGES = 1_000_000
RANGE_LENGTH = 10_000
TURNS = 11


def main(fasta: str, rust_side: str, folder: Path) -> None:
    # Rust's batch has one thread, so `query` gets one too.
    os.environ["RAYON_NUM_THREADS"] = "1"
    isaw.open(fasta).save(folder / "index")
    genome = isaw.open(folder / "index")
    name, size = next(iter(genome.records.items()))
    length = min(RANGE_LENGTH, size // 2)
    starts = np.random.default_rng(1).integers(0, size - length, RANGES)
    ends = starts + length
    # The first record starts the text, so its positions are the text's.
    np.column_stack([starts, ends]).astype("<u8").tofile(folder / "ranges")
    pairs = list(zip(starts.tolist(), ends.tolist(), strict=True))

    def batch() -> tuple[int, int]:
        began = time.perf_counter_ns()
        lengths, _words = genome.query(name, starts, ends)
        return time.perf_counter_ns() - began, int(lengths.sum())

    def single() -> tuple[int, int]:
        began, letters = time.perf_counter_ns(), 0
        for start, end in pairs:
            letters += len(genome.shortest_absent_word(name, start, end))
        return time.perf_counter_ns() - began, letters

    command = [rust_side, folder / "index", folder / "ranges"]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as rust:
        print("| a range, by | Python | Rust | ratio |\n|---|--:|--:|--:|")
        for title, python in [("query", batch), ("shortest_absent_word", single)]:
            ours, theirs = [], []
            for _ in range(TURNS):
                print(python.__name__, file=rust.stdin, flush=True)
                rust_time, rust_letters = map(int, rust.stdout.readline().split())
                python_time, python_letters = python()
                if python_letters != rust_letters:
                    sys.exit(f"{title}: the two sides disagree")
                ours.append(python_time / RANGES)
                theirs.append(rust_time / RANGES)
            a, b = statistics.median(ours), statistics.median(theirs)
            print(f"| `{title}` | {a:.1f} ns | {b:.1f} ns | {a / b:.2f} |")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(sys.argv[1], sys.argv[2], Path(scratch))
