"""Checking a sequence of permutations, whatever produced it."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments, _native, _tables
from ._listing import Listing

_ROWS_PER_BLOCK = 4096


class Report(NamedTuple):
    """The result of `check`.

    `distinct` is true if no row is repeated, and `complete` if no row is missing. `moves` names
    each kind of move, such as "flip", that accounts for every step from one row to the next.
    `cyclic` is true if such a move also leads from the last row to the first. `order` names each of
    touton's orders that lists exactly these rows.
    """

    rows: int
    distinct: bool
    complete: bool
    moves: tuple[str, ...]
    cyclic: bool
    order: tuple[str, ...]


def check(
    rows: Iterable[ArrayLike],
    *,
    k: int | None = None,
    spin: int | None = None,
    counts: Iterable[int] | None = None,
    max_memory: int = _arguments.DEFAULT_MEMORY,
) -> Report:
    """Check whether some rows list every permutation once, and which moves connect them.

    Each row is a sequence of ints from 0. With `k` colours, each int is `colour * n + index`, and a
    flip adds `spin` to each colour. For permutations of a multiset, give its `counts`. `k` and
    `spin` default to 1, or to the listing's own if `rows` is a `Listing`.

    >>> import itertools, touton
    >>> touton.check(itertools.permutations(range(4)))
    Report(rows=24, distinct=True, complete=True, moves=(), cyclic=False, order=('lex',))
    """
    if isinstance(rows, Listing):
        k = rows._core.k if k is None else k
        spin = rows._made_with.spin if spin is None else spin
        counts = rows._made_with.counts if counts is None else counts
    k = 1 if k is None else _arguments.whole("k", k, least=1)
    spin = 1 if spin is None else _arguments.spin_of(spin)
    copies = None if counts is None else _arguments.wholes("counts", counts)
    if copies is not None and k != 1:
        raise ValueError("rows with repeats have no colours")
    max_memory = _arguments.whole("max_memory", max_memory)

    checker = None
    for block in _blocks(_tables.rows_of(rows)):
        array = _arguments.entries("rows", block)
        if array.ndim != 2:
            raise ValueError("`rows` must hold rows, each a sequence of integers")
        checker = checker or _native.Checker(array.shape[1], k, spin, copies, max_memory)
        checker.push(array)
    if checker is None:
        raise ValueError("there are no rows to check")
    count, distinct, complete, moves, cyclic, order = checker.finish()
    return Report(count, distinct, complete, tuple(moves), cyclic, tuple(order))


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
