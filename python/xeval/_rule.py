"""Single expressions in CEL or a dialect, for one record or for a table."""

import json
from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any

from . import _native
from ._columns import Batch
from ._dialect import Dialect, check_callable
from ._limits import Limits, native_limits

# The numbers of Value::Kind.
RESULTS: dict[type | None, int] = {None: 0, bool: 1, int: 2, float: 3, Decimal: 4, str: 6, list: 7, dict: 8}


class Rule(_native.Rule):
    """An expression that is checked and compiled once, and has no state. Any number of threads may use one at once.

    Call it with a dict of its inputs, or with keywords. `schema` is a JSON Schema of those, as text or as a dict, and
    finds unknown fields and wrong types at once. `result` is the type that the rule must give.
    """

    def __init__(self, text: str, language: str | Dialect = "cel", *, schema: str | Mapping[str, Any] | None = None,
                 functions: Mapping[str, Callable[..., object]] = {}, result: type | None = None,
                 limits: Limits = Limits(), jit: bool = True) -> None:
        if schema is not None and not isinstance(schema, str):
            schema = json.dumps(dict(schema))
        self.__setstate__((text, language, schema, dict(functions), result, limits, jit))

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        text, language, schema, functions, result, limits, jit = state
        if result not in RESULTS:
            raise TypeError("a rule's result is bool, int, float, Decimal, str, list or dict")
        for function in functions.values():
            check_callable(function)
        self._compile(text, language._handle if isinstance(language, Dialect) else language, schema, tuple(functions),
                      tuple(functions.values()), RESULTS[result], native_limits(limits), jit)
        self._state = state
        self.text: str = text
        self.result: type | None = result
        #: What the rule may read: each an input and a chain of its members, as "user.age".
        self.paths: tuple[str, ...] = tuple(self._paths())
        self.inputs: tuple[str, ...] = tuple(dict.fromkeys(path.partition(".")[0] for path in self.paths))

    def __reduce__(self) -> tuple[Any, ...]:
        return restore, (self._state,)

    def __repr__(self) -> str:
        return f"xeval.Rule({self.text!r}, {self._state[1]!r})"

    def evaluate_json(self, text: str | bytes) -> Any:
        """The inputs are the members of a JSON object."""
        return self._evaluate_json(text.decode() if isinstance(text, bytes) else text)

    def apply(self, table: object) -> Any:
        """Evaluates every row of a data frame, or of a mapping of columns. Where a null is unfit, it gives a null."""
        batch = Batch(table, self.inputs + self.paths)
        return batch.result(self._evaluate_table(batch.sources))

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
