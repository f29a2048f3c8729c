"""Listings, against lists of the same rows from itertools and more-itertools."""

import hashlib
import itertools
import math
import pickle
import sys
import xml.etree.ElementTree as xml
from fractions import Fraction

import more_itertools
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import touton

bounds = st.none() | st.integers(-30, 30)
slices = st.builds(slice, bounds, bounds, st.sampled_from([None, 1, -1]))
words = st.text("abc", max_size=5)


def assert_acts_as(listing, rows):
    assert (len(listing), listing.size, bool(listing)) == (len(rows), len(rows), bool(rows))
    assert list(listing) == rows
    assert list(reversed(listing)) == rows[::-1]
    assert [listing[at] for at in range(-len(rows), len(rows))] == rows * 2
    assert [listing.index(row) for row in rows] == [rows.index(row) for row in rows]
    assert listing.to_numpy().tolist() == [list(row) for row in rows]
    assert [tuple(row) for block in listing.blocks(7) for row in block.tolist()] == rows
    assert [tuple(row) for row in listing.unrank(range(len(rows))).tolist()] == rows
    assert listing.rank(listing.to_numpy()).tolist() == [rows.index(row) for row in rows]
    assert [row for at in range(3) for row in listing.shard(at, 3)] == rows
    assert len(listing.shard(0, 3)) == len(rows) // 3
    assert list(pickle.loads(pickle.dumps(listing))) == rows
    for outside in (len(rows), -len(rows) - 1):
        with pytest.raises(IndexError):
            listing[outside]
        with pytest.raises(IndexError):
            listing.unrank([outside])


@given(words, st.none() | st.integers(0, 6), st.lists(slices, max_size=2), st.integers(0, 3))
def test_any_slice_acts_as_that_of_a_list(items, r, parts, kind):
    listing, peer = [
        (touton.permutations(items, r), itertools.permutations(items, r)),
        (touton.combinations(items, r or 0), itertools.combinations(items, r or 0)),
        (touton.distinct_permutations(items), more_itertools.distinct_permutations(items)),
        (touton.listing("lex", len(items)), itertools.permutations(range(len(items)))),
    ][kind]
    rows = everything = list(peer)
    for part in parts:
        listing, rows = listing[part], rows[part]
    assert_acts_as(listing, rows)
    assert [listing.count(row) for row in everything] == [rows.count(row) for row in everything]


@pytest.mark.parametrize(
    "items",
    [
        [[2], [1], [2]],
        [1, "a", 1, None],
        [{"b": 1}, {"a": 1}, {"b": 1}],
        [2, 1.5, Fraction(2)],
    ],
)
def test_items_need_not_hash_or_sort(items):
    distinct = list(more_itertools.distinct_permutations(items))
    assert_acts_as(touton.distinct_permutations(items), distinct)
    assert_acts_as(touton.permutations(items, 2), list(itertools.permutations(items, 2)))


def test_items_in_no_order_are_numbered_as_they_first_appear():
    assert touton.distinct_permutations([{2}, {1}, {2}])[0] == ({2}, {2}, {1})
    arrays = [np.arange(2), np.arange(3), np.arange(2)]
    assert len(touton.distinct_permutations(arrays)) == 3
    assert touton.permutations(arrays).index([arrays[1], arrays[2], arrays[2]]) == 2


@pytest.mark.parametrize(
    ("items", "kind"),
    [
        ([1, 2], "i"),
        ([1.5, 2.0], "f"),
        ("ab", "U"),
        ([1, 2.0], "O"),
        ([-1, 2**63], "O"),
        (["a\0", "b"], "O"),
        ([(1, 2), (3, 4)], "O"),
    ],
)
def test_an_array_of_items_loses_nothing(items, kind):
    array = touton.permutations(items).to_numpy()
    assert (array.dtype.kind, array.shape, array[0].tolist()) == (kind, (2, 2), list(items))


@pytest.mark.parametrize(
    ("arguments", "dtype"),
    [
        ({"n": 256}, np.uint8),
        ({"n": 257}, np.uint16),
        ({"n": 2, "k": 32_768}, np.uint16),
        ({"n": 2, "k": 32_769}, np.uint32),
    ],
)
def test_arrays_take_the_smallest_type_that_fits(arguments, dtype):
    listing = touton.listing("min-flip", **arguments)
    for part in (listing[-50:], listing[::-1][:50]):
        array = part.to_numpy()
        assert array.dtype == part.sample(1).dtype == dtype
        assert (
            [tuple(row) for row in array.tolist()] == list(part) == [part[at] for at in range(50)]
        )


def test_sizes_and_ranks_past_every_limit_are_exact():
    listing = touton.listing("lex", n=2000)
    assert listing.size == math.factorial(2000) and listing and "2000" in repr(listing)
    with pytest.raises(OverflowError):
        len(listing)
    assert listing[-1] == tuple(range(1999, -1, -1)) == next(reversed(listing))
    ranks = [0, 2**64, listing.size - 1]
    assert listing.rank(listing.unrank(ranks)).tolist() == ranks
    assert listing[2**64 :][: 2**64].rank(listing.unrank([2**65 - 1])).tolist() == [2**64 - 1]
    assert next(listing.blocks(3)).shape == (3, 2000)
    for too_large in (listing, touton.listing("lex", n=18), listing[: sys.maxsize]):
        with pytest.raises(MemoryError):
            too_large.to_numpy()


