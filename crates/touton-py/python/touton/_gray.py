"""Gray codes of a listing: the work behind `Listing.greedy`, `hamilton` and `distances`."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _arguments, _native
from ._running import Settings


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
