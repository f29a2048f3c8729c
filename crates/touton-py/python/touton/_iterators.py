"""Iterators over a listing. They carry on after Ctrl-C, and a copy has its own position.

A generator cannot be copied, and an exception ends it, so a loop that resumed after Ctrl-C would
stop as if it had finished.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, TypeVar, cast

from . import _native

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
