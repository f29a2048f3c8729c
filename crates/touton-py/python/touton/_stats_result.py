"""The result of an exact test, and the one path by which every test reaches the Rust code."""

import math
import warnings
from collections.abc import Iterator, Mapping
from contextlib import nullcontext
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from . import _arguments, _native, _stats_data, _tables
from ._running import Progress, Settings, running
from ._stats_data import DataColumn, Statistic, Strata, TestRequest

# These are arrays when a test is given `axis`. `Any` stands for that case, so that callers who
# never use `axis` need not narrow the type.
_FloatOrArray: TypeAlias = float | Any
_IntOrArray: TypeAlias = int | Any

_ALL_CORES = Settings(threads=0, progress=None)
_SHORTENED_FROM = 10**100
_RANK_TESTS = ("mann_whitney", "wilcoxon", "kruskal", "jonckheere", "friedman")
_PAIRED_TESTS = ("paired", "wilcoxon", "correlation", "friedman")


class _NoLocationError(ValueError, AttributeError):
    """It is also an `AttributeError`, so that `hasattr` and `inspect` work on any result."""


class _Located:
    """A slot that is not a dataclass field, so that equality, repr and pickles ignore it."""

    __slots__ = ("_location",)
    _location: tuple[_native.Location, Settings]


@dataclass(frozen=True, slots=True)
class Result(_Located):
    """The result of a test. It unpacks as `statistic, pvalue`.

    `exact` says whether every rearrangement was counted, and `size` is the number that were counted
    or drawn. With `axis`, `statistic` and `pvalue` are arrays, and with `nan_policy="omit"` so is
    `size`.

    >>> from touton import stats
    >>> result = stats.two_sample([4, 5, 6], [1, 2, 3])
    >>> statistic, pvalue = result
    >>> pvalue, result.estimate, result.confidence_interval(0.9)
    (0.1, 3.0, (1.0, 5.0))
    """

    statistic: _FloatOrArray
    pvalue: _FloatOrArray
    exact: bool
    size: _IntOrArray

    def __iter__(self) -> Iterator[_FloatOrArray]:
        return iter((self.statistic, self.pvalue))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Result):
            return NotImplemented
        pairs = zip(self._fields(), other._fields(), strict=True)
        return all(ours is theirs or np.array_equal(ours, theirs) for ours, theirs in pairs)

    def __repr__(self) -> str:
        with np.printoptions(formatter={"object": _brief}):
            statistic, pvalue, exact, size = map(_brief, self._fields())
        return f"Result(statistic={statistic}, pvalue={pvalue}, exact={exact}, size={size})"

    def _fields(self) -> tuple[Any, ...]:
        return self.statistic, self.pvalue, self.exact, self.size

    @property
    def estimate(self) -> float:
        """The estimated shift of x relative to y.

        For `two_sample` and `paired` it is the statistic, and for `mann_whitney` and `wilcoxon` it
        is the Hodges-Lehmann estimate. It raises a `ValueError` for any other test, for a test with
        `strata`, `axis` or `statistic`, and for a result that was copied or unpickled.
        """
        try:
            location, settings = self._located()
            return location.estimate(settings)
        except ValueError as error:
            raise _NoLocationError(*error.args) from None

    def confidence_interval(self, confidence_level: float = 0.95) -> tuple[float, float]:
        """Return `(low, high)`, the interval of the shifts that the test does not reject.

        It exists for the same results as `estimate`. An end is infinite if the data cannot bound
        it, or if the test was one-sided. The interval of a rank test is conservative with ties, and
        uses the normal approximation for more than about 700 values in each group, or 6,000 pairs.
        """
        location, settings = self._located()
        return location.interval(_tables.decimal("confidence_level", confidence_level), settings)

    def _located(self) -> tuple[_native.Location, Settings]:
        if not hasattr(self, "_location"):
            raise ValueError(
                "this result has no estimate or confidence interval: it was constructed, copied or "
                "unpickled, or it comes from a test along an `axis` or of integers past 84 bits"
            )
        return self._location


# Pickles name the class by its public module.
Result.__module__ = "touton.stats"


