"""Prints the speed of listings in Python beside their peers."""

import itertools
import math
import statistics
import time
from collections.abc import Callable, Iterable
from typing import Any

import more_itertools
import numpy as np

import touton

Work = Callable[[], object]

HEADER = "| Work | Ours, ms | Against | Its ms | Ratio |\n|---|--:|---|--:|--:|"


def seconds(work: Work) -> tuple[float, object]:
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def are_close(ours: Any, theirs: Any) -> bool:
    return bool(np.allclose(np.asarray(ours), np.asarray(theirs), atol=0))


def contest(
    name: str,
    ours: Work,
    peer_name: str,
    peer: Work,
    rounds: int = 3,
    same: Callable[[Any, Any], bool] = are_close,
) -> None:
    """The two take turns, and must give the same result."""
    our_times, peer_times = [], []
    for _ in range(rounds):
        peer_time, expected = seconds(peer)
        peer_times.append(peer_time)
        for _ in range(3):
            our_time, result = seconds(ours)
            our_times.append(our_time)
        assert same(result, expected), name
    our_time, peer_time = statistics.median(our_times), statistics.median(peer_times)
    times = f"{our_time * 1e3:.1f} | {peer_name} | {peer_time * 1e3:.1f}"
    print(f"| {name} | {times} | {peer_time / our_time:.2f} |", flush=True)


def read(rows: Iterable[tuple[int, ...]]) -> int:
    total = 0
    for row in rows:
        total += row[1]
    return total


def peers() -> None:
    print(HEADER)

    def from_itertools() -> object:
        flat = itertools.chain.from_iterable(itertools.permutations(range(10)))
        return np.fromiter(flat, np.uint8, 10 * math.factorial(10)).reshape(-1, 10)

    contest("to_numpy, n=10", touton.listing("lex", n=10).to_numpy, "np.fromiter", from_itertools)
    items = [0, 1, 2, 3] * 3
    contest(
        "tuples of distinct_permutations, 3,3,3,3",
        lambda: read(touton.distinct_permutations(items)),
        "more-itertools",
        lambda: read(more_itertools.distinct_permutations(items)),
    )
    contest(
        "tuples of permutations, n=10",
        lambda: read(touton.permutations(range(10))),
        "itertools",
        lambda: read(itertools.permutations(range(10))),
    )


if __name__ == "__main__":
    peers()
