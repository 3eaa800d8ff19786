"""The parts of an error report."""

from .case import CommandTest, needs

FAILS_IN_A_METHOD = """#class(role) Sums
{
    #method half:n = n / 0.
    #method twice:n = 2 * ($self half:n).
}
console writeLine:"before".
console writeLine:(Sums twice:4).
"""


@needs("calc")
class PlaceTest(CommandTest):
    def test_position_line_caret_and_suggestion(self) -> None:
        result = self.xeval(self.save("sums/a.calc", "total = 1\n2 * totl\n"))
        self.assert_fails(result, 3, "sums/a.calc:2:5: error: ", "did you mean 'total'?")
        self.assertEqual(result.stderr.decode().split("\n")[1:], ["  2 * totl", "      ^", ""])

    def test_columns_count_code_points(self) -> None:
        result = self.xeval("-e", '"é€😀" + nothing')
        self.assert_fails(result, 3, "-e:1:9: ")
        self.assertEqual(result.stderr.decode().split("\n")[2], " " * 10 + "^")

    def test_stdin_is_named_by_a_dash(self) -> None:
        self.assertRegex(self.xeval(given="\n1 + nothing").stderr.decode(), r"\A-:2:5: error: ")

    def test_a_long_line_is_cut_around_the_column(self) -> None:
        result = self.xeval(given="1 + " * 1000 + "nothing" + " + 1" * 1000)
        self.assert_fails(result, 3, "-:1:4001: ")
        _, excerpt, caret, _ = result.stderr.decode().split("\n")
        self.assertLess(len(excerpt), 200)
        self.assertEqual(excerpt.index("nothing"), caret.index("^"))


@needs("elena")
class RunTest(CommandTest):
    def test_a_syntax_error_says_what_was_expected(self) -> None:
        self.assert_fails(self.xeval(self.save("a.l", "console writeLine:1.\n(1 + 2].")), 3, "a.l:2:7:", "expected")

    def test_an_uncaught_error_shows_the_stack_from_the_inside_out(self) -> None:
        result = self.xeval(self.save("a.l", FAILS_IN_A_METHOD))
        self.assert_fails(result, 1, "a.l:3:", "zero", stdout="before\n")
        self.assertRegex(
            result.stderr.decode(),
            r"\^\n  in .*half.* at a.l:3:\d+ \(elena\)\n  in .*twice.* at a.l:4:\d+ \(elena\)\n  in .* at a.l:7:",
        )


class ColourTest(CommandTest):
    def report_on_a_terminal(self) -> bytes:
        ours, theirs = self.terminal()
        self.xeval("gone.l", stderr=theirs)
        return self.read_until(ours, b"\n")

    def test_a_terminal_gets_colour(self) -> None:
        self.assertIn(b"\x1b[1;31merror:", self.report_on_a_terminal())

    def test_no_color_turns_it_off(self) -> None:
        self.environment["NO_COLOR"] = "1"
        self.assertRegex(self.report_on_a_terminal(), rb"\Axeval: error: [^\x1b]*\Z")

    def test_a_pipe_gets_none(self) -> None:
        self.assertRegex(self.xeval("gone.l").stderr, rb"\Axeval: error: [^\x1b]*\Z")
