"""Small value types. This module imports no other, so the stub of `_native` can refer to them."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple


class ListingArguments(NamedTuple):
    """What `listing` was called with."""

    order: str
    n: int | None = None
    k: int | None = None
    spin: int = 1
    start: tuple[int, ...] | None = None
    counts: tuple[int, ...] | None = None
    choose: int | None = None


class WhereArguments(NamedTuple):
    """What `Listing.where` was called with, in indices. Pickles store the fields in order."""

    fixed: tuple[tuple[int, int], ...] = ()
    allowed: bytes | None = None
    before: tuple[tuple[int, int], ...] = ()
    rotation: bool = False
    reflection: bool = False
    # The counts of a multiset and r, for rows of r of its items.
    choice: tuple[tuple[int, ...], int] | None = None
    max_memory: int = 1 << 30
    avoid: tuple[str, ...] = ()
    descents: tuple[int, ...] | None = None
    cycle_lengths: tuple[int, ...] | None = None


@dataclass(frozen=True, slots=True)
class Move:
    """An operation that turns one row into another.

    `positions` count from 0, but `str(move)` counts from 1, as the `touton` command does. For the
    kinds "flip", "swap", "twist", "reverse", "rotate" and "shift", `positions` holds the first and
    last positions affected. For "swap-reverse" it holds the two positions swapped, and then the two
    ends of the reversal. For "permutation" it holds the old position of each entry of the new row.

    >>> import touton
    >>> move = next(touton.listing("plain-changes", n=3).moves())
    >>> move, str(move)
    (Move(kind='swap', positions=(1, 2)), 'swap 2 3')
    """

    kind: str
    positions: tuple[int, ...]
    _text: str = field(repr=False)

    def __str__(self) -> str:
        return self._text


def move_of(fields: tuple[str, list[int], str]) -> Move:
    kind, positions, text = fields
    return Move(kind, tuple(positions), text)


@dataclass(frozen=True, slots=True)
class Picture:
    """An SVG picture, which Jupyter displays inline.

    >>> import touton
    >>> touton.listing("twisted", n=2).draw().svg[:4]
    '<svg'
    """

    svg: str = field(repr=False)

    def _repr_svg_(self) -> str:
        return self.svg

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the SVG to a file, replacing any file of that name."""
        Path(path).write_text(self.svg, encoding="utf-8")
