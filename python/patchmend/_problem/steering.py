"""What the caller says that a fill should look like: lines to carry, and a rough picture."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from PIL import Image

from .._codecs import pillow
from .._core import Region
from . import checks
from .checks import Array

PlaceMap = Callable[[Array], Array]  # of (n, 2) rows and columns, as floats

_LINE_RULE = "a list of lines, each a list of two or more (x, y) points"
# A line has a corner where it turns by more than this many radians.
_CORNER = 0.3
# A square is sampled at these shares of its side from its middle.
_SUBSAMPLES = np.array([(-1, -1), (-1, 1), (1, -1), (1, 1)]) / 4


def checked_lines(lines: Any) -> tuple[Array, ...]:
    """Each as (n, 2) rows and columns."""
    if lines is None:
        return ()
    if not isinstance(lines, (list, tuple, np.ndarray)):
        raise TypeError(f"lines must be {_LINE_RULE}, got {lines!r:.60}")
    found = []
    for number, line in enumerate(np.atleast_1d(lines) if isinstance(lines, np.ndarray) else lines):
        points = checks.numeric_array(f"lines[{number}]", line)
        if points.ndim != 2 or points.shape[1] != 2 or len(points) < 2:
            raise ValueError(f"lines must be {_LINE_RULE}, but lines[{number}] is {line!r:.60}")
        if not np.isfinite(points).all() or (points == points[0]).all():
            raise ValueError(
                f"lines[{number}] must have finite points that differ, got {line!r:.60}"
            )
        found.append(points[:, ::-1].astype(np.float64))
    return tuple(found)


def _check_places(lines: tuple[Array, ...], size: tuple[int, ...], known: Region) -> None:
    for number, line in enumerate(lines):
        if (far := (np.abs(line - np.divide(size, 2)) > 1.5 * max(size)).any(axis=1)).any():
            y, x = line[far][0].tolist()
            raise ValueError(
                f"lines[{number}] has the point ({x:g}, {y:g}), but must stay near the picture, "
                f"which is {size[1]} x {size[0]}"
            )
        ends = np.rint(line[[0, -1]])
        ends -= ends == size  # the picture's own far edge counts as on it
        if not known.contains(ends.astype(np.int32)).any():
            (y, x), (last_y, last_x) = line[[0, -1]].tolist()
            raise ValueError(
                f"lines[{number}] must begin or end on the picture and outside the mask, "
                f"but runs from ({x:g}, {y:g}) to ({last_x:g}, {last_y:g})"
            )


@dataclass(frozen=True, eq=False)
class RoughPicture:
    """The caller's `guess`, stretched over the picture."""

    pixels: Array  # (h, w, C), as the caller has them
    colours: int  # of those channels. One more is the opacity.
    white: float  # what full opacity is
    gain: float  # takes its values to the picture's
    pixel_size: float  # in the picture's pixels
    to_pixels: PlaceMap  # from the problem's places to its own

    def _bilinear(self, places: Array) -> Array:
        """The colours times their opacity, and then that."""
        last = np.array(self.pixels.shape[:2]) - 1
        places = self.to_pixels(places).clip(0, last)
        first = places.astype(np.intp)
        sums = np.zeros((len(places), self.colours + 1))
        for step in (0, 0), (0, 1), (1, 0), (1, 1):
            values = self.pixels[tuple(np.minimum(first + step, last).T)].astype(np.float64)
            weights = np.abs(1 - np.array(step) - (places - first)).prod(axis=1)
            weights *= np.isfinite(values).all(axis=1)
            values = np.nan_to_num(values, posinf=0, neginf=0).clip(-1e300, 1e300)
            if values.shape[1] > self.colours:
                weights *= (values[:, -1] / self.white).clip(0, 1)
            sums[:, :-1] += weights[:, None] * values[:, : self.colours]
            sums[:, -1] += weights
        return sums

    def at(self, places: Array, side: float) -> tuple[Array, Array]:
        """The mean colours of squares of that side, in the picture's units, and their opacity."""
        sums = np.mean([self._bilinear(places + side * step) for step in _SUBSAMPLES], axis=0)
        return self.gain * sums[:, :-1] / np.maximum(sums[:, -1:], 1e-9), sums[:, -1]


