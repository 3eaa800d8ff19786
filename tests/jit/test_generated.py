"""Generated programs must print, fail and meet the step limit alike with machine code off, on and forced.

XEVAL_SEEDS=first:last tries other programs than the usual ones. With a small XEVAL_TURNS they run sooner, and only
forced machine code is compared, since nothing becomes hot by itself.
"""

import os
from random import Random

from tests.cli.case import CommandTest, needs
from tests.jit.cel_programs import Cel
from tests.jit.programs import Elena, Gura, Writer

SEEDS = range(*map(int, os.environ.get("XEVAL_SEEDS", "0:25").split(":")))

# Enough for every function to get hot in the ordinary way, well before the values change.
USUAL_TURNS = 6000
TURNS = int(os.environ.get("XEVAL_TURNS", USUAL_TURNS))
MODES = ["", "forced"] if TURNS >= USUAL_TURNS else ["forced"]


class GeneratedPrograms(CommandTest):
    def outcome(self, mode: str, *words: str) -> tuple[int, list[bytes], str]:
        self.environment["XEVAL_JIT"] = mode
        result = self.xeval(*words)
        return result.returncode, result.stdout.split(), result.stderr.decode()

    def compare(self, *words: str) -> int:
        exit_code, printed, report = self.outcome("off", *words)
        for mode in MODES:
            other_exit_code, other_printed, other_report = self.outcome(mode, *words)
            self.assertEqual((other_exit_code, other_report), (exit_code, report), mode)
            differences = ((i, *pair) for i, pair in enumerate(zip(printed, other_printed)) if pair[0] != pair[1])
            self.assertIsNone(next(differences, None), mode)
            self.assertEqual(len(other_printed), len(printed), mode)
        return len(printed)

    def check(self, writer: type[Writer] | type[Cel]) -> None:
        for seed in SEEDS:
            with self.subTest(seed=seed):
                name = self.save("generated" + writer.extension, writer(seed, TURNS).program())
                self.assertGreaterEqual(self.compare(name), TURNS)
                steps = writer.fewest_steps * TURNS
                self.compare(f"--max-steps={Random(seed).randrange(steps, 2 * steps)}", name)

    @needs("cel")
    def test_cel(self) -> None:
        self.check(Cel)

    @needs("elena")
    def test_elena(self) -> None:
        self.check(Elena)

    @needs("gura")
    def test_gura(self) -> None:
        self.check(Gura)

    @needs("elena")
    def test_a_function_too_long_to_translate_whole(self) -> None:
        names = [f"v{i}" for i in range(60)]
        body = "\n".join(f"{names[i % 60]} := {names[i * 7 % 60]} + {i % 5} - i ^& 1023." for i in range(5000))
        start = " ".join(f"#var {name} := 1." for name in ["i", *names])
        loop = f"#loop (i < 22000) ? [ i := i + 1. (i > 20000) ? [ {body} ]. ]."
        self.assertEqual(self.compare(self.save("long.l", f"{start} {loop} console writeLine:v7.")), 1)
