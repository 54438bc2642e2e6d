"""LEMON's MaxWeightedMatching, through the small C++ program beside this file."""

import re
import shutil
import subprocess
from functools import cached_property
from pathlib import Path

from benchmarks.children import Record
from benchmarks.roots import Root
from benchmarks.timing import wants_another

SOURCE = Path(__file__).with_name("lemon.cpp")
LIMIT = 120.0


class Lemon:
    """Builds the program in `folder` when it is first needed."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    @cached_property
    def _version(self) -> str | None:
        """LEMON's version as the compiler sees it, or None without g++ or the headers."""
        if not shutil.which("g++"):
            return None
        command = ["g++", "-E", "-dM", "-x", "c++", "-"]
        source = "#include <lemon/config.h>\n"
        macros = subprocess.run(command, input=source, capture_output=True, text=True).stdout
        found = re.search(r'LEMON_VERSION "(.*)"', macros)
        return found[1] if found else None

    @cached_property
    def _program(self) -> Path:
        program = self.folder / "lemon"
        subprocess.run(["g++", "-O3", "-DNDEBUG", "-w", "-o", program, SOURCE], check=True)
        return program

    def versions(self) -> dict[str, str]:
        if not self._version:
            return {}
        compiler = subprocess.check_output(["g++", "-dumpversion"], text=True).strip()
        return {"LEMON": self._version, "g++": compiler}

    def _once(self, text: str) -> Record:
        output = subprocess.check_output([self._program], input=text, text=True, timeout=LIMIT)
        optimum, seconds, peak = output.split()
        record = {"seconds": float(seconds), "optimum": int(optimum)}
        return {"status": "solved", **record, "resident_mb": int(peak) / 1e6}

    def run(self, root: Root) -> Record:
        """The best of a few runs. Reading and building the graph are not timed."""
        if not self._version:
            return {"status": "missing", "note": "LEMON needs g++ and liblemon-dev"}
        edges = map("{} {} {}\n".format, root.u.tolist(), root.v.tolist(), root.weight.tolist())
        text = f"{root.n} {len(root.u)}\n" + "".join(edges)
        runs: list[Record] = []
        try:
            while wants_another(len(runs), sum(run["seconds"] for run in runs)):
                runs.append(self._once(text))
        except (subprocess.CalledProcessError, subprocess.TimeoutExpired):
            return {"status": "failed"}
        return min(runs, key=lambda run: run["seconds"])
