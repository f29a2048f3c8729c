"""Universal cycles."""

from collections.abc import Iterable
from typing import Any

from numpy.typing import NDArray

from . import _arguments, _native


def universal_cycle(
    n: int | None = None, *, window: int | None = None, counts: Iterable[int] | None = None
) -> NDArray[Any]:
    """Return a universal cycle of the symbols 0 to n - 1, as a 1-D array.

    Every sequence of `window` different symbols occurs in it exactly once as a run of consecutive
    symbols, which may wrap around the end. `window` defaults to n - 1. With `counts` in place of
    `n`, each permutation of that multiset occurs once, without its last symbol.

    >>> import touton
    >>> touton.universal_cycle(3).tolist(), touton.universal_cycle(counts=[2, 2]).tolist()
    ([2, 1, 0, 2, 0, 1], [0, 0, 1, 1, 0, 1])
    """
    if counts is not None and n is None and window is None:
        copies = _arguments.wholes("counts", counts)
        cycle, symbols = _native.Cycle.of_multiset(copies), len(copies)
    elif counts is None and n is not None:
        symbols = _arguments.whole("n", n, least=2)
        length = symbols - 1 if window is None else _arguments.whole("window", window)
        cycle = _native.Cycle.of_windows(symbols, length)
    else:
        raise ValueError("give either `n`, with or without `window`, or `counts`")
    column = _arguments.empty_rows(cycle.size, 1, symbols)
    cycle.fill(column)
    return column.reshape(-1)
