"""Prices a partitioned Parquet data set of orders to the cent, with Dask or with Spark.

    python _price_orders.py dask orders/ priced/

The orders have the columns `price` (a decimal), `qty` and `country`, and are partitioned by country.
"""

import argparse
import importlib
from decimal import Decimal
from typing import Any

import xeval
import xeval.dask
import xeval.spark

ORDERED = xeval.Rule("qty > 0", "cel")
TOTAL = xeval.Rule('=ROUND(price * qty * IF(qty >= 10, 0.95, 1) * IF(country = "DE", 1.19, 1.2), 2)', "sheet",
                   result=Decimal)


def price_with_dask(source: str, target: str) -> None:
    orders = importlib.import_module("dask.dataframe").read_parquet(source)
    priced = xeval.dask.with_column(xeval.dask.where(orders, ORDERED), "total", TOTAL)
    priced.to_parquet(target, partition_on=["country"], write_index=False)


def price_with_spark(session: Any, source: str, target: str) -> None:
    orders = session.read.parquet(source)
    priced = xeval.spark.with_column(xeval.spark.where(orders, ORDERED), "total", TOTAL)
    priced.write.partitionBy("country").parquet(target)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scheduler", choices=["dask", "spark"])
    parser.add_argument("source")
    parser.add_argument("target")
    words = parser.parse_args()
    if words.scheduler == "dask":
        price_with_dask(words.source, words.target)
    else:
        builder = importlib.import_module("pyspark.sql").SparkSession.builder
        price_with_spark(builder.getOrCreate(), words.source, words.target)
