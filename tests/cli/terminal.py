"""A person at xeval's prompt, played through a pseudo-terminal. Every wait is for text, never for time."""

import fcntl
import os
import pty
import re
import select
import struct
import termios
from typing import Any

from .case import PATIENCE, CommandTest

PROMPT = r"(?:\A|(?<=\n))(?P<prompt>[\w./]+> )\Z"
CTRL_C, CTRL_D = "\x03", "\x04"


def take_terminal() -> None:
    """Only its controlling terminal sends a process signals."""
    fcntl.ioctl(0, termios.TIOCSCTTY, 0)


class Terminal:
    def __init__(self, test: CommandTest, *words: str, **streams: Any) -> None:
        self.test = test
        self.ours, self.theirs = pty.openpty()
        test.addCleanup(os.close, self.ours)
        test.addCleanup(os.close, self.theirs)
        fcntl.ioctl(self.ours, termios.TIOCSWINSZ, struct.pack("4H", 24, 200, 0, 0))
        test.environment.update(HOME=str(test.folder), NO_COLOR="1")
        ends: dict[str, Any] = {**dict.fromkeys(["stdin", "stdout", "stderr"], self.theirs), **streams}
        self.process = test.start(*words, start_new_session=True, preexec_fn=take_terminal, **ends)
        self.unread = b""
        self.prompt = ""
        self.greeting = self.answer()

    def press(self, keys: str) -> None:
        os.write(self.ours, keys.encode())

    def wait_for(self, pattern: str) -> re.Match[str]:
        """Takes the screen's text up to the end of the match."""
        for _ in range(PATIENCE):
            text = self.unread.decode(errors="surrogateescape").replace("\r", "")
            while not (match := re.search(pattern, text)) and select.select([self.ours], [], [], 1)[0]:
                self.unread += os.read(self.ours, 65536)
                self.test.assertLess(len(self.unread), 1 << 20, f"no {pattern!r} in endless output")
                text = self.unread.decode(errors="surrogateescape").replace("\r", "")
            if match:
                self.unread = text[match.end():].encode(errors="surrogateescape")
                return match
            if self.process.poll() is not None and not select.select([self.ours], [], [], 0)[0]:
                break
        self.test.fail(f"waited for {pattern!r}, but got {self.unread!r} and exit code {self.process.poll()}")

    def answer(self) -> str:
        """All that is shown before the next prompt."""
        match = self.wait_for(PROMPT)
        self.prompt = match["prompt"]
        return match.string[: match.start()]

    def send(self, line: str) -> None:
        self.press(line + "\r")
        self.wait_for("\n")

    def enter(self, line: str) -> str:
        self.send(line)
        return self.answer()

    def exit_code(self) -> int:
        return self.process.wait(PATIENCE)
