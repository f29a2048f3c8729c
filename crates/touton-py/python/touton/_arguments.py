"""Argument validation. A value that is out of range raises an error, and never wraps around."""

import numbers
import operator
import secrets
import sys
from collections import deque
from collections.abc import Iterable, Mapping, Set
from itertools import chain
from typing import Any, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Entries: TypeAlias = NDArray[np.uint8] | NDArray[np.uint16] | NDArray[np.uint32]

DEFAULT_MEMORY = 1 << 30
_LARGEST_ENTRY = 2**32 - 1
# Every whole number up to this has an exact float64.
_LARGEST_EXACT = 2**53
# NumPy's limit. It ends the search of a list that contains itself.
_MOST_DIMENSIONS = 64
_NESTED = (list, tuple, deque)


def whole(name: str, value: SupportsIndex, least: int = 0, most: int = sys.maxsize) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"`{name}` must be an integer, not {type(value).__name__}") from None
    if number < least:
        raise ValueError(f"`{name}` must be at least {least}")
    if number > most:
        raise ValueError(f"`{name}` must be at most {most}")
    return number


def whole_or_none(name: str, value: SupportsIndex | None, least: int = 0) -> int | None:
    return None if value is None else whole(name, value, least)


def wholes(name: str, values: Iterable[SupportsIndex]) -> tuple[int, ...]:
    # These iterate too, but not over what their caller means.
    if isinstance(values, Mapping | Set):
        raise TypeError(f"`{name}` must be a sequence of integers, not {type(values).__name__}")
    return tuple(whole(f"{name}[{at}]", value) for at, value in enumerate(values))


def spin_of(value: SupportsIndex) -> int:
    return whole("spin", value, least=-sys.maxsize)


def seed_of(seed: SupportsIndex | None) -> int:
    return secrets.randbits(64) if seed is None else whole("seed", seed, most=2**64 - 1)


def text(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise TypeError(f"`{name}` must be a string, not {type(value).__name__}")
    return value


def real(name: str, value: object) -> float:
    if np.ndim(np.asarray(value, dtype=object)) != 0:
        raise TypeError(f"`{name}` must be a number, not {type(value).__name__}")
    return float(floats(name, np.asanyarray(value), dimensions=0))


def seconds(time_limit: object) -> float:
    limit = real("time_limit", time_limit)
    if not limit >= 0:
        raise ValueError("`time_limit` must be at least 0")
    return limit


def refuse_masks(name: str, values: object) -> None:
    """Raise if any value is masked, even in nested lists, as `np.asarray` would drop the mask."""
    level = [values]
    for _ in range(_MOST_DIMENSIONS + 1):
        # Looking at the types first keeps a long list of plain numbers out of Python's loops.
        types = set(map(type, level))
        if any(issubclass(kind, np.ma.MaskedArray) for kind in types) and any(
            map(np.ma.is_masked, level)
        ):
            raise ValueError(f"`{name}` has masked values")
        if not any(issubclass(kind, _NESTED) for kind in types):
            return
        level = list(chain.from_iterable(it for it in level if isinstance(it, _NESTED)))


def _array(name: str, values: ArrayLike) -> NDArray[Any]:
    refuse_masks(name, values)
    return np.asarray(values)


def integers(name: str, values: ArrayLike) -> NDArray[Any]:
    """An array of an integer type, or of Python ints where those are too large for any."""
    array = _array(name, values)
    if array.dtype.kind in "iu":
        return array
    if array.size == 0:
        return array.astype(np.int64)
    if isinstance(values, np.ndarray) and array.dtype != object:
        raise TypeError(f"`{name}` must hold integers, not {array.dtype}")
    # NumPy turns a list such as [-1, 2**63] into floats, so start again from the list.
    exact = np.array(values, dtype=object)
    try:
        exact.flat[:] = [operator.index(value) for value in exact.flat]
    except TypeError:
        raise TypeError(f"`{name}` must hold integers") from None
    return exact


def entries(name: str, rows: ArrayLike) -> NDArray[np.uint32]:
    """Rows of any layout and integer type, as the `uint32` array that the Rust code reads."""
    array = integers(name, rows)
    if array.size > 0 and not 0 <= int(array.min()) <= int(array.max()) <= _LARGEST_ENTRY:
        raise ValueError(f"`{name}` has an entry that is negative or too large")
    return np.require(array.astype(np.uint32, order="C", copy=False), requirements="A")


def floats(
    name: str, values: ArrayLike, dimensions: int, *, any_diagonal: bool = False
) -> NDArray[np.float64]:
    """A fresh array in C order, which no other thread can change during a search.

    With `any_diagonal`, a huge integer on the diagonal is rounded instead of refused, since it only
    marks a cell that no route uses.
    """
    array = _array(name, values)
    if array.ndim != dimensions:
        raise ValueError(f"`{name}` must have {dimensions} dimensions, but has {array.ndim}")
    if array.dtype.kind not in "biufO" or (
        array.dtype == object and not all(_is_real(value) for value in array.flat)
    ):
        raise TypeError(f"`{name}` must hold real numbers")
    try:
        converted = np.array(array, dtype=np.float64, order="C")
    except OverflowError:
        raise ValueError(f"`{name}` has a number that is too large for a float") from None
    large = np.abs(converted) >= _LARGEST_EXACT
    if any_diagonal:
        np.fill_diagonal(large, False)
    if large.any():
        for given, rounded in zip(np.array(values, object)[large], converted[large], strict=True):
            if isinstance(given, numbers.Integral) and int(given) != int(rounded):
                raise ValueError(f"`{name}` has an integer that a float would round")
    return converted


def _is_real(value: object) -> bool:
    # A Decimal is a Number that is not Complex.
    is_complex = isinstance(value, numbers.Complex) and not isinstance(value, numbers.Real)
    return isinstance(value, numbers.Number) and not is_complex


def empty_rows(rows: int, width: int, value_count: int) -> Entries:
    """An uninitialised array, of the smallest unsigned dtype that holds this many values."""
    dtype = np.min_scalar_type(max(value_count - 1, 0))
    # NumPy's own refusal of such a size is a ValueError.
    if rows * max(width, 1) * dtype.itemsize > sys.maxsize:
        raise MemoryError("the array would be too large: take a slice, or use blocks()")
    return np.empty((rows, width), dtype)
