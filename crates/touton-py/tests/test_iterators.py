"""Iterators under Ctrl-C, `copy` and the garbage collector."""

import copy
import gc
import itertools
import signal
import sys
import weakref
from collections import deque

import numpy as np
import pytest

import touton

WAYS = {
    "rows": iter,
    "blocks": lambda listing: listing.blocks(5),
    "moves": touton.Listing.moves,
}


def plain(items):
    return [item.tolist() if isinstance(item, np.ndarray) else item for item in items]


@pytest.mark.parametrize("way", WAYS.values(), ids=WAYS)
@pytest.mark.parametrize("step", [1, -1])
@pytest.mark.parametrize("taken", [0, 1, 63, 64, 65, 200])
def test_a_copy_has_its_own_position(way, step, taken):
    listing = touton.listing("min-flip", n=5)[::step]
    remaining = plain(way(listing))[taken:]
    original = way(listing)
    deque(itertools.islice(original, taken), maxlen=0)
    duplicate = copy.copy(original)
    assert plain(original) == remaining
    assert plain(duplicate) == remaining


@pytest.fixture
def interrupt():
    """A function that runs a call, and presses Ctrl-C shortly after it starts."""
    if sys.platform == "win32":
        pytest.skip("it needs a timer signal")

    def run(call):
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.002)
            call()

    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    yield run
    signal.setitimer(signal.ITIMER_REAL, 0)
    signal.signal(signal.SIGALRM, previous)


@pytest.mark.parametrize("way", WAYS.values(), ids=WAYS)
@pytest.mark.parametrize("step", [1, -1])
def test_an_interrupted_iterator_carries_on(interrupt, way, step):
    iterator = way(touton.listing("min-flip", n=20)[::step])
    for _ in range(20):
        interrupt(lambda: deque(iterator, maxlen=0))
        assert next(iterator, None) is not None


def test_an_interruption_loses_no_row(interrupt):
    iterator, rows = iter(touton.listing("lex", n=20)), []
    for _ in range(5):
        interrupt(lambda: rows.extend(iterator))
        rows.append(next(iterator))
    assert rows == list(itertools.islice(itertools.permutations(range(20)), len(rows)))


def test_an_object_that_holds_an_iterator_over_itself_is_freed():
    class Node:
        pass

    node = Node()
    node.rows = iter(touton.permutations([node, 1, 2]))
    next(node.rows)
    reference = weakref.ref(node)
    del node
    gc.collect()
    assert reference() is None
