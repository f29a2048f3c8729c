"""Labelled data is matched by label, and each column keeps its own type."""

import itertools
import pickle
from collections import Counter
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import touton
from touton import Score, stats

CITIES = ["Rome", "New York", "Lima", "Oslo"]
LEGS = np.array([[0, 1, 9, 4], [2, 0, 3, 30], [8, 7, 0, 5], [6, 20, 10, 0]])
FRAME = pd.DataFrame(LEGS, CITIES, CITIES)
X, Y = [5.1, 3.3, 9.4, 7.2, 1.5, 8.8, 4.0, 6.1], [4.0, 3.9, 7.1, 6.0, 1.1, 5.2, 4.6, 2.9]
KINDS = [Score.linear, Score.path, Score.tour, Score.ordering, lambda it: Score.quadratic(LEGS, it)]
TABLES = [pd.DataFrame, pl.DataFrame, pa.table]
PAIRED = [stats.paired, stats.wilcoxon, stats.correlation, stats.friedman]


def scores(score, items):
    return {row: value for value, row in score.least(touton.permutations(items), 24)}


def refuses(call, *arguments, **options):
    with pytest.raises(ValueError, match=r"\.to_numpy\(\)"):
        call(*arguments, **options)


@pytest.mark.parametrize("kind", KINDS)
def test_a_table_is_aligned_with_the_items(kind):
    expected = scores(kind(LEGS), CITIES)
    in_r = FRAME.rename(columns={"New York": "New.York", "Oslo": "OSLO "})
    without_index = [make(FRAME.to_dict("list")) for make in TABLES]
    for table in [FRAME, FRAME[CITIES[::-1]], in_r, *without_index]:
        for score in [kind(table), pickle.loads(pickle.dumps(0.5 * kind(table) * 2))]:
            assert scores(score, sorted(CITIES)) == expected
            listing = touton.distinct_permutations(CITIES)
            assert score(listing[5], listing) == expected[listing[5]]
            assert score(listing.to_numpy(), listing).tolist() == [expected[it] for it in listing]
    for items in ["abcd", [*CITIES[:3], "Bern"], [1, 2, 3, 4], CITIES[:3]]:
        refuses(kind(FRAME).least, touton.permutations(items))


def test_numbers_match_their_spellings_and_loose_matches_are_one_to_one():
    expected = scores(Score.path(LEGS), [7, 5, 12, 1])
    for columns in [["7", "5", "12", "1"], ["X7", "X5", "X12", "X1"], [7.0, 5.0, 12.0, 1.0]]:
        frame = pd.DataFrame(LEGS, [7, 5, 12, 1], columns).iloc[:, ::-1]
        assert scores(Score.path(frame), [1, 5, 7, 12]) == expected
    refuses(Score.path, pd.DataFrame(np.eye(2), ["a b", "a-b"], ["A.B", "AB"]))
    cased = pd.DataFrame([[0, 1], [2, 0]], ["a", "A"], ["a", "A"])
    assert Score.path(cased).least(touton.permutations("Aa")) == [(1, ("a", "A"))]


@pytest.mark.parametrize(
    "labels", [range(4), range(1, 5), ["V1", "V2", "V3", "V4"], [f"column_{at}" for at in range(4)]]
)
def test_default_labels_are_positions_unless_the_items_are_the_same(labels):
    score, labels = Score.path(pd.DataFrame(LEGS, labels, labels)), list(labels)
    assert scores(score, CITIES) == scores(Score.path(LEGS), CITIES)
    assert scores(score, labels[::-1]) == scores(Score.path(LEGS), labels)


@pytest.mark.parametrize("listing", [touton.listing("lex", n=4), touton.permutations(range(4))])
def test_on_numbers_the_first_axis_gives_the_order(listing):
    shuffled = FRAME.iloc[[2, 0, 3, 1], [1, 3, 0, 2]]
    labelled = Score.path(FRAME[CITIES[::-1]]) + Score.ordering(shuffled) + Score.tour(LEGS)
    plain = Score.path(LEGS) + Score.ordering(LEGS) + Score.tour(LEGS)
    assert labelled.least(listing, 24) == plain.least(listing, 24)
    assert labelled(listing.to_numpy()).tolist() == plain(listing.to_numpy()).tolist()
    by_job = Score.linear(FRAME) + Score.linear(shuffled) + Score.quadratic(shuffled, FRAME)
    plain = 2 * Score.linear(LEGS) + Score.quadratic(LEGS, LEGS)
    assert by_job.least(listing, 24) == plain.least(listing, 24)
    refuses(Score.tour, FRAME.set_axis(list("abcd")))
    refuses(labelled.__add__, Score.tour(pd.DataFrame(LEGS, list("abcd"), list("abcd"))))


