"""The `patchmend` command."""

import argparse
import itertools
import logging
import sys
from collections import Counter
from collections.abc import Sequence
from contextlib import ExitStack
from typing import Any

from .._files.settings import Settings
from .._files.single import describe, fill_file
from .arguments import parse
from .folders import pair
from .terminal import progress_bar, say


def _run_file(flags: argparse.Namespace, options: dict[str, Any]) -> int:
    if flags.scheduler:
        raise ValueError(f"--scheduler is for a folder of pictures, but got {flags.image}")
    with progress_bar(flags.quiet, total=1, bar_format="{l_bar}{bar}| {elapsed}") as advance_to:
        notes = fill_file(
            flags.image,
            flags.mask,
            flags.output,
            Settings(**options),
            flags.report,
            advance_to,
        )
    for note in [] if flags.quiet else notes:
        say(f"warning: {note}")
    return 0


def _cluster(stack: ExitStack, address: str) -> dict[str, Any]:
    try:
        from distributed import Client
    except ImportError:
        raise ImportError(
            "--scheduler needs the 'dask' extra: pip install 'patchmend[dask]'"
        ) from None
    client = stack.enter_context(Client(address, timeout=10, set_as_default=False))
    lanes = sum(client.nthreads().values())
    return {"executor": client.get_executor(pure=False), "in_flight": max(2 * lanes, 8)}


def _run_folder(flags: argparse.Namespace, options: dict[str, Any]) -> int:
    from .._files.batch import Outcome, inpaint_many

    if flags.report:
        raise ValueError(f"--report is for one picture, but {flags.image} is a folder")
    jobs, failures = pair(flags.image, flags.mask, flags.output)
    if flags.output.is_file():
        raise ValueError(f"{flags.image} is a folder, so {flags.output} must be one too")
    if flags.output.resolve() == flags.image.resolve() and not flags.overwrite:
        raise ValueError(f"writing into {flags.image} itself needs --overwrite")
    with ExitStack() as stack:
        cluster = _cluster(stack, flags.scheduler) if flags.scheduler else {}
        flags.output.mkdir(parents=True, exist_ok=True)
        advance_to = stack.enter_context(progress_bar(flags.quiet, total=len(jobs), unit="file"))
        finished = itertools.count(1)

        def on_done(outcome: Outcome) -> None:
            advance_to(next(finished))
            for note in () if flags.quiet else outcome.warnings:
                say(f"warning: {note}")

        outcomes = inpaint_many(jobs, on_done=on_done, **cluster, **options)
    failures += [outcome.error for outcome in outcomes if outcome.error]
    if not flags.quiet:
        counts = Counter(outcome.status for outcome in outcomes)
        say(f"{counts['done']} done, {counts['skipped']} skipped, {len(failures)} failed")
    for line in failures:
        say(f"error: {line}")
    return 1 if failures else 0


def main(words: Sequence[str] | None = None) -> int:
    """Returns 0, or 1 if a file failed and 130 if interrupted. Bad usage exits with 2."""
    flags, options = parse(sys.argv[1:] if words is None else words)
    for codec in ("tifffile", "imagecodecs"):  # they would add to our one line for a bad file
        logging.getLogger(codec).setLevel(logging.CRITICAL)
    try:
        return (_run_folder if flags.image.is_dir() else _run_file)(flags, options)
    except (OSError, ValueError, TypeError, ImportError, MemoryError) as error:
        say(f"error: {describe(error, flags.image)}")
        return 1
    except KeyboardInterrupt:
        say("interrupted")
        return 130
