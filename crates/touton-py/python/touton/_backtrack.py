"""The iterator that `Listing.backtrack` returns."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments, _native


class Survivors(Iterator[NDArray[Any]]):
    """Iterates over arrays of the rows whose prefixes all pass the caller's test.

    If the test raises an exception, the next call tries the same block of prefixes again.
    """

    def __init__(
        self,
        prefixes: _native.Prefixes,
        keep: Callable[[NDArray[Any]], ArrayLike],
        items: NDArray[Any] | None,
    ) -> None:
        self._prefixes, self._keep, self._items = prefixes, keep, items
        self._untested: NDArray[np.uint8] | None = None

    def __next__(self) -> NDArray[Any]:
        while True:
            if self._untested is None:
                self._untested = self._prefixes.next_block()
                if self._untested is None:
                    raise StopIteration
            flags = self._test(self._untested)
            rows, self._untested = self._prefixes.keep(flags), None
            if len(rows) > 0:
                return rows if self._items is None else self._items[rows]

    def _test(self, indices: NDArray[np.uint8]) -> NDArray[np.uint8]:
        # NumPy works along short rows far faster when each column is contiguous.
        prefixes = np.array(indices, order="F") if self._items is None else self._items[indices.T].T
        try:
            answer = self._keep(prefixes)
        except StopIteration as error:
            # Passing it on would make the search look finished.
            raise RuntimeError("`keep` raised StopIteration") from error
        _arguments.refuse_masks("keep(prefixes)", answer)
        flags = np.asarray(answer)
        if flags.dtype != bool:
            raise TypeError(f"`keep` must return booleans, not {flags.dtype}")
        if flags.shape != (len(indices),):
            raise ValueError(
                f"`keep` must return one boolean for each prefix, in the shape {(len(indices),)}, "
                f"but it returned the shape {flags.shape}"
            )
        return np.ascontiguousarray(flags).view(np.uint8)
