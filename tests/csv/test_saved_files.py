"""Tables as people and their programs save them."""

from pathlib import Path

from tests.cli.case import needs
from tests.csv.case import TOTAL, CsvTest

FILES = Path(__file__).parent / "files"


@needs("calc", "sheet", "table")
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

    def test_a_hash_starts_a_comment_only_in_a_row_that_cannot_be_data(self) -> None:
        self.assert_gives("id,n\n#1,5\n#2\n# a, b, c\n#3,7\n", "id,n,c\n#1,5,#1\n#2,,#2\n# a, b, c,\n#3,7,#3\n",
                          "c = id")
        self.assert_gives("id,n\n1,5\n# note\n#2\n3,7\n", "id,n\n1,5\n# note\n#2\n", None, "--where", 'id != "3"')
        self.assert_gives("x\n1\n# note\n2\n", "x,y\n1,2\n# note\n2,4\n", "y = 2 * x")
        self.assert_gives("tag\n#a\n# b\n", "tag,n\n#a,2\n# b,3\n", "n = len(tag)")

    def test_a_title_may_be_wider_than_the_header(self) -> None:
        title = "Run 7, bench B, Monday\n"
        self.assert_gives(f"{title}nm,level\n4,5\n6,7\n", f"{title}nm,level,y\n4,5,5\n6,7,7\n", "y = level")
        self.assert_gives(f"{title}nm,level\n4,5\n6,7\n", f"{title}nm,level,y\n4,5,1\n6,7,1\n", "y = 1")
        self.assert_gives(f"{title}a,b\nx,y\nz,w\n", f"{title}a,b,c\nx,y,y\nz,w,w\n", "c = b")

    def test_a_file_with_no_header(self) -> None:
        self.assert_gives("3,4\n5,6", "3,4,12\n5,6,30\n", "c1 * c2", "--header-row=0")
        self.assert_gives("\ntea;1,5\r\njam;2\r\n", "\ntea;3\r\njam;4\r\n", "c2 *= 2", "--header-row=0")
        self.assert_gives("3,4", "3,4,7\n", "c1 + c2", "--header-row=0")
        self.assert_fails(self.compute("3,4\n", "price", "--header-row=0"), 3, "c1 to c2")
        self.assert_refused(self.compute("1,2\n3,4\n5,6,7\n", "c1", "--header-row=0"), 1, "row 3")

    def test_what_stands_above_the_header_is_copied(self) -> None:
        for title in ["Report\n", "Report,\n,\n", "Price\n", "# a, b, c\n", "From,May\nTo,June\nBy,Ann\n\n"]:
            self.assert_gives(f"{title}price,qty\n2,3\n", f"{title}price,qty,total\n2,3,6\n")
        self.assert_gives("Report,\n\na,b\n2,3\n", "Report,\n\na,b,y\n2,3,1\n", "y = 1")

    def test_the_header_row_can_be_given(self) -> None:
        self.assert_gives("x,y\nx,z\n1,2\n", "x,y\nx,z,t\n1,2,1\n", "t = x", "--header-row=2")
        self.assert_fails(self.compute("x\n1\n", "t = x", "--header-row=5"), 2, "no names in row 5")

    def test_ragged_rows(self) -> None:
        self.assert_warns("price,qty,note\n2,3\n2\n", "price,qty,note,total\n2,3,,6\n2,,,\n", "1 row")
        self.assert_gives("price,qty\n2,3,\n4,5,\n", "price,qty,total\n2,3,6,\n4,5,20,\n")
        result = self.compute('price,qty\n"1\n",2\n1,234,2\n')
        self.assert_refused(result, 1, "in.csv:4:", "3 cells", "row 3", "--separator")

    def test_a_short_row_is_padded_only_to_add_a_cell(self) -> None:
        self.assert_gives("a,b,c\n1,2,3\n4\n", "a,b,c\n1,2,3\n4\n", None, "--where", "a > 0")
        self.assert_gives("a,b,c\n1,2,3\n4\n", "a,b,c\n1,2,3\n4\n", "c = trim(c)")
        self.assert_gives("a,b,c\n1,2,3\n4\n", "a,b,c\n1,1,3\n4,4\n", "b = a")

    def test_a_stray_separator_is_found_though_the_last_column_is_empty(self) -> None:
        header, good, shifted = "item,qty,price,note\n", "tea,2,3,\n", "jam,1,250,4,\n"
        self.assert_refused(self.compute(header + good + shifted + good), 1, "5 cells", "row 3")
        self.assert_refused(self.compute(header + shifted + good), 1, "5 cells", "row 2")

    def test_a_lone_quote_that_would_join_rows_is_a_doubt(self) -> None:
        table = 'title\tn\n"Open\t2\nMid\t3\nPipe 6"\t4\n'
        self.assert_refused(self.compute(table, "n * 2"), 2, "row 2", "--quotes=none", "--quotes=double")
        self.assert_values(table, "n * 2", ["4", "6", "8"], "--quotes=none")
        self.assert_values(table, "title", ['"Open', "Mid", 'Pipe 6"'], "--quotes=none")
        self.assert_gives(table, table.replace("n\n", "n\tvalue\n").replace("4", "4\t8"), "n * 2", "--quotes=double")
        self.assert_refused(self.compute(table, '"a\\tb"', "--quotes=none"), 1, "needs quotes", "row 2")

    def test_quotes_after_a_backslash(self) -> None:
        table = 'name,n\n"a \\"b\\", c",2\n"d\\\\",3\n'
        self.assert_values(table, "len(name)", ["8", "2"], "--quotes=backslash")
        self.assert_values(table, "upper(name)", ['"A \\"B\\", C"', '"D\\\\"'], "--quotes=backslash")
        self.assert_refused(self.compute(table, "n"), 1, "--quotes=backslash")
        self.assert_refused(self.compute('name\n"a \\"b\\" c"\n', "name"), 2, "--quotes=backslash")
        self.assert_values('name\n"C:\\"\n"\\""x"\n', "len(name)", ["3", "3"])

    def test_a_cell_that_may_not_be_quoted_at_all(self) -> None:
        table = 'a\tb\n"x" and "y"\t1\n'
        self.assert_refused(self.compute(table, "len(a)"), 2, "--quotes=none", "column 'a'")
        self.assert_values(table, "len(a)", ["11"], "--quotes=none")
        self.assert_values(table, "len(a)", ["9"], "--quotes=double")
        self.assert_values(table, "b", ["1"])

    def test_quotes(self) -> None:
        self.assert_gives('"price", "qty",n\n"2" , "3",5" disk\n', '"price", "qty",n,total\n"2" , "3",5" disk,6\n')
        self.assert_gives('zip\n="007"\n', 'zip,z\n="007",007!\n', 'z = concat(zip, "!")')
        self.assert_refused(self.compute('price,qty\n1,"2\n3,4\n'), 1, "in.csv:2:", "never closed", "column 'qty'")
        self.assert_refused(self.compute('price,qty,n\n1,2,"a\n3,4,"b"\n'), 1, "closing quote", "row 2")

    def test_a_row_of_totals_is_not_computed(self) -> None:
        rows, computed = "item,price,qty\ntea,2.10,3\njam,4,5\n", "item,price,qty,total\ntea,2.10,3,6.3\njam,4,5,20\n"
        for totals in ["Total,6.1,8", "TOTAL 2024:,$6.10,8", "Razem,,8", ",6.1,8"]:
            self.assert_warns(f"{rows}{totals}\n\n", f"{computed}{totals},\n\n", "row 4 of 'in.csv' looks like")
        self.assert_warns(f"{rows}Total,6.1,8\n", "item,price,qty\ntea,2.10,6\njam,4,10\nTotal,6.1,8\n", "totals",
                          "qty *= 2")
        self.assert_gives(f"{rows}Total,6.1,8\n", computed, TOTAL, "--where", 'item != "Total"')
        self.assert_values("n,a,b\nw,1,2\nx,3,4\ny,5,6\nBoth,9,12\n", "a * b", ["2", "12", "30", ""])

    def test_neither_a_label_nor_a_chance_sum_makes_a_row_of_totals(self) -> None:
        self.assert_warns("item,price,qty\ntea,2,3\nTotal,2,4\n\n", "item,price,qty,total\ntea,2,3,6\nTotal,2,4,8\n\n",
                          "row 3 of 'in.csv' looks like a row of totals, but")
        self.assert_values("n,a,b\nx,1,1\ny,2,2\nz,3,3\n", "a * b", ["1", "4", "9"])
        self.assert_values("n,a,b\nx,1,1\nTotal,1,9\n", "a * 2", ["2", "2"])
        self.assert_values("n,a\nx,1\nTotal,1\nz,5\n", "a * 2", ["2", "2", "10"])

    def test_what_is_no_table(self) -> None:
        self.assert_fails(self.compute(""), 2, "empty")
        self.assert_fails(self.compute(b"PK\3\4rest"), 2, "workbook", "save it as CSV")
        self.assert_fails(self.compute("1,2\n3,4\n"), 3, "--header-row=0")


