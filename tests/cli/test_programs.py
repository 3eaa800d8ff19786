"""Where a program comes from, what it is given, and what is done with it."""

from .case import CommandTest, needs

SHOW_ARGUMENTS = "control foreach:'program'arguments &do: word [ console writeLine:word ]."


@needs("calc")
class SourceTest(CommandTest):
    def test_expression_is_calc_and_is_printed(self) -> None:
        self.assert_prints(self.xeval("-e", "2^100"), f"{2**100}\n")

    def test_expression_may_start_with_a_minus(self) -> None:
        self.assert_prints(self.xeval("-e", "-2^2"), "-4\n")

    def test_extension_names_the_language(self) -> None:
        for name, value in {"a.calc": "-4", "a.sheet": "4", "B.SHEET": "4"}.items():
            with self.subTest(name):
                self.assert_prints(self.xeval("--print", self.save(name, "-2^2")), f"{value}\n")

    def test_the_last_lang_overrules_the_extension(self) -> None:
        self.assert_prints(self.xeval("--lang=elam", "--lang=sheet", "--print", self.save("a.calc", "-2^2")), "4\n")

    def test_stdin(self) -> None:
        self.assert_prints(self.xeval(given="print(6 * 7)"), "42\n")
        self.assert_prints(self.xeval("--lang=sheet", "--print", "-", given="-2^2"), "4\n")

    def test_file_that_is_a_pipe(self) -> None:
        self.assert_prints(self.xeval("--lang=calc", "--print", "/dev/stdin", given="1" + " + 1" * 5000), "5001\n")

    def test_file_whose_name_starts_with_a_dash(self) -> None:
        self.assert_prints(self.xeval("--", self.save("-a.calc", "print(1)")), "1\n")

    def test_the_language_is_that_of_the_last_extension_in_any_case(self) -> None:
        for name in ("a.gura/b.calc", "A.CALC", "a.l.calc"):
            self.assert_prints(self.xeval("--print", self.save(name, "2^10")), "1024\n")
        for name in ("a.calc/b", "a.xcalc", "calc"):
            self.assert_fails(self.xeval(self.save(name, "1")), 2, "names no language")

    def test_dialect_file(self) -> None:
        self.save("my.toml", 'extends = "calc"\ninfix.plus = { precedence = 80, action = "@add" }')
        self.assert_prints(self.xeval("--dialect=my.toml", "--print", self.save("a.l", "1 plus 2")), "3\n")


@needs("calc")
class ActionTest(CommandTest):
    def test_a_value_is_printed_only_on_request(self) -> None:
        self.assert_prints(self.xeval(self.save("a.calc", "6 * 7")), "")
        self.assert_prints(self.xeval("--print", "a.calc"), "42\n")

    def test_check_runs_nothing(self) -> None:
        self.assert_prints(self.xeval("--check", "-e", "print(1)"), "")

    def test_check_finds_mistakes(self) -> None:
        self.assert_fails(self.xeval("--check", "-e", "1 +"), 3, "-e:1:")

    def test_dumps_show_the_program_and_run_nothing(self) -> None:
        program = 'twice(x) = x + x; print(upper("quiet"))'
        tree, bytecode = (self.xeval(f"--dump={stage}", "-e", program) for stage in ("tree", "bytecode"))
        for result in (tree, bytecode):
            self.assertEqual(result.returncode, 0)
            self.assertIn(b"twice", result.stdout)
            self.assertNotIn(b"QUIET", result.stdout)
        self.assertNotEqual(tree.stdout, bytecode.stdout)

    def test_no_jit(self) -> None:
        self.assert_prints(self.xeval("--no-jit", "-e", "6 * 7"), "42\n")

    def test_definitions(self) -> None:
        self.assert_prints(self.xeval("-D", "a=08", "-Db=2.5", "-e", "a * b + 0.5"), "20.5\n")
        self.assert_prints(self.xeval("-D", 'a="08"', "-D", "b=[x=1,y]", "-e", "a + b"), "08[x=1,y]\n")

    def test_the_last_definition_of_a_name_stands(self) -> None:
        self.assert_prints(self.xeval("-D", "a=1", "-D", "a=2", self.save("a.calc", "print(a)")), "2\n")


