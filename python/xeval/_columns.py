"""Columns on their way into a formula or a rule, and out again. Neither NumPy nor Arrow is imported for them."""

import importlib.util
from array import array
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from . import _native

# The sources of native/table.cpp.
STREAM, ARRAY, BUFFER, VALUES, SCALAR = range(5)
Source = tuple[str | None, int, object]

# Arrow's format for each of NumPy's types that is read in place.
FORMATS = {"b1": "?", "i1": "c", "i2": "s", "i4": "i", "i8": "l", "u1": "C", "u2": "S", "u4": "I", "u8": "L",
           "f4": "f", "f8": "g", "M8[s]": "tss:", "M8[ms]": "tsm:", "M8[us]": "tsu:", "M8[ns]": "tsn:",
           "m8[s]": "tDs", "m8[ms]": "tDm", "m8[us]": "tDu", "m8[ns]": "tDn"}
DTYPES = {"g": "f8", "l": "i8", "tsu:UTC": "M8[us]", "tsn:UTC": "M8[ns]", "tDu": "m8[us]", "tDn": "m8[ns]"}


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

    def __repr__(self) -> str:
        return f"<xeval.Column of {self._length} rows>"

    def __arrow_c_array__(self, requested_schema: object = None) -> tuple[object, object]:
        return self._handle.array()

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        return self._handle.stream()

    def __array__(self, dtype: object = None, copy: bool | None = None) -> Any:
        """A null is NaN among floats, and else None."""
        items = self._items()
        if self.null_count:
            items = items.copy() if self._format == "g" else items.astype(object)
            items[self._mask()] = None
        return numpy().array(items, dtype) if copy else numpy().asarray(items, dtype)

    def to_list(self) -> list[Any]:
        return self._handle.items()

    def to_numpy(self) -> Any:
        """A masked array if there are nulls."""
        return numpy().ma.masked_array(self._items(), self._mask()) if self.null_count else self._items()

    def _items(self) -> Any:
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
    # pandas needs pyarrow to give Arrow's form, and gives NumPy's without.
    if hasattr(data, "__arrow_c_stream__") and (not hasattr(data, "iloc") or importlib.util.find_spec("pyarrow")):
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


class Batch:
    """The inputs of one call, and the form that they ask of the results."""

    def __init__(self, table: Any, names: Sequence[str]) -> None:
        """`table` is a mapping of columns and scalars, or a data frame. Of those only the named columns are read."""
        self._shape: tuple[int, ...] | None = None  # Of the NumPy arrays, unless an input is Arrow's.
        if not isinstance(table, Mapping) and not hasattr(table, "iloc"):
            whole = arrow_source(None, table)
            if whole is None:
                raise TypeError(f"expected a data frame or a mapping of columns, found {type(table).__name__}")
            self.sources: tuple[Source, ...] = (whole,)
            return

        # A language may ignore case. If no column is read, the first still tells how many rows there are.
        wanted = {name.casefold() for name in names}
        keys = [key for key in table.keys() if isinstance(key, str) and key.casefold() in wanted]
        sources: dict[str, Source] = {}
        arrays = {}
        for key in keys or list(table.keys())[:1]:
            name, data = str(key), table[key]
            if source := arrow_source(name, data):
                sources[name] = source
            elif hasattr(data, "__array__") and numpy().ndim(data) > 0:
                arrays[name] = numpy().asanyarray(data)
            elif isinstance(data, (list, tuple, range, array, memoryview)):
                sources[name] = name, VALUES, tuple(data)
            else:
                sources[name] = name, SCALAR, (data,)
        if arrays:
            shapes = {items.shape for items in arrays.values()}
            if len(shapes) > 1:
                raise ValueError(f"the arrays must have one shape, but have {sorted(shapes)}")
            if all(source[1] in (VALUES, SCALAR) for source in sources.values()):
                [self._shape] = shapes
        self.sources = (*sources.values(), *(numpy_source(name, items) for name, items in arrays.items()))

    @property
    def is_scalar(self) -> bool:
        return all(source[1] == SCALAR for source in self.sources)

    def result(self, handle: _native.Column) -> Any:
        column = Column(handle)
        return column if self._shape is None else column.to_numpy().reshape(self._shape)
