"""Mapping between indices and a user's items, which need not be hashable or sortable."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from ._tables import rows_of


def same(one: object, other: object) -> bool:
    """`==` as a bool, even for arrays, and for tuples, lists and dicts that contain arrays."""
    if one is other:
        return True
    if isinstance(one, np.ndarray) or isinstance(other, np.ndarray):
        return np.array_equal(np.asarray(one), np.asarray(other))
    if type(one) is type(other):
        # Their own `==` would call `bool` on the elementwise comparison of any arrays inside.
        if type(one) in (tuple, list):
            left, right = cast("Sequence[object]", one), cast("Sequence[object]", other)
            return len(left) == len(right) and all(map(same, left, right))
        if type(one) is dict and isinstance(other, dict):
            return one.keys() == other.keys() and all(same(one[key], other[key]) for key in one)
    try:
        return bool(one == other)
    except ValueError:
        # A pandas Series or DataFrame compares elementwise too.
        equals = getattr(one, "equals", None) or getattr(other, "equals", None)
        if equals is None:
            raise
        return type(one) is type(other) and bool(equals(other))


def groups(items: Sequence[Any]) -> list[list[int]]:
    """Group the indices of equal items, in sorted order or else in order of first appearance."""
    found = _groups_by_first_appearance(items)
    try:
        ordered = sorted(found, key=lambda group: items[group[0]])
        # Sets and NaNs sort without an error, but into no order.
        if all(items[low[0]] < items[high[0]] for low, high in pairwise(ordered)):
            return ordered
    except (TypeError, ValueError):
        pass
    return found


def _groups_by_first_appearance(items: Sequence[object]) -> list[list[int]]:
    try:
        return list(_by_hash(items).values())
    except TypeError:
        found: list[list[int]] = []
        for index, item in enumerate(items):
            group = next((group for group in found if same(items[group[0]], item)), None)
            if group is None:
                found.append([index])
            else:
                group.append(index)
        return found


def places(items: Sequence[object], wanted: Sequence[object]) -> list[list[int]]:
    """For each wanted item, the indices of those that equal it."""
    try:
        by_item = _by_hash(items)
        return [by_item.get(item, []) for item in wanted]
    except TypeError:
        return [[at for at, item in enumerate(items) if same(item, it)] for it in wanted]


def indices(items: Sequence[object], rows: Any) -> Any:
    """A row of items, or nested rows of them, with each item replaced by its index."""
    entries = list(rows_of(rows))
    found = places(items, entries)
    if all(found):
        return [at[0] for at in found]
    if not all(isinstance(row, tuple | list | np.ndarray) for row in entries):
        raise ValueError(f"{entries[found.index([])]!r} is not one of the listing's items")
    return [indices(items, row) for row in entries]


def _by_hash(items: Sequence[object]) -> dict[object, list[int]]:
    by_item: dict[object, list[int]] = {}
    for index, item in enumerate(items):
        by_item.setdefault(item, []).append(index)
    return by_item


def has_repeats(items: Sequence[object]) -> bool:
    return len(_groups_by_first_appearance(items)) < len(items)


def as_array(items: Sequence[object]) -> NDArray[Any]:
    """The items as an array: of their own dtype if all are scalars of one type, else of objects."""
    types = {type(item) for item in items}
    if len(types) == 1:
        kind = types.pop()
        if kind in (bool, int, float, complex, str, bytes) or issubclass(kind, np.generic):
            array = np.array(items)
            # NumPy would round a mix of huge and negative ints, and drop a string's last NULs.
            if kind not in (int, str, bytes) or (
                array.dtype.kind != "f" and array.tolist() == list(items)
            ):
                return array
    return np.fromiter(items, dtype=object, count=len(items))


def select(items: NDArray[Any], indices: NDArray[Any]) -> NDArray[Any]:
    """`items[indices]`. If the items are `range(n)`, a cast gives the same result faster."""
    if items.dtype.kind in "iu" and np.array_equal(items, np.arange(len(items))):
        return indices.astype(items.dtype)
    return cast("NDArray[Any]", items[indices])