@needs("calc", "sheet", "table")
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

    def test_the_text_of_a_cell_is_read_with_the_mark_of_the_file(self) -> None:
        table = "p;q\n1.500;1\n1,500;1\n2,5%;1\n"
        self.assert_values(table, "num(trim(p)) * 2", ["3000", "3", "0,05"])
        self.assert_values(table, "=VALUE(TRIM(p)) + TRIM(p)", ["3000", "3", "0,05"], "--lang=sheet")
        self.assert_refused(self.compute("p;q\n1.500;1\n", "num(trim(p))"), 2, "--decimal")

    def test_percentages(self) -> None:
        self.assert_reads(["15%", "7.5 %", "-0.1%", "(2.5%)", "1,200%"], ["0.15", "0.075", "-0.001", "-0.025", "12"])
        self.assert_reads(["7,5%"], ["0,075"], "--lang=calc")

    def test_a_value_does_not_depend_on_the_placeholders_above_it(self) -> None:
        for above in (0, 9, 70_000):
            for placeholder in ("n/a", "-", ""):
                table = "id;x\n" + f"a;{placeholder}\n" * above + "b;1,250\nc;2,5\nd;12,50 €\ne;(3)\n"
                result = self.compute(table, "=IFERROR(x * 2, 0)", "--lang=sheet")
                self.assertEqual([line.rpartition(b";")[2] for line in result.stdout.splitlines()[-4:]],
                                 [b"2,5", b"5", b"25", b"-6"])
        result = self.compute("id,x\n" + "a,\n" * 400_000 + "b,$12.50\n", None, "--where", "x > 10")
        self.assertEqual(result.stdout, b"id,x\nb,$12.50\n")

    def test_a_doubt_stops_the_run_only_if_the_cell_is_used_as_a_number(self) -> None:
        table = "x;y\n1,250;1,250\n"
        self.assert_values(table, 'concat(x, "!", y == "1,250")', ['"1,250!1"'])
        for program in ["x + y", "x > 1", "x ? 1 : 0", "z = x; z * 2"]:
            self.assert_refused(self.compute(table, program), 2, "--decimal")
        self.assert_refused(self.compute("x;y\n1,250;\n", "x + y"), 2, "--decimal")
        self.assert_refused(self.compute(table, "=IFERROR(x * 2, 0)", "--lang=sheet"), 2, "--decimal")

    def test_what_is_no_number(self) -> None:
        for text in ["31.12.2024", "1,2,3", "12,34.5", "2024-01-02", "3 kg", "inf", "%", "$5%"]:
            self.assert_refused(self.compute(f"a\tb\n{text}\t1,5\n", "a * b"), 1, "expected a number", "column 'a'")

    def test_an_ambiguous_mark_needs_the_flag(self) -> None:
        self.assert_refused(self.compute("price;qty\n1.234;2\n"), 2, "1.234 or 1234", "--decimal", "column 'price'")
        self.assert_refused(self.compute('price,qty\n"1,234",2\n'), 2, "--decimal")
        self.assert_reads(["1.234"], ["1234"], "--decimal=,")
        self.assert_reads(["1.234"], ["1.234"], "--decimal=.")
        self.assert_gives("price,qty\n1.234,2\n", "price,qty,total\n1.234,2,2.468\n")

    def test_another_column_can_confirm_the_usual_mark(self) -> None:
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


