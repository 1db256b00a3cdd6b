"""One frame's hole, from other frames where they can be trusted, and from itself elsewhere."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .. import _core
from .._core import Context, Footage, FrameView, Region, Units
from .._guide.encoding import scales_of
from .._methods import Method
from .._methods.auto.zones import wide_zones
from .._problem.checks import Array
from .._problem.fill import CopiedPixels, Fill
from .._problem.painting import painted
from .._problem.problem import RANGE_SAMPLE
from .._solving import fill_hole
from .frame import Frame
from .mixing import mix_in


class _Fused(NamedTuple):
    """What `_core.fuse` returns for one group of the hole."""

    pixels: CopiedPixels
    doubtful: Region
    spatial_shares: Array
    stale: Region
    frozen: Region
    view_shares: list[float]

    def within(self, region: Region) -> CopiedPixels:
        return self.pixels.chosen(region.contains(self.pixels.points))

    def outside(self, region: Region) -> CopiedPixels:
        return (
            self.pixels.chosen(~region.contains(self.pixels.points)) if region.area else self.pixels
        )


class Composite(NamedTuple):
    pixels: Array  # the whole frame, with its scene's hole filled
    footage: Footage
    shares: Array  # for each view, the share that it gave of the group that it gave the most to
    frozen: Region  # what changes far less since the last frame than its surroundings do
    stale: list[CopiedPixels]  # what other frames offered where it has only just ceased to fit


def _units(frame: Frame) -> Units:
    """A photograph fades to its black. Other values are compared by their own spread."""
    problem, channels = frame.scene, frame.pixels.shape[2]
    is_bytes = frame.pixels.dtype == np.uint8
    origins, scales = [0.0] * channels, [1.0] * channels
    if problem.ycbcr:
        scales = [256.0 ** (1 - frame.pixels.itemsize)] * channels
        origins[:3] = [black / scales[0] for black in (16, 128, 128)]
    elif problem.source.area and not is_bytes:
        sample = problem.sample(problem.source, RANGE_SAMPLE // 4)
        is_photo = problem.likely_content == "photo"
        scales = scales_of(sample, problem.alpha, is_photo, problem.has_outliers)
        origins = origins if is_photo else np.sort(sample, axis=0)[len(sample) // 2].tolist()
    brightness = [weight / scale for weight, scale in zip(frame.weights, scales, strict=False)]
    total = sum(map(abs, brightness)) or 1
    return Units(origins, scales, [it / total for it in brightness], problem.colours)


def _fused(
    context: Context, frame: Frame, views: Sequence[FrameView], variances: Array
) -> list[_Fused]:
    units, wide = _units(frame), wide_zones(frame.scene)
    blends = frame.scene.likely_content not in ("labels", "depth")
    groups, footage = frame.groups, frame.footage
    answers = _core.fuse(context, footage, units, groups, wide, views, blends, variances)
    return [_Fused(CopiedPixels(*it[0]), *it[1:]) for it in answers]


def composite(
    context: Context, frame: Frame, views: Sequence[FrameView], method: Method
) -> Composite:
    cells = [-(-side >> frame.cell_level) for side in frame.pixels.shape[:2]]
    parts = _fused(context, frame, views, variances := np.zeros(cells, np.float32))
    doubtful = Region.union([it.doubtful for it in parts])
    sure = tuple(it.outside(it.doubtful) for it in parts)
    rest = frame.scene.after(context, Fill(frame.hole - doubtful, sure))
    canvas = (
        painted(context, rest, fill_hole(context, rest, method)) if doubtful.area else rest.pixels
    )
    for part in parts:
        if part.doubtful.area:
            mix_in(context, canvas, part.within(part.doubtful), 1 - part.spatial_shares)
    return Composite(
        pixels=canvas,
        footage=frame.footage_of(canvas, variances),
        shares=np.max([it.view_shares for it in parts], axis=0),
        frozen=Region.union([it.frozen for it in parts]) - doubtful,
        stale=[it.within(it.stale) for it in parts if it.stale.area],
    )
