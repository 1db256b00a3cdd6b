"""Filling a hole with what other pictures show at its place: a second shot, or other frames.

Each view is aligned once more on the ring around the hole, and is not used if it disagrees there.
Those that are used become the pieces of a source map, which is rendered like any other.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from .. import _core
from .._checks import Array
from .._core import Luma, Region
from . import registration
from .atlas import crop, stacked
from .blending import render
from .job import Box, Job, Piece, widened
from .registration import IDENTITY, corners, mapped, nearest, shift, to_core

REACH = 2  # of the resampling filter. The same margin around a hole may hold its soft edge
_MOST_GROUPS, _LEAST_APART = 6, 12  # parts of a mask that lie nearer are aligned as one
_RING, _LEAST_RING = 0.75, 16  # its width in the hole's radii: more is steadier, and less local
_RING_PIXELS, _RING_SAMPLES = 60_000, 500  # at its finest level
_RING_FREEDOM = (
    0.01  # of the ring's side: more follows a near surface, and bends on little evidence
)
_MOST_MISFIT = 0.4  # on the ring: more uses views with parallax, and lets ghosts in
_BETTER = 0.95  # of the misfit: an alignment that gains less than this is taken for noise
_SAMPLES = 200  # of the hole, by which views are chosen
_AS_MUCH = 0.9  # a view that shows this share of what the best shows is as good
_MOST_TRIED = 5  # views: more fills more of a hole from afar, slowly
# Pixels from a whole shift. Within the first it is taken, and within the second if it fits as well.
_UNMOVED, _NEARLY = 0.05, 0.4
_UNCOVERED = 0.5  # what a pixel that has come into view counts, beside one of another colour
_SAME_GAIN = 0.005
_LEAST_CELL, _OTHER_COLOUR = 8, 18  # pixels, and levels by which the mean of such a cell differs


class _Comparison(NamedTuple):
    gain: Array  # by channel, from a view to the canvas
    offset: Array
    points: Array  # (n, 2) of the ring
    errors: Array  # (n, C), in levels


@dataclass(frozen=True, eq=False)
class View:
    pixels: Array  # (H, W, C), of the canvas's type
    source: Region
    core: Region  # the source less REACH
    transform: Array  # from the canvas to `pixels`
    gain: float = 1  # the canvas's contrast over theirs
    number: int = 0  # of a frame
    hidden: Region | None = None  # what things that passed by hid when it was filled


def groups(hole: Region) -> list[Region]:
    """A few sets of the hole's parts that lie together."""
    apart = _LEAST_APART
    while len(zones := hole.dilated(apart).parts()) > _MOST_GROUPS:
        apart *= 2
    return [hole.within(zone.box) & zone for zone in zones]


def _snapped(transform: Array, box: Box, within: float) -> Array:
    """A shift by whole pixels, if one is that near."""
    moves = mapped(transform, corners(box)) - corners(box)
    whole = np.rint(moves.mean(axis=0))
    return shift(*whole) if np.abs(moves - whole).max() < within else transform


def _exposed(pixels: Array, gain: Array, offset: Array) -> Array:
    if pixels.dtype.kind == "f":
        with np.errstate(all="ignore"):
            limit = np.finfo(pixels.dtype).max
            return np.asarray((pixels * gain + offset).clip(-limit, limit), pixels.dtype)
    limits, real = np.iinfo(pixels.dtype), np.result_type(pixels, np.float32)
    rows = pixels.reshape(len(pixels), -1)  # a long last axis is several times as fast
    values = rows * np.tile(gain, pixels.shape[1]).astype(real)
    values += np.tile(offset, pixels.shape[1]).astype(real)
    np.rint(values.clip(limits.min, limits.max, out=values), out=values)
    return np.asarray(values.astype(pixels.dtype).reshape(pixels.shape))


