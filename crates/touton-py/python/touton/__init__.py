"""List permutations, search them for the best ones, and run exact permutation tests.

A *row* is one permutation or choice. It may be signed or coloured, or have repeated items. A
`Listing` is a lazy sequence of rows, which supports random access and converts to NumPy arrays.
Make one with `listing`, `permutations`, `combinations`, `distinct_permutations` or `derangements`.
A `Score` finds the best rows of a listing or counts them by cost, and `touton.perm` has inverses,
cycles and statistics, and `touton.stats` has exact permutation tests.

>>> import touton
>>> list(touton.listing("plain-changes", n=3)[:3])
[(0, 1, 2), (0, 2, 1), (2, 0, 1)]
"""

import atexit as _atexit

from . import _native, perm, stats
from ._check import Report, check
from ._constructors import (
    combinations,
    derangements,
    distinct_combinations,
    distinct_permutations,
    listing,
    permutations,
)
from ._cycle import universal_cycle
from ._listing import Listing
from ._native import VERSION as __version__
from ._network import GrayCode, Sorting, distances, shortest_sort
from ._score import Counts, Score
from ._values import Move, Picture

_atexit.register(_native.end_callbacks)

__all__ = [
    "Counts",
    "GrayCode",
    "Listing",
    "Move",
    "Picture",
    "Report",
    "Score",
    "Sorting",
    "__version__",
    "check",
    "combinations",
    "derangements",
    "distances",
    "distinct_combinations",
    "distinct_permutations",
    "listing",
    "perm",
    "permutations",
    "shortest_sort",
    "stats",
    "universal_cycle",
]
