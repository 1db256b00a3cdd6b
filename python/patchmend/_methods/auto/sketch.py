"""Hands the user's rough picture and the lines to the guess, at its level."""

import numpy as np

from ... import _core
from ..._core import Context, Lines, Region, Sketch, SourceSet
from ..._guide.window import Window
from ..._problem.checks import Array
from ..._problem.geometry import NOTHING, frame_of
from ..._problem.problem import RANGE_SAMPLE, Problem


def rough_values(problem: Problem, places: Array, side: float) -> tuple[Array, Array]:
    """As `RoughPicture.at`, but in the problem's own channels and on its scale."""
    assert problem.steering.guess
    colours, opacity = problem.steering.guess.at(places, side)
    if colours.shape[1] != problem.colours:
        colours = colours.mean(axis=1, keepdims=True).repeat(problem.colours, axis=1)
    if problem.steering.curve:
        colours = problem.steering.curve(colours)
    if problem.alpha:
        opaque = problem.sample(problem.source, RANGE_SAMPLE)[:, -1].max()
        colours = np.column_stack([colours, np.full(len(colours), opaque)])
    return colours, opacity


def make(
    context: Context,
    problem: Problem,
    window: Window,
    sources: SourceSet,
    level: int,
    lines: Lines | None,
) -> Sketch | None:
    """None if there is nothing to say."""
    if not problem.steering.guess:
        nothing = np.zeros(0, np.float32)
        return _core.make_sketch(sources, level, lines, None, nothing, 0, 0) if lines else None
    corner, side = np.array(window.box[:2]), 1 << level
    top, left, bottom, right = box = problem.hole.moved(*(-corner).tolist()).at_level(level).box
    places = corner + (Region(box).points() + 0.5) * side - 0.5
    values, opacity = rough_values(problem, places, side)
    pixels = np.ascontiguousarray(values).reshape(bottom - top, right - left, -1)
    whole = Region(frame_of(pixels))
    rough = _core.GuideLevel(whole.box, 8, whole, whole, NOTHING)
    rough.paint(context, _core.Raster(pixels), window.encoding, 0)
    return _core.make_sketch(sources, level, lines, rough, opacity.astype("f4"), top, left)
