"""Gray codes of any listing, by any moves."""

import pickle
from itertools import pairwise

import pytest

import touton


def lex(n):
    return touton.listing("lex", n=n)


def test_greedy_definitions_give_their_orders():
    code = lex(5).greedy("largest adjacent")
    assert code.rows.tolist() == touton.listing("plain-changes", n=5).to_numpy().tolist()
    assert code.complete and code.cyclic and code.obstruction is None and code.rows.dtype == "uint8"
    twisted = touton.listing("twisted", n=3)
    code = twisted.greedy("largest adjacent-twist, largest sign")
    assert code.rows.tolist() == twisted.to_numpy().tolist()


def test_a_walk_of_items_starts_where_it_is_told_and_is_checked_within_them():
    word = touton.distinct_permutations("aab")
    code = word.greedy("adjacent", start="aba")
    assert ["".join(row) for row in code.rows] == ["aba", "baa"]
    assert not code.complete and not code.cyclic
    report = touton.check(code.rows, require="swap 1 2", within=word)
    assert report.follows and report.cyclic and not report.complete
    assert word.distances("adjacent", "aba") == [1, 2]


def test_hamilton_finds_proves_or_gives_up():
    alternating = lex(7).where(descents=[1, 3, 5])
    code = alternating.hamilton("swap", cycle=True)
    assert code.cyclic and sorted(map(tuple, code.rows.tolist())) == list(alternating)
    assert all((one != other).sum() == 2 for one, other in pairwise([*code.rows, code.rows[0]]))

    none = touton.derangements(range(8)).hamilton("swap")
    assert "differ by 7" in none.obstruction and none.rows.shape == (0, 8) and not none.complete
    stopped = lex(8).hamilton("swap 1 2, rotate n", cycle=True, time_limit=0.2)
    assert stopped.gave_up and stopped.obstruction is None and not stopped.cyclic


def test_the_verdict_stays_outside_the_report_s_tuple():
    report = touton.check(lex(3), require="adjacent")
    assert len(report) == 6 and report.follows is False and touton.check(lex(3)).follows is None
    assert pickle.loads(pickle.dumps(report)).follows is False


@pytest.mark.parametrize(
    ("error", "call"),
    [
        (ValueError, lambda: lex(4)[1:].greedy("swap")),
        (ValueError, lambda: lex(3).greedy("swap", start=(0, 0, 1))),
        (ValueError, lambda: touton.listing("twisted", n=3).greedy("jump")),
        (ValueError, lambda: touton.shortest_sort((1, 0), by="jump")),
        (ValueError, lambda: lex(3).hamilton("swap", time_limit=-1)),
        (ValueError, lambda: touton.check(lex(3), within=lex(3).where(avoid="21"))),
        (TypeError, lambda: lex(3).distances(["swap"])),
        (MemoryError, lambda: lex(20).greedy("swap")),
        (MemoryError, lambda: lex(13).hamilton("swap")),
    ],
)
def test_mistakes_are_refused(error, call):
    with pytest.raises(error):
        call()
