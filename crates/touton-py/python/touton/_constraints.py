"""The arguments of `Listing.where`, checked and turned into indices."""

from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from itertools import islice
from typing import Any, Literal, SupportsIndex, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments, _items, _labels, _native, _tables
from ._running import Progress, running
from ._values import ListingArguments, WhereArguments

Symmetry: TypeAlias = Literal["rotation"] | Literal["reflection"]
Pattern: TypeAlias = str | Iterable[SupportsIndex]
R = TypeVar("R")

_MOST_NUMBERS = 1 << 20


def rules_of(
    core: _native.Listing,
    items: Sequence[object] | None,
    fixed: Mapping[int, Any] | None,
    allowed: ArrayLike | None,
    before: Iterable[Sequence[Any]] | None,
    up_to: Symmetry | Iterable[Symmetry] | None,
    avoid: Pattern | Iterable[Pattern] | None,
    descents: Iterable[int] | None,
    cycle_lengths: Iterable[int] | None,
    max_memory: int,
) -> WhereArguments:
    if core.is_reversed or not core.is_whole:
        raise ValueError("`where` needs a whole, forward listing: slice or reverse it afterwards")

    def index_of(argument: str, value: object) -> int:
        return _index_of(argument, value, items, core.value_count)

    if fixed is not None and not isinstance(fixed, Mapping):
        raise TypeError("`fixed` must be a mapping from positions to values")
    places = [
        (_position(at, core.width), index_of("fixed", it)) for at, it in (fixed or {}).items()
    ]
    before = _tables.rows_of(before)
    if before is not None and not isinstance(before, Iterable):
        raise TypeError("`before` must be a list of pairs (earlier, later)")
    pairs = [_pair(pair) for pair in (() if before is None else before)]
    is_several = isinstance(up_to, Iterable) and not isinstance(up_to, str)
    symmetries = set(up_to or ()) if is_several else {up_to} - {None}
    if not symmetries <= {"rotation", "reflection"}:
        raise ValueError("`up_to` must be 'rotation', 'reflection', or a tuple of both")
    if symmetries and items is not None and _items.has_repeats(items):
        raise ValueError("`up_to` needs distinct items: for repeats, use `distinct_permutations`")
    return WhereArguments(
        fixed=tuple(sorted(set(places))),
        allowed=None if allowed is None else _cells(allowed, core, items),
        before=tuple(sorted({(index_of("before", a), index_of("before", b)) for a, b in pairs})),
        rotation="rotation" in symmetries,
        reflection="reflection" in symmetries,
        max_memory=_arguments.whole("max_memory", max_memory, most=2**64 - 1),
        avoid=() if avoid is None else _patterns(avoid),
        descents=_numbers("descents", descents, "positions from 0, such as [1, 3]"),
        cycle_lengths=_numbers("cycle_lengths", cycle_lengths, "lengths from 1, such as [1, 2]"),
    )


def apply(
    finish: Callable[[_native.Listing, Any], R],
    base: ListingArguments,
    calls: Sequence[WhereArguments],
    items: Sequence[object] | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> R:
    """List or count the rows that obey all the calls of `where` at once.

    That can take far fewer states than adding each call to the listing of those before it.
    """

    def name_of(index: int) -> str:
        return repr(index if items is None else items[index])

    with running(threads, progress, calls[-1].max_memory) as settings:
        return finish(_native.Listing(base), (calls, name_of, settings))


def pattern_of(pattern: object) -> str:
    if isinstance(pattern, str):
        return _native.pattern(pattern)
    is_sequence = isinstance(pattern, Iterable) and not isinstance(pattern, Set | Mapping)
    entries = list(pattern) if isinstance(pattern, Iterable) and is_sequence else []
    if entries and all(isinstance(it, int | np.integer) and 0 <= it <= 9 for it in entries):
        return _native.pattern("".join(str(int(entry)) for entry in entries))
    raise ValueError(
        f"{pattern!r} is not a pattern. Give a string such as '132', '2[41]3' or '2-41-3', or up "
        "to 9 ints counted from 0 or 1, such as (1, 3, 2)"
    )


def statistic_of(name: Pattern) -> str:
    return name if isinstance(name, str) else pattern_of(name)


def _patterns(avoid: Pattern | Iterable[Pattern]) -> tuple[str, ...]:
    if isinstance(avoid, str) or not isinstance(avoid, Iterable):
        return (pattern_of(avoid),)
    parts = list(avoid)
    if any(not isinstance(part, Iterable) for part in parts):
        return (pattern_of(avoid if isinstance(avoid, Set | Mapping) else parts),)
    return tuple(sorted(set(map(pattern_of, parts))))


def _numbers(name: str, numbers: Iterable[int] | None, form: str) -> tuple[int, ...] | None:
    if numbers is None:
        return None
    if isinstance(numbers, str | bytes | Mapping) or not isinstance(numbers, Iterable):
        raise TypeError(f"`{name}` must be a collection of {form}")
    # An endless iterator must be refused too.
    given = list(islice(numbers, _MOST_NUMBERS + 1))
    is_valid = all(type(it) is not bool and isinstance(it, int | np.integer) for it in given)
    if not is_valid or len(given) > _MOST_NUMBERS or min(given, default=0) < 0:
        raise ValueError(f"`{name}` must hold {form}")
    return tuple(sorted({_arguments.whole(name, number) for number in given}))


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
