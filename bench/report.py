"""Printing a table, and putting it in the docs."""

import argparse
import multiprocessing
import re
import statistics
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

DOCS = Path(__file__).resolve().parent.parent / "docs"
Speed = tuple[str, str, str]  # a job, its seconds, and what else was found


def parser(
    about: str | None, *, scoring: bool = False, folder: str = "of pictures; see cases.py"
) -> argparse.ArgumentParser:
    made = argparse.ArgumentParser(description=about)
    made.add_argument("folder", type=Path, help=folder)
    made.add_argument("--every", type=int, default=1, help="use every Nth case")
    made.add_argument("--docs", action="store_true", help="also rewrite the tables in docs/")
    if scoring:
        made.add_argument("--seeds", type=int, nargs="+", default=[0], help="each cuts other holes")
        made.add_argument("--sheets", type=Path, help="a folder for contact sheets")
    return made


def times(ratio: float) -> str:
    return f"{ratio:.{2 if ratio < 2 else 1 if ratio < 9.95 else 0}f}\N{MULTIPLICATION SIGN}"


def table(
    name: str, head: str, rows: Iterable[Iterable[object]], docs: bool, keep_others: bool = False
) -> None:
    """Print Markdown. With `docs`, it replaces the table that follows `<!-- name -->` there.

    With `keep_others` it replaces only the rows that have the same first cell.
    """
    top = f"| {head} |\n{'|---' * len(head.split('|'))}|\n"
    lines = [f"| {' | '.join(map(str, row))} |\n" for row in rows]
    print(top + "".join(lines), flush=True)

    def rewritten(found: re.Match[str]) -> str:
        old = found[2].splitlines(keepends=True)[2:]
        body = {line.split("|")[1]: line for line in old + lines}.values() if keep_others else lines
        return f"{found[1]}{top}{''.join(body)}"

    for page in DOCS.glob("*.md") if docs else ():
        text = re.sub(rf"(<!-- {name} -->\n)((?:\|.*\n)*)", rewritten, page.read_text("utf-8"))
        page.write_text(text, "utf-8")


def speeds(rows: Iterable[Speed], docs: bool) -> None:
    table("speed", "job | seconds | result", rows, docs, keep_others=True)


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """The median of some runs."""
    runs = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        runs.append(time.perf_counter() - start)
    return statistics.median(runs)


def peak_megabytes() -> float:
    """Of this process, on Linux."""
    status = Path("/proc/self/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6


def in_new_process(work: Callable[..., Any], *arguments: object) -> Any:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()
