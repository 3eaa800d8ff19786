"""Tables as people and their programs save them."""

from pathlib import Path

from tests.cli.case import needs
from tests.csv.case import TOTAL, CsvTest

FILES = Path(__file__).parent / "files"


@needs("calc", "sheet")
class Layouts(CsvTest):
    def test_separators(self) -> None:
        for mark in ",;\t|":
            self.assert_gives(f"price{mark}qty\n2{mark}3\n", f"price{mark}qty{mark}total\n2{mark}3{mark}6\n")
        self.assert_gives("price qty\n2 3\n", "price qty total\n2 3 6\n", TOTAL, "--separator= ")
        self.assert_gives("price\tqty\n2\t3\n", "price\tqty\ttotal\n2\t3\t6\n", TOTAL, "--separator=tab")
        self.assert_gives("sep=:\nprice:qty\n2:3\n", "sep=:\nprice:qty:total\n2:3:6\n")

    def test_the_other_separator_inside_cells(self) -> None:
        self.assert_gives("Name, first;x\nDoe, J;1,5\n", "Name, first;x;y\nDoe, J;1,5;3\n", "y = 2 * x")
        self.assert_gives("a,b\nx;y;z,1\n", "a,b,y\nx;y;z,1,1\n", "y = 1")

    def test_two_separators_that_fit_alike(self) -> None:
        self.assert_fails(self.compute("a,b;c\n1,2;3\n", "y = 1"), 2, "','", "';'", "--separator")
        self.assert_gives("a,b;c\n1,2;3\n", "a,b;c;y\n1,2;3;1\n", "y = 1", "--separator=;")

    def test_one_column(self) -> None:
        self.assert_gives("x\n1,5\n2\n", "x;y\n1,5;4,5\n2;6\n", "y = 3 * x")
        self.assert_gives('x\n"1,5"\n', 'x,y\n"1,5","4,5"\n', "y = 3 * x")

    def test_each_row_keeps_its_line_end(self) -> None:
        self.assert_gives("price,qty\r\n1,2\n3,4\r5,6", "price,qty,total\r\n1,2,2\n3,4,12\r5,6,30\r\n")
        self.assert_gives("price,qty", "price,qty,total\n")

    def test_blank_rows_and_comments_are_copied(self) -> None:
        self.assert_gives("\nprice,qty\n\n  \n# note\n1,2\n,\n", "\nprice,qty,total\n\n  \n# note\n1,2,2\n,,\n")

    def test_what_stands_above_the_header_is_copied(self) -> None:
        for title in ["Report\n", "Report,\n,\n", "Price\n", "# a, b, c\n", "From,May\nTo,June\nBy,Ann\n\n"]:
            self.assert_gives(f"{title}price,qty\n2,3\n", f"{title}price,qty,total\n2,3,6\n")
        self.assert_gives("Report,\n\na,b\n2,3\n", "Report,\n\na,b,y\n2,3,1\n", "y = 1")

    def test_the_header_row_can_be_given(self) -> None:
        self.assert_gives("x,y\nx,z\n1,2\n", "x,y\nx,z,t\n1,2,1\n", "t = x", "--header-row=2")
        self.assert_fails(self.compute("x\n1\n", "t = x", "--header-row=5"), 2, "no names in row 5")

    def test_ragged_rows(self) -> None:
        self.assert_gives("price,qty,note\n2,3\n2\n2,3,x,,\n", "price,qty,note,total\n2,3,,6\n2,,,\n2,3,x,6,,\n")
        result = self.compute('price,qty\n"1\n",2\n1,234,2\n')
        self.assert_refused(result, 1, "in.csv:4:", "3 cells", "row 3", "--separator")

    def test_quotes(self) -> None:
        self.assert_gives('"price", "qty",n\n"2" , "3",5" disk\n', '"price", "qty",n,total\n"2" , "3",5" disk,6\n')
        self.assert_gives('zip\n="007"\n', 'zip,z\n="007",007!\n', 'z = concat(zip, "!")')
        self.assert_refused(self.compute('price,qty\n1,"2\n3,4\n'), 1, "in.csv:2:", "never closed", "column 'qty'")
        self.assert_refused(self.compute('price,qty,n\n1,2,"a\n3,4,"b"\n'), 1, "closing quote", "row 2")

    def test_a_row_of_totals_gets_a_warning(self) -> None:
        result = self.compute("item,price,qty\ntea,2,3\nTotal,2,3\n\n")
        self.assertEqual((result.returncode, result.stdout.splitlines()[2]), (0, b"Total,2,3,6"))
        self.assertIn(b"row 3 of 'in.csv' looks like a row of totals", result.stderr)

    def test_what_is_no_table(self) -> None:
        self.assert_fails(self.compute(""), 2, "empty")
        self.assert_fails(self.compute(b"PK\3\4rest"), 2, "workbook", "save it as CSV")
        self.assert_fails(self.compute("1,2\n3,4\n"), 3, "a row of names")


