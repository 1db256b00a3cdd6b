"""The `patchmend` command."""

import argparse
import itertools
import logging
import os
import sys
from collections import Counter
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from typing import Any

from .._workflows import saving
from .._workflows.pairing import check_outputs, plan
from .._workflows.settings import Settings
from .._workflows.single import describe, fill_file
from .arguments import parse
from .terminal import progress_bar, say


def _warn(flags: argparse.Namespace, notes: Sequence[str]) -> None:
    """One line for a file."""
    if notes and not flags.quiet:
        say(f"warning: {'; '.join(notes)}")


def _summary(counts: Counter[str], passed_over: Counter[str], failed: int) -> str:
    skipped = counts["skipped"] + passed_over.total()
    reasons = ", ".join(f"{count} {reason}" for reason, count in passed_over.items() if count)
    line = f"{counts['done']} done, {skipped} skipped, {failed} failed"
    return f"{line} (skipped: {reasons})" if reasons else line


def _run_file(flags: argparse.Namespace, options: dict[str, Any]) -> int:
    if flag := "--scheduler" * bool(flags.scheduler) or "--recursive" * flags.recursive:
        got = "--sequence" if flags.sequence else flags.image
        raise ValueError(f"{flag} is for a folder of separate pictures, but got {got}")
    if flags.output:
        saving.sweep(saving.target(flags.output).parent)
    with progress_bar(
        flags.quiet, total=1, bar_format="{l_bar}{bar}| {elapsed}<{remaining}"
    ) as advance_to:
        notes = fill_file(
            flags.image,
            flags.mask,
            flags.output,
            Settings(**options),
            flags.report,
            advance_to,
        )
    _warn(flags, notes)
    return 0


def _cluster(stack: ExitStack, address: str) -> dict[str, Any]:
    try:
        from distributed import Client
    except ImportError:
        raise ImportError(
            "--scheduler needs the 'dask' extra: pip install 'patchmend[dask]'"
        ) from None
    for part in ("distributed", "distributed.client"):  # each failure has our own line
        logging.getLogger(part).setLevel(logging.CRITICAL)
    client = stack.enter_context(Client(address, timeout=10, set_as_default=False))
    lanes = sum(client.nthreads().values())
    return {"executor": client.get_executor(pure=False), "in_flight": max(2 * lanes, 8)}


def _run_folder(flags: argparse.Namespace, options: dict[str, Any]) -> int:
    from .._workflows.batch import Outcome, run_batch

    settings = Settings(**options)
    if flags.report:
        raise ValueError(f"--report is for one picture, but {flags.image} is a folder")
    check_outputs(flags.image, flags.output, flags.save_mask, flags.overwrite)
    others = [*settings.other_files(), *filter(None, [flags.save_mask])]
    work = plan(flags.image, flags.mask, flags.output or flags.save_mask, others, flags.recursive)
    jobs = [(image, mask, flags.output and output) for image, mask, output in work.jobs]
    with ExitStack() as stack:
        cluster = _cluster(stack, flags.scheduler) if flags.scheduler else {}
        (flags.output or flags.save_mask).mkdir(parents=True, exist_ok=True)
        for folder in {output.parent for _, _, output in work.jobs}:
            with suppress(OSError):  # each of its files then fails, and the rest go on
                folder.mkdir(parents=True, exist_ok=True)
        surveyed = len(jobs) * settings.surveys()  # each file is then read twice
        advance_to = stack.enter_context(
            progress_bar(flags.quiet, total=surveyed + len(jobs), unit="file")
        )
        finished = itertools.count(surveyed + 1)

        def on_done(outcome: Outcome) -> None:
            advance_to(next(finished))
            _warn(flags, outcome.warnings)

        outcomes = run_batch(
            jobs, settings, on_done=on_done, on_surveyed=advance_to, root=flags.image, **cluster
        )
    failures = work.failures + [outcome.error for outcome in outcomes if outcome.error]
    if not flags.quiet:
        say(_summary(Counter(it.status for it in outcomes), work.passed_over, len(failures)))
    for line in failures:
        say(f"error: {line}")
    return 1 if failures else 0


def _run_brush(flags: argparse.Namespace, options: dict[str, Any]) -> int:
    from .brush import run

    run(flags, Settings(**options))
    return 0


def main(words: Sequence[str] | None = None) -> int:
    """Returns 0, or 1 if a file failed and 130 if interrupted. Bad usage exits with 2."""
    flags, options = parse(sys.argv[1:] if words is None else words)
    os.environ.setdefault("SVT_LOG", "1")  # an AV1 encoder would list its settings
    for library in ("tifffile", "imagecodecs", "PIL"):  # they would add to our line for a bad file
        logging.getLogger(library).setLevel(logging.CRITICAL)
    try:
        if flags.brush:
            return _run_brush(flags, options)
        return (_run_folder if flags.image.is_dir() and not flags.sequence else _run_file)(
            flags, options
        )
    except (OSError, ValueError, TypeError, ImportError, MemoryError) as error:
        say(f"error: {describe(error, flags.image)}")
        return 1
    except KeyboardInterrupt:
        say("interrupted")
        return 130
