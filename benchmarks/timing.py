"""Time a call in this process: the best of a few warm runs, its phases and its memory."""

import gc
import logging
import time
import tracemalloc
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import Any, NamedTuple


class Timing(NamedTuple):
    """What a call returned, and the seconds of its best run, in all and phase by phase."""

    result: Any
    seconds: float
    phases: dict[str, float]


def wants_another(runs: int, spent: float) -> bool:
    """One rule for all solvers: three runs, up to 15 of a quick call, two of a slow one."""
    return runs < 2 or (runs < 3 and spent < 8) or (runs < 15 and spent < 0.5)


class _Marks(logging.Handler):
    """Notes the moment at which each phase announces itself."""

    def __init__(self) -> None:
        super().__init__()
        self.marks: list[tuple[str, float]] = []

    def emit(self, record: logging.LogRecord) -> None:
        if record.levelno == logging.DEBUG:
            self.marks.append((record.getMessage(), time.perf_counter()))


@contextmanager
def _marking() -> Iterator[list[tuple[str, float]]]:
    log, handler = logging.getLogger("clawbook"), _Marks()
    level = log.level
    log.setLevel(logging.DEBUG)
    log.addHandler(handler)
    try:
        yield handler.marks
    finally:
        log.removeHandler(handler)
        log.setLevel(level)


def _once(call: Callable[[], Any]) -> Timing:
    with _marking() as marks:
        began = time.perf_counter()
        result = call()
        ended = time.perf_counter()
    phases: dict[str, float] = defaultdict(float)
    for (phase, start), (_, end) in pairwise([*marks, ("", ended)]):
        phases[phase] += end - start
    return Timing(result, ended - began, dict(phases))


def best_of(call: Callable[[], Any]) -> Timing:
    """The quickest of a few runs. A first run under a second only warms up."""
    gc.collect()
    best = _once(call)
    runs, spent = (0, 0.0) if best.seconds < 1 else (1, best.seconds)
    while wants_another(runs, spent):
        timing = _once(call)
        runs, spent = runs + 1, spent + timing.seconds
        best = min(best, timing, key=lambda run: run.seconds)
    return best


def allocated_mb(call: Callable[[], Any]) -> float:
    """The peak of what one more, untimed, run allocates through Python and NumPy."""
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()
