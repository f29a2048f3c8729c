"""The lazy sequence of rows."""

import math
import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import Any, Literal, SupportsIndex, TypeVar, cast, overload

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _arguments, _items, _native
from ._values import Arguments, Drawing, Move, Picture, move_of

T = TypeVar("T", covariant=True)

# Small enough to stay in the cache while a NumPy function makes its temporary arrays.
_ENTRIES_A_BLOCK = 1 << 18
_MOVES_A_CHUNK = 4096


class Listing(Sequence[tuple[T, ...]]):
    """Rows in a fixed order, as a lazy sequence like `range`. Any index is reached without walking.

    `touton.listing` makes one whose rows are ints from 0, each `colour * n + index`. The
    itertools-style functions make one whose rows are your own items.

    >>> import touton
    >>> order = touton.listing("lex", n=30)
    >>> order.size
    265252859812191058636308480000000
    >>> order[-1][:3], order.index(order[10**25])
    ((29, 28, 27), 10000000000000000000000000)
    """

    __slots__ = ("_core", "_made_with", "_pool")
    _made_with: Arguments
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
        """The same listing, with indices in place of any items."""
        return assemble(self._made_with, None, self._core)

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
        return self._row_of(self._core.row(self._from_start(operator.index(index))))

    def __iter__(self) -> Iterator[tuple[T, ...]]:
        lists = self._core.tuples(self._pool)
        return cast("Iterator[tuple[T, ...]]", chain.from_iterable(lists))

    def __reversed__(self) -> Iterator[tuple[T, ...]]:
        return iter(self[::-1])

    def __contains__(self, row: object) -> bool:
        try:
            self.index(row)
        except (TypeError, ValueError):
            return False
        return True

    def index(self, value: Any, start: int = 0, stop: int | None = None) -> int:
        """The index of a row. With repeated items it is that of the first match."""
        if (start, stop) != (0, None):
            return slice(start, stop).indices(self.size)[0] + self[start:stop].index(value)
        return self._core.index(self._indices_of(value))

    def count(self, value: Any) -> int:
        """How often a row stands. Only repeated items make that more than 1, and need a walk."""
        if value not in self:
            return 0
        if self._pool is None or not _items.has_repeats(self._pool):
            return 1
        return sum(all(map(_items.same, row, value)) for row in self)

    def shard(self, index: int, shards: int) -> "Listing[T]":
        """Part `index`, from 0, of this many nearly equal parts, which join up to the whole.

        >>> import touton
        >>> [len(touton.listing("lex", n=3).shard(index, 4)) for index in range(4)]
        [1, 2, 1, 2]
        """
        shards = _arguments.whole("shards", shards, least=1)
        if not 0 <= operator.index(index) < shards:
            raise IndexError(f"the index of a shard must be from 0 to {shards - 1}")
        return self._with(self._core.shard(index, shards))

    def to_numpy(self) -> NDArray[Any]:
        """Every row, in one array of shape (rows, width).

        Indices have the smallest unsigned type that fits, which is `uint8` for up to 256 values.
        Its arithmetic wraps, so call `astype(int)` before you subtract or multiply them.

        >>> import touton
        >>> touton.listing("lex", counts=[2, 1]).to_numpy()
        array([[0, 0, 1],
               [0, 1, 0],
               [1, 0, 0]], dtype=uint8)
        """
        return self._filled(self.size, self._core.cursor().fill)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        """Without this, NumPy would walk the tuples."""
        if copy is False:
            raise ValueError("a listing has no array to share")
        return np.asarray(self.to_numpy(), dtype)

    def blocks(self, rows: int | None = None) -> Iterator[NDArray[Any]]:
        """The rows as fresh arrays of this many each, or of a size that suits the cache.

        >>> import touton
        >>> blocks = touton.listing("lex", n=8).blocks()
        >>> sum(int((block[:, 0] < block[:, 1]).sum()) for block in blocks)
        20160
        """
        usual = max(_ENTRIES_A_BLOCK // max(self.width, 1), 1)
        step = usual if rows is None else _arguments.whole("rows", rows, least=1)
        size, fill = self.size, self._core.cursor().fill
        return (self._filled(min(step, size - done), fill) for done in range(0, size, step))

    def unrank(self, ranks: ArrayLike) -> NDArray[Any]:
        """`[i]` for each of an array of indices, with one more dimension for the entries.

        >>> import touton
        >>> touton.listing("lex", n=3).unrank([1, -1]).tolist()
        [[0, 2, 1], [2, 1, 0]]
        """
        array = _arguments.integers("ranks", ranks)
        indices = self._all_from_start(array.ravel())
        rows = self._filled(array.size, lambda out: self._core.unrank_into(indices, out))
        return rows.reshape(*array.shape, self.width)

    def rank(self, rows: ArrayLike) -> NDArray[Any]:
        """`index` for each of an array of rows: `uint64`, or Python ints where that is too small.

        Rows of your own items are looked up one at a time, so `indices.rank` is far faster.

        >>> import touton
        >>> touton.listing("lex", n=3).rank([[0, 2, 1], [2, 1, 0]])
        array([1, 5], dtype=uint64)
        """
        if self._pool is not None:
            rows = self._all_indices_of(rows)
        array = _arguments.entries("rows", rows)
        if array.shape == (0,) and self.width > 0:
            array = array.reshape(0, self.width)
        if array.shape[-1:] != (self.width,):
            raise ValueError(f"`rows` has shape {array.shape}, but a row has {self.width} entries")
        ranks = np.empty(array.shape[:-1], np.uint64 if self.size <= 2**64 else object)
        table = array.reshape(ranks.size, self.width)
        if ranks.dtype == object:
            ranks.flat[:] = self._core.rank_as_ints(table)
        else:
            self._core.rank_into(table, ranks.reshape(-1))
        return ranks

    def sample(self, count: int, seed: int | None = None) -> NDArray[Any]:
        """An array of rows drawn uniformly, with replacement.

        A seed gives the same rows in every release, and as in Rust and the command.

        >>> import touton
        >>> touton.listing("lex", n=1000).sample(5, seed=1).shape
        (5, 1000)
        """
        count, seed = _arguments.whole("count", count), _arguments.seed_of(seed)
        return self._filled(count, lambda out: self._core.sample_into(seed, out))

    def moves(self) -> Iterator[Move]:
        """The moves between the rows, one fewer than the rows.

        A listing that is reversed gives the same moves, from the last. Each then leads from a row
        to the one before it.

        >>> import touton
        >>> [str(move) for move in touton.listing("min-flip", n=3).moves()]
        ['flip 2', 'flip 3', 'flip 2', 'flip 3', 'flip 2']
        """
        forwards = self._core.moves()
        if not self._core.is_reversed:
            return map(move_of, forwards)
        starts = range(0, self.size, _MOVES_A_CHUNK)
        chunks = (self._core.part(start, _MOVES_A_CHUNK + 1).moves() for start in starts)
        return (move_of(fields) for chunk in chunks for fields in reversed(list(chunk)))

    def format(self, row: Iterable[object]) -> str:
        """A row as the command prints it, counting from 1, or with items as their `str`.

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
        """A row from any text that the command reads. `notation` settles a doubtful one.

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
        """A picture of the rows, in bands of `wrap`, which a notebook shows."""
        style_name = None if style is None else _arguments.text("style", style)
        wrap, max_rows = (
            _arguments.whole_or_none("wrap", wrap),
            _arguments.whole("max_rows", max_rows),
        )
        return Picture(self._core.draw(Drawing(style_name, wrap, max_rows, self._labels())))

    def __reduce__(self) -> tuple[Callable[..., "Listing[T]"], tuple[object, ...]]:
        return restore, (tuple(self._made_with), self._pool, *self._place())

    def __eq__(self, other: object) -> bool:
        """Whether the two were made with the same arguments, and hold the same part."""
        return isinstance(other, Listing) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash((self._made_with, self._place()))

    def __repr__(self) -> str:
        order, *_ = self._made_with
        given = self._made_with._asdict().items()
        defaults = Arguments(order)._asdict()
        settings = "".join(f", {key}={value}" for key, value in given if value != defaults[key])
        # Python refuses to print an int of more than a few thousand digits.
        size = self.size if self.size < 10**40 else f"over 2**{self.size.bit_length() - 1}"
        return f"<Listing {order!r}{settings}: {size} rows>"

    def _place(self) -> tuple[int, int, bool]:
        return self._core.first_rank, self.size, self._core.is_reversed

    def _with(self, native: _native.Listing) -> "Listing[T]":
        return assemble(self._made_with, self._pool, native)

    def _whole(self) -> "Listing[T]":
        return self if self._pool is None else self._with(_native.Listing(self._made_with))

    def _slice(self, part: slice) -> "Listing[T]":
        start, stop, step = part.indices(self.size)
        if step == 1:
            return self._with(self._core.part(start, max(stop - start, 0)))
        if step == -1:
            return self._with(self._core.part(stop + 1, max(start - stop, 0)).reversed())
        raise ValueError("a slice of a listing must have a step of 1 or -1")

    def _from_start(self, index: int) -> int:
        if not -self.size <= index < self.size:
            raise IndexError("listing index out of range")
        return index + self.size if index < 0 else index

    def _all_from_start(self, indices: NDArray[Any]) -> NDArray[np.uint64] | list[int]:
        if indices.size == 0:
            return []
        least, _ = int(indices.min()), self._from_start(int(indices.max()))
        self._from_start(least)
        if indices.dtype == object or (least < 0 and self.size >= 2**63):
            return [self._from_start(index) for index in indices.tolist()]
        if least < 0:
            indices = indices.astype(np.int64) % self.size
        return indices.astype(np.uint64)

    def _filled(self, rows: int, fill: Callable[[_arguments.Entries], None]) -> NDArray[Any]:
        array = _arguments.empty_rows(rows, self.width, self._core.value_count)
        fill(array)
        return array if self._pool is None else _items.as_array(self._pool)[array]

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
        options = _items.places(self._pool, list(row))
        match: list[int] | None = None
        if self and len(options) == self.width and all(options):
            if self._made_with.counts is not None:
                return [indices[0] for indices in options]
            rising, backwards = self._made_with.order == "combinations", self._core.is_reversed
            first = self._core.row(0)
            match = _items.first_match(options, first, rising=rising, backwards=backwards)
        if match is None:
            raise ValueError("the row is not in the listing")
        return match


def assemble(
    arguments: Arguments, items: tuple[T, ...] | None, native: _native.Listing | None = None
) -> Listing[T]:
    made: Listing[T] = object.__new__(Listing)
    made._made_with, made._pool = arguments, items
    made._core = _native.Listing(arguments) if native is None else native
    return made


def restore(
    arguments: tuple[Any, ...], items: tuple[T, ...] | None, start: int, size: int, reverse: bool
) -> Listing[T]:
    """Stored pickles name this function, so its name and arguments must stay as they are."""
    part = assemble(Arguments(*arguments), items)[start : start + size]
    return part[::-1] if reverse else part
