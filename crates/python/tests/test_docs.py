"""The `pycon` blocks of the pages, and the examples in docstrings."""

import doctest
import os
import pydoc
import re
import subprocess
import sys

import pytest

import isaw
from support import ISAW, ROOT, local_client


def run_examples(page, names):
    text = (ROOT / page).read_text()
    assert "```python" not in text, "only pycon blocks are run"
    blocks = "\n".join(re.findall(r"```pycon\n(.*?)```", text, re.DOTALL))
    examples = doctest.DocTestParser().get_doctest(blocks, names, page, None, None)
    outcome = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert (outcome.failed, outcome.attempted > 2) == (0, True)


@pytest.mark.usefixtures("folder")
@pytest.mark.parametrize("page", ["README.md", "crates/python/README.md"])
def test_the_readme(page):
    run_examples(page, {})


@pytest.mark.usefixtures("folder")
def test_the_python_page():
    with local_client() as client:
        run_examples("docs/python.md", {"client": client})


@pytest.mark.skipif(sys.version_info < (3, 11), reason="Snakemake needs Python 3.11")
def test_the_snakemake_rules_make_the_set_again_when_a_genome_changes(folder):
    (rules,) = re.findall(
        r"```snakemake\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL
    )
    (folder / "Snakefile").write_text(rules.replace("--length 16", "--length 4"))
    (folder / "lists").mkdir()
    (folder / "lists/a.txt").write_text("a.fa\n")
    path = os.pathsep.join([str(ISAW.parent), os.environ["PATH"]])
    environment = os.environ | {"PATH": path, "XDG_CACHE_HOME": str(folder)}
    for letters in ["GATTACA", "CCGGCC"]:
        (folder / "a.fa").write_text(f">a\n{letters}\n")
        subprocess.run(
            [sys.executable, "-m", "snakemake", "--cores", "1"], env=environment, check=True
        )
        assert letters[:4] in isaw.WordSet.open("all.isaw")


def test_the_build_may_look_at_its_interpreter():
    # Otherwise it makes a module for the stable ABI, which free-threaded Python cannot import.
    assert not re.search(
        r"^PYO3_NO_PYTHON", (ROOT / ".cargo/config.toml").read_text(), re.MULTILINE
    )


def test_the_package_s_docstring():
    assert doctest.testmod(isaw) == (0, 2)


def test_the_page_names_all_that_is_public():
    page = (ROOT / "docs/python.md").read_text()
    names = [*isaw.__all__, *dir(isaw.Index), *dir(isaw.WordSet)]
    assert [n for n in names if n[0] != "_" and not re.search(rf"[`.]{n}\b", page)] == []


def test_help_shows_short_names_for_the_types():
    for public in (isaw.Index, isaw.WordSet, isaw.open, isaw.screen, isaw.distance):
        shown = pydoc.render_doc(public)
        assert not re.search(r"numpy\._typing|_SupportsArray|_NestedSequence", shown)
