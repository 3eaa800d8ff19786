"""Seeded random tables, written in every style, must come back with their cells untouched and read aright."""

import csv
import io
import random
from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Decimal

from tests.cli.case import needs
from tests.csv.case import CsvTest

PIECES = ["a", "Zoë", "€", " ", ",", ";", "\t", "|", '"', '""', "\n", "\r\n", "\r", "7", "x" * 70]


@dataclass
class Style:
    separator: str
    mark: str
    ending: str
    quotes_all: bool
    encoding: str

    def row(self, cells: list[str]) -> str:
        text = io.StringIO()
        quoting = csv.QUOTE_ALL if self.quotes_all else csv.QUOTE_MINIMAL
        csv.writer(text, delimiter=self.separator, quoting=quoting).writerow(cells)
        return text.getvalue().removesuffix("\r\n")

    def computed(self, cell: str, separators: str = "") -> str:
        has_mark = any(mark in cell for mark in self.separator + separators + '"\r\n')
        return '"' + cell.replace('"', '""') + '"' if has_mark else cell


def make_table(draw: random.Random, count: int) -> tuple[bytes, bytes, str]:
    """A file, what the program of the test must make of it, and its encoding."""
    style = Style(draw.choice(",;\t|"), draw.choice(".,"), draw.choice(["\n", "\r\n", "\r"]), draw.random() < 0.3,
                  draw.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))
    pieces = PIECES + (["😀"] if style.encoding != "cp1252" else [])
    title = draw.choice(["", f"Report{style.ending}{style.ending}"])
    header = title + style.row(["noté", "unit price", "qty"])
    table, output = [header], [style.separator.join([header, "total", "copy"])]
    for number in range(count):
        note = "<" + "".join(draw.choices(pieces, k=draw.randrange(6))) + ">"
        price = Decimal(draw.randrange(-10**6, 10**6)).scaleb(-draw.choice([1, 2, 4]))
        quantity = draw.choice(["", "0", "3", "0042", str(10**20)])
        total = format((price * int(quantity) + 0).normalize(), "f") if quantity else ""
        row = style.row([note, format(price, "f").replace(".", style.mark), quantity])
        table.append(row)
        added = [style.computed(total.replace(".", style.mark)), style.computed(note, ",;\t|")]
        output.append(style.separator.join([row, *added]))
        if number % 50 == 7:
            table.append("")
            output.append("")
    before, after = ((style.ending.join(rows) + style.ending).encode(style.encoding) for rows in (table, output))
    return before, after, style.encoding


@needs("calc", "table")
class Generated(CsvTest):
    def test_round_trip(self) -> None:
        self.save("exact.toml", 'extends = "calc"\nnumbers.model = "decimal"\n')
        for seed in range(120):
            # The large ones are cut into blocks at places of every kind.
            table, output, encoding = make_table(random.Random(seed), 15_000 if seed % 20 == 0 else 1 + seed % 12)
            flags = ["--dialect=exact.toml", "--quotes=double", *(["--encoding=cp1252"] * (encoding == "cp1252"))]
            for threads in (1, 3):
                with self.subTest(seed=seed, threads=threads):
                    result = self.compute(table, "total = [unit price] * qty; copy = noté", *flags,
                                          f"--threads={threads}")
                    self.assertEqual(result.returncode, 0, result.stderr)
                    self.assertTrue(result.stdout == output, (result.stdout[:300], output[:300]))

    def test_doubles_keep_every_digit(self) -> None:
        draw = random.Random(1)
        cells = [f"{draw.uniform(-1, 1) * 10 ** draw.randint(-8, 18):.{draw.randint(1, 20)}f}" for _ in range(20_000)]
        result = self.compute("x\n" + "\n".join(cells), "y = x * 3", "--lang=calc")
        wanted = [f"{cell},{repr(float(cell) * 3).removesuffix('.0')}" for cell in cells]
        self.assertEqual([pair for pair in zip(result.stdout.decode().split()[1:], wanted, strict=True)
                          if pair[0] != pair[1]], [])

    @needs("sheet")
    def test_money_rounds_on_its_exact_value(self) -> None:
        draw = random.Random(2)
        amounts = [Decimal(draw.randrange(-10**size, 10**size) * 10 + draw.choice([0, 1, 5, 5, 9])).scaleb(-places)
                   for size in range(1, 20) for places in range(26) for _ in range(6)]
        table = "x\n" + "".join(f"{amount:f}\n" for amount in amounts)
        for function, rounding in (("ROUND", ROUND_HALF_UP), ("ROUNDUP", ROUND_UP), ("ROUNDDOWN", ROUND_DOWN)):
            lines = self.compute(table, f"{function}(x, 2)", "--lang=sheet").stdout.decode().split()[1:]
            self.assertEqual([Decimal(line.split(",")[1]) for line in lines],
                             [amount.quantize(Decimal("0.01"), rounding) for amount in amounts])
