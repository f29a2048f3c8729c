"""Every example in the docstrings and the manual runs."""

import doctest
import importlib
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import pytest

import touton

ROOT = Path(__file__).parents[3]
MODULES = ["touton"] + [f"touton.{it.name}" for it in pkgutil.iter_modules(touton.__path__)]


def samples(page):
    return re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)


def test_the_docstrings_examples_run():
    results = [doctest.testmod(importlib.import_module(name)) for name in MODULES]
    assert sum(it.failed for it in results) == 0 and sum(it.attempted for it in results) > 40


@pytest.mark.parametrize(
    "page",
    [
        "README.md",
        "crates/touton-py/README.md",
        "docs/python.md",
        "docs/constraints.md",
        "docs/classes.md",
        "docs/distributions.md",
        "docs/gray-codes.md",
    ],
)
def test_each_sample_runs_alone(page, tmp_path):
    assert samples(page)
    for sample in samples(page):
        (tmp_path / "sample.py").write_text(sample, encoding="utf-8")
        subprocess.run([sys.executable, "sample.py"], cwd=tmp_path, check=True, timeout=300)


def test_the_readme_shows_what_its_sample_prints(capsys):
    exec(samples("README.md")[0])
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    assert f"```text\n{capsys.readouterr().out}```" in readme


def test_the_dask_recipe_gives_the_serial_result_and_resumes(tmp_path):
    from distributed import Client

    recipe = {"__name__": "recipe"}
    exec(next(it for it in samples("docs/python.md") if "distributed" in it), recipe)
    score, order, search = recipe["score"], recipe["order"], recipe["search"]
    with Client(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as client:
        assert search(client, tmp_path) == score.least(order, 5, threads=1)

        # A second run works out only the shards that are missing.
        lost, *kept = sorted(tmp_path.iterdir())
        lost.unlink()
        written = [path.stat().st_mtime_ns for path in kept]
        assert search(client, tmp_path) == score.least(order, 5, threads=1)
        assert lost.exists() and [path.stat().st_mtime_ns for path in kept] == written

        shards = [order.shard(index, 5) for index in range(5)]
        counts = client.gather(client.map(lambda shard: score.compare(shard, 2500), shards))
        assert tuple(map(sum, zip(*counts, strict=True))) == score.compare(order, 2500)