@pytest.mark.parametrize("dtype", ["i1", "u1", ">i2", "u2", "i4", ">u4", "i8", "u8", object])
def test_arrays_of_any_layout_and_integer_type_are_read_alike(dtype):
    listing = touton.listing("lex", n=4)
    rows = np.array(list(itertools.permutations(range(4))), dtype=dtype)
    ranks, score = np.arange(24), touton.Score.linear(np.arange(16).reshape(4, 4) ** 2)
    scores = np.array(
        [sum((4 * at + it) ** 2 for at, it in enumerate(row)) for row in rows.tolist()]
    )
    for given_rows, order in [
        (rows, ranks),
        (np.asfortranarray(rows), ranks),
        (rows[::-2], ranks[::-2]),
        (np.repeat(rows, 2, axis=1)[:, ::2], ranks),
        (rows.reshape(2, 12, 4).swapaxes(0, 1), ranks.reshape(2, 12).T),
    ]:
        assert np.array_equal(listing.rank(given_rows), order)
        assert np.array_equal(score(given_rows), scores[order])
        assert np.array_equal(listing.unrank(order.astype(dtype)), given_rows)
    assert np.array_equal(listing.unrank(np.array([-24, 23], "i1")), rows[[0, 23]])
    assert touton.check(np.asfortranarray(rows)).order == ("lex",)


@pytest.mark.parametrize("entry", [-1, 256, 2**16, 2**32, -(2**32), 2**64, 10**5000], ids=hex)
def test_an_entry_that_does_not_fit_is_never_wrapped(entry):
    listing, row = touton.listing("lex", n=2), [entry, 1]
    assert row not in listing
    for call in (listing.index, listing.rank, listing.format, touton.Score.path(np.eye(2))):
        with pytest.raises(ValueError):
            call(row)
    with pytest.raises(IndexError):
        listing.unrank([abs(entry) + 1, -1])


def test_each_move_makes_the_next_row():
    def after(row, move):
        row, first, last = list(row), *move.positions[-2:]
        if move.kind.startswith("swap"):
            one, other = move.positions[:2]
            row[one], row[other] = row[other], row[one]
        run = row[first : last + 1]
        moved = {"swap": run, "rotate": run[1:] + run[:1], "shift": run[-1:] + run[:-1]}
        row[first : last + 1] = moved.get(move.kind, run[::-1])
        return tuple(row)

    for order in ["min-flip", "plain-changes", "corbett", "lex", "heap", "cool-lex"]:
        part = touton.listing(order, n=7)[100:4500]
        moves = list(part.moves())
        assert list(map(after, part, moves)) == list(part[1:])
        assert list(part[::-1].moves()) == moves[::-1]
    with pytest.raises(ValueError, match="no one move"):
        touton.listing("lex", counts=[2, 1]).moves()


def test_text_goes_out_and_comes_back():
    signed, letters = touton.listing("twisted", n=3), touton.distinct_permutations("a,bb")
    for listing in (
        signed,
        touton.listing("combinations", 5, choose=2),
        touton.permutations("xyz"),
    ):
        assert all(listing.parse(listing.format(row)) == row for row in listing)
    assert signed.parse("(-3 +1 +2)") == (5, 0, 1)
    assert letters[:1].format("bba,") == "b b a ,"
    with pytest.raises(ValueError, match="notation"):
        touton.listing("lex", n=3).parse("(0 2 1)")
    assert touton.listing("lex", n=3).parse("(0 2 1)", notation="one-line") == (0, 2, 1)


def test_a_seed_gives_the_rows_of_the_rust_library():
    rows = touton.listing("lex", n=52).sample(1000, seed=1)
    assert hashlib.sha256(rows.tobytes()).hexdigest().startswith("25681b70b67bec8c8453a1d3b8d0c05f")
    assert not np.array_equal(*(touton.listing("lex", n=52).sample(1) for _ in range(2)))
    part = touton.permutations("abcd")[5:8]
    assert {tuple(row) for row in part.sample(100, seed=2).tolist()} == set(part)


def test_a_picture_keeps_labels_as_text(tmp_path):
    listing = touton.permutations(["<b>", "a&b", "\x07"])
    for picture in (listing.draw(), listing[::-1].draw(style="stacks", wrap=2)):
        picture.save(tmp_path / "rows.svg")
        assert "1: <b>" in xml.parse(tmp_path / "rows.svg").getroot().itertext()
        assert picture._repr_svg_() == (tmp_path / "rows.svg").read_text(encoding="utf-8")


def test_a_stored_pickle_keeps_its_meaning():
    stored = b"ctouton._listing\nrestore\n((Vmin-flip\nI3\nI3\nI1\nNNNtNI137\nI2\nI01\ntR."
    assert pickle.loads(stored) == touton.listing("min-flip", n=3, k=3)[138:136:-1]
    assert pickle.loads(stored)[1] == (0, 5, 7)


def test_items_rank_in_any_shape_and_at_any_size():
    letters = touton.permutations("abc")
    for ranks in (2, [[0, 1], [2, 3]]):
        assert letters.rank(letters.unrank(ranks)).tolist() == ranks
    assert np.array_equal(np.asarray(letters.indices), letters.indices.to_numpy())
    assert np.asarray(letters.indices).dtype == np.uint8
    many = touton.permutations(range(20_000))
    assert many.index(many[5]) == 5
