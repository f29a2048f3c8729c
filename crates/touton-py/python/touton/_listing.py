"""The `Listing` class."""

import math
import operator
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Literal, SupportsIndex, TypeVar, cast, overload

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _arguments, _constraints, _items, _lookup, _native, _network, _tables
from ._constraints import Pattern, Symmetry
from ._iterators import Resumable, RowIterator, Survivors
from ._network import GrayCode
from ._running import Progress, running
from ._values import ListingArguments, Move, Picture, WhereArguments, move_of

T = TypeVar("T", covariant=True)

# Small enough to stay in the cache while a NumPy function makes its temporary arrays.
_ENTRIES_PER_BLOCK = 1 << 18
_MOVES_PER_CHUNK = 4096


class Listing(Sequence[tuple[T, ...]]):
    """A sequence of permutations or choices in a fixed order. Each of them is called a row.

    Like `range`, a listing stores no rows, and computes any row directly from its index. A slice
    with a step of 1 or -1 is another listing.

    `touton.listing` makes a listing whose rows are tuples of ints from 0. With k > 1 colours, each
    int is `colour * n + index`. `permutations`, `combinations` and `distinct_permutations` make
    listings whose rows are tuples of your own items.

    >>> import touton
    >>> order = touton.listing("lex", n=30)
    >>> order.size
    265252859812191058636308480000000
    >>> order[-1][:3], order.index(order[10**25])
    ((29, 28, 27), 10000000000000000000000000)
    """

    __slots__ = ("_core", "_made_with", "_pool", "_rules")
    _made_with: ListingArguments
    # The constraints of each call of `where` that led here.
    _rules: tuple[WhereArguments, ...]
    # The item that each index stands for, or None where the rows are the indices.
    _pool: tuple[T, ...] | None
    _core: _native.Listing

    def __init__(self) -> None:
        raise TypeError("make a Listing with touton.listing(), or touton.permutations()")

    @property
    def size(self) -> int:
        """The exact number of rows. Unlike `len`, it has no limit."""
        return self._core.size

    @property
    def width(self) -> int:
        """The number of entries in a row."""
        return self._core.width

    @property
    def indices(self) -> "Listing[int]":
        """The same listing, with each item replaced by its index from 0."""
        return assemble(self._made_with, None, self._rules, self._core)

    @property
    def values(self) -> tuple[T, ...]:
        """The values that a row can hold, in the order that the columns of a table must follow.

        >>> import touton
        >>> touton.permutations("cab").values, touton.distinct_permutations("cabba").values
        (('c', 'a', 'b'), ('a', 'b', 'c'))
        """
        return self._row_of(range(self._core.value_count))

    def __len__(self) -> int:
        return self.size

    def __bool__(self) -> bool:
        return self.size > 0

    @overload
    def __getitem__(self, index: SupportsIndex) -> tuple[T, ...]: ...
    @overload
    def __getitem__(self, index: slice) -> "Listing[T]": ...
    def __getitem__(self, index: SupportsIndex | slice) -> "tuple[T, ...] | Listing[T]":
        if isinstance(index, slice):
            return self._slice(index)
        return self._row_of(self._core.row(_lookup.from_start(operator.index(index), self.size)))

    def __iter__(self) -> Iterator[tuple[T, ...]]:
        return RowIterator.over(self, self._core.tuples(self._pool))

    def __reversed__(self) -> Iterator[tuple[T, ...]]:
        return iter(self[::-1])

    def __contains__(self, row: object) -> bool:
        try:
            self.index(row)
        except (TypeError, ValueError):
            return False
        return True

    def index(self, value: Any, start: int = 0, stop: int | None = None) -> int:
        """Return the index of a row, or of its first occurrence if some items are equal."""
        if (start, stop) != (0, None):
            return slice(start, stop).indices(self.size)[0] + self[start:stop].index(value)
        return self._core.index(self._indices_of(value))

    def count(self, value: Any) -> int:
        """Return the number of times that a row occurs.

        A row can occur more than once only if some items are equal. Counting then visits every row.
        """
        if value not in self:
            return 0
        if self._pool is None or not _items.has_repeats(self._pool):
            return 1
        return sum(all(map(_items.same, row, value)) for row in self)

    def shard(self, index: int, shards: int) -> "Listing[T]":
        """Split the listing into `shards` nearly equal parts, and return part `index`, from 0.

        >>> import touton
        >>> [len(touton.listing("lex", n=3).shard(index, 4)) for index in range(4)]
        [1, 2, 1, 2]
        """
        shards = _arguments.whole("shards", shards, least=1)
        if not 0 <= operator.index(index) < shards:
            raise IndexError(f"the index of a shard must be from 0 to {shards - 1}")
        return self._with(self._core.shard(index, shards))

    def where(
        self,
        *,
        fixed: Mapping[int, Any] | None = None,
        allowed: ArrayLike | None = None,
        before: Iterable[Sequence[Any]] | None = None,
        up_to: Symmetry | Iterable[Symmetry] | None = None,
        avoid: Pattern | Iterable[Pattern] | None = None,
        descents: Iterable[int] | None = None,
        cycle_lengths: Iterable[int] | None = None,
        threads: int | None = None,
        progress: Progress = None,
        max_memory: int = _arguments.DEFAULT_MEMORY,
    ) -> "Listing[T]":
        """Return the listing of the rows that obey some constraints, without filtering.

        `fixed` maps positions to the values that they must hold; negative positions count from the
        end. `allowed[position][value]` says whether a value may stand at a position, with columns
        in the order of `values`, or labelled with the items. `before` holds pairs `(a, b)` where
        every a must come before every b.
        `avoid` is a pattern such as "1324", (0, 2, 1) or "2[41]3", or several. `descents` holds
        just those positions i where `row[i] > row[i + 1]`, and `cycle_lengths` the lengths that a
        cycle may have. `up_to` is "rotation", "reflection" or a tuple of both, and keeps one row of
        each class; it cannot be combined with the other constraints.

        This listing must be whole, forward, uncoloured and in lex order, and not of combinations.
        It may have up to 256 values. Constraints whose table does not fit raise a `MemoryError`.

        >>> import touton
        >>> jobs = touton.permutations("abcd").where(before=["ab", "cd"], fixed={-1: "d"})
        >>> ["".join(row) for row in jobs]
        ['abcd', 'acbd', 'cabd']
        >>> touton.listing("lex", n=12).where(up_to=("rotation", "reflection")).size
        19958400
        """
        given = fixed, allowed, before, up_to, avoid, descents, cycle_lengths, max_memory
        calls = (*self._rules, _constraints.rules_of(self._core, self._pool, *given))
        base, pool = self._made_with, self._pool
        core = _constraints.apply(_native.constrain, base, calls, pool, threads, progress)
        return assemble(base, pool, calls, core)

    def size_where(
        self,
        *,
        fixed: Mapping[int, Any] | None = None,
        allowed: ArrayLike | None = None,
        before: Iterable[Sequence[Any]] | None = None,
        up_to: Symmetry | Iterable[Symmetry] | None = None,
        avoid: Pattern | Iterable[Pattern] | None = None,
        descents: Iterable[int] | None = None,
        cycle_lengths: Iterable[int] | None = None,
        threads: int | None = None,
        progress: Progress = None,
        max_memory: int = _arguments.DEFAULT_MEMORY,
    ) -> int:
        """Return `where(...).size`. It keeps no table, so it reaches further.

        >>> import touton
        >>> touton.listing("lex", n=40).size_where(avoid="231")
        2622127042276492108820
        """
        given = fixed, allowed, before, up_to, avoid, descents, cycle_lengths, max_memory
        calls = (*self._rules, _constraints.rules_of(self._core, self._pool, *given))
        count = _native.count_constrained
        return _constraints.apply(count, self._made_with, calls, self._pool, threads, progress)

    def distribution(
        self,
        *names: Pattern,
        threads: int | None = None,
        progress: Progress = None,
        max_memory: int = _arguments.DEFAULT_MEMORY,
    ) -> dict[Any, int]:
        """Count the rows by a statistic, or by the tuple of several, in rising order.

        The names are inversions (inv), descents (des), ascents (asc), major_index (maj), peaks,
        valleys, records and longest_increasing (lis); for permutations of distinct values,
        fixed_points (fix), excedances (exc), displacement and cycles (cyc); and any pattern, such
        as "132", for its occurrences. Items compare by their order in `values`.

        >>> import touton
        >>> touton.listing("lex", n=4).distribution("descents")
        {0: 1, 1: 11, 2: 11, 3: 1}
        """
        statistics = [_constraints.statistic_of(name) for name in names]
        with running(threads, progress, max_memory) as settings:
            counts = _native.distribution(self._core, statistics, settings)
        return {(key[0] if len(names) == 1 else tuple(key)): count for key, count in counts}

    def backtrack(self, keep: Callable[[NDArray[Any]], ArrayLike]) -> Iterator[NDArray[Any]]:
        """Iterate over arrays of the rows whose prefixes all pass a test, in lex order.

        `keep` gets a 2-D array with one prefix in each row, and returns one boolean for each. The
        prefixes have the same length, from 1 up to `width`, and all their shorter prefixes were
        kept. No row that starts with a rejected prefix is ever made. The listing must be whole, and
        have at most 256 values.

        >>> import touton
        >>> def zigzag(prefixes):
        ...     length = prefixes.shape[1]
        ...     rises = prefixes[:, length - 2] < prefixes[:, -1]
        ...     return rises == (length % 2 == 0)
        >>> sum(len(rows) for rows in touton.listing("lex", n=9).backtrack(zigzag))
        7936
        """
        if not callable(keep):
            raise TypeError("`keep` must be a function of an array of prefixes")
        if not self._core.is_whole:
            raise ValueError("`backtrack` needs a whole listing, not a slice or a shard")
        if self.width == 0:
            return self.blocks()
        items = None if self._pool is None else _items.as_array(self._pool)
        return Survivors(_native.Prefixes(self._core), keep, items)

    def greedy(
        self,
        moves: str,
        start: Iterable[Any] | None = None,
        *,
        progress: Progress = None,
        max_memory: int = _arguments.DEFAULT_MEMORY,
    ) -> GrayCode:
        """Always make the first of some moves that leads to a new row of this listing.

        `moves` is a list as for `touton greedy --try`, whose positions count from 1. The walk
        begins at `start`, or else at the sorted row, or at the first if that is not in the listing.

        >>> import touton
        >>> touton.listing("lex", n=3).greedy("largest adjacent").rows[:3].tolist()
        [[0, 1, 2], [0, 2, 1], [2, 0, 1]]
        """
        first = None if start is None else self._indices_of(start)
        with running(1, progress, max_memory) as settings:
            graph = _network.graph_of(self._core, moves, self._made_with.spin, settings)
            rows, cyclic = _network.greedy(self._core, graph, first, settings)
        return GrayCode(self._items_at(rows), len(rows) == self.size, cyclic)

    def hamilton(
        self,
        moves: str,
        cycle: bool = False,
        time_limit: float = 60,
        seed: int = 0,
        *,
        threads: int | None = None,
        progress: Progress = None,
        max_memory: int = _arguments.DEFAULT_MEMORY,
    ) -> GrayCode:
        """Find a path or a cycle through every row by some moves, or prove that there is none.

        After `time_limit` seconds it gives up, and returns its longest path.

        >>> import touton
        >>> touton.listing("lex", counts=[2, 2]).hamilton("adjacent").obstruction
        'the graph is bipartite, and its sides differ by 2'
        """
        seconds, seed = _arguments.seconds(time_limit), _arguments.seed_of(seed)
        with running(threads, progress, max_memory) as settings:
            graph = _network.graph_of(self._core, moves, self._made_with.spin, settings)
            found = graph.hamilton(cycle, seconds, seed, settings)
        return GrayCode(self.unrank(found[0]), *found[1:])

    def distances(
        self,
        moves: str,
        start: Iterable[Any] | None = None,
        *,
        threads: int | None = None,
        progress: Progress = None,
        max_memory: int = _arguments.DEFAULT_MEMORY,
    ) -> list[int]:
        """Count the rows that are 0, 1, 2, ... moves from a start, which is as for `greedy`."""
        first = None if start is None else self._indices_of(start)
        with running(threads, progress, max_memory) as settings:
            graph = _network.graph_of(self._core, moves, self._made_with.spin, settings)
            return graph.distances(first, settings)

    def to_numpy(self) -> NDArray[Any]:
        """Return all the rows as one array of shape (size, width).

        Indices have the smallest unsigned dtype that fits, which is `uint8` for up to 256 values.
        Unsigned arithmetic wraps around, so call `astype(int)` before you subtract or multiply.

        >>> import touton
        >>> touton.listing("lex", counts=[2, 1]).to_numpy()
        array([[0, 0, 1],
               [0, 1, 0],
               [1, 0, 0]], dtype=uint8)
        """
        return self._filled(self.size, self._core.array_filler().fill)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        """Let `numpy.asarray` use `to_numpy`, which is far faster than iterating over tuples."""
        if copy is False:
            raise ValueError("a listing has no array to share")
        return np.asarray(self.to_numpy(), dtype)

    def blocks(self, rows: int | None = None) -> Iterator[NDArray[Any]]:
        """Iterate over the listing in 2-D arrays of `rows` rows each. The last may be shorter.

        The default size fits the processor's cache. Each block is a new array, so you may keep it.

        >>> import touton
        >>> blocks = touton.listing("lex", n=8).blocks()
        >>> sum(int((block[:, 0] < block[:, 1]).sum()) for block in blocks)
        20160
        """
        usual = max(_ENTRIES_PER_BLOCK // max(self.width, 1), 1)
        step = usual if rows is None else _arguments.whole("rows", rows, least=1)
        return Resumable(lambda done: self[done * step :]._blocks(step))

    def unrank(self, ranks: ArrayLike) -> NDArray[Any]:
        """Return the rows at an array of indices, as an array of shape `(*ranks.shape, width)`.

        >>> import touton
        >>> touton.listing("lex", n=3).unrank([1, -1]).tolist()
        [[0, 2, 1], [2, 1, 0]]
        """
        array = _arguments.integers("ranks", ranks)
        indices = _lookup.all_from_start(array.ravel(), self.size)
        rows = self._filled(array.size, lambda out: self._core.unrank_into(indices, out))
        return rows.reshape(*array.shape, self.width)

    def rank(self, rows: ArrayLike) -> NDArray[Any]:
        """Return the index of each row in an array of rows.

        The dtype is `uint64`, or `object` (Python ints) if the listing has more than 2**64 rows.
        Rows of your own items are looked up one at a time, so `indices.rank` is far faster.

        >>> import touton
        >>> touton.listing("lex", n=3).rank([[0, 2, 1], [2, 1, 0]])
        array([1, 5], dtype=uint64)
        """
        if self._pool is not None:
            _arguments.refuse_masks("rows", rows)
            rows = self._all_indices_of(_tables.rows_of(rows))
        array = _arguments.entries("rows", rows)
        if array.shape == (0,) and self.width > 0:
            array = array.reshape(0, self.width)
        if array.shape[-1:] != (self.width,):
            raise ValueError(f"`rows` has shape {array.shape}, but a row has length {self.width}")
        ranks = self._core.rank_rows(array.reshape(math.prod(array.shape[:-1]), self.width))
        return np.asarray(ranks, object if isinstance(ranks, list) else None).reshape(
            array.shape[:-1]
        )

    def sample(self, count: int, seed: int | None = None) -> NDArray[Any]:
        """Return an array of `count` rows drawn uniformly at random, with replacement.

        A seed gives the same rows in every release, and in Rust and the `touton` command.

        >>> import touton
        >>> touton.listing("lex", n=1000).sample(5, seed=1).shape
        (5, 1000)
        """
        count, seed = _arguments.whole("count", count), _arguments.seed_of(seed)
        return self._filled(count, lambda out: self._core.sample_into(seed, out))

    def moves(self) -> Iterator[Move]:
        """Iterate over the moves that turn each row into the next.

        A reversed listing yields the moves of the forward listing in reverse order. They are not
        inverted, so each one turns a row of the reversed listing into the row before it.

        >>> import touton
        >>> [str(move) for move in touton.listing("min-flip", n=3).moves()]
        ['flip 2', 'flip 3', 'flip 2', 'flip 3', 'flip 2']
        """
        return Resumable(lambda done: self[done:]._moves())

    def format(self, row: Iterable[object]) -> str:
        """Format a row as the `touton` command does, with values from 1 or `str` of each item.

        >>> import touton
        >>> touton.listing("twisted", n=3).format((5, 0, 1))
        '-3 +1 +2'
        """
        return self._core.format(self._whole()._indices_of(row), self._labels())

    def parse(
        self,
        text: str,
        *,
        notation: Literal["one-line", "cycles", "value-colour", "colour-value"] | None = None,
    ) -> tuple[T, ...]:
        """Parse a row written in any notation that the `touton` command reads.

        Ambiguous text is an error. Pass `notation` to say how it should be read.

        >>> import touton
        >>> order = touton.listing("lex", n=3)
        >>> order.parse("[3, 1, 2]"), order.parse("(1 2)", notation="cycles")
        ((2, 0, 1), (1, 0, 2))
        """
        return self._row_of(self._core.parse(text, notation, self._labels()))

    def draw(
        self,
        *,
        style: Literal["strands", "ribbons", "stacks"] | None = None,
        wrap: int | None = None,
        max_rows: int = 1000,
    ) -> Picture:
        """Draw the rows as an SVG picture, with `wrap` rows side by side in each band.

        A listing of more than `max_rows` rows raises a `ValueError`.
        """
        style_name = None if style is None else _arguments.text("style", style)
        wrap = _arguments.whole_or_none("wrap", wrap)
        max_rows = _arguments.whole("max_rows", max_rows)
        return Picture(_native.draw(self._core, style_name, wrap, max_rows, self._labels()))

    def __reduce__(self) -> tuple[Callable[..., "Listing[T]"], tuple[object, ...]]:
        arguments = (tuple(self._made_with), self._pool, *self._place())
        # Plain tuples keep a pickle from naming any class.
        return restore, (*arguments, tuple(map(tuple, self._rules))) if self._rules else arguments

    def __eq__(self, other: object) -> bool:
        """Whether the two were made with the same arguments, and cover the same rows."""
        return (
            isinstance(other, Listing)
            and self._key() == other._key()
            and _items.same(self._pool, other._pool)
        )

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        order, *_ = self._made_with
        given = self._made_with._asdict().items()
        defaults = ListingArguments(order)._asdict()
        settings = "".join(f", {key}={value}" for key, value in given if value != defaults[key])
        settings += ", with constraints" if self._rules else ""
        # Python refuses to print an int of more than a few thousand digits.
        size = self.size if self.size < 10**40 else f"over 2**{self.size.bit_length() - 1}"
        return f"<Listing {order!r}{settings}: {size} rows>"

    def _blocks(self, rows: int) -> Iterator[NDArray[Any]]:
        size, fill = self.size, self._core.array_filler().fill
        return (self._filled(min(rows, size - done), fill) for done in range(0, size, rows))

    def _moves(self) -> Iterator[Move]:
        forwards = self._core.moves()
        if not self._core.is_reversed:
            return map(move_of, forwards)
        starts = range(0, self.size, _MOVES_PER_CHUNK)
        chunks = (self._core.part(start, _MOVES_PER_CHUNK + 1).moves() for start in starts)
        return (move_of(fields) for chunk in chunks for fields in reversed(list(chunk)))

    def _place(self) -> tuple[int, int, bool]:
        return self._core.first_rank, self.size, self._core.is_reversed

    def _key(self) -> tuple[object, ...]:
        rules = tuple(rules._replace(max_memory=0) for rules in self._rules)
        return self._made_with, rules, self._place()

    def _with(self, native: _native.Listing) -> "Listing[T]":
        return assemble(self._made_with, self._pool, self._rules, native)

    def _whole(self) -> "Listing[T]":
        return self if self._pool is None else self._with(self._core.whole())

    def _slice(self, part: slice) -> "Listing[T]":
        start, stop, step = part.indices(self.size)
        if step == 1:
            return self._with(self._core.part(start, max(stop - start, 0)))
        if step == -1:
            return self._with(self._core.part(stop + 1, max(start - stop, 0)).reversed())
        raise ValueError("a slice of a listing must have a step of 1 or -1")

    def _filled(self, rows: int, fill: Callable[[_arguments.Entries], None]) -> NDArray[Any]:
        array = _arguments.empty_rows(rows, self.width, self._core.value_count)
        fill(array)
        return self._items_at(array)

    def _items_at(self, array: NDArray[Any]) -> NDArray[Any]:
        return array if self._pool is None else _items.select(_items.as_array(self._pool), array)

    def _labels(self) -> list[str] | None:
        return None if self._pool is None else [str(item) for item in self._pool]

    def _row_of(self, indices: Iterable[int]) -> tuple[T, ...]:
        if self._pool is None:
            return cast("tuple[T, ...]", tuple(indices))
        return tuple(self._pool[index] for index in indices)

    def _all_indices_of(self, rows: Any) -> NDArray[np.uint32]:
        """An array of items may have any shape, but anything else is a sequence of rows."""
        leading = rows.shape[:-1] if isinstance(rows, np.ndarray) else (len(rows),)
        if isinstance(rows, np.ndarray):
            rows = rows.reshape(math.prod(leading), *rows.shape[-1:])
        found = [self._indices_of(row) for row in rows]
        return np.array(found, np.uint32).reshape(*leading, self.width)

    def _indices_of(self, row: Any) -> Sequence[int]:
        if self._pool is None:
            return _arguments.wholes("row", row)
        return _lookup.indices_of(row, self._pool, self._core, self._made_with, self._rules)


def assemble(
    arguments: ListingArguments,
    items: tuple[T, ...] | None,
    rules: tuple[WhereArguments, ...] = (),
    native: _native.Listing | None = None,
) -> Listing[T]:
    if native is None and rules:
        native = _constraints.apply(_native.constrain, arguments, rules)
    elif native is None:
        native = _native.Listing(arguments)
    made: Listing[T] = object.__new__(Listing)
    made._made_with, made._pool, made._rules, made._core = arguments, items, rules, native
    return made


def restore(
    arguments: tuple[Any, ...],
    items: tuple[T, ...] | None,
    start: int,
    size: int,
    reverse: bool,
    rules: tuple[tuple[Any, ...], ...] = (),
) -> Listing[T]:
    """Stored pickles name this function, so its name and arguments must stay as they are."""
    calls = tuple(WhereArguments(*fields) for fields in rules)
    whole = assemble(ListingArguments(*arguments), items, calls)
    if items is not None and len(items) != whole._core.value_count:
        raise ValueError("the pickle is damaged: it has the wrong number of items for its listing")
    if not 0 <= start <= start + size <= whole.size:
        raise ValueError("the pickle is damaged: its rows are not all in its listing")
    part = whole[start : start + size]
    return part[::-1] if reverse else part
