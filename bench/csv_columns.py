"""Times a computed column on a large CSV file, with xeval on one thread and with mawk, and prints the ratios.

Each figure is the least CPU time of a whole process that reads the file and writes to /dev/null. Before that, each
side's output is checked row by row against the product that Python computes.
"""

import argparse
import itertools
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from run import children_seconds

HEADER = "id,date,item,price,qty"
ITEMS = ["apple", "hex bolt M8", "copper wire", "tea", "desk lamp", "notebook A5", "olive oil"]
AWK = 'NR == 1 { print $0 ",total"; next } { print $0 "," $4 * $5 }'

# The file is this many different rows over and over, which is too many for a processor to learn.
DIFFERENT_ROWS = 100_000


@dataclass
class Case:
    name: str
    language: str
    program: str
    has_cents: bool
    product: Callable[[str, str], str]


def double_product(price: str, quantity: str) -> str:
    return repr(float(price) * int(quantity)).removesuffix(".0")


def exact_product(price: str, quantity: str) -> str:
    return format((Decimal(price) * int(quantity)).normalize(), "f")


CASES = [
    Case("table, whole numbers", "table", "total = price * qty", False, exact_product),
    Case("table, decimals", "table", "total = price * qty", True, exact_product),
    Case("calc, whole numbers", "calc", "total = price * qty", False, exact_product),
    Case("calc, decimals", "calc", "total = price * qty", True, double_product),
    Case("sheet, whole numbers", "sheet", "=price * qty", False, exact_product),
    Case("sheet, decimals", "sheet", "=price * qty", True, exact_product),
]


def make_rows(has_cents: bool) -> list[str]:
    draw = random.Random(1)
    rows = []
    for number in range(DIFFERENT_ROWS):
        cents = draw.randrange(1, 100_000)
        price = f"{cents // 100}.{cents % 100:02}" if has_cents else str(cents)
        date = f"2024-{draw.randint(1, 12):02}-{draw.randint(1, 28):02}"
        rows.append(f"{number},{date},{draw.choice(ITEMS)},{price},{draw.randint(1, 500)}")
    return rows


def write_file(path: Path, rows: list[str], megabytes: int) -> int:
    """Gives the number of times that the rows are in it."""
    block = "".join(row + "\n" for row in rows).encode()
    repeats = -(-megabytes * 1_000_000 // len(block))
    with path.open("wb") as file:
        file.write(f"{HEADER}\n".encode())
        file.writelines(itertools.repeat(block, repeats))
    return repeats


def check(command: list[str], rows: list[str], repeats: int, agrees: Callable[[str, str], bool]) -> None:
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        output = process.stdout
        assert output is not None
        output.readline()
        lines = [output.readline() for _ in rows]
        for row, line in zip(rows, lines):
            copied, _, total = line.decode().rstrip("\n").rpartition(",")
            if copied != row or not agrees(row, total):
                sys.exit(f"{command[0]} made {line!r} of {row!r}")
        block = b"".join(lines)
        if any(output.read(len(block)) != block for _ in range(repeats - 1)) or output.read(1):
            sys.exit(f"{command[0]} did not give the same rows the same answers")


def measure(command: list[str]) -> tuple[float, float]:
    """Gives the CPU time, and the peak memory in MB."""
    before = children_seconds()
    result = subprocess.run(
        ["/usr/bin/time", "--format=%M", *command], stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=True
    )
    return children_seconds() - before, int(result.stderr) * 1024 / 1e6


def compare(case: Case, path: Path, options: argparse.Namespace) -> None:
    def is_exact(row: str, total: str) -> bool:
        return total == case.product(*row.split(",")[3:])

    def has_six_digits(row: str, total: str) -> bool:
        return abs(float(total) / float(case.product(*row.split(",")[3:])) - 1) < 1e-5

    rows = make_rows(case.has_cents)
    repeats = write_file(path, rows, options.megabytes)
    ours = [options.xeval, f"--lang={case.language}", "--csv", str(path), "--threads=1", "-e", case.program]
    theirs = ["mawk", "-F,", AWK, str(path)]
    check(ours, rows, repeats, is_exact)
    check(theirs, rows, repeats, has_six_digits)

    runs = [(*measure(ours), measure(theirs)[0]) for _ in range(options.runs)]
    time, memory, mawk = min(run[0] for run in runs), max(run[1] for run in runs), min(run[2] for run in runs)
    print(f"{case.name:24}{time:8.3f}{mawk:8.3f}{time / mawk:7.2f}{memory:10.1f}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="./dev bench csv", description=__doc__)
    parser.add_argument("--xeval", default="build/xeval", help="the program to time")
    parser.add_argument("--megabytes", type=int, default=100, help="the size of the file; default: %(default)s")
    parser.add_argument("--runs", type=int, default=5, help="of each program; default: %(default)s")
    options = parser.parse_args()
    if options.runs < 1 or options.megabytes < 1:
        parser.error("--runs and --megabytes must be at least 1")

    print(f"{'':24}{'xeval s':>8}{'mawk s':>8}{'ratio':>7}{'xeval MB':>10}")
    with tempfile.TemporaryDirectory() as folder:
        for case in CASES:
            compare(case, Path(folder, "orders.csv"), options)


if __name__ == "__main__":
    main()
