"""The forms of `extend`: pixels, shares of the picture's sides, or an aspect ratio."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from .._problem.checks import LONGEST_SIDE, whole_number

Extension = int | str | Sequence[int | str]

_NUMBER = r"\s*([0-9]{1,6}(?:\.[0-9]{1,6})?)\s*"
_SIDES = "left", "top", "right", "bottom"


def _to_ratio(text: str, height: int, width: int) -> list[int]:
    if not (found := re.fullmatch(f"{_NUMBER}:{_NUMBER}", text)) or not all(
        map(float, found.groups())
    ):
        raise ValueError(
            f"an aspect ratio for extend must be two numbers above 0, as 16:9, got {text!r}"
        )
    ratio = float(found[1]) / float(found[2])
    across, down = max(0, round(height * ratio) - width), max(0, round(width / ratio) - height)
    return [across // 2, down // 2, across - across // 2, down - down // 2]


def _margin(name: str, value: Any, side: int) -> int:
    if not isinstance(value, str):
        return whole_number(f"{name} of extend", value, 0, LONGEST_SIDE)
    if not (found := re.fullmatch(f"{_NUMBER}%", value)):
        raise ValueError(
            f"extend must be pixels, a share as '10%' or a ratio as '16:9', got {value!r}"
        )
    return round(float(found[1]) * side / 100)


def margins_of(extend: Any, height: int, width: int) -> list[int]:
    """On the left, top, right and bottom of a picture of that size."""
    if isinstance(extend, str) and ":" in extend:
        return _to_ratio(extend, height, width)
    sides = [extend] * 4 if np.shape(extend) == () else extend
    if np.shape(sides) != (4,):
        raise ValueError(f"extend must be four integers ({', '.join(_SIDES)}), got {extend!r}")
    return [_margin(*it) for it in zip(_SIDES, sides, [width, height] * 2, strict=True)]


def is_asked(extend: Any) -> bool:
    """Whether it would enlarge some picture."""
    return any(margins_of(extend, 1, LONGEST_SIDE) + margins_of(extend, LONGEST_SIDE, 1))
