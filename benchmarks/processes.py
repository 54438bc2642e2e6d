"""What only a new process can show: start-up, compilation and resident memory."""

import json
import os
import re
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
from scipy.sparse import block_diag, load_npz, save_npz

import clawbook
from benchmarks.children import Record, in_fresh_process
from benchmarks.instances import Instance
from clawbook import generators
from clawbook.engine.kernels import running

STATUS = Path("/proc/self/status")
COMMAND = [sys.executable, "-c", "import sys; from clawbook.cli import main; sys.exit(main())"]


def solve_small_file(scratch: Path, cache: Path) -> Record:
    """One run of `clawbook solve`, from starting Python to its exit."""
    G = generators.strip_composition(8, seed=1)
    lines = [f"p edge {len(G)} {len(G.edges)}"]
    lines += [f"n {v + 1} {weight}" for v, weight in G.nodes(data="weight")]
    lines += [f"e {u + 1} {v + 1}" for u, v in G.edges]
    file = scratch / "small.col"
    file.write_text("\n".join(lines) + "\n")
    began = time.perf_counter()
    output = subprocess.check_output(
        [*COMMAND, "solve", str(file), "--json"],
        env={**os.environ, "CLAWBOOK_CACHE": str(cache)},
        cwd=Path(__file__).parents[1],
    )
    record = {"seconds": time.perf_counter() - began, "optimum": json.loads(output)["weight"]}
    apart = nx.complement(G)
    apart.add_nodes_from(G.nodes(data=True))
    oracle = {"status": "oracle", "optimum": nx.max_weight_clique(apart)[1]}
    return {"nodes": len(G), "edges": len(G.edges), **record, "peers": {"networkx": oracle}}


def every_kind() -> Any:
    """A small graph with every kind of strip, so that solving it needs the whole solver."""
    makers = generators.strip_composition, generators.ring, generators.alpha_three_graph
    return block_diag([make(200, matrix=True) for make in makers], format="csr")


def _first_compiled_call(cache: Path) -> Record:
    os.environ["CLAWBOOK_CACHE"] = str(cache)
    A = every_kind()
    began = time.perf_counter()
    with running("compiled"):
        clawbook.max_weight_stable_set(A, generators.random_weights(A.shape[0]))
    return {"nodes": A.shape[0], "edges": A.nnz // 2, "seconds": time.perf_counter() - began}


def first_compiled_call(cache: Path) -> Record:
    """A new process's first compiled call: it fills an empty cache, and loads a full one."""
    return in_fresh_process(_first_compiled_call, cache)


def _resident_mb(field: str) -> float:
    return int(re.findall(rf"{field}:\s*(\d+) kB", STATUS.read_text())[0]) * 1024 / 1e6


def _solve_saved(scratch: Path) -> Record:
    A: Any = load_npz(scratch / "matrix.npz")
    weight = np.load(scratch / "weight.npy")
    before = _resident_mb("VmRSS")
    with running("compiled"):
        clawbook.max_weight_stable_set(A, weight)
    given = A.data.nbytes + A.indices.nbytes + A.indptr.nbytes + weight.nbytes
    memory = {"input_mb": given / 1e6, "resident_mb": _resident_mb("VmHWM") - before}
    return {"nodes": len(weight), "edges": A.nnz // 2, **memory}


def resident_memory(instance: Instance, scratch: Path) -> Record:
    """How far a process that holds the input grows as it loads the solver and solves."""
    save_npz(scratch / "matrix.npz", instance.matrix, compressed=False)
    np.save(scratch / "weight.npy", instance.weight)
    return in_fresh_process(_solve_saved, scratch)
