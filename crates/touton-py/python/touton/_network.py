"""Graphs of rows: Gray codes, distances and shortest sorts, by flips or by any moves."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _arguments, _native
from ._running import Progress, Settings, running
from ._values import Move, move_of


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


def _moves(k: int, spin: int, by: str | None) -> tuple[int, int, str | None]:
    k, spin = _arguments.whole("k", k, least=1), _arguments.spin_of(spin)
    return k, spin, None if by is None else _arguments.text("by", by)


@dataclass(frozen=True, slots=True, eq=False)
class GrayCode:
    """Distinct rows of a listing, each one move from the row before.

    `complete` is true if they are all its rows, and `cyclic` if a move also leads from the last to
    the first. `obstruction` is a proof, in a sentence, that what `hamilton` sought does not exist;
    `rows` is then empty. `gave_up` is true if its time ran out, which proves nothing.
    """

    rows: NDArray[Any]
    complete: bool
    cyclic: bool
    obstruction: str | None = None
    gave_up: bool = False


def graph_of(core: _native.Listing, moves: str, spin: int, settings: Settings) -> _native.Graph:
    if core.is_reversed or not core.is_whole:
        raise ValueError("moves need a whole, forward listing, and not a slice")
    return _native.Graph(core, _arguments.text("moves", moves), spin, settings.max_memory)


def greedy(
    core: _native.Listing, graph: _native.Graph, start: Sequence[int] | None, settings: Settings
) -> tuple[_arguments.Entries, bool]:
    """The indices of the walk's rows, and whether they make a cycle."""
    row_bytes = core.width * np.min_scalar_type(max(core.value_count - 1, 0)).itemsize
    if core.size * row_bytes + core.size // 8 > settings.max_memory:
        raise MemoryError(
            "the rows do not fit in `max_memory`: raise it, or stream them with `touton greedy`"
        )
    rows = _arguments.empty_rows(core.size, core.width, core.value_count)
    count, cyclic = graph.greedy(start, rows, settings)
    return (rows if count == core.size else rows[:count].copy()), cyclic
