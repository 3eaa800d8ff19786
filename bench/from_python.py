"""Times the Python package: formulas against numexpr and Polars, rules against lambdas, scripts against the command.

The contenders take turns on one thread, and a time is the least CPU time of all rounds. Each allocates its own results.
"""

import argparse
import importlib
import os
import resource
import subprocess
import time
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import xeval

os.environ["POLARS_MAX_THREADS"] = "1"
numpy, numexpr, polars = map(importlib.import_module, ("numpy", "numexpr", "polars"))

ROWS = 10_000_000
FORMULAS = ["a*b*(1-c)+a/b", "2*a+3*b", "((a*0.5+b)*a+c)*a+1", "(a-b)/(a+b)*c"]
RULES: list[tuple[str, Callable[[Any], object], dict[str, object]]] = [
    ("user.age >= 18", lambda d: d["user"]["age"] >= 18, {"user": {"age": 34}}),
    ("age >= 18 && country == 'DE' && score > 0.5 && n < 10",
     lambda d: d["age"] >= 18 and d["country"] == "DE" and d["score"] > 0.5 and d["n"] < 10,
     {"age": 34, "country": "DE", "score": 0.7, "n": 3}),
    ("user.age >= 18 && 'admin' in user.roles", lambda d: d["user"]["age"] >= 18 and "admin" in d["user"]["roles"],
     {"user": {"age": 34, "roles": ["staff", "admin"]}}),
]
SCRIPTS = ["fib", "loop", "strings", "trees", "dispatch"]


def cpu_time() -> float:
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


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
        print(f"{text:56}{on_numpy * 1e3:7.1f} ms  {on_numpy / theirs:.2f} of numexpr  "
              f"{on_polars / others:.2f} of Polars")


def time_rules() -> None:
    calls = 200_000
    for text, function, inputs in RULES:
        rule = xeval.Rule(text)
        assert rule(inputs) == function(inputs)
        timers = [timeit.Timer("f(d)", globals={"f": each, "d": inputs}) for each in (rule, function)]
        ours, theirs = race(*(partial(timer.timeit, calls) for timer in timers))
        print(f"{text:56}{ours / calls * 1e9:7.0f} ns  {ours / theirs:.2f} of a lambda")


def run_script(text: str) -> None:
    with xeval.Engine(limits=xeval.Limits(memory=4 << 30), output=len) as engine:
        engine.eval(text, "gura")


def time_scripts(command: Path) -> None:
    for name in SCRIPTS:
        path = Path(__file__).parent / f"gura/{name}.gura"
        ours, theirs = race(partial(run_script, path.read_text()),
                            partial(subprocess.run, [command, path], stdout=subprocess.DEVNULL, check=True), rounds=3)
        print(f"{path.name:56}{ours * 1e3:7.0f} ms  {ours / theirs:.2f} of the command")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--xeval", type=Path, required=True, help="the command")
    xeval_command = parser.parse_args().xeval
    time_formulas()
    time_rules()
    time_scripts(xeval_command)
