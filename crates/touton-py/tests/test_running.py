"""Ctrl-C, forks and threads. A fault in any of these shows as a hang, which the timeouts end."""

import multiprocessing
import signal
import subprocess
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import touton

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="it needs signals and fork")

# Each would take hours or longer.
ENDLESS = [
    "touton.Score.quadratic(table, table).least(touton.listing('lex', n=20))",
    "touton.Score.linear(table).compare(touton.listing('lex', n=20), 10)",
    "touton.stats.two_sample(*table[:2], samples=10**15)",
    "touton.shortest_sort(range(60, 120), k=2, time_limit=10**6)",
    "touton.check(touton.listing('lex', n=13))",
    "touton.listing('cool-lex', n=500)[1:].sample(10**5)",
    "touton.listing('lex', n=12).draw(max_rows=10**9)",
    "collections.deque(touton.listing('lex', n=20), maxlen=0)",
]


@posix_only
@pytest.mark.parametrize("call", ENDLESS)
def test_ctrl_c_stops_a_long_call(call):
    program = f"""
import collections, signal, numpy, touton
table = numpy.random.default_rng(1).random((20, 20))
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    print("started", flush=True)
    {call}
except KeyboardInterrupt:
    print("stopped", touton.distances(3))
"""
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE) as child:
        try:
            assert child.stdout.readline() == b"started\n"
            with pytest.raises(subprocess.TimeoutExpired):
                child.wait(timeout=0.5)
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=60)[0] == b"stopped [1, 2, 2, 1]\n"
        finally:
            child.kill()


def test_an_error_in_the_progress_function_stops_the_search():
    def give_up(done, total):
        raise LookupError

    score = touton.Score.tour(np.random.default_rng(1).random((20, 20)))
    with pytest.raises(LookupError):
        score.compare(touton.listing("lex", n=20), 10, progress=give_up)


def work(seed):
    table = np.random.default_rng(seed).integers(0, 9, (8, 8))
    order = touton.listing("min-flip", n=8)
    best = touton.Score.tour(table).least(order, 2)
    return best, touton.distances(7), order.rank(order.sample(50, seed)).tolist()


@posix_only
def test_a_child_forked_after_threads_still_works():
    expected = [work(seed) for seed in range(2)]
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert pool.map_async(work, range(2)).get(timeout=120) == expected


def test_several_python_threads_share_a_listing():
    order = touton.listing("lex", n=8)
    whole = order.to_numpy()
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(work, range(16))) == [work(seed) for seed in range(16)]
        parts = pool.map(lambda index: order.shard(index, 16).to_numpy(), range(16))
        assert np.array_equal(np.concatenate(list(parts)), whole)


def test_blocks_stream_in_constant_memory():
    tracemalloc.start()
    rows = sum(len(block) for block in touton.listing("lex", n=10).blocks())
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert rows == 3_628_800 and peak < 2_000_000
