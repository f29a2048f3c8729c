"""Constrained listings and backtracking, against filtering and against other libraries."""

import itertools
import pickle

import more_itertools
import networkx
import numpy as np
import pytest

import touton


def lex(n):
    return touton.listing("lex", n=n)


def no_diagonal_attack(prefixes):
    gaps = np.abs(prefixes[:, :-1].astype(np.int16) - prefixes[:, -1:])
    return (gaps != np.arange(gaps.shape[1], 0, -1)).all(axis=1)


def test_a_first_program():
    jobs = touton.permutations("abcd").where(before=[("a", "b"), ("c", "d")], fixed={-1: "d"})
    assert ["".join(row) for row in jobs] == ["abcd", "acbd", "cabd"]
    assert touton.derangements(range(20)).size == 895_014_631_192_902_121
    assert len(touton.distinct_permutations([1, 2, 2, 3], 2)) == 7
    assert sum(map(len, lex(8).backtrack(no_diagonal_attack))) == 92


@pytest.mark.parametrize("items", ["", "a", "ab", "dbca", "aabca"])
def test_derangements_agree_with_more_itertools(items):
    expected = list(more_itertools.derangements(items))
    listing = touton.derangements(items)
    assert list(listing) == expected
    for part, rows in [
        (listing, expected),
        (listing[::-1], expected[::-1]),
        (listing[3:], expected[3:]),
    ]:
        for row in itertools.permutations(items):
            assert (part.index(row) if row in part else None) == (
                rows.index(row) if row in rows else None
            )


@pytest.mark.parametrize("items", ["", "abc", "mississ", "aaaa"])
def test_r_of_a_multiset_agrees_with_more_itertools(items):
    for r in range(len(items) + 2):
        listing = touton.distinct_permutations(items, r)
        assert list(listing) == list(more_itertools.distinct_permutations(items, r))
        assert [listing.index(row) for row in listing] == list(range(len(listing)))
        assert pickle.loads(pickle.dumps(listing)) == listing


def test_linear_extensions_agree_with_networkx():
    graph = networkx.DiGraph([("wake", "wash"), ("wake", "eat"), ("wash", "go"), ("pack", "go")])
    listing = touton.permutations(graph).where(before=graph.edges)
    assert set(listing) == set(map(tuple, networkx.all_topological_sorts(graph)))
    assert listing.parse(listing.format(listing[2])) == listing[2]


def test_a_constrained_listing_is_a_listing_like_any_other():
    allowed = np.random.default_rng(0).random((7, 7)) < 0.8
    listing = lex(7).where(allowed=allowed).where(before=[(4, 1)], fixed={})
    expected = [r for r in lex(7) if allowed[range(7), r].all() and r.index(4) < r.index(1)]
    assert list(map(tuple, listing.to_numpy().tolist())) == expected
    part = pickle.loads(pickle.dumps(listing[::-1].shard(1, 3)))
    assert part == listing[::-1].shard(1, 3) and hash(part) == hash(listing[::-1].shard(1, 3))
    assert list(part) == expected[::-1][len(expected) // 3 : 2 * len(expected) // 3]
    assert listing != lex(7).where(allowed=allowed)
    assert listing.rank(listing.sample(50, seed=1)).max() < len(expected)
    assert "<svg" in str(listing[:5].draw()._repr_svg_())


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (
            lambda: touton.permutations("abc").where(before=["ab", "bc", "ca"]),
            "'a' before 'b' before 'c' before 'a'",
        ),
        (lambda: touton.permutations("abc").where(fixed={0: "z"}), "not one of the items"),
        (lambda: touton.permutations("aab").where(before=["ab"]), "more than once"),
        (lambda: touton.permutations("aab").where(up_to="rotation"), "distinct"),
        (lambda: lex(3).where(fixed={-4: 0}), "position -4"),
        (lambda: lex(3).where(fixed={0: 3}), "at most 2"),
        (lambda: lex(3).where(before=(0, 1)), "pairs"),
        (lambda: lex(3).where(before=[{0, 1}]), "pairs"),
        (lambda: lex(3).where(up_to=True), "reflection"),
        (lambda: lex(3).where(allowed=np.ones((3, 2))), "shape"),
        (lambda: lex(2).where(allowed=[[1, 0.5], [1, np.nan]]), "True and False"),
        (lambda: lex(3).where(up_to="mirror"), "reflection"),
        (lambda: lex(3).where(up_to="rotation").where(fixed={1: 1}), "does not combine"),
        (lambda: lex(3)[1:].where(), "whole"),
        (lambda: lex(3)[::-1].where(), "forward"),
        (lambda: touton.listing("heap", n=3).where(), "lex order"),
        (lambda: touton.combinations("abc", 2).where(), "lex order"),
        (lambda: lex(3)[1:].backtrack(no_diagonal_attack), "whole"),
        (lambda: next(lex(3).backtrack(lambda prefixes: prefixes > 0)), "one boolean for each"),
    ],
)
def test_bad_constraints_are_value_errors(call, words):
    with pytest.raises(ValueError, match=words):
        call()


@pytest.mark.parametrize("n", [32, 100, 256])
def test_a_graph_that_does_not_fit_is_a_memory_error(n):
    tangled = np.random.default_rng(1).random((n, n)) < 0.7
    with pytest.raises(MemoryError, match="max_memory"):
        touton.listing("lex", n=n).where(allowed=tangled)


@pytest.mark.parametrize(
    "listing",
    [
        lex(9),
        lex(0),
        touton.listing("twisted", n=4),
        touton.permutations("ab", 3),
        touton.combinations("abcdefg", 3),
        touton.distinct_permutations("mississ"),
        touton.derangements("abcdef"),
    ],
    ids=repr,
)
def test_backtracking_agrees_with_filtering(listing):
    values = np.array(listing.values)

    def keep(prefixes):
        assert prefixes.dtype == next(listing.blocks()).dtype
        return prefixes[:, -1] != values[prefixes.shape[1] % len(values)]

    rows = listing.to_numpy()
    for length in range(1, rows.shape[1] + 1):
        rows = rows[keep(rows[:, :length])] if len(rows) else rows
    found = [row for block in listing.backtrack(keep) for row in block.tolist()]
    assert found == sorted(rows.tolist())


def test_backtracking_is_lazy_and_goes_on_after_an_exception():
    calls = itertools.count()

    def keep(prefixes):
        if next(calls) == 3:
            raise KeyboardInterrupt
        return prefixes[:, -1] != prefixes.shape[1] - 1

    blocks = lex(40).backtrack(keep)
    with pytest.raises(KeyboardInterrupt):
        next(blocks)
    assert next(blocks)[0].tolist() == [at ^ 1 for at in range(40)]
