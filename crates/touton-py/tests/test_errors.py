"""Each kind of mistake raises its own class, and none a panic."""

import itertools

import numpy as np
import pytest

import touton
from touton import Score, listing, stats

THREE = listing("lex", n=3)
SCORE = Score.path(np.eye(3))

MISTAKES = {
    TypeError: [
        lambda: listing(3),
        lambda: listing("lex", n=2.0),
        lambda: listing("lex", counts={1: 2}),
        lambda: listing("lex", counts="21"),
        lambda: touton.Listing(),
        lambda: touton.permutations(3),
        lambda: THREE[1.0],
        lambda: THREE.index("abc"),
        lambda: THREE.rank([[0.0, 1.0, 2.0]]),
        lambda: THREE.unrank(np.array([True])),
        lambda: THREE.sample(1, seed="a"),
        lambda: THREE.parse(None),
        lambda: Score(),
        lambda: Score.path([["1"]]),
        lambda: Score.path([[1j]]),
        lambda: SCORE + 1,
        lambda: SCORE(1),
        lambda: SCORE.least([(0, 1, 2)]),
        lambda: SCORE.least(THREE, progress="yes"),
        lambda: SCORE.compare(THREE, "1"),
        lambda: stats.two_sample([1, "2"], [2]),
        lambda: touton.distances(3, by=["flip"]),
    ],
    ValueError: [
        lambda: stats.two_sample([1, None], [2]),
        lambda: touton.derangements(range(1000)),
        lambda: listing("lexx", n=3),
        lambda: listing("lex"),
        lambda: listing("lex", n=-1),
        lambda: listing("lex", n=65_536),
        lambda: listing("lex", n=2**64),
        lambda: listing("lex", n=3, k=0),
        lambda: listing("lex", n=3, k=2),
        lambda: listing("lex", n=3, spin=2),
        lambda: listing("lex", start=[0, 0]),
        lambda: listing("min-flip", n=2, k=4, spin=2),
        lambda: listing("heap", counts=[2]),
        lambda: listing("lex", counts=[2**62] * 8),
        lambda: touton.permutations(itertools.count()),
        lambda: touton.combinations("ab", -1),
        lambda: THREE[::2],
        lambda: THREE[:2].index((2, 1, 0)),
        lambda: THREE.rank([[0, 1]]),
        lambda: THREE.rank([[0, 1, 1]]),
        lambda: THREE.shard(0, 0),
        lambda: THREE.blocks(0),
        lambda: THREE[:0].sample(1),
        lambda: THREE.sample(1, seed=2**64),
        lambda: THREE.parse("1 2 2"),
        lambda: THREE.parse("1 2 3", notation="two-line"),
        lambda: THREE.draw(style="ribbons"),
        lambda: listing("lex", n=8).draw(),
        lambda: Score.path([[1, 2]]),
        lambda: Score.path([[1, 2], [3]]),
        lambda: Score.linear([1, 2]),
        lambda: Score.linear([[np.nan]]),
        lambda: Score.linear([[2**53 + 1]]),
        lambda: Score.linear([[2**53 + 1, 0.5]]),
        lambda: Score.linear([[10**400]]),
        lambda: SCORE.least(listing("lex", n=4)),
        lambda: SCORE.least(THREE, threads=0),
        lambda: SCORE.compare(THREE, np.inf),
        lambda: Score.path(np.ones((3, 3)) / 2).histogram(THREE),
        lambda: Score.path(np.eye(300)).least(listing("lex", n=300)),
        lambda: stats.two_sample([], [1]),
        lambda: stats.two_sample([np.nan], [1]),
        lambda: stats.two_sample(np.ma.masked_equal([1, 2], 2), [1]),
        lambda: stats.two_sample([1], [2], alternative="more"),
        lambda: stats.two_sample([1], [2], samples=0),
        lambda: stats.paired([1, 2], [np.inf, 1]),
        lambda: stats.paired([1, 2], [1]),
        lambda: stats.correlation([1, 1], [1, 2]),
        lambda: stats.correlation([1, 2], [1, 2], "mantel"),
        lambda: stats.mantel(np.ones((1, 4)), np.ones((2, 2))),
        lambda: touton.distances(3, by="flop"),
        lambda: touton.distances(3, by="flip 4"),
        lambda: touton.shortest_sort([0, 0]),
        lambda: touton.shortest_sort([1, 0], time_limit=float("nan")),
        lambda: touton.universal_cycle(),
        lambda: touton.universal_cycle(3, window=3),
        lambda: touton.universal_cycle(counts=[1]),
        lambda: touton.check([]),
        lambda: touton.check([(0, 1), (0, 1, 2)]),
        lambda: touton.check([(1, 2)]),
    ],
    IndexError: [
        lambda: THREE[10**5000],
        lambda: THREE.shard(2, 2),
        lambda: THREE.shard(-1, 2),
    ],
    MemoryError: [
        lambda: THREE.sample(2**62),
        lambda: touton.universal_cycle(30),
        lambda: touton.distances(14),
        lambda: Score.path(np.eye(20)).least(listing("lex", n=20), 2**60),
    ],
}


@pytest.mark.parametrize(
    ("error", "mistake"),
    [
        pytest.param(error, mistake, id=f"line {mistake.__code__.co_firstlineno}")
        for error, mistakes in MISTAKES.items()
        for mistake in mistakes
    ],
)
def test_a_mistake_raises_its_class(error, mistake):
    with pytest.raises(error):
        mistake()
