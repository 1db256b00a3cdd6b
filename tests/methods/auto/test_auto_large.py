"""Holes so large that `auto` has no guide at the full size, and masks of very many parts."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import box, disc, finest, noise, psnr, scene, to_bytes
from scipy import ndimage

import patchmend
from patchmend import _core
from patchmend._guide.encoding import make_encoding
from patchmend._methods.auto.plan import PLANS
from patchmend._problem import blending

SHAPE = 501, 643  # no level's blocks fit it
HOLE = disc(SHAPE, 250, 320, 110)
pytestmark = pytest.mark.parametrize("seed", range(3))


@pytest.fixture(autouse=True)
def bands(monkeypatch):
    """Makes these holes count as large. Lists how far the seams could move at the full size."""
    plan = PLANS["balanced"]
    monkeypatch.setitem(PLANS, "balanced", replace(plan, refining=replace(plan.refining, levels=1)))
    monkeypatch.setattr(blending, "_MOST_CELLS", 3000)
    seen, enlarge = [], _core.enlarge
    monkeypatch.setattr(_core, "enlarge", lambda *a: seen.append(a[2]) or enlarge(*a))
    return seen


def test_pieces_are_aligned_to_the_pixel(seed, bands):
    tile = 128 + 30 * noise((61, 67), seed, 4) + 5 * noise((61, 67), seed)
    image = to_bytes(np.tile(tile, (9, 10))[: SHAPE[0], : SHAPE[1]])
    assert (patchmend.inpaint(image, HOLE, seed=seed) == image)[HOLE].mean() > 0.9
    assert bands == [1]


def test_seams_are_recut_at_the_full_size(seed, monkeypatch):
    image = 128 + 40 * noise(SHAPE, seed, 3)

    def seams():
        copied = patchmend.solve(to_bytes(image), HOLE, seed=seed).apply(image)
        return (ndimage.laplace(copied)[ndimage.binary_erosion(HOLE, iterations=4)] ** 2).sum()

    recut, enlarge = seams(), _core.enlarge
    monkeypatch.setattr(_core, "enlarge", lambda context, montage, _: enlarge(context, montage, 0))
    assert recut < 0.92 * seams()


def test_the_fill_is_as_grainy_as_its_surroundings(seed):
    """Its pieces fall between pixels, since the pattern's periods are no whole numbers."""
    y, x = np.indices(SHAPE)
    image = to_bytes(
        128 + 50 * np.sin(y / 7.3) * np.sin(x / (6 + y / 400)) + 6 * noise(SHAPE, seed)
    )
    filled = patchmend.inpaint(image, HOLE, seed=seed)
    assert 0.85 < finest(filled, HOLE) / finest(image, HOLE) < 1.1


@pytest.mark.parametrize("dtype", [np.uint8, np.float32])
def test_a_reduced_guide_has_the_means_and_the_grain_of_its_blocks(dtype, seed):
    grain = np.where(np.arange(64) < 32, 0, 12) * noise((64, 64), seed)
    image = np.dstack([to_bytes(100 + grain)] * 3).astype(dtype)
    frame, context = (0, 0, 64, 64), _core.Context(1)
    known = _core.Region(frame)
    guide = _core.GuideLevel(frame, 8, known, known, known - known, 2)
    encoding = make_encoding(np.uint8([[0, 0, 0]]), False, "rgb")
    guide.paint(context, _core.Raster(image), encoding, 2)
    guide.paint_texture(context, 1, 2.0)
    means = image[..., 0].reshape(16, 4, 16, 4).mean(axis=(1, 3))
    assert np.abs(guide.pixels[..., 0] - means).max() <= 0.5
    assert guide.pixels[:, :6, 4:6].max() == 0
    assert guide.pixels[:, 10:, 4:6].mean() > 1.3 * 2 * np.abs(np.diff(means[:, 9:])).mean()


def test_the_coarse_membrane_is_close_to_the_full_one(seed, monkeypatch):
    image = to_bytes(128 + 30 * noise(SHAPE, seed, 14) + 4 * noise(SHAPE, seed, 1))
    result = patchmend.solve(image, HOLE, seed=seed)
    monkeypatch.setattr(blending, "_MOST_CELLS", HOLE.size)
    full = patchmend.inpaint(image, HOLE, seed=seed).astype(float)
    coarse, unblended = result.image - full, result.apply(image) - full
    assert np.abs(coarse).sum() < 0.5 * np.abs(unblended).sum()
    steps = [(np.diff(error) ** 2).sum() for error in (coarse, unblended)]
    assert steps[0] < 0.3 * steps[1]


@pytest.mark.parametrize(
    ("dtype", "channels"), [("u1", 3), ("u1", 1), ("u2", 4), ("f4", 3), ("f8", 7)]
)
def test_the_promises_hold(dtype, channels, seed, bands):
    image = scene(*SHAPE, channels, seed).astype(dtype)
    hole = HOLE | box(SHAPE, 380, 500, *SHAPE)
    source = ~hole & ~box(SHAPE, 0, 151, SHAPE[0], 190) & ~disc(SHAPE, 99, 333, 2)
    result = patchmend.solve(image, hole, source=source, seed=seed, threads=1)
    assert len(bands) == 2
    np.testing.assert_array_equal(result.image[~hole], image[~hole])
    assert source[tuple(result.origin[hole].T)].all()
    image[hole] = np.nan if image.dtype.kind == "f" else 0
    again = patchmend.inpaint(image, hole, source=source, seed=seed, threads=5)
    np.testing.assert_array_equal(again, result.image)


def test_separate_holes_do_not_depend_on_the_threads(seed):
    y, x = np.indices(SHAPE)
    image, holes = scene(*SHAPE, seed=seed), np.hypot(y % 100 - 50, x % 100 - 50) < 22
    one, many = (patchmend.solve(image, holes, seed=seed, threads=count) for count in (1, 8))
    np.testing.assert_array_equal(one.image, many.image)
    np.testing.assert_array_equal(one.origin, many.origin)
    assert psnr(one.image, image, holes) > 22


def test_thousands_of_specks_are_filled_though_the_source_has_gaps(seed):
    image, chance = scene(*SHAPE, seed=seed), np.random.default_rng(seed).random(SHAPE)
    specks = ndimage.binary_dilation(chance < 0.01, iterations=2)
    filled = patchmend.inpaint(np.where(specks[..., None], 0, image), specks, source=chance < 0.995)
    errors = np.abs(filled.astype(int) - image)[specks].max(axis=1)
    assert np.percentile(errors, 99.9) < 48
    assert errors.max() < 100  # a speck that stayed black would be off by more
