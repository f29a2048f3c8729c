"""Classes, statistics and `touton.perm`, against itertools and NumPy."""

import itertools
import math
import pickle
from collections import Counter

import numpy as np
import pandas as pd
import pytest

import touton
from touton import perm


def lex(n):
    return touton.listing("lex", n=n)


def contains(row, pattern):
    shape = np.argsort(pattern).tolist()
    return any(np.argsort(it).tolist() == shape for it in itertools.combinations(row, len(pattern)))


def test_classes_have_their_published_sizes():
    hard = lex(12).where(avoid="1324")
    assert hard.size == 25_431_452 and hard.index(hard[10**7]) == 10**7
    assert not perm.statistic("1324", hard.sample(100, seed=1)).any()
    assert lex(20).where(descents=range(1, 19, 2)).size == 370_371_188_237_525
    assert lex(10).where(cycle_lengths={1, 2}).size == 9_496
    assert lex(30).size_where(avoid="231") == math.comb(60, 30) // 31
    assert touton.distinct_permutations("a" * 6 + "b" * 6).size_where(up_to="rotation") == 80
    draws = touton.derangements(range(100)).sample(5, seed=1)
    assert not perm.statistic("fix", draws).any()


@pytest.mark.parametrize(
    "avoid",
    ["231", "120", (2, 3, 1), [1, 2, 0], np.array([2, 3, 1]), ["231"], [(1, 2, 0), "2-3-1"]],
)
def test_a_pattern_has_many_spellings(avoid):
    rows = [row for row in itertools.permutations(range(5)) if not contains(row, (2, 3, 1))]
    assert list(lex(5).where(avoid=avoid)) == rows
    assert lex(5).where(avoid=avoid) == lex(5).where(avoid="231")


def test_items_compare_by_their_order_in_values():
    assert list(touton.permutations("cab").where(avoid="21")) == [("c", "a", "b")]
    assert touton.permutations("cab")[:1].distribution("inv") == {0: 1}


def test_calls_of_where_combine_and_survive_a_pickle():
    chained = lex(7).where(cycle_lengths=[1, 2]).where(avoid="1342").where(fixed={0: 3})
    is_kept = lambda row: perm.inverse(row) == row and not contains(row, (1, 3, 4, 2))  # noqa: E731
    assert list(chained) == [row for row in lex(7).where(fixed={0: 3}) if is_kept(row)]
    assert chained.size_where(descents=[0, 3]) == chained.where(descents=[0, 3]).size
    assert chained != lex(7).where(fixed={0: 3})
    for listing in [
        chained[1:],
        lex(5).where(descents=[]),
        touton.distinct_combinations("abba", 2),
    ]:
        loaded = pickle.loads(pickle.dumps(listing))
        assert loaded == listing and list(loaded) == list(listing)


@pytest.mark.parametrize("r", range(7))
def test_choices_from_a_multiset_are_those_of_itertools(r):
    expected = sorted(set(itertools.combinations("aabbc", r)))
    choices = touton.distinct_combinations("cabba", r)
    assert list(choices) == expected and [choices.index(row) for row in expected] == list(
        range(len(expected))
    )
    ordered = sorted(set(itertools.permutations([0, 0, 1, 2], r)))
    assert list(touton.listing("lex", counts=[2, 1, 1], choose=r)) == ordered


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        *(
            ({"avoid": it}, r"2\[41\]3")
            for it in ["13", "", 132, [132], (1, 1), {1, 2}, [1.0, 2.0], [[]], "12,21"]
        ),
        ({"descents": [4]}, "below 4"),
        ({"descents": [-1]}, "from 0"),
        ({"descents": [True, False, True, False]}, "from 0"),
        ({"descents": 2}, "such as"),
        ({"cycle_lengths": [0]}, "from 1"),
        ({"cycle_lengths": itertools.count(1)}, "from 1"),
        ({"avoid": "12", "up_to": "rotation"}, "does not combine"),
    ],
)
def test_bad_arguments_show_the_valid_forms(arguments, words):
    with pytest.raises((ValueError, TypeError), match=words):
        lex(5).where(**arguments)


def test_a_class_that_does_not_fit_names_size_where_and_reports_progress():
    with pytest.raises(MemoryError, match="size_where"):
        lex(25).where(avoid="1324", max_memory=10**6)
    reports = []
    lex(9).size_where(avoid="1324", progress=lambda *it: reports.append(it))
    assert reports and reports[-1][0] == reports[-1][1]


def test_distributions_are_sorted_and_count_every_row():
    assert lex(3).distribution("des", "maj") == {(0, 0): 1, (1, 1): 2, (1, 2): 2, (2, 3): 1}
    inversions = lex(12).where(avoid="1324").distribution("inv")
    assert list(inversions) == sorted(inversions) and sum(inversions.values()) == 25_431_452
    assert list(inversions.values())[:8] == [1, 2, 5, 10, 20, 36, 65, 110]
    part = lex(30)[10**20 : 10**20 + 500][::-1]
    assert part.distribution((1, 3, 2)) == Counter(perm.statistic("132", part.to_numpy()).tolist())
    for listing, name, words in [
        (lex(4), "decents", "descents"),
        (lex(30), "cycles", "years"),
        (touton.listing("twisted", n=2), "des", "colours"),
        (touton.distinct_permutations("aab"), "fix", "permutation"),
    ]:
        with pytest.raises(ValueError, match=words):
            listing.distribution(name)


@pytest.mark.parametrize("dtype", [np.uint8, np.int16, np.int64, np.uint64, ">i4", object])
def test_arrays_of_any_layout_agree_with_numpy(dtype):
    rows = lex(12).sample(1500, seed=1)
    given, other = np.asfortranarray(rows.astype(dtype)), rows[::-1]
    assert (perm.inverse(given) == rows.argsort(axis=1)).all()
    assert (perm.compose(given, other) == np.take_along_axis(rows, other, axis=1)).all()
    assert (perm.compose(rows[0], given) == rows[0][rows]).all()
    assert (perm.compose(given, rows[0]) == rows[:, rows[0]]).all()
    inversions = np.triu(rows[:, :, None] > rows[:, None, :]).sum(axis=(1, 2))
    assert (perm.statistic("inv", given) == inversions).all()
    assert (perm.statistic("inv", pd.DataFrame(rows)) == inversions).all()


def test_single_rows_give_tuples_and_colours_cancel():
    for row in touton.listing("min-flip", n=3, k=3):
        assert perm.compose(row, perm.inverse(row, k=3), k=3) == (0, 1, 2)
    for row in lex(4):
        assert perm.from_cycles(perm.cycles(row), 4) == row
        assert perm.statistic("cycles", row) == len(perm.cycles(row))
    assert (perm.inverse(()), perm.statistic("des", []), perm.statistic("des", [9, 9, 0])) == (
        (),
        0,
        1,
    )
    assert perm.inverse(np.empty((0, 4), int)).shape == (0, 4)


@pytest.mark.parametrize(
    "row", [(0, 0), (1, 2), (-1, 0), (0, 2**64), [[0, 1], [1, 1]], np.zeros(300, np.uint8)]
)
def test_a_row_that_is_no_permutation_is_an_error(row):
    for call in [
        perm.inverse,
        lambda it: perm.compose(it, it),
        lambda it: perm.statistic("exc", it),
    ]:
        with pytest.raises(ValueError):
            call(row)
