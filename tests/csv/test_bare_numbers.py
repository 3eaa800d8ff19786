"""A column that a program only computes with is given bare numbers, for speed. Seeded random programs must give the
same when they are made to keep every spelling, and when they run as machine code while the collector is stressed."""

import random

from tests.cli.case import needs
from tests.csv.case import CsvTest

CELLS = ["007", "8", "1.50", "-2", "0", "", "", "TRUE", "15%", "x", "$3"]
LEAVES = ["a", "b", "c", "a", "b", "c", "7", "1.5", '"007"', '""']
CALC = ["({} + {})", "({} * {})", "({} == {})", "({} < {})", "({} ? {} : {})", "({} and {})", "-{}", "sum({}, {})",
        "max({}, {})", "concat({}, {})", "len({})", "is_null({})", "trim({})", "num({})"]
FORMS = {
    "table": CALC,
    "calc": CALC,
    "sheet": ["({} + {})", "({} & {})", "({} = {})", "({} < {})", "IF({}, {}, {})", "IFERROR({}, {})", "+{}",
              "AVERAGE({}, {})", "AND({}, {})", "LEFT({}, {})", "ISBLANK({})"],
    "elam": ["({} + {})", "({} / {})", "({} == {})", "({} < {})", "if({}, {}, {})", "({} && {})", "string({})",
             "isExceptionOrNull({})"],
}

# These turn an error into a value, so that every row is reached.
GUARDS = {"sheet": 'IFERROR({}, "failed")', "elam": 'catch({0}, "failed", {0})'}
KEEPERS = {"sheet": "IF(FALSE, a & b & c, {})", "elam": "if(false, string(a) + string(b) + string(c), {})"}


def make_expression(draw: random.Random, forms: list[str], depth: int) -> str:
    if depth == 0:
        return draw.choice(LEAVES)
    return draw.choice(forms).format(*(make_expression(draw, forms, draw.randrange(depth)) for _ in range(3)))


@needs(*FORMS)
class BareNumbers(CsvTest):
    def outcome(self, table: str, program: str, language: str, is_stressed: bool) -> tuple[int, bytes]:
        self.environment.update(XEVAL_GC_STRESS=str(int(is_stressed)), XEVAL_JIT="forced" if is_stressed else "off")
        result = self.compute(table, program, f"--dialect={language}.toml")
        return result.returncode, result.stdout

    def test_random_programs(self) -> None:
        for language in FORMS:
            guard = 'functions.guard = "@if_error"\n' if language not in GUARDS else ""
            self.save(f"{language}.toml", f'extends = "{language}"\n{guard}')
        for seed in range(240):
            draw = random.Random(seed)
            language = list(FORMS)[seed % len(FORMS)]
            table = "id,a,b,c\n" + "".join(f"r,{','.join(draw.choices(CELLS, k=3))}\n" for _ in range(40))
            program = GUARDS.get(language, 'guard({}, "failed")').format(make_expression(draw, FORMS[language], 3))
            keeper = KEEPERS.get(language, "if(0, concat(a, b, c), {})").format(program)
            with self.subTest(seed=seed, program=program):
                bare = self.outcome(table, program, language, False)
                self.assertEqual((bare[0], bare[1].count(b"\n")), (0, 41))
                self.assertEqual(bare, self.outcome(table, keeper, language, True))
