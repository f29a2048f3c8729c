"""Flip order, against the definition of a Gray code by prefix reversals."""

import pickle
import xml.etree.ElementTree as xml

import more_itertools
import pytest

import touton


@pytest.mark.parametrize("counts", [[3, 3], [1, 1, 1, 1], [2, 0, 3, 2], [6, 4], [1, 5]])
def test_each_row_occurs_once_and_is_one_flip_from_the_last(counts):
    listing = touton.listing("flip", counts=counts)
    rows = list(listing)
    items = [value for value, count in enumerate(counts) for _ in range(count)]
    assert sorted(rows) == sorted(more_itertools.distinct_permutations(items))
    for row, move, after in zip(rows[:-1], listing.moves(), rows[1:], strict=True):
        assert move.kind == "flip" and move.positions[0] == 0
        length = move.positions[1] + 1
        assert row[:length][::-1] + row[length:] == after


def test_ranks_slices_and_pickles_agree_with_the_walk():
    listing = touton.listing("flip", counts=[3, 2, 3])
    rows = list(listing)
    assert [listing[rank] for rank in range(len(rows))] == rows
    assert listing.rank(listing.to_numpy()).tolist() == list(range(len(rows)))
    assert list(listing[400:77:-1]) == rows[400:77:-1]
    assert list(pickle.loads(pickle.dumps(listing[5:]))) == rows[5:]
    assert touton.check(listing.to_numpy(), counts=[3, 2, 3]).order == ("flip",)


def test_long_rows_are_ranked():
    listing = touton.listing("flip", n=40)
    assert listing.index(listing[10**45]) == 10**45
    assert listing[-1] == tuple(reversed(range(40)))
    report = touton.check(touton.listing("flip", counts=[37, 3]), require="flip")
    assert report.follows and report.distinct and report.complete and report.cyclic


def test_it_is_drawn_as_stacks_of_pancakes():
    picture = xml.fromstring(touton.listing("flip", counts=[3, 3]).draw().svg)
    assert sum(shape.get("rx") == "6" for shape in picture.iter()) == 20 * 6
