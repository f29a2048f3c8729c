"""Small values that listings take and give."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple


class Arguments(NamedTuple):
    """What `listing` was called with."""

    order: str
    n: int | None = None
    k: int | None = None
    spin: int = 1
    start: tuple[int, ...] | None = None
    counts: tuple[int, ...] | None = None
    choose: int | None = None


class Drawing(NamedTuple):
    """What `Listing.draw` was called with."""

    style: str | None
    wrap: int | None
    max_rows: int
    labels: list[str] | None


@dataclass(frozen=True, slots=True)
class Move:
    """A step from one row to another. `str` spells it as the command does, counting from 1.

    `positions` count from 0. They are the first and the last that a "flip", "swap", "twist",
    "reverse", "rotate" or "shift" touches. A "swap-reverse" has the swap's two and then the
    reversal's, and a "permutation" has the position that each entry comes from.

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
    """An SVG picture, which a notebook shows.

    >>> import touton
    >>> touton.listing("twisted", n=2).draw().svg[:4]
    '<svg'
    """

    svg: str = field(repr=False)

    def _repr_svg_(self) -> str:
        return self.svg

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write it to a file, which it replaces."""
        Path(path).write_text(self.svg, encoding="utf-8")
