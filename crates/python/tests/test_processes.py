"""Signals, pipes and forks, each in a process of its own."""

import os
import signal
import subprocess

import pytest

import isaw
from support import ISAW, LAMBDA, needs_unix, run_python


def test_the_command_has_the_binary_s_statuses():
    def run(*arguments):
        return subprocess.run([ISAW, *arguments], capture_output=True, text=True)

    assert run("query", LAMBDA).stdout == "lambda\t0\t48502\t6\tACACTT\n"
    assert run("--version").stdout == f"isaw {isaw.__version__}\n"
    assert run("query", "none.fa").returncode == 1
    assert run("query", "--nonsense").returncode == 2
    assert run_python("import isaw.__main__, sys; print('numpy' in sys.modules)") == ["False"]


@needs_unix
@pytest.mark.parametrize("is_interrupted", [False, True])
def test_the_command_ends_quietly_on_a_closed_pipe_and_on_ctrl_c(is_interrupted):
    with subprocess.Popen(
        [ISAW, "query", LAMBDA, "--all", "--length", "16"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        # A shell starts background jobs with Ctrl-C ignored, and children inherit that.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as command:
        command.stdout.readline()
        if is_interrupted:
            command.send_signal(signal.SIGINT)
        else:
            command.stdout.close()
        assert command.wait() == (-signal.SIGINT if is_interrupted else 0)
        assert command.stderr.read() == b""


@needs_unix
def test_ctrl_c_ends_the_wait_and_then_the_work(tmp_path):
    # The feeder is a Python thread, so it gets on only if the GIL is free. The input has no end.
    program = """
import isaw, os, signal, sys, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
def feed():
    with open(sys.argv[1], "wb", buffering=0) as pipe:
        pipe.write(b">a\\n" + b"ACGT" * 500_000)
        os.kill(os.getpid(), signal.SIGINT)
        try:
            while True:
                pipe.write(b"ACGT" * 1000)
        except BrokenPipeError:
            pass
feeder = threading.Thread(target=feed)
feeder.start()
try:
    isaw.WordSet.from_files(sys.argv[1], 5)
except KeyboardInterrupt:
    feeder.join()
    print("stopped", isaw.Index("ACG").shortest_absent_word())
"""
    os.mkfifo(tmp_path / "pipe")
    assert run_python(program, tmp_path / "pipe") == ["stopped", "T"]


@needs_unix
def test_a_forked_process_does_not_wait_for_its_parent_s_threads():
    program = """
import isaw, multiprocessing
def work(_):
    genome = isaw.Index("ACGTTGCAAC" * 500_000)
    words = isaw.WordSet.from_files(genome, 9)
    return words.shortest_absent_word(), genome.query(None, [0] * 50_000, 3)[1][-1]
here = work(0)
with multiprocessing.get_context("fork").Pool(1) as pool:
    print(pool.map(work, [0]) == [here])
"""
    assert run_python(program) == ["True"]


@needs_unix
def test_a_process_that_is_forked_during_a_build_answers():
    # The progress function holds the other thread in its first question until the child has ended.
    program = """
import isaw, os, signal, threading
parent, has_started, may_go_on = os.getpid(), threading.Event(), threading.Event()
def hold(stage, done, total):
    if stage == "indexing" and os.getpid() == parent:
        has_started.set()
        may_go_on.wait()
genome = isaw.Index("ACGTTGCAAC" * 3_000_000, progress=hold)
ask = lambda: genome.shortest_absent_word("sequence", 0, 3)
builder = threading.Thread(target=ask)
builder.start()
has_started.wait()
if (child := os.fork()) == 0:
    signal.alarm(120)
    print(ask(), flush=True)
    os._exit(0)
print(os.waitpid(child, 0)[1])
may_go_on.set()
builder.join()
"""
    assert run_python(program) == ["T", "0"]


@needs_unix
def test_an_iterator_that_is_carried_into_a_forked_process_raises():
    program = """
import isaw, os
words = isaw.Index("ACGT").absent_words(length=9)
if (child := os.fork()) == 0:
    try:
        list(words)
    except RuntimeError as error:
        print("forked" in str(error), flush=True)
    os._exit(0)
os.waitpid(child, 0)
print(len(list(words)))
"""
    assert run_python(program) == ["True", str(4**9)]


def test_a_query_imports_nothing_that_a_forked_child_could_wait_for():
    program = """
import isaw, sys
genome = isaw.Index("ACGT")
before = set(sys.modules)
genome.query(None, [0], [3])
print(*set(sys.modules) - before)
"""
    assert run_python(program) == []
