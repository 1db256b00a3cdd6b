"""Regions, which are runs of pixels, against arrays of them."""

import numpy as np
import pytest
from helpers import box, noise
from scipy import ndimage

from patchmend import _core

SHAPE = 70, 300
pytestmark = pytest.mark.parametrize("seed", range(8))


def region(mask):
    return _core.Region(_core.Context(1), mask.view(np.uint8))


def test_a_box_is_cut_from_many_short_runs(seed):
    mask, rng = noise(SHAPE, seed) > 0.3, np.random.default_rng(seed)
    for _ in range(50):
        (top, bottom), (left, right) = (np.sort(rng.integers(0, side + 5, 2)) for side in SHAPE)
        found = region(mask).within((top, left, bottom, right)).points()
        np.testing.assert_array_equal(
            found, np.argwhere(mask & box(SHAPE, top, left, bottom, right))
        )


@pytest.mark.parametrize("clear_border", [False, True])
def test_the_depth_is_the_largest_distance_to_the_rest(clear_border, seed):
    mask = noise(SHAPE, seed, 1 + 3 * seed) > -0.2
    mask &= box(SHAPE, 1, 1, -1, -1) | (not clear_border)
    assert region(mask).depth((0, 0, *SHAPE)) == ndimage.distance_transform_cdt(mask).max()


def test_a_union_of_many(seed):
    masks = noise((5, *SHAPE), seed, (0, 2, 2)) > 1
    found = _core.Region.union([region(mask) for mask in masks])
    np.testing.assert_array_equal(found.points(), np.argwhere(masks.any(axis=0)))
    assert len(found.parts()) == ndimage.label(masks.any(axis=0), np.ones((3, 3)))[1]


def test_the_long_parts_are_those_whose_box_is_long(seed):
    mask = noise(SHAPE, seed, 2) > 0.9
    labels = ndimage.label(mask, np.ones((3, 3)))[0]
    lengths = np.array([0] + [max(labels[it].shape) for it in ndimage.find_objects(labels)])
    length = int(np.median(lengths))
    found = region(mask).long_parts(length)
    np.testing.assert_array_equal(found.points(), np.argwhere(lengths[labels] >= length))
