"""Filling many files, on any executor."""

import os
import threading
from collections.abc import Callable, Collection, Iterable, Iterator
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
from typing import TYPE_CHECKING, Any, Literal

from .._codecs.formats import is_video
from .._problem.checks import usable_cores, whole_number
from .._problem.options import Progress
from . import saving
from .claims import Claims, claims_of
from .settings import MaskLike, PathLike, Settings, as_path
from .single import describe, escaped, fill_file

if TYPE_CHECKING:
    from .finding import Common

_Job = tuple[Path, MaskLike | None, Path | None]


@dataclass(frozen=True)
class Outcome:
    """What became of one file of a batch.

    Attributes
    ----------
    image, output : pathlib.Path
        If only a mask is saved, that is the output.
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


def _is_done(output: Path | None, settings: Settings) -> bool:
    """A folder of masks may be unfinished, so only a file counts."""
    return os.path.isfile(output or settings.save_mask or "") and not settings.overwrite


def _work(
    image: Path,
    mask: MaskLike | None,
    output: Path | None,
    settings: Settings,
    progress: Progress | None,
    common: "Common | None",
) -> list[str]:
    if _is_done(output, settings):
        return []  # a worker wrote it, and was lost before it could say so
    if not is_video(image):  # among videos, a picture takes none of their options
        frames = settings.frames if settings.sequence else None
        settings = replace(settings, frames=frames, codec=None, crf=None)
    return fill_file(image, mask, output, settings, progress=progress, common=common)


def _own_threads(stack: ExitStack, count: int) -> tuple[Executor, Progress]:
    """A pool, and a progress function that cancels its work once the stack is left."""
    pool, left = stack.enter_context(ThreadPoolExecutor(count)), threading.Event()
    stack.callback(left.set)

    def check(_: float) -> None:
        if left.is_set():
            raise CancelledError

    return pool, check


def _checked(job: object, settings: Settings) -> _Job:
    if not isinstance(job, (tuple, list)) or len(job) != 3:
        raise TypeError(f"each job must be (image, mask, output), got {job!r:.80}")
    return as_path("image", job[0]), job[1], settings.output_path(job[2])


def _entered(jobs: Iterable[object], claims: Claims, settings: Settings) -> Iterator[_Job]:
    """The jobs, each once the inputs that its output could replace are known to `claims`."""
    waiting = (_checked(job, settings) for job in jobs)
    for job in waiting:
        claims.reads(image=job[0], mask=job[1])
        listed = isinstance(jobs, Collection)
        at_risk = settings.overwrite and (
            listed or (job[2] and claims.replaces_a_neighbour(job[2], job[0]))
        )
        rest = list(waiting) if at_risk else []
        for image, mask, _ in rest:
            claims.reads(image=image, mask=mask)
        yield from (job, *rest)


def _has_lost_its_scheduler(executor: Executor) -> bool:
    """A Dask executor then takes work, and neither does it nor fails it."""
    client = getattr(executor, "_client", None)
    if client is None or not hasattr(client, "scheduler_comm"):
        return False
    stream = client.scheduler_comm
    return client.status != "running" or stream is None or bool(stream.closed())


class _Batch:
    def __init__(
        self,
        pool: Executor,
        settings: Settings,
        progress: Progress | None,
        on_done: Callable[[Outcome], object] | None,
    ) -> None:
        self._pool, self._settings, self._progress, self._on_done = (
            pool,
            settings,
            progress,
            on_done,
        )
        self._pending: dict[Future[list[str]], int] = {}
        self._swept: set[Path] = set()
        self.outcomes: list[Outcome] = []
        self.claims = claims_of(settings)

    def _settle(self, index: int, **changes: Any) -> None:
        self.outcomes[index] = replace(self.outcomes[index], **changes)
        if self._on_done:
            self._on_done(self.outcomes[index])

    def _fail(self, index: int, error: Exception) -> None:
        if _has_lost_its_scheduler(self._pool) and not isinstance(error, (OSError, ValueError)):
            error = RuntimeError("unfinished, since the Dask scheduler was lost")
        self._settle(index, error=describe(error, self.outcomes[index].image))

    def _claim(self, image: Path, output: Path | None, settings: Settings) -> None:
        paths = [*(settings.outputs(output) if output else []), settings.mask_path()]
        for path in filter(None, paths):
            if (folder := saving.target(path).parent) not in self._swept:
                self._swept.add(folder)
                saving.sweep(folder)
            if settings.overwrite:
                self.claims.check(path, image if path == output else None)
            if not self.claims.writes(path):
                raise ValueError(f"{image}: another file of the batch is written to {path}")

    def start(self, job: _Job, saved_mask: Path | None, common: "Common | None") -> None:
        (image, mask, output), index = job, len(self.outcomes)
        self.outcomes.append(Outcome(image, output or saved_mask or image, "failed"))
        settings = replace(self._settings, save_mask=saved_mask and saved_mask.absolute())
        try:
            if saved_mask:
                saved_mask.parent.mkdir(parents=True, exist_ok=True)
            self._claim(image, output, settings)
            if not (skipped := _is_done(output, settings)):
                if _has_lost_its_scheduler(self._pool):
                    raise CancelledError
                task = image.absolute(), _absolute(mask), output and output.absolute(), settings
                self._pending[self._pool.submit(_work, *task, self._progress, common)] = index
        except Exception as error:  # an executor that has broken down raises what it likes
            return self._fail(index, error)
        if skipped:
            self._settle(index, status="skipped")

    def collect(self, until: int) -> None:
        """Wait until no more than so many are unfinished."""
        while len(self._pending) > until:
            done = wait(self._pending, 0.2, FIRST_COMPLETED).done
            for future in done or list(self._pending) * _has_lost_its_scheduler(self._pool):
                index = self._pending.pop(future)
                try:
                    notes = tuple(map(escaped, future.result(0)))
                except Exception as error:
                    self._fail(index, error if future.done() else CancelledError())
                else:
                    self._settle(index, status="done", warnings=notes)

    def cancel(self) -> None:
        for future in self._pending:
            future.cancel()


def inpaint_many(
    jobs: Iterable[tuple[PathLike, MaskLike | None, PathLike | None]],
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
        As for `inpaint_file`. An iterator is read only as fast as the work goes, until an output
        would replace a file in a folder of inputs. No output may be another job's input.
    executor : concurrent.futures.Executor, optional
        Threads, processes, or a Dask client's ``get_executor(pure=False)``. Its workers must see
        the same files. By default, `threads` threads or one for each core.
    in_flight : int, optional
        The most files submitted and not yet finished. By default twice the cores.
    on_done : callable, optional
        Called with each `Outcome` as it becomes known, on the calling thread.
    **options
        `method` and the keywords of `inpaint_file`, except `report` and `progress`. Each file is
        filled by one thread, unless both `executor` and `threads` are given. `frames`, `codec` and
        `crf` leave the pictures among the jobs alone. `save_mask` is a folder, in which each mask
        gets its picture's name. `find` seeks dust or a logo in all pictures of one size together.
        With either of these two, all jobs are read before the first is started.

    Returns
    -------
    list of Outcome
        In the order of `jobs`.

    Examples
    --------
    >>> [outcome.status for outcome in inpaint_many([("photo.png", "mask.png", "first.png")])]
    ['done']
    """
    return run_batch(jobs, Settings(**options), executor, in_flight, on_done)


