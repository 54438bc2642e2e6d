"""The notebooks are the source: the package is exactly what they export."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
BY_HAND = {"__init__.py", "__main__.py", "_modidx.py"}


def modules(root):
    paths = (root / "clawbook").rglob("*.py")
    return {p.relative_to(root): p.read_text("utf-8") for p in paths if p.name not in BY_HAND}


def notebooks():
    return [p for p in (ROOT / "nbs").rglob("*.ipynb") if ".ipynb_checkpoints" not in p.parts]


def test_the_modules_are_what_the_notebooks_export(tmp_path):
    shutil.copytree(ROOT / "nbs", tmp_path / "nbs")
    shutil.copy(ROOT / "settings.ini", tmp_path)
    export = "from nbdev.doclinks import nbdev_export; nbdev_export.__wrapped__()"
    subprocess.run([sys.executable, "-c", export], cwd=tmp_path, check=True)
    fresh, committed = modules(tmp_path), modules(ROOT)
    assert fresh
    stale = [str(p) for p in fresh | committed if fresh.get(p) != committed.get(p)]
    assert not stale, "run `make export`, and delete modules that have no notebook"


def test_the_notebooks_hold_no_outputs():
    for path in notebooks():
        cells = json.loads(path.read_text("utf-8"))["cells"]
        assert not any(cell.get("outputs") for cell in cells), f"{path}: run `make export`"


def test_the_book_holds_and_so_executes_every_notebook():
    listed = set((ROOT / "_toc.yml").read_text().split())
    assert {p.relative_to(ROOT).with_suffix("").as_posix() for p in notebooks()} <= listed


def test_importing_loads_nothing_heavy():
    heavy = "{'matplotlib', 'nbdev', 'numba', 'IPython'} & set(sys.modules)"
    solve = "clawbook.max_weight_stable_set(numpy.ones((3, 3)))"
    script = f"import sys, numpy, clawbook; {solve}; assert not {heavy}, {heavy}"
    subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=True)
