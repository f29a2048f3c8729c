"""Classes and statistics, beside Permuta and NumPy. `cargo xtask bench python` runs it."""

import time
from collections import Counter
from collections.abc import Callable

import numpy as np
from permuta import Av, Perm

import touton
from touton import perm


def seconds(work: Callable[[], object]) -> float:
    """The best of as many runs as fit in a third of a second."""
    times: list[float] = []
    while sum(times) < 0.3:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def show(name: str, ours: Callable[[], object], **peers: Callable[[], object]) -> None:
    own = seconds(ours)
    ratios = "".join(f"  {seconds(work) / own:.1f}x {peer}" for peer, work in peers.items())
    print(f"{name:58}{own:9.4f} s{ratios}", flush=True)


def lex(n: int) -> touton.Listing[int]:
    return touton.listing("lex", n=n)


def permuta_count() -> int:
    Av.clear_cache()
    return int(Av.from_string("1324").count(10))


def numpy_inversions(rows: np.ndarray) -> np.ndarray:
    columns, total = np.ascontiguousarray(rows.T), np.zeros(len(rows), np.uint8)
    for later in range(1, len(columns)):
        total += (columns[:later] > columns[later]).sum(axis=0, dtype=np.uint8)
    return total


def classes() -> None:
    show("Count 1324, n=10", lambda: lex(10).size_where(avoid="1324"), Permuta=permuta_count)
    for n in (16, 20):
        show(f"List 1324, n={n}", lambda n=n: lex(n).where(avoid="1324"))
    for n, patterns in [(60, "123 132 231"), (20, "1234 1243 1324 1342 1432 2143 2413")]:
        for it in patterns.split():
            show(f"Count {it}, n={n}", lambda n=n, it=it: lex(n).size_where(avoid=it))
    thirteen = lex(13).where(avoid="1324")
    show(f"{thirteen.size:,} rows of 1324, n=13", lambda: sum(map(len, thirteen.blocks())))
    for name, listing in [
        ("1324, n=20", lex(20).where(avoid="1324")),
        ("the derangements of 100", touton.derangements(range(100)).indices),
        ("the involutions of 100", lex(100).where(cycle_lengths=[1, 2])),
    ]:
        show(f"1,000 samples of {name}", lambda it=listing: it.sample(1000))
    beads = touton.listing("lex", counts=[6, 6, 6])
    show("Necklaces of 6,6,6, as an array", lambda: beads.where(up_to="rotation").to_numpy())


def statistics() -> None:
    show(
        "des and maj, n=9",
        lambda: lex(9).distribution("des", "maj"),
        Permuta=lambda: Counter(
            (it.count_descents(), it.major_index()) for it in Perm.of_length(9)
        ),
    )
    for names, n in [
        ("des maj", 30),
        ("des", 100),
        ("inv", 50),
        ("exc", 18),
        ("cyc", 11),
        ("lis", 11),
    ]:
        show(f"{names}, n={n}", lambda n=n, names=names: lex(n).distribution(*names.split()))
    show("inv over 1324, n=16", lambda: lex(16).where(avoid="1324").distribution("inv"))
    for dtype in (np.uint8, np.int64):
        rows, name = lex(12).sample(200_000, seed=1).astype(dtype), np.dtype(dtype).name
        assert (perm.statistic("inv", rows) == numpy_inversions(rows)).all()
        show(
            f"Inversions of 200,000 rows of 12, {name}",
            lambda it=rows: perm.statistic("inv", it),
            columns=lambda it=rows: numpy_inversions(it),
            broadcast=lambda it=rows: np.triu(it[:, :, None] > it[:, None, :]).sum(axis=(1, 2)),
        )
        show(
            "Their inverses", lambda it=rows: perm.inverse(it), argsort=lambda it=rows: it.argsort()
        )


if __name__ == "__main__":
    classes()
    statistics()
