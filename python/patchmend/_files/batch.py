"""Filling many files, on any executor."""

import os
import threading
from collections.abc import Callable, Iterable
from concurrent.futures import (
    FIRST_COMPLETED,
    CancelledError,
    Executor,
    Future,
    ThreadPoolExecutor,
    wait,
)
from contextlib import ExitStack
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, Literal

from .._api import Progress
from .._checks import usable_cores, whole_number
from .settings import MaskLike, PathLike, Settings, as_path
from .single import describe, fill_file


@dataclass(frozen=True)
class Outcome:
    """What became of one file of a batch.

    Attributes
    ----------
    image, output : pathlib.Path
    status : {"done", "skipped", "failed"}
        A file is skipped if its output exists.
    error : str or None
        For a failure, one line that names the file and the cause.
    warnings : tuple of str
    """

    image: Path
    output: Path
    status: Literal["done", "skipped", "failed"]
    error: str | None = None
    warnings: tuple[str, ...] = ()


def _absolute(mask: MaskLike | None) -> MaskLike | None:
    """A worker may have another working directory."""
    return Path(mask).absolute() if isinstance(mask, (str, os.PathLike)) else mask


def _work(
    image: Path, mask: MaskLike | None, output: Path, settings: Settings, progress: Progress | None
) -> list[str]:
    if output.is_file() and not settings.overwrite:
        return []  # a worker wrote it, and was lost before it could say so
    return fill_file(image, mask, output, settings, progress=progress)


def _own_threads(stack: ExitStack, count: int) -> tuple[Executor, Progress]:
    """A pool, and a progress function that cancels its work once the stack is left."""
    pool, left = stack.enter_context(ThreadPoolExecutor(count)), threading.Event()
    stack.callback(left.set)

    def check(_: float) -> None:
        if left.is_set():
            raise CancelledError

    return pool, check


def inpaint_many(
    jobs: Iterable[tuple[PathLike, MaskLike | None, PathLike]],
    *,
    executor: Executor | None = None,
    in_flight: int | None = None,
    on_done: Callable[[Outcome], object] | None = None,
    **options: Any,
) -> list[Outcome]:
    """Fill many files. One that fails does not stop the rest, and finished ones are skipped.

    Parameters
    ----------
    jobs : iterable of (image, mask, output)
        As for `inpaint_file`. It is read only as fast as the work goes.
    executor : concurrent.futures.Executor, optional
        Threads, processes, or a Dask client's ``get_executor(pure=False)``. Its workers must see
        the same files. By default, `threads` threads or one for each core.
    in_flight : int, optional
        The most files submitted and not yet finished. By default twice the cores.
    on_done : callable, optional
        Called with each `Outcome` as it becomes known, on the calling thread.
    **options
        `method` and the keywords of `inpaint_file`, except `report` and `progress`. Each file is
        filled by one thread, unless both `executor` and `threads` are given.

    Returns
    -------
    list of Outcome
        In the order of `jobs`.

    Examples
    --------
    >>> [outcome.status for outcome in inpaint_many([("photo.png", "mask.png", "first.png")])]
    ['done']
    """
    given = Settings(**options)
    cores = usable_cores() if executor or not given.threads else given.threads
    limit = 2 * cores if in_flight is None else whole_number("in_flight", in_flight, 1)
    settings = replace(
        given, source=_absolute(given.source), threads=(executor and given.threads) or 1
    )
    outcomes: list[Outcome] = []
    pending: dict[Future[list[str]], int] = {}
    claimed: set[Path] = set()

    def settle(index: int, **changes: Any) -> None:
        outcomes[index] = replace(outcomes[index], **changes)
        if on_done:
            on_done(outcomes[index])

    def collect(until: int) -> None:
        while len(pending) > until:
            for future in wait(pending, 0.2, FIRST_COMPLETED).done:
                index = pending.pop(future)
                try:
                    notes = tuple(future.result())
                except Exception as error:
                    settle(index, error=describe(error, outcomes[index].image))
                else:
                    settle(index, status="done", warnings=notes)

    with ExitStack() as stack:
        pool, progress = (executor, None) if executor else _own_threads(stack, cores)
        stack.callback(lambda: [future.cancel() for future in pending])
        for index, job in enumerate(jobs):
            if not isinstance(job, (tuple, list)) or len(job) != 3:
                raise TypeError(f"each job must be (image, mask, output), got {job!r:.80}")
            image, output = as_path("image", job[0]), as_path("output", job[2])
            outcomes.append(Outcome(image, output, "failed"))
            if (target := Path(os.path.abspath(output))) in claimed:
                settle(index, error=f"{image}: another file of the batch is written to {output}")
            elif os.path.isfile(output) and not settings.overwrite:
                settle(index, status="skipped")
            else:
                task = image.absolute(), _absolute(job[1]), output.absolute(), settings, progress
                try:
                    pending[pool.submit(_work, *task)] = index
                except RuntimeError as error:  # the executor has broken down
                    settle(index, error=describe(error, image))
                collect(limit - 1)
            claimed.add(target)
        collect(0)
    return outcomes
