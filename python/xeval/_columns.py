"""Columns on their way into a formula or a rule, and out again. Neither NumPy nor Arrow is imported for them."""

import importlib
import sys
from array import array
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

from . import _native

# The sources of native/table.cpp.
STREAM, ARRAY, BUFFER, VALUES, SCALAR = range(5)
Source = tuple[str | None, int, Any]

# Arrow's format for each of NumPy's types that is read in place.
FORMATS = {"b1": "?", "i1": "c", "i2": "s", "i4": "i", "i8": "l", "u1": "C", "u2": "S", "u4": "I", "u8": "L",
           "f4": "f", "f8": "g", "M8[s]": "tss:", "M8[ms]": "tsm:", "M8[us]": "tsu:", "M8[ns]": "tsn:",
           "m8[s]": "tDs", "m8[ms]": "tDm", "m8[us]": "tDu", "m8[ns]": "tDn"}
DTYPES = {"g": "f8", "l": "i8", "tsu:": "M8[us]", "tsn:": "M8[ns]", "tsu:UTC": "M8[us]", "tsn:UTC": "M8[ns]",
          "tDu": "m8[us]", "tDn": "m8[ns]"}


def numpy() -> Any:
    return importlib.import_module("numpy")


class Column:
    """The results of a batch. pyarrow.array(), polars.Series() and numpy.asarray() take it without a copy."""

    def __init__(self, handle: _native.Column) -> None:
        self._handle = handle
        self._format, self._length, self.null_count = handle.describe()

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[Any]:
        return iter(self.to_list())

    def __getitem__(self, index: int | slice) -> Any:
        return self._list[index]

    def __bool__(self) -> bool:
        raise ValueError("a column is neither true nor false: use any() or all()")

    def __repr__(self) -> str:
        return f"<xeval.Column of {self._length} rows>"

    def __arrow_c_array__(self, requested_schema: object = None) -> tuple[object, object]:
        return self._handle.array()

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self._handle.stream()

    def __array__(self, dtype: object = None, copy: bool | None = None) -> Any:
        """A null is NaN among floats, NaT among times, and else None."""
        items = self._items()
        if self.null_count:
            items = items.copy() if items.dtype.kind in "fmM" else items.astype(object)
            items[self._mask()] = None
        return numpy().array(items, dtype) if copy else numpy().asarray(items, dtype)

    def to_list(self) -> list[Any]:
        return self._handle.items()

    def to_numpy(self) -> Any:
        """A masked array if there are nulls."""
        return numpy().ma.masked_array(self._items(), self._mask()) if self.null_count else self._items()

    @cached_property
    def _list(self) -> list[Any]:
        return self.to_list()

    def _to_pandas(self, index: Any) -> Any:
        pandas = sys.modules["pandas"]
        if self.null_count and self._format in ("b", "l"):
            masked = pandas.arrays.BooleanArray if self._format == "b" else pandas.arrays.IntegerArray
            return pandas.Series(masked(self._items(), self._mask()), index, copy=False)
        series = pandas.Series(numpy().asarray(self), index, copy=False)
        return series.dt.tz_localize("UTC") if self._format.endswith(":UTC") else series

    def _items(self) -> Any:
        if self._format == "tdD":
            return numpy().frombuffer(self._handle, "i4").astype("M8[D]")
        if self._format in DTYPES:
            return numpy().frombuffer(self._handle, DTYPES[self._format])
        return self._unpack(self._handle) if self._format == "b" else numpy().array(self.to_list(), object)

    def _mask(self) -> Any:
        return ~self._unpack(self._handle.validity())

    def _unpack(self, bits: object) -> Any:
        return numpy().unpackbits(numpy().frombuffer(bits, "u1"), count=self._length, bitorder="little").view(bool)


def arrow_source(name: str | None, data: Any) -> Source | None:
    if hasattr(data, "__arrow_c_array__"):
        return name, ARRAY, data.__arrow_c_array__()
    if hasattr(data, "__arrow_c_stream__"):
        return name, STREAM, data.__arrow_c_stream__()
    return None


