"""Every connected claw-free graph with up to nine nodes, and the 200 stored cases."""

import random
from collections import Counter

import networkx as nx
import numpy as np
from definitions import assert_as_defined
from oracles import assert_optimal, cases, exhaustive

import clawbook
from clawbook.engine.kernels import running
from clawbook.examples import small_graphs


def test_the_list_is_complete():
    sizes = Counter(map(len, small_graphs()))  # OEIS A022562
    assert [sizes[n] for n in range(1, 10)] == [1, 1, 2, 5, 14, 50, 191, 881, 4494]


def test_every_small_graph():
    rng = random.Random(0)
    with running("compiled"):
        for G in small_graphs():
            parts = clawbook.decompose(G)
            assert_as_defined(G, parts)
            weight = [rng.randint(-1, rng.choice([3, 100])) for _ in G]
            assert_optimal(G, weight, parts.solve(weight), exhaustive(G, weight))


def test_the_stored_cases(way):
    for G, case in cases():
        parts = clawbook.decompose(G)
        assert_as_defined(G, parts)
        assert_optimal(G, case["weights"], parts.solve(case["weights"]), case["optimum"])
        assert parts.solve(None).weight == case["alpha"]


def test_all_stored_cases_as_one_shuffled_graph(way):
    graphs, records = zip(*cases(), strict=True)
    union = nx.disjoint_union_all(graphs)
    weight = [w for case in records for w in case["weights"]]
    G = nx.Graph()
    G.add_nodes_from(np.random.default_rng(0).permutation(len(union)).tolist())
    G.add_edges_from(union.edges)
    solution = clawbook.max_weight_stable_set(G, dict(enumerate(weight)))
    assert_optimal(G, weight, solution, sum(case["optimum"] for case in records))
