"""The checked settings of a job on files."""

import numbers
import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image, ImageColor

from .._codecs.formats import CODEC_ALIASES, HIGHEST_CRF, VIDEO_CODECS
from .._codecs.metadata import xmp
from .._codecs.picture import Picture
from .._codecs.read import MAX_PIXELS
from .._problem import checks
from .._problem.checks import LONGEST_SIDE, Array, whole_number
from .._problem.options import SharedOptions, StillOptions
from .._problem.wrapping import axes_of
from .stretch import Stretch, stretch_of

PathLike = str | os.PathLike[str]
MaskLike = PathLike | Array | Image.Image
ReferenceFiles = PathLike | Sequence[PathLike | tuple[PathLike, MaskLike | None]]


def as_path(name: str, value: object) -> Path:
    if not isinstance(value, (str, os.PathLike)):
        raise TypeError(f"{name} must be a path, got {value!r:.60}")
    return Path(value)


def _four(name: str, value: Any, order: str, lows: Sequence[int]) -> list[int]:
    if np.shape(value) != (4,):
        raise ValueError(f"{name} must be four integers ({order}), got {value!r}")
    parts = zip(order.split(", "), value, lows, strict=True)
    return [
        whole_number(f"{part} of {name}", number, low, LONGEST_SIDE) for part, number, low in parts
    ]


@dataclass(frozen=True, kw_only=True)
class Settings(SharedOptions):
    """The keyword arguments that `inpaint_file` and `inpaint_many` share."""

    rects: Sequence[Sequence[int]] = ()
    color: str | float | Sequence[float] | None = None
    tolerance: float = 0
    transparent: bool = False
    nodata: float | None = None
    invert: bool = False
    extend: int | Sequence[int] = 0
    source: MaskLike | None = None
    wrap: str | None = None
    reference: ReferenceFiles | None = None
    sequence: bool = False
    frames: str | Sequence[float | str | None] | None = None
    codec: str | None = None
    crf: float | None = None
    overwrite: bool = False
    max_pixels: int = MAX_PIXELS

    def __post_init__(self) -> None:
        super().__post_init__()
        whole_number("max_pixels", self.max_pixels, 1)
        self.boxes()
        self.margins()
        self.references()
        self.stretch()
        self._check_coding()
        if self.wrap != "none":
            axes_of(self.wrap)
        if not isinstance(self.tolerance, numbers.Real) or not self.tolerance >= 0:
            raise ValueError(f"tolerance must be a number, zero or more, got {self.tolerance!r}")
        if self.tolerance and self.color is None:
            raise ValueError(f"tolerance is {self.tolerance}, but applies only with a color")
        if self.nodata is not None and not isinstance(self.nodata, numbers.Real):
            raise TypeError(f"nodata must be a number, got {self.nodata!r}")
        if isinstance(self.color, str):
            ImageColor.getrgb(self.color)
        elif self.color is not None:
            checks.numeric_array("color", self.color)

    def _check_coding(self) -> None:
        codec = self.video_codec()
        if self.crf is None:
            return
        if not isinstance(self.crf, numbers.Real) or isinstance(self.crf, bool):
            raise TypeError(f"crf must be a number, got {self.crf!r}")
        if codec and codec not in HIGHEST_CRF:
            raise ValueError(f"crf applies to {', '.join(HIGHEST_CRF)}, but codec is {self.codec}")
        if not 0 <= self.crf <= (highest := HIGHEST_CRF[codec or "h264"]):
            raise ValueError(f"crf must be between 0 and {highest}, got {self.crf:g}")

    def video_codec(self) -> str | None:
        """By FFmpeg's name."""
        if self.codec is None:
            return None
        name = str(self.codec).lower()
        if (name := CODEC_ALIASES.get(name, name)) not in VIDEO_CODECS:
            raise ValueError(f"codec must be one of {', '.join(VIDEO_CODECS)}, got {self.codec!r}")
        return VIDEO_CODECS[name]

    def stretch(self) -> Stretch:
        return stretch_of(self.frames)

    def refuse(self, names: Sequence[str], rule: str) -> None:
        """Raise if one of these options was given."""
        for name in names:
            if getattr(self, name) is not None:
                raise ValueError(f"{name} is for {rule}")

    def boxes(self) -> list[list[int]]:
        lows = -LONGEST_SIDE, -LONGEST_SIDE, 1, 1
        return [_four("a rect", rect, "x, y, width, height", lows) for rect in self.rects]

    def margins(self) -> list[int]:
        sides = [self.extend] * 4 if np.shape(self.extend) == () else self.extend
        return _four("extend", sides, "left, top, right, bottom", [0] * 4)

    def references(self) -> list[tuple[Path, MaskLike | None]]:
        given: Any = [] if self.reference is None else self.reference
        entries = given if isinstance(given, (list, tuple)) else [given]
        pairs = [it if isinstance(it, tuple) and len(it) == 2 else (it, None) for it in entries]
        return [(as_path("reference", path), mask) for path, mask in pairs]

    def other_files(self) -> list[Path]:
        """Those that every picture's fill reads."""
        named = [self.source, *(part for pair in self.references() for part in pair)]
        return [Path(it) for it in named if isinstance(it, (str, os.PathLike))]

    def wrap_for(self, picture: Picture) -> Any:
        if (
            self.wrap is None
            and not any(self.margins()[::2])
            and xmp.goes_all_round(picture.metadata)
        ):
            return "x"
        return None if self.wrap == "none" else self.wrap

    def options_for(self, picture: Picture, **more: Any) -> StillOptions:
        """For a decoded picture, whose hole has been grown already."""
        more |= {"grow": 0, "wrap": self.wrap_for(picture)}
        return StillOptions(**self.shared() | more)

    def names_a_hole(self) -> bool:
        by_value = self.color is not None or self.nodata is not None or self.transparent
        return by_value or bool(self.boxes()) or any(self.margins())
