"""The values and the errors that cross by way of Python code. The native module calls these functions."""

import sys
import threading
from collections.abc import Iterator, Mapping, Sequence, Set
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex

if TYPE_CHECKING:
    from . import _native

MAIN_THREAD = threading.main_thread().ident

Kind = Literal["runtime", "usage", "syntax", "limit", "exit"]
KINDS: tuple[Kind, ...] = ("runtime", "usage", "syntax", "limit", "exit")

# The forms of native/values.cpp.
PLAIN, FUNCTION, INTEGER, DECIMAL, FRACTION, INSTANT, DURATION = range(7)

# Those of an instant, in engine/library/time/time.hpp.
ZONED, CLOCK, DAY_ONLY = range(3)

DAY = 24 * 60 * 60
EPOCH = datetime(1970, 1, 1)
NANOSECONDS = {"W": 7 * DAY * 10**9, "D": DAY * 10**9, "h": 3600 * 10**9, "m": 60 * 10**9, "s": 10**9,
               "ms": 10**6, "us": 10**3, "ns": 1}


class Error(Exception):
    """Whatever goes wrong in xeval. Lines and columns count from 1, and are 0 where there is no place."""

    kind: Kind = "runtime"
    file = ""
    line = 0
    column = 0
    #: In a batch, the first row that failed, counted from 0.
    row: int | None = None
    #: As the command writes it: the message, the source line, a caret and the stack.
    report = ""
    exit_code = 1

    def __init__(self, message: str) -> None:
        super().__init__(message)
        self.message = message

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}:{self.column}: " if self.line else ""
        row = "" if self.row is None else f" (row {self.row}, counting from 0)"
        return f"{place}{self.message}{row}"


class Object:
    """A script's function or object. It keeps its engine alive, and is of use only there."""

    def __init__(self, handle: "_native.Object") -> None:
        self._handle = handle

    def __call__(self, *arguments: object) -> Any:
        return self._handle.call(*arguments)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._handle.items())

    def __str__(self) -> str:
        return self._handle.text()

    def get(self, member: str) -> Any:
        return self._handle.get(member)

    def send(self, method: str, *arguments: object) -> Any:
        """Calls a method, with at most four arguments."""
        return self._handle.send(method, *arguments)


class Instant(datetime):
    """A script's instant that is finer than a microsecond. Python's own operations leave the rest out."""

    nanosecond = 0

    def __repr__(self) -> str:
        return f"{super().__repr__()[:-1]}, nanosecond={self.nanosecond})"

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        return *super().__reduce_ex__(protocol)[:2], vars(self)


class Duration(timedelta):
    """The same for a duration."""

    nanoseconds = 0

    def __repr__(self) -> str:
        return f"{super().__repr__()[:-1]}, nanoseconds={self.nanoseconds})"

    def __reduce__(self) -> tuple[Any, ...]:
        return Duration, (self.days, self.seconds, self.microseconds), vars(self)


def digits_of(number: int) -> str:
    # str() refuses an int of over 4,300 digits.
    return str(Decimal(number))


def simplify_instant(moment: datetime) -> tuple[int, object]:
    if moment != moment:  # pandas.NaT
        return PLAIN, None
    offset = moment.utcoffset() or timedelta()
    since = datetime.combine(moment.date(), moment.time()) - EPOCH - offset
    nanoseconds = since.microseconds * 1000 + getattr(moment, "nanosecond", 0)
    form = CLOCK if moment.utcoffset() is None else ZONED
    return INSTANT, (since.days * DAY + since.seconds, nanoseconds, int(offset.total_seconds()), form)


def simplify_numpy(value: Any) -> tuple[int, object]:
    numpy = sys.modules["numpy"]
    if value is numpy.ma.masked:
        return PLAIN, None
    if value.dtype.kind not in "mM":
        return PLAIN, float(value) if isinstance(value, numpy.floating) else value.tolist()

    # tolist() would make an int of a time in nanoseconds.
    if value.ndim > 0:
        return PLAIN, list(value)
    if numpy.isnat(value):
        return PLAIN, None
    if value.dtype.kind == "M" and numpy.datetime_data(value.dtype)[0] in ("Y", "M"):
        value = value.astype("M8[D]")
    unit, count = numpy.datetime_data(value.dtype)
    if unit not in NANOSECONDS:
        raise TypeError(f"xeval cannot take a {value.dtype}")
    seconds, nanoseconds = divmod(int(value.astype("int64")) * count * NANOSECONDS[unit], 10**9)
    if value.dtype.kind == "m":
        return DURATION, (seconds, nanoseconds, 0, ZONED)
    return INSTANT, (seconds, nanoseconds, 0, DAY_ONLY if unit in ("W", "D") else CLOCK)


