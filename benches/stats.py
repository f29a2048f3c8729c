"""Prints the speed of the exact tests beside coin, kSamples and SciPy, and their reach.

Run it with a release build of touton installed: `python benches/stats.py [peers | reach]`. The
contests with R need `Rscript` and its packages, which Debian calls r-cran-coin and r-cran-ksamples.
"""

import math
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import scipy.stats
from numpy.typing import NDArray

from touton import stats

Floats = NDArray[np.float64]
Work = Callable[[], float]


class Timing(NamedTuple):
    seconds: float
    pvalue: float


def timed(work: Work, rounds: int) -> Timing:
    """The median time of some calls."""
    times = []
    for _ in range(rounds):
        start = time.perf_counter()
        pvalue = work()
        times.append(time.perf_counter() - start)
    return Timing(statistics.median(times), pvalue)


def timed_in_r(package: str, groups: list[Floats], call: str) -> Timing | None:
    """The median time of three calls, measured inside R, or None if the package is missing."""
    if shutil.which("Rscript") is None:
        return None
    lists = ", ".join(f"c({', '.join(map(str, group))})" for group in groups)
    program = f"""
        if (!suppressMessages(require({package}, quietly = TRUE))) quit(status = 3)
        groups <- list({lists})
        values <- unlist(groups)
        labels <- factor(rep(seq_along(groups), lengths(groups)))
        times <- numeric(3)
        for (round in 1:3) times[round] <- system.time(p <- {call})[["elapsed"]]
        cat(median(times), format(as.numeric(p), digits = 15))
    """
    run = subprocess.run(["Rscript", "-"], input=program, text=True, stdout=subprocess.PIPE)
    if run.returncode == 3:
        return None
    run.check_returncode()
    return Timing(*map(float, run.stdout.split()))


def contest(name: str, ours: Work, peer_name: str, peer: Timing | None) -> None:
    """The two must give the same p-value."""
    mine = timed(ours, rounds=15)
    if peer is None:
        theirs = f"{peer_name} is not installed | |"
    else:
        assert math.isclose(mine.pvalue, peer.pvalue, rel_tol=1e-6), (name, mine, peer)
        theirs = f"{peer_name} | {peer.seconds * 1e3:.0f} | {peer.seconds / mine.seconds:.0f}"
    print(f"| {name} | {mine.seconds * 1e3:.2f} | {theirs} |", flush=True)


def difference(x: Floats, y: Floats, axis: int) -> Floats:
    return np.asarray(x.mean(axis) - y.mean(axis))


def peers() -> None:
    print("| Work | Ours, ms | Against | Its ms | Ratio |\n|---|--:|---|--:|--:|")
    random = np.random.default_rng(1)
    x, y = random.normal(10, 2, (2, 100)).round(1)
    # coin's shift algorithm needs whole scores, and finds them itself only for ranks.
    exact = "(round(10 * values) ~ labels, distribution = exact())"
    contest(
        "mann_whitney, 100 against 100, one decimal",
        lambda: stats.mann_whitney(x, y, two_sided="distance").pvalue,
        "coin",
        timed_in_r("coin", [x, y], f"pvalue(wilcox_test{exact})"),
    )
    contest(
        "two_sample, 100 against 100, one decimal",
        lambda: stats.two_sample(x, y, two_sided="distance").pvalue,
        "coin",
        timed_in_r("coin", [x, y], f"pvalue(oneway_test{exact})"),
    )

    groups = list(random.normal(40, 4, (3, 6)).round() + np.array([[0], [2], [4]]))
    exact = "(groups, method = 'exact', Nsim = 2e7)"
    contest(
        "kruskal, 3 groups of 6, tied",
        lambda: stats.kruskal(*groups).pvalue,
        "kSamples",
        timed_in_r("kSamples", groups, f"qn.test{exact}$qn[3]"),
    )
    contest(
        "jonckheere, 3 groups of 6, tied",
        lambda: stats.jonckheere(*groups, alternative="greater").pvalue,
        "kSamples",
        timed_in_r("kSamples", groups, f"jt.test{exact}$JT[5]"),
    )

    a, b = random.normal(size=(2, 5000, 6))

    def by_scipy() -> float:
        options = {"n_resamples": np.inf, "vectorized": True, "batch": 20, "axis": 1}
        return float(scipy.stats.permutation_test((a, b), difference, **options).pvalue.mean())

    contest(
        "two_sample by axis, 5,000 variables of 6 against 6",
        lambda: float(stats.two_sample(a, b, axis=1).pvalue.mean()),
        "SciPy",
        timed(by_scipy, rounds=3),
    )
    small = timed(lambda: stats.two_sample([4.1, 5.2, 6.3], [3.2, 4.0, 4.4]).pvalue, rounds=2000)
    print(f"| two_sample, 3 against 3 | {small.seconds * 1e3:.3f} | | | |")


def reach() -> None:
    print("| Exact test, on all cores | Seconds |\n|---|--:|")
    random = np.random.default_rng(1)
    x, y = random.normal(size=(2, 5000))
    tenths, other = (3 * x).round(1), (3 * y).round(1)
    scale = random.integers(1, 8, (3, 30))
    tests: dict[str, Callable[[], object]] = {
        "mann_whitney, 300 against 300, tied": lambda: stats.mann_whitney(
            tenths[:300], other[:300]
        ),
        "mann_whitney, 5 against 5,000, tied": lambda: stats.mann_whitney(tenths[:5], other),
        "wilcoxon, 2,000 pairs, tied": lambda: stats.wilcoxon(tenths[:2000], other[:2000]),
        "paired, 2,000 pairs, one decimal": lambda: stats.paired(tenths[:2000], other[:2000]),
        "two_sample, 25 against 25, floats": lambda: stats.two_sample(x[:25], y[:25]),
        "two_sample, 3 against 1,000, floats": lambda: stats.two_sample(x[:3], y[:1000]),
        "paired, 50 pairs, floats": lambda: stats.paired(x[:50], y[:50]),
        "kruskal, 3 groups of 10, tied": lambda: stats.kruskal(*tenths[:30].reshape(3, 10)),
        "kruskal, 4 groups of 5, tied": lambda: stats.kruskal(*x[:20].round(1).reshape(4, 5)),
        "anova, 3 groups of 10, one decimal": lambda: stats.anova(*tenths[:30].reshape(3, 10)),
        "anova, 3 groups of 8, floats": lambda: stats.anova(*x[:24].reshape(3, 8)),
        "jonckheere, 3 groups of 30, seven-point scale": lambda: stats.jonckheere(*scale),
        "friedman, 22 blocks of 3, tied": lambda: stats.friedman(*scale[:, :22]),
        "Kendall, 150, no ties": lambda: stats.correlation(x[:150], y[:150], "kendall"),
        "Spearman, 19, no ties": lambda: stats.correlation(x[:19], y[:19], "spearman"),
    }
    for name, test in tests.items():
        start = time.perf_counter()
        test()
        print(f"| {name} | {time.perf_counter() - start:.3f} |", flush=True)


if __name__ == "__main__":
    tables = {"peers": peers, "reach": reach}
    for name in sys.argv[1:] or tables:
        tables[name]()
        print()
