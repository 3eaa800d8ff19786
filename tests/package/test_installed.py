"""Installs the build that $XEVAL belongs to, and uses it from outside the checkout."""

import os
import re
import shlex
import shutil
import sys
import tempfile
import unittest
from pathlib import Path

from tests.package.consumer import ANSWERS, CALCULATOR, QUESTIONS, ROOT, build, run, write_project
from tests.runner.blocks import read_blocks

BUILD = Path(os.environ["XEVAL"]).resolve().parent

# Each reaches its language's own library, which must be inside the program.
PROGRAMS = {
    "calc": "clamp(1, 50, 42)",
    "cel": "int('42')",
    "dict": "6 * 7",
    "elam": "int('42')",
    "elena": "6 * 7",
    "gura": "[20, 22].sum()",
    "newlang": "6 * 7",
    "sheet": "=CEILING(41, 2)",
    "table": "14 / 3 * 9",
}

DICT_PROJECT = """
    cmake_minimum_required(VERSION 3.25)
    project(tricks LANGUAGES CXX)
    find_package(xeval REQUIRED)
    file(GLOB_RECURSE sources grammars/dict/*.cpp)
    add_library(tricks MODULE plugin.cpp ${sources})
    target_include_directories(tricks PRIVATE .)
    target_link_libraries(tricks PRIVATE xeval::plugin)
    set_target_properties(tricks PROPERTIES PREFIX "" UNITY_BUILD ON)
    set_source_files_properties(grammars/dict/syntax/parser.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
"""
DICT_PLUGIN = """
    #include <xeval/language.hpp>
    #include "grammars/dict/language.hpp"

    XEVAL_PLUGIN(engine) {
      xeval::language::Language tricks = xeval::dict::definition();
      tricks.extension = ".tricks";
      add_language(engine, "tricks", tricks);
    }
"""

HOLDER_PROJECT = """
    cmake_minimum_required(VERSION 3.25)
    project(holder LANGUAGES CXX)
    find_package(xeval REQUIRED)
    add_library(holder MODULE holder.cpp)
    target_link_libraries(holder PRIVATE xeval::xeval)
    set_target_properties(holder PROPERTIES PREFIX "")
"""
HOLDER = """
    #include <xeval/xeval.hpp>

    extern "C" double answer() {
      xeval::Engine engine;
      if (engine.try_eval("calc", "1 +")) return 0;
      return xeval::Formula::compile("6 * x", {"x"})(engine.eval("calc", "len(upper('éabcdef'))").as<double>());
    }
"""
C_PROJECT = """
    cmake_minimum_required(VERSION 3.25)
    project(from_c LANGUAGES C)
    find_package(xeval REQUIRED)
    foreach(library xeval shared)
      add_executable(with_${library} c_interface.c)
      target_compile_options(with_${library} PRIVATE -std=c99 -pedantic -Wall -Wextra -Werror)
      target_link_libraries(with_${library} PRIVATE xeval::${library})
    endforeach()
"""


def setting(name: str) -> str:
    lines = (BUILD / "CMakeCache.txt").read_text().splitlines()
    return next(line.partition("=")[2] for line in lines if line.startswith(f"{name}:"))


