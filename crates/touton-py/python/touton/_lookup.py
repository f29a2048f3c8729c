"""Finding the rows that a user names, by index or by their items."""

import operator
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _constraints, _items, _native
from ._values import ListingArguments, WhereArguments


def from_start(index: int, size: int) -> int:
    """An index that may count from the end, as one that counts from the start."""
    if not -size <= index < size:
        raise IndexError("listing index out of range")
    return index + size if index < 0 else index


def all_from_start(indices: NDArray[Any], size: int) -> NDArray[np.uint64] | list[int]:
    if indices.size == 0:
        return []
    least = int(indices.min())
    for extreme in (least, int(indices.max())):
        from_start(extreme, size)
    if indices.dtype == object or (least < 0 and size >= 2**63):
        return [from_start(index, size) for index in indices.tolist()]
    if least < 0:
        indices = indices.astype(np.int64) % size
    return indices.astype(np.uint64)


def indices_of(
    row: Iterable[object],
    items: Sequence[object],
    core: _native.Listing,
    made_with: ListingArguments,
    rules: Sequence[WhereArguments],
) -> list[int]:
    """The first row of indices in `core` that stands for this row of items, which may repeat."""
    options = _items.places(items, list(row))
    match: list[int] | None = None
    if core.size > 0 and len(options) == core.width and all(options):
        if made_with.counts is not None:
            match = [indices[0] for indices in options]
        elif rules:
            match = _first_constrained_match(core, options, made_with, rules)
        else:
            rising = made_with.order == "combinations"
            match = _first_match(options, core.row(0), rising=rising, backwards=core.is_reversed)
    if match is None:
        raise ValueError("the row is not in the listing")
    return match


def _first_constrained_match(
    core: _native.Listing,
    options: list[list[int]],
    made_with: ListingArguments,
    rules: Sequence[WhereArguments],
) -> list[int] | None:
    """The first row from the start of `core` that has one of the given indices at each position."""
    if all(len(indices) == 1 for indices in options):
        return [indices[0] for indices in options]
    allowed = np.zeros((core.width, core.value_count), bool)
    for position, indices in enumerate(options):
        allowed[position, indices] = True
    calls = (*rules, WhereArguments(allowed=allowed.tobytes()))
    matches = _constraints.apply(_native.constrain, made_with, calls)
    matches, start = (matches.reversed() if core.is_reversed else matches), core.row(0)
    comes_before = operator.gt if core.is_reversed else operator.lt
    # `bisect` takes only indices that fit a machine word.
    low, high = 0, matches.size
    while low < high:
        middle = (low + high) // 2
        is_before = comes_before(matches.row(middle), start)
        low, high = (middle + 1, high) if is_before else (low, middle)
    return matches.row(low) if low < matches.size else None


def _first_match(
    options: list[list[int]], bound: Sequence[int], *, rising: bool, backwards: bool
) -> list[int] | None:
    """The first row of distinct indices, from `bound` on in lex order, that fits `options`.

    For each position, `options` lists in increasing order the indices of the items that equal the
    one wanted there. For the items "aba" and the row ("a", "a"), it is [0, 2] at both positions. If
    `bound` is (1, 0), no match starts with 1, so the first index must increase, which gives (2, 0).
    """
    if rising:
        # Keep only the indices that leave room for the positions after them.
        for at in reversed(range(len(options) - 1)):
            limit = max(options[at + 1], default=0)
            options[at] = [index for index in options[at] if index < limit]
    options = [indices[::-1] for indices in options] if backwards else options
    is_after = operator.lt if backwards else operator.gt

    agreed = next((at for at, index in enumerate(bound) if index not in options[at]), len(bound))
    if agreed == len(bound):
        return list(bound)
    for kept in reversed(range(agreed + 1)):
        beyond = [index for index in options[kept] if is_after(index, bound[kept])]
        row = _completed(list(bound[:kept]), [beyond, *options[kept + 1 :]], rising=rising)
        if row is not None:
            return row
    return None


def _completed(row: list[int], options: list[list[int]], *, rising: bool) -> list[int] | None:
    """Complete the row with the first unused option at each remaining position."""
    used = set(row)
    for indices in options:
        least = row[-1] + 1 if rising and row else 0
        index = next((index for index in indices if index >= least and index not in used), None)
        if index is None:
            return None
        row.append(index)
        used.add(index)
    return row
