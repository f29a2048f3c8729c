"""The arguments of `Listing.where`, checked and turned into indices."""

from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any, Literal, SupportsIndex, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments, _items, _labels, _native, _tables
from ._running import Settings
from ._values import WhereArguments

Symmetry: TypeAlias = Literal["rotation"] | Literal["reflection"]


def rules_of(
    core: _native.Listing,
    items: Sequence[object] | None,
    fixed: Mapping[int, Any] | None,
    allowed: ArrayLike | None,
    before: Iterable[Sequence[Any]] | None,
    up_to: Symmetry | Iterable[Symmetry] | None,
    max_memory: int,
) -> WhereArguments:
    def index_of(argument: str, value: object) -> int:
        return _index_of(argument, value, items, core.value_count)

    if fixed is not None and not isinstance(fixed, Mapping):
        raise TypeError("`fixed` must be a mapping from positions to values")
    places = [
        (_position(at, core.width), index_of("fixed", it)) for at, it in (fixed or {}).items()
    ]
    if before is not None and not isinstance(before, Iterable):
        raise TypeError("`before` must be a list of pairs (earlier, later)")
    pairs = [_pair(pair) for pair in (() if before is None else _tables.rows_of(before))]
    is_several = isinstance(up_to, Iterable) and not isinstance(up_to, str)
    symmetries = set(up_to or ()) if is_several else {up_to} - {None}
    if not symmetries <= {"rotation", "reflection"}:
        raise ValueError("`up_to` must be 'rotation', 'reflection', or a tuple of both")
    if symmetries and items is not None and _items.has_repeats(items):
        raise ValueError("`up_to` needs distinct items")
    return WhereArguments(
        fixed=tuple(sorted(set(places))),
        allowed=None if allowed is None else _cells(allowed, core, items),
        before=tuple(sorted({(index_of("before", a), index_of("before", b)) for a, b in pairs})),
        rotation="rotation" in symmetries,
        reflection="reflection" in symmetries,
        max_memory=_arguments.whole("max_memory", max_memory, most=2**64 - 1),
    )


def apply(
    core: _native.Listing, rules: WhereArguments, items: Sequence[object] | None
) -> _native.Listing:
    """Apply the constraints to the whole listing of which `core` is a span."""

    def name_of(index: int) -> str:
        return repr(index if items is None else items[index])

    return _native.constrain(core, rules, name_of, Settings(threads=1, progress=None))


def _position(position: SupportsIndex, width: int) -> int:
    at = _arguments.whole("fixed", position, least=-(2**63))
    if not -width <= at < width:
        raise ValueError(f"`fixed` has the position {at}, but a row has length {width}")
    return at % width


def _pair(pair: Iterable[object]) -> tuple[object, ...]:
    # A set has no order.
    if not isinstance(pair, Iterable) or isinstance(pair, Set) or len(both := tuple(pair)) != 2:
        raise ValueError(f"`before` must hold pairs (earlier, later), but has {pair!r}")
    return both


def _index_of(argument: str, value: Any, items: Sequence[object] | None, values: int) -> int:
    if items is None:
        return _arguments.whole(argument, value, most=values - 1)
    (indices,) = _items.places(items, [value])
    if not indices:
        raise ValueError(f"`{argument}` names {value!r}, which is not one of the items")
    if len(indices) > 1:
        raise ValueError(
            f"`{argument}` names {value!r}, which is among the items more than once. "
            "Use `distinct_permutations` to treat equal items as one"
        )
    return indices[0]


def _cells(allowed: ArrayLike, core: _native.Listing, items: Sequence[object] | None) -> bytes:
    _arguments.refuse_masks("allowed", allowed)
    table, width, values = np.asarray(allowed), core.width, core.value_count
    (order,) = _labels.orders(
        "allowed", _labels.axes_of(allowed)[1:], _labels.items_of(items or ())
    )
    if table.shape != (width, values) and not table.size == width == 0:
        raise ValueError(
            f"`allowed` has shape {table.shape}, but must have shape {(width, values)}: "
            "a row for each position, and a column for each value"
        )
    if table.dtype.kind not in "biufO" or not ((table == 0) | (table == 1)).all():
        raise ValueError("`allowed` must hold only True and False, or 1 and 0")
    return table[..., order].astype(bool).tobytes()