@unittest.skipIf(setting("XEVAL_SANITIZE") or setting("CMAKE_BUILD_TYPE") != "Release", "not a build to install")
class Installed(unittest.TestCase):
    folder: Path
    prefix: Path

    @classmethod
    def setUpClass(cls) -> None:
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        run("cmake", "--install", BUILD, "--prefix", cls.folder / "first place")
        cls.prefix = (cls.folder / "first place").rename(cls.folder / "moved")

    def test_no_file_knows_where_the_checkout_is(self) -> None:
        files = [file for file in self.prefix.rglob("*") if file.is_file()]
        self.assertLessEqual({"xeval", "libxeval.a", "libxeval.so", "xeval.1", "language.hpp", "xeval.h"},
                             {file.name for file in files})
        for file in files:
            # Another project's path may hold the same folder, as ../src/ and doc/src/ do. -I/src/ is ours.
            for before in file.read_bytes().split(os.fsencode(f"{ROOT}/"))[:-1]:
                self.assertRegex(before[-80:], rb"(\.|(?<![\w+.-])\w[\w+.-]*)\Z", file)

    def test_the_command_runs_every_language(self) -> None:
        xeval = self.prefix / "bin/xeval"
        languages = [line.split()[0] for line in run(xeval, "--languages").splitlines()]
        self.assertIn("calc", languages)
        for language in languages:
            with self.subTest(language):
                output = run(xeval, "--lang", language, "-e", PROGRAMS[language], cwd=self.folder, env={})
                self.assertEqual(output, "42\n")

    def test_find_package(self) -> None:
        project = write_project(self.folder / "found", "find_package(xeval 0.1 REQUIRED)")
        built = build(project, f"-DCMAKE_PREFIX_PATH={self.prefix}", "-DCMAKE_CXX_FLAGS=-Wall -Wextra -Werror")
        self.assertEqual(run(built / "calculator", *QUESTIONS), ANSWERS)
        if setting("ICU_UC_LIBRARY_RELEASE").endswith(".a"):
            self.assertNotIn("libicu", run("readelf", "--dynamic", built / "calculator"))

    def test_pkg_config(self) -> None:
        search = str(next(self.prefix.rglob("xeval.pc")).parent)
        flags = run("pkg-config", "--cflags", "--libs", "xeval", env={**os.environ, "PKG_CONFIG_PATH": search})
        shutil.copy(CALCULATOR, self.folder)
        run(setting("CMAKE_CXX_COMPILER"), "-std=c++20", "calculator.cpp", *shlex.split(flags), cwd=self.folder)
        self.assertEqual(run(self.folder / "a.out", *QUESTIONS), ANSWERS)

    def test_the_shared_library_shows_only_public_symbols(self) -> None:
        library = next(self.prefix.rglob("libxeval.so"))
        self.assertRegex(run("readelf", "--dynamic", library), r"soname: \[libxeval\.so\.\d+\.\d+\]")
        symbols = run("nm", "--dynamic", "--defined-only", "--demangle", "--just-symbols", library).splitlines()
        declared = re.findall(r"\b(xeval_\w+)\(", (self.prefix / "include/xeval/xeval.h").read_text())
        self.assertEqual({symbol for symbol in symbols if symbol.startswith("xeval_")}, set(declared))
        public = re.compile(r"(typeinfo for |vtable for )?xeval(_|::(?!core::|api::))")
        self.assertEqual([symbol for symbol in symbols if not public.match(symbol)], [])

    def test_a_cpp_program_links_the_shared_library(self) -> None:
        project = write_project(self.folder / "shared", "find_package(xeval REQUIRED)")
        lists = project / "CMakeLists.txt"
        lists.write_text(lists.read_text().replace("xeval::xeval", "xeval::shared"))
        self.assertEqual(run(build(project, f"-DCMAKE_PREFIX_PATH={self.prefix}") / "calculator", *QUESTIONS), ANSWERS)

    def test_a_plugin_of_another_program_holds_xeval(self) -> None:
        project = self.folder / "holder"
        project.mkdir()
        (project / "CMakeLists.txt").write_text(HOLDER_PROJECT)
        (project / "holder.cpp").write_text(HOLDER)
        plugin = build(project, f"-DCMAKE_PREFIX_PATH={self.prefix}") / "holder.so"
        host = "import ctypes, sys; f = ctypes.CDLL(sys.argv[1]).answer; f.restype = ctypes.c_double; print(f())"
        self.assertEqual(run(sys.executable, "-c", host, plugin), "42.0\n")

    def test_the_c_interface(self) -> None:
        project = self.folder / "from_c"
        project.mkdir()
        (project / "CMakeLists.txt").write_text(C_PROJECT)
        shutil.copy(ROOT / "tests/package/c_interface.c", project)
        built = build(project, f"-DCMAKE_PREFIX_PATH={self.prefix}")
        self.assertEqual(run(built / "with_xeval"), "ok\n")
        self.assertEqual(run(built / "with_shared", "soak"), "ok\n")

    def test_the_c_programs_of_the_docs(self) -> None:
        search = next(self.prefix.rglob("xeval-shared.pc")).parent
        flags = run("pkg-config", "--cflags", "--libs", "xeval-shared",
                    env={**os.environ, "PKG_CONFIG_PATH": str(search)})
        blocks = [block for block in read_blocks((ROOT / "docs/c.md").read_text()) if block.kind == "c"]
        self.assertTrue(blocks)
        for block in blocks:
            (self.folder / "page.c").write_text(block.body)
            run("cc", "-std=c99", "page.c", "-o", "page", *shlex.split(flags), cwd=self.folder)
            output = run(self.folder / "page", env={"LD_LIBRARY_PATH": str(search.parent)})
            self.assertEqual(output, block.output and block.output.body)

    def test_a_plugin_is_built_against_the_package(self) -> None:
        project = Path(shutil.copytree(ROOT / "examples/pebble", self.folder / "pebble"))
        plugin = build(project, f"-DCMAKE_PREFIX_PATH={self.prefix}") / "pebble.so"
        (project / "twice.calc").write_text("twice(x) = 2 * x")
        (project / "main.pebble").write_text("print(twice(21));")
        output = run(self.prefix / "bin/xeval", f"--plugin={plugin}", "--load=twice.calc", "main.pebble", cwd=project)
        self.assertEqual(output, "42\n")

    def test_a_plugin_for_the_first_release_still_builds(self) -> None:
        project = Path(shutil.copytree(ROOT / "tests/package/first_release", self.folder / "first_release"))
        plugin = build(project, f"-DCMAKE_PREFIX_PATH={self.prefix}") / "pebble.so"
        output = run(self.prefix / "bin/xeval", f"--plugin={plugin}", "main.pebble", cwd=project)
        self.assertEqual(output, "[1, 1, 2, 3, 5, 8, 13, 21, 34, 55]\nfar: 5\n")

    def test_dict_is_a_plugin_under_another_name(self) -> None:
        project = self.folder / "tricks"
        shutil.copytree(ROOT / "grammars/dict", project / "grammars/dict")
        (project / "CMakeLists.txt").write_text(DICT_PROJECT)
        (project / "plugin.cpp").write_text(DICT_PLUGIN)
        plugin = build(project, f"-DCMAKE_PREFIX_PATH={self.prefix}") / "tricks.so"

        # With the plugin's extension, no script can fall to the dict that is built in.
        scripts = Path(shutil.copytree(ROOT / "tests/scripts/dict", project / "scripts"))
        files = [file.rename(file.with_suffix(".tricks")) for file in list(scripts.rglob("*.dict"))]
        command = project / "xeval"
        words = shlex.join([str(self.prefix / "bin/xeval"), f"--plugin={plugin}"])
        command.write_text(f'#!/bin/sh\nexec {words} "$@"\n')
        command.chmod(0o755)
        report = run(sys.executable, "-m", "tests.runner", "--xeval", command, scripts, cwd=ROOT)
        self.assertIn(f"{len(files)} passed, 0 failed, 0 skipped", report)

    @unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "not a Debian system")
    def test_the_debian_package(self) -> None:
        run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder / "deb", cwd=self.folder)
        [package] = (self.folder / "deb").glob("xeval_*.deb")
        needs = run("dpkg-deb", "--field", package, "Depends").strip()
        self.assertLessEqual({"libc6", "libicu-dev", "tao-pegtl-dev"}, {need.split()[0] for need in needs.split(", ")})
        run("dpkg-checkbuilddeps", "-I", "-d", needs, os.devnull)

        run("dpkg-deb", "--extract", package, self.folder / "root")
        self.assertEqual(run(self.folder / "root/usr/bin/xeval", "-e", "6 * 7"), "42\n")
        self.assertTrue((self.folder / "root/usr/include/xeval/xeval.hpp").is_file())
        notices = {file.name for file in (self.folder / "root/usr/share/doc/xeval").iterdir()}
        self.assertLessEqual({"NOTICES.md", "libasmjit-dev.copyright", "libicu-dev.copyright"}, notices)
