"""What a cell is to a program: its spelling, and what it means if it is empty or says true or false."""

from tests.cli.case import needs
from tests.csv.case import CsvTest

CODES = ["01234", "12E3", "1.10", "+4915112345678", "4815162342481516234248151623424815162", "12E345678", "-0", "15%",
         "TRUE", "1."]
TABLE = "id,code\n" + "".join(f"x,{code}\n" for code in CODES)
CALCS = ("--lang=table", "--lang=calc")


@needs("calc", "sheet", "elam", "table")
class Spelling(CsvTest):
    def test_copies_and_text_functions_keep_it(self) -> None:
        for language in CALCS:
            for program in ["code", "trim(code)", "str(code)", "substr(code, 0, 99)", 'code + ""', "len(id) ? code : 0",
                            "same(x) = x; concat(same(code))"]:
                self.assert_values(TABLE, program, CODES, language)
        for formula in ["code", "TRIM(code)", 'code & ""', "LEFT(code, 99)", "IFERROR(code, 0)", "+code"]:
            self.assert_values(TABLE, "=" + formula, CODES, "--lang=sheet")
        self.assert_values(TABLE, "if(true, code, 0)", CODES, "--lang=elam")
        self.assert_values("id,code\nx,007\n", "id + code", ["x007"], "--lang=elam")

    def test_a_variable_keeps_it(self) -> None:
        self.assert_gives("zip\n01234\n", "zip,a,b,c\n01234,01234,5,1235\n", "a = zip; b = len(a); c = a + 1")
        self.assert_gives("zip\n01234\n", "zip,a\n01234,01234\n", "a = zip", "--where", 'a == "01234"')

    def test_a_string_is_compared_with_it(self) -> None:
        table = "zip\n01234\n1234\nSW1\n"
        for language in CALCS:
            self.assert_values(table, 'zip == "01234"', ["1", "0", "0"], language)
            self.assert_values(table, "zip != wanted", ["1", "0", "1"], language, "-D", 'wanted="1234"')
            self.assert_values(table, 'zip < "1"', ["1", "0", "0"], language)
            self.assert_values(table, "zip == 1234", ["1", "1", "0"], language)
        self.assert_values(table, '=zip = "1234"', ["FALSE", "TRUE", "FALSE"], "--lang=sheet")

    def test_two_cells_are_compared_and_added_by_their_meanings(self) -> None:
        for language in CALCS:
            self.assert_values('a,b\n2.50,2.5\n007,="007"\nx,1\n', "a == b", ["1", "1", "0"], language)
            self.assert_values("a,b\n9,10\n", 'concat(a < b, " ", a + b)', ["1 19"], language)
            for program in ["a + b + c", "a < c", "d = a; e1 = c; d < e1"]:
                self.assert_refused(self.compute("a,b,c\n-,-,5\n", program, language), 1, "row 2")

    def test_the_functions_of_dialects_keep_it(self) -> None:
        self.save("own.toml", 'extends = "table"\nfunctions.tag = { params = ["z"], body = \'concat("#", z)\' }\n')
        self.assert_values("zip\n007\n", "tag(zip)", ["#007"], "--dialect=own.toml")
        library = self.save("lib.calc", 'tag(z) = concat("#", z, "/", z * 2)\n')
        self.assert_values("zip\n01.50\n", "tag(zip)", ["#01.50/3"], "--load", library)

    @needs("gura")
    def test_another_language_is_given_the_meaning(self) -> None:
        library = self.save("lib.gura", "twice(x) = x * 2\n")
        self.assert_gives("x\n$7\n", "x,y,z\n$7,$7,14\n", "y = x; z = twice(y)", "--load", library)
        self.assert_values("x\n007\n", 'concat(twice(str(x)), " ", twice(num(x)))', ["007007 14"], "--load", library)

    @needs("gura")
    def test_another_language_is_never_given_a_code_as_a_number(self) -> None:
        library = self.save("lib.gura", "same(x) = x\n")
        for code in ("01234", "+4915", "12E3"):
            for program in ("same(x)", "y = x; z = same(y)"):
                self.assert_refused(self.compute(f"x\n{code}\n", program, "--load", library), 1, "str()", "column 'x'")

    def test_a_protected_text_stays_one(self) -> None:
        self.assert_values('zip\n="007"\n', "zip", ['="007"'])


