"""Single expressions in CEL or a dialect, for one record or for a table."""

import json
import re
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from typing import Any

from . import _native
from ._columns import Batch, Column
from ._crossing import Error
from ._dialect import Dialect, check_callable
from ._formula import names_of
from ._limits import Limits, native_limits

# The numbers of Value::Kind.
RESULTS: dict[type | None, int] = {None: 0, bool: 1, int: 2, float: 3, Decimal: 4, str: 6, list: 7, dict: 8}

# It passes over strings, members and the names of functions.
NAME = re.compile(r"""'[^']*'|"[^"]*"|(?<![\w.])([^\W\d]\w*+)(?!\s*\()""")


def is_constant(name: str, language: str | _native.Dialect) -> bool:
    alone = _native.Rule()
    try:
        alone._compile(name, language, None, (), (), (), 0, native_limits(Limits()), False)
    except Error:
        return False
    return not alone._paths()


class Rule(_native.Rule):
    """An expression that is checked and compiled once, and has no state. Any number of threads may use one at once.

    Call it with a dict of its inputs, or with keywords. `schema` is a JSON Schema of those, as text or as a dict, and
    finds unknown fields and wrong types at once. `inputs` are their names, where any other is to be a mistake.
    `result` is the type that the rule must give.
    """

    def __init__(self, text: str, language: str | Dialect = "cel", *, schema: str | Mapping[str, Any] | None = None,
                 inputs: Iterable[str] = (), functions: Mapping[str, Callable[..., object]] = {},
                 result: type | None = None, limits: Limits = Limits(), jit: bool = True) -> None:
        if schema is not None and not isinstance(schema, str):
            schema = json.dumps(dict(schema))
        self.__setstate__((text, language, schema, names_of(inputs), dict(functions), result, limits, jit))

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        text, language, schema, inputs, functions, result, limits, jit = state
        if result not in RESULTS:
            raise TypeError("a rule's result is bool, int, float, Decimal, str, list or dict")
        for function in functions.values():
            check_callable(function)
        if isinstance(language, Dialect):
            language = language._handle
        self._compile(text, language, schema, inputs, tuple(functions), tuple(functions.values()), RESULTS[result],
                      native_limits(limits), jit)
        self._state = state
        self.text: str = text
        self.result: type | None = result
        #: What the rule may read: each an input and a chain of its members, as "user.age".
        self.paths: tuple[str, ...] = tuple(self._paths())
        self.inputs: tuple[str, ...] = tuple(dict.fromkeys(path.partition(".")[0] for path in self.paths))

        # A column named `e` would else be passed over in silence.
        others = set() if schema or inputs or language == "cel" else set(NAME.findall(text)) - {"", *self.inputs}
        self._constants = tuple(name for name in others if is_constant(name, language))
        self._note_constants(*self._constants)

    def __reduce__(self) -> tuple[Any, ...]:
        return restore, (self._state,)

    def __repr__(self) -> str:
        return f"xeval.Rule({self.text!r}, {self._state[1]!r})"

    def evaluate_json(self, text: str | bytes) -> Any:
        """The inputs are the members of a JSON object."""
        return self._evaluate_json(text.decode() if isinstance(text, bytes) else text)

    def apply(self, table: object) -> Any:
        """Evaluates every row of a data frame, or of a mapping of columns. Where a null is unfit, it gives a null."""
        batch = Batch(table, self._names_to_read())
        return batch.result(self._evaluate_table(batch.sources))

    def _names_to_read(self) -> tuple[str, ...]:
        return self.inputs + self.paths + self._constants

    def _column(self, table: object) -> Column:
        return Column(self._evaluate_table(Batch(table, self._names_to_read()).sources))

    def _merge(self, given: tuple[object, ...], named: dict[str, object]) -> dict[str, object]:
        """The native call leaves to this whatever is more than one dict."""
        inputs = given[0] if given else {}
        if len(given) > 1 or not isinstance(inputs, Mapping):
            raise TypeError("a rule takes one mapping of its inputs, or keywords")
        return {**inputs, **named}


def restore(state: tuple[Any, ...]) -> Rule:
    rule = Rule.__new__(Rule)
    rule.__setstate__(state)
    return rule
