"""What the tests of --csv share."""

from tests.cli.case import CommandTest, Result

TOTAL = "total = price * qty"


class CsvTest(CommandTest):
    def compute(self, table: str | bytes, program: str | None = TOTAL, *flags: str) -> Result:
        words = ["--csv", self.save("in.csv", table), *flags]
        return self.xeval(*words, *(["-e", program] if program is not None else []))

    def assert_gives(self, table: str, output: str, program: str | None = TOTAL, *flags: str) -> None:
        with self.subTest(table=table[:200], program=program, flags=flags):
            self.assert_prints(self.compute(table, program, *flags), output)

    def assert_warns(self, table: str, output: str, warning: str, program: str | None = TOTAL, *flags: str) -> None:
        """The warning is a part of the last line on stderr."""
        with self.subTest(table=table[:200], program=program, flags=flags):
            result = self.compute(table, program, *flags)
            self.assertEqual((result.returncode, result.stdout.decode()), (0, output), result.stderr)
            self.assertIn(warning, result.stderr.decode().rstrip("\n").rpartition("\n")[2])

    def assert_values(self, table: str, program: str, values: list[str], *flags: str) -> None:
        """What the program adds to each row of a table whose cells are all on one line."""
        with self.subTest(table=table[:200], program=program, flags=flags):
            result = self.compute(table, program, *flags)
            self.assertEqual(result.returncode, 0, result.stderr)
            pairs = zip(table.splitlines(), result.stdout.decode().splitlines(), strict=True)
            self.assertEqual([after.removeprefix(before)[1:] for before, after in pairs][1:], values)

    def assert_bytes(self, result: Result, output: bytes) -> None:
        self.assertEqual((result.returncode, result.stdout, result.stderr), (0, output, b""))

    def assert_refused(self, result: Result, exit_code: int, *parts: str) -> None:
        """As assert_fails, whatever came out before the error."""
        self.assert_fails(result, exit_code, *parts, stdout=result.stdout.decode())
