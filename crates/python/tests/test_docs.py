"""The `pycon` blocks of the pages, and the examples in docstrings."""

import doctest
import pydoc
import re

import pytest

import isaw
from support import ROOT, local_client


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


def test_the_package_s_docstring():
    assert doctest.testmod(isaw) == (0, 2)


def test_the_page_names_all_that_is_public():
    page = (ROOT / "docs/python.md").read_text()
    names = [*isaw.__all__, *dir(isaw.Index), *dir(isaw.WordSet)]
    assert [n for n in names if n[0] != "_" and not re.search(rf"[`.]{n}\b", page)] == []


def test_help_shows_short_names_for_the_types():
    for public in (isaw.Index, isaw.WordSet, isaw.open, isaw.screen):
        shown = pydoc.render_doc(public)
        assert not re.search(r"numpy\._typing|_SupportsArray|_NestedSequence", shown)
