"""Formulas and rules on Dask's data frames. Every worker needs xeval and pyarrow."""

import importlib
from typing import Any

from ._formula import Formula
from ._partitions import arrow_type, check_expression, compute, pyarrow
from ._rule import Rule

__all__ = ["where", "with_column"]


def _results(part: Any, expression: Formula | Rule, wanted: Any, partition_info: dict[str, Any] | None) -> Any:
    return compute(expression, part, wanted, partition_info["number"] if partition_info else None)


def _with_results(part: Any, name: str, results: Any) -> Any:
    return part.assign(**{name: importlib.import_module("pandas").arrays.ArrowExtensionArray(results)})


def _extend(part: Any, name: str, expression: Formula | Rule, scale: int,
            partition_info: dict[str, Any] | None = None) -> Any:
    return _with_results(part, name, _results(part, expression, arrow_type(expression, scale), partition_info))


def _keep(part: Any, expression: Formula | Rule, partition_info: dict[str, Any] | None = None) -> Any:
    return part[_results(part, expression, None, partition_info).to_numpy(zero_copy_only=False)]


def with_column(frame: Any, name: str, expression: Formula | Rule, *, scale: int = 2) -> Any:
    """The frame with a column of results, which replaces one of that name. Decimals get `scale` places."""
    meta = _with_results(frame._meta, name, pyarrow().array([], arrow_type(expression, scale)))
    return frame.map_partitions(_extend, name, expression, scale, meta=meta)


def where(frame: Any, expression: Formula | Rule) -> Any:
    """The rows for which the expression is true."""
    check_expression(expression)
    return frame.map_partitions(_keep, expression, meta=frame._meta)
