"""Steps of a fill, run side by side on its context's threads. The core lets go of the GIL."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar, overload

from .._core import Context

A = TypeVar("A")
B = TypeVar("B")
C = TypeVar("C")


def parallel_map(context: Context, work: Callable[[A], B], items: Sequence[A]) -> list[B]:
    """The items are started in their order."""
    answers: list[Any] = [None] * len(items)
    context.parallel_for(len(items), lambda i: answers.__setitem__(i, work(items[i])))
    return answers


@overload
def side_by_side(context: Context, a: Callable[[], A], b: Callable[[], B], /) -> tuple[A, B]: ...
@overload
def side_by_side(
    context: Context, a: Callable[[], A], b: Callable[[], B], c: Callable[[], C], /
) -> tuple[A, B, C]: ...
def side_by_side(context: Context, *steps: Callable[[], Any]) -> tuple[Any, ...]:
    return tuple(parallel_map(context, lambda step: step(), steps))
