"""Builds xeval inside another project, by FetchContent. That compiles the library anew, so it is not among the
tests that ctest finds: `./dev subproject` runs it."""

import json
import os
import shutil
import tempfile
import unittest
from pathlib import Path

from tests.package.consumer import ANSWERS, QUESTIONS, ROOT, build, run, write_project


def publish(repository: Path) -> str:
    """Commits the files as they are now to a new repository, and answers its URL."""
    unwanted = {".git", ".cache", ".mypy_cache", "__pycache__", *(folder.name for folder in ROOT.glob("build*"))}
    shutil.copytree(ROOT, repository, ignore=lambda _, names: unwanted.intersection(names))
    git = ["git", "-C", str(repository), "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    run(*git, "init", "--initial-branch=main")
    run(*git, "add", ".")
    run(*git, "commit", "--message=xeval")
    return repository.as_uri()


class Fetched(unittest.TestCase):
    def test_only_the_library_is_built_and_the_parent_keeps_its_settings(self) -> None:
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        project = write_project(folder / "consumer", f"""
            include(FetchContent)
            set(XEVAL_GRAMMARS elam)
            FetchContent_Declare(xeval GIT_REPOSITORY {publish(folder / "repository")} GIT_TAG main)
            FetchContent_MakeAvailable(xeval)
        """)
        jobs = int(os.environ.get("JOBS") or os.cpu_count() or 1)
        built = build(project, "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON", "-DCMAKE_CXX_FLAGS=", jobs=jobs)

        commands = {Path(entry["file"]): entry["command"]
                    for entry in json.loads((built / "compile_commands.json").read_text())}
        own = commands.pop(project / "calculator.cpp").split()
        self.assertEqual([flag for flag in own if flag.startswith(("-W", "-O", "-D", "-f", "-I", "-g"))], [])
        layers = {file.relative_to(built / "_deps").parts[1] for file in commands}
        generated = {"headers.cpp", "CMakeFiles", "asmjit"}
        self.assertEqual(layers - generated, {"api", "c_api", "engine", "grammars", "tables"})
        self.assertIn("CMAKE_BUILD_TYPE:STRING=\n", (built / "CMakeCache.txt").read_text())
        run("cmake", "--install", built, "--prefix", folder / "prefix")
        self.assertFalse((folder / "prefix").exists())

        shutil.rmtree(built / "_deps")
        self.assertEqual(run(built / "calculator", *QUESTIONS), ANSWERS)
