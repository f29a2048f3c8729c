"""Permutation tests, against exact fractions, and against SciPy where the data has no ties."""

import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
import scipy.stats
from hypothesis import assume, given
from hypothesis import strategies as st

from touton import stats

ALTERNATIVES = ["less", "greater", "two-sided"]

# Few different tenths, so that ties and an observed value of 0 are common.
tenths = st.integers(-3, 3).map(lambda it: Fraction(it, 10))
offsets = st.sampled_from([0, 1, 10**6, 10**12])


def floats(values, offset=0):
    return np.array([float(value + offset) for value in values])


def assert_exact(test, observed, others):
    less = Fraction(sum(other <= observed for other in others), len(others))
    greater = Fraction(sum(other >= observed for other in others), len(others))
    expected = [less, greater, min(1, 2 * min(less, greater))]
    for alternative, pvalue in zip(ALTERNATIVES, expected, strict=True):
        result = test(alternative)
        assert (result.pvalue, result.exact, result.size) == (float(pvalue), True, len(others))


@given(st.lists(tenths, min_size=1, max_size=5), st.lists(tenths, min_size=1, max_size=5), offsets)
def test_two_samples_tie_as_fractions_do(x, y, offset):
    sums = [sum(group) for group in itertools.combinations(x + y, len(x))]
    data = floats(x, offset), floats(y, offset)
    assert_exact(lambda it: stats.two_sample(*data, alternative=it), sum(x), sums)


@given(st.lists(st.tuples(tenths, tenths), min_size=1, max_size=7), offsets)
def test_pairs_tie_as_fractions_do(pairs, offset):
    sums = [sum(it) for it in itertools.product(*[(x - y, y - x) for x, y in pairs])]
    data = [floats(column, offset) for column in zip(*pairs, strict=True)]
    assert_exact(lambda it: stats.paired(*data, alternative=it), sums[0], sums)


def dot(x, y):
    return sum(one * other for one, other in zip(x, y, strict=True))


def concordance(x, y):
    pairs = itertools.combinations(zip(x, y, strict=True), 2)
    products = [(a[0] - b[0]) * (a[1] - b[1]) for a, b in pairs]
    return sum(it > 0 for it in products) - sum(it < 0 for it in products)


def mid_ranks(values):
    return [sum(2 * (other < it) + (other == it) for other in values) for it in values]


@pytest.mark.parametrize("method", ["pearson", "spearman", "kendall"])
@given(st.lists(st.tuples(tenths, tenths), min_size=2, max_size=5), offsets)
def test_correlations_tie_as_fractions_do(method, pairs, offset):
    x, y = zip(*pairs, strict=True)
    assume(len(set(x)) > 1 and len(set(y)) > 1)
    data = floats(x, offset), floats(y)
    if method == "spearman":
        x, y = mid_ranks(x), mid_ranks(y)
    statistic = concordance if method == "kendall" else dot
    others = [statistic(x, order) for order in itertools.permutations(y)]
    assert_exact(lambda it: stats.correlation(*data, method, alternative=it), others[0], others)


@given(st.lists(st.tuples(tenths, tenths), min_size=16, max_size=16), offsets)
def test_mantel_ties_as_fractions_do(cells, offset):
    a, b = zip(*cells, strict=True)
    apart = list(itertools.permutations(range(4), 2))
    assume(all(len({it[4 * i + j] for i, j in apart}) > 1 for it in (a, b)))
    orders = itertools.permutations(range(4))
    others = [sum(a[4 * i + j] * b[4 * p[i] + p[j]] for i, j in apart) for p in orders]
    data = np.asfortranarray(floats(a, offset).reshape(4, 4)), floats(b).reshape(4, 4)
    assert_exact(lambda it: stats.mantel(*data, alternative=it), others[0], others)


def test_equal_values_and_coarse_types_tie():
    assert stats.two_sample([0.1] * 3, [0.1] * 4, alternative="less").pvalue == 1
    assert stats.paired([0.7] * 5, [0.7] * 5, alternative="greater").pvalue == 1
    x, y = np.array([[0.1, 0.7], [0.3, 0.5]], np.float32)
    assert stats.two_sample(x, y, alternative="less").pvalue == 4 / 6
    assert stats.two_sample(x, y, alternative="greater").pvalue == 4 / 6
    # Whole numbers are exact, however large.
    assert stats.two_sample([2**52 + 1], [2**52], alternative="greater").pvalue == 1 / 2


@pytest.mark.parametrize("alternative", ALTERNATIVES)
def test_scipy_agrees_on_data_with_no_ties(alternative):
    x, y = np.random.default_rng(1).normal(size=(2, 7))

    def peer(data, statistic, kind):
        return scipy.stats.permutation_test(
            data, statistic, permutation_type=kind, n_resamples=np.inf, alternative=alternative
        )

    def difference(x, y, axis):
        return x.mean(axis) - y.mean(axis)

    def pearson(y, axis):
        return scipy.stats.pearsonr(x, y, axis=axis).statistic

    options = {"alternative": alternative}
    for ours, theirs in [
        (stats.two_sample(x, y[:5], **options), peer((x, y[:5]), difference, "independent")),
        (stats.paired(x, y, **options), peer((x, y), difference, "samples")),
        (stats.correlation(x, y, **options), peer((y,), pearson, "pairings")),
        (stats.correlation(x, y, "kendall", **options), scipy.stats.kendalltau(x, y, **options)),
    ]:
        assert (ours.statistic, ours.pvalue) == pytest.approx((theirs.statistic, theirs.pvalue))


def test_statistics_with_ties_are_scipys():
    x, y = np.random.default_rng(2).integers(0, 9, (2, 300))
    for method, peer in [("spearman", scipy.stats.spearmanr), ("kendall", scipy.stats.kendalltau)]:
        ours = stats.correlation(x, y, method, samples=1)
        assert ours.statistic == pytest.approx(peer(x, y).statistic)


@pytest.mark.parametrize(
    "name", ["two_sample", "paired", "pearson", "spearman", "kendall", "mantel"]
)
def test_a_sampled_test_nears_the_exact_one(name):
    data = np.random.default_rng(3).integers(0, 5, (2, 6, 6) if name == "mantel" else (2, 8)) / 10
    test, more = (
        (getattr(stats, name), ()) if hasattr(stats, name) else (stats.correlation, (name,))
    )
    exact = test(*data, *more, alternative="less").pvalue
    sampled = test(*data, *more, alternative="less", samples=20_000, seed=1)
    assert (sampled.exact, sampled.size) == (False, 20_000)
    assert sampled.pvalue * 20_001 == pytest.approx(round(sampled.pvalue * 20_001))
    assert abs(sampled.pvalue - exact) < 5 * math.sqrt(0.25 / 20_000)
    assert test(*data, *more, alternative="less", samples=20_000, seed=1, threads=3) == sampled


def test_past_its_size_an_exact_test_names_samples():
    data = np.random.default_rng(4).normal(size=(2, 10_000))
    for test, more in [
        (stats.two_sample, ()),
        (stats.paired, ()),
        (stats.correlation, ("kendall",)),
    ]:
        with pytest.raises(ValueError, match="samples"):
            test(*data, *more)
        assert test(*data, *more, samples=5).size == 5
    with pytest.raises(ValueError, match="samples"):
        stats.mantel(*data.reshape(2, 100, 100))
