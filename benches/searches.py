"""Prints the speed of searches and constraints in Python, beside the tools that specialists use."""

from collections.abc import Callable

import more_itertools
import networkx
import numpy as np
import scipy.optimize
from numpy.typing import NDArray
from python import HEADER, contest

import touton


def assignment() -> None:
    costs = np.random.default_rng(1).random((200, 200))
    contest(
        "best assignment, n=200",
        lambda: touton.Score.linear(costs).least(touton.listing("lex", n=200))[0][1],
        "SciPy",
        lambda: scipy.optimize.linear_sum_assignment(costs)[1],
        rounds=15,
    )


def constraints() -> None:
    contest(
        "derangements of 10, as an array",
        lambda: touton.derangements(range(10)).to_numpy(),
        "more-itertools",
        lambda: np.array(list(more_itertools.derangements(range(10)))),
    )
    edges = [(at, at + 1) for at in range(20) if at % 5 < 4] + [(at, at + 5) for at in range(15)]
    contest(
        "linear extensions of a 4 by 5 grid, as an array",
        lambda: touton.listing("lex", n=20).where(before=edges).to_numpy(),
        "networkx",
        lambda: np.array(list(networkx.all_topological_sorts(networkx.DiGraph(edges)))),
        rounds=1,
        same=lambda ours, theirs: np.array_equal(ours, theirs[np.lexsort(theirs.T[::-1])]),
    )


def queens(n: int) -> None:
    def no_diagonal_attack(prefixes: NDArray[np.uint8]) -> NDArray[np.bool_]:
        gaps = np.abs(prefixes[:, :-1].astype(np.int16) - prefixes[:, -1:])
        return np.asarray((gaps != np.arange(gaps.shape[1], 0, -1)).all(axis=1))

    def by_lists(placed: list[int]) -> int:
        """The same test as ours, on one prefix at a time."""
        row = len(placed)
        free = (column for column in range(n) if column not in placed)
        safe = (c for c in free if all(abs(c - it) != row - at for at, it in enumerate(placed)))
        return 1 if row == n else sum(by_lists([*placed, column]) for column in safe)

    def by_bits(columns: int, left: int, right: int) -> int:
        """The recursion of a specialist, which never looks at an attacked square."""
        found, safe = int(columns == 0), columns & ~(left | right)
        while safe:
            queen = safe & -safe
            safe ^= queen
            found += by_bits(columns ^ queen, (left | queen) << 1, (right | queen) >> 1)
        return found

    peers: dict[str, Callable[[], int]] = {
        "plain recursion": lambda: by_lists([]),
        "recursion on bit sets": lambda: by_bits(2**n - 1, 0, 0),
    }
    for name, peer in peers.items():
        contest(
            f"{n} queens",
            lambda: sum(map(len, touton.listing("lex", n=n).backtrack(no_diagonal_attack))),
            name,
            peer,
        )


if __name__ == "__main__":
    print(HEADER)
    assignment()
    constraints()
    queens(11)
