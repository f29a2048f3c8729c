"""The functions that make a `Listing`."""

from collections.abc import Iterable
from itertools import islice
from typing import TypeVar

from . import _arguments, _items
from ._listing import Listing, assemble
from ._values import Arguments

T = TypeVar("T")

_MOST_ITEMS = 65_535


def listing(
    order: str,
    n: int | None = None,
    *,
    k: int | None = None,
    spin: int = 1,
    start: Iterable[int] | None = None,
    counts: Iterable[int] | None = None,
    choose: int | None = None,
) -> Listing[int]:
    """The listing with this name, whose rows are ints from 0, each `colour * n + index`.

    The orders are min-flip, max-flip, plain-changes, twisted, rotation, corbett, lex, colex, heap,
    cool-lex and combinations. `k` is the number of colours, and `spin` what a flip adds to each.
    `start` makes the same moves from another first row. `counts` gives the copies of each value,
    for lex and cool-lex. `choose` takes that many of the n values, for lex and combinations.

    >>> import touton
    >>> list(touton.listing("cool-lex", counts=[2, 1]))
    [(1, 0, 0), (0, 1, 0), (0, 0, 1)]
    >>> touton.listing("min-flip", n=3, k=3)
    <Listing 'min-flip', n=3, k=3: 162 rows>
    """
    arguments = Arguments(
        order=_arguments.text("order", order),
        n=_arguments.whole_or_none("n", n),
        k=_arguments.whole_or_none("k", k, least=1),
        spin=_arguments.spin_of(spin),
        start=None if start is None else _arguments.wholes("start", start),
        counts=None if counts is None else _arguments.wholes("counts", counts),
        choose=_arguments.whole_or_none("choose", choose),
    )
    return assemble(arguments, None)


def permutations(items: Iterable[T], r: int | None = None) -> Listing[T]:
    """What `itertools.permutations` lists, in the same order.

    >>> import touton
    >>> touton.permutations("abc", 2)[-1]
    ('c', 'b')
    """
    pool, r = _pool(items), _arguments.whole_or_none("r", r)
    return assemble(Arguments("lex", len(pool), choose=None if r == len(pool) else r), pool)


def combinations(items: Iterable[T], r: int) -> Listing[T]:
    """What `itertools.combinations` lists, in the same order.

    >>> import touton
    >>> touton.combinations(range(1, 50), 6).index((1, 2, 3, 4, 6, 7))
    44
    """
    pool = _pool(items)
    return assemble(Arguments("combinations", len(pool), choose=_arguments.whole("r", r)), pool)


def distinct_permutations(items: Iterable[T]) -> Listing[T]:
    """Each distinct arrangement of items with repeats, once, as more-itertools lists them.

    The first of some equal items stands for them all. Items that cannot be sorted are numbered as
    they first appear.

    >>> import touton
    >>> ["".join(word) for word in touton.distinct_permutations("eel")]
    ['eel', 'ele', 'lee']
    """
    pool = _pool(items)
    groups = _items.groups(pool)
    counts = tuple(len(group) for group in groups)
    return assemble(Arguments("lex", counts=counts), tuple(pool[group[0]] for group in groups))


def _pool(items: Iterable[T]) -> tuple[T, ...]:
    # An endless iterator must be refused too.
    pool = tuple(islice(items, _MOST_ITEMS + 1))
    if len(pool) > _MOST_ITEMS:
        raise ValueError(f"a listing takes at most {_MOST_ITEMS} items")
    return pool
