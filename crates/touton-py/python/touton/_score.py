"""Cost functions that are defined by tables, and exact searches that use them."""

import numbers
from collections.abc import Callable
from functools import reduce
from typing import Any, NamedTuple, TypeAlias, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments, _labels, _native
from ._arguments import DEFAULT_MEMORY
from ._listing import Listing
from ._running import Progress, running

T = TypeVar("T")

# The name of a constructor, and its tables. The last table has a column for each value.
_Term: TypeAlias = tuple[str, tuple[NDArray[np.float64], ...]]


class Counts(NamedTuple):
    """How many rows score below a value, equal to it, and above it."""

    below: int
    equal: int
    above: int


class Score:
    """A cost for each row of a listing, defined by tables of numbers.

    Scores can be added together, multiplied by a number, and pickled. Tables are indexed by
    position and never by label, so an axis that stands for values must follow the order of the
    listing's `values`. To forbid a cell of a linear, path or tour table, set it to `inf` for
    `least`, or to `-inf` for `greatest`.

    Each search picks the fastest exact method that fits in `max_memory` bytes. It warns if it
    expects to take over an hour, and raises a `ValueError` if it would take over a century. It uses
    all cores unless `threads` is given. `progress` is True for a tqdm bar, or a function that is
    called with the number of rows done and the total. The listing may have at most 256 values.

    >>> import touton
    >>> cost = touton.Score.linear([[4, 1, 3], [2, 0, 5], [3, 2, 2]])
    >>> cost.least(touton.permutations("abc"), 2)
    [(5.0, ('b', 'a', 'c')), (6.0, ('a', 'b', 'c'))]
    >>> cost.compare(touton.listing("lex", n=3), 6)
    Counts(below=1, equal=2, above=3)
    """

    __slots__ = ("_core", "_labelled", "_terms")
    _core: _native.Score
    _labelled: tuple[_labels.Labels, ...]
    _terms: tuple[_Term, ...]

    def __init__(self) -> None:
        raise TypeError("make a Score with Score.linear, path, tour, ordering or quadratic")

    @staticmethod
    def linear(table: ArrayLike) -> "Score":
        """The sum of `table[i][row[i]]`: the cost of an assignment."""
        return _of_tables("linear", table=table)

    @staticmethod
    def path(distance: ArrayLike) -> "Score":
        """The sum of `distance[row[i]][row[i + 1]]`: the length of a route."""
        return _of_tables("path", distance=distance)

    @staticmethod
    def tour(distance: ArrayLike) -> "Score":
        """The length of a route that also returns from the last entry to the first."""
        return _of_tables("tour", distance=distance)

    @staticmethod
    def ordering(table: ArrayLike) -> "Score":
        """The sum of `table[row[i]][row[j]]` over all i < j: the cost of a ranking."""
        return _of_tables("ordering", table=table)

    @staticmethod
    def quadratic(flow: ArrayLike, distance: ArrayLike) -> "Score":
        """The sum of `flow[i][j] * distance[row[i]][row[j]]` over all i and j."""
        return _of_tables("quadratic", flow=flow, distance=distance)

    def __add__(self, other: "Score") -> "Score":
        if not isinstance(other, Score):
            return NotImplemented
        core = self._core.plus(other._core)
        return _assemble(core, self._terms + other._terms, self._labelled + other._labelled)

    def __mul__(self, factor: float) -> "Score":
        """Multiply one table of each term by a number. A forbidden cell stays infinite."""
        if not isinstance(factor, numbers.Number | np.ndarray):
            return NotImplemented
        number = _arguments.real("factor", factor)
        core = self._core.times(number)
        terms = tuple((kind, (*rest, _times(last, number))) for kind, (*rest, last) in self._terms)
        return _assemble(core, terms, self._labelled)

    __rmul__ = __mul__

    def __radd__(self, other: int) -> "Score":
        """Allow `0 + score`, so that the built-in `sum` works on scores."""
        return self if isinstance(other, int) and other == 0 else NotImplemented

    @overload
    def __call__(self, rows: tuple[int, ...] | list[int]) -> float: ...  # type: ignore[overload-overlap,unused-ignore]
    @overload
    def __call__(self, rows: ArrayLike) -> float | NDArray[np.float64]: ...
    def __call__(self, rows: ArrayLike) -> float | NDArray[np.float64]:
        """Return the score of one row, or of each row in an array.

        The rows must hold indices and not items, even if the items are ints. For a row of items,
        pass `listing.indices[listing.index(row)]`.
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
        max_memory: int = DEFAULT_MEMORY,
    ) -> list[tuple[float, tuple[T, ...]]]:
        """Return the `count` rows with the least scores, as pairs `(score, row)`, the best first.

        Rows that tie come in lex order. Rows that use a forbidden cell are left out, so there may
        be fewer than `count`.
        """
        rows, count = self._rows(listing), _arguments.whole("count", count)
        with running(threads, progress, max_memory) as settings:
            found = self._core.least(rows, count, settings)
        return [(score, listing._row_of(row)) for score, row in found]

    def greatest(
        self,
        listing: Listing[T],
        count: int = 1,
        *,
        threads: int | None = None,
        progress: Progress = None,
        max_memory: int = DEFAULT_MEMORY,
    ) -> list[tuple[float, tuple[T, ...]]]:
        """Like `least`, but for the greatest scores. Ties still come in lex order."""
        rows, count = self._rows(listing), _arguments.whole("count", count)
        with running(threads, progress, max_memory) as settings:
            found = self._core.greatest(rows, count, settings)
        return [(score, listing._row_of(row)) for score, row in found]

    def compare(
        self,
        listing: Listing[object],
        value: float,
        *,
        tolerance: float = 0.0,
        threads: int | None = None,
        progress: Progress = None,
        max_memory: int = DEFAULT_MEMORY,
    ) -> Counts:
        """Count exactly the rows that score below a value, equal to it, and above it.

        Unless the tables hold whole numbers, a score within rounding error of the value counts as
        equal, so that 0.1 + 0.2 ties with 0.3. `tolerance` is added to that allowance for rounding.
        """
        value, tolerance = _arguments.real("value", value), _arguments.real("tolerance", tolerance)
        rows = self._rows(listing)
        with running(threads, progress, max_memory) as settings:
            return Counts(*self._core.compare(rows, value, tolerance, settings))

    def histogram(
        self,
        listing: Listing[object],
        *,
        threads: int | None = None,
        progress: Progress = None,
        max_memory: int = DEFAULT_MEMORY,
    ) -> dict[int, int]:
        """Count the rows with each score, lowest first. The tables must hold whole numbers.

        >>> import numpy, touton
        >>> descents = touton.Score.path(numpy.tri(4, k=-1))
        >>> descents.histogram(touton.listing("lex", n=4))
        {0: 1, 1: 11, 2: 11, 3: 1}
        """
        rows = self._rows(listing)
        with running(threads, progress, max_memory) as settings:
            return dict(self._core.histogram(rows, settings))

    def __reduce__(self) -> tuple[Callable[..., "Score"], tuple[object, ...]]:
        return restore, (self._terms,)

    def __repr__(self) -> str:
        return f"<Score {' + '.join(kind for kind, _ in self._terms)}>"

    def _rows(self, listing: Listing[Any]) -> _native.Listing:
        if not isinstance(listing, Listing):
            raise TypeError(f"`listing` must be a touton.Listing, not {type(listing).__name__}")
        for labels in self._labelled:
            _labels.check_order(labels, listing.values, stacklevel=3)
        return listing._core


def _of_tables(kind: str, **tables: ArrayLike) -> Score:
    arrays, labelled = [], []
    for name, table in tables.items():
        by_values = kind != "linear" and name != "flow"
        arrays.append(_arguments.floats(name, table, dimensions=2, any_diagonal=by_values))
        labels = _labels.labels_of(name, table, rows_are_values=by_values, stacklevel=3)
        # The labels of a flow are positions, which have no order to be compared with.
        if labels is not None and name != "flow":
            labelled.append(labels)
    terms = ((kind, tuple(arrays)),)
    return _assemble(_core_of(terms), terms, tuple(labelled))


def _times(table: NDArray[np.float64], factor: float) -> NDArray[np.float64]:
    """The table multiplied by the factor, as the native score holds it. A pickle needs this."""
    largest = np.finfo(np.float64).max
    with np.errstate(over="ignore", invalid="ignore"):
        scaled = np.clip(table * factor, -largest, largest)
    return np.where(np.isinf(table), -table if factor < 0 else table, scaled)


def _core_of(terms: tuple[_Term, ...]) -> _native.Score:
    parts: list[_native.Score] = [
        getattr(_native.Score, kind)(*(np.require(it, np.float64, ["C", "A"]) for it in tables))
        for kind, tables in terms
    ]
    return reduce(_native.Score.plus, parts)


def _assemble(
    core: _native.Score, terms: tuple[_Term, ...], labelled: tuple[_labels.Labels, ...]
) -> Score:
    score = object.__new__(Score)
    score._core, score._terms, score._labelled = core, terms, labelled
    return score


def restore(terms: tuple[_Term, ...]) -> Score:
    """Stored pickles name this function, so its name and arguments must stay as they are."""
    return _assemble(_core_of(terms), terms, ())
