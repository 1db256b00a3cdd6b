"""The finders' kernels, against slow and obvious versions."""

import numpy as np
import pytest
from helpers import box, every_seed, noise
from scipy import ndimage

from patchmend import _core
from patchmend._problem.geometry import mask_of, region_of

CONTEXT = _core.Context(2)
every_shape = pytest.mark.parametrize("shape", [(1, 1), (3, 70), (45, 2), (140, 93)])


def random_bytes(shape, seed=0):
    return np.random.default_rng(seed).integers(0, 256, shape, np.uint8)


@every_shape
@pytest.mark.parametrize("radius", [1, 8])
def test_medians_and_openings(shape, radius):
    plane, square = random_bytes(shape), {"size": 2 * radius + 1, "mode": "nearest"}
    np.testing.assert_array_equal(
        _core.medians(CONTEXT, plane, radius), ndimage.median_filter(plane, **square)
    )
    np.testing.assert_array_equal(
        _core.opened(CONTEXT, plane, radius), ndimage.grey_opening(plane, **square)
    )


@every_shape
def test_a_reduced_pixel_is_the_mean_of_its_block(shape):
    picture = random_bytes((*shape, 3))
    for (y, x, c), value in np.ndenumerate(_core.reduced(CONTEXT, picture, 2)):
        assert abs(value - picture[4 * y : 4 * y + 4, 4 * x : 4 * x + 4, c].mean()) < 0.501


@pytest.mark.parametrize("deviation", [0.6, 2, 7.5])
def test_a_blur_is_nearly_gaussian(deviation):
    plane = np.pad(noise((60, 80), 0, 3), 30).astype(np.float32)
    exact = ndimage.gaussian_filter(plane, deviation, mode="nearest")
    assert (
        np.abs(_core.blurred(CONTEXT, plane, deviation) - exact).max() < 0.1 * np.abs(exact).max()
    )


@every_seed
@pytest.mark.parametrize("radius", [0, 1, 1.5, 6.3])
def test_what_is_within_reach(seed, radius):
    marks = noise((50, 60), seed, 1) > 2
    found = mask_of(_core.within_reach(region_of(marks), radius), (0, 0, 50, 60))
    np.testing.assert_array_equal(found, ndimage.distance_transform_edt(~marks) <= radius)


def test_an_enlarged_region_stays_in_its_place():
    larger = _core.enlarged_region(CONTEXT, _core.Region((30, 50, 40, 70)), 2)
    found, true = mask_of(larger, (0, 0, 200, 300)), box((200, 300), 120, 200, 160, 280)
    assert larger.box == (120, 200, 160, 280)
    assert (found ^ true).sum() < 16


def test_slopes_and_their_products():
    ours, theirs = (random_bytes((40, 50), seed) // 8 for seed in (0, 1))
    slopes = [_core.slopes_of(CONTEXT, it) for it in (ours, theirs)]
    steps = 2 * np.dstack(np.gradient(ours.astype(float)))
    exact = 127 * steps / (8 + np.linalg.norm(steps, axis=2, keepdims=True))
    assert np.abs(slopes[0] - exact)[1:-1, 1:-1].max() < 1.001
    products = (slopes[0].astype(float) * slopes[1]).sum(axis=2) / 127**2
    for (y, x), value in np.ndenumerate(_core.slope_products(CONTEXT, *slopes, 16)):
        assert value == pytest.approx(products[16 * y :, 16 * x :][:16, :16].mean(), abs=1e-6)


def test_signs_are_grouped_by_their_rows_heights_and_spaces():
    signs = [(10, left, 20, left + 6) for left in (5, 14, 30, 90)] + [
        (24, 5, 34, 11),
        (13, 40, 16, 43),
    ]
    strokes = _core.Region.union([_core.Region(it) for it in signs])
    lines = _core.lines_of_lettering(CONTEXT, strokes, 4, 30)
    assert sorted((it.strokes.box, it.signs, it.height) for it in lines) == [
        ((10, 5, 20, 36), 3, 10),
        ((10, 90, 20, 96), 1, 10),
        ((24, 5, 34, 11), 1, 10),
    ]
