"""Ctrl-C, forks and threads. A fault in any of these shows as a hang, which the timeouts end."""

import multiprocessing
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import tqdm.auto
import tqdm.notebook

import touton
from touton._running import running

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="it needs signals and fork")

# Each would take far longer than the test waits.
ENDLESS = [
    "touton.Score.quadratic(table, table).least(touton.listing('lex', n=20))",
    "touton.Score.linear(table).compare(touton.listing('lex', n=20), 10)",
    "touton.Score.tour(numpy.tri(23, k=-1)).histogram(touton.listing('lex', n=23), threads=1)",
    "touton.Score.ordering(numpy.tri(27)).least(touton.listing('lex', n=27), threads=1)",
    "touton.stats.two_sample(*table[:2], samples=10**15)",
    "touton.shortest_sort(range(60, 120), k=2, time_limit=10**6)",
    "touton.check(touton.listing('lex', n=13))",
    "touton.listing('cool-lex', n=500)[1:].sample(10**6)",
    "touton.listing('lex', n=12).draw(max_rows=10**9)",
    "touton.listing('lex', n=10)[::-1].draw(max_rows=10**9)",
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
            # A call stops within about 0.1 s. The rest allows for a busy machine.
            assert child.communicate(timeout=5)[0] == b"stopped [1, 2, 2, 1]\n"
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


def peak_growth(statement):
    """The bytes that a statement adds to a fresh process's peak memory, Rust's included."""
    program = f"""
import collections, re, touton
def peak():
    return 1024 * int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
before = peak()
{statement}
print(peak() - before)
"""
    return int(subprocess.check_output([sys.executable, "-c", program], timeout=60))


@pytest.mark.skipif(sys.platform != "linux", reason="it reads the peak memory from /proc")
def test_blocks_and_tuples_stream_in_constant_memory():
    limit = 16 << 20
    assert peak_growth("collections.deque(touton.listing('lex', n=11).blocks(), 0)") < limit
    assert peak_growth("collections.deque(touton.listing('lex', n=10), 0)") < limit
    # The measurement does see memory that only Rust holds: here two bits for each of 12! rows.
    table = "touton.distances(12, by='swap 1 2')"
    assert peak_growth(table) > limit


@pytest.mark.parametrize("total", [720, 10**30, 10**400])
def test_the_bar_in_a_notebook_shows_the_share_that_is_done(monkeypatch, total):
    bars = []

    def notebook_bar(**options):
        bars.append(tqdm.notebook.tqdm(mininterval=0, display=False, **options))
        return bars[-1]

    monkeypatch.setattr(tqdm.auto, "tqdm", notebook_bar)
    with running(None, True) as settings:
        settings.progress(total // 4, total)
        _, widget, _ = bars[0].container.children
        assert widget.value / widget.max == pytest.approx(0.25)


def test_python_exits_cleanly_while_a_daemon_thread_reports_progress():
    program = """
import threading, time, touton
inside = threading.Event()
def report(done, total):
    inside.set()
    for _ in range(300):
        time.sleep(0.001)
work = lambda: touton.listing("lex", n=14).distribution("lis", progress=report)
threading.Thread(target=work, daemon=True).start()
inside.wait()
"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=60)
    assert (run.returncode, run.stderr) == (0, b"")
