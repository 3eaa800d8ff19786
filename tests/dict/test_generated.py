"""dict programs that are too long to write out: deep ones, flat ones, and random ones with known answers."""

import operator
import random
from collections.abc import Callable

from tests.cli.case import CommandTest, needs

NESTING_LIMIT = 1000

# Each makes a program that is nested so many levels deep, and prints 1.
NESTINGS: dict[str, Callable[[int], str]] = {
    "brackets": lambda n: "x := " + "(" * n + "1" + ")" * n + "; writeln x",
    "lists": lambda n: "x := " + "[" * n + "]" * n + "; writeln x.Length()",
    "dicts": lambda n: "x := " + "{a: " * n + "0" + "}" * n + "; writeln x.Count()",
    "signs": lambda n: "writeln " + "+" * n + "1",
    "assignments": lambda n: "writeln x := " + "y := " * n + "1",
    "ifs": lambda n: "if true then " * n + "writeln 1;" + "end;" * n,
    "functions": lambda n: "function f;" * n + "end;" * n + "writeln 1",
}

FLAT = 5 * NESTING_LIMIT
CHAINS = {
    "sum": ("writeln 0" + " + 1" * FLAT, str(FLAT)),
    "or": ("writeln nil" + " or false" * FLAT + " or 7", "7"),
    "members": ("d := {n: 3}; d.d := d; writeln d" + ".d" * FLAT + ".n", "3"),
    "messages": ("writeln []" + ".Append(0)" * FLAT + ".Length()", str(FLAT)),
    "elseif": ("if false then " + "elseif nil then " * FLAT + "else writeln 'last'; end", "last"),
}


def quotient(left: int, right: int) -> int:
    magnitude = abs(left) // abs(right)
    return magnitude if (left < 0) == (right < 0) else -magnitude


PRODUCTS: dict[str, Callable[[int, int], int]] = {
    "*": operator.mul,
    "div": quotient,
    "mod": lambda left, right: left - right * quotient(left, right),
    "and": operator.and_,
}
SUMS: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "or": operator.or_,
    "xor": operator.xor,
}


class Expressions:
    """Random integer expressions, around the edges of the machine word, with their values."""

    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)

    def factor(self, depth: int) -> tuple[str, int]:
        if depth > 0 and self.random.random() < 0.3:
            text, value = self.sum(depth - 1)
            return self.random.choice([(f"-({text})", -value), (f"not ({text})", ~value)])
        value = 2 ** self.random.choice([1, 3, 31, 62, 63, 64, 90]) + self.random.randint(-1, 1)
        return self.random.choice([str(value), f"${value:X}", f"&{value:o}", f"%{value:b}"]), value

    def product(self, depth: int) -> tuple[str, int]:
        return self.chain(PRODUCTS, lambda: self.factor(depth))

    def sum(self, depth: int) -> tuple[str, int]:
        return self.chain(SUMS, lambda: self.product(depth))

    def chain(
        self, operators: dict[str, Callable[[int, int], int]], operand: Callable[[], tuple[str, int]]
    ) -> tuple[str, int]:
        text, value = operand()
        for symbol in self.random.choices(list(operators), k=self.random.randint(0, 2)):
            right_text, right = operand()
            if right != 0:
                text, value = f"{text} {symbol} {right_text}", operators[symbol](value, right)
        return text, value


@needs("dict")
class Generated(CommandTest):
    def test_nesting_at_the_limit_and_past_it(self) -> None:
        for name, program in NESTINGS.items():
            with self.subTest(name):
                self.assert_prints(self.xeval("--lang=dict", given=program(NESTING_LIMIT)), "1\n")
                self.assert_fails(self.xeval("--lang=dict", given=program(NESTING_LIMIT + 1)), 4, "nesting")

    def test_a_flat_chain_is_not_nesting(self) -> None:
        for name, (program, answer) in CHAINS.items():
            with self.subTest(name):
                self.assert_prints(self.xeval("--lang=dict", given=program), answer + "\n")

    def test_integer_expressions_agree_with_python(self) -> None:
        expressions = Expressions(seed=1)
        samples = [expressions.sum(depth=2) for _ in range(200)]
        program = "".join(f"writeln {text};\n" for text, _ in samples)
        self.assert_prints(self.xeval("--lang=dict", given=program), "".join(f"{value}\n" for _, value in samples))
