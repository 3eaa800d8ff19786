"""Random money formulas in sheet and in table give what Python's Fraction does, to the last digit shown."""

import math
import operator
import random
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction

from tests.cli.case import CommandTest

FORMULAS = 1500
ARITHMETIC: dict[str, Callable[[Fraction, Fraction], Fraction]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
}


def half_away(value: Fraction) -> int:
    return math.floor(abs(value) + Fraction(1, 2)) * (-1 if value < 0 else 1)


def rounded(value: Fraction, places: int, rule: Callable[[Fraction], int] = half_away) -> Fraction:
    return rule(value * Fraction(10) ** places) / Fraction(10) ** places


def whole_digits(value: Fraction) -> int:
    estimate = len(str(abs(value.numerator))) - len(str(value.denominator))
    return estimate + (abs(value) >= Fraction(10) ** estimate)


def shown(value: Fraction, exponents: bool) -> str:
    if value.denominator == 1:
        return str(value)
    places = max(34 - whole_digits(value), 0)
    if rounded(value, places) != value:
        places = max(15 - whole_digits(value), 0)
    text = f"{Decimal(f'{half_away(value * 10**places)}e-{places}'):f}"
    text = text.rstrip("0").rstrip(".") if "." in text else text
    if not exponents or abs(value) >= Fraction(1, 10_000):
        return text
    mantissa, _, exponent = f"{Decimal(text):e}".partition("e")
    return f"{mantissa}e-{-int(exponent):02}"


class Formulas:
    """Makes a formula's text and its value. Those that divide by zero raise ZeroDivisionError."""

    def __init__(self, seed: int, language: str) -> None:
        self.random = random.Random(seed)
        self.floor, self.equal = ("INT", "=") if language == "sheet" else ("floor", "==")

    def amount(self) -> tuple[str, Fraction]:
        draw = self.random
        text = draw.choice([
            f"{draw.randrange(1000)}.{draw.randrange(100):02}",
            f"{draw.randrange(10**draw.randint(1, 20))}.{draw.randrange(100):02}",
            f"0.{draw.randrange(10000):04}",
            str(draw.choice([3, 6, 7, 12, 52, 100, 360, 365, 1024, 2**63 - 1])),
        ])
        return text, Fraction(text)

    def formula(self, depth: int) -> tuple[str, Fraction]:
        if depth == 0:
            return self.amount()
        (left, one), (right, other) = self.formula(depth - 1), self.formula(self.random.randrange(depth))
        (share, parts), places, power = self.amount(), self.random.randint(-2, 4), self.random.randint(-3, 4)
        sign = self.random.choice(list(ARITHMETIC))
        choices: list[Callable[[], tuple[str, Fraction]]] = [
            *[lambda: (f"({left} {sign} {right})", ARITHMETIC[sign](one, other))] * 6,
            lambda: (f"({left} / {share} * {share})", one / parts * parts),
            lambda: (f"({left} + {share} ^ ({power}))", one + parts**power),
            lambda: (f"(-{left})", -one),
            lambda: (f"round({left}, {places})", rounded(one, places)),
            lambda: (f"trunc({left}, {places})", rounded(one, places, math.trunc)),
            lambda: (f"{self.floor}({left})", Fraction(math.floor(one))),
            lambda: (f"mod({left}, {right})", one % other),
            lambda: (f"max({left}, {right})", max(one, other)),
            lambda: (f"sqrt({share} * {share} / 49)", parts / 7),
            lambda: (f"if({left} < {right}, 1, 2)", Fraction(1 if one < other else 2)),
            lambda: (f"if({left} / 3 * 3 {self.equal} {left}, 1, 2)", Fraction(1)),
        ]
        return self.random.choice(choices)()

    def many(self) -> dict[str, Fraction]:
        found: dict[str, Fraction] = {}
        while len(found) < FORMULAS:
            try:
                found.update([self.formula(self.random.randint(1, 3))])
            except ZeroDivisionError:
                continue
        return found


class FractionTest(CommandTest):
    def assert_agrees(self, language: str, formulas: dict[str, Fraction], program: str) -> None:
        result = self.xeval("--lang", language, "--print", self.save("program", program))
        self.assertEqual(result.stderr, b"")
        for (text, value), printed in zip(formulas.items(), result.stdout.decode().split(), strict=True):
            self.assertEqual(printed, shown(value, exponents=language == "table"), text)

    def test_sheet(self) -> None:
        formulas = Formulas(1, "sheet").many()
        self.assert_agrees("sheet", formulas, "=" + ' & " " &\n'.join(formulas))

    def test_table(self) -> None:
        formulas = Formulas(2, "table").many()
        self.assert_agrees("table", formulas, "".join(f"print({text})\n" for text in formulas))
