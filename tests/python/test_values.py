"""What crosses into scripts and back: values, functions and errors."""

import pickle
import unittest
from collections import UserDict
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from fractions import Fraction

import xeval

INDIA = timezone(timedelta(hours=5, minutes=30))
PLAIN: list[object] = [
    None, True, 0, -2**63, 2**63, -10**5000, 0.1, float("inf"), "", "é\0😀", Decimal("-19.9"),
    Decimal("1234567890123456789012345678901234567890.5"), Fraction(-1, 3), timedelta(days=-1, microseconds=1),
    datetime(1, 1, 1, tzinfo=timezone.utc), datetime(2024, 2, 29, 23, 59, 59, 999999, INDIA),
    date(1969, 12, 31), datetime(2024, 1, 2), datetime(2024, 1, 2, 3, 4, 5, 6),
    [], [1, ["a", None]], {"a": {"b": [1.5]}}, {1: "one", "1": "text"}]


class Values(unittest.TestCase):
    def test_each_comes_back_as_it_went(self) -> None:
        engine = xeval.Engine()
        for index, value in enumerate(PLAIN):
            with self.subTest(index):
                engine["x"] = value
                self.assertIs(type(engine["x"]), type(value))
                self.assertEqual(engine["x"], value)

    def test_an_instant_keeps_its_offset_and_its_nanoseconds(self) -> None:
        moment = xeval.Instant(2024, 1, 1, tzinfo=INDIA)
        moment.nanosecond = 7
        back = pickle.loads(pickle.dumps(xeval.eval("t", t=moment)))
        self.assertEqual((back.isoformat(), back.nanosecond), ("2024-01-01T00:00:00+05:30", 7))

    def test_a_day_stays_one_until_it_gets_a_time_or_a_zone(self) -> None:
        day = date(2024, 1, 31)
        self.assertEqual(xeval.eval("add_months(d, 1)", d=day), date(2024, 2, 29))
        self.assertEqual(xeval.Rule("d + duration('1h')", "calc")(d=day), datetime(2024, 1, 31, 1))
        self.assertEqual(xeval.eval("in_zone(d, '+05:30')", d=day).isoformat(), "2024-01-31T05:30:00+05:30")

    def test_exact_languages_compute_exactly(self) -> None:
        self.assertEqual(xeval.eval("a + b", "table", a=Decimal("0.1"), b=Decimal("2E-1")), Decimal("0.3"))
        self.assertEqual(xeval.eval("x * 3", "table", x=Fraction(1, 3)), 1)

    def test_what_cannot_cross_is_refused(self) -> None:
        cycle: list[object] = []
        cycle.append(cycle)
        for value, refusal in [(object(), TypeError), (b"", TypeError), (1j, TypeError), ("\ud800", UnicodeError),
                               (Decimal("NaN"), ValueError), (timedelta.max, xeval.Error), (cycle, xeval.Error)]:
            with self.subTest(type(value)), self.assertRaises(refusal):
                xeval.eval("x", x=value)

    def test_functions_cross_both_ways(self) -> None:
        engine = xeval.Engine()
        engine.define("twice", lambda function, x: function(function(x)))
        engine.eval("inc(x) = x + 1")
        self.assertEqual(engine["twice"](engine["inc"], 40), 42)

    def test_an_error_has_its_place_and_pickles(self) -> None:
        with self.assertRaises(xeval.Error) as caught:
            xeval.eval("1\n2 + * 3")
        error = pickle.loads(pickle.dumps(caught.exception))
        self.assertEqual((error.kind, error.line, error.column), ("syntax", 2, 5))
        self.assertEqual(str(error), f"script:2:5: {error.message}")

    def test_an_exception_of_a_function_is_the_cause(self) -> None:
        with self.assertRaisesRegex(xeval.Error, "ZeroDivisionError") as caught:
            xeval.eval("f(0)", f=lambda x: 1 // x)
        self.assertIsInstance(caught.exception.__cause__, ZeroDivisionError)

    def test_no_script_catches_an_exit(self) -> None:
        def leave() -> None:
            raise SystemExit(3)

        with self.assertRaises(SystemExit):
            xeval.eval("=IFERROR(leave(), 0)", "sheet", leave=leave)

    def test_output_is_text(self) -> None:
        pieces: list[str] = []
        xeval.Engine(output=pieces.append).eval("print('é')")
        self.assertEqual("".join(pieces), "é\n")

    def test_a_rule_reads_dicts_with_any_keys(self) -> None:
        self.assertEqual(xeval.Rule("m[2] + m['a']")(m={"a": 1, 2: 10}), 11)
        self.assertEqual(xeval.Rule("xs.map(x, x.n)")({"xs": [{"n": 1}, {"n": 2}], "unread": object()}), [1, 2])

    def test_a_rule_gives_the_same_for_small_and_large_inputs(self) -> None:
        """Small ones are copied, and large ones are read in place."""
        texts = {"cel": ["u.age + size(u.tags)", "'t1' in u.tags", "u.tags.filter(t, t > 't1')", "has(u.nick)",
                         "u.pet.name", "u.pet", "size(u) + u.age", "u.none == null", "u.pet.nme"],
                 "calc": ["u.age + len(u.tags)", "'t1' in u.tags", "u?.nick ?? u.pet.name", "u.none ?? 1", "u.age.x"],
                 "sheet": ["=U.AGE * 0.1", "=u.pet.name & u.age"]}

        def outcome(rule: xeval.Rule, user: object) -> object:
            try:
                return rule(u=user)
            except xeval.Error as error:
                return error.column

        for count in (3, 1000):
            user = {"age": 34, "tags": [f"t{n}" for n in range(count)], "pet": {"name": "é"}, "none": None}
            for rule in [xeval.Rule(text, language) for language in texts for text in texts[language]]:
                with self.subTest(rule, count=count):
                    # Any other mapping is converted whole.
                    self.assertEqual([outcome(rule, user) for _ in range(2)], [outcome(rule, UserDict(user))] * 2)

    def test_an_input_with_the_name_of_a_constant_is_not_passed_over(self) -> None:
        rule = xeval.Rule("round(e * x)", "calc")
        self.assertEqual(rule(x=100), 272)
        self.assertRaisesRegex(xeval.Error, "'e' is both", rule, x=100, e=1)
        self.assertRaisesRegex(xeval.Error, "'e' is both", rule.apply, {"x": [100], "e": [1]})
        self.assertEqual([xeval.Rule(rule.text, "calc", inputs=names)(x=100, e=1) for names in (["x", "e"], ["x"])],
                         [100, 272])

    def test_a_schema_finds_a_mistake_at_once(self) -> None:
        with self.assertRaisesRegex(xeval.Error, "agee"):
            xeval.Rule("agee > 1", schema={"properties": {"age": {"type": "integer"}}})

    def test_formulas_rules_and_dialects_pickle(self) -> None:
        dialect = xeval.Dialect("table").with_constant("rate", Decimal("0.5")).with_function("size", abs)
        rule, slope, copy = pickle.loads(pickle.dumps(
            (xeval.Rule("size(x) * rate", dialect), xeval.Formula("x ^ 3", ["x"]).derivative("x"), dialect)))
        self.assertEqual((rule(x=-3), slope(2), xeval.eval("rate * 4", copy)), (Decimal("1.5"), 12, 2))
