"""The code blocks of a Markdown page. Each is run, or says that it is not a program."""

import re
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from . import cpp
from .blocks import Block, indented_blocks, read_blocks
from .process import Failed, Skipped, Xeval, lines_of, require_lines
from .script import Expectation

ROOT = Path(__file__).resolve().parents[2]
EXTENSIONS = {"elena": "l", "newlang": "nlp", "dialect": "txt"}


def run_console(xeval: Xeval, block: Block, folder: Path) -> None:
    before, *commands = re.split(r"^\$ ((?:.*\\\n)*.*)\n", block.body, flags=re.MULTILINE)
    if before or not commands:
        raise Failed("a console block starts with '$ '")
    exit_code = 0
    for command, wanted in zip(commands[::2], commands[1::2]):
        # The last command's exit code is handed on, for `echo $?`.
        answer = xeval.shell(f"(exit {exit_code}); {command}", folder)
        exit_code = answer.exit_code
        try:
            require_lines(lines_of(wanted), answer.stdout, elisions=True)
        except Failed as failure:
            raise Failed(f"$ {command}\n{failure}") from None


def run_program(xeval: Xeval, block: Block, folder: Path) -> None:
    name = block.file or f"example.{EXTENSIONS.get(block.kind, block.kind)}"
    (folder / name).write_text(block.body, encoding="utf-8")
    language = [] if block.kind == "dialect" else [f"--lang={block.kind}"]
    stdin = block.input.body if block.input else ""
    if block.output:
        answer = xeval.run([*language, *block.words, name], folder, stdin, merged=True)
        require_lines(lines_of(block.output.body), answer.stdout, elisions=True)
        return
    expectation = Expectation(flags=[*language, *block.words], stdin=stdin)
    expectation.read_comments(name, block.body)
    if not expectation.checks_something():
        raise Failed("give this block an output block or expect: comments, or mark it as text or no-run")
    expectation.judge(xeval.run([*expectation.flags, name, *expectation.arguments], folder, expectation.stdin))


def run_cpp(xeval: Xeval, block: Block, folder: Path) -> None:
    if cpp.is_declarations(block):
        return
    examples = replace(xeval, path=xeval.path.with_name("example_blocks"))
    answer = examples.run([cpp.name_of(block)], folder, block.input.body if block.input else "", merged=True)
    require_lines(lines_of(block.output.body) if block.output else [], answer.stdout, elisions=True)
    if answer.exit_code != 0:
        raise Failed(f"the exit code is {answer.exit_code}")


def save_file(name: str, block: Block, later: list[Block], folder: Path) -> None:
    stem = Path(name).stem
    if not any(stem in " ".join([*other.words, other.body]) for other in later):
        raise Failed(f"no later block uses {name}")
    (folder / name).write_text(block.body, encoding="utf-8")


def run_block(xeval: Xeval, block: Block, later: list[Block], folder: Path) -> None:
    if block.file:
        (folder / block.file).parent.mkdir(parents=True, exist_ok=True)
    if block.file and not block.output and "expect:" not in block.body:
        save_file(block.file, block, later, folder)
    elif block.kind == "cpp":
        run_cpp(xeval, block, folder)
    elif block.kind == "console" and not block.output:
        run_console(xeval, block, folder)
    else:
        run_program(xeval, block, folder)


def is_prose(block: Block) -> bool:
    # The suites that have the wheel and the installed package run these.
    if block.kind in ("python", "c") and block.output:
        return True
    return (block.kind == "text" or "no-run" in block.words) and not (block.file or block.input or block.output)


def run_page(xeval: Xeval, path: Path) -> Iterator[tuple[int, Failed | Skipped | None]]:
    """Runs the blocks in order in one folder, and gives each one's line and what kept it from passing."""
    page = path.read_text(encoding="utf-8")
    for line in indented_blocks(page):
        yield line, Failed("an indented code block is never run; fence it")
    blocks = [block for block in read_blocks(page) if not is_prose(block)]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for shared in ("examples", "bench", "grammars"):
            (folder / shared).symlink_to(ROOT / shared)
        (folder / "build").mkdir()
        (folder / "build" / "xeval").symlink_to(xeval.path)
        for example in xeval.path.parent.glob("example_*"):
            (folder / "build" / example.name).symlink_to(example)
        (folder / "build" / xeval.plugin.name).symlink_to(xeval.plugin)
        for index, block in enumerate(blocks):
            try:
                run_block(xeval, block, blocks[index + 1:], folder)
                yield block.line, None
            except (Failed, Skipped) as problem:
                yield block.line, problem
