"""Large searches, forbidden cells and warnings."""

import functools
import itertools
import operator
import pickle
import subprocess
import sys
import warnings

import numpy as np
import pytest
import scipy.optimize

import touton
from touton import Score


def lex(n):
    return touton.listing("lex", n=n)


@pytest.mark.skipif(sys.platform != "linux", reason="it needs RLIMIT_AS")
def test_memory_that_the_system_refuses_is_a_memory_error():
    program = """
import resource, numpy, touton
score = touton.Score.tour(numpy.random.default_rng(0).random((29, 29)))
resource.setrlimit(resource.RLIMIT_AS, (8 << 30, 8 << 30))
score.least(touton.listing("lex", n=29), max_memory=1 << 40, threads=1)
"""
    ran = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert ran.stderr.splitlines()[-1].startswith("MemoryError"), ran.stderr


def test_a_first_program():
    places = np.random.default_rng(0).random((20, 2))
    legs = np.linalg.norm(places[:, None] - places, axis=2)
    tours = lex(20).where(up_to=("rotation", "reflection"))
    best, second = Score.tour(legs).least(tours, 2)
    assert best[0] < second[0] and best[1][0] == 0

    hours = [[9, 2, np.inf], [6, 4, 3], [5, 8, 1]]
    assert Score.linear(hours).least(lex(3), 9)[-1] == (20, (0, 2, 1))

    inversions = Score.ordering(np.tri(4, k=-1))
    assert list(inversions.histogram(lex(4)).values()) == [1, 3, 5, 6, 5, 3, 1]
    assert (10 * inversions)((1, 0, 2, 3)) == 10


@pytest.mark.parametrize("shape", [(200, 200), (40, 150)])
def test_assignments_agree_with_scipy(shape):
    random = np.random.default_rng(1)
    costs = np.where(random.random(shape) < 0.3, np.inf, random.normal(size=shape))
    rows = touton.listing("lex", n=shape[1], choose=shape[0])
    expected = tuple(scipy.optimize.linear_sum_assignment(costs)[1])
    assert Score.linear(costs).least(rows)[0][1] == expected
    assert Score.linear(-costs).greatest(rows)[0][1] == expected


def test_a_table_with_no_allowed_row_gives_none():
    assert Score.linear([[1, np.inf], [2, np.inf]]).least(lex(2), 5) == []
    with pytest.raises(ValueError, match="row 0, column 1"):
        Score.linear([[1, np.inf], [2, 3]]).compare(lex(2), 0)


@pytest.mark.parametrize("diagonal", [1e19, np.inf, sys.maxsize, 0.5])
def test_an_unused_diagonal_never_matters(diagonal):
    def tour(diagonal):
        return Score.tour([[diagonal if a == b else a * b % 7 for a in range(9)] for b in range(9)])

    assert tour(diagonal).histogram(lex(9)) == tour(0).histogram(lex(9))


@pytest.mark.parametrize("factor", [3, -0.5, 0, np.float64(2), np.int8(2)])
def test_a_multiple_pickles_and_scales(factor):
    table = np.arange(9.0).reshape(3, 3)
    score = Score.quadratic(table, table.T) + Score.ordering(table) + Score.linear(table)
    rows = lex(3).to_numpy()
    for scaled in [factor * score, score * factor, pickle.loads(pickle.dumps(score * factor))]:
        assert scaled(rows).tolist() == (factor * score(rows)).tolist()
    forbidding = pickle.loads(pickle.dumps(abs(factor) * Score.linear([[np.inf, 1], [1, 1]])))
    assert [row for _, row in forbidding.least(lex(2), 2)] == [(1, 0)]


def test_only_a_finite_number_multiplies():
    score = Score.linear([[1e300]])
    for factor, error in [(np.nan, ValueError), (1e300, ValueError), ("2", TypeError)]:
        with pytest.raises(error):
            score * factor


def test_a_sum_makes_each_table_once(monkeypatch):
    scores = [Score.linear([[at, 0], [0, 1]]) for at in range(600)]
    monkeypatch.setattr(touton._score, "_core_of", None)
    assert functools.reduce(operator.add, scores)((0, 1)) == sum(range(601))


def test_hopeless_searches_warn_or_are_refused():
    table = np.random.default_rng(2).random((30, 30))
    with pytest.raises(ValueError, match=r"would take about .* years\. With a `max_memory`"):
        Score.tour(table).least(lex(30))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        with pytest.raises(UserWarning, match="will take about"):
            Score.tour(table[:19, :19]).least(lex(19), max_memory=10**5)


def test_counts_of_100_against_100_agree_with_a_plain_recurrence():
    values = np.random.default_rng(3).integers(0, 8, 200).tolist()
    ways = np.zeros((101, 1400), object)
    ways[0, 0] = 1
    for value in values:
        ways[1:, value:] += ways[:-1, : 1400 - value].copy()
    score = Score.linear([[value / 10, 0] for value in values])
    counts = score.compare(touton.listing("lex", counts=[100, 100]), 34.1)
    assert counts == (ways[100, :341].sum(), ways[100, 341], ways[100, 342:].sum())


def test_a_kemeny_ranking_agrees_with_trying_every_one():
    votes = np.random.default_rng(4).integers(0, 9, (7, 7))

    def cost(row):
        return sum(votes[a, b] for a, b in itertools.combinations(row, 2))

    expected = sorted((cost(row), row) for row in itertools.permutations(range(7)))
    assert Score.ordering(votes).least(lex(7), 20) == expected[:20]
