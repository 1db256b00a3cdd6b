"""The soft shadows that dust on a sensor casts at the same places in every picture.

A shadow adds the same gradients to the logarithm of each picture's brightness. So the gradients are
averaged, each weighted by how smooth its picture is there. The dark round places of their integral
are the candidates, and a candidate is a spot if a shadow's profile explains the gradients around
it.
"""

import itertools
import math
from typing import NamedTuple

import numpy as np

from .. import _core
from .._core import Context, Region
from .._problem.checks import Array
from .._problem.geometry import Box, crop, frame_of, region_of, widened

# Spots are sought with these radii, in the reduced picture's pixels.
_RADII = 3 * 1.3 ** np.arange(10)
# This many grey steps are added before the logarithm is taken, so that noise near black stays
# small.
_BLACK = 8
# A pixel that is brighter than this is clipped, and shows no shadow.
_CLIPPED = 252
# No picture counts as smoother than gradients of this size.
_SMOOTHEST = 0.002
# A shadow takes away between these shares of the light.
_FAINTEST, _DEEPEST = 0.015, 0.4
# A picture's roughness is the variance of its finest detail, and this share of its squared
# gradient.
_GRADIENT_SHARE = 0.2
# A clipped or black pixel is as rough as this.
_CLIPPED_ROUGHNESS = 0.01
# A candidate is so many times as dark as the unrest nearby. At most so many are fitted.
_PROMINENCE, _MOST_CANDIDATES = 2.5, 800
# A profile is fitted to the gradients within so many radii. Their weights are raised to
# _FIT_POWER, so that the smooth part of a window decides.
_WINDOW, _FIT_POWER = 2, 1.5
# A fit's strength is -log(1 - explained) * (radius / _USUAL_RADIUS) ** _RADIUS_POWER, since a small
# window is explained more easily by chance. A spot needs _STRONG at the usual sensitivity.
_USUAL_RADIUS, _RADIUS_POWER, _STRONG = 8, 1.2, 0.66
# A radius counts as at most this, since a scene has wide shadings of its own.
_WIDE_RADIUS = 11
# Each quarter around a spot shows at least this share of its depth, unlike one around a corner.
_EVEN = 0.45
# A deep shadow would stand out of any scene, so a fit must also explain _LEAST_EXPLAINED, and
# _DEEP times its depth.
_LEAST_EXPLAINED, _DEEP = 0.17, 1.9
# A candidate is refined if its first fit has this share of the strength that is needed.
_PROMISING = 0.3
# A spot's mask reaches to where _EDGE of its depth is left. Its radius counts _WIDER times, since
# its own edge makes a picture rough there, and a fit comes out small.
_EDGE, _WIDER = 0.08, 1.15
# A spot shows in a picture if it explains _VISIBLE of the gradients there, with a depth between
# these multiples of its own.
_VISIBLE, _LIKE_DEPTH = 0.2, (0.3, 2)
# This keeps a division from one by zero.
_TINY = 1e-20


class Spot(NamedTuple):
    """In the pixels of the reduced picture."""

    y: float
    x: float
    radius: float  # at which 1/e of the depth is left
    power: float  # of the profile exp(-(distance / radius) ** power)
    depth: float

    def window(self, frame: Box) -> Box:
        y, x = round(self.y), round(self.x)
        return widened((y, x, y + 1, x + 1), math.ceil(_WINDOW * self.radius) + 2, frame)

    def distances(self, box: Box) -> Array:
        """From its middle, in radii."""
        y, x = (np.arange(box[k], box[k + 2], dtype=np.float32) - self[k] for k in (0, 1))
        return np.asarray(np.hypot(y[:, None], x) / self.radius)

    def profile(self, box: Box) -> Array:
        return np.asarray(np.exp(-(self.distances(box).clip(0, 2.5) ** self.power)))

    def region(self, frame: Box) -> Region:
        wider = self._replace(radius=_WIDER * self.radius)
        box = wider.window(frame)
        return region_of(wider.profile(box) > _EDGE, *box[:2])


def _gradients(plane: Array) -> Array:
    """Of shape (2, H, W), and zero along the edges."""
    found = np.zeros((2, *plane.shape), np.float32)
    found[0, 1:-1], found[1, :, 1:-1] = plane[2:] - plane[:-2], plane[:, 2:] - plane[:, :-2]
    return found / 2


class Evidence(NamedTuple):
    """Sums over pictures."""

    gradients: Array  # each times its weight
    weights: Array

    @classmethod
    def of(cls, context: Context, grey: Array) -> "Evidence":
        light = np.log(np.arange(256, dtype=np.float32) + _BLACK)[grey]
        gradients = _gradients(_core.blurred(context, light, 1))
        fine = light - _core.blurred(context, light, 1)
        roughness = fine**2 + _GRADIENT_SHARE * (gradients**2).sum(axis=0)
        roughness += ((grey > _CLIPPED) | (grey < _BLACK)) * np.float32(_CLIPPED_ROUGHNESS)
        weights = 1 / (_core.blurred(context, roughness, 2) + _SMOOTHEST**2)
        return cls(gradients * weights, weights)

    def add(self, other: "Evidence") -> None:
        for ours, theirs in zip(self, other, strict=True):
            ours += theirs