@needs("calc", "sheet", "elam", "table")
class Blanks(CsvTest):
    def test_a_blank_equals_the_empty_text(self) -> None:
        for language in CALCS:
            self.assert_values('id,a\n1,\n2,""\n3,0\n', 'concat(a == "", is_null(a), a == 0)', ["110", "110", "001"],
                               language)
            self.assert_values("a,b\nAnn,\n,Li\n", 'concat(a + b, "/", a + " " + b)', ['"Ann/Ann "', "Li/ Li"],
                               language)
        self.assert_values("id,a\n1,\n2,0\n", "isExceptionOrNull(a)", ["true", "false"], "--lang=elam")

    def test_summaries_skip_it(self) -> None:
        table = "a,b,c\n4,,6\n,-2,\n,,3\n"
        answers = {"sum": "10 -2 3", "min": "4 -2 3", "max": "6 -2 3", "avg": "5 -2 3"}
        for function, column in answers.items():
            for language in CALCS:
                self.assert_values(table, f"{function}(a, b, c)", column.split(), language)
            self.assert_values(table, f"{function.replace('avg', 'average')}(a, b, c)", column.split(), "--lang=sheet")
        self.assert_warns("id,a,b\n1,,\n", "id,a,b,s,m,v\n1,,,0,,\n", "1 row",
                          "s = sum(a, b); m = max(a, b); v = avg(a, b)")

    def test_in_a_sheet_it_is_what_is_needed(self) -> None:
        answers = {"5 - a": "5", 'a & "x"': "x", "a = 0": "TRUE", 'a = ""': "TRUE", "a = FALSE": "TRUE",
                   'a < "b"': "TRUE", "ISBLANK(a)": "TRUE", "IF(a, 1, 2)": "2", "PRODUCT(a, 3)": "3", "MAX(a, a)": "0",
                   "a < 1": "TRUE", "AND(a, TRUE)": "TRUE", "ROUND(a, 2)": "0", "LEN(a)": "0", "a": ""}
        for formula, value in answers.items():
            self.assert_gives("id,a\n1,\n", f"id,a,value\n1,,{value}\n", "=" + formula, "--lang=sheet")

    def test_elsewhere_null_spreads_and_is_counted(self) -> None:
        for formula in ["qty * 2", "2 + qty", "-qty", "sqrt(qty)", "qty < 1", "1 < qty", "clamp(0, qty, 1)", "2^qty",
                        'qty < "a"']:
            for language in CALCS:
                self.assert_warns("id,qty\n1,\n", "id,qty,a,b,c\n1,,,,5\n", "1 row of 'in.csv' without a result",
                                  f"a = b = {formula}; c = 5", language)
        self.assert_warns("a,b\n3,2\n1,\n,2\n", "a,b,c,d,f\n3,2,6,7,0\n1,,,,1\n,2,,,1\n", "2 rows of 'in.csv'",
                          'c = a * b; d = sum(c, 1); f = c == ""')
        self.assert_warns("id,q\n1,\n", "id,q,y,x,z\n1,,,,\n", "1 row", "y = 1 + (x = q % 2)\nz = x - 1", "--lang=elam")
        self.assert_refused(self.compute("a,b\n1,\nx,\n", "c = max(a, b)"), 1, "row 3", "column 'a'")

    def test_one_side_decides_and_and_or(self) -> None:
        table = "a,b\n1,\n2,\n"
        for language in CALCS:
            self.assert_warns(table, "a,b,c\n1,,1\n2,,\n", "1 row", "c = b > 0 or b < 0 or a == 1", language)
            self.assert_warns(table, "a,b,c\n1,,\n2,,1\n", "1 row", "c = not (b > 0 and a == 1)", language)
        self.assert_warns(table, "a,b,value\n1,,1\n", "1 row", "a", "--where", "b > 0 or a == 1")
        self.assert_refused(self.compute("a,b\n1,x\n", "b * 2 > 0 or a == 1"), 1, "expected a number")

    def test_null_never_erases_a_cell(self) -> None:
        self.assert_warns("price,off\n020,\n30,5\n", "price,off\n020,\n25,5\n", "1 row", "price = price - off")
        self.assert_warns('x\n""\n', 'x\n""\n', "1 row", "x = x + 1")

    def test_a_copy_of_a_blank_is_blank(self) -> None:
        self.assert_gives("a,b\n1,\n", "a,b\n,\n", "a = b")

    @needs("gura")
    def test_a_null_is_forgiven_in_a_loaded_function(self) -> None:
        for name in ("tax.gura", "tax.table"):
            library = self.save(name, "tax(net) = net * 2\n")
            self.assert_warns("id,x\n1,4\n2,\n", "id,x,t\n1,4,8\n2,,\n", "1 row", "t = tax(x)", "--load", library)


@needs("calc", "sheet", "elam", "table")
class Booleans(CsvTest):
    def test_true_and_false_in_any_case(self) -> None:
        table = "paid\nTRUE\nfalse\nTrue\n"
        self.assert_values(table, "=IF(paid = TRUE, 1, 2) + IF(paid, 10, 20)", ["11", "22", "11"], "--lang=sheet")
        self.assert_values(table, "paid == true", ["true", "false", "true"], "--lang=elam")
        for language in CALCS:
            self.assert_values(table, "concat(paid == true, paid * 5)", ["15", "00", "15"], language)

    def test_what_a_spreadsheet_in_another_language_saves(self) -> None:
        self.assert_values("paid\nWAHR\nFAUX\nИСТИНА\nVero\n", "paid == true", ["1", "0", "1", "0"])

    def test_a_dialect_reads_its_own_words(self) -> None:
        self.save("de.toml", 'extends = "sheet"\nvalues.booleans = ["nein", "ja"]\n')
        self.assert_values("paid\nJa\nnein\n", "=paid = TRUE", ["ja", "nein"], "--dialect=de.toml")
