"""Finds the halo of an object: what a tight mask has missed of it, and would tint the fill."""

from typing import NamedTuple

from ... import _core
from ..._core import Context, Region
from ..._problem.geometry import NOTHING
from ..._problem.problem import Problem

# The search is run this many times, and each time takes two more pixels of a soft edge.
_ROUNDS = 2
# This many pixels beyond a soft edge are taken too. It is too faint to be found there, but tints.
_TAIL = 1
# A mask is called tight if it has a halo along more than this share of its outline.
_TIGHT_SHARE = 0.3


class Halo(NamedTuple):
    region: Region
    tight_mask: bool


def find(context: Context, problem: Problem, scales: list[float]) -> Halo:
    pixels, hole, known, halo = _core.Raster(problem.pixels), problem.hole, problem.known, NOTHING
    for number in range(_ROUNDS):
        found = _core.find_halo(context, pixels, hole | halo, known - halo, scales)
        soft = found.soft_edge.dilated(_TAIL) & known
        halo |= soft if number else soft | found.strays
        if not found.soft_edge.area:
            break
    outline = hole.dilated(1) & known
    return Halo(halo, (halo & outline).area > _TIGHT_SHARE * outline.area)