def simplify(value: object) -> tuple[int, object]:
    """The form and the parts of anything that is not exactly one of Python's plainest types."""
    if isinstance(value, Decimal):
        if not value.is_finite():
            raise ValueError(f"xeval cannot take {value!r}: its decimals are finite")
        return DECIMAL, Decimal.__str__(value)
    if isinstance(value, int):
        number = int.__index__(value)
        return (PLAIN, number) if number.bit_length() < 64 else (INTEGER, digits_of(number))
    if isinstance(value, float):
        return PLAIN, float.__float__(value)
    if isinstance(value, str):
        return PLAIN, str.__str__(value)
    if isinstance(value, datetime):
        return simplify_instant(value)
    if isinstance(value, date):
        return INSTANT, ((value.toordinal() - EPOCH.toordinal()) * DAY, 0, 0, DAY_ONLY)
    if isinstance(value, timedelta):
        nanoseconds = value.microseconds * 1000 + getattr(value, "nanoseconds", 0)
        return DURATION, (value.days * DAY + value.seconds, nanoseconds, 0, ZONED)
    if isinstance(value, Object):
        return PLAIN, value._handle
    if isinstance(value, Fraction):
        return FRACTION, (digits_of(value.numerator), digits_of(value.denominator))
    if isinstance(value, Mapping):
        return PLAIN, dict(value.items())
    if isinstance(value, (Sequence, Set)) and not isinstance(value, (bytes, bytearray, memoryview)):
        return PLAIN, list(value)
    if (numpy := sys.modules.get("numpy")) and isinstance(value, (numpy.generic, numpy.ndarray)):
        return simplify_numpy(value)
    if (pandas := sys.modules.get("pandas")) and value is pandas.NA:
        return PLAIN, None
    if callable(value):
        return FUNCTION, None
    raise TypeError(f"xeval cannot take a value of type {type(value).__name__}")


def make_number(text: str, is_integer: int) -> int | Decimal | Fraction:
    numerator, _, denominator = text.partition("/")
    if denominator:
        return Fraction(int(Decimal(numerator)), int(Decimal(denominator)))
    return int(Decimal(text)) if is_integer else Decimal(text)


def make_time(is_instant: int, seconds: int, nanoseconds: int, offset: int, form: int) -> date | timedelta:
    microseconds, rest = divmod(nanoseconds, 1000)
    if not is_instant:
        if not rest:
            return timedelta(0, seconds, microseconds)
        length = Duration(0, seconds, microseconds)
        length.nanoseconds = rest
        return length
    clock = EPOCH + timedelta(0, seconds + offset, microseconds)
    if form == DAY_ONLY:
        return clock.date()
    zone = timezone(timedelta(0, offset)) if form == ZONED else None
    if not rest:
        return clock.replace(tzinfo=zone)
    moment = Instant(clock.year, clock.month, clock.day, clock.hour, clock.minute, clock.second, microseconds, zone)
    moment.nanosecond = rest
    return moment


make_object = Object


def describe_exception(exception: BaseException) -> str:
    """What a script is told of a host function's exception."""
    # An error that has passed through many calls keeps only its first place.
    is_passed_on = isinstance(exception, Error) and isinstance(exception.__cause__, Error)
    text = str(exception.args[0] if is_passed_on else exception).encode(errors="replace").decode()
    return text if isinstance(exception, Error) else f"{type(exception).__name__}: {text}".removesuffix(": ")


def make_error(kind: int, message: str, file: str, line: int, column: int, report: str, exit_code: int,
               row: int | None, cause: tuple[BaseException, str] | None) -> BaseException:
    """`cause` is the last exception of a host function in this call, and what the script was told of it."""
    if cause and not isinstance(cause[0], Exception):
        return cause[0]
    error = Error(message)
    vars(error).update(kind=KINDS[kind], file=file, line=line, column=column, report=report, exit_code=exit_code,
                       row=row)
    # The script may have caught that one, and then failed in another way. A long message is cut.
    if cause and cause[1][:100] in message:
        error.__cause__ = cause[0]
    return error
