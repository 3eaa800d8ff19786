"""Runs xeval on mutations of the script tests, and keeps each one that crashes it or outlasts its time limit.

A mutation splices tokens of other tests and awkward values into a test, so that most still parse and reach the library.
"""

import argparse
import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

SCRIPTS = Path(__file__).resolve().parent / "scripts"
EXTENSIONS = (".l", ".dict", ".gura", ".nlp", ".calc", ".sheet", ".elam")
LIMITS = ("--max-time=0.3", "--max-memory=64M")
PATIENCE = 10  # Seconds, which is generous even for a sanitized build on a busy machine.

TOKEN = re.compile(r"""\s+|\d+(?:\.\d+)?|\w+|"[^"\n]*"|'[^'\n]*'|.""", re.DOTALL)
COMMENT = re.compile(r"(?:#|//) .*")
AWKWARD_NUMBERS = ("0", "1", "(0-1)", "2147483648", "9223372036854775807", "(0-9223372036854775807-1)", "9" * 30)
AWKWARD_STRINGS = ('""', '"ñ𝄞"', '" "')


def tokens_of(path: Path) -> list[str]:
    return TOKEN.findall(COMMENT.sub("", path.read_text(encoding="utf-8", errors="replace")))


def is_operand(token: str) -> bool:
    return token[0].isalnum() or (len(token) > 1 and token[0] in "\"'")


def mutate(tokens: Sequence[str], other: Sequence[str], chance: random.Random) -> str:
    mutant = list(tokens)
    operands = [token for token in (*tokens, *other) if is_operand(token)]
    for _ in range(chance.randint(1, 3)):
        places = [index for index, token in enumerate(mutant) if is_operand(token)]
        if not places:
            break
        at = chance.choice(places)
        kind = chance.random()
        if kind < 0.1:
            del mutant[at:at + chance.randint(1, 4)]
        elif kind < 0.2:
            start = chance.randrange(len(other))
            mutant[at:at] = other[start:start + chance.randint(1, 12)]
        elif kind < 0.6:
            mutant[at] = chance.choice(AWKWARD_STRINGS if mutant[at][0] in "\"'" else AWKWARD_NUMBERS)
        else:
            mutant[at] = chance.choice(operands)
    return "".join(mutant)


def fault(xeval: Path, program: Path, stress: bool) -> str | None:
    """What is wrong with the way that xeval ended, or None."""
    try:
        result = subprocess.run(
            [xeval, *LIMITS, program],
            env={**os.environ, "XEVAL_GC_STRESS": str(int(stress))},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            timeout=PATIENCE,
        )
    except subprocess.TimeoutExpired:
        return "outlasted its time limit"
    if result.returncode < 0:
        return f"ended by signal {-result.returncode}"
    report = re.search(rb".*(?:Sanitizer|: runtime error: |error: internal error).*", result.stderr)
    return report[0].decode(errors="replace") if report else None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--xeval", type=Path, required=True)
    parser.add_argument("--seconds", type=float, default=60, help="how long to go on (default: 60)")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", choices=EXTENSIONS, action="append", help="only this language; may be repeated")
    parser.add_argument("--keep", type=Path, default=Path("build/fuzz"), help="the folder for what is found")
    options = parser.parse_args()

    corpus = {suffix: [tokens_of(path) for path in sorted(SCRIPTS.rglob("*" + suffix))] for suffix in EXTENSIONS}
    suffixes = [suffix for suffix in options.only or EXTENSIONS for _ in corpus[suffix]]
    chance = random.Random(options.seed)
    deadline = time.monotonic() + options.seconds
    runs = found = 0
    with tempfile.TemporaryDirectory() as folder:
        while time.monotonic() < deadline:
            runs += 1
            suffix = chance.choice(suffixes)
            program = Path(folder, "mutant" + suffix)
            tokens, other = chance.choices([tokens for tokens in corpus[suffix] if tokens], k=2)
            program.write_text(mutate(tokens, other, chance), encoding="utf-8")
            if problem := fault(options.xeval.resolve(), program, stress=runs % 4 == 0):
                found += 1
                options.keep.mkdir(parents=True, exist_ok=True)
                print(f"{shutil.copy(program, options.keep / f'{options.seed}-{runs}{suffix}')}: {problem}", flush=True)
    print(f"{runs - found} passed, {found} failed")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
