"""Distances and shortest sorts, by flips or by any moves."""

from collections.abc import Iterable
from typing import NamedTuple

from . import _arguments, _native
from ._running import Progress, running
from ._values import Move, MoveSet, move_of


class Sorting(NamedTuple):
    """The moves that sort a row. `shortest` is true if no shorter sequence can sort it."""

    moves: list[Move]
    shortest: bool


def distances(
    n: int,
    *,
    k: int = 1,
    spin: int = 1,
    by: str | None = None,
    max_memory: int = _arguments.DEFAULT_MEMORY,
    threads: int | None = None,
    progress: Progress = None,
) -> list[int]:
    """Count the permutations that are 0, 1, 2, ... moves away from the identity.

    The moves are prefix reversals (flips), unless `by` lists others in the syntax of the command's
    `--by`. Permutations that the moves cannot reach are not counted. The breadth-first search needs
    two bits per permutation, and raises a `MemoryError` at once if that exceeds `max_memory` bytes.

    >>> import touton
    >>> touton.distances(4), touton.distances(5, by="reverse")
    ([1, 3, 6, 11, 3], [1, 10, 52, 55, 2])
    """
    n, moves = _arguments.whole("n", n), _moves(k, spin, by)
    with running(threads, progress, max_memory) as settings:
        return _native.distances(n, moves, settings)


def shortest_sort(
    row: Iterable[int],
    *,
    k: int = 1,
    spin: int = 1,
    by: str | None = None,
    time_limit: float = 60,
    max_memory: int = _arguments.DEFAULT_MEMORY,
) -> Sorting:
    """Find a shortest sequence of flips, or of the moves in `by`, that sorts a permutation.

    `row` holds ints from 0. With `k` colours, each is `colour * n + index`. If a search by flips
    takes more than `time_limit` seconds, it returns flips that sort the row but may not be the
    fewest, with `shortest` false. A search with `by` has no such fallback: it raises a
    `TimeoutError`, or a `MemoryError` if it needs more than `max_memory` bytes. If the moves cannot
    sort the row at all, it raises a `ValueError`.

    >>> import touton
    >>> moves, shortest = touton.shortest_sort((2, 0, 1))
    >>> [str(move) for move in moves], shortest
    (['flip 3', 'flip 2'], True)
    """
    seconds = _arguments.seconds(time_limit)
    entries, moves = _arguments.wholes("row", row), _moves(k, spin, by)
    with running(1, None, max_memory) as settings:
        found, shortest = _native.shortest_sort(entries, moves, seconds, settings)
    return Sorting([move_of(fields) for fields in found], shortest)


def _moves(k: int, spin: int, by: str | None) -> MoveSet:
    return MoveSet(
        k=_arguments.whole("k", k, least=1),
        spin=_arguments.spin_of(spin),
        by=None if by is None else _arguments.text("by", by),
    )
