"""Output is buffered but never lost, and a stream that fails ends the run."""

import os
import signal
import subprocess
import time
from collections.abc import Callable
from pathlib import Path

from .case import PATIENCE, CommandTest, needs

ENDLESS_OUTPUT = '#loop true ? [ console writeLine:"more" | ifFailed:[ ] ].'
PRINTS_THEN_SPINS = 'console writeLine:"early".\n#loop true ? [ ].'


def wait_until(process: subprocess.Popen[bytes], holds: Callable[[list[str]], bool]) -> None:
    """The condition is given the fields of /proc/PID/stat that follow the name."""
    status = Path(f"/proc/{process.pid}/stat")
    while process.poll() is None and not holds(status.read_text().rpartition(")")[2].split()):
        time.sleep(0.02)


def is_asleep(status: list[str]) -> bool:
    return status[0] == "S"


def is_well_into_its_loop(status: list[str]) -> bool:
    return int(status[11]) >= os.sysconf("SC_CLK_TCK") / 2


@needs("elena")
class OutputTest(CommandTest):
    def test_long_output_arrives_whole(self) -> None:
        program = self.save("a.l", "#var i := 0. #loop (i < 50000) ? [ console writeLine:i. i := i + 1. ].")
        wanted = "".join(f"{i}\n" for i in range(50000))
        self.assert_prints(self.xeval(program), wanted)
        self.assert_prints(self.xeval(program, preexec_fn=lambda: os.set_blocking(1, False)), wanted)

    def test_output_comes_before_the_error_that_follows_it(self) -> None:
        result = self.xeval(self.save("a.l", 'console write:"first ".\n1 / 0.'), stderr=subprocess.STDOUT)
        self.assertRegex(result.stdout, rb"\Afirst a.l:2:")

    def test_a_prompt_is_shown_before_its_answer_is_awaited(self) -> None:
        process = self.start(self.save("a.l", 'console write:"Name? ". console writeLine:(console readLine).'))
        assert process.stdout
        self.assertEqual(self.read_until(process.stdout.fileno(), b"? "), b"Name? ")
        self.assertEqual(process.communicate(b"Ada\n", PATIENCE), (b"Ada\n", b""))

    def test_a_terminal_gets_each_line_at_once(self) -> None:
        ours, theirs = self.terminal()
        self.start(self.save("a.l", PRINTS_THEN_SPINS), stdout=theirs)
        self.assertEqual(self.read_until(ours, b"\n"), b"early\r\n")

    def test_a_signal_loses_no_output(self) -> None:
        for number in (signal.SIGINT, signal.SIGTERM):
            with self.subTest(number.name):
                # A shell makes its background jobs ignore SIGINT, and the tests may be one.
                process = self.start(
                    self.save("a.l", PRINTS_THEN_SPINS), preexec_fn=lambda: signal.signal(number, signal.SIG_DFL)
                )
                wait_until(process, is_well_into_its_loop)
                process.send_signal(number)
                self.assertEqual(process.communicate(timeout=PATIENCE), (b"early\n", b""))
                self.assertEqual(process.returncode, -number)

    def test_a_signal_ends_a_run_whose_reader_has_stalled(self) -> None:
        process = self.start(self.save("a.l", ENDLESS_OUTPUT))
        wait_until(process, is_asleep)
        process.terminate()
        self.assertEqual(process.wait(PATIENCE), -signal.SIGTERM)


class BrokenStreamTest(CommandTest):
    def test_a_full_disk_fails_a_short_output(self) -> None:
        with open("/dev/full", "wb") as full:
            self.assert_fails(self.xeval("--version", stdout=full), 1, "cannot write the output: No space left")

    @needs("elena")
    def test_a_full_disk_cannot_be_caught(self) -> None:
        with open("/dev/full", "wb") as full:
            self.assert_fails(self.xeval(self.save("a.l", ENDLESS_OUTPUT), stdout=full), 1, "No space left")

    @needs("elena")
    def test_a_closed_pipe_ends_the_run(self) -> None:
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        result = self.xeval(self.save("a.l", ENDLESS_OUTPUT), stdout=writer)
        self.assertEqual((result.returncode, result.stderr), (-signal.SIGPIPE, b""))
        # Python ignores SIGPIPE, and here hands that on.
        self.assert_fails(self.xeval("a.l", stdout=writer, restore_signals=False), 1, "Broken pipe")

    @needs("elena")
    def test_a_closed_input_is_empty(self) -> None:
        program = self.save("a.l", "console writeLine:(console readLine length).")
        self.assert_prints(self.xeval(program, preexec_fn=lambda: os.close(0)), "0\n")
