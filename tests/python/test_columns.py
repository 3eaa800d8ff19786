"""Formulas and rules over columns. Debian has no Arrow library, so xeval's own results stand in for one here."""

import importlib
import unittest
from datetime import date, datetime, timezone
from decimal import Decimal
from typing import Any

import xeval

numpy = importlib.import_module("numpy")


def arrow(items: list[Any]) -> Any:
    return xeval.Rule("x", "table" if isinstance(items[0], Decimal) else "cel").apply({"x": items})


class Formulas(unittest.TestCase):
    formula = xeval.Formula("a * b + a / 4", ["a", "b"])

    def test_every_type_and_layout_agrees_with_numpy(self) -> None:
        whole = numpy.random.default_rng(1).integers(1, 100, 30_000)
        for dtype in ("f8", "f4", "f2", ">f8", "i8", "i4", "i2", "i1", "u8", "u1", "?"):
            items = whole.astype(dtype)
            for a in (items, items[::-3], items.reshape(100, -1).T, items[:0]):
                with self.subTest(dtype):
                    numpy.testing.assert_array_equal(self.formula(a, 3), a.astype("f8") * 3 + a.astype("f8") / 4)

    def test_threads_change_nothing(self) -> None:
        table = {"a": numpy.arange(600_000.0), "b": 0.5}
        numpy.testing.assert_array_equal(self.formula.apply(table, threads=2), self.formula.apply(table))

    def test_a_null_gives_a_null_and_is_not_computed(self) -> None:
        inverse = xeval.Formula("=1 / x", ["x"], "sheet")
        self.assertEqual(inverse(arrow([2.0, None, 4.0])).to_list(), [0.5, None, 0.25])
        self.assertEqual(inverse(numpy.ma.masked_equal([2, 0, 4], 0)).tolist(), [0.5, None, 0.25])

    def test_the_row_that_fails_is_named(self) -> None:
        x = numpy.ma.masked_array(numpy.ones(10_000), numpy.arange(10_000) % 2)
        x[9000] = 0
        with self.assertRaisesRegex(xeval.Error, r"\(row 9000, counting from 0\)$") as caught:
            xeval.Formula("=1 / x", ["x"], "sheet")(x)
        self.assertEqual(caught.exception.row, 9000)

    def test_several_outputs(self) -> None:
        both = xeval.Formula("s = a + b; d = a - b", ["a", "b"], outputs=["s", "d"])
        self.assertEqual(both(3, b=1), {"s": 4, "d": 2})

    def test_wrong_columns_are_refused(self) -> None:
        for a, b, words in [([1, 2], [1, 2, 3], "rows"), (["x", "y"], 1, "expected a number")]:
            with self.assertRaisesRegex(xeval.Error, words):
                self.formula(a, b)
        with self.assertRaisesRegex(xeval.Error, "no column 'b'"):
            self.formula.apply({"a": [1]})


class Rules(unittest.TestCase):
    def test_every_type_of_column_comes_back(self) -> None:
        columns: list[list[Any]] = [[True, None, False], [-2**63, None, 7], [0.5, None], ["é", None, ""],
                                    [Decimal("-1.25"), None, Decimal("1E+20")],
                                    [datetime(1969, 1, 1, 0, 0, 0, 1, timezone.utc), None],
                                    [datetime(2024, 1, 1, 12), None], [date(1969, 1, 1), None]]
        for items in columns:
            with self.subTest(items):
                self.assertEqual(arrow(items).to_list(), items)

    def test_numpy_columns(self) -> None:
        rule = xeval.Rule("age >= 18 && country == 'DE' && seen > timestamp('2024-01-01T00:00:00Z')")
        table = {"age": numpy.array([34, 7, 50]), "country": numpy.array(["DE", "DE", "FR"]),
                 "seen": numpy.array(["2024-06-01"] * 3, "M8[ns]")}
        self.assertEqual(rule.apply(table).tolist(), [True, False, False])

    def test_a_rule_may_ask_for_a_null(self) -> None:
        ages = {"age": arrow([34, None])}
        self.assertEqual(xeval.Rule("age >= 18").apply(ages).to_list(), [True, None])
        self.assertEqual(xeval.Rule("age == null").apply(ages).to_list(), [False, True])

    def test_a_null_hides_no_other_failure(self) -> None:
        with self.assertRaises(xeval.Error) as caught:
            xeval.Rule("a == null ? 1 / b : a").apply({"a": [1, None], "b": 0})
        self.assertEqual(caught.exception.row, 1)

    def test_only_a_null_that_is_refused_makes_a_null(self) -> None:
        table = {"x": [None], "price": [1.5], "qty": [2], "note": ["null"]}
        refused = {"cel": ["x + 1", "-x", "!x", "x.a", "x[0]", "size(x)", "x ? 1 : 2", "x && true", "1 in x", "int(x)",
                           "x.startsWith('a')", "note.contains(x)", "x.all(i, i)", "[1][x]", "x < note"],
                   "table": ["x + 1", "-x", "x.a", "x[0]", "sqrt(x)", "round(price, x)", "x < 1", "1 in x", "year(x)"]}
        for language, texts in refused.items():
            for text in texts:
                with self.subTest(text):
                    self.assertEqual(xeval.Rule(text, language).apply(table).to_list(), [None])
        self.assertEqual(xeval.Rule("x", result=int).apply(table).to_list(), [None])
        for rule in (xeval.Rule("x == null && price * qty > 1"), xeval.Rule("(x ?? 0) + note", "table")):
            self.assertRaises(xeval.Error, rule.apply, table)

    def test_a_column_that_is_not_read_still_gives_the_length(self) -> None:
        self.assertEqual(xeval.Rule("rate > 0.1").apply({"rate": 0.2, "x": numpy.ones(2)}).tolist(), [True, True])
        self.assertEqual(xeval.Formula("y", ["y"]).apply({"y": 3, "x": [object()] * 2}).to_list(), [3, 3])

    def test_no_row_is_rounded_to_fit_the_others(self) -> None:
        self.assertRaisesRegex(xeval.Error, "no float is 9007199254740993", arrow, [2**53 + 1, 0.5])
        self.assertRaisesRegex(xeval.Error, "64 bits", xeval.Rule("x", "calc", result=int).apply, {"x": [2**63]})

    def test_a_column_has_one_type(self) -> None:
        self.assertEqual(arrow([1, 2.5]).to_list(), [1.0, 2.5])
        with self.assertRaisesRegex(xeval.Error, "a string after a number"):
            arrow([1, "a"])
