"""Copying, trimming or comparing any cell of a seeded random table never changes its text, but for outer spaces and
the apostrophe that guards a new or changed cell. Python's csv module reads what comes out."""

import csv
import io
import random

from tests.cli.case import needs
from tests.csv.case import CsvTest

PIECES = [*"0123456789", *"00,,..", *"-+eE%$€()=@#'\";|\\ \t\n", "000", "TRUE", "false", "n/a", "inf", "x", "é",
          "e\u0301", "\u212b", "\u2212", "Total", "9" * 20]

# For each language, a copy, a trim, and a test of whether the cell is the text that is `twin` without its mark.
PROGRAMS = {
    "table": ["cell", "trim(cell)", 'if(cell == trim(substr(twin, 1, 999)) or cell != trim(cell), "same", "other")'],
    "calc": ["f(x) = x; f(cell)", "trim(cell)", 'cell == substr(twin, 1, 999) ? "same" : "other"'],
    "sheet": ["=IF(id, cell)", '=cell & ""', '=IF(cell = MID(twin, 2, 999), "same", "other")'],
}


def make_cell(draw: random.Random) -> str:
    pieces = PIECES[:draw.choice([16, 25, len(PIECES)])]
    text = "".join(draw.choices(pieces, k=draw.randrange(7)))
    return make_cell(draw) if text.strip().startswith('="') else text  # That is how a spreadsheet writes a text.


@needs(*PROGRAMS)
class TextsSurvive(CsvTest):
    def column(self, table: str, separator: str, program: str, *flags: str) -> list[str]:
        """The last column of the output."""
        result = self.compute(table, program, "--quotes=double", *flags)
        self.assertEqual((result.returncode, result.stderr), (0, b""))
        return [row[-1] for row in csv.reader(io.StringIO(result.stdout.decode()), delimiter=separator)][1:]

    def assert_kept(self, before: list[str], after: list[str], may_guard_all: bool) -> None:
        for old, new in zip(before, after, strict=True):
            is_guarded = new.startswith("'") and new[1:].strip() == old.strip()
            may_guard = (may_guard_all or old != old.strip()) and new[1:].lstrip(" ")[:1] in tuple("=+-@\t\n")
            self.assertTrue(new.strip() == old.strip() or (is_guarded and may_guard), (old, new))

    def test_random_tables(self) -> None:
        for seed in range(24):
            draw = random.Random(seed)
            separator = ",;\t|"[seed % 4]
            cells = [make_cell(draw) for _ in range(500)]
            file = io.StringIO()
            writer = csv.writer(file, delimiter=separator, quoting=csv.QUOTE_ALL if seed % 8 < 4 else csv.QUOTE_MINIMAL)
            seen = cells if seed % 8 < 4 else [cell.strip(" \t") for cell in cells]
            writer.writerows([["id", "twin", "cell"], *([1, "<" + cell, cell] for cell in seen)])
            table = file.getvalue()

            language = list(PROGRAMS)[seed % 3]
            *copies, comparison = PROGRAMS[language]
            with self.subTest(seed=seed, language=language):
                for program in copies:
                    self.assert_kept(seen, self.column(table, separator, program, f"--lang={language}"), True)
                    in_place = self.column(table, separator, program, f"--lang={language}", "--column=cell")
                    self.assert_kept(seen, in_place, False)
                self.assertEqual(set(self.column(table, separator, comparison, f"--lang={language}")), {"same"})
