"""Finding how one picture lies on another, and what a view covers."""

import numpy as np
import pytest
from helpers import disc, every_seed, landscape, seen_through, shift

from patchmend import _core
from patchmend._core import Transform
from patchmend._problem.geometry import corners
from patchmend._views import registration
from patchmend._views.warp import IDENTITY

CONTEXT = _core.Context(1)


def region(mask):
    return _core.Region(CONTEXT, np.ascontiguousarray(mask).view(np.uint8))


def known_of(image, known):
    return region(np.ones(image.shape[:2], bool) if known is None else known)


def weights(image, known=None):
    return registration.luma_weights(image, known_of(image, known), False)


def luma(image, known=None):
    return registration.whole_luma(CONTEXT, image, known_of(image, known), weights(image, known))


def turn(degrees, scale=1):
    """About the middle."""
    cos, sin = scale * np.cos(np.radians(degrees)), scale * np.sin(np.radians(degrees))
    return shift(100, 130) @ [[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]] @ shift(-100, -130)


def mapped(matrix, points):
    places = np.c_[points, np.ones(len(points))] @ matrix.T
    return places[:, :2] / places[:, 2:]


def error(found, truth):
    ends = corners((50, 65, 150, 195))
    return np.abs(found.positions(ends) - mapped(truth, ends)).max()


@every_seed
@pytest.mark.parametrize("dtype", ["u1", "f4"])
def test_a_homography_is_found_past_a_gain_a_hole_and_a_thing_that_moved(seed, dtype):
    theirs, truth = landscape(200, 260, seed), turn(2) @ shift(-5.3, 9.6)
    truth[2, :2] += 4e-5, -6e-5
    ours, hole = 0.8 * seen_through(theirs, truth), disc((200, 260), 90, 120, 40)
    ours[130:180, 20:70] = theirs[:50, :50]
    ours[hole] = 255
    pair = luma(ours.astype(dtype), ~hole), luma(theirs.astype(dtype))
    fit = registration.register(CONTEXT, *pair, IDENTITY, 260)
    assert error(fit.transform, truth) < 0.1
    # The gain is between the brightnesses, and that of floats has a scale for each picture.
    scales = [weights(ours.astype(dtype), ~hole)[0], weights(theirs.astype(dtype))[0]]
    assert fit.gain * scales[1] / scales[0] == pytest.approx(0.8, rel=0.15)


@every_seed
@pytest.mark.parametrize(
    "truth", [turn(100), turn(-30, 0.7), shift(60, -90)], ids=["turn", "zoom", "shift"]
)
def test_corners_find_what_is_too_far_for_the_pixels(seed, truth):
    theirs = landscape(200, 260, seed)
    known = seen_through(np.ones_like(theirs), truth, "constant")[..., 0] > 0.5
    pair = luma(seen_through(theirs, truth).astype("u1"), known), luma(theirs)
    rough = _core.register_by_features(CONTEXT, *pair)
    assert error(rough, truth) < 4
    fit = registration.register(CONTEXT, *pair, IDENTITY, 260)
    assert fit.holds
    assert error(fit.transform, truth) < 0.3


@every_seed
def test_unrelated_and_flat_pictures_do_not_hold(seed):
    flat, pictures = (
        np.full((200, 260, 3), 90, "u1"),
        [landscape(200, 260, seed + k) for k in (0, 99)],
    )
    fits = [
        registration.register(CONTEXT, *map(luma, pair), IDENTITY, 260)
        for pair in (pictures, [flat] * 2)
    ]
    assert [fit.holds for fit in fits] == [False, False]
    assert (fits[0].misfit > 0.7, fits[1].misfit) == (True, 0)


@every_seed
def test_coverage_is_the_nearest_pixel_of_the_source(seed):
    hole, source = np.random.default_rng(seed).random((2, 200, 260)) < 0.7
    transform, points = turn(20, 1.3), np.argwhere(hole).astype(np.int32)
    rows, columns = np.floor(mapped(transform, points) + 0.5).astype(int).T
    expected = np.pad(source, 200)[rows + 200, columns + 200]
    found = _core.covered(CONTEXT, region(hole), region(source), Transform(transform))
    np.testing.assert_array_equal(found.points(), points[expected])
    np.testing.assert_array_equal(
        region(source).contains(Transform(transform).nearest(points)), expected
    )
