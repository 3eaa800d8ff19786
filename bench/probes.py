"""Looks for cliffs: times each job of bench/probes/ at two sizes, and against the same job in Python.

A probe's `turn` is repeated on data of size n that its `before` has built. Its `cost` says how one turn should grow
with n: "1" (or log n), "n" (or n log n) or "n^2". A time is the CPU time of a process, less that of one with no turns.
"""

import argparse
import resource
import subprocess
import sys
import tempfile
import textwrap
import time
import tomllib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

PROBES = Path(__file__).resolve().parent / "probes"

# At ten times the size. A logarithm and the caches explain up to this much; the next power of n would be 10 times more.
MOST_GROWTH = {"1": 4, "n": 40, "n^2": 400}
MOST_OF_PYTHON = 3
LEAST_SECONDS = 0.02

# Runs a job so many turns at a size, and gives the seconds that it took in all.
Timer = Callable[[int, int], float]


@dataclass(frozen=True)
class Probe:
    name: str
    turn: str
    cost: str = "1"
    top: str = ""
    before: str = ""
    size: int = 2000
    python: str = ""
    python_before: str = ""


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def xeval_timer(command: list[str], program: Path) -> Timer:
    def seconds(size: int, turns: int) -> float:
        before = children_seconds()
        result = subprocess.run([*command, str(program)], input=f"{size}\n{turns}\n".encode(),
                                stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
        if result.returncode != 0:
            raise ChildProcessError(result.stderr.decode().partition("\n")[0])
        return children_seconds() - before

    return seconds


def python_timer(probe: Probe) -> Timer:
    body = f"{probe.python_before}\nfor i in range(turns):\n{textwrap.indent(probe.python, ' ')}"
    names: dict[str, Callable[[int, int], None]] = {}
    exec(f"def job(n, turns):\n{textwrap.indent(body, ' ')}", names)

    def seconds(size: int, turns: int) -> float:
        before = time.process_time()
        names["job"](size, turns)
        return time.process_time() - before

    return seconds


def seconds_a_turn(timer: Timer, size: int, runs: int) -> float:
    idle = min(timer(size, 0) for _ in range(runs))
    wanted = max(LEAST_SECONDS, idle)
    turns = 1
    while (spent := timer(size, turns) - idle) < wanted and turns < 10**9:
        turns *= 20 if spent < wanted / 8 else 3
    return max(min([spent] + [timer(size, turns) - idle for _ in range(runs - 1)]), wanted / 10) / turns


def examine(probe: Probe, timer: Timer, runs: int) -> tuple[str, bool]:
    """The figures of a probe, and whether they show a cliff."""
    small, large = (seconds_a_turn(timer, size, runs) for size in (probe.size, 10 * probe.size))
    ratio = large / seconds_a_turn(python_timer(probe), 10 * probe.size, runs) if probe.python else 0
    figures = f"{large * 1e9:13,.0f}{large / small:8.1f}" + (f"{ratio:8.2f}" if probe.python else " " * 8)
    return figures, large / small > MOST_GROWTH[probe.cost] or ratio > MOST_OF_PYTHON


def report(xeval: str, table: Path, only: list[str], runs: int) -> tuple[int, int]:
    """Prints a line for each probe of a language, and gives the numbers of probes and of cliffs."""
    content = tomllib.loads(table.read_text("utf-8"))
    probes = [Probe(**row) for row in content["probe"] if not only or any(text in row["name"] for text in only)]
    print(f"{table.stem:52}{'ns a turn':>13}{'growth':>8}{'Python':>8}")
    cliffs = 0
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "probe"
        timer = xeval_timer([xeval, f"--lang={table.stem}", "--max-time=60"], program)
        for probe in probes:
            source = content["frame"].replace("{top}", probe.top).replace("{before}", probe.before)
            program.write_text(source.replace("{turn}", probe.turn), "utf-8")
            try:
                figures, is_cliff = examine(probe, timer, runs)
                if is_cliff:  # It may be noise.
                    figures, is_cliff = examine(probe, timer, runs + 2)
            except ChildProcessError as error:
                figures, is_cliff = f"  {error}", True
            cliffs += is_cliff
            print(f"  {probe.name:50}{figures}{'  cliff' if is_cliff else ''}", flush=True)
    return len(probes), cliffs


def main() -> int:
    tables = {path.stem: path for path in sorted(PROBES.glob("*.toml"))}
    parser = argparse.ArgumentParser(prog="./dev bench probes", description=__doc__)
    parser.add_argument("--xeval", default="build/xeval", help="the program to time")
    parser.add_argument("--lang", action="append", choices=tables, help="only this language; repeatable")
    parser.add_argument("--only", action="append", default=[], help="only probes with this in their name; repeatable")
    parser.add_argument("--runs", type=int, default=1, help="of each measurement; default: %(default)s")
    options = parser.parse_args()
    counts = [report(options.xeval, tables[name], options.only, options.runs) for name in options.lang or tables]
    probes, cliffs = map(sum, zip(*counts))
    print(f"{cliffs} cliffs in {probes} probes")
    return 1 if cliffs else 0


if __name__ == "__main__":
    sys.exit(main())
