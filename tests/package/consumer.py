"""A project of someone else's, outside the checkout, that builds the calculator example with xeval."""

import shutil
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CALCULATOR = ROOT / "examples/embedding/calculator.cpp"
QUESTIONS = ["1h30m * 3 + 45m", "2^70 <=> 1", "upper('é')"]
ANSWERS = "5h15m\n1\nÉ\n"


def run(*command: str | Path, cwd: Path | None = None, env: dict[str, str] | None = None) -> str:
    """The command's output. A failure shows all that it wrote."""
    done = subprocess.run(command, cwd=cwd, env=env, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8")
    if done.returncode != 0:
        raise AssertionError(f"{command} ended with {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout


def write_project(folder: Path, gets_xeval: str) -> Path:
    folder.mkdir()
    shutil.copy(CALCULATOR, folder)
    (folder / "CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.25)
        project(consumer LANGUAGES CXX)
        {gets_xeval}
        add_executable(calculator calculator.cpp)
        target_link_libraries(calculator PRIVATE xeval::xeval)
    """)
    return folder


def build(project: Path, *flags: str, jobs: int = 1) -> Path:
    """Answers the folder that it is built in."""
    folder = project / "build"
    run("cmake", "-S", project, "-B", folder, "-G", "Ninja", *flags)
    run("cmake", "--build", folder, "--parallel", str(jobs))
    return folder
