"""Printing a table, and putting it in the docs."""

import argparse
import multiprocessing
import re
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

DOCS = Path(__file__).resolve().parent.parent / "docs"


def parser(about: str | None) -> argparse.ArgumentParser:
    made = argparse.ArgumentParser(description=about)
    made.add_argument("photos", type=Path, help="a folder of PNG photographs")
    made.add_argument("--every", type=int, default=1, help="use every Nth case")
    made.add_argument("--docs", action="store_true", help="also rewrite the tables in docs/")
    return made


def table(name: str, head: str, rows: Iterable[Iterable[object]], docs: bool) -> None:
    """Print Markdown. With `docs`, it replaces what follows `<!-- name -->` there."""
    lines = [head, "|".join("---" for _ in head.split("|"))]
    lines += [" | ".join(map(str, row)) for row in rows]
    text = "".join(f"| {line} |\n" for line in lines)
    print(text, flush=True)
    for page in DOCS.glob("*.md") if docs else ():
        old = page.read_text(encoding="utf-8")
        new = re.sub(rf"(<!-- {name} -->\n)(\|.*\n)*", lambda found: found[1] + text, old)
        page.write_text(new, encoding="utf-8")


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """The shortest of some runs."""
    best = float("inf")
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        best = min(best, time.perf_counter() - start)
    return best


def peak_megabytes() -> float:
    """Of this process, on Linux."""
    status = Path("/proc/self/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) * 1024 / 1e6


def in_new_process(work: Callable[..., Any], *arguments: object) -> Any:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()
