"""`auto` on what is not looked at but read: measurements, classes and depths."""

import numpy as np

from ... import _core
from ..._core import Context
from ..._guide.window import Window, window_of
from ..._problem.fill import CopiedPixels, Fill
from ..._problem.pixels import values_at
from ..._problem.problem import Problem
from . import zones
from .plan import Plan

# The window holds this many pixels of source around the hole, which a depth map's planes need.
_MARGIN = 8


def _window(context: Context, problem: Problem) -> Window:
    return window_of(context, problem, problem.around(problem.hole, _MARGIN), "rgb", 4)


def fill_data(context: Context, problem: Problem, plan: Plan) -> Fill:
    return zones.fill(context, problem, plan, photo=False)


def fill_labels(context: Context, problem: Problem, plan: Plan) -> Fill:
    window = _window(context, problem)
    return window.fill(_core.vote_labels(context, window.pixels, window.guide))


def fill_depth(context: Context, problem: Problem, plan: Plan) -> Fill:
    """The first channel is the depth. Any others come with it.

    The hole is filled as data, and where two surfaces meet, the farther one is painted over that.
    """
    window = _window(context, problem)
    points, origins, depths = _core.continue_farther(context, window.pixels, window.guide)
    copies = fill_data(context, problem, plan).copies if len(points) < problem.hole.area else ()
    if len(points):
        farther = CopiedPixels(points, origins).moved(*window.box[:2])
        near = problem.source & problem.hole.dilated(_MARGIN)
        known = values_at(problem.pixels, near.points())[:, 0]
        values = values_at(problem.pixels, farther.origins)
        depths = depths.clip(known.min(), known.max())
        values[:, 0] = depths if values.dtype.kind == "f" else np.rint(depths)
        copies += (farther._replace(values=values),)
    return Fill(problem.hole, copies)
