"""The first program that a user writes."""

import pickle

import touton
from touton import Score, stats


def test_it_runs():
    order = touton.listing("min-flip", n=3, k=3)
    assert len(order) == order.size == 162
    assert order[137] == (0, 5, 7) and order.index((0, 5, 7)) == 137
    assert order.format(order[137]) == "1^0 3^1 2^2" and order.parse("1^0 3^1 2^2") == (0, 5, 7)
    assert order.rank(order.unrank([5, 137])).tolist() == [5, 137]

    part = touton.listing("lex", n=30)[10**25 :][:1000].shard(0, 4)
    assert pickle.loads(pickle.dumps(part)).to_numpy().shape == (250, 30)
    assert [len(block) for block in part.blocks(100)] == [100, 100, 50]
    assert touton.listing("lex", n=1000).sample(5, seed=1).shape == (5, 1000)

    assert list(touton.permutations("abc", 2))[:2] == [("a", "b"), ("a", "c")]
    assert len(touton.distinct_permutations("MISSISSIPPI")) == 34_650

    score = Score.quadratic(
        [[0, 5, 2], [5, 0, 3], [2, 3, 0]], [[0, 8, 15], [8, 0, 13], [15, 13, 0]]
    )
    every = touton.listing("lex", n=3)
    assert score.least(every, 1) == [(218, (0, 1, 2))] and score((0, 1, 2)) == 218
    assert score.compare(every, 222) == (1, 1, 4)
    assert sum(score.histogram(every).values()) == 6

    result = stats.two_sample([0.1, 0.2], [0.3, 0.0], alternative="greater")
    assert result.exact and result.pvalue == 4 / 6

    assert touton.distances(4) == [1, 3, 6, 11, 3]
