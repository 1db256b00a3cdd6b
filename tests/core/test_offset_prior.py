"""The offset prior against its formula, written out for every block and offset."""

import numpy as np
import pytest
from helpers import box, guide_of, scene
from numpy.lib.stride_tricks import sliding_window_view
from scipy import ndimage

from patchmend import _core

RADIUS, REACH, PITCH = 10, 14, 9
HOLE = 20, 24, 38, 48


def ring_blocks(mask):
    """The centre, weight and sector of each 3 x 3 block."""
    away = ndimage.distance_transform_edt(~mask)
    top, left, bottom, right = np.add(HOLE, [-7, -7, 7, 7])
    for y in range(top + 1, bottom, 3):
        for x in range(left + 1, right, 3):
            known = (~mask[y - 1 : y + 2, x - 1 : x + 2]).sum()
            if known and away[y, x] <= RADIUS / 2 + 1:
                weight = known * np.exp(-4 * away[y, x] / RADIUS)
                yield (y, x), weight, ((y - top - 1) // PITCH, (x - left - 1) // PITCH)


def factors(image, mask, centre):
    margin = REACH + 1
    padded = np.pad(np.where(mask, np.nan, image), margin, constant_values=np.nan)
    patches = sliding_window_view(padded, (3, 3))
    blocks = list(ring_blocks(mask))
    total = ssd = mass = 0
    for (y, x), weight, sector in blocks:
        places, weights = zip(*[(at, w) for at, w, s in blocks if s == sector], strict=True)
        away = np.linalg.norm(np.average(places, 0, weights) - centre) / (0.7 * RADIUS)
        seen = weight * np.exp(-away) * (away <= 5)
        sources = patches[y : y + 2 * REACH + 1, x : x + 2 * REACH + 1]
        target = sources[REACH, REACH]
        whole = np.isfinite(sources).all(axis=(2, 3))
        squares = ((sources - target) ** 2)[..., np.isfinite(target)].mean(axis=2)
        total, ssd, mass = (
            total + seen,
            ssd + seen * np.where(whole, squares, 0),
            mass + seen * whole,
        )
    typical = ssd.sum() / mass.sum()
    shrunk = (ssd + 0.1 * total * typical) / (mass + 0.1 * total)
    return ((shrunk + 40) / (typical + 40)) ** 1.75


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("centre", [(24, 28), (33, 37), (33, 45)])
def test_the_factors_are_the_formulas(seed, centre):
    image, mask = scene(60, 72, 1, seed), box((60, 72), *HOLE)
    prior = _core.OffsetPrior(_core.Context(2), guide_of(image, mask, 8), 0, RADIUS, REACH)
    expected = factors(image[..., 0], mask, centre)
    np.testing.assert_allclose(prior.factors(*centre), expected, rtol=1e-3)
