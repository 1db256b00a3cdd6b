"""Thin holes in photographs keep the texture around them."""

import numpy as np
import pytest
from helpers import box, disc, finest, noise, psnr, to_bytes
from scipy import ndimage

from patchmend import Auto, inpaint

SHAPE = 220, 320
Y, X = np.indices(SHAPE)
STROKES = (Y + X // 3) % 60 < 12
pytestmark = pytest.mark.parametrize("seed", range(3))


@pytest.mark.parametrize("quality", ["fast", "balanced", "best"])
@pytest.mark.parametrize("radius", [3, 7, 13, 15, 18])
def test_grain_is_as_strong_on_both_sides_of_the_thin_limit(radius, quality, seed):
    film = to_bytes(130 + 10 * noise(SHAPE, seed))
    hole = np.hypot(Y % 110 - 55, X % 80 - 40) <= radius
    assert 0.8 < inpaint(film, hole, Auto(quality=quality))[hole].std() / 10 < 1.2


def test_strokes_cannot_be_read_in_a_fine_texture(seed):
    image = to_bytes(120 + 20 * noise(SHAPE, seed, 0.8) + 20 * noise(SHAPE, seed + 1, 8))
    photo, data = (inpaint(image, STROKES, Auto(content=c)) for c in ("photo", "data"))
    assert 0.8 < finest(photo, STROKES) / finest(image, STROKES) < 1.2
    assert finest(data, STROKES) / finest(image, STROKES) < 0.6
    assert psnr(photo, image, STROKES) > psnr(data, image, STROKES) - 2.5


def test_an_edge_stays_where_it_was_predicted(seed):
    image = to_bytes(128 + 80 * np.tanh((Y - 0.4 * X - 40) / 1.5) + 3 * noise(SHAPE, seed))
    scratch = X % 40 // 5 == 4
    assert psnr(inpaint(image, scratch), image, scratch) > 33


def test_screentone_goes_on(seed):
    tone = to_bytes(128 + 127 * np.tanh(3 * (np.cos(1.1 * (X + Y) + seed) + np.cos(1.1 * (X - Y)))))
    hole = box(SHAPE, 100, 20, 116, 300) | disc(SHAPE, 50, 50, 9)
    assert psnr(inpaint(tone, hole), tone, hole) > 16


def test_a_star_field_gets_stars(seed):
    stars = np.random.default_rng(seed).random(SHAPE) < 0.02
    sky = to_bytes(20 + 2 * noise(SHAPE, seed) + 450 * ndimage.gaussian_filter(stars * 1.0, 0.7))
    bright = [(image[STROKES] > 55).mean() for image in (inpaint(sky, STROKES), sky)]
    assert 0.4 < bright[0] / bright[1] < 1.5
