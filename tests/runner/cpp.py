"""Gathers the C++ blocks of Markdown pages into one program: python3 -m tests.runner.cpp OUTPUT PAGE...

The program takes the name of a block, and runs it.
"""

import hashlib
import re
import sys
from pathlib import Path

from .blocks import Block, read_blocks

INCLUDE = re.compile(r"^#include .*$", re.MULTILINE)
HEADERS = ["iostream", "map", "span", "string", "vector", "xeval/xeval.hpp"]


def name_of(block: Block) -> str:
    """It follows from the code alone, so a program that is out of date cannot pass for a block."""
    return "block_" + hashlib.sha256(block.body.encode()).hexdigest()[:12]


def is_declarations(block: Block) -> bool:
    return "declarations" in block.words


def code_of(page: Path, block: Block) -> str:
    body = f'#line {block.line + 1} "{page}"\n{INCLUDE.sub("", block.body)}'
    if is_declarations(block):
        return body
    if "int main()" not in body:
        body = f"void run() {{\n{body}}}\n"
    return f"namespace {name_of(block)} {{\n{body.replace('int main()', 'void run()')}}}\n"


def program(pages: list[Path]) -> str:
    includes = {f"#include <{header}>" for header in HEADERS}
    code, calls = [], []
    for number, page in enumerate(pages):
        blocks = [block for block in read_blocks(page.read_text(encoding="utf-8"))
                  if block.kind == "cpp" and "no-run" not in block.words and not block.file]
        includes.update(line for block in blocks for line in INCLUDE.findall(block.body))
        code += [f"namespace page_{number} {{\n", *(code_of(page, block) for block in blocks), "}\n"]
        calls += [f'  if (name == "{name_of(block)}") return page_{number}::{name_of(block)}::run(), 0;\n'
                  for block in blocks if not is_declarations(block)]
    return "".join([
        *(line + "\n" for line in sorted(includes)),
        *code,
        'int main(int count, char** words) {\n  const std::string name = count > 1 ? words[1] : "";\n',
        *calls,
        '  std::cerr << "this block is not built in; rebuild\\n";\n  return 1;\n}\n',
    ])


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(program([Path(page) for page in sys.argv[2:]]), encoding="utf-8")
