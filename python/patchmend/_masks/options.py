"""The finders' options, checked."""

from dataclasses import dataclass
from typing import Literal

from .._problem.checks import LONGEST_SIDE, real_number

Shade = Literal["light", "dark", "both"]
SHADES = {"light": [False], "dark": [True], "both": [False, True]}  # whether each kind is dark


def checked_sensitivity(value: object) -> float:
    return real_number("sensitivity", value, 0, 1)


@dataclass(frozen=True)
class SpeckOptions:
    size: float | None
    shade: Shade
    sensitivity: float

    def __post_init__(self) -> None:
        checked_sensitivity(self.sensitivity)
        if self.size is not None:
            real_number("a speck's size", self.size, 1, LONGEST_SIDE)
        if not isinstance(self.shade, str) or self.shade not in SHADES:
            raise ValueError(f"a speck's shade must be {' or '.join(SHADES)}, got {self.shade!r}")
