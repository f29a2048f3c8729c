"""Permutation tests and rank tests, exact with ties.

| Design                       | Test of the values | Test of the ranks                   |
| Two groups                   | `two_sample`       | `mann_whitney`                      |
| Pairs                        | `paired`           | `wilcoxon`                          |
| Several groups               | `anova`            | `kruskal`; `jonckheere` for a trend |
| Several treatments in blocks |                    | `friedman`                          |
| Two variables                | `correlation`      | `correlation`                       |
| Two distance matrices        | `mantel`           |                                     |

A test counts every rearrangement of the data, and raises a `ValueError` at once if that would take
too much time or memory. Sums that tie on paper tie here too, even if the data was computed. If it
cannot tell which do, a test raises a `ValueError`. The tests share these options:

- `alternative` is "two-sided", "less" or "greater". Each tail includes the rearrangements whose
  statistic equals the observed one.
- `two_sided` is "double" for twice the smaller one-sided p-value, as in SciPy, or "distance" for
  the probability of a statistic at least as far from its null mean as the observed one, as in R's
  coin.
- `strata=(x_labels, y_labels)` rearranges values only within their own stratum.
- `axis` runs a separate test on each 1-D slice of the data along that axis.
- `nan_policy` is "raise", or "omit" to drop a NaN together with the rest of its pair or block.
- `statistic=f` uses `f(x, y, axis)` as the test statistic. It is given many rearrangements at once,
  one in each row of x and y.
- `tolerance` is the error that each value may have, which settles a doubt about ties. Values tie if
  they are within twice that. With 0, each is the decimal that it prints as.
- `samples` runs a Monte Carlo test with that many random rearrangements. A one-sided p-value is
  then (count + 1) / (samples + 1), and a `seed` gives the same draws on any number of `threads`.
- `progress` is True for a progress bar, or a function that is called with the work done and the
  total.

>>> from touton import stats
>>> stats.two_sample([0.1, 0.2], [0.3, 0.0], alternative="greater").pvalue == 4 / 6
True
"""

import functools
import inspect
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any, Literal, ParamSpec, TypedDict

from numpy.typing import ArrayLike

from . import _arguments, _stats_data
from ._running import Progress
from ._stats_data import Statistic, Strata
from ._stats_result import Result, run_test

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = [
    "Result",
    "anova",
    "correlation",
    "friedman",
    "jonckheere",
    "kruskal",
    "mann_whitney",
    "mantel",
    "paired",
    "two_sample",
    "wilcoxon",
]

_P = ParamSpec("_P")


class _Options(TypedDict, total=False):
    tolerance: float | None
    samples: float | None
    seed: int | None
    threads: int | None
    progress: Progress


class UpperTailOptions(_Options, total=False):
    nan_policy: Literal["raise", "omit"]


class MantelOptions(_Options, total=False):
    alternative: Literal["two-sided", "less", "greater"]
    two_sided: Literal["double", "distance"]


class DirectedOptions(MantelOptions, UpperTailOptions):
    pass


class LocationOptions(DirectedOptions, total=False):
    axis: int | None


class GroupsOptions(LocationOptions, total=False):
    strata: Strata | None


class PairedOptions(LocationOptions, total=False):
    statistic: Statistic | None


class TwoSampleOptions(GroupsOptions, PairedOptions):
    pass


def _takes(options: type) -> Callable[[Callable[_P, Result]], Callable[_P, Result]]:
    """Make a test refuse other keywords than these, and show them in its signature for `help`."""
    types, shared = options.__annotations__, inspect.signature(run_test).parameters

    def decorate(test: Callable[_P, Result]) -> Callable[_P, Result]:
        signature = inspect.signature(test)
        own = list(signature.parameters.values())[:-1]
        own += [it.replace(annotation=types[name]) for name, it in shared.items() if name in types]
        names = {it.name for it in own if it.kind != it.VAR_POSITIONAL}

        @functools.wraps(test)
        def checked(*args: Any, **keywords: Any) -> Result:
            for name in keywords.keys() - names:
                raise TypeError(f"{test.__name__}() got an unexpected keyword argument {name!r}")
            return test(*args, **keywords)

        checked.__dict__["__signature__"] = signature.replace(parameters=own)
        return checked

    return decorate


@_takes(TwoSampleOptions)
def two_sample(x: ArrayLike, y: ArrayLike, **options: "Unpack[TwoSampleOptions]") -> Result:
    """Test `mean(x) - mean(y)`, over all splits of the values into two groups of those sizes.

    If both the spreads and the sizes of the groups differ, pass Welch's t as `statistic`.

    >>> from touton import stats
    >>> stats.two_sample([7, 9], [1, 3, 8])
    Result(statistic=4.0, pvalue=0.4, exact=True, size=10)
    """
    return run_test("two_sample", {"x": x, "y": y}, **options)


@_takes(GroupsOptions)
def mann_whitney(x: ArrayLike, y: ArrayLike, **options: "Unpack[GroupsOptions]") -> Result:
    """The Mann-Whitney test, also called the Wilcoxon rank-sum test, with mid-ranks for ties.

    The statistic is U for x: the number of pairs in which the value from x is the greater, with a
    tie counted as a half. With `strata`, the values of all the strata are ranked together.

    >>> from touton import stats
    >>> stats.mann_whitney([3, 4, 5], [1, 2, 3], alternative="greater")
    Result(statistic=8.5, pvalue=0.1, exact=True, size=20)
    """
    return run_test("mann_whitney", {"x": x, "y": y}, **options)


