"""The groups of the benchmark. Each yields rows: an instance, its measurements and a target."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
from scipy.sparse.csgraph import breadth_first_order, connected_components

import clawbook
from benchmarks import instances, ours, peers, processes, roots
from benchmarks.children import Record
from benchmarks.instances import SEED, Instance
from benchmarks.lemon import Lemon
from benchmarks.targets import against, at_most, faster_than_all
from benchmarks.timing import best_of
from clawbook import generators
from clawbook.engine.kernels import running
from clawbook.generators.lines import line_edges
from clawbook.generators.output import adjacency


@dataclass
class Setting:
    """What the groups need to know about this run."""

    quick: bool
    data: Path
    scratch: Path
    lemon: Lemon

    def size(self, full: int) -> int:
        return full // 10 if self.quick else full

    def limit(self, seconds: float) -> float:
        return seconds / 5 if self.quick else seconds


ROOTS = {"random": roots.sparse_random, "geometric": roots.geometric}


def lines(setting: Setting) -> Iterator[Record]:
    """Line graphs, beside matching codes that are given the root graph."""
    *small, large, largest = (setting.size(10**k) for k in (3, 4, 5, 6))
    for family, make in ROOTS.items():
        slow = dict(peers.MATCHING)
        for size in *small, large, largest:
            root = make(size)
            row: Record = {"name": f"{family}, {size:,}", "family": f"{family} line graphs"}
            row |= ours.stable_set(instances.line_graph(root))
            times = {name: peer.run(root, setting.limit(8)) for name, peer in slow.items()}
            slow = {name: slow[name] for name in times if times[name]["status"] == "solved"}
            row["peers"] = {"LEMON": setting.lemon.run(root), **times}
            if size >= large:
                row["target"] = against(row, "LEMON", 1.0, aim=0.5)
            yield row


def _matching_roots(setting: Setting) -> Iterator[tuple[str, roots.Root]]:
    for path in sorted(setting.data.glob("matching/*.edge")):
        yield path.stem, roots.edge_file(path)
    for path in sorted(setting.data.glob("tsplib/*.tsp")):
        root = roots.cities(path)
        yield path.stem, root
        yield f"{path.stem}, equal weights", root.with_equal_weights()
    for family, make in ROOTS.items():
        yield f"{family}, equal weights", make(setting.size(10**5)).with_equal_weights()


def matching(setting: Setting) -> Iterator[Record]:
    """`max_weight_matching` on public files and on equal weights."""
    for pattern in "matching/*.edge", "tsplib/*.tsp":
        if not any(setting.data.glob(pattern)):
            yield {"note": f"no {pattern} in the data folder; name one with --data"}
    for name, root in _matching_roots(setting):
        if setting.quick and root.n > 5000:
            continue
        row = {"name": name, **ours.matching(root), "peers": {"LEMON": setting.lemon.run(root)}}
        if root.n < 2000:  # the cubic peers
            limit = setting.limit(4)
            row["peers"] |= {key: peer.run(root, limit) for key, peer in peers.MATCHING.items()}
        yield {**row, "target": against(row, "LEMON", 2.0)}


def programs(setting: Setting) -> Iterator[Record]:
    """Rings and mixed strips, beside general solvers that are given all maximal cliques."""
    few, many = setting.size(2000), setting.size(20_000)
    around = setting.size(500) + 0.5
    cases = {
        f"{few:,} arcs of 1/3.5": partial(instances.ring, few, 3.5),
        f"{few:,} arcs of 1/4.5": partial(instances.ring, few, 4.5),
        f"{many:,} arcs of 1/{around}": partial(instances.ring, many, around),
        f"{few:,} mixed strips": partial(instances.mixed_strips, few),
    }
    for name, make in cases.items():
        instance, program = make()
        row = {"name": name, **ours.stable_set(instance)}
        limit = setting.limit(20)
        row["peers"] = {key: peer.run(program, limit) for key, peer in peers.GENERAL.items()}
        yield {**row, "target": faster_than_all(row, 50)}


def _search_seconds(matrix: Any) -> float:
    """One breadth-first search of the largest component."""
    component = connected_components(matrix)[1]
    start = int(np.argmax(component == np.bincount(component).argmax()))
    return best_of(lambda: breadth_first_order(matrix, start)).seconds


def decompose(setting: Setting) -> Iterator[Record]:
    """`decompose`, beside one breadth-first search of the same matrix."""
    n, k, strips = setting.size(10**6), 61 if setting.quick else 201, setting.size(50_000)
    cases: dict[str, Callable[[], Any]] = {
        f"line graph, {n:,}": lambda: instances.line_graph(roots.sparse_random(n)).matrix,
        f"L(K{k})": lambda: adjacency(k * (k - 1) // 2, *line_edges(*np.triu_indices(k, 1))),
        f"{strips:,} mixed strips": lambda: _strips(strips),
    }
    for name, make in cases.items():
        matrix = make()
        row = {"name": name, **ours.decomposition(matrix)}
        row["peers"] = {"search": {"status": "solved", "seconds": _search_seconds(matrix)}}
        yield {**row, "target": against(row, "search", 25, aim=10)}


def _strips(strips: int) -> Any:
    return generators.strip_composition(strips, seed=SEED, matrix=True)


def _fuzzy_ring(n: int, **options: Any) -> Any:
    """Most fuzzy circles are cut open at some clique. This one must stay a ring."""
    matrix = generators.circular_interval_graph(n, 6, points=26, fuzzy=True, **options)
    if not clawbook.decompose(matrix, check=False).summary()["strips"]["ring"]:
        raise RuntimeError(f"the fuzzy circle of {n} nodes is no ring")
    return matrix


DENSE: dict[str, tuple[Callable[..., Any], Callable[[Any], Any]]] = {
    "dense rings": (partial(generators.ring, length=1 / 4.5), instances.nearly_equal),
    "fuzzy rings": (_fuzzy_ring, instances.nearly_equal),
    "alpha = 3": (generators.alpha_three_graph, instances.decoys),
}


def dense(setting: Setting) -> Iterator[Record]:
    """Growth on dense graphs, without the claw check. The worst doubling is judged."""
    sizes = [setting.size(n) for n in (500, 1000, 2000, 4000)]
    for family, (make, hard) in DENSE.items():
        matrices = [make(n, seed=SEED, matrix=True) for n in sizes]
        weights = {
            "random": [instances.weighted(A).weight for A in matrices],
            "equal": [np.ones(n, np.int64) for n in sizes],
            "hard": [hard(A) for A in matrices],
        }
        for kind, given in weights.items():
            name = f"{family}, {kind} weights"
            rows: list[Record] = [
                {"name": f"{name}, {len(w):,}", "family": name}
                | ours.stable_set(Instance(A, w), check=False)
                for A, w in zip(matrices, given, strict=True)
            ]
            worst = max(b["seconds"] / a["seconds"] for a, b in pairwise(rows))
            rows[-1]["target"] = at_most("worst doubling", worst, 5)
            yield from rows


def strips(setting: Setting) -> Iterator[Record]:
    """Growth on mixed strips and on thin rings, which has no target."""
    for count in (setting.size(n) for n in (200, 2000, 20_000, 100_000)):
        row = ours.stable_set(instances.weighted(_strips(count)))
        yield {"name": f"{count:,} mixed strips", "family": "mixed strips", **row}
    for n in (setting.size(n) for n in (2000, 20_000, 200_000)):
        A = generators.ring(n, 40 / n, seed=SEED, matrix=True)
        row = ours.stable_set(instances.weighted(A))
        yield {"name": f"thin ring, {n:,}", "family": "thin rings", **row}


def memory(setting: Setting) -> Iterator[Record]:
    """Peak resident memory beyond the input."""
    if not processes.STATUS.exists():
        yield {"note": "resident memory is measured on Linux only"}
        return
    n = setting.size(10**6)
    for family, make in ROOTS.items():
        row = processes.resident_memory(instances.line_graph(make(n)), setting.scratch)
        target = at_most("MB beyond the input", row["resident_mb"], 1000)
        yield {"name": f"{family}, {n:,}", **row, "target": target}


def _walk(G: Any) -> int:
    entries = 0
    for _, neighbours in G.adjacency():
        for _ in neighbours:
            entries += 1
    return entries


def _conversion(G: Any) -> Record:
    with running("compiled"):
        timing = best_of(lambda: clawbook.max_weight_stable_set(G))
    walk = best_of(lambda: _walk(G))
    row = {"nodes": len(G), "edges": walk.result // 2, "seconds": timing.phases["conversion"]}
    row["peers"] = {"walk": {"status": "solved", "seconds": walk.seconds}}
    return {**row, "target": against(row, "walk", 2.0)}


def conversion(setting: Setting) -> Iterator[Record]:
    """Reading a networkx graph and its weights, beside a plain walk over its adjacency."""
    G = generators.random_line_graph(setting.size(10**5), 8, seed=SEED)
    yield {"name": "networkx, integer labels", **_conversion(G)}
    yield {"name": "networkx, text labels", **_conversion(nx.relabel_nodes(G, _text(G)))}


def _text(G: Any) -> dict[int, str]:
    return {v: f"node {v}" for v in G}


def startup(setting: Setting) -> Iterator[Record]:
    """New processes, first with an empty cache of compiled code and then with a full one."""
    cache = setting.scratch / "cache"
    small = partial(processes.solve_small_file, setting.scratch, cache)
    large = partial(processes.first_compiled_call, cache)
    for name, run, limit in [
        ("small file, first time", small, 1.5),
        ("compilation", large, 60),
        ("small file, later", small, 1.5),
    ]:
        row = run()
        yield {"name": name, **row, "target": at_most("seconds", row["seconds"], limit)}
    yield {"name": "loading compiled code", **large()}


GROUPS: dict[str, Callable[[Setting], Iterator[Record]]] = {
    group.__name__: group
    for group in (
        lines,
        matching,
        programs,
        decompose,
        dense,
        strips,
        memory,
        conversion,
        startup,
    )
}
