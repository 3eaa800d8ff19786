"""The Python blocks of the docs, and the command, from outside the checkout."""

import sys
import tempfile
import unittest
from pathlib import Path

import xeval
from tests.package.consumer import ROOT, run
from tests.runner.blocks import read_blocks


class Docs(unittest.TestCase):
    def test_the_blocks_of_each_page(self) -> None:
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        pages = []
        for page in [ROOT / "README.md", *ROOT.glob("docs/**/*.md")]:
            blocks = [block for block in read_blocks(page.read_text()) if block.kind == "python" and block.output]
            if blocks:
                pages.append(page.name)
                output = run(sys.executable, "-c", "".join(block.body for block in blocks), cwd=folder)
                self.assertEqual(output, "".join(block.output.body for block in blocks if block.output), page)
        self.assertLessEqual({"README.md", "python.md"}, set(pages))

    def test_the_wheel_has_the_command(self) -> None:
        self.assertEqual(run(Path(sys.executable).with_name("xeval"), "--version"), f"xeval {xeval.__version__}\n")
