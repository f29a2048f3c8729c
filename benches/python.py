"""Prints the Python package's speed beside its peers. `cargo xtask bench python` runs it."""

import itertools
import math
import statistics
import time
from collections.abc import Callable, Iterable
from typing import Any

import more_itertools
import numpy as np
import scipy.stats
from numpy.typing import NDArray

import touton
from touton import stats

Floats = NDArray[np.float64]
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


def difference(x: Floats, y: Floats, axis: int) -> Floats:
    return np.asarray(x.mean(axis) - y.mean(axis))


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

    def by_scipy(data: tuple[Floats, ...], statistic: Callable[..., Floats], kind: str) -> float:
        options = {"n_resamples": np.inf, "vectorized": True, "batch": 100_000}
        result = scipy.stats.permutation_test(data, statistic, permutation_type=kind, **options)
        return float(result.pvalue)

    x, y = np.random.default_rng(1).normal(size=(2, 11))
    contest(
        "exact two_sample, 11 against 11",
        lambda: stats.two_sample(x, y).pvalue,
        "SciPy",
        lambda: by_scipy((x, y), difference, "independent"),
        rounds=1,
    )
    # The sum of products orders the pairings as Pearson's r does, and is SciPy's cheapest form.
    contest(
        "exact correlation, n=10",
        lambda: stats.correlation(x[:10], y[:10]).pvalue,
        "SciPy",
        lambda: by_scipy((y[:10],), lambda rows, axis: rows @ x[:10], "pairings"),
        rounds=1,
    )


def reach() -> None:
    print("\n| Test, on all cores | Seconds |\n|---|--:|")
    random = np.random.default_rng(1)
    x, y = random.normal(size=(2, 10_000))
    a, b = random.normal(size=(2, 1000, 1000))
    tests: dict[str, Work] = {
        "two_sample, 25 against 25": lambda: stats.two_sample(x[:25], y[:25]),
        "paired, 50": lambda: stats.paired(x[:50], y[:50]),
        "Pearson, 15": lambda: stats.correlation(x[:15], y[:15]),
        "Spearman, 15": lambda: stats.correlation(x[:15], y[:15], "spearman"),
        "Kendall, 13": lambda: stats.correlation(x[:13], y[:13], "kendall"),
        "Mantel, 13": lambda: stats.mantel(a[:13, :13], b[:13, :13]),
        "two_sample of 10,000 each, 1,000 samples": lambda: stats.two_sample(x, y, samples=1000),
        "Kendall of 10,000, 1,000 samples": lambda: stats.correlation(
            x, y, "kendall", samples=1000
        ),
        "Mantel of 1,000, 1,000 samples": lambda: stats.mantel(a, b, samples=1000),
    }
    for name, test in tests.items():
        print(f"| {name} | {seconds(test)[0]:.2f} |", flush=True)


if __name__ == "__main__":
    peers()
    reach()
