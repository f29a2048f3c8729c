"""The options of the exact tests, the types of data that they read, and their results."""

import copy
import dataclasses
import itertools
import pickle
import re
import signal
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import scipy.spatial.distance
import scipy.stats

from touton import stats

LOCATION_TESTS = [stats.two_sample, stats.paired, stats.mann_whitney, stats.wilcoxon]
X, Y = np.random.default_rng(0).integers(0, 30, (2, 7)) / 10


def test_the_manuals_samples_run():
    page = (Path(__file__).parents[3] / "docs/stats.md").read_text(encoding="utf-8")
    samples = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    assert samples
    for sample in samples:
        exec(sample, {})


@pytest.mark.parametrize("dtype", ["f2", "f4", ">f4", "f8", ">f8", "g", "O", "i1", ">u2", "u8"])
def test_every_dtype_ties_as_fractions_do(dtype):
    random = np.random.default_rng(1)
    divisor = 1 if np.dtype(dtype).kind in "iu" else 10
    for _ in range(20):
        whole = random.integers(0, 12, 10)
        values = (whole / divisor).astype(dtype)
        sums = [sum(it) for it in itertools.combinations(whole, 4)]
        expected = Fraction(sum(it <= sums[0] for it in sums), len(sums))
        result = stats.two_sample(values[:4], values[4:], alternative="less")
        assert result.pvalue == float(expected)

        sums = [sum(it) for it in itertools.product(*[(d, -d) for d in whole[:5] - whole[5:]])]
        expected = Fraction(sum(it <= sums[0] for it in sums), len(sums))
        assert stats.paired(values[:5], values[5:], alternative="less").pvalue == float(expected)


def test_each_value_of_a_list_keeps_its_type():
    assert stats.two_sample([np.float32(0.1), 0.2], [0.3, 0], alternative="less").pvalue == 4 / 6
    assert stats.mann_whitney([2**53 + 1, 0.5], [2**53], alternative="less").statistic == 1
    with pytest.raises(ValueError, match="would round"):
        stats.two_sample([2**53 + 1, 0.5], [1])


@pytest.mark.parametrize("offset", [2**63, -(2**70), 10**400])
def test_rank_tests_take_any_integers(offset):
    x, y, z = [3, 1, 4, 1, np.inf], [2, 7, 1, -np.inf, 2], [0, 5, 5, 9, 2]
    moved = [[it + offset if np.isfinite(it) else it for it in group] for group in (x, y, z)]
    for test in [
        stats.mann_whitney,
        stats.wilcoxon,
        lambda x, y: stats.correlation(x, y, "kendall"),
    ]:
        assert test(*moved[:2]) == test(x, y)
    for test in [stats.kruskal, stats.jonckheere, stats.friedman]:
        assert test(*moved) == test(x, y, z)


def test_statistics_are_scipys():
    x, y, z = np.random.default_rng(2).integers(0, 9, (3, 40))
    for ours, theirs in [
        (stats.mann_whitney(x, y[:30]), scipy.stats.mannwhitneyu(x, y[:30])),
        (stats.wilcoxon(x, y), scipy.stats.wilcoxon(x, y, alternative="greater")),
        (stats.wilcoxon(x, y, "pratt"), scipy.stats.wilcoxon(x, y, "pratt", alternative="greater")),
        (stats.anova(x, y[:9], z, samples=1), scipy.stats.f_oneway(x, y[:9], z)),
        (stats.kruskal(x, y[:9], z, samples=1), scipy.stats.kruskal(x, y[:9], z)),
        (stats.friedman(x, y, z), scipy.stats.friedmanchisquare(x, y, z)),
    ]:
        assert ours.statistic == pytest.approx(theirs.statistic)


def test_large_tests_without_ties_are_scipys():
    x, y = np.random.default_rng(3).normal(size=(2, 45))
    for ours, theirs in [
        (stats.mann_whitney(x, y[:30]), scipy.stats.mannwhitneyu(x, y[:30], method="exact")),
        (stats.wilcoxon(x, y), scipy.stats.wilcoxon(x, y, method="exact")),
        (stats.correlation(x, y, "kendall"), scipy.stats.kendalltau(x, y, method="exact")),
    ]:
        assert ours.pvalue == pytest.approx(theirs.pvalue, rel=1e-9)


