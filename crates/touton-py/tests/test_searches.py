"""Scores, distances, sorts, cycles and the checker, against their definitions."""

import itertools
import pickle
from collections import Counter

import more_itertools
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import touton
from touton import Score

LISTINGS = [
    touton.listing("lex", n=6),
    touton.listing("heap", n=6)[100:500],
    touton.listing("twisted", n=3)[::-1],
    touton.listing("cool-lex", counts=[2, 3, 1]),
    touton.listing("lex", n=6, choose=3),
    touton.listing("combinations", n=6, choose=4),
]


@given(st.sampled_from(LISTINGS), st.integers(0, 2**32 - 1))
def test_a_sum_of_every_kind_of_score_is_as_defined(listing, seed):
    rows, random = list(listing), np.random.default_rng(seed)
    width, values = listing.width, max(map(max, rows)) + 1
    table, flow = random.integers(-5, 6, (width, values)), random.integers(-2, 3, (width, width))
    path, tour, far = random.integers(-5, 6, (3, values, values))
    # A transposed view is in Fortran's order.
    score = Score.linear(table) + Score.path(path.T.copy().T) + Score.tour(tour.tolist())
    score = pickle.loads(pickle.dumps(score + Score.quadratic(flow, far)))

    def defined(row):
        row = np.array(row)
        linear = table[range(width), row].sum()
        legs = path[row[:-1], row[1:]].sum() + tour[row, np.roll(row, -1)].sum()
        return int(linear + legs + (flow * far[np.ix_(row, row)]).sum())

    scored = [(defined(row), row) for row in rows]
    scores, value = [it for it, _ in scored], scored[3][0]
    assert score(listing.to_numpy()).tolist() == scores and score(rows[3]) == value
    assert score.least(listing, 4) == sorted(scored)[:4]
    assert (
        score.greatest(listing, 4, threads=1) == sorted(scored, key=lambda it: (-it[0], it[1]))[:4]
    )
    assert list(score.histogram(listing).items()) == sorted(Counter(scores).items())
    signs = np.sign(np.array(scores) - value).tolist()
    assert score.compare(listing, value) == tuple(map(signs.count, (-1, 0, 1)))


def test_decimals_tie_as_they_do_on_paper():
    score, pairs = Score.linear([[0.1, 0.3], [0.0, 0.2]]), touton.listing("lex", n=2)
    assert score.compare(pairs, 0.3) == (0, 2, 0)
    assert score.compare(pairs, 0.31) == (2, 0, 0)
    assert score.compare(pairs, 0.31, tolerance=0.02) == (0, 2, 0)


def test_scores_are_exact_sums_of_what_each_table_means():
    rows = touton.listing("lex", n=3)
    big = Score.linear([[1e15, 0.1, 0.2], [0.3, 0.5, 0.9], [0.4, 0.8, 0.6]])
    assert big.compare(rows, 1.0) == (0, 1, 5)
    for dtype in (np.float16, np.float32, np.float64):
        table = np.array([[0.1, 0.2, 0.3], [0.2, 0.1, 0.7], [0.3, 0.6, 0.1]], dtype)
        score = pickle.loads(pickle.dumps(Score.linear(table)))
        assert score.compare(rows, 0.5) == (1, 1, 4) and score.least(rows) == [(0.3, (0, 1, 2))]
        assert score.compare(rows, dtype(0.7)) == (2, 1, 3)
        assert (dtype(0.1) * score)((0, 1, 2)) == 0.03
    large = Score.linear(np.array([[2**60, 2**60 + 256], [0, 1]]))
    assert large.compare(touton.listing("lex", n=2), 2**60) == (0, 0, 2)


def test_an_assignment_with_more_jobs_than_workers_must_be_transposed():
    hours = np.arange(15).reshape(5, 3) % 4
    for items, r in [("abc", 3), ("abc", 5), (range(5), 5), (range(5), 3)]:
        with pytest.raises(ValueError, match=r"transpose it.*permutations\(jobs, 3\)"):
            Score.linear(hours).least(touton.permutations(items, r))
    assert Score.linear(hours.T).least(touton.permutations(range(5), 3)) == [(0, (0, 1, 2))]
    assert len(Score.linear(hours).least(touton.distinct_permutations("aabbc"), 99)) == 30