@needs("calc", "sheet")
class Numbers(CsvTest):
    def assert_reads(self, cells: list[str], numbers: list[str], *flags: str) -> None:
        table = "".join(f"{cell}\tx\n" for cell in ["n", *cells]).replace("x", "other", 1)
        output = table.replace("other", "other\tvalue").replace("\tx\n", "\tx\t{}\n").format(*numbers)
        self.assert_gives(table, output, "y(x) = x * 1; y(n)", *flags)

    def test_thousands(self) -> None:
        self.assert_reads(["1,234.5", "1,234", "1'234.5", "12,34,567"], ["1234.5", "1234", "1234.5", "1234567"])
        self.assert_reads(["1.234,5", "1.234", "1 234", "1\u202f234,5"], ["1234,5", "1234", "1234", "1234,5"])

    def test_signs(self) -> None:
        self.assert_reads(["(1.50)", "2.50-", "\u22123", "(4)", "+1,000.5"], ["-1.5", "-2.5", "-3", "-4", "1000.5"])

    def test_a_column_of_money(self) -> None:
        self.assert_reads(["$1,234.50", "-$2", "($3.25)"], ["1234.5", "-2", "-3.25"])
        self.assert_reads(["12,50\u00a0€", "-1.000 €"], ["12,5", "-1000"])
        self.assert_refused(self.compute("price,qty\n1,1\n2,1\n$3,1\n"), 1, "row 4", "column 'price'")

    def test_what_only_looks_like_a_number_stays_text(self) -> None:
        for text in ["555 123 456", "192.168.100.200", "31.12.2024", "1,2,3", "(1)", "15%", "12,34.5", "2024-01-02"]:
            self.assert_gives(f"a\tb\n{text}\t1,5\n", f"a\tb\tc\n{text}\t1,5\t{text}\n", "c = a")

    def test_an_ambiguous_mark_needs_the_flag(self) -> None:
        self.assert_refused(self.compute("price;qty\n1.234;2\n"), 2, "1.234 or 1234", "--decimal", "column 'price'")
        self.assert_refused(self.compute('price,qty\n"1,234",2\n'), 2, "--decimal")
        self.assert_reads(["1.234"], ["1234"], "--decimal=,")
        self.assert_reads(["1.234"], ["1.234"], "--decimal=.")
        self.assert_gives("price,qty\n1.234,2\n", "price,qty,total\n1.234,2,2.468\n")

    def test_another_column_can_show_the_mark(self) -> None:
        self.assert_gives("a;b\n1.234;0,5\n", "a;b;c\n1.234;0,5;308,5\n", "c = a / 4")

    def test_thousands_beside_a_small_whole_number(self) -> None:
        self.assert_gives('a,b\n"1,200",x\n950,y\n', 'a,b,c\n"1,200",x,300\n950,y,237.5\n', "c = a / 4")
        self.assert_refused(self.compute('a,b\n"1,234",x\n950,y\n', "c = a / 4"), 2, "--decimal")

    def test_two_marks_in_one_column_are_refused(self) -> None:
        self.assert_refused(self.compute("a;b\n1,5;1\n2,5;1\n3.5;1\n", "c = a + a"), 1, "row 4", "--decimal")

    def test_a_mark_that_shows_late(self) -> None:
        result = self.compute("price;qty\n" + "1;1\n" * 100_000 + "0,5;3\n")
        self.assertEqual((result.returncode, result.stdout.splitlines()[-1]), (0, b"0,5;3;1,5"))
        self.assert_refused(self.compute("price;qty\n" + "1;1\n" * 300_000 + "0,5;3\n"), 1, "row 300002", "--decimal")

    def test_a_mark_that_had_to_be_assumed_gets_a_warning(self) -> None:
        result = self.compute("a;b\n1;2\n", "c = a / b")
        self.assertEqual((result.returncode, result.stdout), (0, b"a;b;c\n1;2;0.5\n"))
        self.assertIn(b"--decimal=,", result.stderr)

    def test_the_file_and_not_the_dialect_has_the_say(self) -> None:
        self.save("de.toml", 'extends = "sheet"\nnumbers.point = ","\nsyntax.argument_separator = ";"\n')
        self.assert_gives("x,y\n1.5,0\n", "x,y,value\n1.5,0,0.75\n", "x * 0,5", "--dialect=de.toml")
        self.assert_gives("x;y\n1,5;0\n", "x;y;value\n1,5;0;0,75\n", "x * 0.5", "--lang=sheet")


