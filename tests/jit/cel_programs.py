"""Random CEL expressions whose one loop warms up on plain values and then meets others.

An error would end the run with nothing printed. So whatever can fail stands in `&&` or `||` beside a guard, which
decides on just the turns in which it does fail.
"""

from random import Random

# `odd` is true on some of the late turns. Then `x` is no int, `big` overflows, and `m` lacks its field.
BINDINGS = {
    "odd": "i > {late} && i % 7 == 0",
    "x": "odd ? [0.5, 'a', null, 3u][i % 4] : i % 11",
    "big": "odd ? 9223372036854775807 : i",
    "m": "odd ? {{'j': 1}} : {{'k': i % 5}}",
}

FORMS = {
    "int": ["({int} + {int})", "({int} - {int})", "({int} * {int} % 1000)", "({int} / 3)", "-({int})", "int({real})",
            "({bool} ? {int} : {int})", "[{int}, {int}][i % 2]", "size([1, 2, 3].filter(e, e > {int}))",
            "m.?k.orValue({int})", "size(string({int}))", "int(uint(math.abs({int})) + 1u)"],
    "real": ["({real} + {real})", "({real} * 0.5)", "({real} / 4.0)", "double({int})", "({bool} ? {real} : {real})"],
    "bool": ["({int} < {int})", "({real} >= {int})", "(x == {int})", "({bool} && {bool})", "({bool} || {bool})",
             "!{bool}", "({int} in [1, 2, 3])", "has(m.k)", "({risky} || odd)", "({risky} && !odd)",
             "[0, 1].exists(e, e == 0 ? {risky} : odd)", "string({int}).matches('^-?[1-5]+$')"],
    "risky": ["(x + 1 > {int})", "(x * x < {int})", "(big + 1 > {int})", "(m.k == {int})",
              "(9 / (odd ? 0 : 2) > {int})"],
}
LEAVES = {"int": ["i", "(i % 3)", "2", "7"], "real": ["1.5", "double(i)"], "bool": ["odd", "(i % 2 == 0)"]}


class Cel:
    extension = ".cel"
    fewest_steps = 8

    def __init__(self, seed: int, turns: int) -> None:
        self.random = Random(seed)
        self.turns = turns

    def expression(self, kind: str, depth: int) -> str:
        if depth <= 0 and kind in LEAVES:
            return self.random.choice(LEAVES[kind])
        text = self.random.choice(FORMS[kind])
        for part in FORMS:
            while f"{{{part}}}" in text:
                text = text.replace(f"{{{part}}}", self.expression(part, depth - 1), 1)
        return text

    def program(self) -> str:
        body = f"[{', '.join(self.expression(kind, 3) for kind in ('int', 'real', 'bool', 'bool'))}]"
        for name, value in reversed(BINDINGS.items()):
            body = f"cel.bind({name}, {value.format(late=self.turns * 3 // 4)}, {body})"
        return f"{list(range(self.turns))}.map(i, {body})"
