"""Checks that includes point one way, among the layers (cli, tables, api, grammars, engine) and among sibling folders,
that the public headers and the command use nothing internal, and that the engine names no language."""

import re
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path, PurePath

# What each layer may include, besides its own files.
MAY_INCLUDE: dict[str, list[str]] = {
    "engine": [],
    "grammars": ["engine"],
    "api": ["engine", "grammars"],
    "tables": ["engine", "grammars", "api"],
    "c_api": ["engine", "api"],
    "cli": [],
}
# The stages that --dump shows are no part of the public interface.
DUMPS = PurePath("cli/dumps.cpp")
# The public headers of the engine, which may not include those of api/.
FOR_GRAMMARS = re.compile(r"xeval/(language(/\w+)?|version)\.hpp")
# What stands on the public headers alone, so that those cannot decay.
LIKE_A_PLUGIN = [PurePath("grammars/cel"), PurePath("grammars/dict")]
# The lowest folder, and the only one below the command that may include the system's own headers.
PLATFORM = PurePath("engine/platform")
SYSTEM = re.compile(r"sys/.*|(unistd|pthread|dlfcn|fcntl|dirent|malloc|signal|ucontext)\.h")
STANDARD = re.compile(r"[a-z_]+|std(bool|def|int)\.h")
INCLUDE = re.compile(r'\s*#\s*include\s*["<]([^">]+)')
LANGUAGE = re.compile(r"(?<![a-z])(elena|gura|newlang|elam|dict|calc|sheet|cel)(?![a-z])", re.IGNORECASE)


def public_header_may_include(file: PurePath, header: PurePath) -> bool:
    """Only what is installed with it, the standard library, and for grammar authors PEGTL."""
    if header.parts[0] == "xeval":
        # A host that writes no grammar need not have PEGTL.
        return not str(header).startswith("xeval/language")
    return bool(STANDARD.fullmatch(str(header))) or (file.parts[0] == "engine" and header.parts[0] == "tao")


def may_include(file: PurePath, header: PurePath) -> bool:
    own, other = file.parts[0], header.parts[0]
    if ".." in header.parts:
        return False
    if SYSTEM.fullmatch(str(header)) and own != "cli":
        return PLATFORM in file.parents
    if other == "xeval" and own in ("engine", "grammars"):
        return bool(FOR_GRAMMARS.fullmatch(str(header)))
    for folder in LIKE_A_PLUGIN:
        if folder in file.parents:
            return folder in header.parents or bool(STANDARD.fullmatch(str(header)))
    if file.parts[1] == "include":
        return public_header_may_include(file, header)
    if PLATFORM in file.parents and other == "engine":
        return PLATFORM in header.parents
    if file == DUMPS and other in ("engine", "api"):
        return True
    if own == other:
        return own != "grammars" or file.parts[1] == header.parts[1]
    return other in MAY_INCLUDE[own] or other not in [*MAY_INCLUDE, "tests"]


def faults(file: PurePath, text: str) -> Iterator[str]:
    for number, line in enumerate(text.split("\n"), 1):
        if (include := INCLUDE.match(line)) and not may_include(file, PurePath(include[1])):
            yield f"{file}:{number}: this layer may not include {include[1]}"
        elif file.parts[0] == "engine" and (language := LANGUAGE.search(line)):
            yield f"{file}:{number}: the engine names the language '{language[1]}'"


def siblings(file: PurePath, header: PurePath) -> tuple[PurePath, PurePath] | None:
    """The two folders at which the paths part, unless one lies in a folder above the other."""
    for size, (one, other) in enumerate(zip(file.parent.parts, header.parent.parts), 1):
        if one != other:
            return PurePath(*file.parts[:size]), PurePath(*header.parts[:size])
    return None


def cycles(texts: dict[PurePath, str]) -> Iterator[str]:
    """Rings of sibling folders that include each other, with one include for each step."""
    includes: dict[PurePath, dict[PurePath, str]] = {}
    for file, text in texts.items():
        for header in (PurePath(found[1]) for found in map(INCLUDE.match, text.split("\n")) if found):
            if header.parts[0] in MAY_INCLUDE and (pair := siblings(file, header)):
                includes.setdefault(pair[0], {}).setdefault(pair[1], f"{file} includes {header}")
    while True:
        try:
            TopologicalSorter(includes).prepare()
            return
        except CycleError as error:
            ring = error.args[1][::-1]
            steps = (includes[one].pop(other) for one, other in zip(ring, ring[1:]))
            yield "folders include each other: " + "; ".join(steps)


def main() -> int:
    root = Path(__file__).resolve().parents[2]
    files = sorted(file for layer in MAY_INCLUDE for file in (root / layer).rglob("*") if file.is_file())
    texts = {PurePath(file.relative_to(root)): file.read_text("utf-8", "replace") for file in files}
    found = [fault for file, text in texts.items() for fault in faults(file, text)] + list(cycles(texts))
    for fault in found:
        print(fault)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
