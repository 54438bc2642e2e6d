"""Matching instances: the root graphs of the benchmark's line graphs."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy.sparse import csr_array
from scipy.spatial import KDTree

from clawbook.engine.rows import Array
from clawbook.generators import random_weights
from clawbook.generators.lines import random_root

HEAVIEST = 10**6
NEIGHBOURS = 6
EDGES_PER_POINT = 3.52  # below 6 because most near neighbours are mutual


class Root(NamedTuple):
    """A simple graph on n nodes, with integer weights on its edges u[i] < v[i]."""

    n: int
    u: Array
    v: Array
    weight: Array

    def matrix(self) -> Any:
        upper = csr_array((self.weight, (self.u, self.v)), shape=(self.n, self.n))
        return upper + upper.T

    def with_equal_weights(self) -> "Root":
        return self._replace(weight=np.ones_like(self.weight))


def _simple(n: int, p: Array, q: Array) -> tuple[Array, Array]:
    """Each pair of different nodes once, in order."""
    u, v = np.divmod(np.unique(np.minimum(p, q) * n + np.maximum(p, q)), n)
    return u[u != v].astype(np.int32), v[u != v].astype(np.int32)


def sparse_random(edges: int) -> Root:
    """About this many random edges with random weights; the mean degree is 8."""
    p, q = random_root(edges, 8, np.random.default_rng(1))
    n = int(max(p.max(), q.max())) + 1
    u, v = _simple(n, p, q)
    return Root(n, u, v, random_weights(len(u), high=HEAVIEST))


def nearest_neighbours(points: Array) -> Root:
    """Join each point to its six nearest. Weights fall linearly with length."""
    n = len(points)
    near = np.asarray(KDTree(points).query(points, NEIGHBOURS + 1)[1])
    u, v = _simple(n, np.repeat(np.arange(n), NEIGHBOURS + 1), near.ravel())
    length = np.linalg.norm(points[u] - points[v], axis=1)
    return Root(n, u, v, 1 + np.rint(HEAVIEST * (1 - length / length.max())).astype(np.int64))


def geometric(edges: int) -> Root:
    """About this many edges between near neighbours among random points of a square."""
    return nearest_neighbours(
        np.random.default_rng(1).random((round(edges / EDGES_PER_POINT), 2))
    )


def cities(path: Path) -> Root:
    """The near neighbours among the cities of a TSPLIB file."""
    table = path.read_text().partition("NODE_COORD_SECTION")[2].partition("EOF")[0]
    return nearest_neighbours(np.array(table.split(), float).reshape(-1, 3)[:, 1:])


def edge_file(path: Path) -> Root:
    """A DIMACS file of `e u v weight` lines, in its own order, read without clawbook."""
    lines = [line.split() for line in path.read_text().splitlines()]
    n = next(int(words[2]) for words in lines if words[:1] == ["p"])
    p, q, weight = np.array([words[1:] for words in lines if words[:1] == ["e"]], np.int64).T
    u, v = np.sort([p - 1, q - 1], axis=0).astype(np.int32)
    return Root(n, u, v, weight.copy())