@needs("calc", "sheet", "table")
class Encodings(CsvTest):
    def test_the_output_has_the_encoding_of_the_input(self) -> None:
        table, output = "Größe,name\r\n2,Zoë €\r\n", "Größe,name,über\r\n2,Zoë €,ZOË €2\r\n"
        marked = [("\ufeff", encoding) for encoding in ("utf-8", "utf-16-le", "utf-16-be")]
        named = [("", encoding) for encoding in ("utf-16-le", "utf-16-be", "cp1252")]
        for mark, encoding in [*marked, ("\ufeff", "utf-32-le"), *named]:
            with self.subTest(encoding=encoding, mark=mark):
                flags = [] if mark else [f"--encoding={encoding}"]
                result = self.compute((mark + table).encode(encoding), "über = concat(upper(name), Größe)", *flags)
                self.assert_bytes(result, (mark + output).encode(encoding))

    def test_any_encoding_can_be_named(self) -> None:
        for encoding, before, after in [("cp1250", "Łódź", "łódź"), ("cp1251", "Москва", "москва"),
                                        ("shift_jis", "ポ表A", "ポ表a"), ("iso-2022-jp", "A表", "a表")]:
            result = self.compute(f"x|city\n1|{before}\n".encode(encoding), "lower(city)", f"--encoding={encoding}")
            self.assert_bytes(result, f"x|city|value\n1|{before}|{after}\n".encode(encoding))

    def test_nothing_is_guessed(self) -> None:
        table = "città,city,x\né,Łódź,1\n".replace("à", "á").encode("cp1250")
        self.assert_bytes(self.compute(table, "y = x"), table.replace(b"x\n", b"x,y\n").replace(b"1\n", b"1,1\n"))
        for program, exit_code in (("lower(city)", 2), ("cittá", 3)):
            result = self.compute(table, program)
            self.assertEqual(result.returncode, exit_code)
            self.assertIn(b"--encoding", result.stderr)
        self.assert_fails(self.compute("a\n1\n".encode("utf-16-le"), "a"), 2, "--encoding=utf-16le")

    def test_the_rows_before_invalid_bytes_come_out(self) -> None:
        result = self.compute(b"a\n1\n\x82\n2\n", "b = a", "--encoding=shift_jis")
        self.assert_fails(result, 2, "in.csv:3:", "not valid shift_jis", stdout="a,b\n1,1\n")

    def test_one_output_never_mixes_two_encodings(self) -> None:
        filler = b"x,0\n" * 200_000
        for first, second in ((b"\xe9,0\n", b"x,1\n"), (b"x,1\n", b"\xe9,0\n")):
            for threads in ("--threads=1", "--threads=3"):
                result = self.compute(b"a,n\n" + first + filler + second + filler, 'n ? "é" : ""', threads)
                self.assertEqual((result.returncode, result.stdout.count(b"\n")), (2, 200_002))
                self.assertIn(b"--encoding", result.stderr)
        self.assertEqual(self.compute(b"\xe9,n\nx,1\n", "é = n").returncode, 2)

    def test_text_that_the_file_cannot_hold_is_refused(self) -> None:
        result = self.compute("a\né\n".encode("cp1252"), 'b = "я"', "--encoding=windows-1252")
        self.assert_fails(result, 1, "windows-1252", "row 2, column 'b'", stdout="a,b\n")

    def test_accents_compare_however_they_are_stored(self) -> None:
        self.assert_gives("a\nCafe\u0301\nTea\n", "a\nCafe\u0301\n", None, "--where", 'a == "Café"')
        for test in ['lower(a) == "café"', 'contains(trim(a), "é")', 'a == "Cafe\u0301"', "len(a) == 4"]:
            self.assert_values("a\nCafe\u0301\nCafé\n", test, ["1", "1"], "--lang=calc")

    def test_files_in_the_style_of_other_programs(self) -> None:
        answers = {
            "bank.csv": ("cp1252", "Betrag * 2", ["-2469,12", "5000", "-7,98"]),
            "excel_unicode.txt": ("utf-16", "Prix * [Quantité]", ["3703,5", "0,3"]),
            "excel_us.csv": ("utf-8-sig", "[Unit Price] * Qty", ["2469", "-15", "0"]),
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
