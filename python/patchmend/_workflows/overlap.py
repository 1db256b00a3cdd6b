"""Reading and writing on threads of their own, while the caller's thread fills."""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any, TypeVar

T = TypeVar("T")

# A thread may be this many items ahead or behind. More of them even out slow ones, and hold memory.
_SLACK = 3
_END: Any = object()


@contextmanager
def _thread() -> Iterator[ThreadPoolExecutor]:
    """On the way out it finishes the job that it is in, and drops the rest."""
    thread = ThreadPoolExecutor(1, "patchmend")
    try:
        yield thread
    finally:
        thread.shutdown(cancel_futures=True)


@contextmanager
def read_ahead(items: Iterator[T]) -> Iterator[Iterator[T]]:
    """The same items. An error is raised after the items that came before it."""

    def taken() -> Iterator[T]:
        coming = deque(thread.submit(next, items, _END) for _ in range(_SLACK))
        while (item := coming.popleft().result()) is not _END:
            coming.append(thread.submit(next, items, _END))
            yield item

    with _thread() as thread:
        yield taken()


@contextmanager
def write_behind() -> Iterator[Callable[[Callable[[], None]], None]]:
    """A function that takes jobs, which are done in their order, and all by the block's end.

    A job's error is raised by a later call or at that end, and no job runs after it.
    """
    started = deque[Future[None]]()
    has_failed = False

    def run(job: Callable[[], None]) -> None:
        nonlocal has_failed
        if not has_failed:
            has_failed = True
            job()
            has_failed = False

    def later(job: Callable[[], None]) -> None:
        started.append(thread.submit(run, job))
        if len(started) > _SLACK:
            started.popleft().result()

    with _thread() as thread:
        yield later
        for it in started:
            it.result()
