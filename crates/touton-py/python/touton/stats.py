"""Permutation tests, exact or sampled.

Each test is exact unless `samples` is given, and past its stated size it raises a `ValueError` at
once. A tail includes ties, and "two-sided" is twice the smaller tail, at most 1. With `samples`, a
tail is (count + 1) / (samples + 1), and a `seed` fixes the draws on any number of threads.

Sums that tie on paper tie here too: each input is taken as uncertain by half a unit in the last
place of the largest, in its own dtype, unless all are whole numbers.

>>> from touton import stats
>>> stats.two_sample([0.1, 0.2], [0.3, 0.0], alternative="greater").pvalue == 4 / 6
True
"""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments, _native
from ._running import Progress, running

__all__ = ["Result", "correlation", "mantel", "paired", "two_sample"]


@dataclass(frozen=True, slots=True)
class Result:
    """What a test found. `size` is the number of rearrangements that it counted."""

    statistic: float
    pvalue: float
    exact: bool
    size: int


def two_sample(
    x: ArrayLike,
    y: ArrayLike,
    *,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    samples: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Result:
    """Test the mean of x less the mean of y, over which values are in which group.

    An exact test takes up to 28 against 28, or more where one group is smaller.

    >>> from touton import stats
    >>> stats.two_sample([7, 9], [1, 3, 8])
    Result(statistic=4.0, pvalue=0.4, exact=True, size=10)
    """
    request = _request("two_sample", alternative, samples, seed)
    return _run(request, _measured("x", x), _measured("y", y), threads, progress)


def paired(
    x: ArrayLike,
    y: ArrayLike,
    *,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    samples: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Result:
    """Test the mean of x - y, over the signs of the differences.

    An exact test takes up to 56 pairs.

    >>> from touton import stats
    >>> stats.paired([0.3, 0.4, 1, 0.9], [0.1, 0.6, 0.8, 0.2], alternative="greater").pvalue
    0.25
    """
    request = _request("paired", alternative, samples, seed)
    return _run(request, _measured("x", x), _measured("y", y), threads, progress)


def correlation(
    x: ArrayLike,
    y: ArrayLike,
    method: Literal["pearson", "spearman", "kendall"] = "pearson",
    *,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    samples: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Result:
    """Test Pearson's r, Spearman's rho with mid-ranks or Kendall's tau-b, over the orders of y.

    An exact test takes up to 17 values, or 15 for Kendall's.

    >>> from touton import stats
    >>> stats.correlation([1, 2, 3, 4], [2, 3, 5, 8], "kendall", alternative="greater").pvalue * 24
    1.0
    """
    if _arguments.text("method", method) not in ("pearson", "spearman", "kendall"):
        raise ValueError("`method` must be pearson, spearman or kendall")
    request = _request(method, alternative, samples, seed)
    return _run(request, _measured("x", x), _measured("y", y), threads, progress)


def mantel(
    a: ArrayLike,
    b: ArrayLike,
    *,
    alternative: Literal["two-sided", "less", "greater"] = "two-sided",
    samples: int | None = None,
    seed: int | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Result:
    """Test Pearson's r of two square matrices off their diagonals.

    The rows and columns of b are rearranged together. An exact test takes up to 15 rows.

    >>> from touton import stats
    >>> road = [[0, 1, 4], [1, 0, 2], [4, 2, 0]]
    >>> stats.mantel(road, road, alternative="greater").pvalue * 6
    1.0
    """
    request = _request("mantel", alternative, samples, seed)
    return _run(request, _matrix("a", a), _matrix("b", b), threads, progress)


class _Request(NamedTuple):
    test: str
    alternative: str
    samples: int | None
    seed: int


class _Measured(NamedTuple):
    values: NDArray[np.float64]
    uncertainty: float


def _request(test: str, alternative: str, samples: int | None, seed: int | None) -> _Request:
    alternative = _arguments.text("alternative", alternative)
    samples = _arguments.whole_or_none("samples", samples, least=1)
    return _Request(test, alternative, samples, _arguments.seed_of(seed))


def _run(
    request: _Request, x: _Measured, y: _Measured, threads: int | None, progress: Progress
) -> Result:
    with running(threads, progress) as settings:
        return Result(*_native.permutation_test(request, x, y, settings))


def _measured(name: str, data: ArrayLike) -> _Measured:
    values = _arguments.floats(name, data, dimensions=1)
    return _Measured(values, _uncertainty(values, data))


def _matrix(name: str, data: ArrayLike) -> _Measured:
    values = _arguments.floats(name, data, dimensions=2)
    if values.shape[0] != values.shape[1]:
        raise ValueError(f"`{name}` has shape {values.shape}, but must be square")
    off_diagonal = values[~np.eye(len(values), dtype=bool)]
    return _Measured(values.reshape(-1), _uncertainty(off_diagonal, data))


def _uncertainty(values: NDArray[np.float64], given: ArrayLike) -> float:
    """Half the gap between floats at the largest value, in the type that the data came in."""
    dtype = np.asarray(given).dtype
    finite = values[np.isfinite(values)]
    if dtype.kind in "biu" or finite.size == 0:
        return 0.0
    digits = np.finfo(dtype if dtype in (np.float16, np.float32) else np.float64).nmant + 1
    _, exponent = np.frexp(np.abs(finite).max())
    # A float too large to have a fraction may still have been rounded.
    if exponent <= digits and np.all(finite == np.round(finite)):
        return 0.0
    return float(np.ldexp(0.5, exponent - digits))