@_takes(PairedOptions)
def paired(x: ArrayLike, y: ArrayLike | None = None, **options: "Unpack[PairedOptions]") -> Result:
    """Test `mean(x - y)`, over all signs of the differences. With no y, x holds the differences.

    With `statistic`, x and y are swapped within pairs, and y is 0 if it was not given.

    >>> from touton import stats
    >>> stats.paired([0.3, 0.4, 1, 0.9], [0.1, 0.6, 0.8, 0.2], alternative="greater").pvalue
    0.25
    """
    return run_test("paired", _pairs(x, y), **options)


@_takes(LocationOptions)
def wilcoxon(
    x: ArrayLike,
    y: ArrayLike | None = None,
    zero_method: Literal["wilcox", "pratt"] = "wilcox",
    **options: "Unpack[LocationOptions]",
) -> Result:
    """The Wilcoxon signed-rank test, with mid-ranks for ties. With no y, x holds the differences.

    The statistic is the sum of the ranks of the positive differences. "wilcox" drops the zero
    differences before ranking, and "pratt" drops them after.

    >>> from touton import stats
    >>> stats.wilcoxon([2, 2, -1, 0, 5], alternative="greater")
    Result(statistic=9.0, pvalue=0.125, exact=True, size=32)
    """
    method = _arguments.text("zero_method", zero_method)
    return run_test("wilcoxon", _pairs(x, y), method=method, **options)


@_takes(UpperTailOptions)
def anova(*groups: ArrayLike, **options: "Unpack[UpperTailOptions]") -> Result:
    """A one-way analysis of variance, over all splits of the values into groups of those sizes.

    The statistic is F, and the p-value is its upper tail.

    >>> from touton import stats
    >>> stats.anova([1, 2], [3, 4], [5, 6]).statistic
    16.0
    """
    return run_test("anova", _named("groups", groups), **options)


@_takes(UpperTailOptions)
def kruskal(*groups: ArrayLike, **options: "Unpack[UpperTailOptions]") -> Result:
    """The Kruskal-Wallis test, with mid-ranks for ties.

    The statistic is H, corrected for ties, and the p-value is its upper tail.

    >>> from touton import stats
    >>> stats.kruskal([1, 2], [3, 4], [5, 6]).pvalue == 1 / 15
    True
    """
    return run_test("kruskal", _named("groups", groups), **options)


@_takes(DirectedOptions)
def jonckheere(*groups: ArrayLike, **options: "Unpack[DirectedOptions]") -> Result:
    """The Jonckheere-Terpstra test of a trend over groups that are given in order.

    The statistic is the number of pairs of values from different groups in which the later group
    has the greater value, with a tie counted as a half. So "greater" tests for an increasing trend.

    >>> from touton import stats
    >>> stats.jonckheere([1, 2], [2, 4], [5, 6], alternative="greater").statistic
    11.5
    """
    return run_test("jonckheere", _named("groups", groups), **options)


@_takes(UpperTailOptions)
def friedman(*treatments: ArrayLike, **options: "Unpack[UpperTailOptions]") -> Result:
    """Friedman's test, over all permutations of the treatments within each block.

    Entry i of each treatment belongs to block i. The statistic is the chi-square statistic,
    corrected for ties, and the p-value is its upper tail.

    >>> from touton import stats
    >>> stats.friedman([1, 4, 2], [2, 5, 3], [3, 7, 9]).pvalue == 1 / 36
    True
    """
    return run_test("friedman", _named("treatments", treatments), **options)


@_takes(DirectedOptions)
def correlation(
    x: ArrayLike,
    y: ArrayLike,
    method: Literal["pearson", "spearman", "kendall"] = "pearson",
    **options: "Unpack[DirectedOptions]",
) -> Result:
    """Test Pearson's r, Spearman's rho with mid-ranks or Kendall's tau-b, by permuting y.

    >>> from touton import stats
    >>> stats.correlation([1, 2, 3, 4], [2, 3, 5, 8], "kendall", alternative="greater").pvalue * 24
    1.0
    """
    kind = _arguments.text("method", method)
    return run_test("correlation", {"x": x, "y": y}, method=kind, **options)


@_takes(MantelOptions)
def mantel(a: ArrayLike, b: ArrayLike, **options: "Unpack[MantelOptions]") -> Result:
    """Mantel's test: Pearson's r between the off-diagonal entries of two square matrices.

    The rows and columns of b are rearranged together. The diagonals are ignored, and a matrix may
    be a condensed vector, as `scipy.spatial.distance.pdist` gives. DataFrames are matched by
    label.

    >>> from touton import stats
    >>> road = [[0, 1, 4], [1, 0, 2], [4, 2, 0]]
    >>> stats.mantel(road, [1, 4, 2], alternative="greater").pvalue * 6
    1.0
    """
    return run_test("mantel", _stats_data.squares(a=a, b=b), **options)


def _named(argument: str, lists: Sequence[ArrayLike]) -> dict[str, ArrayLike]:
    return {f"{argument}[{index}]": values for index, values in enumerate(lists)}


def _pairs(x: ArrayLike, y: ArrayLike | None) -> dict[str, ArrayLike]:
    return {"x": x} if y is None else {"x": x, "y": y}
