"""Compressing the parts of a file side by side. zlib lets go of the GIL."""

from collections.abc import Callable, Sequence
from typing import TypeVar

A = TypeVar("A")
B = TypeVar("B")


def threaded_map(work: Callable[[A], B], items: Sequence[A], threads: int) -> list[B]:
    if min(threads, len(items)) <= 1:
        return list(map(work, items))
    from concurrent.futures import ThreadPoolExecutor  # a small file is written without its imports

    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(work, items))
