"""The notebooks are the source: the package is exactly what they export."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
BY_HAND = {"__init__.py", "__main__.py", "_modidx.py"}


def modules(root):
    paths = (root / "clawbook").rglob("*.py")
    return {p.relative_to(root): p.read_text("utf-8") for p in paths if p.name not in BY_HAND}


def notebooks():
    return [p for p in (ROOT / "nbs").rglob("*.ipynb") if ".ipynb_checkpoints" not in p.parts]


def cells(path):
    return json.loads(path.read_text("utf-8"))["cells"]


@pytest.fixture(scope="module")
def exported(tmp_path_factory):
    """A copy of the notebooks after `make export`. One of them had been run before."""
    copy = tmp_path_factory.mktemp("export")
    shutil.copytree(ROOT / "nbs", copy / "nbs")
    for name in "settings.ini", "pyproject.toml", "Makefile":
        shutil.copy(ROOT / name, copy)
    opening = json.loads((copy / "nbs" / "index.ipynb").read_text("utf-8"))
    opening["cells"][-1]["outputs"] = [
        {"output_type": "stream", "name": "stdout", "text": "55"}
    ]
    (copy / "nbs" / "index.ipynb").write_text(json.dumps(opening))
    tools = f"BIN={Path(sys.executable).parent}"
    subprocess.run(["make", "export", tools, "-o", ".venv/has-dev"], cwd=copy, check=True)
    return copy


def test_exporting_clears_outputs_and_keeps_captions(exported):
    for path in notebooks():
        assert cells(exported / path.relative_to(ROOT)) == cells(path), f"{path}: `make export`"


def test_the_modules_are_what_the_notebooks_export(exported):
    fresh, committed = modules(exported), modules(ROOT)
    assert fresh
    stale = [str(p) for p in fresh | committed if fresh.get(p) != committed.get(p)]
    assert not stale, "run `make export`, and delete modules that have no notebook"


def test_the_book_holds_and_so_executes_every_notebook():
    listed = set((ROOT / "_toc.yml").read_text().split())
    assert {p.relative_to(ROOT).with_suffix("").as_posix() for p in notebooks()} <= listed


def test_importing_loads_nothing_heavy():
    heavy = "{'matplotlib', 'nbdev', 'numba', 'IPython'} & set(sys.modules)"
    solve = "clawbook.max_weight_stable_set(numpy.ones((3, 3)))"
    script = f"import sys, numpy, clawbook; {solve}; assert not {heavy}, {heavy}"
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True)
