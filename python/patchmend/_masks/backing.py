"""All that belongs to a line of a caption: its dots and accents, and its outline, shadow or box."""

import itertools

import numpy as np

from .. import _core
from .._core import Region
from .._problem.checks import Array
from .._problem.geometry import NOTHING, Box, crop, frame_of, region_of, widened
from .lettering import Frame, values_in

# Lengths are in heights of the line's signs. Dots, accents and stops lie within these of the line.
_ABOVE, _BESIDE = 0.7, 2
# Ink has _LEAST_CONTRAST of the line's contrast. It lies beside a pixel that is darker than the
# line by at most _LIKE_BRIGHTNESS of that contrast, and whose tint is within _LIKE_TINT grey steps
# of the line's. Video blurs colour, so a tinted ink may be off by _TINT_BLUR of its tint as well.
_LEAST_CONTRAST, _LIKE_BRIGHTNESS, _LIKE_TINT, _TINT_BLUR = 0.45, 0.25, 20, 0.6
# The mask reaches at least _MARGIN_PIXELS and _MARGIN beyond the ink, which covers a usual outline.
_MARGIN_PIXELS, _MARGIN = 1.5, 0.12
# An outline or a shadow reaches at most _THICKEST, and has at most _DARK of the ground's
# brightness.
_THICKEST, _DARK = 0.45, 0.55
# A box's edge lies within _PADDING of the ink. Along _BOX_SHARE of it, the inside has at most
# _DIMMED of the outside's brightness.
_PADDING, _BOX_SHARE, _DIMMED = 1.2, 0.8, 0.8
# A box reaches _LEAST_PADDING beyond an end of the ink, unlike an outline. Above or below, where
# its edge cannot be seen, it is taken to reach _USUAL_PADDING.
_LEAST_PADDING, _USUAL_PADDING = 0.15, 0.85


def whole_ink(line: _core.Lettering, frame: Frame) -> Region:
    (top, left, bottom, right), strokes = line.strokes.box, line.strokes
    above, beside = round(_ABOVE * line.height), round(_BESIDE * line.height)
    box = widened(
        (top - above, left - beside, bottom + above, right + beside), 0, frame_of(frame.grey)
    )
    greys, colours = (values_in(it, strokes) for it in (frame.grey, frame.rgb))
    brightness, contrast = (
        np.quantile(it, 0.7) for it in (greys, values_in(frame.contrast, strokes))
    )
    tint = np.median((colours - greys[:, None])[greys >= brightness], axis=0)
    grey = crop(frame.grey, box).astype(np.float32)
    light = crop(frame.contrast, box) > _LEAST_CONTRAST * contrast
    light &= grey > brightness - (1 - _LEAST_CONTRAST) * contrast
    alike = light & (grey > brightness - _LIKE_BRIGHTNESS * contrast)
    tints = np.abs(crop(frame.rgb, box) - grey[..., None] - tint).max(axis=2)
    alike &= tints < _LIKE_TINT + _TINT_BLUR * np.abs(tint).max()
    inky, own = region_of(alike, *box[:2]), strokes.dilated(1)
    inside = Region(box).eroded(1, frame_of(frame.grey))
    parts = (region_of(light, *box[:2]) & inky.dilated(2)).parts()
    return Region.union([it for it in parts if (it & own).area or not (it - inside).area])


def _brightness(grey: Array, region: Region) -> float:
    return float(np.median(values_in(grey, region))) if region.area else np.nan


def _outline_width(ink: Region, grey: Array, most: int) -> int:
    discs = [_core.within_reach(ink, reach).within(frame_of(grey)) for reach in range(1, most + 3)]
    rings = [_brightness(grey, outer - inner) for inner, outer in itertools.pairwise(discs)]
    return 1 + int(np.argmin([ring < _DARK * rings[-1] for ring in rings]))


def _shadow(ink: Region, grey: Array, most: int) -> Region:
    """It falls down and to the right."""

    def brightness(shift: int) -> float:
        return _brightness(grey, (ink.moved(shift, shift) - near).within(frame_of(grey)))

    near = ink.dilated(1)
    ratios = {k: (brightness(k) + 1) / (brightness(-k) + 1) for k in range(2, most + 1)}
    dark = [shift for shift, ratio in ratios.items() if ratio < _DARK]
    return ink.moved(*[min(dark, key=ratios.__getitem__)] * 2) if dark else NOTHING


def _padding(outwards: Array) -> int | None:
    """Given the rows of pixels that lead away from the ink, how many of them a box covers."""
    shares = (outwards[:-2] < _DIMMED * outwards[2:] - 2).mean(axis=1)
    found = np.flatnonzero(shares > max(_BOX_SHARE, shares.max(initial=0) - 0.05))
    return int(found[-1]) + 2 if len(found) else None


def _box(ink: Box, grey: Array, height: float) -> Region:
    (top, left, bottom, right), reach = ink, round(_PADDING * height) + 2
    columns, rows = grey[:, left:right], grey[top:bottom].T
    sides = (
        columns[: max(0, top - 1)][::-1],
        rows[: max(0, left - 1)][::-1],
        columns[bottom + 1 :],
        rows[right + 1 :],
    )
    above, before, below, after = (_padding(side[:reach]) for side in sides)
    if not (above or below) or max(before or 0, after or 0) < _LEAST_PADDING * height + 2:
        return NOTHING
    if not (above and below):  # the other side must be as dark, or this is a thick outline
        seen, other = (sides[0], sides[2]) if above else (sides[2], sides[0])
        depth = max(1, (above or below or 0) - 3)
        if other.size and np.quantile(other[:depth], 0.7) > _DIMMED * np.median(
            seen[depth + 2 :][:2]
        ):
            return NOTHING
    usual = round(_USUAL_PADDING * height)
    before, after = before or after or 0, after or before or 0
    return Region(
        (
            top - (above or usual) - 1,
            left - before - 1,
            bottom + (below or usual) + 1,
            right + after + 1,
        )
    )


def with_backing(ink: Region, greys: list[Array], height: float) -> Region:
    """`greys` are frames in which the ink stood still. A box must show in the first and last."""
    grey, most = greys[-1], max(2, round(_THICKEST * height))
    margin = _MARGIN_PIXELS + max(_MARGIN * height, _outline_width(ink, grey, most))
    shadow = _core.within_reach(_shadow(ink, grey, most), _MARGIN_PIXELS + 1)
    box = _box(ink.box, greys[0], height) & _box(ink.box, grey, height)
    return _core.within_reach(ink, margin) | shadow | box
