"""A graph with a claw gets a true claw, wherever it hides, and never an answer."""

import random
from contextlib import suppress
from itertools import combinations

import networkx as nx
import pytest
from families import graphs
from oracles import cases, has_claw, is_claw

import clawbook
from clawbook import generators
from clawbook.engine.kernels import running
from clawbook.solver import pipeline


def flipped(G, rng, pairs=1):
    """A copy in which a few nearby pairs have gained or lost their edge."""
    H = G.copy()
    for _ in range(pairs):
        u = rng.choice(list(H))
        near = sorted(nx.single_source_shortest_path_length(H, u, rng.choice([1, 2, 5])))
        v = rng.choice(near)
        if u != v:
            (H.remove_edge if H.has_edge(u, v) else H.add_edge)(u, v)
    return H


def assert_verdict(G):
    claw = clawbook.find_claw(G)
    assert not has_claw(G) if claw is None else is_claw(G, *claw)
    with suppress(clawbook.ClawError):  # unchecked, it may answer, but only with a stable set
        nodes, _ = clawbook.max_weight_stable_set(G, None, check=False)
        assert not G.subgraph(nodes).size()
    return claw is not None


def test_nearly_claw_free_graphs(way):
    rng, rounds = random.Random(1), 8 if way == "compiled" else 1
    sources = [G for G, _ in cases()] + [G for seed in range(3) for G in graphs(seed)]
    found = [assert_verdict(flipped(G, rng, 1 + i % 2)) for i in range(rounds) for G in sources]
    assert any(found) and not all(found)


def test_random_graphs(way):
    rng = random.Random(2)
    for seed in range(600 if way == "compiled" else 100):
        assert_verdict(nx.gnp_random_graph(rng.randint(0, 30), rng.random(), seed))


@pytest.mark.parametrize(
    "make",
    [
        lambda: nx.star_graph(50_000),
        lambda: nx.complete_bipartite_graph(3, 5_000),
        lambda: nx.grid_2d_graph(70, 70),
        lambda: nx.windmill_graph(2_000, 3),
    ],
    ids=["star", "bipartite", "grid", "windmill"],
)
def test_compiled_search_in_graphs_full_of_claws(make):
    G = make()
    with running("compiled"), pytest.raises(clawbook.ClawError) as caught:
        clawbook.max_weight_stable_set(G)
    assert is_claw(G, *caught.value.claw)


@pytest.mark.parametrize(
    "make",
    [
        lambda: generators.random_line_graph(5_000, 8),
        lambda: generators.ring(400, 1 / 4.5),
        lambda: generators.ring(3_000, 1 / 200.5),
        lambda: generators.strip_composition(500),
        lambda: generators.alpha_three_graph(200),
    ],
    ids=["line graph", "dense ring", "thin ring", "strips", "alpha 3"],
)
def test_compiled_search_finds_one_claw_in_a_large_graph(make):
    G = make()
    with running("compiled"):
        assert clawbook.is_claw_free(G)
        centre = next(v for v in reversed(list(G)) if nx.clustering(G, v) not in (0, 1))
        G.add_edge(centre, "extra")
        claw = clawbook.find_claw(G)
    assert claw[0] == centre and is_claw(G, *claw)


def test_a_failed_check_without_a_claw_is_reported_as_our_fault(monkeypatch):
    monkeypatch.setattr(pipeline, "chosen_nodes", lambda root, strips, *_: strips.inner)
    with pytest.raises(RuntimeError, match="a fault in clawbook: the set found is not stable"):
        clawbook.max_weight_stable_set(nx.path_graph(3))


def bent_schedule(rng):
    """Equal bookings on a line or a circle, with a few pairs near the limit judged wrongly."""
    n, length = rng.randint(15, 45), rng.uniform(4, 9)
    start, period = [rng.uniform(0, length) for _ in range(n)], rng.choice([length, 100])
    doubt, G = rng.choice([0.02, 0.1, 0.3]), nx.empty_graph(n)
    for u, v in combinations(G, 2):
        gap = min((start[u] - start[v]) % period, (start[v] - start[u]) % period)
        if (gap < 1) != (abs(gap - 1) < 0.2 and rng.random() < doubt):
            G.add_edge(u, v)
    return G


def test_schedules_that_are_nearly_smooth(way, rounds=300):
    rng, seen = random.Random(7), set()
    for _ in range(rounds):
        seen.add(assert_verdict(bent_schedule(rng)))
    assert seen == {True, False}