def test_allowed_cells_are_aligned_with_the_items():
    allowed = touton.permutations(sorted(CITIES)).where(allowed=FRAME > 2)
    assert set(allowed) == set(touton.permutations(CITIES).where(allowed=LEGS > 2))
    refuses(touton.permutations("abcd").where, allowed=FRAME > 2)


def test_mantel_aligns_its_matrices():
    other = pd.DataFrame(LEGS.T**2 % 11, CITIES, CITIES)
    expected = stats.mantel(LEGS, other.to_numpy())
    shuffled = other.iloc[[2, 0, 3, 1], [1, 3, 0, 2]].rename(columns=str.upper)
    assert stats.mantel(FRAME[CITIES[::-1]], shuffled) == expected
    assert stats.mantel(pl.DataFrame(FRAME.to_dict("list")), shuffled) == expected
    assert stats.mantel(pd.DataFrame(LEGS), other[CITIES[::-1]]) == expected
    refuses(stats.mantel, FRAME, pd.DataFrame(LEGS, list("abcd"), list("abcd")))


@pytest.mark.parametrize("test", PAIRED)
def test_paired_series_are_aligned(test):
    x, y, expected = pd.Series(X), pd.Series(Y), test(X, Y)
    assert test(x, y.sort_values()) == test(x, y.rename(str)[::-1]) == expected
    assert test(x, y.set_axis(range(8, 16))) == test(x, Y) == expected
    assert test(x.set_axis([0] * 8), y.set_axis([0] * 8)) == expected
    refuses(test, x.drop(0), y.drop(7))
    refuses(test, x.drop(0), y.drop(7).rename(str))
    refuses(test, x[1:], x[:-1])
    refuses(test, x.set_axis([0, 1] * 4), y.set_axis([1, 0] * 4))


def test_later_series_frames_and_strata_are_aligned():
    x, y = pd.Series(X), pd.Series(Y)
    z = x * 2 % 7
    apart = x.set_axis(range(8, 16))
    assert stats.friedman(apart, y, z.sort_values()) == stats.friedman(X, Y, list(z))
    one, other = pd.DataFrame({"a": x, "b": y}), pd.DataFrame({"a": z, "b": x})
    for test, rows in [(stats.paired, slice(None, None, -1)), (stats.two_sample, slice(1, None))]:
        expected = test(one.to_numpy(), other[rows].sort_index().to_numpy(), axis=0)
        assert test(one, other[rows][["b", "a"]], axis=0) == expected
    site = pd.Series(list("aaabbbbb"))
    expected = stats.two_sample(X, Y, strata=(list(site), list(site)))
    assert stats.two_sample(x, y[::-1], strata=(site[::-1], site)) == expected
    refuses(stats.two_sample, x.drop(0), y, strata=(site.drop(7), site))


@pytest.mark.parametrize("make", TABLES)
def test_the_rows_of_a_table_are_rows(make):
    words = touton.permutations("abc")
    rows = make({"x": ["b", "c", "a"], "y": ["c", "a", "b"], "z": ["a", "b", "c"]})
    assert words.rank(rows).tolist() == [3, 4, 0]
    rows = make({"x": [1, 2, 0], "y": [2, 1, 1], "z": [0, 0, 2]})
    assert words.indices.rank(rows).tolist() == [3, 5, 0] and touton.check(rows).distinct
    before = make({"earlier": ["a", "c"], "later": ["b", "b"]})
    assert list(words.where(before=before)) == [tuple("acb"), tuple("cab")]


