"""The runner fails what is wrong. A shell script stands in for xeval, so that any answer can be staged."""

import tempfile
import unittest
from pathlib import Path

from .page import run_page
from .process import Failed, Skipped, Xeval
from .script import find_tests, run_script


class RunnerTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        stand_in = self.save("_bin/xeval", '#!/bin/sh\nfor program; do :; done\n. "./$program"\n')
        stand_in.chmod(0o755)
        self.xeval = Xeval(stand_in, seconds=60)

    def save(self, name: str, text: str) -> Path:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path

    def script_passes(self, text: str) -> bool:
        try:
            run_script(self.xeval, self.save("a.sh", text))
        except Failed:
            return False
        return True

    def blocks_pass(self, text: str) -> list[bool]:
        return [problem is None for _, problem in run_page(self.xeval, self.save("a.md", text))]

    def test_output_must_match_line_for_line(self) -> None:
        self.assertTrue(self.script_passes("echo 1 # expect: 1\necho # expect:\n: /* expect: 2 */\necho 2"))
        self.assertFalse(self.script_passes("echo 12 # expect: 1"))
        self.assertFalse(self.script_passes("echo 1; echo 2 # expect: 1"))
        self.assertFalse(self.script_passes("echo 1; echo 2 >&2 # expect: 1"))
        self.assertFalse(self.script_passes("echo 1; exit 1 # expect: 1"))

    def test_a_script_must_expect_something_that_the_runner_knows(self) -> None:
        self.assertFalse(self.script_passes("true"))
        self.assertFalse(self.script_passes("echo 1 # expect: 1\n# expect runtime eror: x"))

    def test_an_error_needs_its_kind_line_and_text(self) -> None:
        fails = "printf 'a.sh:1:5: error: no luck\\n  excerpt\\n' >&2; exit 3 # expect "
        self.assertTrue(self.script_passes(fails + "syntax error: luck"))
        self.assertTrue(self.script_passes("\n" + fails + "syntax error at 1:5: luck"))
        self.assertFalse(self.script_passes("\n" + fails + "syntax error: luck"))
        self.assertFalse(self.script_passes(fails + "runtime error: luck"))
        self.assertFalse(self.script_passes(fails + "syntax error: excerpt"))

    def test_a_side_file_gives_flags_and_input(self) -> None:
        self.save("a.sh.expect", "flags: 'x y'\nstdin: z\nexpect: x y\nexpect: z\n")
        self.assertTrue(self.script_passes('echo "$1"; cat'))
        self.assertFalse(self.script_passes("cat"))

    def test_a_hang_or_a_crash_fails(self) -> None:
        self.assertFalse(self.script_passes("echo 1; kill -KILL $$ # expect: 1"))
        self.xeval = Xeval(self.xeval.path, seconds=0.1)
        self.assertFalse(self.script_passes("sleep 60 # expect exit: 0"))

    def test_stress_mode_reaches_all_but_large_scripts(self) -> None:
        self.xeval = Xeval(self.xeval.path, seconds=60, stress=True)
        self.assertFalse(self.script_passes("echo $XEVAL_GC_STRESS # expect: 0"))
        self.assertTrue(self.script_passes("echo $XEVAL_GC_STRESS # expect: 0\n# large: staged"))

    def test_a_language_that_is_not_built_is_skipped(self) -> None:
        with self.assertRaises(Skipped):
            self.script_passes("echo \"the language 'x' is not part of this build\" >&2 # expect: 1")

    def test_helpers_are_not_tests(self) -> None:
        for name in ("_lib.l", "b/main.l", "b/lib.l", "c.elam", "c.elam.expect", "lost.expect", "lost.toml", "my.toml"):
            self.save(name, "")
        self.save("a.txt", "# flags: --dialect=my.toml")
        found = [str(test.relative_to(self.folder)) for test in find_tests(self.folder)]
        self.assertEqual(found, ["a.txt", "b/main.l", "c.elam", "lost.expect", "lost.toml"])

    def test_a_block_is_checked_against_its_output(self) -> None:
        program = "```calc\ncat; echo 2; echo 3\n```\n\n```input\n1\n```\n"
        outputs = ["1\n2\n3", "1\n...", "1\n2"]
        page = "".join(f"{program}```output\n{output}\n```\n" for output in outputs)
        self.assertEqual(self.blocks_pass(page), [True, True, False])

    def test_a_console_block_sees_saved_files_and_exit_codes(self) -> None:
        page = "```sh file=x.sh\necho 1; exit 3\n```\n```console\n$ xeval x.sh\n1\n$ echo $?\n{}\n```\n"
        self.assertEqual(self.blocks_pass(page.format(3)), [True, True])
        self.assertEqual(self.blocks_pass(page.format(0)), [True, False])

    def test_a_block_that_is_neither_run_nor_marked_fails(self) -> None:
        self.assertEqual(self.blocks_pass("```text\nx\n```\n```cpp no-run\nx\n```\n- item\n\n    more\n"), [])
        for page in ("```\nx\n```\n", "```calc\ntrue\n```\n", "```toml file=unused.toml\n```\n", "Code:\n\n    x\n"):
            with self.subTest(page):
                self.assertEqual(self.blocks_pass(page), [False])