def run_test(
    test: str,
    data: Mapping[str, ArrayLike],
    *,
    method: str | None = None,
    alternative: str = "two-sided",
    two_sided: str = "double",
    strata: Strata | None = None,
    axis: int | None = None,
    nan_policy: str = "raise",
    statistic: Statistic | None = None,
    tolerance: float | None = None,
    samples: float | None = None,
    seed: int | None = None,
    threads: int | None = None,
    progress: Progress = None,
) -> Result:
    """Run a test on its data, which is keyed by the names that messages should use."""
    needs_only_order = test in _RANK_TESTS or method in ("spearman", "kendall")
    data = _stats_data.aligned(data, axis, is_paired=test in _PAIRED_TESTS)
    arrays = []
    for name, given in data.items():
        array = _stats_data.read(name, given, needs_only_order=needs_only_order)
        if axis is None and array.ndim != 1:
            hint = ": pass a list of lists with a star, as in f(*groups)" if "[" in name else ""
            raise ValueError(f"`{name}` must have 1 dimension, but has {array.ndim}{hint}")
        arrays.append(array)
    shape = None
    if axis is not None:
        arrays = _stats_data.along_axis(arrays, axis)
        shape = arrays[0].shape[:-1]
    is_compressed = needs_only_order and _stats_data.has_huge_integers(arrays)
    if is_compressed:
        if tolerance:
            raise ValueError("numbers with more digits than a float holds take no `tolerance`")
        arrays = _stats_data.with_small_integers(arrays, subtract=test == "wilcoxon")

    request = TestRequest(
        test=test,
        method=method,
        alternative=_arguments.text("alternative", alternative),
        two_sided=_arguments.text("two_sided", two_sided),
        nan_policy=_arguments.text("nan_policy", nan_policy),
        tolerance=None if tolerance is None else _tables.decimal("tolerance", tolerance),
        samples=_sample_count(samples),
        seed=0 if samples is None and seed is None else _arguments.seed_of(seed),
        strata=None if strata is None else _stats_data.numbered_strata(strata, data, axis),
        slices=None if shape is None else math.prod(shape),
    )
    columns = [_stats_data.column(array) for array in arrays]
    # A small test takes less time than `running` does.
    has_defaults = threads is None and progress is None
    with nullcontext(_ALL_CORES) if has_defaults else running(threads, progress) as settings:
        if statistic is None:
            found = _native.permutation_test(request, columns, settings)
        else:
            found = _run_custom(request, columns, statistic, settings)

    statistics, pvalues, exact, sizes, location = found
    if shape is None:
        result = Result(statistics[0], pvalues[0], exact, sizes[0])
        if not is_compressed:
            object.__setattr__(result, "_location", (location, Settings(settings.threads, None)))
        return result
    if doubts := sum(map(math.isnan, pvalues)):
        message = (
            f"the ties of {doubts} of the {len(pvalues)} slices are in doubt, so their "
            "p-values are NaN. Give `tolerance`, the error that each value may have"
        )
        warnings.warn(message, stacklevel=4)
    size_type = np.int64 if max(sizes) < 2**63 else object
    size = np.array(sizes, size_type).reshape(shape) if nan_policy == "omit" else sizes[0]
    return Result(np.reshape(statistics, shape)[()], np.reshape(pvalues, shape)[()], exact, size)


def _run_custom(
    request: TestRequest, columns: list[DataColumn], statistic: Statistic, settings: Settings
) -> "_native._Found":
    if not callable(statistic):
        raise TypeError("`statistic` must be a function of x, y and axis")
    test, reply = _native.CustomTest(request, columns, settings.progress is not None), None
    try:
        while True:
            step = test.step(reply)
            if len(step) == 5:
                return step
            if len(step) == 3:
                reply = _stats_data.evaluate(statistic, *step)
            elif settings.progress is not None:
                settings.progress(*step)
                reply = np.empty(0)
    finally:
        # A traceback would keep the test's thread waiting.
        del test


def _brief(value: object) -> str:
    """An exact test can count a number of rearrangements that Python refuses to print."""
    if isinstance(value, int) and value >= _SHORTENED_FROM:
        return f"<about {Decimal(value):.3e}>"
    return repr(value)


def _sample_count(samples: Any) -> int | None:
    is_whole_float = isinstance(samples, float | np.floating) and float(samples).is_integer()
    return _arguments.whole_or_none("samples", int(samples) if is_whole_float else samples, least=1)
