"""From the pieces that views give a hole to its fill."""

from collections.abc import Sequence

import numpy as np

from .. import _core
from .._core import Context, Region, Transform
from .._problem.atlas import packed
from .._problem.blending import blend_options
from .._problem.checks import Array
from .._problem.fill import CopiedPixels, Fill
from .._problem.geometry import crop, frame_of, widened
from .._problem.pixels import values_at
from .._problem.problem import Problem
from .exposure import ExposureMatcher
from .ring import Ring
from .selection import ViewPiece
from .warp import REACH


def _fill(pieces: Sequence[ViewPiece], blend: tuple[Array, Array] | None) -> Fill:
    """The values are the views' nearest pixels, or those of a canvas whose corner is given."""
    copies = []
    for region, view, warp in pieces:
        origins = warp.nearest(points := region.points())
        values = (
            values_at(blend[0], points - blend[1]) if blend else values_at(view.pixels, origins)
        )
        copies.append(CopiedPixels(points, origins, values, view.id))
    return Fill(Region.union([piece.region for piece in pieces]), tuple(copies))


def copied(pieces: Sequence[ViewPiece]) -> Fill:
    """Each pixel is the nearest one of its view, as it is."""
    return _fill(pieces, None)


def _with_guard(
    context: Context, problem: Problem, ring: Ring, pieces: Sequence[ViewPiece]
) -> tuple[list[Region], Region]:
    """Each piece with what it shows of the hole's soft edge, and the source just beyond that.

    Only source that the piece beside it also shows can tell the step between them.
    """
    guard, regions = ring.guard, []
    for region, view, warp in pieces:
        edge = warp.covered(context, region.dilated(REACH) & guard, view.source)
        regions.append(region | edge)
        guard -= edge
    outside = problem.source.within(ring.box) - Region.union(regions)
    anchors = [
        piece.warp.covered(context, region.dilated(1) & outside, piece.view.source)
        for region, piece in zip(regions, pieces, strict=True)
    ]
    return regions, Region.union(anchors)


def blended(
    context: Context,
    problem: Problem,
    ring: Ring,
    pieces: Sequence[ViewPiece],
    exposure: ExposureMatcher,
) -> Fill:
    """The views are resampled, matched in exposure and blended to the picture.

    That is done on a small atlas of the hole's surroundings and a sheet of each view.
    """
    regions, anchors = _with_guard(context, problem, ring, pieces)
    own = widened(problem.hole.box, 2 * REACH, problem.frame)
    back, sheets, parts = (-own[0], -own[1]), [], [crop(problem.pixels, own)]
    for piece, region in zip(pieces, regions, strict=True):
        sheets.append(piece.warp.sheet(piece.view.pixels, piece.view.source, region.box))
        parts.append(exposure.matched(piece, sheets[-1].pixels))
    atlas, (_, *boxes) = packed(parts, 2 * REACH)
    sources, transforms = [anchors.moved(*back)], []
    for sheet, box in zip(sheets, boxes, strict=True):
        sources.append(sheet.source.moved(*box[:2]))
        transforms.append(Transform.shift(*box[:2]) @ sheet.transform @ Transform.shift(*own[:2]))
    regions = [region.moved(*back) for region in regions]
    source, hole = Region.union(sources), Region.union(regions)
    original = _core.Original(_core.Raster(atlas), frame_of(atlas), source, source, hole, 0)
    options = blend_options(ring.radius, hole.area, exposure.scales.tolist())
    source_map = _core.SourceMap(regions, transforms)
    points, _, values = _core.render_pieces(context, original, source_map, options)
    _core.scatter(context, atlas, points, values)
    return _fill(pieces, (atlas, np.array(own[:2], np.int32)))
