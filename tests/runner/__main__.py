"""Runs script tests, examples and the code blocks of Markdown pages: python3 -m tests.runner PATH..."""

import argparse
import os
import resource
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

from .page import run_page
from .process import Failed, Skipped, Xeval
from .script import find_tests, run_script

ALL_SKIPPED = 77

Verdict = tuple[str, Failed | Skipped | None]


def run_test(xeval: Xeval, path: Path, stress: bool) -> list[Verdict]:
    """A script that passes runs again with all of it in machine code, then with a collection at every safepoint."""
    if path.suffix == ".md":
        return [(f"{path}:{line}", problem) for line, problem in run_page(xeval, path)]
    name = str(path)
    try:
        run_script(xeval, path)
        name = f"{path} under XEVAL_JIT=forced"
        run_script(replace(xeval, jit="forced"), path)
        if stress:
            name = f"{path} under XEVAL_GC_STRESS=1"
            run_script(replace(xeval, stress=True), path)
    except (Failed, Skipped) as problem:
        return [(name, problem)]
    return [(name, None)]


def tests_in(path: Path) -> list[Path]:
    if not path.exists():
        sys.exit(f"{path}: no such file or folder")
    if path.is_file():
        return [path]
    return sorted(path.rglob("*.md")) if path.name == "docs" else list(find_tests(path))


def main() -> int:
    parser = argparse.ArgumentParser(prog="python3 -m tests.runner", description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path, help="programs, pages, or folders of them")
    parser.add_argument("--xeval", type=Path, default=Path("build/xeval"), help="default: %(default)s")
    parser.add_argument("--no-stress", action="store_true", help="leave out the runs in stress mode")
    parser.add_argument("--seconds", type=float, default=120, help="for one run; default: %(default)s")
    parser.add_argument("--jobs", type=int, default=1, help="tests at a time; default: %(default)s")
    options = parser.parse_args()
    if not options.xeval.is_file():
        sys.exit(f"{options.xeval}: no such program")

    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    xeval = Xeval(options.xeval.resolve(), options.seconds, jit=os.environ.get("XEVAL_JIT", ""))
    tests = [test for path in options.paths for test in tests_in(path)]
    passed = failed = skipped = 0
    with ThreadPoolExecutor(options.jobs) as pool:
        for verdicts in pool.map(lambda test: run_test(xeval, test, not options.no_stress), tests):
            for name, problem in verdicts:
                if isinstance(problem, Failed):
                    print(f"FAIL {name}\n{textwrap.indent(str(problem).rstrip(), '    ')}", flush=True)
                passed += problem is None
                failed += isinstance(problem, Failed)
                skipped += isinstance(problem, Skipped)
    print(f"{passed} passed, {failed} failed, {skipped} skipped")
    if failed or not passed + skipped:
        return 1
    return 0 if passed else ALL_SKIPPED


if __name__ == "__main__":
    sys.exit(main())
