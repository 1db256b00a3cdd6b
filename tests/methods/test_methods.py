"""What the methods share, on pictures with one right answer. Each paper has a file of its own."""

import numpy as np
import pytest
from helpers import COPYING, box, every_seed, guide_of, psnr, scene, tiled, watched
from numpy.lib.stride_tricks import sliding_window_view

import patchmend
from patchmend import _core


@every_seed
@pytest.mark.parametrize("method", [*COPYING, "auto"])
def test_a_periodic_texture_is_recovered(method, seed):
    image, mask = tiled(seed=seed), box((96, 96), 33, 30, 57, 58)
    right = (patchmend.inpaint(image * ~mask[..., None], mask, method) == image)[mask].mean()
    assert right >= (0.85 if method in ("liu", "allene") else 1)  # those have local minima


@every_seed
def test_the_blend_leaves_an_exact_copy_exact(seed):
    """The source is so narrow that the pieces' own sources often end at their seams."""
    mask, exact = box((64, 64), 14, 12, 50, 54), 0
    for image in (tiled(64, seed=20 * seed + k) for k in range(20)):
        result, [((_, _, layout, _), _)] = watched("render_pieces", image * ~mask[..., None], mask)
        used = np.unique(layout.pieces[mask[tuple(map(slice, layout.box[:2], layout.box[2:]))]])
        moves = np.array([layout.transforms[k].matrix for k in used]) - np.eye(3)
        if not (moves % 8).any():  # each piece is a shift by whole periods, and none is resampled
            exact += 1
            np.testing.assert_array_equal(result.image, image)
    assert exact >= 8


@every_seed
@pytest.mark.parametrize("method", ["wexler", "kawai"])
def test_voting_recovers_a_periodic_texture(method, seed):
    image, mask = tiled(seed=seed), box((96, 96), 40, 30, 50, 58)
    assert psnr(patchmend.inpaint(image, mask, method), image, mask) > 45


@pytest.mark.parametrize("seed", range(12))
def test_the_exact_search_is_brute_force(seed):
    rng = np.random.default_rng(seed)
    radius, shape = int(rng.integers(1, 7)), (150, 170)
    image = scene(*shape, 4, seed) if seed % 3 else rng.integers(0, 2, (*shape, 4), np.uint8) * 255
    mask = box(shape, 60, 60, 80, 90) | (rng.random(shape) < 0.001)
    side, (y, x) = 2 * radius + 1, (60, int(rng.integers(60, 90)))
    target = np.s_[y - radius : y + radius + 1, x - radius : x + radius + 1]
    costs = np.zeros((shape[0] - side + 1, shape[1] - side + 1), int)
    for dy, dx in np.argwhere(~mask[target]):
        shifted = image[dy : dy + len(costs), dx : dx + costs.shape[1]].astype(int)
        costs += ((shifted - image[target][dy, dx]) ** 2).sum(axis=2)
    whole = ~sliding_window_view(mask, (side, side)).any(axis=(2, 3))
    ranked = sorted(
        (costs[a, b], (a + radius - y) ** 2 + (b + radius - x) ** 2, a + radius, b + radius)
        for a, b in np.argwhere(whole)
    )
    guide = guide_of(image, mask, 4)
    found = _core.exact_search(_core.Context(2), guide, guide, radius, y, x, 3)
    assert found == [(a, b, cost) for cost, _, a, b in ranked[:3]]


@every_seed
@pytest.mark.parametrize("quality", ["fast", "balanced", "best"])
def test_auto_restores_a_scratch_and_textures_a_hole_in_one_mask(quality, seed):
    y, x = np.mgrid[:120, :200]
    grain = np.random.default_rng(seed).normal(0, 12, (120, 200)) * (x < 110)
    image = (120 + np.where(x < 110, 0, 80 * np.sin(0.5 * y + 0.3 * x)) + grain).astype(np.uint8)
    wide, scratch = box(image.shape, 40, 30, 80, 70), box(image.shape, 15, 150, 105, 155)
    filled = patchmend.inpaint(image, wide | scratch, patchmend.Auto(quality=quality))
    assert psnr(filled, image, scratch) > 35
    assert 0.75 * 12 < filled[wide].std() < 1.25 * 12


def test_auto_leaves_no_step_on_a_slope():
    y, x = np.mgrid[:120, :120]
    image, mask = 0.7 * x + 0.9 * y, np.hypot(y - 60, x - 60) < 20
    filled = patchmend.inpaint(image, mask)
    assert max(np.abs(np.diff(filled, axis=axis)).max() for axis in (0, 1)) < 4
