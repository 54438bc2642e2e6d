"""The seeded graphs take every branch of the strip solvers."""

import ast
from pathlib import Path

import coverage
import networkx as nx
import numpy as np
from families import graphs, weightings
from oracles import cases, exhaustive

import clawbook
from clawbook.engine.kernels import running
from clawbook.solver.pipeline import make_plan
from clawbook.strips import long
from clawbook.structures.canonical import blank
from clawbook.structures.graphs import as_arrays
from clawbook.structures.groups import where


def ban_partners():
    """No graph is known to ban a partner alone, so we ban each partner by hand."""
    tried = 0
    for G in (G for seed in range(2) for G in graphs(seed)):
        plan = make_plan(as_arrays(G).adjacency, check=True)
        line, strips = plan.line, plan.strips
        if len(strips.joins) != 1 or len(plan.root.u) or not line.gappy.any():
            continue
        names = np.array(G)[line.rows.items].tolist()
        weight = dict(G.nodes(data="weight"))
        weights = np.array([weight[v] for v in names])
        problem = long.Problem(strips.graph, line, weights, blank(len(names)))
        begin, cut, _ = long._extent(line, 0)
        long._find_partners(problem, long._empty_pass(problem), where(line.gappy[:cut]))
        for partner in set(problem.partner[problem.partner >= 0].tolist()):
            work = long._empty_pass(problem)
            work.ban[partner] = 0
            rest = nx.Graph()
            rest.add_nodes_from(v for v in names[:cut] if v != names[partner])
            rest.add_edges_from(G.subgraph(rest).edges)
            assert long._sweep(problem, work, begin, cut, 0) == exhaustive(rest, weight)
            tried += 1
    assert tried


def test_every_branch_of_the_strip_solvers_is_taken():
    folder = Path(long.__file__).parent
    meter = coverage.Coverage(
        data_file=None, branch=True, include=f"{folder}/*", config_file=False
    )
    meter.exclude(r"^\s*raise Impossible")  # taken only by graphs with claws
    with running("interpreted"), meter.collect():
        for G, case in cases():
            clawbook.max_weight_stable_set(G, case["weights"])
        for G in (G for seed in range(3) for G in graphs(seed)):
            parts = clawbook.decompose(G)
            for weight in weightings(G, 0):
                parts.solve(weight)
        ban_partners()
    for name in ("small", "layers", "long", "gadgets"):
        path = folder / f"{name}.py"
        lines = path.read_text().splitlines()
        _, _, _, missed, _ = meter.analysis2(str(path))
        forks = meter.branch_stats(str(path))
        missed += [line for line, (exits, taken) in forks.items() if taken < exits]
        in_functions = set().union(*bodies(path))
        assert [lines[i - 1] for i in missed if i in in_functions] == [], name


def bodies(path):
    """The line numbers of each function's body; the rest of a module runs on import."""
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.FunctionDef):
            yield range(node.body[0].lineno, node.end_lineno + 1)
