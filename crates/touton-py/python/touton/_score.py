"""Cost functions that are defined by tables, and exact searches that use them."""

import numbers
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any, NamedTuple, TypeAlias, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments, _items, _labels, _native, _tables
from ._arguments import DEFAULT_MEMORY
from ._listing import Listing
from ._running import Progress, running

T = TypeVar("T")

_Orders: TypeAlias = list[list[int] | slice]


class _Term(NamedTuple):
    """One of the scores that were added up. Pickles store the fields in order."""

    # The name of a constructor, and its tables. The last table has a column for each value.
    kind: str
    tables: tuple[NDArray[Any], ...]
    # The labels of each axis of each table, if some have any.
    axes: tuple[_labels.Axis, ...] = ()
    factors: tuple[float, ...] = ()

    def split_axes(self) -> tuple[tuple[_labels.Axis, ...], tuple[_labels.Axis, ...]]:
        """Those that stand for positions, and those that stand for values."""
        cut = {"linear": 1, "quadratic": 2}.get(self.kind, 0)
        return self.axes[:cut], self.axes[cut:]


class Counts(NamedTuple):
    """How many rows score below a value, equal to it, and above it."""

    below: int
    equal: int
    above: int


class Score:
    """A cost for each row of a listing, defined by tables of numbers.

    Scores can be added together, multiplied by a number, and pickled. A DataFrame is matched with
    the listing's items by its labels. In any other table, an axis that stands for values follows
    the order of the listing's `values`. To forbid a cell of a linear, path or tour table, set it to
    `inf` for `least`, or to `-inf` for `greatest`. Scores are exact sums, so 0.1 + 0.2 is 0.3.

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

    __slots__ = ("_core", "_orders", "_terms")
    # Without this, NumPy would widen a narrow factor before `__rmul__` saw it.
    __array_ufunc__ = None
    # The score on a listing of numbers, and how each axis of each term is indexed for that.
    _core: _native.Score
    _orders: list[_Orders]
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
        terms = self._terms + other._terms
        orders = _orders_of(terms, None)
        if orders != self._orders + other._orders:
            return restore(terms)
        return _assemble(self._core.plus(other._core), terms, orders)

    def __mul__(self, factor: float) -> "Score":
        """Multiply the score by a number. A forbidden cell stays infinite."""
        if not isinstance(factor, numbers.Number | np.ndarray):
            return NotImplemented
        number = _tables.decimal("factor", factor)
        terms = tuple(term._replace(factors=(*term.factors, number)) for term in self._terms)
        return _assemble(self._core.times(number), terms, self._orders)

    __rmul__ = __mul__

    def __radd__(self, other: int) -> "Score":
        """Allow `0 + score`, so that the built-in `sum` works on scores."""
        return self if isinstance(other, int) and other == 0 else NotImplemented

    @overload
    def __call__(
        self, rows: tuple[Any, ...] | list[int], listing: Listing[Any] | None = None
    ) -> float: ...  # type: ignore[overload-overlap,unused-ignore]
    @overload
    def __call__(
        self, rows: ArrayLike, listing: Listing[Any] | None = None
    ) -> float | NDArray[np.float64]: ...
    def __call__(
        self, rows: Any, listing: Listing[Any] | None = None
    ) -> float | NDArray[np.float64]:
        """Return the score of one row, or of each row in an array.

        With `listing`, the rows hold its items. Otherwise they hold indices into the tables, in the
        order of the first labelled axis if there is one.
        """
        core = self._core if listing is None else self._on(listing)
        if listing is not None and listing._pool is not None:
            rows = _items.indices(listing._pool, rows)
        array = _arguments.entries("rows", rows)
        if array.ndim == 0:
            raise TypeError("`rows` must be a row, or an array of rows")
        scores = np.empty(array.shape[:-1])
        core.score_into(array.reshape(scores.size, array.shape[-1]), scores.reshape(-1))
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
        core, count = self._on(listing), _arguments.whole("count", count)
        with running(threads, progress, max_memory) as settings:
            found = core.best(listing._core, count, False, settings)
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
        core, count = self._on(listing), _arguments.whole("count", count)
        with running(threads, progress, max_memory) as settings:
            found = core.best(listing._core, count, True, settings)
        return [(score, listing._row_of(row)) for score, row in found]

    def compare(
        self,
        listing: Listing[object],
        value: float,
        *,
        tolerance: float | None = None,
        threads: int | None = None,
        progress: Progress = None,
        max_memory: int = DEFAULT_MEMORY,
    ) -> Counts:
        """Count exactly the rows that score below a value, equal to it, and above it.

        A score within rounding error of the value counts as equal, and `tolerance` is added to that
        allowance. Without `tolerance`, it raises a `ValueError` if the tables leave ties in doubt.
        """
        number = _arguments.real("value", value), _bits(np.asarray(value))
        tolerance = None if tolerance is None else _arguments.real("tolerance", tolerance)
        core = self._on(listing)
        with running(threads, progress, max_memory) as settings:
            return Counts(*core.compare(listing._core, number, tolerance, settings))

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
        core = self._on(listing)
        with running(threads, progress, max_memory) as settings:
            return dict(core.histogram(listing._core, settings))

    def __reduce__(self) -> tuple[Callable[..., "Score"], tuple[object, ...]]:
        return restore, (tuple(map(tuple, self._terms)),)

    def __repr__(self) -> str:
        return f"<Score {' + '.join(term.kind for term in self._terms)}>"

    def _on(self, listing: Listing[Any]) -> _native.Score:
        """The score with its tables in the order of a listing's values."""
        if not isinstance(listing, Listing):
            raise TypeError(f"`listing` must be a touton.Listing, not {type(listing).__name__}")
        for term in self._terms:
            if term.kind == "linear":
                _refuse_too_many_jobs(listing, *term.tables[0].shape)
        orders = _orders_of(self._terms, listing._pool)
        return self._core if orders == self._orders else _core_of(self._terms, orders)


