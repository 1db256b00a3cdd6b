"""Keeps the colours of invisible pixels, which may be anything, from bleeding into a fill."""

from dataclasses import replace

import numpy as np

from .. import _core
from .._core import Context, Region
from .checks import Array
from .geometry import NOTHING
from .pixels import PixelStore, copy_of, values_at
from .problem import Problem, SourcePicture


def _repainted(
    context: Context, picture: SourcePicture, clear: Region, colour: Array, blank: Region
) -> SourcePicture:
    """Clear pixels near a visible one take its colour, and the rest take `colour`."""
    pixels, visible = copy_of(context, picture.pixels), picture.source - clear
    rows, columns = clear.points().T
    pixels[rows, columns, :-1] = colour
    fringe = clear & visible.dilated(_core.THIN_DEPTH)
    if fringe.area:
        box = (fringe.dilated(_core.THIN_DEPTH) & picture.known).box
        guide = _core.GuideLevel(box, 4, visible, visible, fringe)
        origins = guide.nearest_sources(context) + box[:2]
        rows, columns = fringe.points().T
        pixels[rows, columns, :-1] = pixels[origins[:, 0], origins[:, 1], :-1]
    return replace(picture, store=PixelStore(pixels, blank))


def without_hidden_colours(context: Context, problem: Problem) -> Problem:
    """The problem in which every fully transparent pixel has a visible pixel's colour."""
    if not problem.alpha:
        return problem
    pairs = [
        (it, Region(context, (it.pixels[..., -1] == 0).view(np.uint8)) & it.known)
        for it in problem.pictures
    ]
    colours = [values_at(it.pixels, (it.source - clear).sample(1)) for it, clear in pairs]
    if not len(visible := np.concatenate(colours)):
        return problem
    pictures = tuple(
        _repainted(context, it, clear, visible[0, :-1], NOTHING if it.id else problem.hole)
        if clear.area
        else it
        for it, clear in pairs
    )
    return replace(problem, pictures=pictures)
