"""The dense flow between two frames, against motions that are known."""

import numpy as np
import pytest
from helpers import box, every_seed, landscape, to_bytes
from scipy import ndimage

from patchmend import _core
from patchmend._problem.geometry import region_of
from patchmend._views.registration import whole_luma
from patchmend._views.warp import IDENTITY

SHAPE = 120, 160
Y, X = np.indices(SHAPE)
HOLE = box(SHAPE, 45, 60, 75, 100)
INNER = box(SHAPE, 16, 16, 104, 144)


def moved(picture, moves):
    """The picture in which each pixel shows what `picture` does, that far from it."""
    planes = np.moveaxis(picture.astype(float), 2, 0)
    places = [Y + moves[..., 0], X + moves[..., 1]]
    return to_bytes(
        np.dstack([ndimage.map_coordinates(it, places, mode="mirror") for it in planes])
    )


def flows(ours, theirs, hole=HOLE, camera=IDENTITY, window=(0, 0, *SHAPE), earlier=None):
    context, known = _core.Context(1), region_of(~hole)
    lumas = [whole_luma(context, it, known, [1 / 3] * 3 + [0]) for it in (ours, theirs)]
    return _core.dense_flows(context, *lumas, camera, 1, window, earlier or _core.Flow(IDENTITY))


def dense(flow):
    """The moves and the strain of every pixel."""
    return flow.at(np.argwhere(Y >= 0).astype(np.int32)).reshape(*SHAPE, 4)


def errors(flow, moves):
    return np.linalg.norm(dense(flow)[..., :2] - moves, axis=2)


def bending():
    return np.dstack([2 * np.sin(X / 40), 3 + 2 * np.cos(Y / 35)])


@every_seed
def test_a_bending_motion_is_measured_around_a_hole_and_completed_in_it(seed):
    theirs = landscape(*SHAPE, seed)
    there, back = flows(moved(theirs, bending()), theirs)
    assert errors(there, bending())[INNER & ~HOLE].mean() < 0.15
    assert errors(there, bending())[HOLE].mean() < 0.5
    assert errors(there.then(back, (0, 0, *SHAPE), 2), 0)[INNER].mean() < 0.2


@every_seed
def test_a_change_of_brightness_is_no_motion(seed):
    theirs = landscape(*SHAPE, seed)
    there, _ = flows(to_bytes(moved(theirs, bending()) + 12.0), theirs)
    assert errors(there, bending())[INNER & ~HOLE].mean() < 0.25


def test_what_lies_under_the_mask_has_no_effect():
    theirs = landscape(*SHAPE)
    pair = moved(theirs, bending()), theirs
    painted = [np.where(HOLE[..., None], landscape(*SHAPE, 5), it) for it in pair]
    for plain, other in zip(flows(*pair), flows(*painted), strict=True):
        np.testing.assert_array_equal(dense(plain), dense(other))


@every_seed
def test_the_edge_of_a_moving_thing_stays_sharp_across_a_hole(seed):
    """A smooth completion would be 2 pixels off at 8 pixels from the edge."""
    theirs, band = landscape(*SHAPE, seed), box(SHAPE, 0, 60, 120, 100) & (abs(Y - 60) < 30)
    moves = np.dstack([0 * X, np.where(Y < 60, 3, -3)])
    there, _ = flows(moved(theirs, moves), theirs, band)
    assert np.median(errors(there, moves)[band & (abs(Y - 60) >= 8) & (abs(Y - 60) < 16)]) < 0.7
    strain = dense(there)[..., 2]
    assert strain[INNER & (abs(Y - 60) < 3)].mean() > 5 * strain[INNER & (abs(Y - 60) > 20)].mean()


@every_seed
@pytest.mark.parametrize("speed", [6, 11])
def test_a_fast_thing_is_found(seed, speed):
    ground, thing = landscape(*SHAPE, seed), landscape(*SHAPE, seed + 50)
    place = box(SHAPE, 24, 30, 96, 110)
    ours = np.where(place[..., None], thing, ground)
    theirs = np.where(np.roll(place, speed, 1)[..., None], np.roll(thing, speed, 1), ground)
    there, _ = flows(ours, theirs, Y < 0)
    assert np.median(errors(there, (0, speed))[place]) < 0.2


def test_beyond_its_window_the_flow_goes_on_as_the_camera_does():
    theirs, camera = landscape(*SHAPE), _core.Transform([[1, 0.02, 0], [-0.02, 1, 3], [0, 0, 1]])
    moves = np.dstack([0.02 * X, 3 - 0.02 * Y + 1.5])
    there, _ = flows(moved(theirs, moves), theirs, camera=camera, window=(24, 40, 96, 120))
    assert errors(there, moves)[:, :30].mean() < 0.3