def _refuse_too_many_jobs(listing: Listing[Any], jobs: int, workers: int) -> None:
    """A row may be longer than the values are many only if they can repeat."""
    width, values = listing.width, listing._core.value_count
    is_empty = not listing._rules and not listing._core.whole().size
    if jobs > workers and values in (jobs, workers) and (width <= values or is_empty):
        raise ValueError(
            f"`table` has {jobs} rows and {workers} columns, so there are more jobs than workers. "
            f"To give each worker a job, transpose it, and search `permutations(jobs, {workers})`"
        )


def _of_tables(kind: str, **tables: ArrayLike) -> Score:
    has_diagonal = kind != "linear"
    arrays = [_table(name, it, has_diagonal and name != "flow") for name, it in tables.items()]
    axes = tuple(axis for table in tables.values() for axis in _labels.axes_of(table))
    return restore([(kind, tuple(arrays), axes if any(axes) else ())])


def _table(name: str, table: ArrayLike, has_unused_diagonal: bool) -> NDArray[Any]:
    """A copy of a table, in the type that tells how finely its numbers are known."""
    array = _tables.numbers_of(name, table)
    _tables.refuse_finer(name, array)
    floats = _arguments.floats(name, array, dimensions=2, any_diagonal=has_unused_diagonal)
    if array.dtype != object:
        return floats.astype(array.dtype, copy=False) if array.dtype.kind == "f" else array.copy()
    narrow = {type(it) for it in array.flat} & {np.float16, np.float32}
    if narrow:
        printed = np.array([float(str(it)) for it in array.flat]).reshape(array.shape)
        with np.errstate(over="ignore"):
            narrowed = printed.astype(np.result_type(*narrow))
        return narrowed if (narrowed.astype(str).astype(float) == printed).all() else printed
    return floats


def _bits(array: NDArray[Any]) -> int:
    """The width of an array's floats, or 0 if it holds integers."""
    return 8 * array.itemsize if array.dtype.kind == "f" else 64 * (array.dtype == object)


def _orders_of(terms: Sequence[_Term], items: Sequence[object] | None) -> list[_Orders]:
    """Align the axes that stand for values with the items, and all the others with each other."""
    axes = [term.split_axes() for term in terms if term.axes]
    if not axes:
        return [[]] * len(terms)
    positions = _labels.leading(axis for it, _ in axes for axis in it)
    values = _labels.items_of(items or ()) or _labels.leading(axis for _, it in axes for axis in it)
    return [
        _labels.orders(f"Score.{term.kind}", term.split_axes()[0], positions)
        + _labels.orders(f"Score.{term.kind}", term.split_axes()[1], values)
        for term in terms
    ]


def _core_of(terms: Sequence[_Term], orders: list[_Orders]) -> _native.Score:
    parts = []
    for term, order in zip(terms, orders, strict=True):
        tables = [
            it[order[2 * at]][:, order[2 * at + 1]] if order else it
            for at, it in enumerate(term.tables)
        ]
        given = [(np.require(it, np.float64, ["C", "A"]), _bits(it)) for it in tables]
        parts.append(reduce(_native.Score.times, term.factors, _native.Score(term.kind, given)))
    return reduce(_native.Score.plus, parts)


def _assemble(core: _native.Score, terms: tuple[_Term, ...], orders: list[_Orders]) -> Score:
    score = object.__new__(Score)
    score._core, score._terms, score._orders = core, terms, orders
    return score


def restore(stored: Sequence[tuple[Any, ...]]) -> Score:
    """Stored pickles name this function, so its name and arguments must stay as they are."""
    terms = tuple(_Term(*fields) for fields in stored)
    orders = _orders_of(terms, None)
    return _assemble(_core_of(terms, orders), terms, orders)
