"""Times element-wise arithmetic on a million doubles, as a NewLang program and with NumPy, and prints the ratios.

Each figure is the median CPU time of one evaluation. Both sides run a loop in a process of its own, in turn, and
the time of the same process with no turns of the loop is taken off. The answers must agree.
"""

import argparse
import subprocess
import sys
from statistics import median

from run import children_seconds

# The formulas mean the same in both languages. The slow ones get fewer turns.
TURNS = {
    "a + b": 600,
    "a - b": 600,
    "a * b": 600,
    "a / b": 600,
    "a * 2.5": 600,
    "-a": 600,
    "a ** 2": 600,
    "a * b + a": 300,
    "(a + b) * (a - b) / 2": 150,
    "a // b": 30,
    "a % b": 30,
    "a ** 1.5": 200,
    "a ** c": 200,
}

NEWLANG = """
steps := :Float64(0..1000000); a := steps * 0.5 + 1; b := steps * 0.25 + 2; c := steps / 300000 - 1;
result := a; turn := 0;
[turn < {turns}] <-> {{ result = {formula}; turn += 1 }};
print(format('%.12g %.12g', result[12345], result[-1]));
"""

NUMPY = """
import numpy
steps = numpy.arange(1000000, dtype=float); a = steps * 0.5 + 1; b = steps * 0.25 + 2; c = steps / 300000 - 1
result = a
for turn in range({turns}):
    result = {formula}
print('%.12g %.12g' % (result[12345], result[-1]))
"""


def run(command: list[str]) -> tuple[str, float]:
    """Gives the output and the CPU time."""
    before = children_seconds()
    result = subprocess.run(command, capture_output=True, text=True)
    if result.returncode != 0:
        sys.exit(f"{command[0]} failed:\n{result.stderr}")
    return result.stdout.strip(), children_seconds() - before


def milliseconds_each(command: list[str], program: str, formula: str) -> tuple[str, float]:
    _, idle = run([*command, program.format(formula=formula, turns=0)])
    answer, busy = run([*command, program.format(formula=formula, turns=TURNS[formula])])
    return answer, 1000 * (busy - idle) / TURNS[formula]


def compare(xeval: str, python: str, formula: str, runs: int) -> tuple[float, float]:
    ours, theirs = [], []
    for _ in range(runs):
        answer, our_time = milliseconds_each([xeval, "--lang=newlang", "-e"], NEWLANG, formula)
        wanted, their_time = milliseconds_each([python, "-c"], NUMPY, formula)
        if answer != wanted:
            sys.exit(f"{formula} gave {answer!r}, but NumPy gave {wanted!r}")
        ours.append(our_time)
        theirs.append(their_time)
    return median(ours), median(theirs)


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev bench tensors", description=__doc__)
    parser.add_argument("--xeval", default="build/xeval", help="the program to time")
    parser.add_argument("--python", default=sys.executable, help="a Python that has NumPy; default: this one")
    parser.add_argument("--runs", type=int, default=5, help="of each program; default: %(default)s")
    options = parser.parse_args()
    if options.runs < 1:
        parser.error("--runs must be at least 1")

    print(f"{'':24}{'xeval ms':>9}{'NumPy ms':>10}{'ratio':>7}")
    for formula in TURNS:
        ours, numpy = compare(options.xeval, options.python, formula, options.runs)
        print(f"{formula:24}{ours:9.2f}{numpy:10.2f}{ours / numpy:7.2f}", flush=True)


if __name__ == "__main__":
    main()