def run_batch(
    jobs: Iterable[object],
    given: Settings,
    executor: Executor | None = None,
    in_flight: int | None = None,
    on_done: Callable[[Outcome], object] | None = None,
    on_surveyed: Progress | None = None,
    root: Path | None = None,
) -> list[Outcome]:
    """As `inpaint_many`. Saved masks lie in their folder as the pictures do in `root`."""
    cores = usable_cores() if executor or not given.threads else given.threads
    limit = 2 * cores if in_flight is None else whole_number("in_flight", in_flight, 1)
    settings = replace(
        given,
        source=_absolute(given.source),
        guess=_absolute(given.guess),
        reference=[(path.absolute(), _absolute(mask)) for path, mask in given.references()],
        threads=(executor and given.threads) or 1,
    )
    saved_masks, commons = dict[Path, Path](), dict[Path, "Common"]()
    if given.save_mask is not None or given.surveys():
        from . import batch_masks  # a plain batch needs none of its imports

        jobs = listed = [_checked(job, given) for job in jobs]
        saved_masks = batch_masks.mask_paths([job[0] for job in listed], root, given)
        if given.surveys() and not all(_is_done(job[2], given) for job in listed):
            commons = batch_masks.surveyed([job[0] for job in listed], given, on_surveyed)
    with ExitStack() as stack:
        pool, progress = (executor, None) if executor else _own_threads(stack, cores)
        batch = _Batch(pool, settings, progress, on_done)
        stack.callback(batch.cancel)
        for job in _entered(jobs, batch.claims, settings):
            batch.start(job, saved_masks.get(job[0]), commons.get(job[0]))
            batch.collect(limit - 1)
        batch.collect(0)
    return batch.outcomes