@needs("calc", "sheet")
class Encodings(CsvTest):
    def test_the_output_has_the_encoding_of_the_input(self) -> None:
        table, output = "Größe,name\r\n2,Zoë €\r\n", "Größe,name,über\r\n2,Zoë €,ZOË €2\r\n"
        marked = [("\ufeff", encoding) for encoding in ("utf-8", "utf-16-le", "utf-16-be")]
        for mark, encoding in [*marked, ("", "utf-16-le"), ("", "utf-16-be"), ("", "cp1252")]:
            with self.subTest(encoding=encoding, mark=mark):
                result = self.compute((mark + table).encode(encoding), "über = concat(upper(name), Größe)")
                self.assert_bytes(result, (mark + output).encode(encoding))

    def test_other_encodings_pass_through_but_cannot_be_read(self) -> None:
        table = "city,x\nМосква,1\n".encode("cp1251")
        self.assert_bytes(self.compute(table, "y = x"), "city,x,y\nМосква,1,1\n".encode("cp1251"))
        self.assert_refused(self.compute(table, None, "--where", 'city == "Москва"'), 1, "UTF-8", "column 'city'")

    def test_text_that_the_file_cannot_hold_is_refused(self) -> None:
        result = self.compute("a\né\n".encode("cp1252"), 'b = "я"')
        self.assert_fails(result, 1, "Windows-1252", "row 2, column 'b'", stdout="a,b\n")

    def test_accents_compare_however_they_are_stored(self) -> None:
        self.assert_gives("a\nCafe\u0301\nTea\n", "a\nCafe\u0301\n", None, "--where", 'a == "Café"')

    def test_files_in_the_style_of_other_programs(self) -> None:
        answers = {
            "bank.csv": ("cp1252", "Betrag * 2", ["-2469,12", "5000", "-7,98"]),
            "excel_unicode.txt": ("utf-16", "Prix * [Quantité]", ["3703,5", "0,3"]),
            "excel_us.csv": ("utf-8-sig", "[Unit Price] * Qty", ["2469", "-15", ""]),
            "data_frame.csv": ("utf-8", "mass * 1000", ["0.015", "2500"]),
        }
        self.assertEqual(sorted(answers), sorted(path.name for path in FILES.iterdir()))
        for name, (encoding, program, column) in answers.items():
            with self.subTest(name):
                result = self.xeval("--lang=sheet", "--csv", str(FILES / name), "-e", program)
                self.assertEqual((result.returncode, result.stderr), (0, b""))
                before = (FILES / name).read_bytes().decode(encoding).splitlines()
                after = result.stdout.decode(encoding).splitlines()
                self.assertTrue(all(new.startswith(old) for old, new in zip(before, after, strict=True)))
                added = [new[len(old) + 1:] for old, new in zip(before, after) if new != old]
                self.assertEqual(added, ["value", *column])
