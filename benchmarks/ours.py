"""Measure clawbook's public calls, and check their answers against the input."""

from collections.abc import Callable
from typing import Any

import numpy as np

import clawbook
from benchmarks.children import Record
from benchmarks.instances import Instance
from benchmarks.roots import Root
from benchmarks.timing import allocated_mb, best_of
from clawbook.engine.kernels import running


def measure(matrix: Any, call: Callable[[], Any]) -> tuple[Record, Any]:
    """The measurements and the call's result. Warm means compiled, on small graphs too."""
    with running("compiled"):
        result, seconds, phases = best_of(call)
        peak = allocated_mb(call)
    size = {"nodes": matrix.shape[0], "edges": matrix.nnz // 2}
    return {**size, "seconds": seconds, "phases": phases, "allocated_mb": peak}, result


def stable_set(instance: Instance, check: bool = True) -> Record:
    A, weight = instance
    record, (nodes, total) = measure(
        A, lambda: clawbook.max_weight_stable_set(A, weight, check)
    )
    taken = np.zeros(len(weight), np.int64)
    taken[list(nodes)] = 1
    valid = taken @ (A @ taken) == 0 and taken @ weight == total
    return {**record, "optimum": int(total), "valid": bool(valid)}


def matching(root: Root) -> Record:
    A = root.matrix()
    record, pairs = measure(A, lambda: clawbook.max_weight_matching(A))
    u, v = np.array(list(pairs)).T
    valid = len({*u, *v}) == 2 * len(pairs) and A[u, v].all()
    return {**record, "optimum": int(A[u, v].sum()), "valid": bool(valid)}


def decomposition(matrix: Any) -> Record:
    return measure(matrix, lambda: clawbook.decompose(matrix))[0]
