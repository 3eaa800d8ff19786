"""The code blocks of a Markdown page. Each is run, or says that it is not a program."""

import re
import shlex
import tempfile
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from .process import Failed, Skipped, Xeval, lines_of, require_lines
from .script import Expectation

ROOT = Path(__file__).resolve().parents[2]
FENCE = re.compile(
    r"^[ \t]*(?P<fence>`{3,}|~{3,})(?P<info>[^`\n]*)\n(?P<body>.*?)^[ \t]*(?P=fence)[ \t]*$", re.MULTILINE | re.DOTALL
)
# Four spaces after a blank line make a code block too, unless they continue a list item.
INDENTED = re.compile(r"^(?![ \t]|[-*+] |\d+\. ).+\n\n+(?P<body>(?: {4}|\t)\S)", re.MULTILINE)
EXTENSIONS = {"elena": "l", "newlang": "nlp", "dialect": "txt"}


@dataclass
class Block:
    line: int
    kind: str
    words: list[str]
    body: str
    file: str | None = None
    input: "Block | None" = None
    output: "Block | None" = None


def line_at(page: str, offset: int) -> int:
    return page.count("\n", 0, offset) + 1


def read_blocks(page: str) -> list[Block]:
    """The fenced blocks, with each `input` and `output` attached to the block before it."""
    blocks: list[Block] = []
    for match in FENCE.finditer(page):
        kind, *words = shlex.split(match["info"]) or [""]
        block = Block(line_at(page, match.start()), kind, [], textwrap.dedent(match["body"]))
        for word in words:
            if word.startswith("file="):
                block.file = word.removeprefix("file=")
            else:
                block.words.append(word)
        if kind == "input" and blocks and not blocks[-1].input and not blocks[-1].output:
            blocks[-1].input = block
        elif kind == "output" and blocks and not blocks[-1].output:
            blocks[-1].output = block
        else:
            blocks.append(block)
    return blocks


def indented_blocks(page: str) -> list[int]:
    prose = FENCE.sub(lambda match: " \n" * match[0].count("\n") + " ", page)
    return [line_at(prose, match.start("body")) for match in INDENTED.finditer(prose)]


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
    elif block.kind == "console" and not block.output:
        run_console(xeval, block, folder)
    else:
        run_program(xeval, block, folder)


def is_prose(block: Block) -> bool:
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
        for index, block in enumerate(blocks):
            try:
                run_block(xeval, block, blocks[index + 1:], folder)
                yield block.line, None
            except (Failed, Skipped) as problem:
                yield block.line, problem
