"""Ties in computed data, doubts and `tolerance`. The Rust tests try many more disguises."""

import inspect
import subprocess
import sys
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from touton import stats

A = np.array([70.2, 81.5, 64.3, 90.4, 58.7, 77.0])
B = np.array([70.1, 81.4, 64.2, 90.3, 58.6, 77.1])
TRIPLES = [
    [[5.3, 5.1, 5.2], [5.3, 5.1, 5.0], [5.2, 5.0, 5.1], [5.1, 5.3, 5.2]],
    [[5.2, 5.2, 5.2], [5.3, 5.2, 5.1], [5.2, 5.4, 5.1], [5.4, 5.3, 5.1]],
]
# They are either whole numbers with errors, or measurements that differ.
UNCLEAR = np.array([1, 2, 2, 3, 2, 3, 4, 4]) + 1e-8 * np.sqrt([2, 3, 5, 6, 7, 10, 11, 13])


def means(x, y, axis):
    return x.mean(axis) - y.mean(axis)


@pytest.mark.parametrize(
    ("test", "data", "pvalue"),
    [
        (stats.mann_whitney, np.mean(TRIPLES, axis=2), 6 / 35),
        (stats.wilcoxon, [(A - B) / 7], 7 / 32),
        (stats.paired, [(A - B) / 7], 7 / 32),
        (stats.wilcoxon, [np.float32(A) - np.float32(B)], 7 / 32),
        (
            stats.two_sample,
            np.float32([[0.1, 0.2, 0.3, 0.7], [0.4, 0.5, 0.6, 0.8]]).astype(float),
            1 / 5,
        ),
        (stats.two_sample, np.float32([[0.1, 0.2, 0.3, 0.4], [0.5, 0.6, 0.7, 9.96921e36]]), 1 / 35),
        (stats.mann_whitney, 1 - np.exp(-np.arange(26, 34)).reshape(2, 4), 1 / 35),
        (
            stats.anova,
            [[99999999, 1 / 3, 2 / 3], [1 / 3, 2 / 3, 1], [10 / 3, 11 / 3, 4]],
            117 / 140,
        ),
        (
            lambda x, y: stats.two_sample(x, y, statistic=means),
            1e7 + np.array([[0.6, 0.4, 0.4, 0.2], [0.6, 0.6, 0.7, 0.8]]),
            3 / 35,
        ),
    ],
)
def test_computed_data_has_the_p_value_that_it_has_on_paper(test, data, pvalue):
    assert test(*data).pvalue == pvalue


def test_a_tiny_value_beside_a_grid_is_not_taken_for_zero():
    data = [1e-9, 1 / 3, 1, 2, 3, 3e9]
    with pytest.raises(ValueError, match="doubt"):
        stats.wilcoxon(data)
    assert stats.wilcoxon(data, tolerance=0).pvalue == 1 / 32


def test_a_doubt_shows_both_p_values_and_a_tolerance_picks_one():
    x, y = UNCLEAR.reshape(2, 4)
    apart, tied = (stats.mann_whitney(x, y, tolerance=it).pvalue for it in (0, 1e-7))
    assert (apart, tied) == (2 / 35, stats.mann_whitney(x.round(), y.round()).pvalue)
    with pytest.raises(ValueError, match=f"{apart} or {tied}.*`tolerance`"):
        stats.mann_whitney(x, y)
    for bad in [-1, np.inf, np.nan]:
        with pytest.raises(ValueError, match="tolerance"):
            stats.mann_whitney(x, y, tolerance=bad)


@pytest.mark.parametrize("options", [{}, {"samples": 999, "seed": 1}, {"statistic": means}])
def test_slices_in_doubt_get_nan_and_one_warning(options):
    data = np.array([UNCLEAR, UNCLEAR.round(), UNCLEAR])
    with pytest.warns(UserWarning, match="2 of the 3 slices") as caught:
        result = stats.two_sample(data[:, :4], data[:, 4:], axis=1, **options)
    assert [it.filename for it in caught] == [__file__]
    clear = stats.two_sample(data[1, :4], data[1, 4:], **options)
    np.testing.assert_equal(result.pvalue, [np.nan, clear.pvalue, np.nan])
    settled = stats.two_sample(data[:, :4], data[:, 4:], axis=1, tolerance=1e-7, **options)
    assert list(settled.pvalue) == [clear.pvalue] * 3


@pytest.mark.parametrize(
    "test", [stats.two_sample, stats.paired, stats.mann_whitney, stats.wilcoxon]
)
def test_continuous_floats_are_not_in_doubt(test):
    x, y = np.random.default_rng(0).normal(size=(2, 1000, 6))
    assert not np.isnan(test(x, y, axis=1).pvalue).any()


def test_a_statistic_that_jumps_keeps_its_steps():
    def above(x, y, axis):
        return (x > 0.3).mean(axis) - (y > 0.3).mean(axis)

    x, y = np.array([[0.3, 0.5, 0.6, 0.7, 0.4], [0.1, 0.3, 0.3, 0.2, 0.9]])
    assert (
        stats.two_sample(x, y, statistic=above).pvalue == stats.two_sample(x > 0.3, y > 0.3).pvalue
    )


def test_long_numbers_are_exact_or_refused():
    large = 17 * 10**17 + pd.array([4, 5, 6, None, 1, 2, 3], "Int64")
    decimals = [1 + Decimal(it) / 10**20 for it in (4, 5, 6, 1, 2, 3)]
    wide = 1 + np.finfo(np.longdouble).eps * np.longdouble([4, 5, 6, 1, 2, 3])
    for data in [large, decimals, wide]:
        options = {"alternative": "greater", "nan_policy": "omit"}
        assert tuple(stats.mann_whitney(data[:-3], data[-3:], **options)) == (9, 1 / 20)
    with pytest.raises(ValueError, match="false ties"):
        stats.two_sample(decimals[:3], decimals[3:])


def test_each_test_shows_its_own_options_and_takes_no_others():
    assert list(inspect.signature(stats.anova).parameters)[:3] == [
        "groups",
        "nan_policy",
        "tolerance",
    ]
    assert inspect.signature(stats.paired).parameters["alternative"].default == "two-sided"
    with pytest.raises(TypeError, match=r"anova.*'alternative'"):
        stats.anova([1, 2], [3, 4], alternative="less")


def test_python_exits_while_a_daemon_thread_is_inside_a_statistic():
    program = """
import sys, threading, time
from touton import stats

inside = threading.Event()
def slow(x, y, axis):
    inside.set()
    while True:
        time.sleep(0.001)

class Lingers:
    def __del__(self, sleep=time.sleep):
        sleep(0.1)

threading.Thread(target=lambda: stats.paired([1, 2], statistic=slow), daemon=True).start()
inside.wait()
# The thread then wakes while Python is shutting down.
sys.modules["lingers"] = Lingers()
"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=60)
    assert (run.returncode, run.stderr) == (0, b"")
