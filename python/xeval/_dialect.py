"""Expression languages that are described by tables."""

import os
import pickle
from collections.abc import Callable
from pathlib import Path
from typing import Any

from . import _native
from ._crossing import Error

Step = tuple[Any, ...]


def check_callable(function: object) -> None:
    if not callable(function):
        raise TypeError(f"expected a function, found {type(function).__name__}")


class Dialect:
    """A dialect never changes: each `with_` method answers a new one. Any number of threads may use it at once."""

    def __init__(self, name: str = "calc") -> None:
        """The name is calc, elam, sheet or table."""
        self._handle = _native.Dialect()
        self._handle.name(name)
        # The calls of the handle that make it, which is what is pickled.
        self._steps: tuple[Step, ...] = (("name", name),)

    @staticmethod
    def from_text(toml: str) -> "Dialect":
        """The text of a dialect file, which may extend only a named dialect."""
        return replay((("read", toml),))

    @staticmethod
    def from_file(path: str | os.PathLike[str]) -> "Dialect":
        dialect = replay((("open", os.fspath(path)),))
        data = Path(path).read_bytes()
        encoding = "utf-16" if data.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig"
        dialect._steps = (("read", data.decode(encoding, "replace")),)
        return dialect

    def with_changes(self, toml: str) -> "Dialect":
        """With the changes of a dialect file that extends this dialect."""
        return self._with("with_changes", toml)

    def with_function(self, name: str, function: Callable[..., object]) -> "Dialect":
        check_callable(function)
        return self._with("with_function", name, function)

    def with_constant(self, name: str, value: object) -> "Dialect":
        return self._with("with_constant", name, value)

    def __reduce__(self) -> tuple[Any, ...]:
        try:
            replay(self._steps[:1])
        except Error as error:
            raise pickle.PicklingError("a dialect whose file extends another file cannot be pickled") from error
        return replay, (self._steps,)

    def _with(self, method: str, *arguments: object) -> "Dialect":
        changed = Dialect.__new__(Dialect)
        changed._handle = getattr(self._handle, method)(*arguments)
        changed._steps = (*self._steps, (method, *arguments))
        return changed

    def _calls_python(self) -> bool:
        return any(step[0] == "with_function" for step in self._steps)


def replay(steps: tuple[Step, ...]) -> Dialect:
    dialect = Dialect.__new__(Dialect)
    dialect._handle = _native.Dialect()
    dialect._steps = steps[:1]
    getattr(dialect._handle, steps[0][0])(steps[0][1])
    for step in steps[1:]:
        dialect = dialect._with(*step)
    return dialect
