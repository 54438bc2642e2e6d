"""Stable set instances, their weights, and their formulations by cliques."""

from typing import Any, NamedTuple

import networkx as nx
import numpy as np
from scipy.sparse import csr_array, eye_array

from benchmarks.roots import Root
from clawbook import generators
from clawbook.engine.rows import Array
from clawbook.generators.intervals import last_overlaps
from clawbook.generators.lines import line_edges
from clawbook.generators.output import adjacency, shuffled

SEED = 1


class Instance(NamedTuple):
    """A SciPy adjacency matrix and node weights."""

    matrix: Any
    weight: Array


class Program(NamedTuple):
    """Take at most one node from each row of `cliques`, for the greatest weight."""

    cliques: Any
    weight: Array


def weighted(matrix: Any) -> Instance:
    return Instance(matrix, generators.random_weights(matrix.shape[0], SEED))


def line_graph(root: Root) -> Instance:
    """The line graph, with its nodes in random order."""
    order = shuffled(len(root.u), SEED)
    edges = line_edges(root.u[order], root.v[order])
    return Instance(adjacency(len(order), *edges), root.weight[order])


def _program(instance: Instance, cliques: list[Any]) -> Program:
    """The formulation, once it is seen to forbid the graph's edges and no other pair."""
    n = len(instance.weight)
    start = np.cumsum([0, *map(len, cliques)])
    rows = csr_array((np.ones(start[-1]), np.concatenate(cliques), start), (len(cliques), n))
    if ((rows.T @ rows).astype(bool) != (instance.matrix + eye_array(n)).astype(bool)).nnz:
        raise RuntimeError("the cliques do not describe the graph")
    return Program(rows, instance.weight)


def ring(n: int, arcs_around: float) -> tuple[Instance, Program]:
    """A ring, and all of its maximal cliques: arcs under a third long meet at a point."""
    instance = weighted(generators.ring(n, 1 / arcs_around, seed=SEED, matrix=True))
    last, name = last_overlaps(n, 1 / arcs_around, SEED), shuffled(n, SEED)
    maximal = np.flatnonzero(np.diff(last, prepend=last[-1] - n))
    return instance, _program(instance, [name[np.arange(i, last[i] + 1) % n] for i in maximal])


def mixed_strips(strips: int) -> tuple[Instance, Program]:
    """A composition of strips, and all of its maximal cliques."""
    instance = weighted(generators.strip_composition(strips, seed=SEED, matrix=True))
    cliques = nx.find_cliques(nx.from_scipy_sparse_array(instance.matrix))
    return instance, _program(instance, list(cliques))


def nearly_equal(matrix: Any) -> Array:
    """Weights within 1% of each other, so that no pass round a ring is plainly hopeless."""
    return 1000 + generators.random_weights(matrix.shape[0], SEED, high=10)


def decoys(matrix: Any) -> Array:
    """Nearly equal weights, but 40% more on each node that lies in no stable triple.

    Two decoys weigh less than any triple, so the optimum is about 3000. A bound that adds up
    three weights, a decoy among them, is at least 3400: it prunes no pair that a decoy might
    complete.
    """
    apart = (matrix.toarray() == 0).astype(np.float32)
    np.fill_diagonal(apart, 0)
    in_a_triple = ((apart @ apart.T) * apart).any(axis=1)
    return np.asarray(nearly_equal(matrix) + 400 * ~in_a_triple)
