"""The checked settings of a job on files."""

import numbers
import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image, ImageColor

from .._codecs.formats import CODEC_ALIASES, HIGHEST_CRF, VIDEO_CODECS
from .._codecs.metadata import xmp
from .._codecs.picture import Picture
from .._codecs.read import MAX_PIXELS
from .._masks.options import Shade, SpeckOptions
from .._problem import checks
from .._problem.checks import LONGEST_SIDE, Array, whole_number
from .._problem.options import MOST_VARIATIONS, Lines, SharedOptions, StillOptions
from .._problem.steering import checked_lines
from .._problem.wrapping import axes_of
from . import extension
from .stretch import Stretch, stretch_of

PathLike = str | os.PathLike[str]
MaskLike = PathLike | Array | Image.Image
ReferenceFiles = PathLike | Sequence[PathLike | tuple[PathLike, MaskLike | None]]

FINDS = "specks", "dust", "logo", "captions"
_OF_THE_HOLE = (
    *("rects", "color", "tolerance", "transparent", "nodata", "select", "track", "key_frame"),
    *("find", "sensitivity", "speck_size", "speck_shade", "invert", "grow", "within", "save_mask"),
)
# A picture is straightened by at most this many degrees. Beyond that it would be turned on its
# side.
_MOST_DEGREES = 45


def as_path(name: str, value: object) -> Path:
    if not isinstance(value, (str, os.PathLike)):
        raise TypeError(f"{name} must be a path, got {value!r:.60}")
    return Path(value)


def _rect(name: str, value: Any) -> list[int]:
    order, lows = "x, y, width, height", (-LONGEST_SIDE, -LONGEST_SIDE, 1, 1)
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
    select: bool = False
    track: bool = False
    key_frame: int | None = None
    find: str | None = None
    sensitivity: float = 0.5
    speck_size: float | None = None
    speck_shade: Shade = "both"
    invert: bool = False
    within: Sequence[int] | None = None
    save_mask: PathLike | None = None
    extend: extension.Extension = 0
    rotate: float = 0
    lines: Lines | None = None
    guess: MaskLike | None = None
    variations: int = 1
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
        self.within_rect()
        self.mask_path()
        self._check_finding()
        extension.is_asked(self.extend)
        self._check_rotation()
        self.check_steering(self.lines, self.guess)
        whole_number("variations", self.variations, 1, MOST_VARIATIONS)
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

    def _check_finding(self) -> None:
        for name in "select", "track":
            if not isinstance(value := getattr(self, name), (bool, np.bool_)):
                raise TypeError(f"{name} must be True or False, got {value!r:.60}")
        if self.find is not None and self.find not in FINDS:
            raise ValueError(f"find must be one of {', '.join(FINDS)}, got {self.find!r:.60}")
        if self.find and self.track:
            raise ValueError(f"track follows a thing that is marked, but find is {self.find}")
        self.speck_options()
        if self.find != "specks" and (self.speck_size is not None or self.speck_shade != "both"):
            raise ValueError("a speck's size and shade apply only if find is specks")
        if not self.find and self.sensitivity != Settings.sensitivity:
            raise ValueError(f"sensitivity is {self.sensitivity}, but applies only with find")
        if self.key_frame is not None:
            whole_number("key_frame", self.key_frame, 0)
            if not self.track:
                raise ValueError(f"key_frame is {self.key_frame}, but applies only with track")

    def _check_rotation(self) -> None:
        if not isinstance(self.rotate, numbers.Real) or isinstance(self.rotate, bool):
            raise TypeError(f"rotate must be a number of degrees, got {self.rotate!r}")
        if not abs(self.rotate) <= _MOST_DEGREES:
            raise ValueError(
                f"rotate must be at most {_MOST_DEGREES} degrees either way, got {self.rotate}"
            )
        if self.rotate and self.wrap not in (None, "none"):
            raise ValueError(
                f"the edges of a rotated picture do not meet, but wrap is {self.wrap!r}"
            )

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
        return [_rect("a rect", rect) for rect in self.rects]

    def within_rect(self) -> list[int] | None:
        return None if self.within is None else _rect("within", self.within)

    def mask_path(self) -> Path | None:
        return None if self.save_mask is None else as_path("save_mask", self.save_mask)

    def output_path(self, output: object) -> Path | None:
        """A job that saves its mask needs none."""
        return None if output is None and self.save_mask is not None else as_path("output", output)

    def speck_options(self) -> SpeckOptions:
        return SpeckOptions(self.speck_size, self.speck_shade, self.sensitivity)

    def surveys(self) -> bool:
        """Whether all pictures must be seen before the hole of one is known."""
        return self.find in ("dust", "logo")

    def for_finished_holes(self) -> "Settings":
        """Without all that makes a hole."""
        return replace(self, **{name: getattr(Settings, name) for name in _OF_THE_HOLE})

    def margins(self, picture: Picture) -> list[int]:
        return extension.margins_of(self.extend, *picture.pixels.shape[:2])

    def for_one_picture(self) -> list[str]:
        """The names of the options that were given and that frames do not take."""
        given = {
            "extend": extension.is_asked(self.extend),
            "rotate": self.rotate,
            "lines": checked_lines(self.lines),
            "guess": self.guess is not None,
            "variations": self.variations > 1,
        }
        return [name for name, value in given.items() if value]

    def outputs(self, output: Path) -> list[Path]:
        """Where each variation goes."""
        later = range(2, self.variations + 1)
        return [output, *(output.with_name(f"{output.stem}.v{k}{output.suffix}") for k in later)]

    def references(self) -> list[tuple[Path, MaskLike | None]]:
        given: Any = [] if self.reference is None else self.reference
        entries = given if isinstance(given, (list, tuple)) else [given]
        pairs = [it if isinstance(it, tuple) and len(it) == 2 else (it, None) for it in entries]
        return [(as_path("reference", path), mask) for path, mask in pairs]

    def other_files(self) -> list[Path]:
        """Those that every picture's fill reads."""
        named = [self.source, self.guess, *(part for pair in self.references() for part in pair)]
        return [Path(it) for it in named if isinstance(it, (str, os.PathLike))]

    def wrap_for(self, picture: Picture) -> Any:
        if self.wrap is not None:
            return None if self.wrap == "none" else self.wrap
        if (
            self.rotate
            or any(self.margins(picture)[::2])
            or not xmp.goes_all_round(picture.metadata)
        ):
            return None
        height, width = picture.pixels.shape[:2]
        return (
            "sphere"
            if abs(width - 2 * height) <= 2 and xmp.reaches_the_poles(picture.metadata)
            else "x"
        )

    def options_for(self, picture: Picture, **more: Any) -> StillOptions:
        """For a decoded picture, whose hole has been grown already."""
        more |= {"grow": 0, "wrap": self.wrap_for(picture)}
        return StillOptions(**self.shared() | more)

    def by_value(self) -> bool:
        """Whether the hole depends on the pixels' values."""
        return self.color is not None or self.nodata is not None or self.transparent

    def marks_an_area(self) -> bool:
        return self.by_value() or bool(self.boxes())

    def names_a_hole(self) -> bool:
        return (
            self.marks_an_area()
            or extension.is_asked(self.extend)
            or bool(self.rotate or self.find)
        )
