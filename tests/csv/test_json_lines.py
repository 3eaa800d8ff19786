"""--jsonl."""

import json
import random
from typing import Any

from tests.cli.case import CommandTest, Result, needs


class JsonLinesTest(CommandTest):
    def compute(self, lines: str | bytes, program: str | None, *flags: str) -> Result:
        words = ["--jsonl", self.save("in.jsonl", lines), *flags]
        return self.xeval(*words, *(["-e", program] if program is not None else []))

    def assert_gives(self, lines: str, output: str, program: str | None, *flags: str) -> None:
        with self.subTest(lines=lines[:200], program=program, flags=flags):
            self.assert_prints(self.compute(lines, program, *flags), output)


@needs("table", "sheet")
class Members(JsonLinesTest):
    def test_what_is_not_computed_keeps_its_text(self) -> None:
        line = ' { "z" : 1.10, "\\u0061":2 ,"big":12345678901234567890123,"s":"\\u00e9\\/", "e":1E+2 }\t\r\n'
        self.assert_gives(line, line.replace(":2 ", ":6 ").replace("+2", '+2, "b": 1.1'), "a = a * 3; b = z; z = z")
        self.assert_gives("{}", '{"a":1,"b":"x\\n"}\n', 'a = 1; b = "x\\n"')

    def test_numbers_are_those_of_the_language(self) -> None:
        line = '{"a":0.1,"n":9007199254740993}\n'
        self.assert_gives(line, '{"a":0.3,"n":9007199254740994}\n', "a = a * 3; n += 1")
        self.assert_gives(line, '{"a":0.30000000000000004,"n":9007199254740994}\n', "a *= 3; n += 1", "--lang=calc")

    def test_members_may_be_containers(self) -> None:
        line = '{"xs":[1,2.5],"u":{"k":null}}\n'
        program = "s = sum(xs); m = {all: xs, u: u}"
        self.assert_gives(line, '{"s":3.5,"m":{"all":[1,2.5],"u":{"k":null}}}\n', program, "--keep=s,m")

    def test_a_value_with_no_name_replaces_nothing(self) -> None:
        lines = '{"a":1}\n{"a":2,"value":0}\n'
        self.assert_gives(lines, '{"a":1,"value":2}\n{"a":2,"value":0,"value2":4}\n', "a * 2")
        self.assert_gives(lines, '{"a":1,"value":2}\n{"a":2,"value":4}\n', "a * 2", "--column=value")

    def test_a_missing_member_is_null_or_what_the_name_means_outside(self) -> None:
        lines = '{"e":5,"rate":1,"n":1}\n{}\n'
        self.assert_gives(lines, '{"x":7}\n{"x":10}\n', "x = (e ?? 0) + rate + (n ?? 0)", "-Drate=10", "--keep=x")
        self.assert_gives(lines, '{"value":2}\n{"value":1}\n', "=N + 1", "--lang=sheet", "--keep=value")

    def test_a_member_is_never_a_constant(self) -> None:
        has, lacks = '{"e":2,"n":1}\n', '{"n":1}\n'
        for threads in ["--threads=1", "--threads=2"]:
            result = self.compute(lacks + has + lacks * 50_000, "a = e * n", "--keep=a", threads)
            self.assertTrue(result.stdout == b'{"a":null}\n{"a":2}\n' + b'{"a":null}\n' * 50_000)
            result = self.compute(lacks * 10_000 + has, "a = e * n", threads)
            self.assertEqual(result.returncode, 2)
            self.assertIn(b"in.jsonl:10001:2: error: this record has the member 'e'", result.stderr)
        data = self.save("d.json", '{"e": null}')
        result = self.compute(lacks * 10_000 + has, "a = e * n", "--keep=a", "--data", data)
        self.assertTrue(result.stdout == b'{"a":null}\n' * 10_000 + b'{"a":2}\n')
        self.assert_gives(lacks, '{"a":2}\n', "a = floor(e)", "--keep=a")

    @needs("cel")
    def test_a_member_is_never_a_type(self) -> None:
        has, lacks = '{"type":"a"}\n', '{"n":1}\n'
        self.assert_gives(lacks + has + lacks, has, None, "--lang=cel", "--where", "type != null")
        self.assert_gives(lacks * 10_000 + has, has, None, "--lang=cel", "--where", "type != null")
        result = self.compute(lacks * 10_000 + has, None, "--lang=cel", "--where", "size([type, 1]) == 2")
        self.assertEqual(result.returncode, 2)
        late = '{"n":2,"i":0,"in":0,"type":0}\n'
        where = "[n].exists(i, i in [2]) && 'a type b' != ''"
        self.assert_gives(lacks * 10_000 + late, late, None, "--lang=cel", "--where", where)

    @needs("cel")
    def test_what_json_cannot_hold(self) -> None:
        self.assert_fails(self.compute("{}\n", "{1: 2, '1': 3}", "--lang=cel"), 1, 'two keys would both be "1"')
        self.assert_fails(self.compute('{"a":1}\n', "f = x => x * 2; b = f(a)"), 1, "'f' is a function")

    def test_a_null_result_erases_nothing(self) -> None:
        result = self.compute('{"p":20}\n{"p":30,"off":5}\n', "p = p - off; q = off * 2")
        self.assertEqual(result.stdout, b'{"p":20,"q":null}\n{"p":25,"off":5,"q":10}\n')
        self.assertIn(b"left 1 record of 'in.jsonl' without a result (line 1)", result.stderr)

    def test_a_filter_sees_old_members_as_they_came_and_new_ones(self) -> None:
        self.assert_gives('{"a":1}\n{"a":"x"}\n', '{"a":2}\n', "a = a * 2", "--where", "a == 1")
        self.assert_gives('{"a":1}\n\n{"a":3}\n', '{"a":3,"b":6}\n', "b = a * 2", "--where", "b > 3")

    def test_a_name_that_no_record_has(self) -> None:
        lines = '{"level":1}\n'
        self.assert_fails(self.compute(lines, None, "--where", "levle == 1"), 3, "--where:1:1", "did you mean 'level'")
        self.assert_fails(self.compute(lines, None, "--where", "latency > 1"), 3, "no record")
        result = self.compute(lines, None, "--where", "is_null(error)")
        self.assertEqual((result.returncode, result.stdout.decode()), (0, lines))
        self.assertIn(b"warning: no record of 'in.jsonl' has the member 'error'", result.stderr)

    def test_a_language_without_case_refuses_two_spellings(self) -> None:
        self.assert_fails(self.compute('{"id":1,"ID":2}\n', "=Id", "--lang=sheet"), 1, "in.jsonl:1:9", "'id' or 'ID'")

    @needs("cel", "dict")
    def test_other_languages(self) -> None:
        lines = '{"type":"a","u":{"age":34}}\n{"u":{"age":9}}\n'
        flags = ["--lang=cel", "--where", 'type == "a"', "--keep=value"]
        self.assert_gives(lines, '{"value":[true,35]}\n', "[true, uint(u.age) + 1u]", *flags)
        flags = ["--lang=dict", "--where", "type = nil", "--column=n"]
        self.assert_gives(lines, '{"u":{"age":9},"n":10}\n', "u.age + 1", *flags)


