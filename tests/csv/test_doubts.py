"""Tables that could be read in two ways: the right one is taken, or the run stops and says what settles it."""

from tests.cli.case import needs
from tests.csv.case import CsvTest


@needs("calc", "sheet", "table")
class Marks(CsvTest):
    def test_a_column_that_is_not_read_cannot_decide_against_the_separator(self) -> None:
        sizes = 'sizes,price\n"8,10",1.250\n"6,8",2.499\n'
        for table, program in [(sizes, "price * 2"), (sizes, "c = price * 2; d = sizes"),
                               ("Lat;n\n52.5200;12.345\n", "n * 2"), ("Lat;n\n52.5200;12.345\n", "c = n * 2; d = Lat"),
                               ("sizes\tprice\n8,10\t1.250\n", "price * 2")]:
            self.assert_refused(self.compute(table, program), 2, "--decimal", "row 2")
        self.assert_values(sizes, "price * 2", ["2.5", "4.998"], "--decimal=.")

    def test_the_output_then_has_the_usual_mark(self) -> None:
        self.assert_gives('cats,qty\n"1,2",3\n', 'cats,qty,value\n"1,2",3,0.75\n', "qty / 4")
        self.assert_warns("Lat;n\n52.52;3\n", "Lat;n;value\n52.52;3;0,75\n", "--decimal=.", "n / 4")

    def test_text_cut_from_a_cell_has_the_mark_of_the_file(self) -> None:
        table = "Art;w\nA;1.500 kg\nB;1,500 kg\n"
        for program in ["=LEFT(w, LEN(w) - 3) * 1", "=VALUE(LEFT(w, 5))"]:
            self.assert_values(table, program, ["1500", "1,5"], "--lang=sheet", "--decimal=,")
        self.assert_values(table, "num(substr(w, 0, 5))", ["1500", "1,5"], "--decimal=,")
        self.assert_refused(self.compute(table, "=IFERROR(LEFT(w, 5) * 1, 0)", "--lang=sheet"), 2, "--decimal", "'w'")

    def test_a_literal_has_the_mark_of_the_dialect(self) -> None:
        table = "p;q\n1.500;2,5\n"
        self.assert_values(table, 'num("1.500") + num(trim(p)) + num("1.5")', ["1503"], "--decimal=,")
        self.assert_values(table, '=q * "$1,000.5"', ["2501,25"], "--lang=sheet")

    def test_a_text_from_elsewhere_must_have_one_reading(self) -> None:
        table = "p;q\n2,5;1\n"
        self.assert_refused(self.compute(table, "=p * r", "--lang=sheet", "-D", "r=1,190"), 1, "1.19", "1190")
        self.assert_values(table, "=p * r", ["2,975"], "--lang=sheet", "-D", "r=1.190")
        self.assert_values(table, "num(str(p * 3))", ["7,5"])


@needs("calc", "sheet", "table")
class Cells(CsvTest):
    def test_money_with_a_word(self) -> None:
        for money in ["{} zł", "{}zł", "{} kr", "kr. {}", "{}\u00a0Kč", "{} Ft", "USD {}", "{} EUR", "CHF {}", "R${}"]:
            table = f"a;b\n{money.format('12,50')};{money.format('-9')}\n"
            self.assert_values(table, "a + b", ["3,5"])
            self.assert_values(table, "a > b", ["1"])
        for text in ["EUR100", "5 ft", "TOP 10", "5 EUR 6", "USD 5 EUR"]:
            self.assert_refused(self.compute(f"a;b\n{text};1\n", "a * b"), 1, "expected a number")

    def test_what_stands_for_numbers_is_not_joined_or_ordered(self) -> None:
        for row in ["NA,NA", "n/a,NULL", "\\N,-", "#N/A,#N/A", "3 kg,500 g", "3kg,10kg", "NA,3 kg"]:
            for program in ["a + b", "a < b"]:
                for language in ["--lang=table", "--lang=calc"]:
                    result = self.compute(f"a,b\n{row}\n", program, language)
                    self.assert_refused(result, 1, "expected a number", "column 'a'")
        self.assert_values("a,b\nNA,NA\n", "concat(a, b, a == b)", ["NANA1"])
        self.assert_values("a,b\n5th Avenue,12a\n12a,3b\nAn,na\n", "a + b", ["5th Avenue12a", "12a3b", "Anna"])
        self.assert_values("a,b\n2024-01-02,2024-11-01\n9:30,9:45\n", "a < b", ["1", "1"])

    def test_a_text_is_no_condition_in_table(self) -> None:
        for program in ['if(a, "ship", "hold")', "not a", "a and 1", "a xor 1"]:
            self.assert_refused(self.compute("i,a\n1,no\n", program), 1, "compare the cell", "column 'a'")
        self.assert_values("i,a\n1,\n2,TRUE\n3,false\n4,0\n5,2\n", "if(a, 1, 0)", ["0", "1", "0", "0", "1"])
        self.assert_values("i,a\n1,no\n", "if(a, 1, 0)", ["1"], "--lang=calc")

    def test_codes_that_are_equal_only_as_numbers(self) -> None:
        for row in ["1E2,10E1", "01234,1234", "5 EUR,5 USD"]:
            table = f"a,b\n{row}\n"
            for language in ["--lang=table", "--lang=calc"]:
                self.assert_refused(self.compute(table, None, "--where", "a != b", language), 1, "str()", "num()")
            self.assert_refused(self.compute(table, "=IFERROR(a = b, 0)", "--lang=sheet"), 1, "VALUE()")
            self.assert_values(table, "concat(str(a) == str(b), num(a) == num(b))", ["01"])
        self.assert_values("a,b\n007,007\n007,8\n$5,5.00\n", "a == b", ["1", "0", "1"])

    def test_a_copy_of_a_protected_text_cannot_run(self) -> None:
        self.assert_values('z\n="=1+1"\n="x;=1"\n="a"&B1&"c"\n', "z", ['="=1+1"', '"x;=1"', '"\'=""a""&B1&""c"""'],
                           "--separator=,")

    def test_messages_name_the_cause(self) -> None:
        self.assert_refused(self.compute("a\nn/a\n", None, "--where", "a > 3"), 1, 'found the string "n/a"', "'a'")
        for program in ["c = unit price * y", "c = round(unit price, 2)"]:
            self.assert_fails(self.compute("unit price,y\n1,2\n", program), 3, "[unit price]")
        for program in ["x * 2", "z = 1"]:
            self.assert_refused(self.compute('"x","y"\n"a",1.5,2\n"b",3,4\n', program), 1, "write.table")