def test_doubts_huge_cells_and_uneven_classes_are_refused():
    rows = touton.listing("lex", n=5)
    thirds = Score.linear(np.round(np.random.default_rng(0).integers(0, 9, (5, 5)) / 3, 8))
    with pytest.raises(ValueError, match="tolerance"):
        thirds.compare(rows, 7)
    assert (
        thirds.compare(rows, 7, tolerance=0).equal < thirds.compare(rows, 7, tolerance=1e-6).equal
    )
    with pytest.raises(ValueError, match="write inf"):
        Score.linear([[1e300, 0.1], [0.2, 0.3]]).least(touton.listing("lex", n=2))
    tours = touton.listing("lex", n=3).where(up_to=("rotation", "reflection"))
    with pytest.raises(ValueError, match="`fixed` or `before`"):
        Score.tour([[0, 9, 1], [1, 0, 9], [9, 1, 0]]).least(tours)


def test_progress_rises_to_the_total(capsys):
    listing, seen = touton.listing("lex", n=10), []
    score = Score.tour(np.arange(100).reshape(10, 10) % 7)
    score.least(listing, progress=lambda done, total: seen.append((done, total)))
    assert seen == sorted(seen) and seen[-1] == (len(listing), len(listing))
    touton.distances(6, progress=True)
    assert "100%" in capsys.readouterr().err


def plain_search(n, neighbours):
    distance, frontier = {tuple(range(n)): 0}, [tuple(range(n))]
    for row in frontier:
        for other in neighbours(row):
            if other not in distance:
                distance[other] = distance[row] + 1
                frontier.append(other)
    return distance


@pytest.mark.parametrize("by", [None, "reverse", "flip 3, flip 5"])
def test_distances_and_sorts_are_those_of_a_plain_search(by):
    def reverse(row, first, last):
        return row[:first] + row[first : last + 1][::-1] + row[last + 1 :]

    runs = {
        None: [(0, last) for last in range(5)],
        "reverse": list(itertools.combinations(range(5), 2)),
        "flip 3, flip 5": [(0, 2), (0, 4)],
    }[by]
    distance = plain_search(5, lambda row: [reverse(row, *run) for run in runs])
    assert touton.distances(5, by=by) == list(Counter(distance.values()).values())
    for row in itertools.permutations(range(5)):
        if row not in distance:
            with pytest.raises(ValueError, match="cannot sort"):
                touton.shortest_sort(row, by=by)
            continue
        moves, shortest = touton.shortest_sort(row, by=by)
        assert shortest and len(moves) == distance[row]
        for move in moves:
            row = reverse(row, *move.positions)
        assert row == tuple(range(5))


def test_a_sort_that_gives_up_says_so():
    burnt_side_up = range(40, 80)
    assert not touton.shortest_sort(burnt_side_up, k=2, time_limit=0.01).shortest
    hard = touton.listing("lex", n=30).sample(1, seed=1)[0]
    with pytest.raises(TimeoutError, match="time_limit"):
        touton.shortest_sort(hard, by="reverse", time_limit=0.01)
    with pytest.raises(MemoryError, match="max_memory"):
        touton.shortest_sort(hard, by="reverse", max_memory=10**6)


@pytest.mark.parametrize(
    ("arguments", "window", "rows"),
    [
        ({"n": 5}, 4, itertools.permutations(range(5), 4)),
        ({"n": 300, "window": 2}, 2, itertools.permutations(range(300), 2)),
        ({"counts": [2, 2, 2]}, 5, more_itertools.distinct_permutations([0, 0, 1, 1, 2, 2], 5)),
    ],
)
def test_a_universal_cycle_holds_each_window_once(arguments, window, rows):
    cycle = touton.universal_cycle(**arguments).tolist()
    assert sorted(more_itertools.sliding_window(cycle + cycle[: window - 1], window)) == list(rows)


def test_the_checker_reports_on_rows_from_anywhere():
    assert touton.check(touton.listing("twisted", n=4), k=2) == (
        (384, True, True, ("twist",), True, ("twisted",))
    )
    cool = touton.listing("cool-lex", counts=[2, 2, 1]).to_numpy()
    assert touton.check(cool, counts=[2, 2, 1]).order == ("cool-lex",)
    assert touton.check([(0, 1, 2), (1, 0, 2), (0, 1, 2)])[:3] == (3, False, False)

    def one_list_reused():
        row = [0, 1]
        yield row
        row.reverse()
        yield row

    assert touton.check(one_list_reused()).complete
    assert touton.check(touton.listing("min-flip", n=2, k=5, spin=2)).order == ("min-flip",)
    assert touton.check(touton.distinct_permutations("eel")).complete


def test_scores_sum():
    assert sum([Score.linear([[1, 2], [4, 8]])] * 3)((1, 0)) == 18