def numpy_source(name: str, items: Any) -> Source:
    np = numpy()
    items = items.reshape(-1) if items.ndim != 1 else items
    if not items.dtype.isnative:
        items = items.astype(items.dtype.newbyteorder("="))
    if items.dtype.kind == "f" and items.dtype.str[1:] not in FORMATS:
        items = items.astype("f8")
    if items.dtype.str[1:] not in FORMATS:
        return name, VALUES, tuple(items if items.dtype.kind in "mM" else items.tolist())

    mask = np.ma.getmaskarray(items) if np.ma.is_masked(items) else None
    data = np.asarray(items)
    if data.dtype.kind in "mM":
        mask = np.isnat(data) if mask is None else mask | np.isnat(data)
        data = data.view("i8")
    return name, BUFFER, (FORMATS[items.dtype.str[1:]], data, None if mask is None else np.ascontiguousarray(mask))


def pandas_source(name: str, series: Any) -> Source:
    """Whatever pandas takes for missing is a null, NaN too."""
    np = numpy()
    if series.ndim != 1:
        raise ValueError(f"the input '{name}' must be one column")
    if isinstance(series.dtype, np.dtype) and series.dtype.kind != "O":
        items = series.to_numpy()
        return numpy_source(name, np.ma.masked_array(items, np.isnan(items)) if items.dtype.kind == "f" else items)

    # pyarrow would give all the objects of a column one type, and change them to fit. It may be missing too.
    with suppress(ImportError):
        if not isinstance(series.dtype, np.dtype) and (source := arrow_source(name, series)):
            return source
    return name, VALUES, tuple(None if missing else item for item, missing in zip(series.tolist(), series.isna()))


def library_of(data: object) -> str:
    """That of its class or of a base, or "" for any but these three."""
    packages = {base.__module__.partition(".")[0] for base in type(data).__mro__}
    return min(packages & {"pandas", "polars", "pyarrow"}, default="")


class Batch:
    """The inputs of one call, and the form that they ask of the results."""

    def __init__(self, table: Any, names: Sequence[str]) -> None:
        """`table` is a mapping of columns and scalars, or a data frame. Of those only the named columns are read."""
        self.sources: tuple[Source, ...] = ()
        self._library = library_of(table)
        self._shape: tuple[int, ...] | None = None  # Of the NumPy arrays.
        self._index: Any = None  # Of the pandas Series.
        if not isinstance(table, Mapping) and self._library != "pandas":
            whole = arrow_source(None, table)
            if whole is None:
                raise TypeError(f"expected a data frame or a mapping of columns, found {type(table).__name__}")
            self.sources = (whole,)
            return

        # A language may ignore case.
        wanted = {name.casefold() for name in names}
        self.sources = tuple(self._source(key, table[key]) for key in table.keys()
                             if isinstance(key, str) and key.casefold() in wanted)

        # If no column is read, any other still tells how many rows there are.
        for key in table.keys() if self.is_scalar else ():
            name, form, parts = self._source(str(key), table[key])
            if form != SCALAR:
                self.sources += ((name, form, (None,) * len(parts) if form == VALUES else parts),)
                break
        self.sources = self.sources or (("", SCALAR, (None,)),)

    @property
    def is_scalar(self) -> bool:
        return all(source[1] == SCALAR for source in self.sources)

    def result(self, handle: _native.Column) -> Any:
        column = Column(handle)
        if self._index is not None:
            return column._to_pandas(self._index)
        if self._library == "polars":
            return sys.modules["polars"].Series(column)
        if self._library == "pyarrow":
            return sys.modules["pyarrow"].array(column)
        return column if self._shape is None else column.to_numpy().reshape(self._shape)

    def _source(self, name: str, data: Any) -> Source:
        library = library_of(data)
        if library == "pandas" and hasattr(data, "iloc"):
            # pandas would pair the rows by their labels, and xeval pairs them by position.
            if self._index is not None and not self._index.equals(data.index):
                raise ValueError(f"the Series must have one index, but '{name}' has another")
            self._index = data.index
            return pandas_source(name, data)
        if library == "pandas" and hasattr(data, "isna"):  # An Index, or the array of a Series.
            self._shape = data.shape
            return pandas_source(name, sys.modules["pandas"].Series(data))
        if source := arrow_source(name, data):
            self._library = self._library or library
            return source
        if hasattr(data, "__array__") and numpy().ndim(data) > 0:
            items = numpy().asanyarray(data)
            if self._shape not in (None, items.shape):
                raise ValueError(f"the arrays must have one shape, but have {self._shape} and {items.shape}")
            self._shape = items.shape
            return numpy_source(name, items)
        if isinstance(data, (list, tuple, range, array, memoryview)):
            return name, VALUES, tuple(data)
        return name, SCALAR, (data,)
