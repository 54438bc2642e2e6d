"""The results file, and the table that the command prints."""

import json
from pathlib import Path
from typing import Any

from benchmarks.children import Record

HEADER = f"{'':38}{'seconds':>9}  {'measure':20}{'reached':>9}  {'target':14}{'':10}peers"


def load(path: Path) -> Record:
    """The groups recorded earlier, if any."""
    if not path.exists():
        return {}
    try:
        return dict(json.loads(path.read_text())["groups"])
    except (ValueError, KeyError, TypeError):
        raise ValueError(f"{path} is not a results file; name another with --output") from None


def _rounded(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _rounded(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_rounded(item) for item in value]
    return float(f"{value:.4g}") if isinstance(value, float) else value


def save(path: Path, groups: Record) -> None:
    """Replace the file in one step, so that an interrupted run leaves it whole."""
    draft = path.with_name(path.name + ".part")
    draft.write_text(json.dumps({"groups": _rounded(groups)}, indent=1) + "\n")
    draft.replace(path)


def _peer(name: str, peer: Record) -> str:
    if peer["status"] == "time limit":
        return f"{name} >{peer['seconds']:g}"
    return f"{name} {peer['seconds']:.3g}" if "seconds" in peer else f"{name} {peer['status']}"


def _target(target: Record) -> str:
    reached = "" if target["value"] is None else f"{target['value']:.4g}"
    if target.get("bound"):
        reached = ("<" if target["relation"] == "at most" else ">") + reached
    goal = f"{target['relation']} {target['limit']:g}"
    return f"{target['measure']:20}{reached:>9}  {goal:14}{target['verdict']}"


def line(row: Record) -> str:
    seconds = f"{row['seconds']:.4f}" if "seconds" in row else ""
    target = _target(row["target"]) if "target" in row else ""
    peers = ", ".join(_peer(name, peer) for name, peer in row.get("peers", {}).items())
    return f"  {row['name']:36}{seconds:>9}  {target:55}{peers}".rstrip()
