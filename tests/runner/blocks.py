"""Finding the code blocks of a Markdown page."""

import re
import shlex
import textwrap
from dataclasses import dataclass

FENCE = re.compile(
    r"^[ \t]*(?P<fence>`{3,}|~{3,})(?P<info>[^`\n]*)\n(?P<body>.*?)^[ \t]*(?P=fence)[ \t]*$", re.MULTILINE | re.DOTALL
)
# Four spaces after a blank line make a code block too, unless they continue a list item.
INDENTED = re.compile(r"^(?![ \t]|[-*+] |\d+\. ).+\n\n+(?P<body>(?: {4}|\t)\S)", re.MULTILINE)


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
