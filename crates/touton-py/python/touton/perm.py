"""Permutations as functions on 0 to n - 1, and statistics of rows.

A function takes one row and returns a tuple or an int, or takes a 2-D array of rows and returns an
array. With k > 1 colours, each entry is `colour * n + index`.

>>> from touton import perm
>>> perm.inverse((1, 2, 0)), perm.statistic("descents", [[0, 1, 2], [2, 1, 0]]).tolist()
((2, 0, 1), [0, 2])
"""

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments, _constraints, _native, _tables

__all__ = ["compose", "cycles", "from_cycles", "inverse", "statistic"]

_Row: TypeAlias = Sequence[int]


@overload
def statistic(name: _constraints.Pattern, rows: _Row) -> int: ...
@overload
def statistic(name: _constraints.Pattern, rows: ArrayLike) -> Any: ...
def statistic(name: _constraints.Pattern, rows: ArrayLike) -> Any:
    """Return a statistic of a row, or of each row. `Listing.distribution` lists the names.

    >>> from touton import perm
    >>> perm.statistic("inv", (2, 0, 1)), perm.statistic("132", (0, 3, 2, 1))
    (2, 3)
    """
    table, is_one = _table("rows", rows)
    if table.dtype == np.int64 and table.min(initial=0) < 0:
        raise ValueError("`rows` has a negative entry")
    values = np.empty(len(table), np.uint32)
    _native.statistic_into(_constraints.statistic_of(name), _unsigned(table), values)
    return int(values[0]) if is_one else values.astype(np.int64)


@overload
def inverse(rows: _Row, k: int = 1) -> tuple[int, ...]: ...
@overload
def inverse(rows: ArrayLike, k: int = 1) -> Any: ...
def inverse(rows: ArrayLike, k: int = 1) -> Any:
    """Return the inverse of a permutation, or of each row."""
    (table, is_one), k = _table("rows", rows), _arguments.whole("k", k, least=1)
    table = table if k == 1 else table.astype(np.int64)
    out = np.empty_like(table)
    _native.inverse_into(_unsigned(table), k, _unsigned(out))
    return tuple(out[0].tolist()) if is_one else out


@overload
def compose(a: _Row, b: _Row, k: int = 1) -> tuple[int, ...]: ...
@overload
def compose(a: ArrayLike, b: ArrayLike, k: int = 1) -> Any: ...
def compose(a: ArrayLike, b: ArrayLike, k: int = 1) -> Any:
    """Return the permutation whose entry i is `a[b[i]]`, with the colours added.

    One row is composed with each row of an array, and two arrays row by row.

    >>> from touton import perm
    >>> perm.compose((1, 2, 0), (0, 2, 1))
    (1, 0, 2)
    """
    (left, is_one), (right, is_other_one) = _table("a", a), _table("b", b)
    if left.shape[1] != right.shape[1] or len({len(left), len(right)} - {1}) > 1:
        raise ValueError(f"`a` has shape {np.shape(a)}, which does not fit `b`'s {np.shape(b)}")
    out = np.empty(np.broadcast_shapes(left.shape, right.shape), np.int64)
    left, right = (_unsigned(table.astype(np.int64, copy=False)) for table in (left, right))
    _native.compose_into(left, right, _arguments.whole("k", k, least=1), _unsigned(out))
    return tuple(out[0].tolist()) if is_one and is_other_one else out


def cycles(row: Iterable[int]) -> list[tuple[int, ...]]:
    """Return the cycles of a permutation, with its fixed points, each from its least value.

    >>> from touton import perm
    >>> perm.cycles((1, 0, 2))
    [(0, 1), (2,)]
    """
    return [tuple(cycle) for cycle in _native.cycles(_arguments.wholes("row", row))]


def from_cycles(cycles: Iterable[Iterable[int]], n: int) -> tuple[int, ...]:
    """Return the permutation of n values that has these disjoint cycles, and fixes the rest.

    >>> from touton import perm
    >>> perm.from_cycles([(0, 2, 3)], 4)
    (2, 1, 3, 0)
    """
    given = [_arguments.wholes(f"cycles[{at}]", cycle) for at, cycle in enumerate(cycles)]
    return tuple(_native.from_cycles(given, _arguments.whole("n", n)))


def _table(name: str, rows: ArrayLike) -> tuple[NDArray[Any], bool]:
    """The rows in C order as `uint8` or `int64`, and whether just one row was given."""
    array = _arguments.integers(name, rows if isinstance(rows, Sequence) else _tables.rows_of(rows))
    if array.ndim not in (1, 2):
        raise ValueError(f"`{name}` must be one row or a 2-D array, but has shape {array.shape}")
    if array.dtype not in (np.uint8, np.int64):
        array = _arguments.entries(name, array).astype(np.int64)
    return np.require(np.atleast_2d(array), requirements=["C", "A"]), array.ndim == 1


def _unsigned(table: NDArray[Any]) -> NDArray[Any]:
    """A negative entry becomes a huge one, which no permutation has."""
    return table if table.dtype == np.uint8 else table.view(np.uintp)
