"""Weights too large for a word: rounding is used only where it cannot change the optimum."""

import logging
import random

import networkx as nx
import pytest
from oracles import assert_optimal, cases, exhaustive

import clawbook
from clawbook.solver import rounding

KINDS = {
    "far apart": lambda rng: rng.randrange(10**40),
    "near ties": lambda rng: rng.randint(1, 3) * 10**40 + rng.randrange(10),
    "at the last bit": lambda rng: rng.randint(1, 3) * 2**99 + rng.randrange(2**48),
    "tiny and huge": lambda rng: rng.randint(-1, 9) + rng.choice([0, rng.randrange(10**40)]),
}


@pytest.fixture(autouse=True)
def slow_solves(monkeypatch, caplog):
    """Round on small graphs too, and count the times that this was not enough."""
    monkeypatch.setattr(rounding, "SMALL", 0)
    caplog.set_level(logging.INFO, "clawbook")
    return lambda: sum("near ties" in message for message in caplog.messages)


@pytest.mark.parametrize("kind", KINDS)
def test_stable_sets(kind, slow_solves):
    rng = random.Random(kind)
    for G, _ in list(cases())[::3]:
        weight = {v: KINDS[kind](rng) for v in G}
        solution = clawbook.max_weight_stable_set(G, weight)
        assert_optimal(G, weight, solution, exhaustive(G, weight))
    assert (slow_solves() == 0) == (kind == "far apart")


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("most", [False, True])
def test_matchings(kind, most):
    rng = random.Random(kind)
    for seed in range(25):
        G = nx.gnm_random_graph(12, 20, seed=seed)
        nx.set_edge_attributes(G, {edge: KINDS[kind](rng) for edge in G.edges}, "weight")
        ours, theirs = (
            sum(G.edges[edge]["weight"] for edge in solve(G, most))
            for solve in (clawbook.max_weight_matching, nx.max_weight_matching)
        )
        assert ours == theirs
