"""Times formulas over columns of 2^20 doubles with xeval, numexpr and NumPy, each on one thread.

They take turns. A time is the least CPU time of a row over all rounds, with the results allocated beforehand
where the library allows it. xeval runs by default and with vector functions. The answers must agree to 1e-9.
"""

import argparse
import importlib
import math
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from statistics import geometric_mean

# They are imported by name so that checking this file does not need them.
numpy = importlib.import_module("numpy")
numexpr = importlib.import_module("numexpr")

ROWS = 1 << 20
NAMES = ["a", "b", "c", "x", "y"]
FORMULAS = [
    "2*a+3*b",
    "a*b+c*x-y",
    "sqrt(a^2+b^2)",
    "(((((((7*a+6)*a+5)*a+4)*a+3)*a+2)*a+1)*a+0.1)",
    "(5.5+a)+(2*a-2/3*b)*(a/3+b/4)+(c+7.7)",
    "sin(2*a)+cos(pi/b)",
    "1/(a*sqrt(2*pi))*exp(-0.5*((b-a)/a)^2)",
    "(0.1*a+1)*a+1.1-sin(a)-log(a)/a*3/4",
    "1.1*a^2.01+2.2*b^3.01",
]


def least_time(action: Callable[[], object]) -> float:
    times = []
    for _ in range(10):
        start = time.process_time_ns()
        action()
        times.append(time.process_time_ns() - start)
    return min(times) / ROWS


def compare(program: str, formula: str, columns: dict[str, object], folder: Path, runs: int) -> list[float]:
    """Gives the times of xeval by default, of xeval with vector functions, of numexpr and of NumPy."""
    python = formula.replace("^", "**").replace("pi", repr(math.pi))
    code = compile(python, "formula", "eval")
    wanted = numpy.empty(ROWS)
    command = [program, formula, str(folder / "inputs"), str(folder / "results"), *NAMES]
    rounds = [
        [
            *map(float, subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout.split()),
            least_time(lambda: numexpr.evaluate(python, local_dict=columns, out=wanted)),
            least_time(lambda: eval(code, vars(numpy), columns)),
        ]
        for _ in range(runs)
    ]
    found = numpy.fromfile(folder / "results").reshape(2, ROWS)
    for answers in wanted, eval(code, vars(numpy), columns):
        if not (abs(found - answers) <= 1e-9 * numpy.maximum(1, abs(answers))).all():
            sys.exit(f"{formula}: the answers differ")
    return [min(times) for times in zip(*rounds)]


def print_row(title: str, modes: Sequence[Sequence[float]]) -> None:
    print(f"{title:48}" + "".join("{:9.2f}{:11.2f}{:9.2f}".format(*figures) for figures in modes), flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev bench columns", description=__doc__)
    parser.add_argument("--program", required=True, help=argparse.SUPPRESS)
    parser.add_argument("--runs", type=int, default=3, help="of ten rounds each; default: %(default)s")
    parser.add_argument("formulas", nargs="*", default=FORMULAS, help=f"of {', '.join(NAMES)}; default: a set of nine")
    options = parser.parse_args()
    if options.runs < 1:
        parser.error("--runs must be at least 1")

    numexpr.set_num_threads(1)
    random = numpy.random.default_rng(1)
    columns = {name: random.uniform(1, 5, ROWS) for name in NAMES}
    rows = []
    print(f"{'':48}{'by default':>29}{'with vector functions':>29}")
    print(f"{'':48}" + 2 * f"{'ns a row':>9}{'/ numexpr':>11}{'/ NumPy':>9}")
    with tempfile.TemporaryDirectory() as folder:
        numpy.concatenate(list(columns.values())).tofile(Path(folder) / "inputs")
        for formula in options.formulas:
            *ours, with_numexpr, with_numpy = compare(options.program, formula, columns, Path(folder), options.runs)
            rows.append([(own, own / with_numexpr, own / with_numpy) for own in ours])
            print_row(formula, rows[-1])
    print_row("geometric mean", [[geometric_mean(column) for column in zip(*mode)] for mode in zip(*rows)])


if __name__ == "__main__":
    main()
