"""The kriging predictor against dense linear algebra."""

import numpy as np
import pytest
from helpers import box, scene
from scipy import ndimage

from patchmend import _core

TILE, CENTRE = (44, 45, 50, 49), np.array([47, 47])
MASK = box((96, 96), 30, 45, 70, 49)
RINGS = ndimage.distance_transform_cdt(~MASK).clip(1, 4).astype(np.uint8)
TARGETS = np.argwhere(box(MASK.shape, *TILE))
SIDE, DEPTH = 32, 2  # of the spectrum; from the tile's centre to the nearest known pixel
PERIOD = 64  # of a table of lags


def isotropic_prior():
    wave = 2 * np.cos(2 * np.pi * np.arange(PERIOD) / PERIOD)
    covariance = np.fft.ifft2((4.02 - wave - wave[:, None]) ** -1.5).real
    return covariance / covariance[0, 0]


def measured(values, prior_share):
    """The autocorrelation under a Gaussian window, and the variance there."""
    bell = np.exp(-((np.arange(SIDE) - (SIDE - 1) / 2) ** 2) / (2 * (7.5 + DEPTH / 2) ** 2))
    window = np.outer(*[(bell - bell[0]) / (1 - bell[0])] * 2)
    part = values[tuple(slice(c - SIDE // 2, c + SIDE // 2) for c in CENTRE)]
    part = window * (part - np.average(part, weights=window))
    repeated = np.block([[part, part], [-part, -part]])  # along y, with a change of sign
    own = np.fft.ifft2(np.abs(np.fft.fft2(repeated)) ** 2).real
    mixed = (1 - prior_share) * own / own[0, 0] + prior_share * isotropic_prior()
    return mixed, (part**2).sum() / (window**2).sum()


def similar_patches(values, points, known, variance, count, reach):
    """The mean and the scaled scatter of the best shifts of the points."""
    shifts = [d for d in np.argwhere(np.ones((2 * reach, 32))) - (reach, 16) if d.any()]
    samples = np.array([values[tuple((points + d).T)] for d in shifts])
    compared = known + np.union1d(0, np.flatnonzero(TARGETS @ (1, 2) % 5 == 0))
    estimated = np.array([MASK[tuple((points[compared] + d).T)].mean() for d in shifts])
    squares = (samples - values[tuple(points.T)]) ** 2
    guessed = 0.1 * len(TARGETS) * squares[:, compared].mean(1)
    costs = (squares[:, :known].sum(1) + guessed) * (1 + 2 * estimated)
    best = np.argsort(costs)[:count]
    samples, costs = samples[best], costs[best] / known
    typical = costs[count // 8]
    weights = np.exp(-costs / (2 * typical))
    scatter = np.cov(samples.T, aweights=weights, bias=True)
    unit = 2 * np.sqrt(typical * variance) + 1e-4 * typical
    return np.average(samples, 0, weights), scatter / unit


def predicted(values, support, spectrum, neighbours):
    points, known = np.vstack([support, TARGETS]), len(support)
    by_lag, variance = measured(values, 0.2 if neighbours else 0.05)
    lags = tuple(((points[:, None] - points) % PERIOD).transpose(2, 0, 1))
    covariance, mean = 1 + (by_lag if spectrum else isotropic_prior())[lags], np.zeros(len(points))
    if neighbours:
        mean, scatter = similar_patches(values, points, known, variance, neighbours, 8)
        covariance += scatter
    among = covariance[:known, :known]
    among = among + np.eye(known) * (0.01 + 1e-5 * among.diagonal().max())
    seen = values[tuple(support.T)] - mean[:known]
    weights = np.linalg.solve(among, seen - seen.mean())
    return mean[known:] + seen.mean() + covariance[known:, :known] @ weights


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("spectrum", "neighbours"), [(False, 0), (True, 0), (True, 24)])
def test_the_prediction_is_the_dense_one(seed, spectrum, neighbours):
    dither = np.random.default_rng(seed).random(MASK.shape)  # so that no two costs are equal
    values = ((scene(96, 96, 1, seed)[..., 0] + dither) / 128 - 1).astype(np.float32)
    options = _core.KrigingOptions(tile=6, spectrum=spectrum, neighbours=neighbours, range=8)
    support, found = _core.krige(values, MASK, RINGS, TILE, options)
    assert not MASK[tuple(support.T)].any()
    assert len(np.unique(support, axis=0)) == 35
    assert np.abs(support - CENTRE).max() <= 7
    expected = predicted(values.astype(float), support, spectrum, neighbours)
    np.testing.assert_allclose(found, expected, atol=1e-3)
