"""Generated graphs, large enough for every kind of strip, against an integer program."""

from collections import Counter
from functools import cache

import networkx as nx
import pytest
from definitions import assert_as_defined
from families import graphs, weightings
from oracles import assert_optimal, by_integer_program, cases, exhaustive

import clawbook
from clawbook import generators
from clawbook.engine.kernels import running

SEEDS = range(6)


@cache
def problems():
    def optimum(G, weight):
        return (exhaustive if nx.density(G) > 0.35 else by_integer_program)(G, weight)

    return [
        (G, [(weight, optimum(G, weight)) for weight in weightings(G, seed)])
        for seed in SEEDS
        for G in graphs(seed)
    ] + [
        (G, [(case["weights"], case["optimum"])])
        for G, case in cases()
        if case["kind"] in ("line without spikes", "long strip")  # rare among random graphs
    ]


def test_the_optimum_is_found(way):
    shapes = Counter()
    for G, answers in problems():
        parts = clawbook.decompose(G)
        for weight, optimum in answers:
            assert_optimal(G, weight, parts.solve(weight), optimum)
        shapes.update((s.kind, len(s.spikes), len(set(s.cliques))) for s in parts.strips)
    attached = [(0, 0), (1, 1), (2, 1), (2, 2)]
    expected = {(kind, *how) for kind in ("small", "long") for how in attached}
    assert set(shapes) == expected | {("clique", 1, 2), ("ring", 0, 0)}


def test_the_decomposition_is_as_defined():
    for G, _ in problems()[:30]:
        assert_as_defined(G, clawbook.decompose(G))


def test_huge_weights_give_the_same_optimum_scaled():
    for G, [(weight, optimum), _] in problems()[:20]:
        # The largest multiple that the small addition cannot reach decides the optimum.
        huge = {v: w * 10**40 + 1 for v, w in weight.items()}
        assert clawbook.max_weight_stable_set(G, huge).weight // 10**40 == optimum


def test_both_ways_choose_the_same_nodes():
    for G, [_, (weight, _)] in problems()[:20]:
        with running("interpreted"):
            slow = clawbook.max_weight_stable_set(G, weight)
        with running("compiled"):
            assert clawbook.max_weight_stable_set(G, weight) == slow


@pytest.mark.parametrize(
    "make",
    [
        lambda: generators.ring(2000, 1 / 4.5, matrix=True),
        lambda: generators.strip_composition(12_000, matrix=True),
        lambda: generators.random_line_graph(60_000, 8, matrix=True),
    ],
    ids=["ring", "strips", "line graph"],
)
def test_compiled_result_is_the_same_on_any_number_of_threads(make, monkeypatch):
    A, results = make(), []
    weight = generators.random_weights(A.shape[0], high=5)
    for threads in "123":
        monkeypatch.setenv("CLAWBOOK_THREADS", threads)
        with running("compiled"):
            results.append(clawbook.max_weight_stable_set(A, weight))
    assert results[0] == results[1] == results[2]
