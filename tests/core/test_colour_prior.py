"""The colour prior, on flat colours whose distances are known."""

import numpy as np
import pytest
from helpers import box, guide_of

from patchmend import _core

SHAPE = 120, 240
LEFT, RIGHT, ROOF = (60, 20), (60, 220), (2, 120)  # a pixel of each colour


@pytest.fixture(scope="module")
def foreignness():
    """A long hole between two grounds. A roof lies well off the ring."""
    image = np.where(np.indices(SHAPE)[1] < 120, 100, 140).astype(np.uint8)
    image[:10] = 240
    guide = guide_of(image[..., None], box(SHAPE, 40, 30, 80, 210), 8)
    return _core.ColourPrior(_core.Context(2), guide, 0, 20).foreignness


def test_what_lies_on_the_nearby_ring_is_at_home(foreignness):
    assert foreignness((50, 50), LEFT) == foreignness((50, 190), RIGHT) == 0
    assert foreignness((60, 120), LEFT) == foreignness((60, 120), RIGHT) == 0


def test_foreignness_follows_the_distance_in_colour(foreignness):
    slack = 3
    ratio = foreignness((50, 205), ROOF) / foreignness((50, 205), LEFT)
    assert ratio == pytest.approx((100 - slack) / (40 - slack), 0.1)


def test_it_counts_more_deep_in_the_hole(foreignness):
    assert foreignness((60, 70), ROOF) > 2 * foreignness((40, 70), ROOF)
