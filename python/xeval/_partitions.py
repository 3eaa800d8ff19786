"""What the helpers for Spark and for Dask share: a formula or a rule on one part of a larger table."""

import importlib
from contextlib import suppress
from decimal import Decimal
from typing import Any

from ._crossing import Error
from ._formula import Formula
from ._rule import Rule


def pyarrow() -> Any:
    return importlib.import_module("pyarrow")


def check_expression(expression: object) -> None:
    if not isinstance(expression, (Formula, Rule)):
        raise TypeError(f"expected xeval.Formula or xeval.Rule, found {type(expression).__name__}")
    if isinstance(expression, Formula) and len(expression.outputs) > 1:
        raise ValueError("expected a formula with one output")


def arrow_type(expression: Formula | Rule, scale: int) -> Any:
    """Every part must give the same type, and the planner needs it before any has run."""
    check_expression(expression)
    pa = pyarrow()
    types: dict[type | None, Any] = {bool: pa.bool_(), int: pa.int64(), float: pa.float64(), str: pa.string(),
                                     Decimal: pa.decimal128(38, scale)}
    result = float if isinstance(expression, Formula) else expression.result
    if result not in types:
        raise ValueError("a new column needs a rule whose `result` is bool, int, float, Decimal or str")
    return types[result]


def compute(expression: Formula | Rule, part: Any, wanted: Any, partition: int | None, first_row: int = 0) -> Any:
    """The results for a batch of pyarrow's or a frame of pandas's, of the `wanted` type or else as a filter's mask.

    An error names the partition, the row and its inputs.
    """
    try:
        results = pyarrow().array(expression._column(part))
        return as_mask(results) if wanted is None else as_type(results, wanted)
    except Error as error:
        if error.row is not None:
            rows = slice(error.row, error.row + 1)
            [row] = part.iloc[rows].to_dict("records") if hasattr(part, "iloc") else part[rows].to_pylist()
            names = {name.casefold() for name in expression.inputs}
            inputs = ", ".join(f"{name}={value!r:.80}" for name, value in row.items() if str(name).casefold() in names)
            error.message += f"; with {inputs} in partition {partition}" if inputs else f"; in partition {partition}"
            error.args = (error.message,)
            error.row += first_row
        raise


def as_type(results: Any, wanted: Any, first_row: int = 0) -> Any:
    with suppress(pyarrow().ArrowInvalid):
        return results.cast(wanted)

    # One of the halves has the first row that does not fit.
    if half := len(results) // 2:
        as_type(results[:half], wanted, first_row)
        as_type(results[half:], wanted, first_row + half)
    error = Error(f"{results[0]} does not fit {wanted}: round in the rule, or choose another scale")
    error.row = first_row
    raise error


def as_mask(results: Any) -> Any:
    """As in SQL, a null keeps no row, and neither does NaN. A formula's truth is 1 or 0."""
    pa, arrays = pyarrow(), importlib.import_module("pyarrow.compute")
    if results.type not in (pa.bool_(), pa.float64(), pa.int64()):
        raise Error(f"a filter must give booleans, not {results.type}")
    return arrays.and_not(results.cast(pa.bool_()), results.is_null(nan_is_null=True)).fill_null(False)