@needs("table")
class Files(JsonLinesTest):
    def test_line_ends_and_marks(self) -> None:
        self.assert_gives('\ufeff{"a":1}\r\r \n\ufeff{"a":2}\r\n', '\ufeff{"a":2}\r\r \n\ufeff{"a":3}\r\n', "a += 1")
        wide = self.compute('{"a":"é"}\n'.encode("utf-16"), "a = upper(a)")
        self.assertEqual(wide.stdout.decode("utf-16"), '{"a":"É"}\n')
        self.assert_gives("", "", "a + 1")

    def test_a_malformed_record_names_its_place(self) -> None:
        for line, column, words in [
            ('{"b":[1,]}', 9, "no comma"),
            ('{"é":01}', 7, "invalid JSON"),
            ('{"b":NaN}', 6, "finite"),
            ('{"a":1}{"a":2}', 8, "end of the text"),
            ("{", 2, "must end on its line"),
            ('[{"a":1}]', 1, "--table"),
            ("7", 1, "must be an object"),
            ('{"a":"\\ud800"}', 7, "surrogate"),
        ]:
            result = self.compute(f'{{"a":1}}\n\n{line}\n', None, "--where", "a == 1")
            self.assert_fails(result, 1, f"in.jsonl:3:{column}:", words, stdout='{"a":1}\n')
        self.assert_fails(self.compute(b'{"b":"\xe9"}\n', "1"), 2, "in.jsonl:1:7", "--encoding")

    def test_an_error_of_the_program_names_the_line(self) -> None:
        self.assert_fails(self.compute('{"a":0}\n', "1 / a"), 1, "-e:1:3", "line 1 of 'in.jsonl'")
        self.assert_fails(self.compute('{"a":0}\n', "1 / a", "--lang=calc"), 1, "in.jsonl:1:1", "JSON")
        self.assert_fails(self.compute('{"a":' + "[" * 2000 + "]" * 2000 + "}\n", "a"), 4, "in.jsonl:1", "nesting")

    def test_each_line_is_answered_as_it_comes(self) -> None:
        process = self.start("--jsonl", "-", "-e", "b = a + 1", bufsize=0)
        assert process.stdin is not None and process.stdout is not None
        process.stdin.write(b'{"a":1}\n')
        self.read_until(process.stdout.fileno(), b'{"a":1,"b":2}\n')

    def test_threads_give_the_same_output_up_to_the_same_error(self) -> None:
        lines = "".join(f'{{"n":{number},"pad":"{"x" * 500}"}}\r\n' for number in range(2000))
        alone, together = (self.compute(lines, "q = 1 / (1900 - n)", f"--threads={count}") for count in (1, 3))
        self.assertEqual((alone.stdout, alone.stderr), (together.stdout, together.stderr))
        self.assert_fails(together, 1, "line 1901", stdout=alone.stdout.decode())


