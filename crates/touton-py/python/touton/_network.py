"""Distances and shortest sorts, by flips or by any moves."""

from collections.abc import Iterable
from typing import NamedTuple

from . import _arguments, _native
from ._running import Progress, running
from ._values import Move, move_of


class Sorting(NamedTuple):
    """Moves that sort a row, and whether it is proved that no fewer will."""

    moves: list[Move]
    shortest: bool


class _Moves(NamedTuple):
    k: int
    spin: int
    by: str | None
    max_memory: int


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
    """The number of rows at each distance from the sorted one, of those that the moves reach.

    The moves are the flips, or those of `by`, spelled as for the command's `--by`. It takes two
    bits a row, and raises a `MemoryError` at once if that passes `max_memory` bytes.

    >>> import touton
    >>> touton.distances(4), touton.distances(5, by="reverse")
    ([1, 3, 6, 11, 3], [1, 10, 52, 55, 2])
    """
    n, moves = _arguments.whole("n", n), _moves(k, spin, by, max_memory)
    with running(threads, progress) as settings:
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
    """The fewest flips, or moves of `by`, that sort a row of entries `colour * n + index`.

    After `time_limit` seconds it gives flips that sort the row but are not proved shortest. With
    `by` there is no such fallback, so it raises a `TimeoutError`, or a `MemoryError` at
    `max_memory` bytes. A row that the moves cannot sort is a `ValueError`.

    >>> import touton
    >>> moves, shortest = touton.shortest_sort((2, 0, 1))
    >>> [str(move) for move in moves], shortest
    (['flip 3', 'flip 2'], True)
    """
    seconds = _arguments.real("time_limit", time_limit)
    if not seconds >= 0:
        raise ValueError("`time_limit` must be at least 0")
    entries, moves = _arguments.wholes("row", row), _moves(k, spin, by, max_memory)
    with running(1, None) as settings:
        found, shortest = _native.shortest_sort(entries, moves, seconds, settings)
    return Sorting([move_of(fields) for fields in found], shortest)


def _moves(k: int, spin: int, by: str | None, max_memory: int) -> _Moves:
    return _Moves(
        k=_arguments.whole("k", k, least=1),
        spin=_arguments.spin_of(spin),
        by=None if by is None else _arguments.text("by", by),
        max_memory=_arguments.whole("max_memory", max_memory),
    )
