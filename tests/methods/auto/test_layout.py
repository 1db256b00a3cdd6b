"""The terms of the layout's energy, each between candidates that differ in nothing else."""

import numpy as np
import pytest
from helpers import box, guide_of, tiled

from patchmend import _core

SIDE, HOLE, RADIUS = 192, (78, 78, 114, 114), 18
MASK = box((SIDE, SIDE), *HOLE)
CONTEXT = _core.Context(1)


def shift(rows, columns, area=HOLE):
    return _core.Candidate(_core.Transform([1, 0, rows, 0, 1, columns, 0, 0, 1]), area)


def guessed(image, texture=0):
    """The sources and a guess, at the full size."""
    guide = guide_of(np.atleast_3d(image), MASK, 8)
    guide.pixels[~MASK, 4:] = texture, texture, 0, 1
    cost = _core.MatchCost(colours=_core.ColourPrior(CONTEXT, guide, 0, RADIUS))
    field = _core.NearestNeighbourField(_core.PatchGrid(CONTEXT, guide, 2, 2, 1.5), cost, 0, 0)
    _core.em_iterate(CONTEXT, [field], True, 2, 30)
    sources = _core.SourceSet(CONTEXT, [guide])
    return sources, _core.Guess(CONTEXT, sources, RADIUS, [field])


def costs(image, *candidates, **weights):
    return _core.data_costs(CONTEXT, *guessed(image), candidates, _core.DataWeights(**weights))


def plain():
    return np.full((SIDE, SIDE), 100, np.uint8)


def test_far_sources_cost_more_and_most_up_and_down():
    near, far, above = costs(plain(), shift(0, 40), shift(0, 70), shift(-70, 0))[:, 97, 97]
    assert near < far < above


@pytest.mark.parametrize(
    "matrix", [[1, 0, 0, 0, -1, 254, 0, 0, 1], [1, 0, 0, 0, 1.2, 40.6, 0, 0, 1]]
)
def test_a_mirror_or_a_stretch_costs_more_than_the_shift_to_the_same_place(matrix):
    other = _core.Candidate(_core.Transform(matrix), HOLE)
    shifted, transformed = costs(plain(), shift(0, 60), other)[:, 97, 97]
    assert transformed > 1.04 * shifted


def test_a_colour_that_the_ring_lacks_costs_more():
    """Two stripes that have the ground's mean."""
    image = plain()
    image[:, 156], image[:, 158] = 160, 40
    ground, foreign = costs(image, shift(0, 60))[0, 97, [91, 97]]
    assert foreign > ground + 400


def test_a_speck_costs_more_though_its_colour_is_on_the_ring():
    image = plain()
    image[100:] = image[88, 154] = 160
    beside, speck = costs(image, shift(0, 60))[0, 88, [85, 94]]
    assert speck > beside + 400


def test_a_source_is_not_shown_twice_if_another_is_nearly_as_good():
    upper, lower = (78, 78, 96, 114), (96, 78, 114, 114)
    candidates = [shift(0, 42, upper), shift(-18, 42, lower), shift(0, 54, lower)]
    weights = _core.DataWeights()
    layout = _core.lay_out(
        CONTEXT, *guessed(tiled(SIDE, 6), 60), candidates, weights, 2, _core.Demands(None, [])
    ).sources()
    assert (layout.pieces == 1).sum() < (layout.pieces == 2).sum() / 4
