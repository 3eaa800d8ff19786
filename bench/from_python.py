"""Times the Python package against numexpr, Polars and lambdas, and scripts in libxeval.so against the command.

The contenders take turns on one thread, and a time is the least CPU time of all rounds. Each allocates its own results.
A line shows the time of the peer, and then the ratios to that.
"""

import argparse
import importlib
import os
import statistics
import subprocess
import tempfile
import time
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import xeval
from run import LARGER_SIZES, SIZES, children_seconds

os.environ["POLARS_MAX_THREADS"] = "1"
numpy, numexpr, polars = map(importlib.import_module, ("numpy", "numexpr", "polars"))

ROWS = 10_000_000
FORMULAS = ["a*b*(1-c)+a/b", "2*a+3*b", "((a*0.5+b)*a+c)*a+1", "(a-b)/(a+b)*c"]
RECORD = {"age": 34, "country": "DE", "score": 0.7, "n": 3, "user": {"age": 34, "roles": ["staff", "admin"]},
          "items": [{"kind": "toy", "n": 1}, {"kind": "food", "n": 1}, {"kind": "book", "n": 2}]}

# The same condition in CEL, in calc and table, and in Python.
RULES: list[tuple[str, str, Callable[[Any], object]]] = [
    ("age >= 18", "age >= 18", lambda d: d["age"] >= 18),
    ("user.age >= 18", "user.age >= 18", lambda d: d["user"]["age"] >= 18),
    ("age >= 18 && country == 'DE' && score > 0.5 && n < 10",
     "age >= 18 and country == 'DE' and score > 0.5 and n < 10",
     lambda d: d["age"] >= 18 and d["country"] == "DE" and d["score"] > 0.5 and d["n"] < 10),
    ("user.age >= 18 && 'admin' in user.roles", "user.age >= 18 and 'admin' in user.roles",
     lambda d: d["user"]["age"] >= 18 and "admin" in d["user"]["roles"]),
    ("items.exists(i, i.kind == 'book')", "items.any(i => i.kind == 'book')",
     lambda d: any(i["kind"] == "book" for i in d["items"])),
]


def cpu_time() -> float:
    return time.process_time() + children_seconds()


def race(*contenders: Callable[[], object], rounds: int = 7) -> list[float]:
    times = [[timeit.timeit(each, timer=cpu_time, number=1) for each in contenders] for _ in range(rounds)]
    return [min(column) for column in zip(*times)]


def time_formulas() -> None:
    numexpr.set_num_threads(1)
    columns = dict(zip("abc", numpy.random.default_rng(1).uniform(0.5, 2, (3, ROWS))))
    frame = polars.DataFrame(columns)
    for text in FORMULAS:
        formula = xeval.Formula(text, columns)
        select = partial(frame.select, eval(text, {name: polars.col(name) for name in columns}))
        numpy.testing.assert_allclose(formula.apply(frame), numexpr.evaluate(text, columns), 1e-9)
        on_numpy, theirs, on_polars, others = race(partial(formula.apply, columns),
                                                   partial(numexpr.evaluate, text, columns),
                                                   partial(formula.apply, frame), select)
        print(f"{text:62}{theirs * 1e3:7.0f} ms  {on_numpy / theirs:.2f} of numexpr, "
              f"{on_polars / others:.2f} of Polars")


def time_rules() -> None:
    calls = 10_000
    for in_cel, in_dialect, function in RULES:
        rules = {"cel": xeval.Rule(in_cel), **{name: xeval.Rule(in_dialect, name) for name in ("calc", "table")}}
        assert all(rule(RECORD) == function(RECORD) for rule in rules.values())
        timers = [timeit.Timer("f(d)", globals={"f": each, "d": RECORD}) for each in (function, *rules.values())]
        theirs, *ours = race(*(partial(timer.timeit, calls) for timer in timers), rounds=100)
        ratios = ", ".join(f"{language} {each / theirs:.2f}" for language, each in zip(rules, ours))
        print(f"{in_cel:62}{theirs / calls * 1e9:7.0f} ns  {ratios}")


def time_scripts(command: Path, flags: list[str]) -> None:
    """Whole processes, less the time that each takes for an empty program."""
    def times(program: Path, size: int) -> list[float]:
        return race(*(partial(subprocess.run, [host, *flags, program], input=b"%d\n" % size, check=True,
                              stdout=subprocess.DEVNULL) for host in (command.with_name("bench_shared"), command)),
                    rounds=15)

    with tempfile.TemporaryDirectory() as folder:
        empty = Path(folder) / "empty.l"
        empty.write_text("nil.")
        our_start, their_start = times(empty, 0)
    print(f"{'an empty program':62}{their_start * 1e3:7.1f} ms  {our_start / their_start:.2f} of the command")
    ratios = []
    for name, size in (SIZES | LARGER_SIZES).items():
        ours, theirs = times(Path(__file__).parent / f"elena/{name}.l", size)
        ratios.append((ours - our_start) / (theirs - their_start))
        print(f"{name:62}{(theirs - their_start) * 1e3:7.0f} ms  {ratios[-1]:.2f} of the command")
    print(f"{'geometric mean':74}{statistics.geometric_mean(ratios):.2f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--xeval", type=Path, required=True, help="the command, with bench_shared beside it")
    parser.add_argument("--only", choices=["formulas", "rules", "scripts"])
    parser.add_argument("--no-jit", dest="flags", action="store_const", const=["--no-jit"], default=[],
                        help="interpret the scripts")
    options = parser.parse_args()
    parts: dict[str, Callable[[], None]] = {"formulas": time_formulas, "rules": time_rules,
                                            "scripts": partial(time_scripts, options.xeval, options.flags)}
    for part in [options.only] if options.only else parts:
        parts[part]()
