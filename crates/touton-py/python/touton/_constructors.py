"""The functions that make a `Listing`."""

from collections import Counter
from collections.abc import Iterable
from itertools import islice
from typing import TypeVar

import numpy as np

from . import _arguments, _items
from ._listing import Listing, assemble
from ._values import ListingArguments, WhereArguments

T = TypeVar("T")

_MOST_ITEMS = 65_535
_MOST_CONSTRAINED_ITEMS = 256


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
    """Return the listing with this name. Its rows are tuples of ints from 0.

    The orders are min-flip, max-flip, plain-changes, twisted, rotation, corbett, lex, colex, heap,
    cool-lex, flip and combinations.

    `k` is the number of colours. With more than one, each int is `colour * n + index`, and `spin`
    is what a flip adds to each colour. `start` gives another first row, to which the order's usual
    moves are applied. `counts` gives the number of copies of each value, for lex, cool-lex and
    flip. With `choose`, each row holds only that many of the
    items, for lex and combinations.

    >>> import touton
    >>> list(touton.listing("cool-lex", counts=[2, 1]))
    [(1, 0, 0), (0, 1, 0), (0, 0, 1)]
    >>> touton.listing("min-flip", n=3, k=3)
    <Listing 'min-flip', n=3, k=3: 162 rows>
    """
    arguments = ListingArguments(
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
    """Return the rows of `itertools.permutations` as a listing, in the same order.

    >>> import touton
    >>> touton.permutations("abc", 2)[-1]
    ('c', 'b')
    """
    pool, r = _pool(items), _arguments.whole_or_none("r", r)
    return assemble(ListingArguments("lex", len(pool), choose=None if r == len(pool) else r), pool)


def combinations(items: Iterable[T], r: int) -> Listing[T]:
    """Return the rows of `itertools.combinations` as a listing, in the same order.

    >>> import touton
    >>> touton.combinations(range(1, 50), 6).index((1, 2, 3, 4, 6, 7))
    44
    """
    pool, r = _pool(items), _arguments.whole("r", r)
    return assemble(ListingArguments("combinations", len(pool), choose=r), pool)


def distinct_permutations(items: Iterable[T], r: int | None = None) -> Listing[T]:
    """Return the distinct permutations of a multiset, in the same order as more-itertools.

    With `r`, each row holds r of the items. If `r` is given and some items are equal, there may be
    at most 256 distinct items, and the limits of `Listing.where` apply.

    Equal items are all represented by the first of them. Items that cannot be sorted are ordered by
    their first appearance. A `Counter` gives the copies of each item.

    >>> import touton
    >>> ["".join(word) for word in touton.distinct_permutations("eel")]
    ['eel', 'ele', 'lee']
    >>> ["".join(word) for word in touton.distinct_permutations("eel", 2)]
    ['ee', 'el', 'le']
    """
    counts, values = _multiset(items)
    r, size = _arguments.whole_or_none("r", r), sum(counts)
    if r is None or r == size:
        return assemble(ListingArguments("lex", counts=counts), values)
    if len(values) == size or not 1 < r < size:
        # No row can then hold an item twice.
        return permutations(values, r)
    rules = WhereArguments(choice=(counts, r))
    return assemble(ListingArguments("lex", counts=counts), values, (rules,))


def distinct_combinations(items: Iterable[T], r: int) -> Listing[T]:
    """Return the distinct choices of `r` items from a multiset, each sorted, in lex order.

    The items are read as by `distinct_permutations`. If some are equal, there may be at most 256
    distinct ones.

    >>> import touton
    >>> ["".join(pair) for pair in touton.distinct_combinations("cabba", 2)]
    ['aa', 'ab', 'ac', 'bb', 'bc']
    """
    (counts, values), r = _multiset(items), _arguments.whole("r", r)
    if len(values) == sum(counts) or not 1 < r <= sum(counts):
        return combinations(values, r)
    return assemble(ListingArguments("combinations", counts=counts, choose=r), values)


def derangements(items: Iterable[T]) -> Listing[T]:
    """Return the permutations that leave no item at its own index, in the order of more-itertools.

    There may be up to 256 items.

    >>> import touton
    >>> list(touton.derangements("abc"))
    [('b', 'c', 'a'), ('c', 'a', 'b')]
    """
    every = permutations(items)
    if every.width > _MOST_CONSTRAINED_ITEMS:
        raise ValueError(f"`derangements` takes at most {_MOST_CONSTRAINED_ITEMS} items")
    return every.where(allowed=~np.eye(every.width, dtype=bool))


def _multiset(items: Iterable[T]) -> tuple[tuple[int, ...], tuple[T, ...]]:
    """The copies of each distinct item, and those items."""
    pool = _pool(items.elements() if isinstance(items, Counter) else items)
    groups = _items.groups(pool)
    return tuple(map(len, groups)), tuple(pool[group[0]] for group in groups)


def _pool(items: Iterable[T]) -> tuple[T, ...]:
    # An endless iterator must be refused too.
    pool = tuple(islice(items, _MOST_ITEMS + 1))
    if len(pool) > _MOST_ITEMS:
        raise ValueError(f"a listing takes at most {_MOST_ITEMS} items")
    return pool
