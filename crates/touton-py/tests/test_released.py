"""What users stored with a release: pickles, and the results of seeds and tests.

The records are in xtask/released/python. Add cases freely, but never change one.
Run this file as a script, with the release installed, to record the new cases.
"""

import json
import pickle
from pathlib import Path

import numpy as np
import pytest

import touton
from touton import Score, stats

RECORDS = Path(__file__).parents[3] / "xtask/released/python"
RESULTS = json.loads((RECORDS / "results.json").read_text())
PICKLES = sorted(path.stem for path in (RECORDS / "pickles").glob("*.pickle"))

# Pickles.

TABLE = [[0, 0.1, 4], [2, 0, -7], [3, 5, 0]]
BAND = [[abs(position - value) < 3 for value in range(6)] for position in range(6)]

PICKLED = {
    "listing": lambda: touton.listing("min-flip", n=3, k=4, spin=3),
    "listing-start": lambda: touton.listing("corbett", start=[2, 0, 1]),
    "listing-counts": lambda: touton.listing("cool-lex", counts=[2, 1, 2]),
    "listing-choose": lambda: touton.listing("lex", n=5, choose=2).shard(1, 3),
    "listing-reversed-slice": lambda: touton.listing("lex", n=30)[10**30 : 10**30 + 9][::-1],
    "permutations": lambda: touton.permutations(["a", None, 2.5], 2),
    "combinations": lambda: touton.combinations("abcde", 3)[::-1],
    "distinct-permutations": lambda: touton.distinct_permutations("banana")[5:],
    "score": lambda: (
        Score.linear(TABLE) + Score.path(TABLE) + Score.tour(TABLE) + Score.quadratic(TABLE, TABLE)
    ),
    "score-ordering": lambda: 2 * Score.ordering(TABLE),
    "constrained": lambda: touton.derangements("abcde").where(before=["ab"], fixed={0: "c"})[1:],
    "up-to": lambda: touton.listing("lex", n=5).where(up_to=("rotation", "reflection")),
    "r-of-a-multiset": lambda: touton.distinct_permutations("banana", 3),
    "flip": lambda: touton.listing("flip", counts=[3, 2, 2])[20:60],
    "allowed": lambda: touton.listing("lex", n=6).where(allowed=BAND).shard(1, 2),
    "constrained-repeats": lambda: touton.distinct_permutations("aabbc").where(before=["ca"])[::-1],
    "constrained-choices": lambda: touton.listing("lex", n=5, choose=3).where(fixed={-1: 2}),
    "counts": lambda: Score.linear(TABLE).compare(touton.listing("lex", n=3), 0),
    "move": lambda: next(touton.listing("twisted", n=3).moves()),
    "picture": lambda: touton.Picture("<svg/>"),
    "report": lambda: touton.check(touton.listing("min-flip", n=3)),
    "sorting": lambda: touton.shortest_sort((2, 0, 1)),
    "result": lambda: stats.two_sample([7, 9], [1, 3, 8]),
}


def meaning(value):
    if isinstance(value, Score):
        return value.least(touton.listing("lex", n=3), 6)
    return type(value), value, str(value), list(value) if isinstance(value, touton.Listing) else []


@pytest.mark.parametrize("name", PICKLES)
def test_a_released_pickle_keeps_its_meaning(name):
    stored = pickle.loads((RECORDS / f"pickles/{name}.pickle").read_bytes())
    assert meaning(stored) == meaning(PICKLED[name]())


# Results. The data has no float32, no huge values and no earlier subtraction, so what ties in it is
# not in doubt.


def data(kind, size, seed):
    """Knuth's MMIX generator is written out here, because NumPy does not promise its streams."""
    draws = []
    for _ in range(size):
        seed = (seed * 6364136223846793005 + 1442695040888963407) % 2**64
        draws.append(seed >> 11)
    draws = np.array(draws)
    return {"whole": draws % 7, "tenths": draws % 30 / 10, "floats": draws / 2**53}[kind]


