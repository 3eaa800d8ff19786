"""Numeric expressions, for one row or for millions."""

from collections.abc import Iterable
from typing import Any

from . import _native
from ._columns import Batch, Column
from ._crossing import make_error
from ._dialect import Dialect
from ._limits import Limits, native_limits

USAGE = 1


def names_of(names: Iterable[str]) -> tuple[str, ...]:
    if isinstance(names, str):
        raise TypeError("expected a list of names, found one str")
    return tuple(names)


class Formula(_native.Formula):
    """An expression on doubles, compiled once. Any number of threads may use one at once.

    Call it with a number or a column for each input, by position or by name. With `outputs`, the names of variables
    that it assigns, it gives a dict of those if there are several.
    """

    def __init__(self, text: str, inputs: Iterable[str] = (), dialect: str | Dialect = "calc", *,
                 outputs: Iterable[str] = (), limits: Limits = Limits(), jit: bool = True) -> None:
        self.__setstate__((text, names_of(inputs), dialect, names_of(outputs), limits, jit, ()))

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        text, inputs, dialect, outputs, limits, jit, derivatives = state
        self._dialect = dialect if isinstance(dialect, Dialect) else Dialect(dialect)
        self._compile(text, inputs, self._dialect._handle, outputs, native_limits(limits), jit, derivatives)
        self._state = state
        self.text: str = text
        self.inputs: tuple[str, ...] = inputs
        self.outputs: tuple[str, ...] = outputs

    def __reduce__(self) -> tuple[Any, ...]:
        return restore, (self._state,)

    def __repr__(self) -> str:
        return f"xeval.Formula({self.text!r}, {list(self.inputs)!r})"

    @property
    def backend(self) -> str:
        """It is "machine code", "interpreter" where there is none, or "vm" if it needs more than doubles."""
        return self._backend()

    def apply(self, table: object, *, threads: int = 1, vector_functions: bool = False) -> Any:
        """Computes every row of a data frame, or of a mapping of columns. A row with a null gives a null.

        `threads` is the most to use, or 0 for one a processor. `vector_functions` lets `sin` and its kin take several
        rows at once, which is faster, but may change the last digit.
        """
        if threads < 0:
            raise ValueError("threads must not be negative")
        batch = Batch(table, self.inputs)
        threads = 1 if self._dialect._calls_python() else threads
        return self._named([batch.result(column)
                            for column in self._compute(batch.sources, self.inputs, threads, vector_functions)])

    def derivative(self, name: str) -> "Formula":
        """The formula for the derivative of each output by one input."""
        return restore((*self._state[:-1], (*self._state[-1], name)))

    def _call(self, given: tuple[object, ...], named: dict[str, object]) -> Any:
        """The native call leaves to this whatever is more than a few plain numbers."""
        if len(given) > len(self.inputs) or set(named) != set(self.inputs[len(given):]):
            message = f"the formula takes ({', '.join(self.inputs)}), each once"
            raise make_error(USAGE, message, "", 0, 0, message, 2, None, None)
        batch = Batch({**dict(zip(self.inputs, given)), **named}, self.inputs)
        columns = self._compute(batch.sources, self.inputs, 1, False)
        return self._named([column.items()[0] if batch.is_scalar else batch.result(column) for column in columns])

    def _column(self, table: object) -> Column:
        return Column(self._compute(Batch(table, self.inputs).sources, self.inputs, 1, False)[0])

    def _named(self, results: list[Any]) -> Any:
        return results[0] if len(results) == 1 else dict(zip(self.outputs, results))


def restore(state: tuple[Any, ...]) -> Formula:
    formula = Formula.__new__(Formula)
    formula.__setstate__(state)
    return formula
