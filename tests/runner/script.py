"""Script tests: programs that say in their comments, or in a side file, what they must do."""

import re
import shlex
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from .process import Answer, Failed, Xeval, require_lines

SIDE_SUFFIX = ".expect"
EXIT_CODES = {"runtime": 1, "usage": 2, "syntax": 3, "limit": 4}

# Anything that starts with `expect` is taken, so that a misspelt directive fails instead of checking nothing.
DIRECTIVE = r"(?P<key>expect\b.*?|flags|arguments|stdin|large):(?: |$)(?P<text>.*)"
IN_COMMENT = re.compile(r"(?P<opener>#|//|/\*|--|;|%)\s*" + DIRECTIVE)
ON_ITS_OWN = re.compile(DIRECTIVE)
ERROR_KEY = re.compile(rf"expect (?P<kind>{'|'.join(EXIT_CODES)}) error(?: at (?P<place>\S+))?")


@dataclass
class Expectation:
    flags: list[str] = field(default_factory=list)
    arguments: list[str] = field(default_factory=list)
    stdin: str = ""
    is_large: bool = False

    stdout: list[str] = field(default_factory=list)
    stderr_parts: list[str] = field(default_factory=list)
    exit_code: int | None = None
    error: str | None = None
    error_place: str = ""

    def checks_something(self) -> bool:
        return bool(self.stdout or self.stderr_parts) or self.exit_code is not None

    def read_comments(self, name: str, program: str) -> None:
        for number, line in enumerate(program.split("\n"), 1):
            if match := IN_COMMENT.search(line.removesuffix("\r")):
                text = match["text"]
                if match["opener"] == "/*":
                    text = text.partition("*/")[0].rstrip()
                self._obey(match["key"], text, name, f"{name}:{number}:")

    def read_side_file(self, name: str, directives: str) -> None:
        for line in directives.splitlines():
            if match := ON_ITS_OWN.fullmatch(line):
                self._obey(match["key"], match["text"], name, "")
            elif line.strip() and not line.startswith("#"):
                raise Failed(f"not a directive: {line}")

    def _obey(self, key: str, text: str, name: str, own_place: str) -> None:
        if key == "expect":
            self.stdout.append(text.rstrip())
        elif key == "expect stderr" and text.strip():
            self.stderr_parts.append(text.strip())
        elif key == "expect exit" and text.strip().isdigit():
            self.exit_code = int(text)
        elif (match := ERROR_KEY.fullmatch(key)) and text.strip() and self.error is None:
            self.exit_code = EXIT_CODES[match["kind"]]
            self.error = text.strip()
            self.error_place = error_place(match["place"], name, "" if match["kind"] == "usage" else own_place)
        elif key == "flags":
            self.flags += shlex.split(text)
        elif key == "arguments":
            self.arguments += shlex.split(text)
        elif key == "stdin":
            self.stdin += text + "\n"
        elif key == "large":
            self.is_large = True
        else:
            raise Failed(f"a directive is unknown, repeated or lacks its text: '{key}: {text}'")

    def judge(self, answer: Answer) -> None:
        if answer.exit_code != (self.exit_code or 0):
            raise Failed(f"exit {answer.exit_code}, wanted {self.exit_code or 0}\n{answer.stderr[:2000]}")
        require_lines(self.stdout, answer.stdout)
        if self.error is not None:
            self._judge_report(self.error, answer.stderr)
        elif answer.stderr and not self.stderr_parts:
            raise Failed(f"wrote to stderr:\n{answer.stderr[:2000]}")
        for part in self.stderr_parts:
            if part not in answer.stderr:
                raise Failed(f"stderr lacks '{part}':\n{answer.stderr[:2000]}")

    def _judge_report(self, error: str, stderr: str) -> None:
        # Only the headline counts: the excerpt below it would show the very comment that holds the text.
        headline = re.search(r"^(.*?:) error: (.*)$", stderr, re.MULTILINE)
        if not headline or error not in headline[2]:
            raise Failed(f"the error does not say '{error}':\n{stderr[:2000]}")
        if f"/{self.error_place}" not in f"/{headline[1]}":
            raise Failed(f"the error is not at {self.error_place}\n{stderr[:2000]}")


def error_place(stated: str | None, name: str, own_place: str) -> str:
    """How the report must start."""
    if stated is None:
        return own_place
    if stated == "any":
        return ""
    return f"{name}:{stated}:" if re.fullmatch(r"[\d:]+", stated) else f"{stated}:"


def side_file(program: Path) -> Path:
    return program.with_name(program.name + SIDE_SUFFIX)


def read_expectation(program: Path) -> Expectation:
    expectation = Expectation()
    expectation.read_comments(program.name, program.read_bytes().decode(errors="replace"))
    if side_file(program).exists():
        expectation.read_side_file(program.name, side_file(program).read_text(encoding="utf-8"))
    return expectation


def run_script(xeval: Xeval, program: Path) -> None:
    expectation = read_expectation(program)
    if not expectation.checks_something():
        raise Failed("it expects nothing; a helper's name starts with _, or it lies beside a main.*")
    if xeval.stress and expectation.is_large:
        return
    words = [*expectation.flags, program.name, *expectation.arguments]
    expectation.judge(xeval.run(words, program.parent, expectation.stdin))


def find_tests(folder: Path) -> Iterator[Path]:
    """The programs and pages below a folder, without their helpers."""
    entries = sorted(entry for entry in folder.iterdir() if not entry.name.startswith(("_", ".")))
    mains = [entry for entry in entries if entry.stem == "main" and entry.is_file() and entry.suffix != ".toml"]
    if mains:
        yield from [main for main in mains if has_directives(main)] or mains
        return
    for entry in entries:
        if entry.is_dir():
            yield from find_tests(entry)
        elif not is_helper(entry, entries):
            yield entry


def has_directives(program: Path) -> bool:
    return side_file(program).exists() or b"expect" in program.read_bytes()


def is_helper(file: Path, neighbours: list[Path]) -> bool:
    """A side file or a dialect file that nothing uses is no helper, and so fails as a test."""
    if file.suffix == ".cpp":  # A page runs it, once it is built.
        return True
    if file.suffix == SIDE_SUFFIX:
        return file.with_suffix("").exists()
    if file.suffix == ".toml":
        name = file.name.encode()
        return any(name in other.read_bytes() for other in neighbours if other != file and other.is_file())
    return False
