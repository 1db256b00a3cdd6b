"""Pictures and masks for the tests, and the table that the tests of every method run over."""

import os

import numpy as np
import pytest
from scipy import ndimage

import patchmend
from patchmend import _core
from patchmend._methods import METHODS
from patchmend._problem.given import given_of
from patchmend._problem.options import Options
from patchmend._problem.prepare import prepare

COPYING = ["criminisi", "kumar", "liu", "allene"]
every_method = pytest.mark.parametrize("method", list(METHODS))
every_seed = pytest.mark.parametrize("seed", range(int(os.environ.get("PATCHMEND_SEEDS", "3"))))


def scene(height=60, width=72, channels=3, seed=0):
    """Waves and noise, as uint8."""
    rng = np.random.default_rng(seed)
    y, x = np.mgrid[:height, :width]
    waves = [
        np.sin(x * rng.uniform(0.1, 0.5) + y * rng.uniform(-0.4, 0.4)) for _ in range(channels)
    ]
    return (128 + 70 * np.dstack(waves) + rng.normal(0, 6, (height, width, channels))).astype(
        np.uint8
    )


def box(shape, top, left, bottom, right):
    mask = np.zeros(shape[:2], bool)
    mask[top:bottom, left:right] = True
    return mask


def disc(shape, row, column, radius):
    y, x = np.indices(shape[:2])
    return np.hypot(y - row, x - column) <= radius


def noise(shape, seed, blur=0):
    """With a deviation of 1."""
    values = ndimage.gaussian_filter(np.random.default_rng(seed).normal(size=shape), blur)
    return values / values.std()


def to_bytes(values):
    return np.clip(values, 0, 255).round().astype(np.uint8)


def landscape(height, width, seed=0):
    """Colours at two scales that never repeat, as uint8."""
    fine, coarse = (
        noise((height, width, 3), seed + k, (blur, blur, 0.7)) for k, blur in ((0, 1.5), (1, 8))
    )
    return to_bytes(120 + 22 * fine + 22 * coarse)


def shift(down, right):
    return np.array([[1, 0, down], [0, 1, right], [0, 0, 1]], float)


def seen_through(image, transform, mode="mirror"):
    """As floats. The 3 by 3 matrix takes (row, column, 1) of the result into the image."""
    y, x, w = np.tensordot(transform, [*np.indices(image.shape[:2]), np.ones(image.shape[:2])], 1)
    planes = np.moveaxis(image.astype(float), 2, 0)
    return np.dstack([ndimage.map_coordinates(it, [y / w, x / w], mode=mode) for it in planes])


def mixed_mask(shape=(60, 72)):
    """A wide hole and a scratch."""
    return box(shape, 18, 8, 41, 31) | box(shape, 5, 62, 55, 64)


def tiled(side=96, period=8, seed=0):
    tile = np.random.default_rng(seed).integers(0, 256, (period, period, 3), np.uint8)
    return np.tile(tile, (side // period, side // period, 1))


def problem_of(image, mask, **keywords):
    options = Options(**keywords)
    return prepare(_core.Context(1), given_of(image, options), mask, options)


def guide_of(image, mask, bytes_per_pixel):
    """The image itself as a guide."""
    context = _core.Context(1)
    known = _core.Region(context, (~mask).view(np.uint8))
    hole = _core.Region(context, mask.view(np.uint8))
    guide = _core.GuideLevel((0, 0, *mask.shape), bytes_per_pixel, known, known, hole)
    guide.pixels[:] = 0
    guide.pixels[~mask, : image.shape[2]] = image[~mask]
    return guide


def watched(name, *arguments, **options):
    """What `solve` returns, and the arguments and the answer of each call of a core function."""
    calls, function = [], getattr(_core, name)

    def spy(*given, **named):
        calls.append((given or named, function(*given, **named)))
        return calls[-1][1]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(_core, name, spy)
        return patchmend.solve(*arguments, **options), calls


def finest(image, hole):
    return np.abs(ndimage.laplace(image.astype(float)))[hole].mean()


def psnr(filled, truth, mask):
    return 10 * np.log10(
        255**2 / max(np.mean((filled[mask] - truth[mask].astype(float)) ** 2), 1e-9)
    )