def run_test(test, kind, size, **options):
    if test == "mantel":
        a, b = (data(kind, size * size, seed).reshape(size, size) for seed in (1, 2))
        result = stats.mantel(a, b, **options)
    elif test == "two_sample":
        result = stats.two_sample(data(kind, size, 1), data(kind, size + 3, 2), **options)
    elif test == "paired":
        result = stats.paired(data(kind, size, 1), data(kind, size, 2), **options)
    else:
        result = stats.correlation(data(kind, size, 1), data(kind, size, 2), test, **options)
    return [result.statistic, result.pvalue, result.exact, result.size]


def lex(n):
    return touton.listing("lex", n=n)


CONSTRAINED = {
    "flip": lambda: touton.listing("flip", counts=[9, 8, 7]),
    "derangements": lambda: touton.derangements(range(18)),
    "round table": lambda: lex(14).where(up_to=("rotation", "reflection")),
    "loose before": lambda: lex(16).where(before=[(0, 1), (1, 2), (5, 6)]),
    "blocks": lambda: lex(16).where(allowed=np.equal.outer(np.arange(16) % 4, np.arange(16) % 4)),
    "chains": lambda: lex(90).where(before=[(it, it + 3) for it in range(87)]),
    "no constraint": lambda: lex(9).where(fixed={}),
    "fixed repeats": lambda: touton.listing("lex", counts=[4, 3, 3]).where(fixed={2: 1}),
    "choices of repeats": lambda: touton.distinct_permutations([0, 0, 0, 1, 1, 2, 3], 5),
}


def result_cases():
    cases = {}
    for test in ["two_sample", "paired", "pearson", "spearman", "kendall", "mantel"]:
        for kind in ["whole", "tenths", "floats"]:
            for size, options in [
                (7, {"alternative": "less"}),
                (7, {"alternative": "greater"}),
                (8, {}),
                (7, {"alternative": "less", "samples": 999, "seed": 0}),
                # Enough draws for several jobs, each of which has a generator of its own.
                (12 if test == "mantel" else 40, {"samples": 20_000, "seed": 2**64 - 1}),
            ]:
                name = " ".join(map(str, [test, kind, size, *options.values()]))
                cases[name] = lambda it=(test, kind, size), options=options: run_test(
                    *it, **options
                )
    for name, listing in {
        "lex": touton.listing("lex", n=25),
        "twisted": touton.listing("twisted", n=4),
        "reversed slice": touton.listing("corbett", n=6)[100:300][::-1],
        "repeats": touton.listing("cool-lex", counts=[3, 2, 2]),
        "choices": touton.listing("combinations", n=49, choose=6),
    }.items():
        cases[f"sample {name}"] = lambda it=listing: it.sample(2, seed=7).ravel().tolist()
    for name, make in CONSTRAINED.items():
        cases[f"sample {name}"] = lambda it=make: it().sample(3, seed=7).ravel().tolist()
        cases[f"ranks {name}"] = lambda it=make: [str(it().size), *it()[it().size * 5 // 7]]
    return cases


RESULT_CASES = result_cases()


@pytest.mark.parametrize("name", RESULTS)
def test_a_released_result_is_unchanged(name):
    # One draw more or less moves a p-value by far more than this.
    expected = [
        pytest.approx(it, rel=1e-10, abs=1e-14) if isinstance(it, float) else it
        for it in RESULTS[name]
    ]
    assert RESULT_CASES[name]() == expected


def test_the_records_are_there():
    assert PICKLES and RESULTS


def record():
    for name in PICKLED.keys() - PICKLES:
        (RECORDS / f"pickles/{name}.pickle").write_bytes(pickle.dumps(PICKLED[name](), protocol=4))
    results = RESULTS | {name: run() for name, run in RESULT_CASES.items() if name not in RESULTS}
    lines = ",\n".join(f"{json.dumps(name)}: {json.dumps(it)}" for name, it in results.items())
    (RECORDS / "results.json").write_text(f"{{\n{lines}\n}}\n")


if __name__ == "__main__":
    record()
