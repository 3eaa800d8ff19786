"""What each pass does to a hot loop, as --dump=ir shows it, and what must stay as it is in the interpreter."""

import platform
import re
import unittest
from pathlib import Path

from tests.cli.case import CommandTest, needs

CLASSES = """
#define system'routines. #define system'collections. #define system'text.
#class Point
{
    #field theX. #field theY.
    #method x = theX.
    #method add:other = Point(theX + other x, theY).
    #method down:n = n < 1 ? [ 0 ] ! [ 1 + $self down:(n - 1) ].
}
"""


@unittest.skipUnless(platform.machine() in ("x86_64", "aarch64"), "needs machine code")
class Passes(CommandTest):
    def program(self, before: str, turn: str, last: str = "49999") -> str:
        self.environment.pop("XEVAL_JIT", None)
        loop = f"control from:0 &to:({last}) &do: i [ {turn} ]"
        return self.save("loop.l", f"{CLASSES} #symbol program = [ #var t := 0. {before} {loop}. console write:t. ].")

    def compile(self, total: int, *parts: str) -> tuple[str, str]:
        """The nodes before the loop and those in it. The loop must give this total."""
        text = self.xeval("--dump=ir", self.program(*parts)).stdout.decode()
        self.assertEqual(text.rsplit("\n", 1)[1], str(total))
        unit = [part for part in text.split("function '") if part.startswith("closure', loop")][-1]
        before, _, rest = unit.partition(": loop\n")
        return before, rest.rsplit("\n", 1)[0]

    @needs("gura")
    def test_machine_code_takes_none_of_the_memory_limit(self) -> None:
        functions = "".join(f"f{n}(x) = {{ t = 0, for (j in 0..3) {{ t += x * j + {n} }}, t }}\n" for n in range(200))
        names = ", ".join(f"f{n}" for n in range(200))
        loop = f"s = 0, repeat (1500) {{|i| for (f in [{names}]) {{ s += f(i) }} }}, print(s)"
        program = self.save("many.gura", functions + loop)
        least = next(size for size in range(1, 20) if self.xeval(f"--max-memory={size}M", "--no-jit", program).stdout)
        total = sum(6 * i + 4 * n for i in range(1500) for n in range(200))
        # What a run needs varies a little, with or without machine code.
        self.assertEqual(self.xeval(f"--max-memory={least + 1}M", program).stdout, str(total).encode())

    @needs("gura")
    def test_a_loop_is_compiled_again_once_its_method_stops_changing(self) -> None:
        self.environment.pop("XEVAL_JIT", None)
        program = self.save("changes.gura", """A = class { m(x) = x }, o = A(), s = 0
            turns(n) = { t = 0, repeat (n) {|j| t += o.m(j) }, t }
            repeat (30) {|i| A.m(x) = x + i, s += turns(60000) }
            A.m(x) = x + 987654, println('last'), turns(1500000)""")
        _, _, after = self.xeval("--dump=ir", program).stdout.decode().partition("last\n")
        self.assertIn("987654", after)

    @needs("gura")
    def test_recursion_is_inlined_deeply_only_in_a_long_run(self) -> None:
        self.environment.pop("XEVAL_JIT", None)
        for n, answer, units in ((22, 17711, 1), (30, 832040, 2)):
            text = f"fib(n) = if (n < 2) {{ n }} else {{ fib(n - 1) + fib(n - 2) }}\nprint(fib({n}))"
            dump = self.xeval("--dump=ir", self.save("fib.gura", text)).stdout.decode()
            self.assertEqual((dump.count("function 'fib'"), dump.rsplit("\n", 1)[1]), (units, str(answer)))

    @needs("elena")
    def test_an_object_that_does_not_escape_is_made_only_by_an_exit(self) -> None:
        _, loop = self.compile(50000 * 50001 // 2, "", "t := t + (Point(i, 0) + Point(1, 0) + Point(t - t, 0)) x.")
        self.assertNotIn("allocate", loop)
        self.assertIn("making", loop)

    @needs("elena")
    def test_a_closure_is_inlined_into_the_loop_that_calls_it(self) -> None:
        turn = "#var sum := 0. items~enumerable seek:(:x) [ sum := sum + x. false ]. t := t + sum."
        _, loop = self.compile(300000, "#var items := (1, 2, 3).", turn)
        self.assertNotRegex(loop, "allocate|call|interpret")

    @needs("elena")
    def test_an_invariant_load_and_its_guards_leave_the_loop(self) -> None:
        before, loop = self.compile(700000, "#var p := Point(7, 0).", "t := t + p x + p x.")
        self.assertEqual((before.count("load field"), "load" in loop, "guard equal" in loop), (1, False, False))

    @needs("elena")
    def test_a_counter_is_checked_against_the_bounds_once(self) -> None:
        _, loop = self.compile(49999, "#var a := Array new &length:50000.", "a@i := i. t := a@i.", "a length - 1")
        self.assertIn("store item", loop)
        self.assertNotRegex(loop, "guard below|load")

    @needs("elena")
    def test_a_product_is_handed_to_the_next_turn(self) -> None:
        turn = "x := x * x - 1.0r. (x * x > 0.5r) ? [ t := t + 1. ]."
        _, loop = self.compile(25000, "#var x := 0.0r.", turn)
        self.assertEqual(loop.count("real_multiply"), 1)

    @needs("elena")
    def test_a_dictionary_is_searched_in_place(self) -> None:
        before = '#var d := Dictionary new &default:1. #var keys := (7, "seven", "absent"). d set &key:7 &value:2.'
        before += ' d set &key:"seven" &value:3.'
        _, loop = self.compile(120000, before, "t := t + d getAt &key:(keys@(i~intOp mod:3)).", "59999")
        self.assertNotRegex(loop, "helper everything|call|interpret")

    @needs("elena")
    def test_a_queue_and_a_buffer_need_no_natives(self) -> None:
        turn = 'q += i. t := t + q@0. q remove &index:0. b << (i literal + ",") << 1.'
        _, loop = self.compile(49999 * 49998 // 2, "#var q := List new += 0. #var b := TextBuffer new.", turn)
        self.assertNotRegex(loop, "helper everything|call|interpret")

    @needs("elena")
    def test_sends_that_lead_to_each_other_are_not_inlined_without_end(self) -> None:
        fields = "#field l. #field r. #method v = l v + r v."
        classes = "".join(f"#class N{i} {{ {fields} }}" for i in range(4)) + "#class Tip { #method v = 1. }"
        grow = "".join(f" a := N{i % 4}(a, b). b := N{(3 * i + 1) % 4}(b, a)." for i in range(5))
        loop = "control from:1 &to:999 &do: i [ t := t + b v. ]. console write:t."
        start = "#var t := 0. #var a := Tip new. #var b := a."
        self.environment.pop("XEVAL_JIT", None)
        name = self.save("tree.l", f"{CLASSES} {classes} #symbol program = [ {start} {grow} {loop} ].")
        text = self.xeval("--dump=ir", name).stdout.decode()
        self.assertEqual(text.rsplit("\n", 1)[1], str(999 * 144))
        self.assertLess(max(unit.count("\n") for unit in text.split("function '")), 5000)

    @needs("elena")
    def test_errors_and_limits_have_the_interpreters_reports(self) -> None:
        cases: list[tuple[list[str], str, str]] = [
            ([], 't := "abc" Substring &index:(i / 49000 * 9) &length:1.', "index 9 is out of range"),
            ([], "t := (1, 2)@(i / 24000).", "index 2 is out of range"),
            (["--max-depth=40"], "t := Point(1, 2) down:(i / 1000).", "depth limit of 40"),
            (["--max-steps=123457"], "t := (Point(i, 2) + Point(1, 2)) down:2.", "step limit of 123457"),
        ]
        for flags, turn, message in cases:
            with self.subTest(turn=turn):
                name = self.program("", turn)
                report = self.xeval(*flags, name).stderr.decode()
                self.assertIn(message, report)
                self.assertEqual(report, self.xeval("--no-jit", *flags, name).stderr.decode())

    @needs("elena")
    def test_perf_is_told_the_names_of_functions(self) -> None:
        name = self.program("", "t := t + Point(1, 2) down:9.")
        self.environment["XEVAL_PERF_MAP"] = "1"
        process = self.start(name)
        process.communicate()
        names = Path(f"/tmp/perf-{process.pid}.map")
        self.addCleanup(names.unlink)
        self.assertRegex(names.read_text(), re.compile(r"^[0-9a-f]+ [0-9a-f]+ xeval: function 'Point.down'$", re.M))