class ArgumentTest(CommandTest):
    @needs("elena")
    def test_words_after_the_file_go_to_the_program(self) -> None:
        words = [self.save("a.l", SHOW_ARGUMENTS), "--help", "two words", "", "[1,2]", "--", "-e"]
        self.assert_prints(self.xeval(*words), "".join(word + "\n" for word in words))

    @needs("elena")
    def test_arguments_of_stdin_and_of_an_expression(self) -> None:
        self.assert_prints(self.xeval("--lang=elena", "-", "x", given=SHOW_ARGUMENTS), "-\nx\n")
        self.assert_prints(self.xeval("--lang=elena", "-e", "'program'arguments@1", "x"), "x\n")

    def test_languages_that_cannot_read_arguments(self) -> None:
        for name in ("a.calc", "a.dict", "a.elam", "a.sheet"):
            with self.subTest(name):
                self.assert_fails(self.xeval(self.save(name, ""), "x"), 2, "cannot read arguments", "'x'")
        self.save("my.toml", "")
        self.assert_fails(self.xeval("--dialect=my.toml", "a.calc", "--print"), 2, "flags go before FILE")

    @needs("gura")
    def test_a_program_chooses_its_exit_code(self) -> None:
        result = self.xeval(self.save("a.gura", "println('bye')\nsys.exit(7)\nprintln('late')"))
        self.assertEqual((result.returncode, result.stdout, result.stderr), (7, b"bye\n", b""))


@needs("calc")
class LoadTest(CommandTest):
    def test_files_run_in_order_and_only_the_last_value_is_printed(self) -> None:
        self.save("a.calc", "print(1); a = 10")
        self.save("b.calc", "print(2); b = a + 5")
        self.assert_prints(self.xeval("--load", "a.calc", "--load=b.calc", "-e", "a + b"), "1\n2\n25\n")

    def test_every_file_is_compiled_before_any_runs(self) -> None:
        self.assert_fails(self.xeval("--load", self.save("a.calc", "print(1)"), "-e", "1 +"), 3, "-e:1:")

    def test_a_loaded_file_has_its_own_language_or_else_the_program_s(self) -> None:
        self.save("a.calc", "a = -2^2")
        self.assert_prints(self.xeval("--lang=sheet", "--load", "a.calc", "-e", "a & -2^2"), "-44\n")
        self.save("my.toml", 'extends = "calc"\ninfix.plus = { precedence = 80, action = "@add" }')
        self.assert_prints(self.xeval("--dialect=my.toml", "--load", self.save("b", "b = 1 plus 2"), "-e", "b"), "3\n")

    def test_a_loaded_file_sees_the_definitions(self) -> None:
        self.assert_prints(self.xeval("-D", "n=4", "--load", self.save("a.calc", "a = 2 * n"), "-e", "a"), "8\n")

    @needs("elena")
    def test_an_error_in_a_loaded_file_ends_the_run(self) -> None:
        self.assert_fails(self.xeval("--load", self.save("a.l", "\n1 / 0."), "-e", "print(1)"), 1, "a.l:2:")


@needs("elena")
class ModuleTest(CommandTest):
    def test_modules_lie_beside_a_file(self) -> None:
        self.save("app/parts/size.l", "#symbol width = 3.")
        self.assert_prints(self.xeval("--print", self.save("app/main.l", "parts'size'width.")), "3\n")

    def test_modules_of_an_expression_lie_in_the_working_folder(self) -> None:
        self.save("parts/size/a.l", "#symbol width = 3.")
        self.assert_prints(self.xeval("--lang=elena", "-e", "parts'size'width."), "3\n")
