"""Criminisi's method against a slow version of it, and on its paper's figures."""

import numpy as np
import pytest
from best_first import Fill
from helpers import box, disc, every_seed, scene, watched
from paper_figures import hidden_apex

from patchmend import Criminisi, inpaint, solve

MASK = disc((50, 56), 24, 26, 10) | box((50, 56), 20, 30, 26, 44)


@every_seed
@pytest.mark.parametrize("order", ["priority", "data", "onion", "raster"])
def test_each_order_is_the_slow_one(order, seed):
    method = Criminisi(patch_size=7, band=0, order=order)
    result, [((_, guide, radius, _), _)] = watched(
        "criminisi", scene(50, 56, seed=seed), MASK, method
    )
    assert radius == 3
    np.testing.assert_array_equal(result.origin[MASK], Fill(guide, radius).finished(order))


@every_seed
def test_colours_are_compared_in_lab(seed):
    image = np.random.default_rng(seed).integers(0, 256, (50, 56, 3), np.uint8)
    _, [((_, guide, *_), _)] = watched("criminisi", image, MASK, Criminisi(band=0))
    value = image[~MASK] / 255
    linear = np.where(value > 0.04045, ((value + 0.055) / 1.055) ** 2.4, value / 12.92)
    to_xyz = np.array(
        [[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]]
    )
    xyz = linear @ to_xyz.T / to_xyz.sum(axis=1)
    x, y, z = np.where(xyz > (6 / 29) ** 3, np.cbrt(xyz), xyz * (29 / 6) ** 2 / 3 + 4 / 29).T
    lab = np.column_stack([116 * y, 500 * (x - y), 200 * (y - z)])
    assert np.ptp(guide.pixels[~MASK][:, :3] / 1.25 - lab, axis=0).max() < 1.5


def test_priority_continues_an_edge_that_onion_peel_bends():
    y, x = np.mgrid[:110, :150]
    image = np.where(y < 55, 220, 40).astype(np.uint8)
    # A U, from whose hollow the bright side reaches the edge before the edge's own ends do.
    mask = box(image.shape, 25, 30, 90, 120) & ~(np.hypot(y - 25, x - 75) < 28)

    def wrong(order):
        return np.count_nonzero(inpaint(image, mask, Criminisi(order=order)) != image)

    assert wrong("priority") == 0
    assert wrong("onion") > 100


@every_seed
def test_the_band_limits_the_source(seed):
    image = np.random.default_rng(seed).integers(0, 256, (90, 90, 3), np.uint8)
    mask = box((90, 90), 35, 35, 55, 55)
    near, usual, anywhere = (
        np.abs(solve(image, mask, Criminisi(patch_size=5, band=band)).origin[mask] - 44.5).max()
        for band in (12, None, 0)
    )
    assert near < 22 < usual < 36 < anywhere


@every_seed
def test_the_data_term_alone_overshoots(seed):
    def stops_at_the_apex(order):
        fills = (inpaint(*hidden_apex(60 * seed + k), Criminisi(order=order)) for k in range(60))
        return np.mean([np.count_nonzero(filled[:72] < 125) < 100 for filled in fills])

    assert stops_at_the_apex("data") < 0.12 < stops_at_the_apex("priority")