@pytest.mark.parametrize("test", LOCATION_TESTS)
@pytest.mark.parametrize("options", [{}, {"samples": 99, "seed": 1}, {"nan_policy": "omit"}])
def test_an_axis_runs_the_test_on_each_slice(test, options):
    x = np.random.default_rng(4).normal(size=(2, 6, 3))
    x[0] = x[0].round(1)
    if "nan_policy" in options:
        x[1, 2, 0] = np.nan
    y = Y[:6, None]
    result = test(x, y, axis=1, **options)
    assert result.pvalue.shape == result.statistic.shape == (2, 3)
    assert np.shape(result.size) == ((2, 3) if "nan_policy" in options else ())
    for i, j in np.ndindex(2, 3):
        alone = test(x[i, :, j], y[:, 0], **options)
        size = np.broadcast_to(result.size, (2, 3))[i, j]
        assert alone == stats.Result(
            result.statistic[i, j], result.pvalue[i, j], result.exact, size
        )


def welch(x, y, axis):
    return scipy.stats.ttest_ind(x, y, axis=axis, equal_var=False).statistic


def medians(x, y, axis):
    return np.median(x, axis) - np.median(y, axis)


@pytest.mark.parametrize("statistic", [welch, medians])
@pytest.mark.parametrize("alternative", ["less", "greater", "two-sided"])
def test_a_custom_statistic_gives_scipys_result(statistic, alternative):
    for test, y, kind in [(stats.two_sample, Y[:5], "independent"), (stats.paired, Y, "samples")]:
        ours = test(X, y, statistic=statistic, alternative=alternative)
        # SciPy loses ties between tenths, so it is given whole numbers.
        data = (10 * X).round(), (10 * y).round()
        options = {"permutation_type": kind, "n_resamples": np.inf, "alternative": alternative}
        theirs = scipy.stats.permutation_test(data, statistic, **options)
        assert (ours.statistic, ours.pvalue) == pytest.approx((statistic(X, y, 0), theirs.pvalue))


def test_a_custom_statistic_combines_with_the_other_options():
    def means(x, y, axis):
        return x.mean(axis) - y.mean(axis)

    strata = [0, 1, 1, "a", "a", (2, 3), 1], ["a", 0, 1, 1, "a", 0, 9]
    for options in [{"strata": strata}, {"strata": strata, "samples": 1e3, "seed": 2}]:
        expected = stats.two_sample([X, Y], Y, axis=-1, **options)
        result = stats.two_sample([X, Y], Y, axis=-1, statistic=means, **options)
        assert list(result.pvalue) == list(expected.pvalue) and result.size == expected.size
    assert stats.paired(X - Y, statistic=means).pvalue == stats.paired(X, Y).pvalue


@pytest.mark.parametrize("alternative", ["less", "greater"])
def test_a_custom_statistic_that_is_mostly_zero_keeps_its_ties(alternative):
    def means(x, y, axis):
        return x.mean(axis) - y.mean(axis)

    def tiny(x, y, axis):
        return np.exp(x.sum(axis) - 100)

    options = {"n_resamples": np.inf, "alternative": alternative}
    for statistic, x, y in [
        (means, [2] * 6, [2, 2, 1, 2, 2, 1]),
        (medians, [3, 3, 1, 2, 1, 1, 1], [2, 1, 2, 2, 3, 2, 3]),
    ]:
        expected = scipy.stats.permutation_test((x, y), statistic, **options).pvalue
        for unit in [10, 1e15]:
            data = np.divide(x, unit), np.divide(y, unit)
            ours = stats.two_sample(*data, statistic=statistic, alternative=alternative)
            assert ours.pvalue == pytest.approx(expected)
    # Tiny values are not noise if no gap sets them apart.
    ours = stats.two_sample(X, Y, statistic=tiny, alternative=alternative)
    assert ours.pvalue == stats.two_sample(X, Y, alternative=alternative).pvalue


def test_an_error_in_a_custom_statistic_is_raised():
    def fail(*_, **__):
        raise LookupError

    with pytest.raises(LookupError):
        stats.two_sample(X, Y, statistic=fail)
    with pytest.raises(LookupError):
        stats.two_sample(X, Y, statistic=medians, progress=fail)


def test_any_result_can_be_printed_compared_and_inspected():
    # There are 2**15000 sign patterns, which is 2.818e4515.
    ones = np.ones(15_000)
    assert repr(stats.paired(ones)).endswith("exact=True, size=<about 2.818e+4515>)")
    assert "[<about 2.818e+4515>]" in repr(stats.paired([ones], axis=1, nan_policy="omit"))
    assert repr(stats.paired([1, 2])) == "Result(statistic=1.5, pvalue=0.5, exact=True, size=4)"

    by_rows = stats.paired([X, Y], axis=1)
    assert by_rows == stats.paired([X, Y], axis=1) != stats.paired([Y, X], axis=1)
    assert len({stats.paired(X), stats.paired(X)}) == 1
    assert not hasattr(by_rows, "estimate") and not hasattr(stats.anova(X, Y), "estimate")


