"""Running scripts."""

import codecs
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from . import _native
from ._dialect import Dialect, check_callable
from ._limits import Limits, native_limits

Folders = Iterable[str | os.PathLike[str]]


def paths_of(folders: Folders) -> tuple[str, ...]:
    # Taken a character at a time, a path would grant "/".
    if isinstance(folders, (str, os.PathLike)):
        raise TypeError("expected a list of folders, found one folder")
    return tuple(os.fspath(folder) for folder in folders)


def decoding(write: Callable[[str], object]) -> Callable[[bytes], None]:
    """A script's output comes in pieces, which may end inside a character."""
    decoder = codecs.getincrementaldecoder("utf-8")("replace")

    def take(piece: bytes) -> None:
        write(decoder.decode(piece))

    return take


class Script:
    """A program that is compiled once and run often. It keeps its engine alive."""

    def __init__(self, handle: _native.Script) -> None:
        self._handle = handle

    def run(self, /, **inputs: object) -> Any:
        """Answers the last value. With inputs it runs afresh: afterwards every variable is again what it was."""
        return self._handle.run(tuple(inputs), tuple(inputs.values()))

    @property
    def variables(self) -> list[str]:
        """The names that it reads, and that neither it nor its language defines."""
        return self._handle.variables()


class Engine:
    """Runs scripts, and holds their heap, their limits and their variables, which are its items.

    One thread at a time may use an engine, `interrupt` aside: a second one gets an Error. Scripts run without the GIL.
    """

    def __init__(self, *, limits: Limits = Limits(), readable_folders: Folders = (), writable_folders: Folders = (),
                 output: Callable[[str], object] | None = None, jit: bool = True) -> None:
        """Scripts reach only the files in and below the folders. `output` takes what they print, or sys.stdout."""
        self._handle = _native.Engine()
        self._dialects: dict[Dialect, str] = {}
        self._handle.start(native_limits(limits), paths_of(readable_folders), paths_of(writable_folders), jit,
                           decoding(output or (lambda text: sys.stdout.write(text))),
                           decoding(lambda text: sys.stderr.write(text)))

    def eval(self, text: str, language: str | Dialect = "calc", *, name: str = "script") -> Any:
        """Answers the last value. The top-level names stay, for every language. Errors give `name` as the file."""
        return self._handle.eval(self._name_of(language), text, name)

    def load(self, text: str, language: str | Dialect = "calc", *, name: str = "script") -> Any:
        """The same for a library: what is compiled later reads its names, but cannot change them."""
        return self._handle.load(self._name_of(language), text, name)

    def compile(self, text: str, language: str | Dialect = "calc", *, name: str = "script") -> Script:
        return Script(self._handle.compile(self._name_of(language), text, name))

    def define(self, name: str, function: Callable[..., object]) -> None:
        """Gives all scripts a function. What it raises becomes the script's error at the call."""
        check_callable(function)
        self._handle.define(name, function)

    def add(self, name: str, dialect: Dialect) -> None:
        """Makes a dialect one of the engine's languages."""
        if not isinstance(dialect, Dialect):
            raise TypeError(f"expected xeval.Dialect, found {type(dialect).__name__}")
        self._handle.add(name, dialect._handle)

    def __getitem__(self, name: str) -> Any:
        if name not in self:
            raise KeyError(name)
        return self._handle.get(name)

    def __setitem__(self, name: str, value: object) -> None:
        self._handle.set(name, value)

    def __delitem__(self, name: str) -> None:
        self._handle.remove(name)

    def __contains__(self, name: str) -> bool:
        return self._handle.has(name)

    def __iter__(self) -> Iterator[str]:
        return iter(self.names())

    def names(self) -> list[str]:
        return self._handle.names()

    def languages(self) -> list[str]:
        return self._handle.languages()

    def interrupt(self) -> None:
        """Ends the present run with an Error of kind "limit". Any thread may call this."""
        self._handle.interrupt()

    def close(self) -> None:
        """Frees the heap at once. To use the engine or one of its objects afterwards is an Error."""
        self._handle.close()

    def __enter__(self) -> "Engine":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _name_of(self, language: str | Dialect) -> str:
        if not isinstance(language, Dialect):
            return language
        if language._steps[-1][0] == "name":
            return str(language._steps[-1][1])
        if language not in self._dialects:
            name = f"dialect{len(self._dialects) + 1}"
            self.add(name, language)
            self._dialects[language] = name
        return self._dialects[language]


def eval(text: str, language: str | Dialect = "calc", /, **inputs: object) -> Any:
    """Runs a text in an engine of its own, with these variables and functions, and answers its last value."""
    engine = Engine()
    for name, value in inputs.items():
        if callable(value):
            engine.define(name, value)
        else:
            engine[name] = value
    return engine.eval(text, language)
