"""Judge a row: did it reach its target, and do the optima agree?"""

from benchmarks.children import Record

ANSWERED = ("solved", "time limit")


def at_most(measure: str, value: float, limit: float, aim: float | None = None) -> Record:
    verdict = "met" if value <= limit else "missed"
    goal = {"relation": "at most", "limit": limit, "aim": aim}
    return {"measure": measure, **goal, "value": value, "verdict": verdict}


def against(row: Record, peer: str, limit: float, aim: float | None = None) -> Record:
    """Our time over a peer's. If the peer was stopped, the true ratio is smaller still."""
    theirs, measure = row["peers"][peer], f"time / {peer}"
    if theirs["status"] not in ANSWERED:
        return {**at_most(measure, 0, limit, aim), "value": None, "verdict": "skipped"}
    target = at_most(measure, row["seconds"] / theirs["seconds"], limit, aim)
    return _bounded(target) if theirs["status"] == "time limit" else target


def faster_than_all(row: Record, factor: float) -> Record:
    """The best peer's time over ours. With a peer absent, only a miss is certain."""
    target = {
        "measure": "best peer / time",
        "relation": "at least",
        "limit": factor,
        "aim": None,
    }
    ran = [peer for peer in row["peers"].values() if peer["status"] in ANSWERED]
    if not ran:
        return {**target, "value": None, "verdict": "skipped"}
    best = min(ran, key=lambda peer: peer["seconds"])
    value = best["seconds"] / row["seconds"]
    reached = "met" if len(ran) == len(row["peers"]) else "undecided"
    target |= {"value": value, "verdict": reached if value >= factor else "missed"}
    return _bounded(target) if best["status"] == "time limit" else target


def _bounded(target: Record) -> Record:
    """A ratio to a time limit is only a bound, which cannot show a miss."""
    verdict = "undecided" if target["verdict"] == "missed" else target["verdict"]
    return {**target, "verdict": verdict, "bound": True}


def faults(row: Record) -> list[str]:
    """All that is wrong with the answers in a row."""
    found = [] if row.get("valid", True) else ["clawbook's answer is not valid"]
    for name, peer in row.get("peers", {}).items():
        if peer["status"] == "failed":
            found.append(f"{name} failed")
        elif "optimum" in peer and peer["optimum"] != row["optimum"]:
            found.append(f"clawbook found {row['optimum']}, but {name} {peer['optimum']}")
    return [f"{row['name']}: {fault}" for fault in found]