def test_mantel_reads_labels_condensed_vectors_and_any_diagonal():
    a, b = np.random.default_rng(5).random((2, 10))
    square_a, square_b = map(scipy.spatial.distance.squareform, (a, b))
    expected = stats.mantel(square_a, square_b)
    assert stats.mantel(a, square_b + np.diag([np.nan, np.inf, 1, 2, 3])) == expected

    labels = list("abcde")
    frame_a, frame_b = (pd.DataFrame(it, labels, labels) for it in (square_a, square_b))
    shuffled = frame_b.loc[list("badce"), list("edabc")]
    assert stats.mantel(frame_a[labels[::-1]], shuffled) == expected


@pytest.mark.parametrize("test", LOCATION_TESTS)
def test_the_estimate_and_interval_are_not_fields(test):
    result = test(X, Y)
    low, high = result.confidence_interval()
    assert low < result.estimate < high
    assert result.confidence_interval(confidence_level=0.95) == (low, high)
    assert test(X, Y, alternative="less").confidence_interval(0.975) == (-np.inf, high)
    assert tuple(result) == dataclasses.astuple(result)[:2]
    bare = [stats.Result(*dataclasses.astuple(result)), pickle.loads(pickle.dumps(result))]
    assert all(it == result and hash(it) == hash(result) for it in [*bare, copy.copy(result)])
    for other in [*bare, test(X, Y, axis=0), stats.kruskal(X, Y)]:
        with pytest.raises(ValueError, match="estimate"):
            other.estimate  # noqa: B018
        with pytest.raises(ValueError, match="interval"):
            other.confidence_interval()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: stats.two_sample(X, Y, two_sided="both"), "double or distance"),
        (lambda: stats.paired(X, nan_policy="propagate"), "raise or omit"),
        (lambda: stats.wilcoxon(X, zero_method="zsplit"), "wilcox or pratt"),
        (lambda: stats.two_sample([X], [Y]), "1 dimension"),
        (lambda: stats.two_sample([X], [Y], axis=2), "axis"),
        (lambda: stats.two_sample([X] * 2, [Y] * 3, axis=1), "shapes"),
        (lambda: stats.paired([X, X * np.nan], axis=1), "slice 1: `x` has a NaN"),
        (lambda: stats.two_sample(X, Y, strata=[1, 2, 3]), "pair"),
        (lambda: stats.two_sample([1], [2], strata=([np.nan], [1])), "NaN"),
        (lambda: stats.mann_whitney(X, Y, strata=(X, Y)).estimate, "strata"),
        (lambda: stats.two_sample(X, Y, statistic=lambda x, y, axis: 1), "one number for each"),
        (lambda: stats.paired(X, statistic=medians, two_sided="distance"), "distance"),
        (lambda: stats.paired(X).confidence_interval(95), "confidence_level"),
        (lambda: stats.two_sample([1], [2], strata=([pd.NA], [1])), "missing"),
        (lambda: stats.kruskal([X, Y]), "star"),
        (lambda: stats.friedman(X), "at least two"),
        (lambda: stats.mantel(X, Y), "condensed"),
    ],
)
def test_bad_arguments_are_named(call, words):
    with pytest.raises(ValueError, match=words):
        call()


@pytest.mark.skipif(sys.platform == "win32", reason="it needs signals")
@pytest.mark.parametrize(
    "call",
    [
        "stats.correlation(*data, 'kendall', samples=10**9)",
        "stats.two_sample(*data[:, :20], statistic=lambda x, y, axis: x.sum(axis), samples=1e15)",
        "stats.two_sample(*data.reshape(2, -1, 20), axis=1)",
    ],
)
def test_ctrl_c_stops_a_long_test(call):
    program = f"""
import signal, numpy
from touton import stats
data = numpy.random.default_rng(1).random((2, 300_000))
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    print("started", flush=True)
    {call}
except KeyboardInterrupt:
    print("stopped")
"""
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE) as child:
        try:
            assert child.stdout.readline() == b"started\n"
            with pytest.raises(subprocess.TimeoutExpired):
                child.wait(timeout=0.5)
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=60)[0] == b"stopped\n"
        finally:
            child.kill()