@needs("table")
class Rows(CsvTest):
    def test_a_repeated_header_is_copied(self) -> None:
        self.assert_gives("a,b\n1,2\na,b\n3,4\n\ufeffa,b\n", "a,b,c\n1,2,3\na,b,\n3,4,7\n\ufeffa,b,\n", "c = a + b")
        self.assert_values("word\nword\n", "len(word)", ["4"])

    def test_an_escaped_quote_in_a_file_with_no_header(self) -> None:
        table = '1,"5\\" nail, 7, zinc",3\n2,"x",4\n'
        self.assert_refused(self.compute(table, "c3 * 2", "--header-row=0"), 2, "--quotes=backslash", "row 1")
        self.assert_gives(table, table.replace("3\n", "3,6\n").replace("4\n", "4,8\n"), "c3 * 2", "--header-row=0",
                          "--quotes=backslash")
        self.assert_values('a,n,b\n"C:\\",3,"D:\\"\n', "n * 2", ["6"])

    def test_a_backslash_escapes_a_separator_or_a_line_end(self) -> None:
        rows = ["a\\\tb\t1", "c\\\nd\t2", "e\\\r\nf\t3", "g\\\\\t4"]
        output = "".join(f"{row}\t{length}\n" for row, length in zip(rows, [3, 3, 4, 2]))
        self.assert_gives("s\tn\n" + "\n".join(rows), "s\tn\tvalue\n" + output, "len(s)", "--quotes=backslash")
        self.assert_refused(self.compute("s\tn\nc\\\nd\t2\ne\tx\n", "n * 2", "--quotes=backslash"), 1, "row 3")

    def test_columns_in_proportion_are_one_coincidence(self) -> None:
        table = "id,qty,net,tax,gross\nA,1,19.99,3.80,23.79\nB,2,39.98,7.60,47.58\nC,3,59.97,11.40,71.37\n"
        self.assert_values(table, "qty * 2", ["2", "4", "6"])
        self.assert_values(table.replace("C,", "Total,"), "qty * 2", ["2", "4", ""])

    def test_one_repeated_number_is_no_total(self) -> None:
        self.assert_values("station,amt\nShell,50\nTotal,50\n", "amt * 2", ["100", "100"])

    def test_a_file_can_be_said_to_have_no_totals(self) -> None:
        table = "station,amt\nShell,20\nEsso,30\nTotal,50\n"
        self.assert_warns(table, "station,amt\nShell,40\nEsso,60\nTotal,50\n", "--no-totals", "amt *= 2")
        self.assert_gives(table, "station,amt\nShell,40\nEsso,60\nTotal,100\n", "amt *= 2", "--no-totals")
        self.assert_fails(self.xeval("--no-totals", "-e", "1"), 2, "--csv")

    def test_a_note_is_not_the_header_of_a_program_that_reads_nothing(self) -> None:
        self.assert_gives("Report\nDate,2024\n\nname,amt\na,1\n", "Report\nDate,2024\n\nname,amt,x\na,1,7\n", "x = 7")
        for notes in ["From,May\nTo,June\n\n", "Date,2024\n"]:
            self.assert_fails(self.compute(f"{notes}name,amt\na,1\n", "x = 7"), 2, "--header-row")
        self.assert_values("name,2024\nAnn,1\nBob,n/a\nCy,2\n", "7", ["7", "7", "7"])
