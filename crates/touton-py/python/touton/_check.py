"""Checking a sequence of permutations, whatever produced it."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple, final

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments, _native, _tables
from ._listing import Listing
from ._values import ListingArguments

_ROWS_PER_BLOCK = 4096


class _ReportFields(NamedTuple):
    rows: int
    distinct: bool
    complete: bool
    moves: tuple[str, ...]
    cyclic: bool
    order: tuple[str, ...]


@final
class Report(_ReportFields):
    """The result of `check`.

    `distinct` is true if no row is repeated, and `complete` if no row is missing. `moves` names
    each kind of move, such as "flip", that accounts for every step from one row to the next.
    `cyclic` is true if such a move also leads from the last row to the first. `order` names each of
    touton's orders that lists exactly these rows.

    With `require`, `follows` is true if every step is one of those moves, and `cyclic` is judged by
    them. Otherwise `follows` is None. It is an attribute, and not one of the tuple's six fields.
    """

    follows: bool | None = None


def check(
    rows: Iterable[ArrayLike],
    *,
    require: str | None = None,
    within: Listing[Any] | None = None,
    k: int | None = None,
    spin: int | None = None,
    counts: Iterable[int] | None = None,
    max_memory: int = _arguments.DEFAULT_MEMORY,
) -> Report:
    """Check whether some rows list every permutation once, and which moves connect them.

    Each row is a sequence of ints from 0. With `k` colours, each int is `colour * n + index`, and a
    flip adds `spin` to each colour. For permutations of a multiset, give its `counts`. `k` and
    `spin` default to 1, or to the listing's own if `rows` is a `Listing`.

    `require` is a list of moves, as for `Listing.greedy`. `within` is a listing whose rows are
    expected, in any order, in place of all the permutations. A row outside it is a `ValueError`.

    >>> import itertools, touton
    >>> touton.check(itertools.permutations(range(4)))
    Report(rows=24, distinct=True, complete=True, moves=(), cyclic=False, order=('lex',))
    """
    if within is not None:
        if not isinstance(within, Listing) or not within._core.is_whole:
            raise ValueError("`within` must be a whole listing, and not a slice")
        if k is not None or counts is not None:
            raise ValueError("`within` already gives `k` and `counts`")
        spin = within._made_with.spin if spin is None else spin
        if within._pool is not None:
            rows = map(within._indices_of, _tables.rows_of(rows))
    elif isinstance(rows, Listing):
        k = rows._core.k if k is None else k
        spin = rows._made_with.spin if spin is None else spin
        counts = rows._made_with.counts if counts is None else counts
    k = 1 if k is None else _arguments.whole("k", k, least=1)
    spin = 1 if spin is None else _arguments.spin_of(spin)
    copies = None if counts is None else _arguments.wholes("counts", counts)
    if copies is not None and k != 1:
        raise ValueError("rows with repeats have no colours")
    max_memory = _arguments.whole("max_memory", max_memory)
    require = None if require is None else _arguments.text("require", require)

    checker = None if within is None else _native.Checker(within._core, spin, require, max_memory)
    for block in _blocks(_tables.rows_of(rows)):
        array = _arguments.entries("rows", block)
        if array.ndim != 2:
            raise ValueError("`rows` must hold rows, each a sequence of integers")
        if checker is None:
            every = ListingArguments("min-flip", array.shape[1], k)
            every = every if copies is None else ListingArguments("lex", counts=copies)
            checker = _native.Checker(_native.Listing(every), spin, require, max_memory)
        checker.push(array)
    if checker is None:
        raise ValueError("there are no rows to check")
    count, distinct, complete, moves, cyclic, order, follows = checker.finish()
    report = Report(count, distinct, complete, tuple(moves), cyclic, tuple(order))
    if require is not None:
        report.follows = follows
    return report


def _blocks(rows: Iterable[ArrayLike]) -> Iterator[ArrayLike]:
    if isinstance(rows, Listing):
        yield from rows.indices.blocks()
    elif isinstance(rows, np.ndarray):
        yield from (rows[at : at + _ROWS_PER_BLOCK] for at in range(0, len(rows), _ROWS_PER_BLOCK))
    else:
        # Each row is copied as it comes, since many generators yield one list again and again.
        copies = (_copy(row) for row in rows)
        while block := list(islice(copies, _ROWS_PER_BLOCK)):
            if any(row.shape != block[0].shape for row in block):
                raise ValueError("the rows must all have one length")
            yield np.stack(block)


def _copy(row: ArrayLike) -> NDArray[Any]:
    # A masked value in a plain list becomes a float, which is refused later.
    if isinstance(row, np.ma.MaskedArray):
        _arguments.refuse_masks("rows", row)
    return np.array(row)