def test_narrow_columns_keep_their_ties():
    table = np.float32([[0.1, 0.2, 0.3], [0.2, 0.1, 0.7], [0.3, 0.6, 0.1]])
    frame = pd.DataFrame(table)
    mixed = frame.astype({0: str}).astype({0: float})
    named = {f"column_{at}": table[:, at] for at in range(3)}
    tables = [frame.astype("Float32"), frame.astype("float32[pyarrow]"), mixed]
    for given in [*tables, pl.DataFrame(named), pa.table(named), list(table)]:
        assert Score.linear(given).compare(touton.listing("lex", n=3), 0.5) == (1, 1, 4)

    x, y = np.float32([0.1, 0.2, 0.3, 0.7]), np.float32([0.4, 0.5, 0.6, 0.8])
    for dtype in ["Float32", "float32[pyarrow]", "float32"]:
        a, b = (pd.DataFrame({"f": pd.array(it, dtype), "i": [1, 2, 3, 4]}) for it in (x, y))
        assert stats.two_sample(a.f, b.f).pvalue == pytest.approx(1 / 5)
        assert stats.two_sample(a, b, axis=0).pvalue[0] == pytest.approx(1 / 5)


@pytest.mark.parametrize(
    "make",
    [
        lambda it: pd.Series(it, dtype="Int64"),
        lambda it: pd.array(it, "int64[pyarrow]"),
        pl.Series,
        pa.array,
        list,
    ],
)
def test_large_integers_beside_a_null_are_not_rounded(make):
    x, y = ([17 * 10**17 + it for it in group] for group in ([4, 5, 6], [1, 2, 3]))
    result = stats.mann_whitney(make([*x, None]), make(y), alternative="greater", nan_policy="omit")
    assert tuple(result) == (9, 1 / 20)


@pytest.mark.parametrize("kind", [np.longdouble, Decimal, Fraction])
def test_finer_numbers_are_exact_or_refused(kind):
    if kind("1.000000000000000001") == 1:
        pytest.skip("longdouble is float64 here")
    x, y = ([kind(f"1.00000000000000000{it}") for it in group] for group in ("456", "123"))
    assert tuple(stats.mann_whitney(x, y, alternative="greater")) == (9, 1 / 20)
    for call in [lambda: stats.two_sample(np.array(x), y), lambda: Score.linear([x, y])]:
        with pytest.raises(ValueError, match="more digits"):
            call()
    short = [kind(str(it)) for it in X]
    assert stats.paired(short, Y) == stats.paired(X, Y)
    assert Score.linear([[kind("0.1")], [kind("0.2")]])((0, 0)) == 0.3


def test_missing_values_of_any_kind_are_omitted():
    expected = stats.paired(X[1:], Y[1:])
    for x in [
        [pd.NA, *X[1:]],
        [None, *X[1:]],
        pd.Series([pd.NA, *X[1:]]),
        pa.array([None, *X[1:]]),
    ]:
        assert stats.paired(x, Y, nan_policy="omit") == expected
        with pytest.raises(ValueError, match="NaN"):
            stats.paired(x, Y)
    frame = pd.DataFrame(
        {"a": pd.array([None, *X[1:]], "Float64"), "b": pd.array(range(8), "Int64")}
    )
    by_column = stats.paired(frame, np.array([Y, Y]).T, axis=0, nan_policy="omit")
    assert by_column.pvalue[0] == expected.pvalue


def test_strata_match_across_types_and_none_is_missing():
    sites = list("aaabbbbb")
    expected = stats.two_sample(X, Y, strata=(sites, sites))
    columns = [pa.array(sites), pa.chunked_array([sites], pa.large_string()), pl.Series(sites)]
    for strata in itertools.combinations([*columns, pd.Categorical(sites)], 2):
        assert stats.two_sample(X, Y, strata=strata) == expected
    gaps = [[gap, *sites[1:]] for gap in (None, pd.NaT, np.datetime64("NaT"))]
    for gappy in [*gaps, pa.array(gaps[0]), pl.Series(gaps[0])]:
        with pytest.raises(ValueError, match="missing"):
            stats.two_sample(X, Y, strata=(gappy, sites))
    for make in TABLES:
        table = make({"a": sites, "b": sites})
        for strata in [table, (table, table)]:
            with pytest.raises(ValueError, match="not a table"):
                stats.two_sample(X, Y, strata=strata)


def test_a_counter_gives_the_copies_of_each_item():
    assert touton.distinct_permutations(Counter("abb")) == touton.distinct_permutations("abb")
    assert len(touton.distinct_permutations(Counter(a=1, b=2, c=0), 2)) == 3
