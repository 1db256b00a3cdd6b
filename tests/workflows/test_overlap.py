"""Reading ahead and writing behind, on threads of their own."""

import itertools
import threading
from functools import partial

import pytest

from patchmend._workflows.overlap import read_ahead, write_behind

PATIENCE = 30  # seconds, after which a test that would hang fails


def test_an_item_is_read_while_the_one_before_is_used():
    second_is_read = threading.Event()

    def items():
        yield 0
        second_is_read.set()
        yield from range(1, 20)

    with read_ahead(items()) as coming:
        assert next(coming) == 0
        assert second_is_read.wait(PATIENCE)
        assert list(coming) == list(range(1, 20))


def test_a_readers_error_comes_after_the_items_before_it():
    def items():
        yield from range(5)
        raise OSError("damaged")

    seen = []
    with pytest.raises(OSError, match="damaged"), read_ahead(items()) as coming:
        seen.extend(coming)
    assert seen == list(range(5))


def test_a_reader_that_is_left_early_has_read_little_and_ends_its_thread():
    endless, before = itertools.count(), set(threading.enumerate())
    with read_ahead(endless) as coming:
        next(coming)
    assert next(endless) < 10
    assert set(threading.enumerate()) <= before


def test_jobs_run_behind_the_caller_in_their_order_and_all_by_the_end():
    has_gone_on, done = threading.Event(), []
    with write_behind() as later:
        later(lambda: done.append(has_gone_on.wait(PATIENCE)))
        has_gone_on.set()
        for number in range(20):
            later(partial(done.append, number))
            assert len(done) > number - 5  # so frames do not pile up
    assert done == [True, *range(20)]


@pytest.mark.parametrize("after", [0, 1, 20])
def test_a_jobs_error_is_raised_and_no_job_runs_after_it(after):
    done = []

    def write():
        with write_behind() as later:
            later(lambda: 1 / 0)
            for number in range(after):
                later(partial(done.append, number))

    with pytest.raises(ZeroDivisionError):
        write()
    assert not done
