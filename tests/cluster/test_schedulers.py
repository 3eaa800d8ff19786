"""Spark and Dask, each with two workers on 127.0.0.1, must give what one process does."""

import importlib
import os
import random
import runpy
import sys
import tempfile
import unittest
from decimal import Decimal
from pathlib import Path
from typing import Any
from unittest import mock

import xeval
import xeval.dask
import xeval.spark
from tests.package.consumer import ROOT

pa, parquet = map(importlib.import_module, ("pyarrow", "pyarrow.parquet"))

EXAMPLE = runpy.run_path(str(ROOT / "examples/cluster/_price_orders.py"))
LOOPBACK = "127.0.0.1"
FORMULA = xeval.Formula("sqrt(id) * qty", ["id", "qty"])
FAILS = xeval.Rule("100 / (id - 777)", result=int)


class Schedulers(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        chance = random.Random(1)
        self.orders = pa.Table.from_pylist([
            {"id": n, "price": Decimal(chance.randrange(10**5)) / 100, "qty": chance.choice([None, *range(15)]),
             "country": chance.choice(["DE", "FR", "IT"])} for n in range(30_000)])
        self.source, self.target = str(self.folder / "orders"), str(self.folder / "priced")
        parquet.write_to_dataset(self.orders, self.source, partition_cols=["country"])

    def check_prices(self) -> None:
        priced = parquet.read_table(self.target).sort_by("id")
        alone = [(row["id"], EXAMPLE["TOTAL"](row)) for row in self.orders.to_pylist() if row["qty"]]
        self.assertEqual(list(zip(priced["id"].to_pylist(), priced["total"].to_pylist())), alone)

    def check_column(self, table: Any) -> None:
        self.assertEqual(table.sort_by("id")["y"].to_pylist(), FORMULA.apply(self.orders).to_pylist())

    def test_dask(self) -> None:
        distributed = importlib.import_module("distributed")
        cluster = self.enterContext(distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, host=LOOPBACK, dashboard_address=f"{LOOPBACK}:0",
            worker_dashboard_address=f"{LOOPBACK}:0", local_directory=str(self.folder)))
        client = self.enterContext(distributed.Client(cluster))
        workers = client.run(os.getpid)
        frame = importlib.import_module("dask.dataframe").read_parquet(self.source)

        with self.assertRaisesRegex(xeval.Error, r"id=777 in partition \d+ \(row \d+"):
            xeval.dask.with_column(frame, "y", FAILS).compute()
        with self.assertRaisesRegex(xeval.Error, r"0.125 does not fit .* id=777 in partition"):
            xeval.dask.with_column(frame, "y", xeval.Rule("id == 777 ? 1 / 8 : 1", "table", result=Decimal)).compute()
        self.assertEqual(len(xeval.dask.where(frame, xeval.Formula("id / id", ["id"]))), len(self.orders) - 1)
        self.check_column(pa.Table.from_pandas(xeval.dask.with_column(frame, "y", FORMULA).compute()))
        EXAMPLE["price_with_dask"](self.source, self.target)
        self.check_prices()
        self.assertEqual(client.run(os.getpid), workers)

    def test_spark(self) -> None:
        pyspark = importlib.import_module("pyspark")
        self.enterContext(mock.patch.dict(os.environ, SPARK_LOCAL_IP=LOOPBACK, SPARK_LOCAL_HOSTNAME=LOOPBACK,
                                          SPARK_HOME=pyspark.__path__[0], SPARK_SCALA_VERSION="2.13",
                                          PYSPARK_PYTHON=sys.executable))
        settings = {"spark.driver.bindAddress": LOOPBACK, "spark.driver.host": LOOPBACK, "spark.ui.enabled": "false",
                    "spark.sql.warehouse.dir": str(self.folder), "spark.local.dir": str(self.folder)}
        builder = importlib.import_module("pyspark.sql").SparkSession.builder
        session = builder.master("local-cluster[2,1,1024]").config(map=settings).getOrCreate()
        self.addCleanup(session.stop)
        frame = session.read.parquet(self.source)

        def executors() -> set[int]:
            return {info.port() for info in session.sparkContext._jsc.sc().statusTracker().getExecutorInfos()}

        self.check_column(xeval.spark.with_column(frame, "y", FORMULA).toArrow())
        before = executors()
        with self.assertRaisesRegex(Exception, r"id=777 in partition \d+ \(row \d+"):
            xeval.spark.with_column(frame, "y", FAILS).collect()
        EXAMPLE["price_with_spark"](session, self.source, self.target)
        self.check_prices()
        self.assertLessEqual(before, executors())
