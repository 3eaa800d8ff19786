"""Running xeval, and comparing what it printed."""

import difflib
import os
import re
import signal
import subprocess
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path


class Failed(Exception):
    """A test is malformed, or its answer is wrong."""


class Skipped(Exception):
    """A test needs a language that the build leaves out."""


@dataclass(frozen=True)
class Answer:
    exit_code: int
    stdout: str
    stderr: str


@dataclass(frozen=True)
class Xeval:
    """The program under test, and how to run it."""

    path: Path
    seconds: float
    stress: bool = False
    jit: str = ""  # The value of XEVAL_JIT.

    @property
    def plugin(self) -> Path:
        """The tutorial's language, which is built beside the program."""
        return self.path.with_name("pebble.so")

    def run(self, words: Sequence[str], folder: Path, stdin: str = "", merged: bool = False) -> Answer:
        if any(word.endswith(".pebble") for word in words):
            words = [f"--plugin={self.plugin}", *words]
        return self._execute([str(self.path), *words], folder, stdin, merged, {})

    def shell(self, command: str, folder: Path) -> Answer:
        """Runs a command line in which `xeval` is the program under test."""
        search_path = f"{self.path.parent}{os.pathsep}{os.environ.get('PATH', os.defpath)}"
        return self._execute(["bash", "-c", command], folder, "", True, {"PATH": search_path})

    def _execute(
        self, command: Sequence[str], folder: Path, stdin: str, merged: bool, variables: Mapping[str, str]
    ) -> Answer:
        with subprocess.Popen(
            command,
            cwd=folder,
            env={**os.environ, "XEVAL_GC_STRESS": str(int(self.stress)), "XEVAL_JIT": self.jit, **variables},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT if merged else subprocess.PIPE,
            start_new_session=True,
        ) as process:
            try:
                streams = process.communicate(stdin.encode(), self.seconds)
            except subprocess.TimeoutExpired:
                os.killpg(process.pid, signal.SIGKILL)
                raise Failed(f"no answer in {self.seconds:g} s") from None
        stdout, stderr = ((stream or b"").decode(errors="replace") for stream in streams)
        if process.returncode < 0:
            raise Failed(f"ended by {signal.Signals(-process.returncode).name}\n{stdout[-1000:]}{stderr[:2000]}")
        if "is not part of this build" in stdout + stderr:
            raise Skipped()
        return Answer(process.returncode, stdout, stderr)


def lines_of(text: str) -> list[str]:
    """The lines without their trailing spaces, which no comment can show."""
    return [line.rstrip() for line in text.removesuffix("\n").split("\n")] if text else []


def require_lines(wanted: Sequence[str], printed: str, elisions: bool = False) -> None:
    """With `elisions`, a wanted line `...` stands for any lines."""
    found = lines_of(printed)
    pattern = "".join(r"(?:.*\n)*" if elisions and line == "..." else re.escape(line) + "\n" for line in wanted)
    if not re.fullmatch(pattern, "".join(line + "\n" for line in found)):
        difference = list(difflib.unified_diff(wanted, found[: len(wanted) + 50], "wanted", "printed", lineterm=""))
        raise Failed("\n".join(line[:200] for line in difference[:40]))
