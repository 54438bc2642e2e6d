"""The benchmark's harness: its checks and its records, never its times."""

import json

import numpy as np
import pytest

from benchmarks import __main__ as command
from benchmarks import groups, peers, targets
from benchmarks.lemon import Lemon
from benchmarks.roots import Root

PATH = Root(4, np.array([0, 1, 2]), np.array([1, 2, 3]), np.array([2, 3, 2]))  # optimum 4


@pytest.fixture
def run(monkeypatch, tmp_path):
    """Run the command with one group made of this row; give the status and the records."""

    def run(group, row):
        monkeypatch.setitem(groups.GROUPS, group, lambda setting: iter([row]))
        monkeypatch.setattr(command, "_warm_up", lambda: None)
        status = command.main([group, "--quick", "--output", str(tmp_path / "results.json")])
        return status, json.loads((tmp_path / "results.json").read_text())["groups"]

    return run


def test_a_disagreement_of_optima_fails_the_run(run, capsys):
    theirs = {"networkx": peers.MATCHING["networkx"].run(PATH, limit=60)}
    assert run("lines", {"name": "path", "optimum": 4, "peers": theirs})[0] == 0
    status, recorded = run("matching", {"name": "path", "optimum": 3, "peers": theirs})
    assert status == 1 and "clawbook found 3, but networkx 4" in capsys.readouterr().err
    assert list(recorded) == ["lines", "matching"]


def test_missing_peers_are_skipped_with_a_note(run, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    absent = peers.GENERAL["CP-SAT"]._replace(package="no_such_package")
    row = {"name": "path", "optimum": 4, "seconds": 1.0}
    row["peers"] = {"LEMON": Lemon(tmp_path).run(PATH), "CP-SAT": absent.run(None, limit=60)}
    row["target"] = targets.against(row, "LEMON", 1.0)
    status, recorded = run("lines", row)
    assert status == 0 and row["target"]["verdict"] == "skipped"
    assert len(recorded["lines"]["notes"]) == 2


@pytest.mark.parametrize(
    ("one", "other", "verdict"),
    [
        (("solved", 60), ("time limit", 99), "met"),
        (("solved", 40), ("time limit", 99), "missed"),
        (("time limit", 40), ("time limit", 40), "undecided"),
        (("solved", 60), ("missing", None), "undecided"),
        (("missing", None), ("missing", None), "skipped"),
    ],
)
def test_a_verdict_claims_no_more_than_was_measured(one, other, verdict):
    theirs = {i: {"status": s, "seconds": t} for i, (s, t) in enumerate([one, other])}
    assert targets.faster_than_all({"seconds": 1, "peers": theirs}, 50)["verdict"] == verdict
