"""The keyword arguments that the exact tests share."""

import functools
import inspect
from collections.abc import Callable
from typing import Any, Literal, ParamSpec, TypedDict

from ._running import Progress
from ._stats_data import Statistic, Strata
from ._stats_result import Result, run_test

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


def takes(options: type) -> Callable[[Callable[_P, Result]], Callable[_P, Result]]:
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
