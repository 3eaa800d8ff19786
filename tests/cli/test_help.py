"""--help, the man page, the manual and the shells' completion agree on the flags, and their examples hold."""

import os
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from .case import PATIENCE, XEVAL, CommandTest, built_languages, needs
from .terminal import Terminal

ROOT = Path(__file__).resolve().parents[2]
COMPLETION = ROOT / "cli" / "completion"
FLAG = r"(?<![\w-])(--[a-z][a-z-]*|-[A-Za-z]\b)"


def man_page() -> str:
    text = (ROOT / "cli" / "xeval.1.in").read_text("utf-8")
    for escape, meaning in {r"\-": "-", r"\(aq": "'", r"\(ha": "^", r"\e": "\\"}.items():
        text = text.replace(escape, meaning)
    return text


class HelpTest(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.environment["PATH"] = f"{Path(XEVAL).parent}{os.pathsep}{os.environ['PATH']}"
        self.help = self.xeval("--help").stdout.decode()
        self.flags = set(",".join(re.findall(r"^  (-\S+)", self.help, re.MULTILINE)).split(","))
        self.assertIn("--max-depth", self.flags)

    def shell(self, *words: str) -> str:
        return subprocess.run(
            words, cwd=self.folder, env=self.environment, timeout=PATIENCE, text=True,
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
        ).stdout

    def assert_examples_hold(self, text: str) -> None:
        commands = re.findall(r"^\$ (.*)", text, re.MULTILINE)
        self.assertGreater(len(commands), 2)
        self.assertEqual(self.shell("bash", "-c", "\n".join(commands)), re.sub(r"(?m)^\$ .*\n", "", text))

    def test_the_manual_names_the_same_flags(self) -> None:
        self.assertEqual(set(re.findall(FLAG, (ROOT / "docs" / "command-line.md").read_text("utf-8"))), self.flags)

    def test_the_man_page_has_an_entry_for_each_flag(self) -> None:
        headings = "\n".join(re.findall(r"^\.TP\n(.*)", man_page(), re.MULTILINE))
        self.assertEqual(set(re.findall(FLAG, headings)), self.flags)

    @needs("calc")
    def test_the_pages_name_each_command_of_the_prompt(self) -> None:
        commands = re.findall(r"^:\w+", Terminal(self).enter(":help"), re.MULTILINE)
        self.assertIn(":lang", commands)
        self.assertEqual(re.findall(r"^\.BI? (:\w+)", man_page(), re.MULTILINE), commands)
        manual = (ROOT / "docs" / "repl.md").read_text("utf-8")
        self.assertEqual(re.findall(r"^\| `(:\w+)", manual, re.MULTILINE), commands)

    @needs("calc", "elena", "gura")
    def test_the_examples_of_help(self) -> None:
        examples = self.help.partition("Examples:\n")[2].partition("\n\n")[0]
        self.assert_examples_hold(re.sub(r"(?m)^  ", "", examples) + "\n")

    @needs("calc", "dict", "elena", "gura")
    def test_the_examples_of_the_man_page(self) -> None:
        self.assert_examples_hold("".join(re.findall(r"^\.EX\n(.*?)^\.EE", man_page(), re.MULTILINE | re.DOTALL)))

    def test_bash_completes(self) -> None:
        def choices(*words: str) -> set[str]:
            script = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))'
            script += '; _xeval xeval; echo "" "${COMPREPLY[@]}"'
            return set(self.shell("bash", "-c", script, str(COMPLETION / "xeval.bash"), "xeval", *words).split())

        self.assertEqual(choices("-"), self.flags)
        self.assertEqual(choices("--lang", "="), set(built_languages()))
        self.assertEqual(choices("--dump", "=", "b"), {"bytecode"})
        self.assertEqual(choices("--dump", "t"), {"tree"})
        self.assertEqual(choices("-e", "-"), set())

    @unittest.skipUnless(shutil.which("zsh"), "needs zsh")
    def test_zsh_completes(self) -> None:
        script = '_arguments() { print -rl -- "$@" }; words=(xeval); complete() { source $1 }; complete $0'
        specs = self.shell("zsh", "-fc", script, str(COMPLETION / "_xeval"))
        self.assertEqual(set(re.findall(r"^\*(-[\w-]+)=?\[", specs, re.MULTILINE)), self.flags)
        self.assertIn(f":LANGUAGE:({' '.join(built_languages())})\n", specs)

    @unittest.skipUnless(shutil.which("fish"), "needs fish")
    def test_fish_completes(self) -> None:
        def choices(line: str) -> set[str]:
            script = "source $argv[1]; complete --do-complete $argv[2]"
            listing = self.shell("fish", "--no-config", "-c", script, str(COMPLETION / "xeval.fish"), line)
            return {choice.partition("\t")[0] for choice in listing.splitlines()}

        self.environment["HOME"] = str(self.folder)
        self.assertEqual(choices("xeval -"), self.flags)
        self.assertEqual(choices("xeval --lang "), set(built_languages()))