def _darkness(context: Context, evidence: Evidence) -> Array:
    """The integral of the mean gradients, negated, without what is much wider than a spot."""
    mean, shape = evidence.gradients / evidence.weights, evidence.weights.shape
    divergence = _gradients(mean[0])[0] + _gradients(mean[1])[1]
    padded = [-(-side // 64) * 64 for side in shape]  # for a quick transform
    down, across = np.fft.fftfreq(padded[0])[:, None], np.fft.rfftfreq(padded[1])
    laplacian = (2 * np.pi) ** 2 * (down**2 + across**2) + _RADII[-1] ** -2 / 4
    spectrum = np.fft.rfft2(divergence, padded, (0, 1)) / laplacian.astype(np.float32)
    return np.ascontiguousarray(
        np.fft.irfft2(spectrum, padded, (0, 1))[: shape[0], : shape[1]], np.float32
    )


def _candidates(context: Context, darkness: Array) -> list[Spot]:
    """The peaks of its differences of Gaussians, by how far they stand above the unrest nearby."""
    found = []
    for radius in _RADII.tolist():
        inner, outer = (_core.blurred(context, darkness, radius * it) for it in (0.5, 1))
        response = inner - outer
        unrest = _core.blurred(context, np.abs(response), 3 * radius)
        middle = response[1:-1, 1:-1]
        y, x = np.nonzero((middle > _FAINTEST / 4) & (middle > _PROMINENCE * unrest[1:-1, 1:-1]))
        y, x = y + 1, x + 1
        around = [response[y + down, x + across] for down in (-1, 0, 1) for across in (-1, 0, 1)]
        y, x = (it[response[y, x] >= np.max(around, axis=0)] for it in (y, x))
        rows = zip((response[y, x] / unrest[y, x]).tolist(), y.tolist(), x.tolist(), strict=True)
        found += [(strength, Spot(row, column, radius, 3, 0)) for strength, row, column in rows]
    return [spot for _, spot in sorted(found, reverse=True)[:_MOST_CANDIDATES]]


class _Fit(NamedTuple):
    spot: Spot
    explained: float  # the share of the gradients' weighted variance
    evenness: float  # the depth in the weakest quarter around it, over the depth

    def strength(self) -> float:
        size = (min(self.spot.radius, _WIDE_RADIUS) / _USUAL_RADIUS) ** _RADIUS_POWER
        return float(-math.log(max(1 - self.explained, 1e-6)) * size)

    def is_a_shadow(self) -> bool:
        depth = self.spot.depth
        is_explained = self.explained > _LEAST_EXPLAINED + _DEEP * depth
        return is_explained and self.evenness > _EVEN and _FAINTEST < depth < _DEEPEST


def _fitted(spot: Spot, evidence: Evidence, box: Box) -> _Fit:
    """By weighted least squares, beside a constant gradient."""
    weights = crop(evidence.weights, box)[1:-1, 1:-1]
    inner = slice(None), slice(box[0] + 1, box[2] - 1), slice(box[1] + 1, box[3] - 1)
    seen, shadow = (
        evidence.gradients[inner] / weights,
        -_gradients(spot.profile(box))[:, 1:-1, 1:-1],
    )
    weights = weights**_FIT_POWER
    weights /= weights.sum()
    seen, shadow = (it - (it * weights).sum((1, 2), keepdims=True) for it in (seen, shadow))
    products, squares = (weights * (it * shadow).sum(axis=0) for it in (seen, shadow))
    depth = max(0, float(products.sum() / (squares.sum() + _TINY)))
    explained = depth * float(products.sum() / ((weights * seen**2).sum() + _TINY))
    middle = round(spot.y) - box[0] - 1, round(spot.x) - box[1] - 1
    quarters = itertools.product(*((np.s_[:at], np.s_[at:]) for at in middle))
    least = min(float(products[it].sum() / (squares[it].sum() + _TINY)) for it in quarters)
    return _Fit(spot._replace(depth=depth), explained, least / (depth + _TINY))


def _refined(start: Spot, evidence: Evidence, needed: float) -> _Fit:
    """By steps in its place, its radius and its power."""
    frame = frame_of(evidence.weights)
    best = _fitted(start, evidence, box := start.window(frame))
    if best.strength() < _PROMISING * needed:
        return best
    steps = {"y": start.radius, "x": start.radius, "radius": start.radius, "power": 6}
    for share, (name, step), sign in itertools.product((0.16, 0.08), steps.items(), (1, -1)):
        changes = {name: getattr(best.spot, name) + sign * share * step}
        fit = _fitted(best.spot._replace(**changes), evidence, box)
        best = fit if fit.explained > best.explained else best
    return _fitted(best.spot, evidence, best.spot.window(frame))


def spots_in(context: Context, evidence: Evidence, sensitivity: float) -> list[Spot]:
    if min(evidence.weights.shape) < 2 * _WINDOW * _RADII[0]:
        return []
    needed, fits = _STRONG * 4 ** (0.5 - sensitivity), []
    for candidate in _candidates(context, _darkness(context, evidence)):
        context.poll()
        fits.append(_refined(candidate, evidence, needed))
    spots: list[Spot] = []
    for spot, _, _ in sorted(
        (it for it in fits if it.strength() > needed and it.is_a_shadow()),
        key=lambda it: -it.explained,
    ):
        if all(math.dist(spot[:2], it[:2]) > max(it.radius, spot.radius) for it in spots):
            spots.append(spot)
    return spots


def visibility(context: Context, spot: Spot, grey: Array) -> float:
    """From 0 to 1, and 0 if the spot does not show in this picture."""
    top, left, _, _ = box = spot.window(frame_of(grey))
    window = np.ascontiguousarray(crop(grey, box))
    there = spot._replace(y=spot.y - top, x=spot.x - left)
    fit = _fitted(there, Evidence.of(context, window), frame_of(window))
    shows = (
        fit.explained > _VISIBLE and _LIKE_DEPTH[0] < fit.spot.depth / spot.depth < _LIKE_DEPTH[1]
    )
    return fit.explained * shows
