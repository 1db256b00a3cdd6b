"""The one primitive that all threading goes through."""

import threading
import time
from collections import Counter

import pytest

from patchmend import _core
from patchmend._problem.threads import parallel_map, side_by_side

any_threads = pytest.mark.parametrize("threads", [1, 2, 3, 8])


@any_threads
def test_nested_loops_run_each_piece_once(threads):
    seen = []
    with _core.Context(threads) as context:

        def descend(path):
            if len(path) == 3:
                return seen.append(path) or 1
            return sum(parallel_map(context, descend, [(*path, k) for k in range(5)]))

        assert descend(()) == 125
    assert set(Counter(seen).values()) == {1}


@pytest.mark.parametrize("threads", [3, 8])
def test_idle_threads_join_an_inner_loop(threads):
    everyone = threading.Barrier(threads, timeout=60)
    with _core.Context(threads) as context:
        places, _ = side_by_side(
            context,
            lambda: parallel_map(context, lambda _: everyone.wait(), range(threads)),
            lambda: None,
        )
    assert sorted(places) == list(range(threads))


@any_threads
def test_an_inner_error_stops_the_other_threads_and_is_raised(threads):
    def wait_to_be_cancelled():
        for _ in range(60_000):
            context.poll()
            time.sleep(0.001)
        outlived.append(True)

    def fail():
        parallel_map(context, lambda k: 1 / (k - 3), range(9))

    outlived = []
    with _core.Context(threads) as context:
        with pytest.raises(ZeroDivisionError):
            side_by_side(context, fail, wait_to_be_cancelled)
        assert parallel_map(context, abs, [-1, -2]) == [1, 2]
    assert not outlived


def test_the_timed_part_of_a_loop_is_all_but_its_longest_piece():
    context, naps = _core.Context(1), []

    def nap(seconds):
        start = time.perf_counter()
        time.sleep(seconds)
        naps.append(time.perf_counter() - start)

    context.parallel_seconds, start = 0, time.perf_counter()
    side_by_side(context, lambda: nap(0.02), lambda: parallel_map(context, nap, [0.05] * 3))
    serial = time.perf_counter() - start - context.parallel_seconds
    assert serial >= max(naps)
    assert context.parallel_seconds >= sum(sorted(naps)[:2])
