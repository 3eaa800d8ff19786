"""Installs the Python package from a git URL. That compiles the library anew, so `./dev pip` runs it, and not ctest."""

import sys
import tempfile
import unittest
from pathlib import Path

from tests.package.consumer import ROOT, run
from tests.package.fetched import publish
from tests.runner.blocks import read_blocks


class FromGit(unittest.TestCase):
    def test_the_sample_of_the_readme_runs(self) -> None:
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        run(sys.executable, "-m", "venv", folder / "venv")
        run(folder / "venv/bin/pip", "install", "--no-index", "git+" + publish(folder / "repository"))
        [sample] = [block for block in read_blocks((ROOT / "README.md").read_text()) if block.kind == "python"]
        output = run(folder / "venv/bin/python", "-c", sample.body, cwd=folder)
        self.assertEqual(output, sample.output and sample.output.body)
        self.assertEqual(run(folder / "venv/bin/xeval", "-e", "6 * 7"), "42\n")
