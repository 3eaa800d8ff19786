"""--plugin, and the tutorial whose language it loads here."""

import os
import platform
import re
import subprocess
import unittest
from pathlib import Path

from tests.runner.blocks import read_blocks
from tests.runner.page import ROOT

from .case import XEVAL, CommandTest, Result, needs

PLUGIN = Path(XEVAL).with_name("pebble.so")
STAMP = b"\1xeval plugin for version "


class Loading(CommandTest):
    def load(self, contents: bytes) -> Result:
        return self.xeval(f"--plugin={self.save('mine.so', contents)}", "--lang=pebble", "-e", "1 + 1")

    def patched(self, old: bytes, new: bytes) -> bytes:
        contents = PLUGIN.read_bytes()
        self.assertIn(old, contents)
        self.assertEqual(len(old), len(new))
        return contents.replace(old, new)

    def version(self) -> str:
        return self.xeval("--version").stdout.decode().split()[1]

    def test_a_bare_name_is_a_file_in_the_working_folder(self) -> None:
        self.assert_prints(self.load(PLUGIN.read_bytes()), "2\n")

    def test_the_language_is_listed(self) -> None:
        listing = self.xeval(f"--plugin={PLUGIN}", "--languages").stdout.decode()
        self.assertRegex(listing, r"(?m)^pebble +\.pebble +the tutorial's language$")

    def test_another_version_must_be_rebuilt(self) -> None:
        version = self.version()
        other = re.sub(r"\d", "9", version)
        result = self.load(self.patched(STAMP + version.encode(), STAMP + other.encode()))
        self.assert_fails(result, 2, "'mine.so'", f"built for xeval {other}", f"rebuild it against xeval {version}")

    def test_so_must_one_that_needs_what_is_not_there(self) -> None:
        self.assert_fails(self.load(self.patched(b"7Builder4loop", b"7Builder4lope")), 2, "4lope", "rebuild it")

    def test_files_that_are_no_plugins(self) -> None:
        whole = PLUGIN.read_bytes()
        for contents, complaint in [
            (b"", "not a shared object"),
            (b"print 1;\n", "not a shared object"),
            (whole[:10], "cut short"),
            (whole[: len(whole) // 2], "cut short"),
            (self.patched(STAMP, STAMP.upper()), "no XEVAL_PLUGIN entry"),
        ]:
            with self.subTest(complaint, size=len(contents)):
                self.assert_fails(self.load(contents), 2, "cannot load the plugin 'mine.so'", complaint)

    def test_files_that_cannot_be_read(self) -> None:
        self.assert_fails(self.xeval("--plugin=none.so", "-e", "1"), 2, "'none.so'", "No such file")
        self.assert_fails(self.xeval("--plugin=.", "-e", "1"), 2, "'.'", "directory")

    def test_what_the_entry_throws_names_the_plugin(self) -> None:
        copy = self.save("again.so", PLUGIN.read_bytes())
        self.assert_fails(self.xeval(f"--plugin={PLUGIN}", f"--plugin={copy}", "-e", "1"), 2, "'again.so'", "'pebble'")

    def test_exceptions_cross_in_both_directions(self) -> None:
        flags = [f"--plugin={PLUGIN}", f"--plugin={PLUGIN.with_name('throwing_plugin.so')}", "--lang=pebble", "-e"]
        self.assert_fails(self.xeval(*flags, 'fail("oops")'), 1, "-e:1:5", "oops")
        self.assert_fails(self.xeval(*flags, 'parse("x")'), 1, "-e:1:6", "stoi")
        self.assert_prints(self.xeval(*flags, "fn f() { 1 / 0 } guard(f)"), "division by zero, 0 in flight\n")

    def test_the_command_exports_its_public_interface_and_no_more(self) -> None:
        def functions(*flags: str) -> set[str]:
            listing = subprocess.run(["nm", "-C", *flags], capture_output=True, text=True, check=True).stdout
            return set(re.findall(r" T xeval::(.*)", listing))

        internal = re.compile(r"(core|api|cel|cli|dict)::|detail::([A-Z]|operator==)")
        exported = functions("-D", XEVAL)
        self.assertIn("language::Builder::nil()", exported)
        symbols = f"{XEVAL}.debug" if Path(f"{XEVAL}.debug").exists() else XEVAL
        self.assertEqual(exported, {name for name in functions(symbols) if not internal.match(name)})


class Pebble(CommandTest):
    def run_text(self, text: str | bytes, *flags: str) -> Result:
        return self.xeval(f"--plugin={PLUGIN}", *flags, self.save("main.pebble", text))

    def test_nesting_at_and_past_the_limit(self) -> None:
        for before, after in [("(", ")"), ("[", "]"), ("-", ""), ("if 1 {", "}"), ("fn f() {", "}")]:
            with self.subTest(before):
                self.assert_prints(self.run_text(before * 1000 + "1" + after * 1000), "")
                self.assert_fails(self.run_text(before * 1001 + "1" + after * 1001), 4, "main.pebble:1:", "nesting")

    def test_a_flat_chain_is_not_nesting(self) -> None:
        self.assert_prints(self.run_text("print 0" + "+1" * 200_000), "200000\n")

    def test_memory_counts_while_compiling(self) -> None:
        self.assert_fails(self.run_text("print 0" + "+1" * 200_000, "--max-memory=2M"), 4, "memory")

    @unittest.skipUnless(platform.machine() in ("x86_64", "aarch64"), "needs machine code")
    @unittest.skipIf(os.environ.get("XEVAL_BACK_END") == "", "this build makes no machine code")
    def test_a_hot_loop_becomes_machine_code(self) -> None:
        self.environment.pop("XEVAL_JIT", None)
        result = self.run_text("fn count(n) { while n > 0 { n = n - 1 } } count(100000)", "--dump=asm")
        self.assertRegex(result.stdout.decode(), r"(?s)count.*\bsubs?\b")

    def test_files_as_people_save_them(self) -> None:
        for encoding in ("utf-8-sig", "utf-16"):
            self.assert_prints(self.run_text('#!/bin/xeval\r\nprint "é";\r\nprint 2'.encode(encoding)), "é\n2\n")
        self.assert_fails(self.run_text('print "é"'.encode("latin-1")), 3, "main.pebble:1:8", "UTF-8")

    @needs("calc")
    def test_the_plugins_functions_serve_every_language(self) -> None:
        self.assert_fails(self.xeval(f"--plugin={PLUGIN}", "-e", 'point(1, "a")'), 1, "-e:1:", "point")


class Tutorial(CommandTest):
    def test_the_listings_are_the_example(self) -> None:
        """In order, they are the whole of its code, but for what only frames it."""
        def code(text: str) -> list[str]:
            frame = re.compile(r"$|// clang-format|// Pebble|(}  // )?namespace")
            return [line for line in map(str.strip, text.splitlines()) if not frame.match(line)]

        blocks = read_blocks((ROOT / "docs/new-language.md").read_text())
        for kind, name in [("cpp", "pebble.cpp"), ("cmake", "CMakeLists.txt")]:
            listed = "".join(block.body for block in blocks if block.kind == kind and "no-run" in block.words)
            self.assertEqual(code(listed), code((ROOT / "examples/pebble" / name).read_text()))
