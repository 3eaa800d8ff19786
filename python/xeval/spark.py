"""Formulas and rules on Spark's data frames. Every worker needs xeval and pyarrow."""

import importlib
from collections.abc import Iterator
from typing import Any

from ._formula import Formula
from ._partitions import arrow_type, check_expression, compute, pyarrow
from ._rule import Rule

__all__ = ["where", "with_column"]


def _with_results(expression: Formula | Rule, wanted: Any, batches: Iterator[Any]) -> Iterator[tuple[Any, Any]]:
    partition = importlib.import_module("pyspark").TaskContext.get().partitionId()
    first_row = 0
    for batch in batches:
        yield batch, compute(expression, batch, wanted, partition, first_row)
        first_row += batch.num_rows


def with_column(frame: Any, name: str, expression: Formula | Rule, *, scale: int = 2) -> Any:
    """The frame with a column of results, which replaces one of that name. Decimals get `scale` places."""
    wanted = arrow_type(expression, scale)
    spark_type = importlib.import_module("pyspark.sql.pandas.types").from_arrow_type(wanted)
    sql = importlib.import_module("pyspark.sql.types")
    fields = list(frame.schema.fields)
    place = frame.columns.index(name) if name in frame.columns else len(fields)
    fields[place:place + 1] = [sql.StructField(name, spark_type)]

    def extend(batches: Iterator[Any]) -> Iterator[Any]:
        for batch, results in _with_results(expression, wanted, batches):
            columns = batch.columns
            columns[place:place + 1] = [results]
            yield pyarrow().record_batch(columns, names=[field.name for field in fields])

    return frame.mapInArrow(extend, sql.StructType(fields))


def where(frame: Any, expression: Formula | Rule) -> Any:
    """The rows for which the expression is true."""
    check_expression(expression)

    def keep(batches: Iterator[Any]) -> Iterator[Any]:
        for batch, mask in _with_results(expression, None, batches):
            yield batch.filter(mask)

    return frame.mapInArrow(keep, frame.schema)
