"""What the releases promised: signatures, pickles, and the results of seeds and tests.

The records are in xtask/released/python. Add cases freely, but never change one.
`cargo xtask freeze` runs this file as a script, which records the new cases.
"""

import dataclasses
import inspect
import json
import pickle
from pathlib import Path

import griffe
import numpy as np
import pytest

import touton
from touton import Score, stats

RECORDS = Path(__file__).parents[3] / "xtask/released/python"
RESULTS = json.loads((RECORDS / "results.json").read_text())
PICKLES = sorted(path.stem for path in (RECORDS / "pickles").glob("*.pickle"))

# Signatures. Each public module is written out as a stub, so that griffe compares what users can
# call, and not which private module defines it.

PROTOCOLS = "add array bool call contains getitem iter len mul radd reversed rmul".split()  # noqa: SIM905


def function_stub(name, function):
    signature = inspect.signature(function)
    bare = [it.replace(annotation=it.empty) for it in signature.parameters.values()]
    return f"def {name}{inspect.Signature(bare)}: ..."


def class_stub(name, cls):
    lines = [f"class {name}:"]
    fields = [it.name for it in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    if fields := fields or getattr(cls, "_fields", []):
        lines.append(f"def __init__(self, {', '.join(fields)}): ...")
    ours = [base for base in reversed(cls.__mro__) if base.__module__.startswith("touton")]
    for member, value in sorted({k: v for base in ours for k, v in vars(base).items()}.items()):
        if not member.startswith("_") or member.strip("_") in PROTOCOLS:
            is_method = inspect.isfunction(value) or isinstance(value, staticmethod | classmethod)
            lines.append(
                function_stub(member, getattr(cls, member)) if is_method else f"{member}: object"
            )
    return "\n    ".join(lines)


def write_stubs(folder):
    (folder / "touton").mkdir(parents=True, exist_ok=True)
    for file, module in [("__init__", touton), ("stats", stats)]:
        lines = []
        for name in sorted(module.__all__):
            value = getattr(module, name)
            if inspect.isclass(value):
                lines.append(class_stub(name, value))
            elif callable(value):
                lines.append(function_stub(name, value))
            elif not inspect.ismodule(value):
                lines.append(f"{name}: object")
        (folder / f"touton/{file}.pyi").write_text("\n".join(lines) + "\n")


def breaking_changes(folder):
    old, new = (
        griffe.load("touton", search_paths=[path], try_relative_path=False, allow_inspection=False)
        for path in (RECORDS / "signatures", folder)
    )
    return [f"{it.obj.path}: {it.kind.value}" for it in griffe.find_breaking_changes(old, new)]


def test_the_released_signatures_still_hold(tmp_path):
    write_stubs(tmp_path)
    assert breaking_changes(tmp_path) == []


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("__init__", "def shard(", "def part("),
        ("__init__", "def listing(order,", "def listing(name,"),
        ("__init__", "def __len__(", "def size_of("),
        ("stats", "alternative='two-sided'", "alternative='less'"),
    ],
)
def test_a_changed_signature_is_noticed(tmp_path, file, old, new):
    write_stubs(tmp_path)
    stub = tmp_path / f"touton/{file}.pyi"
    stub.write_text(stub.read_text().replace(old, new))
    assert breaking_changes(tmp_path) != []


# Pickles.

TABLE = [[0, 0.1, 4], [2, 0, -7], [3, 5, 0]]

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


def freeze():
    write_stubs(RECORDS / "signatures")
    for name in PICKLED.keys() - PICKLES:
        (RECORDS / f"pickles/{name}.pickle").write_bytes(pickle.dumps(PICKLED[name](), protocol=4))
    results = RESULTS | {name: run() for name, run in RESULT_CASES.items() if name not in RESULTS}
    lines = ",\n".join(f"{json.dumps(name)}: {json.dumps(it)}" for name, it in results.items())
    (RECORDS / "results.json").write_text(f"{{\n{lines}\n}}\n")


if __name__ == "__main__":
    freeze()
