"""What the tests of the command line share: a folder of their own, and ways to run xeval in it."""

import functools
import os
import pty
import select
import subprocess
import tempfile
import unittest
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

XEVAL = str(Path(os.environ.get("XEVAL", "build/xeval")).resolve())

# Long enough for a slow build on a busy machine; it only keeps a hang from stopping the suite.
PATIENCE = 300

Result = subprocess.CompletedProcess[bytes]
Test = TypeVar("Test", bound=Callable[..., Any])


@functools.cache
def built_languages() -> list[str]:
    listing = subprocess.run([XEVAL, "--languages"], capture_output=True, text=True, check=True).stdout
    return [line.split()[0] for line in listing.splitlines()]


def needs(*languages: str) -> Callable[[Test], Test]:
    return unittest.skipUnless(set(languages) <= set(built_languages()), f"needs {' and '.join(languages)}")


class CommandTest(unittest.TestCase):
    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.environment = {name: value for name, value in os.environ.items() if name != "NO_COLOR"}
        self.environment.update(TERM="xterm", XEVAL_GC_STRESS="0")

    def save(self, name: str, text: str | bytes) -> str:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode() if isinstance(text, str) else text)
        return name

    def start(self, *words: str, **streams: Any) -> subprocess.Popen[bytes]:
        """Each stream is a pipe unless it is given."""
        pipes: dict[str, Any] = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
        process = subprocess.Popen([XEVAL, *words], cwd=self.folder, env=self.environment, **{**pipes, **streams})
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def xeval(self, *words: str, given: str = "", **streams: Any) -> Result:
        process = self.start(*words, **streams)
        stdout, stderr = process.communicate(given.encode(), PATIENCE)
        return subprocess.CompletedProcess(words, process.returncode, stdout or b"", stderr or b"")

    def terminal(self) -> tuple[int, int]:
        """The end that the test holds, and the end to give to xeval."""
        ends = pty.openpty()
        for end in ends:
            self.addCleanup(os.close, end)
        return ends

    def read_until(self, descriptor: int, ending: bytes) -> bytes:
        text = b""
        while ending not in text:
            self.assertTrue(select.select([descriptor], [], [], PATIENCE)[0], f"only got {text!r}")
            more = os.read(descriptor, 4096)
            self.assertTrue(more, f"the output ended after {text!r}")
            text += more
        return text

    def assert_prints(self, result: Result, stdout: str) -> None:
        self.assertEqual((result.returncode, result.stdout.decode(), result.stderr.decode()), (0, stdout, ""))

    def assert_fails(self, result: Result, exit_code: int, *parts: str, stdout: str = "") -> None:
        """The parts must be in the report's first line, since the next one echoes the source."""
        self.assertEqual((result.returncode, result.stdout.decode()), (exit_code, stdout), result.stderr)
        headline = result.stderr.decode().partition("\n")[0]
        for part in (": error: ", *parts):
            self.assertIn(part, headline)
