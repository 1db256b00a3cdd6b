"""What lies around a hole: flat ground, a mask that is too tight, and a wide range of light."""

import numpy as np
import pytest
from helpers import box, disc, noise, psnr, to_bytes
from PIL import Image, ImageDraw, ImageFont
from scipy import ndimage

from patchmend import Auto, inpaint, solve

SHAPE = 220, 320
Y, X = np.indices(SHAPE)
FIGURE = disc(SHAPE, 130, 150, 40) | box(SHAPE, 35, 140, 130, 160)
pytestmark = pytest.mark.parametrize("seed", range(3))


def panel(hole, grain, seed):
    """Blue for three pixels around the hole, and loud beyond."""
    inside = ndimage.binary_dilation(hole, np.ones((7, 7)))
    loud = 255 * (noise((*SHAPE, 3), seed, (2, 2, 0)) > 0)
    blue = [30, 110, 220] + grain * noise((*SHAPE, 3), seed)
    return to_bytes(np.where(inside[..., None], blue, loud))


@pytest.mark.parametrize("hole", [FIGURE, box(SHAPE, 100, 60, 114, 260), box(SHAPE, 0, 0, 50, 90)])
@pytest.mark.parametrize("unit", [np.uint8(1), np.uint16(257), np.float32(1 / 255)])
def test_a_margin_of_three_pixels_goes_on(hole, unit, seed):
    image = panel(hole, 0, seed) * unit
    np.testing.assert_array_equal(inpaint(image * ~hole[..., None], hole, seed=seed), image)


def test_it_brings_its_grain(seed):
    error = inpaint(panel(FIGURE, 4, seed), FIGURE, seed=seed)[FIGURE] - np.array([30, 110, 220])
    assert np.abs(error.mean(axis=0)).max() < 1
    assert 3.2 < error.std() < 4.8


def test_an_erased_line_of_a_page_is_blank(seed):
    page = Image.new("L", SHAPE[::-1], 240)
    for y in range(6, 200, 22):
        ImageDraw.Draw(page).text(
            (12, y), "Quickly judge my big pale sphinx", 20, ImageFont.load_default(18)
        )
    hole = box(SHAPE, 96, 8, 117, 300)
    assert inpaint(to_bytes(page + noise(SHAPE, seed)), hole, seed=seed)[hole].min() > 230


def test_a_faint_line_across_flat_ground_goes_on(seed):
    image = to_bytes(200 - 14 * (np.abs(Y - 120) < 2) + noise(SHAPE, seed) / 2)
    assert psnr(inpaint(image, FIGURE, seed=seed), image, FIGURE) > 45


SHADINGS = {
    "dome": 220 - np.hypot(Y - 110, X - 160) ** 2 / 250,
    "slope": 40 + 0.4 * X + 0.3 * Y,
    "glow": 90 + 120 * np.exp(-(np.hypot(Y + 20, X - 40) ** 2) / 50000),
}


@pytest.mark.parametrize("shading", SHADINGS)
@pytest.mark.parametrize(("grain", "most"), [(1, 4), (8, 6), (14, 20)])
def test_smooth_shading_gets_no_blot(shading, grain, most, seed):
    """Strong grain is no flat ground, so there the pieces and their blend have to do it."""
    light, hole = SHADINGS[shading], box(SHAPE, 50, 90, 170, 230)
    filled = inpaint(to_bytes(light + grain * noise(SHAPE, seed)), hole, seed=seed)
    assert np.abs(ndimage.gaussian_filter(filled - light, 5)).max() < most


def tightly_masked(hole, texture, seed):
    ground = [90, 130, 170] + texture * noise(SHAPE, seed, 1.5)[..., None] + Y[..., None] / 12
    cover = ndimage.gaussian_filter(ndimage.binary_dilation(hole) * 1.0, 0.8)[..., None]
    return to_bytes(ground * (1 - cover) + cover * [230, 20, 20]), ground


@pytest.mark.parametrize("hole", [FIGURE, box(SHAPE, 100, 40, 108, 280)])
@pytest.mark.parametrize("texture", [1, 15])
def test_a_soft_edge_does_not_tint_the_fill(hole, texture, seed):
    image, ground = tightly_masked(hole, texture, seed)
    result = solve(image, hole, seed=seed)
    assert abs(((result.image - ground)[hole] @ [1, -1, 0]).mean()) < 4
    np.testing.assert_array_equal(result.image[~hole], image[~hole])
    np.testing.assert_array_equal(result.origin[~hole], np.argwhere(~hole))
    assert not ndimage.binary_dilation(hole)[tuple(result.origin[hole].T)].any()


def test_grow_takes_the_soft_edge_away(seed):
    image, ground = tightly_masked(FIGURE, 1, seed)
    wider = ndimage.binary_dilation(FIGURE, np.ones((9, 9)))
    filled = inpaint(image, FIGURE, grow=4, seed=seed)
    np.testing.assert_array_equal(filled, inpaint(image, wider, seed=seed))
    assert np.abs(filled - ground).max() < 12


@pytest.mark.parametrize("hole", [FIGURE, box(SHAPE, 100, 40, 108, 280)])
def test_stray_pixels_do_not_bleed(hole, seed):
    image = to_bytes(200 + 2 * noise(SHAPE, seed))
    beside = np.argwhere(ndimage.binary_dilation(hole) & ~hole)
    image[tuple(np.random.default_rng(seed).choice(beside, 8).T)] = 0
    assert inpaint(image, hole, seed=seed)[hole].min() > 188


@pytest.mark.parametrize("dtype", [np.float32, np.uint16])
def test_a_bright_sky_does_not_spoil_the_shadows(dtype, seed):
    mortar = (Y % 16 < 2) | ((X + 16 * (Y // 16)) % 32 < 2)
    wall = np.where(mortar[..., None], [190, 185, 175], [140, 70, 55]) + noise((*SHAPE, 3), seed)
    sky = 300 * (0.5 + 0.02 * noise((*SHAPE, 3), seed) + 0.4 * X[..., None] / 320)
    linear = (200 * np.where(Y[..., None] < 80, sky, (wall / 255) ** 2.2)).astype(dtype)
    hole = disc(SHAPE, 160, 160, 36) | box(SHAPE, 100, 250, 200, 256)
    filled = inpaint(linear, hole, Auto(), seed=seed)
    assert psnr(255 * (filled / 200) ** (1 / 2.2), wall, hole) > 33
    np.testing.assert_array_equal(filled[~hole], linear[~hole])
