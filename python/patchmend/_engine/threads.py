"""Steps of a fill, run side by side on its context's threads. The core lets go of the GIL."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from .._core import Context

A = TypeVar("A")
B = TypeVar("B")


def parallel_map(context: Context, work: Callable[[A], B], items: Sequence[A]) -> list[B]:
    """The items are started in their order."""
    answers: list[Any] = [None] * len(items)
    context.parallel_for(len(items), lambda i: answers.__setitem__(i, work(items[i])))
    return answers


def side_by_side(context: Context, first: Callable[[], A], second: Callable[[], B]) -> tuple[A, B]:
    steps: list[Callable[[], Any]] = [first, second]
    one, other = parallel_map(context, lambda step: step(), steps)
    return one, other
