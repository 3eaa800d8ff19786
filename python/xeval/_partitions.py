"""What the helpers for Spark and for Dask share: a formula or a rule on one part of a larger table."""

import importlib
from decimal import Decimal
from typing import Any

from ._crossing import Error
from ._formula import Formula
from ._rule import Rule


def pyarrow() -> Any:
    return importlib.import_module("pyarrow")


def arrow_type(expression: Formula | Rule, scale: int) -> Any:
    """Every part must give the same type, and the planner needs it before any has run."""
    pa = pyarrow()
    if isinstance(expression, Formula):
        if len(expression.outputs) > 1:
            raise ValueError("a new column needs a formula with one output")
        return pa.float64()
    types: dict[type | None, Any] = {bool: pa.bool_(), int: pa.int64(), float: pa.float64(), str: pa.string(),
                                     Decimal: pa.decimal128(38, scale)}
    if expression.result not in types:
        raise ValueError("a new column needs a rule whose `result` is bool, int, float, Decimal or str")
    return types[expression.result]


def compute(expression: Formula | Rule, table: Any, partition: int | None, first_row: int = 0) -> Any:
    """The results for a table or a batch of pyarrow's. An error names the partition, the row and its inputs."""
    try:
        return expression.apply(table)
    except Error as error:
        if error.row is not None:
            wanted = {name.casefold() for name in expression.inputs}
            [row] = table.slice(error.row, 1).to_pylist()
            inputs = ", ".join(f"{name}={value!r:.80}" for name, value in row.items() if name.casefold() in wanted)
            error.message += f"; with {inputs} in partition {partition}"
            error.args = (error.message,)
            error.row += first_row
        raise


def as_type(results: Any, wanted: Any) -> Any:
    try:
        return results.cast(wanted)
    except pyarrow().ArrowInvalid as error:
        raise Error(f"a result does not fit {wanted}: round in the rule, or choose another scale") from error


def as_mask(results: Any) -> Any:
    """As in SQL, a null keeps no row. A formula's truth is 1 or 0."""
    pa = pyarrow()
    if results.type not in (pa.bool_(), pa.float64(), pa.int64()):
        raise Error(f"a filter must give booleans, not {results.type}")
    return results.cast(pa.bool_()).fill_null(False)