def _white(dtype: np.dtype[Any]) -> float:
    return float(np.iinfo(dtype).max) if dtype.kind in "iu" else 1.0


def _gain(guess: np.dtype[Any], image: np.dtype[Any]) -> float:
    if (guess.kind, guess.itemsize) == (
        image.kind,
        image.itemsize,
    ) or guess.kind == image.kind == "f":
        return 1
    if guess.kind == "u" and guess.itemsize <= 2 and image.kind in "uf":
        return _white(image) / _white(guess)
    raise TypeError(
        f"guess has dtype {guess}, but must have the image's, {image}, "
        "or be uint8 or uint16 for an image of unsigned integers or of floats from 0 to 1"
    )


def rough_picture(guess: object, image: Array, colours: int) -> RoughPicture:
    """`image` is (H, W, C) in the caller's type, and has so many channels that are not opacity."""
    values = pillow.to_array(guess) if isinstance(guess, Image.Image) else guess
    pixels = np.atleast_3d(checks.image_array(values, None, "guess"))
    channels = pixels.shape[2]
    usual = {1: (1, 3), 3: (3, 1)}.get(colours, (colours,))  # grey and colour stand for each other
    if not (own := next((it for it in usual if channels in (it, it + 1)), 0)):
        raise ValueError(
            f"guess has shape {pixels.shape}, but must have the image's {colours} channels of "
            "colour, and may have one more for its opacity"
        )
    zoom = np.divide(pixels.shape[:2], image.shape[:2])
    gain = _gain(pixels.dtype, image.dtype)
    return RoughPicture(
        pixels,
        own,
        _white(pixels.dtype),
        gain,
        float(1 / zoom.min()),
        lambda at: (at + 0.5) * zoom - 0.5,
    )


@dataclass(frozen=True, eq=False)
class Steering:
    lines: tuple[Array, ...] = ()  # each of (n, 2) rows and columns
    guess: RoughPicture | None = None
    curve: Callable[[Array], Array] | None = None  # from the guess's values to the problem's

    @classmethod
    def checked(
        cls, lines: object, guess: object, image: Array, colours: int, known: Region
    ) -> "Steering":
        _check_places(points := checked_lines(lines), image.shape[:2], known)
        return cls(points, None if guess is None else rough_picture(guess, image, colours))

    def __bool__(self) -> bool:
        return bool(self.lines or self.guess)

    def seen(self, lines: list[Array], back: PlaceMap) -> "Steering":
        """In another view, in which the lines are those. `back` takes its places to ours."""
        if not (guess := self.guess):
            return replace(self, lines=tuple(lines))
        moved = replace(guess, to_pixels=lambda places: guess.to_pixels(back(places)))
        return replace(self, lines=tuple(lines), guess=moved)

    def moved(self, down: int, right: int) -> "Steering":
        step = np.array([down, right])
        return self.seen([line + step for line in self.lines], lambda places: places - step)

    @property
    def bends(self) -> bool:
        """Whether a line has a corner, and so asks for what the picture does not lead to."""
        steps = (np.diff(line, axis=0) @ np.array([1, 1j]) for line in self.lines)
        turns = (np.angle(it[1:] * it[:-1].conj()) for it in steps)
        return any(np.abs(it).max(initial=0) > _CORNER for it in turns)

    def touches(self, region: Region) -> bool:
        """Whether it says anything about the region."""
        if self.guess and self.guess.at(region.sample(256), 1)[1].any():
            return True
        return any(
            region.contains(np.rint(in_steps(it)).astype(np.int32)).any() for it in self.lines
        )


def in_steps(line: Array, step: float = 1) -> Array:
    """Points along a line, which are at most so many pixels apart."""
    along = np.append(0, np.hypot(*np.diff(line, axis=0).T).cumsum())
    wanted = np.union1d(np.arange(0, along[-1], step), along)
    return np.column_stack([np.interp(wanted, along, axis) for axis in line.T])
