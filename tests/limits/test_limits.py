"""Tries the tables of shapes.py and scripts.py on every language, and that of families.py.

Time is checked as CPU time, which a busy machine cannot lengthen as it does the time on the clock.
"""

import functools
import os
import re
import subprocess
import tempfile
import unittest
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path

from tests.cli.case import PATIENCE, XEVAL, built_languages, needs

from . import scripts
from .families import FAMILIES
from .shapes import FLAT, NESTED, SUM, expand

# The sanitizers take much time, memory and stack of their own.
IS_SANITIZED = b"__asan_init" in Path(XEVAL).read_bytes()

# So does qemu, which `./dev arm64` starts by a script of this name.
IS_EMULATED = Path(XEVAL).name == "emulated"

SMALL_STACK = 512
TOO_DEEP = "depth limit|too deep|nested scopes|nesting limit of 1000 levels was exceeded in JSON"

# The other languages fit in what an embedded engine has by default.
MEBIBYTES_FOR_A_MILLION_TERMS = {"gura": 512, "newlang": 320, "sheet": 768, "table": 768}


@dataclass(frozen=True)
class Outcome:
    exit_code: int
    stdout: str
    stderr: str
    seconds: float
    mebibytes: float


def run(language: str, program: str, *flags: str, stack: int = 8192) -> Outcome:
    """The stack's size is in KiB."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "a").write_text(program, encoding="utf-8")
        limited = ["prlimit", f"--stack={(8 * stack if IS_SANITIZED else stack) << 10}"]
        measured = ["time", "--quiet", "--output=usage", "--format=%U %S %M"]
        result = subprocess.run(
            [*limited, *measured, XEVAL, "--lang", language, *flags, "a"],
            cwd=folder,
            env={**os.environ, "XEVAL_GC_STRESS": "0"},
            capture_output=True,
            text=True,
            timeout=PATIENCE,
        )
        user, system, kibibytes = map(float, Path(folder, "usage").read_text().split())
    return Outcome(result.returncode, result.stdout, result.stderr, user + system, kibibytes / 1024)


@functools.cache
def idle_mebibytes(language: str) -> float:
    """The size of the process itself, with room for the code that a longer run pages in."""
    return run(language, "1").mebibytes + 4


def rows(table: Mapping[str, Iterable[str]]) -> Iterator[tuple[str, str]]:
    return ((language, row) for language in built_languages() for row in table.get(language, []))


def guarded(table: scripts.Table) -> Iterator[tuple[str, str]]:
    for language, script in rows(table):
        start, newline, last = script.rpartition("\n")
        yield language, start + newline + scripts.CATCHING[language].replace("§", last)


class LimitTest(unittest.TestCase):
    def assert_prints(self, outcome: Outcome, text: str) -> None:
        self.assertEqual((outcome.exit_code, outcome.stdout.strip(), outcome.stderr), (0, text, ""))

    def assert_limit(self, outcome: Outcome, words: str) -> None:
        """The report is short, and has a line and a column."""
        self.assertEqual((outcome.exit_code, outcome.stdout[:200]), (4, ""), outcome.stderr[:300])
        self.assertRegex(outcome.stderr.partition("\n")[0], rf"^[^:]+:\d+:\d+: error: .*({words})")
        self.assertLess(len(outcome.stderr), 4000)

    def assert_at_most(self, used: float, allowed: float) -> None:
        if not IS_SANITIZED and not IS_EMULATED:
            self.assertLessEqual(used, allowed)


class SourceTest(LimitTest):
    def test_every_language_has_rows(self) -> None:
        for languages in (set(NESTED), set(FLAT), set(scripts.CATCHING), set(scripts.SLOW)):
            self.assertLessEqual(set(built_languages()), languages)

    def test_nesting_at_and_past_its_edge(self) -> None:
        for language, shape in rows(NESTED):
            with self.subTest(language, shape=shape):
                deepest = run(language, expand(shape, 1000))
                self.assertEqual((deepest.exit_code, deepest.stderr[:200]), (0, ""))
                self.assert_limit(run(language, expand(shape, 1001)), "nesting limit of 1000 levels")

    def test_the_deepest_nesting_on_a_small_stack(self) -> None:
        for language, shape in rows(NESTED):
            with self.subTest(language, shape=shape):
                outcome = run(language, expand(shape, 1000), stack=SMALL_STACK)
                if outcome.exit_code != 0:
                    self.assert_limit(outcome, "too deep for the stack")

    def test_nesting_that_is_never_closed(self) -> None:
        for language, shape in rows(NESTED):
            with self.subTest(language, shape=shape):
                unclosed = re.sub("(».*?)«.*»", r"\1", shape)
                self.assert_limit(run(language, expand(unclosed, 30_000)), "nesting limit")

    def test_a_flat_chain_is_not_nesting(self) -> None:
        count = 10_000
        for language, shape in rows(FLAT):
            with self.subTest(language, shape=shape):
                outcome = run(language, expand(shape, count), "--print", stack=SMALL_STACK)
                self.assert_prints(outcome, expand(FLAT[language][shape], count))

    def test_a_sum_of_a_million_terms(self) -> None:
        for language in built_languages():
            with self.subTest(language):
                memory = MEBIBYTES_FOR_A_MILLION_TERMS.get(language, 256)
                outcome = run(language, expand(SUM, 1_000_000), "--print", f"--max-memory={memory}M")
                self.assert_prints(outcome, "1000000")

    def test_the_compiler_keeps_to_the_limits(self) -> None:
        for language in built_languages():
            with self.subTest(language):
                program = expand(SUM, 4_000_000)
                outcome = run(language, program, "--check", "--max-memory=32M")
                self.assert_limit(outcome, "memory limit of 32 MiB")
                self.assert_at_most(outcome.mebibytes, 32 + idle_mebibytes(language))
                outcome = run(language, program, "--check", "--max-time=0.05")
                self.assert_limit(outcome, "time limit")
                self.assert_at_most(outcome.seconds, 0.05 + 0.2)

    def test_huge_numbers(self) -> None:
        digits = "1234567890" * 600
        for language in set(built_languages()) - {"cel"}:  # Its integers have 64 bits.
            with self.subTest(language):
                self.assert_prints(run(language, f"{digits} - {digits} + 7", "--print"), "7")
                outcome = run(language, digits * 300, "--print", "--max-time=0.1")
                # A decimal has a greatest size too, and which is met first depends on the machine.
                self.assert_limit(outcome, "time limit|1e10000 or more")
                self.assert_at_most(outcome.seconds, 0.1 + 0.2)

    def test_source_size_at_and_past_its_edge(self) -> None:
        largest = "7".ljust(64 << 20)
        for language in built_languages():
            with self.subTest(language):
                self.assert_prints(run(language, largest, "--print"), "7")
                outcome = run(language, largest + " ")
                self.assertEqual(outcome.exit_code, 4)
                self.assertIn("64 MiB", outcome.stderr)


class ScriptTest(LimitTest):
    def test_endless_recursion(self) -> None:
        for language, script in guarded(scripts.RECURSION):
            for stack in (SMALL_STACK, 8192):
                with self.subTest(language, script=script, stack=stack):
                    self.assert_limit(run(language, script, stack=stack), TOO_DEEP)

    def test_deep_and_endless_data(self) -> None:
        for language, script in guarded(scripts.DEPTHS):
            with self.subTest(language, script=script):
                self.assert_limit(run(language, script, stack=SMALL_STACK), TOO_DEEP)

    def test_printing_a_cycle(self) -> None:
        for language, script in rows(scripts.CYCLES):
            with self.subTest(language, script=script):
                self.assert_prints(run(language, script), scripts.CYCLES[language][script])

    def test_steps(self) -> None:
        for language, script in guarded(scripts.ENDLESS):
            with self.subTest(language, script=script):
                self.assert_limit(run(language, script, "--max-steps=1000000"), "step limit of 1000000")

    def test_time(self) -> None:
        for language, script in (*guarded(scripts.ENDLESS), *guarded(scripts.SLOW)):
            with self.subTest(language, script=script[:200]):
                outcome = run(language, script, "--max-time=0.1")
                self.assert_limit(outcome, "time limit of 0.1 s")
                self.assert_at_most(outcome.seconds, 0.1 + 0.2)

    def test_time_holds_within_one_name(self) -> None:
        for language in built_languages():
            with self.subTest(language):
                self.assert_at_most(run(language, "é" * 20_000_000, "--max-time=0.1").seconds, 0.1 + 0.2)

    def test_a_huge_string_can_be_indexed(self) -> None:
        for language, script in rows(scripts.HUGE_STRINGS):
            with self.subTest(language):
                self.assert_prints(run(language, script), "é")

    def test_memory(self) -> None:
        for language, script in guarded(scripts.GROWTH):
            with self.subTest(language, script=script):
                outcome = run(language, script, "--max-memory=32M")
                self.assert_limit(outcome, "memory limit of 32 MiB")
                self.assert_at_most(outcome.mebibytes, 32 + idle_mebibytes(language))

    def test_a_known_size_is_refused_before_the_work(self) -> None:
        for language, script in guarded(scripts.BOMBS):
            with self.subTest(language, script=script):
                outcome = run(language, script)
                self.assert_limit(outcome, "bits|memory limit of 4 GiB|size limit")
                self.assert_at_most(outcome.mebibytes, 30)


@needs("dict")
class FamilyTest(LimitTest):
    def test_each_family_of_the_library(self) -> None:
        for family, table in FAMILIES.items():
            for script, words in table.items():
                with self.subTest(family, script=script):
                    outcome = run("dict", script, "--max-time=0.1", "--max-memory=64M")
                    self.assert_limit(outcome, f"{words}|time limit" if IS_SANITIZED else words)
                    self.assert_at_most(outcome.seconds, 0.1 + 0.2)
                    self.assert_at_most(outcome.mebibytes, 64 + idle_mebibytes("dict"))