class Collage:
    """The pieces that views give to one group of a hole's parts."""

    def __init__(self, job: Job, hole: Region, weights: Sequence[float]) -> None:
        self._job, self._weights = job, weights
        self.hole = self.rest = hole
        self.pieces: list[tuple[View, Region, Array]] = []  # each with its aligned transform
        self.radius = hole.depth(job.frame)
        width = max(_LEAST_RING, int(_RING * self.radius))
        self.box = widened(hole.box, width + REACH, job.frame)
        self._guard = hole.dilated(REACH) & job.known.within(self.box)
        self._ring = (hole.dilated(width + REACH) & job.known.within(self.box)) - self._guard
        self.views: dict[View, View] = {}  # each that was offered, as it was aligned
        self._compared: dict[View, _Comparison] = {}
        self._level = registration.level_within(self.box, _RING_PIXELS)

    @cached_property
    def _luma(self) -> Luma:
        pixels, context = _core.Raster(self._job.canvas), self._job.context
        return Luma(
            context, pixels, self._ring, self.box, self._level, self._weights, _RING_SAMPLES
        )

    def _window(self, view: View, transform: Array, box: Box, margin: int) -> Box:
        """The part of the view's source under a box of ours."""
        places = nearest(transform, corners(box))
        (top, left), (bottom, right) = places.min(axis=0), places.max(axis=0) + 1
        return widened((int(top), int(left), int(bottom), int(right)), margin, view.source.box)

    def aligned(self, view: View) -> registration.Fit:
        """On the ring. It is judged a level above the finest, where noise counts less."""
        window = self._window(view, view.transform, self.box, _LEAST_RING)
        if window[0] >= window[2] or window[1] >= window[3]:
            return registration.Fit(view.transform, np.inf, 0, 1)
        level = max(0, self._level + registration.octaves(view.transform, self.box))
        pixels, ours = _core.Raster(view.pixels), self._luma
        theirs = Luma(self._job.context, pixels, view.source, window, level, self._weights, 0)
        gains = registration.gains(view.gain, registration.LOCAL_GAIN)
        freedom = _RING_FREEDOM * max(self.box[2] - self.box[0], self.box[3] - self.box[1])
        moved = registration.refined(ours, theirs, view.transform, gains, freedom)
        judge = partial(registration.judged, ours, theirs, bounds=gains, level=self._level)
        best = judge(view.transform)
        if (fit := judge(moved)).holds and fit.misfit < _BETTER * best.misfit:
            best = fit
        whole = _snapped(best.transform, self.hole.box, _NEARLY)
        plain = whole is not best.transform and judge(whole).misfit <= best.misfit
        transform = whole if plain else best.transform
        return registration.judged(ours, theirs, transform, gains, self._level + 1)

    def _covered(self, region: Region, source: Region, transform: Array) -> Region:
        return _core.covered(self._job.context, region, source, to_core(transform))

    def add(self, view: View, fit: registration.Fit, least: float = 0) -> bool:
        """If it shows more than so many pixels of the rest."""
        gain = fit.gain if fit.holds else view.gain
        self.views[view] = replace(view, transform=fit.transform, gain=gain)
        transform = _snapped(fit.transform, self.hole.box, _UNMOVED)
        piece = self._covered(self.rest, view.core, transform)
        if piece.area > least:
            self.pieces.append((view, piece, transform))
            self.rest -= piece
        return piece.area > least

    def shows_any(self, view: View) -> bool:
        return bool(self._covered(self.rest, view.core, view.transform).area)

    def _shown(self, views: Sequence[View]) -> Array:
        """For each view, about what share of the rest it shows."""
        points, transforms = self.rest.sample(_SAMPLES), np.array([v.transform for v in views])
        return np.asarray(_core.coverage(points, [v.core for v in views], transforms).mean(axis=1))

    def take_from(self, views: Sequence[View], least_share: float) -> None:
        """Few views that agree with the ring and show the most. Of equals, the earlier is taken."""
        least, shares, tried = least_share * self.hole.area, None, list[int]()
        while views and self.rest.area and len(tried) < _MOST_TRIED:
            shares = self._shown(views) if shares is None else shares
            shares[tried] = 0
            if (best := shares.max()) * self.rest.area <= least:
                return
            tried.append(int(np.argmax(shares >= (1 if best == 1 else _AS_MUCH * best))))
            fit = self.aligned(view := views[tried[-1]])
            if fit.misfit < _MOST_MISFIT and self.add(view, fit, least):
                shares = None

    def given_by(self, views: Sequence[View]) -> Region:
        return Region.union([piece for view, piece, _ in self.pieces if view in views])

    def copy(self) -> list[Piece]:
        """Fill the pieces with the nearest pixels as they are. Origins are in their views."""
        pieces = []
        for view, piece, transform in self.pieces:
            points = piece.points()
            origins = nearest(transform, points)
            self._job.canvas[tuple(points.T)] = view.pixels[tuple(origins.T)]
            pieces.append(Piece(points, origins, blended=False))
        return pieces

    @cached_property
    def _levels(self) -> Array:
        return np.array(replace(self._job, source=self._job.known).levels(from_black=True))

    @cached_property
    def _ring_points(self) -> Array:
        return self._ring.sample(2 * _RING_SAMPLES)

    def _compare(self, view: View, transform: Array) -> _Comparison:
        """On the ring."""
        if view not in self._compared:
            points, levels = self._ring_points, self._levels
            points = points[_core.coverage(points, [view.source], transform[None])[0]]
            ours = self._job.canvas[tuple(points.T)]
            theirs = view.pixels[tuple(nearest(transform, points).T)]
            gain, offset = np.ones_like(levels), np.zeros_like(levels)
            colours = slice(len(levels) - self._job.alpha)
            if len(points):
                found = registration.exposure(
                    ours[:, colours], theirs[:, colours], levels[colours], view.gain
                )
                gain[colours], offset[colours] = found
            errors = ours * levels - theirs * (gain * levels) - offset * levels
            self._compared[view] = _Comparison(gain, offset, points, errors.clip(-255, 255))
        return self._compared[view]

    def disagreement(self, view: View, transform: Array, moving: Region) -> tuple[float, float]:
        """The share of the ring with other colours in the view, and the share that also rests."""
        _, _, points, errors = self._compare(view, transform)
        if not len(points):
            return 0, 0
        rows, columns = (points // max(_LEAST_CELL, self.radius // 2)).T
        cells = (rows - rows.min()).astype(int) * (np.ptp(columns) + 1) + columns - columns.min()
        counts = np.maximum(np.bincount(cells), 1)
        means, squares = (
            np.array([np.bincount(cells, values) for values in power.T]) / counts
            for power in (errors, errors**2)
        )
        chance = 2 * np.sqrt((squares - means**2).clip(0) / counts)
        other = (np.abs(means) > _OTHER_COLOUR + chance).any(axis=0)[cells]
        resting = ~_core.coverage(points, [moving], IDENTITY[None])[0]
        settled, ring = float((other & resting).mean()), self._ring_points
        if view.hidden:
            was, still = _core.coverage(
                ring, [view.hidden, moving], np.array([transform, IDENTITY])
            )
            settled += _UNCOVERED * float((was & ~still).mean())
        return float(other.mean()), settled

    def _matched(self, view: View, transform: Array, window: Box) -> Array:
        """A window of the view, at the exposure and white balance that the ring has."""
        pixels, (gain, offset, _, _) = crop(view.pixels, window), self._compare(view, transform)
        if np.abs(gain - 1).max() < _SAME_GAIN and np.abs(offset * self._levels).max() < 1:
            return pixels
        return _exposed(pixels, gain, offset)

    def _with_guard(self) -> tuple[list[Region], Region]:
        """Each piece with what it shows of the hole's soft edge, and the source beyond that.

        Only source that the piece beside it also shows can tell the step between them.
        """
        guard, regions = self._guard, []
        for view, piece, transform in self.pieces:
            edge = self._covered(piece.dilated(REACH) & guard, view.source, transform)
            regions.append(piece | edge)
            guard -= edge
        outside = self._job.source.within(self.box) - Region.union(regions)
        rims = [
            self._covered(region.dilated(1) & outside, view.source, transform)
            for region, (view, _, transform) in zip(regions, self.pieces, strict=True)
        ]
        return regions, Region.union(rims)

    def blend(self) -> None:
        """Fill the pieces by resampling their views, matched and blended to the picture.

        That is done on a small canvas, with a part of each view below the hole's surroundings.
        """
        if not self.pieces:
            return
        job, (regions, rim) = self._job, self._with_guard()
        own = widened(self.hole.box, 2 * REACH, job.frame)
        windows, crops = [], [crop(job.canvas, own)]
        for (view, _, transform), region in zip(self.pieces, regions, strict=True):
            windows.append(self._window(view, transform, region.box, 2 * REACH))
            crops.append(self._matched(view, transform, windows[-1]))
        canvas, (_, *boxes) = stacked(crops, 2 * REACH)
        sources, transforms = [rim.moved(-own[0], -own[1])], []
        for (view, _, transform), window, box in zip(self.pieces, windows, boxes, strict=True):
            offset = box[0] - window[0], -window[1]
            sources.append(view.source.within(window).moved(*offset))
            transforms.append(to_core(shift(*offset) @ transform @ shift(own[0], own[1])))
        regions = [region.moved(-own[0], -own[1]) for region in regions]
        render(
            job.context,
            canvas,
            Region.union(sources),
            regions,
            transforms,
            self._levels,
            self.radius,
        )
        rendered = _core.Raster(canvas).shifted(-own[0], -own[1])
        (self.hole - self.rest).copy(_core.Raster(job.canvas), rendered)
