"""Iterators over a listing. They carry on after Ctrl-C, and most can be copied.

A generator cannot be copied, and an exception ends it, so a loop that resumed after Ctrl-C would
stop as if it had finished.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments, _native

T = TypeVar("T")


class RowIterator(chain):  # type: ignore[type-arg]
    """Yields the rows as tuples. It inherits `chain.__next__`, so no Python code runs per row."""

    __slots__ = ("_listing", "_source")
    _listing: Sequence[object]
    _source: _native.Tuples

    @classmethod
    def over(cls, listing: Sequence[T], source: _native.Tuples) -> Iterator[T]:
        rows = cast("RowIterator", cls.from_iterable(source))
        rows._listing, rows._source = listing, source
        return rows

    def __reduce__(self) -> tuple[Callable[[Iterable[Any]], Iterator[Any]], tuple[object]]:
        """`copy.copy` uses this to make an iterator over the remaining rows."""
        return iter, (self._listing[self._source.position() :],)


class Resumable(Iterator[T]):
    """Yields the items of `start_at(0)`. `start_at(i)` must yield those from index i onwards."""

    def __init__(self, start_at: Callable[[int], Iterator[T]], position: int = 0) -> None:
        self._start_at, self._position = start_at, position
        self._items: Iterator[T] | None = start_at(position)

    def __next__(self) -> T:
        # An exception leaves `_items` as None, so the next call starts afresh from `_position`.
        items, self._items = self._items, None
        if items is None:
            items = self._start_at(self._position)
        item = next(items)
        self._items, self._position = items, self._position + 1
        return item

    def __copy__(self) -> "Resumable[T]":
        return Resumable(self._start_at, self._position)

    def close(self) -> None:
        """End the iteration, as the `close` of a generator does."""
        self._start_at, self._items = lambda _: iter(()), None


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
