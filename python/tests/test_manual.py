"""The manual's examples and the notebooks run."""

import doctest
import shutil
from pathlib import Path

import nbclient
import nbformat
import pytest

import rotula


def test_the_manual_shows_real_output(tmp_path, monkeypatch):
    page = Path("docs/python.md").read_text("utf-8").replace("```", "")
    shutil.copytree("problems", tmp_path / "problems")
    monkeypatch.chdir(tmp_path)
    examples = doctest.DocTestParser().get_doctest(page, {}, "python.md", None, 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert outcome.attempted > 20 and not outcome.failed
    assert [name for name in rotula.__all__ if name not in page] == []
    assert doctest.testmod(rotula) == (0, 4)


@pytest.mark.parametrize("name", ["bound-theorems", "steel-weight"])
def test_a_notebook_runs_and_shows_its_pictures(name, tmp_path):
    notebook = nbformat.read(f"python/notebooks/{name}.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=tmp_path)
    outputs = [own for cell in notebook.cells for own in cell.get("outputs", [])]
    shown = {kind for own in outputs for kind in own.get("data", {})}
    assert shown >= {"image/svg+xml", "text/html", "image/png"}
    assert not [own.text for own in outputs if "Warning" in own.get("text", "")]
