"""Warnings for a DataFrame whose labels suggest another order than the one that touton uses.

Tables are always read by position. This module recognises a DataFrame by its attributes, so that it
need not import pandas.
"""

import warnings
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple, TypeAlias

# It is None for an axis that has only the default labels 0, 1, 2 and so on.
_Axis: TypeAlias = tuple[Hashable, ...] | None


class Labels(NamedTuple):
    """The labels of a table that was a DataFrame."""

    name: str
    rows: _Axis
    columns: _Axis
    rows_are_values: bool


def labels_of(name: str, table: Any, *, rows_are_values: bool, stacklevel: int) -> Labels | None:
    """Read the labels of a table, and warn if its two axes have them in different orders."""
    if not all(hasattr(table, attribute) for attribute in ("index", "columns", "loc")):
        return None
    labels = Labels(name, _axis(table.index), _axis(table.columns), rows_are_values)
    if _is_reordering(labels.columns, labels.rows):
        warnings.warn(
            f"the rows and columns of `{name}` have the same labels in different orders, but "
            f"tables are read by position. Pass `{name}.loc[:, {name}.index]` to align them",
            stacklevel=stacklevel + 1,
        )
    return labels


def check_order(labels: Labels, values: Sequence[object], *, stacklevel: int) -> None:
    """Warn if a table's labels are the listing's values in another order."""
    order = "list(listing.values)"
    rows = order if labels.rows_are_values and _is_reordering(labels.rows, values) else ":"
    columns = order if _is_reordering(labels.columns, values) else ":"
    if order in (rows, columns):
        warnings.warn(
            f"the labels of `{labels.name}` are the listing's items in another order, but tables "
            f"are read by position. Pass `{labels.name}.loc[{rows}, {columns}]` to align them",
            stacklevel=stacklevel + 1,
        )


def _axis(index: Any) -> _Axis:
    is_default = type(index).__name__ == "RangeIndex" and (index.start, index.step) == (0, 1)
    return None if is_default else tuple(index)


def _is_reordering(labels: _Axis, items: Sequence[object] | None) -> bool:
    if labels is None or items is None or len(labels) != len(items):
        return False
    try:
        return set(labels) == set(items) and labels != tuple(items)
    except TypeError:
        # Items that cannot be hashed cannot be labels.
        return False
