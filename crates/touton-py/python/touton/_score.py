"""Scores given by tables, and exhaustive searches by them."""

from collections.abc import Callable
from functools import reduce
from typing import Any, NamedTuple, TypeAlias, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments, _native
from ._listing import Listing
from ._running import Progress, running

T = TypeVar("T")

# The name of a constructor, and its tables.
_Term: TypeAlias = tuple[str, tuple[NDArray[np.float64], ...]]


class Counts(NamedTuple):
    """How many rows score below a value, equal to it, and above it."""

    below: int
    equal: int
    above: int


class Score:
    """A number for each row, given by tables. Scores add with `+`, and pickle.

    With w entries in a row and v values, `table` is w by v, `flow` w by w, and `distance` v by v.
    On a listing of items the tables go by its `indices`, and rows come back as items.

    The searches need at most 256 values. They take `threads` (all cores unless given) and
    `progress` (True for a tqdm bar, or a function of the rows done and the total).

    >>> import touton
    >>> cost = touton.Score.linear([[4, 1, 3], [2, 0, 5], [3, 2, 2]])
    >>> cost.least(touton.permutations("abc"), 2)
    [(5.0, ('b', 'a', 'c')), (6.0, ('a', 'b', 'c'))]
    >>> cost.compare(touton.listing("lex", n=3), 6)
    Counts(below=1, equal=2, above=3)
    """

    __slots__ = ("_core", "_terms")
    _core: _native.Score
    _terms: tuple[_Term, ...]

    def __init__(self) -> None:
        raise TypeError("make a Score with Score.linear, path, tour or quadratic")

    @staticmethod
    def linear(table: ArrayLike) -> "Score":
        """The sum of `table[i][row[i]]`."""
        return _of_tables("linear", table=table)

    @staticmethod
    def path(distance: ArrayLike) -> "Score":
        """The sum of `distance[row[i]][row[i + 1]]`."""
        return _of_tables("path", distance=distance)

    @staticmethod
    def tour(distance: ArrayLike) -> "Score":
        """A path that also returns from the last entry to the first."""
        return _of_tables("tour", distance=distance)

    @staticmethod
    def quadratic(flow: ArrayLike, distance: ArrayLike) -> "Score":
        """The sum of `flow[i][j] * distance[row[i]][row[j]]` over all i and j."""
        return _of_tables("quadratic", flow=flow, distance=distance)

    def __add__(self, other: "Score") -> "Score":
        if not isinstance(other, Score):
            return NotImplemented
        return restore(self._terms + other._terms)

    def __radd__(self, other: int) -> "Score":
        """`sum` starts from 0."""
        return self if isinstance(other, int) and other == 0 else NotImplemented

    @overload
    def __call__(self, rows: tuple[int, ...] | list[int]) -> float: ...  # type: ignore[overload-overlap,unused-ignore]
    @overload
    def __call__(self, rows: ArrayLike) -> float | NDArray[np.float64]: ...
    def __call__(self, rows: ArrayLike) -> float | NDArray[np.float64]:
        """The score of one row of indices, or of each in an array of them.

        It never takes items, even if they are ints. For a row of items, pass
        `listing.indices[listing.index(row)]`.
        """
        array = _arguments.entries("rows", rows)
        if array.ndim == 0:
            raise TypeError("`rows` must be a row, or an array of rows")
        scores = np.empty(array.shape[:-1])
        self._core.score_into(array.reshape(scores.size, array.shape[-1]), scores.reshape(-1))
        return float(scores) if array.ndim == 1 else scores

    def least(
        self,
        listing: Listing[T],
        count: int = 1,
        *,
        threads: int | None = None,
        progress: Progress = None,
    ) -> list[tuple[float, tuple[T, ...]]]:
        """The `count` least rows, each after its score. The smaller row wins a tie."""
        with running(threads, progress) as settings:
            found = self._core.least(_rows(listing), _arguments.whole("count", count), settings)
        return [(score, listing._row_of(row)) for score, row in found]

    def greatest(
        self,
        listing: Listing[T],
        count: int = 1,
        *,
        threads: int | None = None,
        progress: Progress = None,
    ) -> list[tuple[float, tuple[T, ...]]]:
        """The `count` greatest rows. The smaller row still wins a tie."""
        with running(threads, progress) as settings:
            found = self._core.greatest(_rows(listing), _arguments.whole("count", count), settings)
        return [(score, listing._row_of(row)) for score, row in found]

    def compare(
        self,
        listing: Listing[object],
        value: float,
        *,
        tolerance: float = 0.0,
        threads: int | None = None,
        progress: Progress = None,
    ) -> Counts:
        """The exact numbers of rows that score below a value, equal to it, and above it.

        Unless the tables are whole numbers, a score within rounding of the value is equal to it, so
        that 0.1 + 0.2 ties with 0.3. `tolerance` widens that.
        """
        value, tolerance = _arguments.real("value", value), _arguments.real("tolerance", tolerance)
        with running(threads, progress) as settings:
            return Counts(*self._core.compare(_rows(listing), value, tolerance, settings))

    def histogram(
        self, listing: Listing[object], *, threads: int | None = None, progress: Progress = None
    ) -> dict[int, int]:
        """The number of rows with each score, in rising order. The tables must be whole numbers.

        >>> import numpy, touton
        >>> descents = touton.Score.path(numpy.tri(4, k=-1))
        >>> descents.histogram(touton.listing("lex", n=4))
        {0: 1, 1: 11, 2: 11, 3: 1}
        """
        with running(threads, progress) as settings:
            return dict(self._core.histogram(_rows(listing), settings))

    def __reduce__(self) -> tuple[Callable[..., "Score"], tuple[object, ...]]:
        return restore, (self._terms,)

    def __repr__(self) -> str:
        return f"<Score {' + '.join(kind for kind, _ in self._terms)}>"


def _rows(listing: Listing[Any]) -> _native.Listing:
    if not isinstance(listing, Listing):
        raise TypeError(f"`listing` must be a touton.Listing, not {type(listing).__name__}")
    return listing._core


def _of_tables(kind: str, **tables: ArrayLike) -> Score:
    arrays = tuple(_arguments.floats(name, table, dimensions=2) for name, table in tables.items())
    return restore(((kind, arrays),))


def restore(terms: tuple[_Term, ...]) -> Score:
    """Stored pickles name this function, so its name and arguments must stay as they are."""
    parts: list[_native.Score] = [
        getattr(_native.Score, kind)(
            *(np.require(table, np.float64, ["C", "A"]) for table in tables)
        )
        for kind, tables in terms
    ]
    score = object.__new__(Score)
    score._terms, score._core = terms, reduce(_native.Score.plus, parts)
    return score
