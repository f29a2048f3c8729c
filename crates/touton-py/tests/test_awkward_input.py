"""Arrays as items, masked data, damaged pickles and pictures that are far too large."""

import numpy as np
import pandas as pd
import pytest

import touton


@pytest.mark.parametrize(
    "wrap", [np.array, pd.Series, lambda it: ("x", np.array(it)), lambda it: {"x": np.array(it)}]
)
def test_listings_of_arrays_compare_by_value(wrap):
    def listing(*items):
        return touton.permutations([wrap(item) for item in items])

    assert listing([1, 2], [3, 4]) == listing([1, 2], [3, 4])
    assert listing([1, 2], [3, 4]) != listing([1, 2], [3, 5])
    assert listing([1, 2], [3, 4]) != listing([1, 2], [3, 4, 5])
    assert listing([1, 2], [3, 4]) != touton.listing("lex", n=2)
    assert listing([1, 2], [3, 4]).index([wrap([3, 4]), wrap([1, 2])]) == 1


@pytest.mark.parametrize(
    ("field", "value"), [(1, ("a",)), (1, ()), (1, tuple("abcd")), (2, 5), (2, -1), (3, 7)]
)
def test_a_damaged_pickle_is_refused(field, value):
    restore, fields = touton.permutations("abc").__reduce__()
    with pytest.raises(ValueError, match="damaged"):
        restore(*fields[:field], value, *fields[field + 1 :])


def test_masks_are_found_inside_lists():
    listing, score = touton.listing("lex", n=2), touton.Score.linear([[1, 2], [3, 4]])
    rows = [np.ma.array([0, 1]), np.ma.array([1, 0], mask=[True, False])]
    calls = [listing.rank, listing.unrank, score, touton.Score.linear, touton.check]
    for call in [*calls, touton.permutations([0, 1]).rank]:
        with pytest.raises(ValueError, match="masked"):
            call(rows)
    for nested in [[rows], (rows,), [[0, np.ma.masked]]]:
        with pytest.raises(ValueError, match="masked"):
            listing.rank(nested)
    with pytest.raises(ValueError, match="masked"):
        score.compare(listing, np.ma.masked)
    assert listing.rank(rows[:1]).tolist() == [0]


def test_a_reversed_picture_is_refused_as_a_forward_one_is():
    for step in [1, -1]:
        with pytest.raises(ValueError, match="6227020800 rows"):
            touton.listing("lex", n=13)[::step].draw(max_rows=10**9)
    with pytest.raises(MemoryError):
        touton.listing("lex", n=20)[::-1].draw(max_rows=2**62)