def random_value(draw: random.Random, depth: int) -> Any:
    kind = draw.randrange(7 if depth else 5)
    if kind == 5:
        return [random_value(draw, depth - 1) for _ in range(draw.randrange(3))]
    if kind == 6:
        return {str(key): random_value(draw, depth - 1) for key in range(draw.randrange(3))}
    text = "".join(draw.choices('ab "\\/\n{}[],:é😀', k=draw.randrange(20)))
    return [None, draw.random() < 0.5, draw.randint(-99, 10**20), draw.uniform(-1e-7, 1e9), text][kind]


@needs("calc")
class Generated(JsonLinesTest):
    def test_values_survive_and_damage_is_found_as_python_finds_it(self) -> None:
        draw = random.Random(19)
        records = [{"a": random_value(draw, 3), "b": random_value(draw, 3)} for _ in range(300)]
        lines = [json.dumps(record, ensure_ascii=draw.random() < 0.5) for record in records]
        result = self.compute("\n".join(lines), "c = b", "--lang=calc")
        self.assertEqual(list(map(json.loads, result.stdout.splitlines())), [{**r, "c": r["b"]} for r in records])

        for line in lines[:60]:
            at = draw.randrange(len(line))
            damaged = line[:at] + draw.choice(["", *'{}[]",:\\0.e-']) + line[at + draw.randrange(2):]
            try:
                json.loads(damaged)
                wanted = 0
            except ValueError:
                wanted = 1
            self.assertEqual(self.compute(damaged, None, "--where", "1").returncode, wanted, damaged)
