"""Every language uses what every language provides.

A language joins with two files. `providers/provider.EXT` exports these names:

    twice(n)        2 * n
    apply(f, x)     f(x)
    items           the sequence 10, 20, 30
    middle()        the present second item of `items`
    prices          a dictionary in which "tea" is 3
    Box(n)          an object with a member `size` that is n, and a method `scaled(k)` that gives size * k
    money(n)        something that can be added to its like
    cents(m)        the n that `money` would make m of
    ratio(a, b)     a divided by b, which fails if b is zero

`users/user.EXT` has a program for each cell, under a comment `cell NAME`, and may start with a comment
`flags: WORDS`. Where a language has no way to provide or to use a cell, its file must say so in a comment
`cannot NAME: REASON`, or for a cell that it lacks only towards itself, `cannot NAME at home: REASON`.
"""

import os
import re
import tempfile
import unittest
from pathlib import Path

from tests.runner.process import Answer, Skipped, Xeval, lines_of

FOLDER = Path(__file__).parent
PROVIDERS = sorted((FOLDER / "providers").iterdir())
USERS = sorted((FOLDER / "users").iterdir())
LANGUAGES = {".l": "elena", ".nlp": "newlang"}  # Any other extension is its language's name.

# What each cell prints, a line for each item.
CELLS: dict[str, list[str]] = {
    "call": ["42"],  # twice(21)
    "callback": ["8"],  # apply(a function of its own that adds 1, 7)
    "index": ["10", "25"],  # The first of items; then middle(), having made the second 25.
    "key": ["3", "4"],  # The price of tea, before and after making it 4.
    "iterate": ["10", "20", "30"],  # Each of items.
    "member": ["3", "5"],  # The size of Box(3), before and after making it 5.
    "method": ["12"],  # Box(3).scaled(4)
    "operator": ["12"],  # cents(money(5) + money(7))
    "catch": ["caught"],  # Having called ratio(1, 0).
    "error": [],  # ratio(1, 0) ends the run.
}


def excuses(file: Path, where: str = "") -> dict[str, str]:
    return dict(re.findall(rf"^(?:#|//) cannot (\w+){where}: (.+)$", file.read_text(), re.MULTILINE))


def programs(user: Path) -> dict[str, str]:
    parts = re.split(r"^(?:#|//) cell (\w+)\n", user.read_text(), flags=re.MULTILINE)
    return dict(zip(parts[1::2], parts[2::2]))


def flags(user: Path) -> list[str]:
    return " ".join(re.findall(r"^(?:#|//) flags: (.+)$", user.read_text(), re.MULTILINE)).split()


def language(file: Path) -> str:
    return LANGUAGES.get(file.suffix, file.suffix[1:])


class Matrix(unittest.TestCase):
    def test_each_provider_is_a_user_too(self) -> None:
        self.assertLessEqual({file.suffix for file in PROVIDERS}, {file.suffix for file in USERS})

    def test_each_cell_is_written_or_excused(self) -> None:
        for user in USERS:
            self.assertCountEqual([*programs(user), *excuses(user)], CELLS, user.name)
        for provider in PROVIDERS:
            self.assertLessEqual(excuses(provider).keys(), CELLS.keys(), provider.name)

    def test_each_pair(self) -> None:
        for provider in PROVIDERS:
            for user in USERS:
                excused = excuses(provider) | (excuses(user, " at home") if user.suffix == provider.suffix else {})
                for cell, program in programs(user).items():
                    if cell not in excused:
                        with self.subTest(provider=language(provider), user=language(user), cell=cell):
                            self.check(provider, user, cell, program)

    def check(self, provider: Path, user: Path, cell: str, program: str) -> None:
        answer = self.run_pair(provider, user, program)
        self.assertEqual(lines_of(answer.stdout), CELLS[cell], answer.stderr)
        self.assertEqual(answer.exit_code, 1 if cell == "error" else 0, answer.stderr)
        if cell == "error":
            report, *rest = lines_of(answer.stderr)
            self.assertRegex(report, rf"{provider.name}:\d+:\d+: error: ")
            for file in (provider, user):
                frames = [line for line in rest if f"{file.name}:" in line]
                self.assertIn(language(file), "".join(frames).replace(file.name, ""), answer.stderr)

    def run_pair(self, provider: Path, user: Path, program: str) -> Answer:
        xeval = Xeval(Path(os.environ["XEVAL"]).resolve(), seconds=60, stress=True)
        with tempfile.TemporaryDirectory() as folder:
            (Path(folder) / user.name).write_text(program)
            try:
                return xeval.run([*flags(user), "--load", str(provider.resolve()), user.name], Path(folder))
            except Skipped:
                self.skipTest("the build leaves out one of the two languages")
