"""Shows what ten times the source costs to parse and compile, for each shape in tests/limits/shapes.py.

Flat shapes are made ten times as long, and nested ones ten times as deep. A figure is the ratio of CPU time, or of
peak resident size, between two runs of `xeval --check`. It fails if one is above twelve.
"""

import argparse
import statistics
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from run import Usage, best, main_extensions, run_once

sys.path.append(str(Path(__file__).resolve().parents[1]))
from tests.limits.shapes import FLAT, JOINTS, NESTED, expand  # noqa: E402

MOST = 12
REPEATS = 5000
FEWEST_RUNS = 5


def pairs(language: str) -> Iterator[tuple[str, str, str]]:
    """Each shape, with a source and ten times that source."""
    for shape in FLAT[language]:
        # Numbered names grow longer, so ten times the repeats can be more than ten times the source.
        small = expand(shape, REPEATS)
        yield shape, small, expand(shape, 10 * REPEATS * 10 * len(small) // len(expand(shape, 10 * REPEATS)))
    for shape in NESTED[language]:
        small, large = (JOINTS[language].join([expand(shape, depth)] * (REPEATS // 100)) for depth in (100, 1000))
        yield shape, small, large


def ratios(command: list[str], small: str, large: str, runs: int) -> tuple[float, float, Usage]:
    """The two sources run back to back, so that both meet the machine at one speed, and the median ratio is taken.

    The least time of each would mislead: a short run fits into a quiet moment more often than a long one.
    A shape that is well within the mark is run no more.
    """
    with tempfile.TemporaryDirectory() as folder:
        paths = Path(folder, "small"), Path(folder, "large")
        for path, text in zip(paths, (small, large)):
            path.write_text(text, encoding="utf-8")
        rounds: list[list[Usage]] = []
        for _ in range(runs):
            rounds.append([run_once([*command, str(path)], "")[1] for path in paths])
            time = statistics.median(more.seconds / less.seconds for less, more in rounds)
            if len(rounds) >= FEWEST_RUNS and time <= 10:
                break
    memory = statistics.median(more.mebibytes / less.mebibytes for less, more in rounds)
    return time, memory, best([more for _, more in rounds])


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev bench scaling", description=__doc__)
    parser.add_argument("--xeval", default="build/xeval", help="the program to time")
    parser.add_argument("--lang", action="append", choices=FLAT, help="only this language; repeatable")
    parser.add_argument("--runs", type=int, default=61, help="the most of each source; default: %(default)s")
    options = parser.parse_args()
    if options.runs < 1:
        parser.error("--runs must be at least 1")

    worst = []
    for language in options.lang or main_extensions(options.xeval):
        print(f"{language:8}{'time':>6}{'memory':>8}{'larger s':>10}{'MiB':>6}")
        command = [options.xeval, "--check", f"--lang={language}"]
        figures = []
        for shape, small, large in pairs(language):
            time, memory, usage = ratios(command, small, large, options.runs)
            figures.append((time, memory))
            print(f"{time:14.1f}{memory:8.1f}{usage.seconds:10.3f}{usage.mebibytes:6.0f}  {shape!r}", flush=True)
        time, memory = (max(figure[column] for figure in figures) for column in (0, 1))
        print(f"{time:14.1f}{memory:8.1f}  at worst, of {len(figures)} shapes\n")
        worst += [time, memory]
    return 1 if max(worst) > MOST else 0


if __name__ == "__main__":
    sys.exit(main())
