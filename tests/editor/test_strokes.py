"""The area that a stroke means."""

import numpy as np
import pytest
from editing import SIZE, picture_of
from helpers import box, disc, every_seed, landscape
from scenes import grown, with_thing

from patchmend._editor.picture.actions import simplified
from patchmend._editor.strokes import meant
from patchmend._problem.geometry import mask_of


def area(points, image=None, **fields):
    picture = picture_of(np.zeros(SIZE, np.uint8) if image is None else image)
    return mask_of(meant({"points": points, **fields}, picture), (0, 0, *SIZE))


def arc(degrees, middle=(80, 60), radius=40, growth=0):
    angles = np.radians(np.linspace(0, degrees, 60))
    radii = radius + np.linspace(0, growth, 60)
    return middle + radii[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])


@pytest.mark.parametrize("loop", [arc(360), arc(335), arc(400), arc(390, growth=14)])
def test_a_loop_means_its_inside_even_if_its_ends_miss(loop):
    found = area(loop, size=4)
    assert found[disc(SIZE, 60, 80, 36)].all()
    assert not found[~disc(SIZE, 60, 80, 58)].any()


@pytest.mark.parametrize(
    ("points", "fields"),
    [(arc(270), {}), (arc(360), {"ring": True}), (arc(360), {"action": "erase"})],
)
def test_a_horseshoe_a_ring_and_an_eraser_leave_the_inside(points, fields):
    found = area(points, size=4, **fields)
    assert found[60, 40]
    assert not found[disc(SIZE, 60, 80, 35)].any()


def test_a_loop_may_leave_the_picture():
    found = area(arc(360, middle=(150, 110)), size=4)
    assert found[disc(SIZE, 110, 150, 40)].all()
    assert not found[~disc(SIZE, 110, 150, 44)].any()


def test_a_lasso_is_closed_and_has_no_width():
    found = area([(20, 10), (100, 10), (100, 90)], lasso=True)
    y, x = np.indices(SIZE)
    assert found[(y > 10) & (x < 100) & (x - 20 > y - 10)].all()
    assert not found[(y < 10) | (x > 100) | (x - 19 < y - 10)].any()
    assert not area([(20, 10), (100, 90)], lasso=True).any()


@every_seed
@pytest.mark.parametrize(
    "shape", [{"points": arc(360, (84, 56), 33), "lasso": True}, {"points": [(45, 25), (115, 95)]}]
)
def test_a_lasso_or_a_box_snaps_to_the_thing_with_a_margin(shape, seed):
    image = with_thing(landscape(*SIZE, seed) // 2, thing := disc(SIZE, 55, 85, 20), seed)
    found = area(image=image, snap=True, **shape)
    assert found[grown(thing, 1)].all()
    assert not found[~grown(thing, 6)].any()


def test_snapping_to_nothing_says_so(monkeypatch):
    monkeypatch.setattr("patchmend.masks.select", lambda _, around, threads: around & False)
    with pytest.raises(ValueError, match="nothing in that area stands out"):
        area([(45, 25), (115, 95)], snap=True)
    np.testing.assert_array_equal(area([(45, 25), (115, 95)]), box(SIZE, 25, 45, 95, 115))


@every_seed
def test_a_drawn_line_loses_its_wobble_and_keeps_its_corners(seed):
    corners = np.array([(0, 0), (100, 50), (200, 0)])
    drawn = np.concatenate([np.linspace(*corners[k : k + 2], 50) for k in (0, 1)])
    drawn += np.random.default_rng(seed).uniform(-0.7, 0.7, drawn.shape)
    np.testing.assert_allclose(simplified(drawn, 3), corners, atol=4)
