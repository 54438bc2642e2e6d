"""Pickling, threads and Dask."""

import pickle
from concurrent.futures import ThreadPoolExecutor
from contextvars import copy_context

import networkx as nx
import numpy as np
import pytest

import clawbook
from clawbook.examples import running_example


def sent(thing):
    return pickle.loads(pickle.dumps(thing))


def root_matrix(seed):
    G = nx.gnm_random_graph(30, 70, seed=seed)
    weights = np.random.default_rng(seed).integers(1, 99, G.size()).tolist()
    nx.set_edge_attributes(G, dict(zip(G.edges, weights, strict=True)), "weight")
    return nx.to_scipy_sparse_array(G), G.edge_subgraph(nx.max_weight_matching(G)).size(
        "weight"
    )


def test_graphs_and_solutions_pickle():
    A, optimum = root_matrix(0)
    G = clawbook.line_graph(A)
    assert nx.utils.graphs_equal(sent(G).to_networkx(), G.to_networkx())
    solution = sent(clawbook.max_weight_stable_set(sent(G)))
    assert isinstance(solution, clawbook.Solution) and solution.weight == optimum


@pytest.mark.parametrize(
    "form",
    [
        nx.Graph,
        nx.to_scipy_sparse_array,
        lambda G: G.subgraph(list(G)[1:]),
        lambda G: clawbook.line_graph(nx.to_numpy_array(G)),
    ],
)
def test_decompositions_pickle(form):
    parts = clawbook.decompose(form(running_example()))
    copy = sent(parts)
    assert copy.solve() == parts.solve()
    assert (copy.strips, copy.cliques, copy.stable_set) == (
        parts.strips,
        parts.cliques,
        parts.stable_set,
    )
    assert sent(parts).strips == sent(parts.strips)


def test_read_only_buffers_will_do(way):
    A, optimum = root_matrix(1)
    buffers = []
    data = pickle.dumps(
        clawbook.decompose(clawbook.line_graph(A)), 5, buffer_callback=buffers.append
    )
    assert (
        pickle.loads(data, buffers=[bytes(b.raw()) for b in buffers]).solve().weight == optimum
    )


def test_a_claw_error_pickles():
    with pytest.raises(clawbook.ClawError) as caught:
        clawbook.decompose(nx.star_graph("abcd"))
    copy = sent(caught.value)
    assert type(copy) is clawbook.ClawError and str(copy) == str(caught.value)
    assert copy.claw[0] == "a" and set(copy.claw) == set("abcd")


def in_threads(function, items):
    with ThreadPoolExecutor(4) as pool:
        tasks = [pool.submit(copy_context().run, function, item) for item in items]
        return [task.result() for task in tasks]


def test_threads_solve_different_graphs(way):
    matrices, optima = zip(*map(root_matrix, range(8)), strict=True)
    found = in_threads(
        lambda A: clawbook.max_weight_stable_set(clawbook.line_graph(A)), matrices
    )
    assert tuple(solution.weight for solution in found) == optima


def test_threads_share_a_decomposition(way):
    G = running_example()
    parts = clawbook.decompose(G)
    scenarios = np.random.default_rng(0).integers(-5, 50, (40, len(G)))
    assert in_threads(parts.solve, scenarios) == [parts.solve(w) for w in scenarios]


def test_dask_on_a_local_cluster():
    distributed = pytest.importorskip("distributed")
    matrices, optima = zip(*map(root_matrix, range(4)), strict=True)
    graphs = [clawbook.line_graph(A) for A in matrices]
    cluster = distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
    )
    with cluster, distributed.Client(cluster) as client:
        solutions = client.gather(client.map(clawbook.max_weight_stable_set, graphs))
        assert tuple(solution.weight for solution in solutions) == optima

        shared = client.scatter(clawbook.decompose(graphs[0]), broadcast=True)
        doubled = client.submit(clawbook.Decomposition.solve, shared, 2 * graphs[0].weights)
        assert doubled.result().weight == 2 * optima[0]

        with pytest.raises(clawbook.ClawError) as caught:
            client.submit(clawbook.max_weight_stable_set, nx.star_graph("abcd")).result()
        assert caught.value.claw[0] == "a"
