"""Columns from and to pyarrow, pandas, Polars and DuckDB."""

import importlib
import os
import signal
import threading
import time
import unittest
from datetime import datetime, timedelta, timezone
from decimal import Decimal
from typing import Any

import xeval

pa, pandas, polars, duckdb = map(importlib.import_module, ("pyarrow", "pandas", "polars", "duckdb"))


class Arrow(unittest.TestCase):
    def test_every_library_gives_the_same_column(self) -> None:
        table = pa.table({"a": [1.0, None, 3.0], "n": [2, 5, 4], "s": ["a", "b", "over twelve bytes long"]})
        frames = [lambda: table, table.to_pandas, lambda: polars.from_arrow(table), lambda: duckdb.from_arrow(table)]
        for frame in frames:
            self.assertEqual(pa.array(xeval.Formula("a * n", ["a", "n"]).apply(frame())).to_pylist(), [2, None, 12])
            self.assertEqual(polars.Series(xeval.Rule("size(s) + n").apply(frame())).to_list(), [3, 6, 26])

    def test_chunks_need_not_line_up(self) -> None:
        a = pa.chunked_array([[1.0], [], [2.0, None, 4.0]], pa.float64())
        b = pa.chunked_array([[0, 10, 20], [30, 40]]).slice(1)
        self.assertEqual(xeval.Formula("a + b", ["a", "b"])(a, b).to_pylist(), [11, 22, None, 44])

    def test_each_type_is_read_from_a_slice(self) -> None:
        moment = datetime(2024, 1, 2, tzinfo=timezone.utc)
        columns: list[tuple[Any, Any]] = [
            (pa.bool_(), True), (pa.int8(), -7), (pa.uint32(), 2**32 - 1), (pa.float32(), 0.5), (pa.string(), "é"),
            (pa.large_string(), "é"), (pa.string_view(), "x" * 13), (pa.decimal128(10, 2), Decimal("-1.05")),
            (pa.decimal256(60, 1), Decimal("1" * 50 + ".5")), (pa.timestamp("ms", "Europe/Berlin"), moment),
            (pa.timestamp("us"), datetime(2024, 1, 2, 3)), (pa.date32(), moment.date()),
            (pa.duration("s"), timedelta(days=-1)), (pa.list_(pa.int64()), [1, None]),
            (pa.list_(pa.int64(), 2), [1, 2]), (pa.struct({"n": pa.int64()}), {"n": 1}),
            (pa.map_(pa.int64(), pa.string()), {1: "a"}), (pa.dictionary(pa.int8(), pa.string()), "a")]
        for kind, item in columns:
            with self.subTest(str(kind)):
                seen: list[object] = []
                rule = xeval.Rule("see(x)", xeval.Dialect("table").with_function("see", seen.append))
                rule.apply(pa.table({"x": pa.array([None, item, None, item], kind)}).slice(1))
                self.assertEqual(seen, [item, None, item])

    def test_a_type_that_is_not_read_matters_only_if_it_is_used(self) -> None:
        table = pa.table({"blob": [b"x"], "n": [1]})
        self.assertEqual(xeval.Rule("n").apply(table).to_pylist(), [1])
        self.assertRaisesRegex(xeval.Error, "'blob'", xeval.Rule("blob").apply, table)

    def test_results_are_not_copied(self) -> None:
        column = xeval.Formula("2 * x", ["x"])([1.0, 2.0])
        self.assertEqual(pa.array(column).buffers()[1].address, column.to_numpy().ctypes.data)

    def test_a_result_goes_back_into_its_frame(self) -> None:
        twice, large = xeval.Formula("2 * x", ["x"]), xeval.Rule("x > 1.0")
        frame = pandas.DataFrame({"x": [1.0, None, 3.0]}, index=[7, 5, 3])
        self.assertEqual(frame.assign(y=twice.apply)[large.apply(frame)].to_dict(), {"x": {3: 3}, "y": {3: 6}})
        frame = polars.DataFrame({"x": [1.0, None, 3.0]})
        self.assertEqual(frame.with_columns(y=twice(frame["x"])).filter(large.apply(frame)).rows(), [(3, 6)])
        table = frame.to_arrow()
        self.assertEqual(table.append_column("y", twice.apply(table)).filter(large.apply(table))["y"].to_pylist(), [6])

    def test_each_type_of_pandas_comes_back(self) -> None:
        moments = pandas.to_datetime(["2024-01-02 03:04", None])
        for items in ([1.5, None], ["é", None], [Decimal("1.5"), None], pandas.array([2**62 + 1, None], "Int64"),
                      pandas.array([True, None], "boolean"), moments, moments.tz_localize("UTC"), moments - moments):
            with self.subTest(items):
                series = pandas.Series(items)
                pandas.testing.assert_series_equal(xeval.Rule("x").apply({"x": series}), series)
        self.assertEqual(xeval.Rule("string(x)").apply(pandas.DataFrame({"x": ["a", 1]})).tolist(), ["a", "1"])

    def test_pandas_objects_and_arrays_reach_a_rule_unchanged(self) -> None:
        frame = pandas.DataFrame({"u": [{"a": 1}, {"b": 2}], "n": pandas.array([2**53 + 1, None], "Int64")})
        self.assertEqual(xeval.Rule("has(u.a)").apply(frame).tolist(), [True, False])
        self.assertEqual(xeval.Rule("n").apply({"n": frame["n"].values}).tolist(), [2**53 + 1, None])

    def test_an_extension_is_not_read_as_its_storage(self) -> None:
        months = pandas.Series(pandas.period_range("2020-01", periods=2, freq="M"))
        self.assertRaisesRegex(xeval.Error, "pandas.period", xeval.Formula("x", ["x"]), months)

    def test_ctrl_c_passes_the_handler_of_polars(self) -> None:
        before = time.monotonic()
        with self.assertRaises(KeyboardInterrupt):
            threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
            xeval.Engine(limits=xeval.Limits(seconds=20)).eval("while (true) {}", "gura")
        self.assertLess(time.monotonic() - before, 10)

    def test_series_with_other_labels_are_refused(self) -> None:
        with self.assertRaisesRegex(ValueError, "one index"):
            xeval.Formula("a - b", ["a", "b"])(pandas.Series([1, 2]), pandas.Series([1, 2], [1, 0]))
