"""The options of the entry points. Each is declared once, as a field of one of these classes.

`keywords_from` makes the fields a function's keyword arguments, also for a type checker.
"""

import functools
import inspect
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, fields
from typing import Any, Literal, TypeVar

from numpy.typing import ArrayLike
from PIL import Image

from .._methods import Auto, Method, choose, name_of
from .checks import LONGEST_SIDE, Array, thread_count, whole_number
from .problem import Content
from .steering import checked_lines
from .wrapping import axes_of

Mask = ArrayLike | Image.Image
Lines = Sequence[ArrayLike] | Array
Progress = Callable[[float], object]
R = TypeVar("R")

# Each variation is a whole picture in memory, and a hole has few fills that really differ.
MOST_VARIATIONS = 64


@dataclass(frozen=True)
class SharedOptions:
    """What arrays, frames, files, batches and the brush all take in the same form."""

    method: str | Method = "auto"
    _: KW_ONLY
    seed: int = 0
    threads: int | None = None
    grow: int = 0

    def __post_init__(self) -> None:
        choose(self.method)
        whole_number("seed", self.seed, 0, 2**64 - 1)
        thread_count(self.threads)
        whole_number("grow", self.grow, 0, LONGEST_SIDE)

    def shared(self) -> dict[str, Any]:
        return {entry.name: getattr(self, entry.name) for entry in fields(SharedOptions)}

    def content(self, classes: bool) -> Content | None:
        """What the values are, given whether their type or their file says that they are classes.

        The papers' methods treat all kinds of content alike.
        """
        if not isinstance(method := choose(self.method), Auto):
            return None
        return method.content or ("labels" if classes else None)

    def check_steering(self, lines: object, guess: object) -> None:
        given = ["lines"] * bool(checked_lines(lines)) + ["guess"] * (guess is not None)
        if given and not isinstance(method := choose(self.method), Auto):
            raise ValueError(f"{given[0]} is for the method auto, got {name_of(method)}")

    def check_takes_references(self) -> None:
        if not (method := choose(self.method))._takes_references:
            raise ValueError(
                f"{name_of(method)} searches only near the hole, so it takes no "
                "reference; auto, criminisi, kumar, wexler and kawai do"
            )


@dataclass(frozen=True, kw_only=True)
class Options(SharedOptions):
    """For pictures in memory."""

    source: Mask | None = None
    alpha: bool | None = None
    wrap: Literal["x", "y", "xy", "sphere"] | None = None
    reference: Array | Image.Image | Sequence[Any] | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.alpha is not None and not isinstance(self.alpha, bool):
            raise TypeError(f"alpha must be True, False or None, got {self.alpha!r}")
        axes_of(self.wrap)
        listed = isinstance(self.reference, (list, tuple))
        if self.reference if listed else self.reference is not None:
            self.check_takes_references()


@dataclass(frozen=True, kw_only=True)
class StillOptions(Options):
    """For one picture in memory."""

    progress: Progress | None = None
    lines: Lines | None = None
    guess: ArrayLike | Image.Image | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        self.check_steering(self.lines, self.guess)
        if self.progress is not None and not callable(self.progress):
            raise TypeError(f"progress must be a function or None, got {self.progress!r}")


@dataclass(frozen=True, kw_only=True)
class VariationOptions(StillOptions):
    count: int = 4

    def __post_init__(self) -> None:
        super().__post_init__()
        whole_number("count", self.count, 1, MOST_VARIATIONS)


def keywords_from(kind: Callable[..., object], function: Callable[..., R]) -> Callable[..., R]:
    """The function with its last parameter, an instance of `kind`, replaced by its fields."""
    own = inspect.signature(function)
    leading = list(own.parameters.values())[:-1]
    signature = own.replace(parameters=[*leading, *inspect.signature(kind).parameters.values()])

    @functools.wraps(function)
    def public(*arguments: Any, **keywords: Any) -> R:
        try:
            given = signature.bind(*arguments, **keywords).arguments
        except TypeError as error:
            raise TypeError(f"{function.__name__}() {error}") from None
        return function(*[given.pop(parameter.name) for parameter in leading], kind(**given))

    public.__signature__ = signature  # type: ignore[attr-defined]
    public.__annotations__ = {it.name: it.annotation for it in signature.parameters.values()}
    public.__annotations__["return"] = signature.return_annotation
    return public
