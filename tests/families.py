"""Seeded graphs that hold what small graphs do not: long strips, rings and 5-wheel strips."""

import random
from itertools import combinations

import networkx as nx

from clawbook import generators as gen


def band(length, reach, shape, seed):
    """Places in a "row", "ring" or "loop", each seeing `reach` on, and many of them fuzzy.

    A fuzzy pair of places, `reach` apart, holds two or three nodes each, with random edges
    between the two. A loop is a row whose ends lie in one clique, with a tail.
    """
    rng = random.Random(seed)
    places = nx.power((nx.cycle_graph if shape == "ring" else nx.path_graph)(length), reach)
    pairs = [(i, (i + reach) % length) for i in range(length) if rng.random() < 0.7]
    pairs = [pair for pair in pairs if places.has_edge(*pair)]
    if shape == "loop":
        pairs = [(i, j) for i, j in pairs if i > 1 and j < length - 2]
        places.add_edges_from([*combinations([0, 1, length - 2, length - 1, -1], 2), (-1, -2)])
    fuzzy = {frozenset(pair) for pair in nx.maximal_matching(nx.Graph(pairs))}
    size = {i: rng.randint(2, 3) for pair in fuzzy for i in sorted(pair)}
    home = [i for i in places for _ in range(size.get(i, 1))]
    rng.shuffle(home)
    G = nx.Graph()
    G.add_nodes_from((v, {"weight": rng.randint(1, 50)}) for v in range(len(home)))
    for (u, i), (v, j) in combinations(enumerate(home), 2):
        if rng.random() < 0.5 if {i, j} in fuzzy else i == j or places.has_edge(i, j):
            G.add_edge(u, v)
    return G


def graphs(seed):
    """One graph of each family, of 10 to 90 nodes."""
    reach = 2 + seed % 3
    yield gen.random_line_graph(40, 2 + seed % 4, seed=seed)
    for make in (gen.linear_interval_graph, gen.circular_interval_graph):
        yield make(45, reach + 1, points=28, seed=seed)
        yield make(60, reach, points=(4 + seed % 3) * (reach + 1), fuzzy=True, seed=seed)
    yield gen.ring(50, 1 / (3.5 + seed % 4), seed=seed)
    yield gen.triangle_free_complement(25, seed=seed)
    yield gen.alpha_three_graph(30, ("chain", "icosahedron", "schlafli")[seed % 3], seed=seed)
    yield gen.strip_composition(12, 2 + seed % 3, seed=seed)
    for shape in ("row", "row", "ring", "loop"):
        seed += 1000
        yield band(4 * (reach + 1) + seed % 5, reach, shape, seed)
    yield band(8, 2, "loop", seed)


def weightings(G, seed):
    """The graph's own weights, then few distinct ones with zeros and negatives among them."""
    rng = random.Random(seed)
    yield dict(G.nodes(data="weight"))
    yield {v: rng.randint(-1, 3) for v in G}
