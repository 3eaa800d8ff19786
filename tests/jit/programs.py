"""Random programs that warm up on one kind of value and then meet another.

Each has a few functions over numbers, lists, fields, closures and classes, and a loop that calls them with values
that change as it goes on: integers come near to overflow, turn into doubles or strings, and methods are replaced.
Some forms, and the functions of aims.py, aim at one pass: objects that escape only at a failed guard, loads that a call
in their loop changes, counters that run past a bound, doubles that one turn hands to the next, dictionaries that serve
as queues or gain odd keys, and errors in natives that an inlined function calls.
Nothing here knows the right answers. The interpreter's are what machine code is compared with.
"""

from abc import ABC, abstractmethod
from random import Random

from tests.jit import aims

FUNCTIONS = 4
AIMED_FUNCTIONS = 5
VARIABLES = ["a", "b", "c"]
INTEGERS = [0, 1, 2, 3, 7, 8, 63, 64, 1000003, 2**31, 2**53, 2**53 + 1, 2**62, 2**63 - 1]
REALS = ["0.0", "0.5", "1.0", "2.25", "1e300"]


class Writer(ABC):
    """The choices that all languages share. A subclass spells them."""

    extension: str
    fewest_steps = 24  # In one turn.
    operators: list[str]
    comparisons = ["<", "<=", ">", ">=", "==", "!="]

    def __init__(self, seed: int, turns: int) -> None:
        self.random = Random(seed)
        self.turns = turns
        self.callable = 0

    @abstractmethod
    def program(self) -> str: ...

    @abstractmethod
    def forms(self) -> list[str]:
        """Expressions, in which {0}, {1} and {2} are others and {test} is a condition."""

    @abstractmethod
    def statements(self) -> list[str]:
        """The same for statements, with {v} for a variable, {body} for more of them, and {k} for a new name."""

    def real(self, digits: str) -> str:
        return digits

    def constant(self) -> str:
        if self.random.random() < 0.7:
            return str(self.random.randint(1, 9))
        if self.random.random() < 0.4:
            return self.real(self.random.choice(REALS))
        return f"({self.random.choice(['', '-'])}{self.random.choice(INTEGERS)})"

    def condition(self, depth: int) -> str:
        return f"({self.expression(depth)} {self.random.choice(self.comparisons)} {self.expression(depth)})"

    def fill(self, form: str, depth: int, **more: str) -> str:
        parts = [self.expression(depth) if f"{{{i}}}" in form else "" for i in range(3)]
        test = self.condition(depth) if "{test}" in form else ""
        callee = self.random.randrange(max(self.callable, 1))
        return form.format(*parts, test=test, f=callee, late=self.later(), later=self.later(), **more)

    def expression(self, depth: int) -> str:
        if depth <= 0 or self.random.random() < 0.2:
            return self.random.choice(VARIABLES) if self.random.random() < 0.65 else self.constant()
        forms = [form for form in self.forms() if self.callable > 0 or "{f}" not in form]
        return f"({self.fill(self.random.choice(self.random.choice([self.operators, forms])), depth - 1)})"

    def block(self, depth: int) -> str:
        lines = []
        for _ in range(self.random.randint(1, 3)):
            form = self.random.choice([form for form in self.statements() if depth > 0 or "{body}" not in form])
            body = self.block(depth - 1) if "{body}" in form else ""
            name = f"k{self.random.randrange(10**9)}"
            lines.append(self.fill(form, 2, v=self.random.choice(VARIABLES), body=body, k=name))
        return "\n".join(lines)

    def functions(self, form: str) -> str:
        """Each may call those before it. Some are short enough to be inlined."""
        made = []
        for self.callable in range(FUNCTIONS):
            body = self.block(2) if self.random.random() < 0.6 else ""
            made.append(form.format(number=self.callable, body=body, result=self.expression(2)))
        return "\n".join(made)

    def aimed(self, form: str, bodies: list[str]) -> str:
        made = []
        for number, body in enumerate(self.random.sample(bodies, AIMED_FUNCTIONS)):
            small = [self.random.randint(2, 9) for _ in range(3)]
            made.append(form.format(number=number, body=body.format(*small, op=self.random.choice("+-*"))))
        return "\n".join(made)

    def later(self) -> int:
        """A turn that comes after the warm-up."""
        return self.random.randrange(self.turns * 2 // 3, self.turns)

    def stranger(self) -> str:
        return self.random.choice([self.constant(), self.real("1.5"), str(2**63 - 5), '"text"', "nil", "(-3)"])

    def odd_operand(self) -> str:
        """One that fails a guard, and mostly still gives a result."""
        return self.random.choice([self.real("1.5"), self.real("2.25"), str(aims.LARGEST), '"text"'])


class Elena(Writer):
    extension = ".l"
    operators = [
        *(f"{{0}} {operator} {{1}}" for operator in ["+", "+", "-", "-", "*", "/", "^&", "^|", "^^"]),
        "{0}~intOp mod:{1}",
        "{0} negative",
    ]

    def real(self, digits: str) -> str:
        return digits + "r"

    def forms(self) -> list[str]:
        return [
            "{test} ? [ {0} ] ! [ {1} ]",
            "Functions f{f}:{0}:{1}:o:items",
            "o step:{0}",
            "o value",
            "items@({0} ^& 3)",
            "({0}, {1})@1",
            "Plain({0}) value",
            "(Plain({0}) + {1}) value",
            "((:x) [ x + a ]) eval:{0}",
            "(Integer new:7) + {0}",
            "{0} | ifFailed:[ 5 ]",
            "{0}~mathOp Abs",
            "{0}~mathOp Abs~mathOp Sqrt~mathOp Int",
            "convertor toInt:({0} real)",
            "{0} shift:({1}~intOp mod:9)",
            "({0}~intOp isOdd && {test}) ? [ {1} ] ! [ {2} ]",
            "({test} || [ {0} > 3 ]) ? [ {1} ] ! [ {2} ]",
            "(Integer new << {0}) + {1}",
            "(List new += {0} += {1})@1",
            "Dictionary new set &key:{0} &value:{1} getAt &key:{0}",
            "{0} literal length",
            "(Plain({0}) < {1}) ? [ {2} ] ! [ a ]",
            "(o < {0}) ? [ {1} ] ! [ b ]",
            "Proxy(o) step:{0}",
            '("aé€z"@({0} ^& 3) <= ("é", "", "ab", "z")@({1} ^& 3)) ? [ a ] ! [ 2 ]',
            '({0} literal == "12" || {1} literal < "3") ? [ a ] ! [ 2 ]',
            '(("item " + {0} literal) == ("item " + {1} literal)) ? [ a ] ! [ 2 ]',
            '(("a longer item " + {0} literal) != ("a longer item " + 3 literal)) ? [ a ] ! [ 2 ]',
            "Helpers part:{0}",
            "(Helpers part:(a - {late})) + {0}",
            "Helpers twice:(:x) [ x + b + {0} ]",
            "Helpers sum:items &to:({0}~intOp mod:5)",
            "Helpers depth:({0} ^& 7)",
            "(Plain({0}) + {1} + {2}) value",
            "Plain(Plain({0}) + {1}) value value",
            "({test} ? [ Plain({0}) ] ! [ o ]) step:{1}",
            "Stores@0 getAt &key:({0} ^& 63)",
            "Stores@1 getAt &key:(Keys@({0} ^& 7))",
            "Stores@2 getAt &key:(Keys@({0} ^& 15))",
            'Stores@1 getAt &key:"key"',
            "Stores@3 getAt &key:(\"ab€d\"@({0} ^& 3))",
            "(Stores@({0} ^& 3) ifExist &key:{1}) ? [ {2} ] ! [ 2 ]",
            "Stores@({0} ^& 3) length",
            "(TextBuffer new << {0} << (Keys@({1} ^& 15))) literal length",
        ]

    def statements(self) -> list[str]:
        return [
            "{v} := {0}.",
            "{v} := {0}.",
            "items@1 := {0}~intOp mod:1000.",
            "o keep:({0}~intOp mod:1000).",
            "{test} ? [ {body} ].",
            "{test} ? [ ^ {0}. ].",
            "#var {k} := 0. #loop ({k} < 2) ? [ {k} := {k} + 1. {body} {v} := {v}~intOp mod:99991. ].",
            "(:x) [ {v} := {v} + x ] eval:{0}.",
            "#var {k} := Plain({0}). #var {k}b := Plain({k}). {v} := {1}. {k} keep:{v}. {v} := {k}b value value.",
            "#var {k} := Plain(1). {body} {test} ? [ {k} keep:{0}. ]. {v} := {k} value.",
            "#var {k} := (a, {0}). {k}@0 := {1}. (a == {late}) ? [ o keep:({k} length). ]. {v} := {k}@0.",
            "#var {k} := Integer new. control from:1 &to:3 &do: i [ {k} += i * c. {body} ]. {v} := {k} + 0.",
            "control from:1 &to:3 &do: i [ {v} := o value + i. {test} ? [ Helpers change:o &by:i. ]. ].",
            "control from:1 &to:3 &do: i [ {v} := items@1 + c. (i == 2) ? [ items setAt &index:1 &object:i. ]. ].",
            "control from:(a / {late} negative) &to:(3 + a / {later}) &do: i [ {v} := items@i. ].",
            "#var {k} := List new. #loop ({k} length < 6) ? [ {k} += {0}. ]. {k} remove &index:5. {v} := {k}@4.",
            "items~enumerable run:(:x) [ {v} := x + {0}. {test} ? [ #break nil. ]. ].",
            "#var {k} := Stores@0. {k} set &key:({0} ^& 63) &value:a. ({k} length > 9) ? [ {k} remove &index:0. ].",
            "#var {k} := Stores@1. {k} set &key:(Keys@({0} ^& 7)) &value:a. {test} ? [ {k} remove &index:0. ].",
            "Stores@1 set &key:(({0} ^& 255) literal) &value:({1} > 2 ? [ 0.5r ] ! [ a ]).",
            "Stores@2 set &key:(Keys@({0} ^& 15)) &value:(Stores@2 getAt &key:(Keys@(a ^& 15)) + 1).",
            "Stores@3 set &key:(\"ab€d\"@({0} ^& 3)) &value:a. {test} ? [ Stores@3 remove &index:0. ].",
            "(a == {late}) ? [ {v} := Stores@({0} ^& 3) First value. ]. (a == {later}) ? [ Stores@(a ^& 3) clear. ].",
            "#var {k} := List new += 1 += {0} += 3. {k} remove &index:0. {k} += {1} += 5 += 6. {v} := {k}@0 + {k}@4.",
            "#var {k} := Stores@4. {k} += a. {test} ? [ {k} remove &index:0. {k} remove &index:0. ]. {v} := {k}@0.",
            "#var {k} := {0} * 0.01r. #var {k}b := 0.5r. control from:1 &to:4 &do: i [ {k}b := {k} * {k} - {k}b / 3."
            " {k} := {k}b + {k} / 3. ({k} * {k} + {k}b / 3 > c) ? [ {body} ]. ]. {v} := {k}b.",
        ]

    def program(self) -> str:
        functions = self.functions("#method f{number}:a:b:o:items [ #var c := 3.\n{body}\n^ {result}. ]")
        functions += self.aimed("\n#method aim{number}:a:odd:s:o:p:items [ {body} ]", aims.ELENA)
        classes = "\n".join(f"#class Kind{i} : Plain {{ #method step:x = x + {i}. }}" for i in range(5))
        calls = "\n".join(
            f'console write:" ":(Functions f{i}:i:b:o:items | ifFailed:[ "failed" ]).' for i in range(FUNCTIONS)
        )
        calls += f"\n#var odd := i / {self.later()} * (i ^& 1). #var s := (3, {self.odd_operand()})@odd."
        for i in range(AIMED_FUNCTIONS):
            call = f"Functions aim{i}:i:odd:s:(pair@1):(pair@odd):four"
            calls += f'\nconsole write:" ":({call} | ifFailed:[ "failed" ]).'
        return f"""
#define extensions.
#define system'collections.
#define system'routines.
#define system'text.
#static Stores = (Dictionary new &default:0, Dictionary new &default:1, Dictionary new &default:2,
                  Dictionary new &default:3, List new).
#static Keys = ("", "k", "key", "seven_b", "eight_by", "nine_byte", "fifteen_bytes__", "sixteen_bytes___",
                107, 0, 2.0r, 2, Token(1), Token(2), "k"@0, "é").
#class Token {{ #field theName. #method literal = "token". }}
#class Plain
{{
    #field theValue.
    #method value = theValue.
    #method keep:x [ theValue := x. ]
    #method step:x = x * theValue.
    #method add:x = Plain(theValue - x).
    #method less:x = theValue < x.
}}
#class Proxy {{ #field theTarget. #method => theTarget. }}
{classes}
#class(role) Helpers
{{
    #method part:start = "abcdefgh" Substring &index:(start < 0 ? [ 0 ] ! [ start ]) &length:2 length.
    #method twice:action = action eval:(action eval:1).
    #method change:o &by:n [ o keep:(n + $self depth:n). ]
    #method depth:n = n < 1 ? [ 0 ] ! [ 1 + $self depth:(n - 1) ].
    #method sum:items &to:last [ #var sum := 0. control from:0 &to:last &do: i [ sum := sum + items@i. ]. ^ sum. ]
}}
#class(role) Functions {{ {functions} }}
#symbol program =
[
    #var others := (Kind0(1), Kind1(2), Kind2(0.5r), Kind3(4), Kind4(5), 6).
    #var items := (1, 2, 3, 4).
    #var four := List new += 4 += 5 += 6 += 7 += 8 += 9. four remove &index:5. four remove &index:0.
    #var pair := (Plain(1), Plain(2)).
    #var o := Plain(2).
    #var b := 5.
    #var i := 0.
    #loop (i < {self.turns}) ?
    [
        (i == {self.later()}) ? [ b := {self.stranger()}. ].
        (i == {self.later()}) ? [ items@2 := {self.stranger()}. ].
        (i > {self.later()}) ? [ o := others@(i~intOp mod:{self.random.randint(1, 6)}). ].
        {calls}
        i := i + 1.
    ].
    control from:0 &to:4 &do: n [ console writeLine:(Stores@n). ].
    control from:0 &to:{self.turns} &do: n [ b := Helpers part:(n / {self.later()} * {self.random.choice([0, 9])}). ].
    Functions f{FUNCTIONS - 1}:nil:nil:nil:nil.
].
"""


class Gura(Writer):
    extension = ".gura"
    operators = [
        *(f"{{0}} {operator} {{1}}" for operator in ["+", "+", "-", "-", "*", "/", "%", "&", "|", "^"]),
        "{0} << ({1} & 63)",
        "{0} >> ({1} & 63)",
        "-{0}",
    ]

    def forms(self) -> list[str]:
        return [
            "if {test} {{ {0} }} else {{ {1} }}",
            "f{f}({0}, {1}, o, items)",
            "o.step({0})",
            "o.value",
            "items[{0} & 3]",
            "[{0}, {1}][1]",
            "Plain({0}).value",
            "(&{{|x| x + a }})({0})",
            "{0} + shared",
            "try {{ {0} }} catch {{ 5 }}",
            "(Pair({0}, {1}) + Pair(a, 2)).left",
            "Pair(Pair({0}, 1), {1}).left.left",
            "table[{0} & 31]",
            "table.get('k' + ({0} & 31), 7)",
            "if (table.haskey({0})) {{ {1} }} else {{ 2 }}",
            "parsed(a - {late}) + {0}",
            "int(math.sqrt({0}))",
            "depth({0} & 7)",
        ]

    def statements(self) -> list[str]:
        return [
            "{v} = {0}",
            "{v} += {0}",
            "items[1] = {0} % 1000",
            "o.value = {0} % 1000",
            "if {test} {{\n{body}\n}}",
            "if {test} {{ return({0}) }}",
            "repeat (2) {{|{k}|\n{body}\n{v} = ({v} + {k}) % 99991\n}}",
            "try {{\n{body}\n}} finally {{ {v} += 1 }}",
            "table[{0} & 15] = {1} % 1000",
            "{k} = Pair({0}, 1)\n{k}b = Pair({k}, 2)\n{v} = {1}\n{k}.right = {v}\n{v} = {k}b.left.right",
            "{k} = Pair(1, 2)\n{body}\nif {test} {{ {k}.left = {0} }}\n{v} = {k}.left",
            "repeat (3) {{|{k}|\n{v} = o.value + shared\nif {test} {{ change(o, {k}) }}\n}}",
            "repeat (4 + int(a / {late})) {{|{k}| {v} = items[{k}] }}",
            "for ({k} in items) {{\n{v} = {k}\n{body}\n}}",
            "{k} = for (x in items):iter {{ x + {0} }}\n{v} = ({k} * {1}).sum()",
            "{k} = {0} * 0.01\nrepeat (4) {{\n{k} = {k} * {k} - 0.75\nif ({k} * {k} > c) {{\n{body}\n}}\n}}\n{v} = {k}",
        ]

    def program(self) -> str:
        functions = self.functions("f{number}(a, b, o, items) = {{\nc = 3\n{body}\n{result}\n}}")
        calls = "\n".join(
            f"print(' ', try {{ '%.17g' % f{i}(i, b, o, items) }} catch {{|e| e.text + e.lineno }})"
            for i in range(FUNCTIONS)
        )
        functions += self.aimed("\naim{number}(a, odd, s, o, p, items) = {{ {body} }}", aims.GURA)
        calls += f"\nis_odd = int(i / {self.later()}) * (i & 1), strange = [3, {self.odd_operand()}][is_odd]"
        for i in range(AIMED_FUNCTIONS):
            call = f"aim{i}(i, is_odd, strange, pair[1], pair[is_odd], four)"
            calls += f"\nprint(' ', try {{ '%.17g' % {call} }} catch {{|e| e.text + e.lineno }})"
        return f"""
Plain = class {{
    __init__(value) = {{ this.value:public = value }}
    step(x) = x * this.value
    keep(x) = {{ this.value = x }}
}}
Other = class(Plain) {{
    __init__(value) = {{|value| this.more = 1 }}
}}
Pair = struct(left, right)
operator(`+).assign(`Pair, `Pair) {{|p, q| Pair(p.left + q.left, p.right + q.right) }}
shared = 1
table = %{{}}
repeat (30) {{|i| table[i] = i * i, table['k' + i] = i }}
parsed(late) = int(cond(late < 0, '12', 'x'))
depth(n) = if (n < 1) {{ 0 }} else {{ 1 + depth(n - 1) }}
set_first(items, n) = {{ items[0] = n }}
change(o, n) = {{ o.value = depth(n) }}
{functions}
items = [1, 2, 3, 4]
four = [4, 5, 6, 7, 8, 9], four.erase(5), four.shift()
pair = [Plain(1), Plain(2)]
o = Plain(2)
b = 5
repeat ({self.turns}) {{|i|
    if (i == {self.later()}) {{ b = {self.stranger()} }}
    if (i == {self.later()}) {{ shared = {self.stranger()} }}
    if (i == {self.later()}) {{ Plain.step(x) = x - 1 }}
    if (i == {self.later()}) {{ f0(a, b, o, items) = b }}
    if (i == {self.later()}) {{ o = Other(0.5) }}
    {calls}
}}
f{FUNCTIONS - 1}(nil, nil, nil, nil)
"""
