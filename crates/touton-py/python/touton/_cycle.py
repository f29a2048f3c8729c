"""Universal cycles."""

from collections.abc import Iterable
from typing import Any

from numpy.typing import NDArray

from . import _arguments, _native


def universal_cycle(
    n: int | None = None, *, window: int | None = None, counts: Iterable[int] | None = None
) -> NDArray[Any]:
    """A cyclic string, from 0, that holds each arrangement of `window` of n symbols once.

    The window is n - 1 unless given. With `counts`, it holds each arrangement of that multiset,
    less its last item.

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
