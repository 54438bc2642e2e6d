"""Slow, plain ways to the right answer, which share no code with the solver."""

import json
from functools import cache
from itertools import combinations
from pathlib import Path

import networkx as nx
import numpy as np
from scipy.optimize import LinearConstraint, milp


def exhaustive(G, weight):
    """The optimum, by taking or leaving each node in turn; `weight` is indexed by node."""
    nodes = list(G)
    bit = {v: 1 << i for i, v in enumerate(nodes)}
    closed = [bit[v] | sum(bit[x] for x in G[v]) for v in nodes]

    @cache
    def best(left):
        if not left:
            return 0
        i = left.bit_length() - 1
        return max(best(left ^ 1 << i), weight[nodes[i]] + best(left & ~closed[i]))

    return best((1 << len(nodes)) - 1)


def by_integer_program(G, weight):
    """The optimum from HiGHS, with at most one node of each maximal clique."""
    nodes = list(G)
    holds = [[v in clique for v in nodes] for clique in map(set, nx.find_cliques(G))]
    result = milp(
        -np.array([weight[v] for v in nodes], float),
        constraints=LinearConstraint(np.array(holds, float), ub=1),
        integrality=1,
        bounds=(0, 1),
        options={"mip_rel_gap": 0},
    )
    assert result.success
    return round(-result.fun)


def is_claw(G, centre, *leaves):
    apart = all(x != y and not G.has_edge(x, y) for x, y in combinations(leaves, 2))
    return len(leaves) == 3 and apart and all(G.has_edge(centre, x) for x in leaves)


def has_claw(G):
    around = {v: set(G[v]) for v in G}
    return any(
        y not in around[x] and around[v] - around[x] - around[y] - {x, y}
        for v in G
        for x, y in combinations(around[v], 2)
    )


def assert_optimal(G, weight, solution, optimum):
    nodes, total = solution
    assert not any(x in nodes for v in nodes for x in G[v])
    assert all(weight[v] > 0 for v in nodes)
    assert total == sum(weight[v] for v in nodes) == optimum


def cases():
    """The 200 graphs of data/cases.jsonl, each with its record."""
    for line in (Path(__file__).parent / "data" / "cases.jsonl").read_text().splitlines():
        case = json.loads(line)
        yield nx.from_graph6_bytes(case["graph6"].encode()), case
