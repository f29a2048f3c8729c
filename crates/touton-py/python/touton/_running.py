"""The `threads`, `progress` and `max_memory` arguments of long-running calls."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple, TypeAlias

from ._arguments import DEFAULT_MEMORY, whole

Progress: TypeAlias = bool | Callable[[int, int], object] | None

# tqdm computes in floats, which overflow not far above this. A larger job is shown in percent.
_LARGEST_TOTAL = 10**300


class Settings(NamedTuple):
    threads: int  # 0 stands for all cores.
    progress: Callable[[int, int], object] | None
    max_memory: int = DEFAULT_MEMORY


@contextmanager
def running(
    threads: int | None, progress: Progress, max_memory: int = DEFAULT_MEMORY
) -> Iterator[Settings]:
    memory = whole("max_memory", max_memory, most=2**64 - 1)
    count = 0 if threads is None else whole("threads", threads, least=1)
    # Far more threads than cores only spin against each other.
    count = min(count, 4 * (os.cpu_count() or 1))
    if progress is True:
        with _bar() as report:
            yield Settings(count, report, memory)
    elif progress is None or progress is False:
        yield Settings(count, None, memory)
    elif callable(progress):
        yield Settings(count, progress, memory)
    else:
        raise TypeError("`progress` must be True, or a function of the rows done and the total")


@contextmanager
def _bar() -> Iterator[Callable[[int, int], None]]:
    try:
        from tqdm.auto import tqdm
    except ImportError:
        raise ImportError("progress=True needs tqdm: install it, or pass a function") from None

    with tqdm(unit="row", unit_scale=True) as bar:

        def report(done: int, total: int) -> None:
            if total >= _LARGEST_TOTAL:
                bar.unit, done, total = "%", 100 * done // total, 100
            if bar.total != total:
                # Setting `total` alone would leave a notebook's widget at its old maximum.
                bar.reset(total=total)
            bar.update(done - bar.n)

        yield report
