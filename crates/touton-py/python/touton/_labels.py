"""Matching labelled data by its labels."""

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

from . import _items, _native, _tables

# The labels of an axis, if it has any.
Axis: TypeAlias = tuple[Any, ...] | None
# For each wanted label, its place on an axis. It is None for an axis that is read by position.
Order: TypeAlias = list[int] | None

_ADVICE = "To go by position, pass `.to_numpy()`"


def axes_of(table: Any) -> tuple[Axis, Axis]:
    """The labels of a table's rows, which only pandas has, and of its columns."""
    columns = _tables.column_names(table)
    if columns is None:
        return None, None
    return tuple(table.index) if hasattr(type(table), "iloc") else None, tuple(columns)


def items_of(values: Sequence[Any]) -> Axis:
    """A listing's values as labels. The numbers from 0 are none."""
    return None if all(map(_items.same, values, range(len(values)))) else tuple(values)


def _paired(labels: Sequence[Any], wanted: Sequence[Any]) -> Order:
    """The order that pairs two lists of labels one to one, if there is one."""
    if len(labels) != len(wanted):
        return None
    if all(map(_items.same, labels, wanted)):
        return list(range(len(labels)))
    equal = [places[0] for places in _items.places(labels, wanted) if len(places) == 1]
    if len(set(equal)) == len(labels):
        return equal
    return _native.pair_labels(list(map(str, labels)), list(map(str, wanted)))


def _is_default(labels: Sequence[Any]) -> bool:
    return _native.are_default_labels(list(map(str, labels)))


def leading(axes: Iterable[Axis]) -> Axis:
    """The first axis with labels that count. Default ones count if another axis holds the same."""
    labelled = [axis for axis in axes if axis is not None]
    named = next((axis for axis in labelled if not _is_default(axis)), None)
    return named and next(axis for axis in labelled if _paired(axis, named) is not None)


def orders(name: str, axes: Sequence[Axis], wanted: Axis) -> list[list[int] | slice]:
    """How to index each of a table's axes that stand for the same things, to get the wanted order.

    An axis with no labels that count is in the order of the other.
    """
    found: list[Order] = []
    for axis in axes:
        found.append(None if axis is None or wanted is None else _paired(axis, wanted))
        if axis and wanted is not None and found[-1] is None and not _is_default(axis):
            raise ValueError(
                f"the labels of `{name}`, {_brief(axis)}, cannot be matched one to one with "
                f"{_brief(wanted)}. {_ADVICE}"
            )
    other = next(filter(None, found), None)
    chosen = [order or other or [] for order in found]
    return [slice(None) if order == sorted(order) else order for order in chosen]


def aligned(names: Sequence[str], indexes: Sequence[Any]) -> list[list[int] | slice]:
    """How to index each of some pandas indexes, or Nones, so that equal labels are paired."""
    found: list[list[int] | slice] = []
    leaders: list[tuple[str, Any]] = []
    for name, index in zip(names, indexes, strict=True):
        order: list[int] | slice | None = None
        for leader_name, leader in leaders if index is not None else ():
            order = slice(None) if index.equals(leader) else _paired(list(index), list(leader))
            if order is not None:
                break
            if _have_a_label_in_common(index, leader):
                raise ValueError(
                    f"`{leader_name}` and `{name}` are paired by label, but their labels, "
                    f"{_brief(leader)} and {_brief(index)}, overlap and do not match one to one. "
                    f"Keep those that they share with `.align(other, join='inner')`. {_ADVICE}"
                )
        if order is None and index is not None:
            leaders.append((name, index))
        found.append(order or slice(None))
    return found


def _have_a_label_in_common(one: Any, other: Any) -> bool:
    if not set(one).isdisjoint(other):
        return True
    return _native.share_a_label(list(map(str, one)), list(map(str, other)))


def _brief(labels: Sequence[Any]) -> str:
    shown = ", ".join(repr(label)[:40] for label in labels[:6])
    return f"[{shown}{f', … {len(labels)} in all' if len(labels) > 6 else ''}]"
