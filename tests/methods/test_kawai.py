"""Wexler's and Kawai's methods: one update against the equations, and each step by its effect."""

import numpy as np
import pytest
from helpers import box, disc, every_seed, noise, psnr, scene, tiled, to_bytes, watched
from numpy.lib.stride_tricks import sliding_window_view

from patchmend import Kawai, Wexler, inpaint, solve

both = pytest.mark.parametrize("kind", [Wexler, Kawai])
pytestmark = every_seed


def first_update(image, mask, method):
    """Eq. 4 to 9 and 15, for windows of 5 x 5 and a hole 3 deep: the energy and the picture."""
    padded = np.pad(mask, 1)
    ring = (padded[2:, 1:-1] | padded[:-2, 1:-1] | padded[1:-1, 2:] | padded[1:-1, :-2]) & ~mask
    start = np.where(mask[..., None], image[ring].mean(axis=0).round(), image)
    windows = np.moveaxis(sliding_window_view(start, (5, 5), (0, 1)), 2, -1)
    touching = sliding_window_view(mask, (5, 5)).any(axis=(2, 3))
    sources, matches = windows[~touching].reshape(-1, 75), []
    for at in np.argwhere(touching):
        target, gain, pull = windows[tuple(at)].ravel(), np.ones(len(sources)), 0
        if isinstance(method, Kawai):
            gain = np.sqrt((target**2).sum() / (sources**2).sum(axis=1)).clip(0.9, 1.1)
            away = np.linalg.norm(np.argwhere(~touching) - at, axis=1) * 14 / 3
            pull = 3 * 120 * 25 / (1 + np.exp(-0.4 * (away - 20)))
        costs = ((target - gain[:, None] * sources) ** 2).sum(axis=1) + pull
        depth, best = np.linalg.norm(np.argwhere(~mask) - at - 2, axis=1).min(), costs.argmin()
        matches.append(
            (at, method.boundary_weight**-depth, costs[best], gain[best] * sources[best])
        )

    variance = method.similarity_width * sorted(m[2] for m in matches)[3 * len(matches) // 4]
    sums, mass = np.zeros(image.shape), np.full(image.shape, 1e-300)
    for (y, x), weight, cost, shown in matches:
        vote = weight * (np.exp(-min(30, cost / (2 * variance))) if variance else 1)
        sums[y : y + 5, x : x + 5] += vote * shown.reshape(5, 5, 3)
        mass[y : y + 5, x : x + 5] += vote
    return sum(weight * cost for _, weight, cost, _ in matches), sums / mass


@both
@pytest.mark.parametrize("options", [{}, {"similarity_width": 0}, {"similarity_width": 0.3}])
def test_one_exhaustive_update_is_the_papers(kind, options, seed):
    image, mask = scene(30, 30, seed=seed), box((30, 30), 12, 12, 17, 18)
    method = kind(
        patch_size=5, final_patch_size=5, levels=1, iterations=1, search="exhaustive", **options
    )
    result, (energy, picture) = solve(image, mask, method), first_update(image, mask, method)
    assert result.energy[0] == pytest.approx(energy, 1e-4)
    assert np.abs(result.image - picture)[mask].mean() < 0.4


@both
def test_the_random_search_comes_near_the_exhaustive_one(kind, seed):
    def energies(search):
        method = kind(levels=1, final_patch_size=9, acceptance_ratio=1, search=search)
        mask = box((48, 48), 18, 18, 28, 30)
        found = (solve(scene(48, 48, seed=8 * seed + k), mask, method, seed=seed) for k in range(8))
        return np.array([result.energy[[0, -1]] for result in found])

    quick, full = energies("patchmatch"), energies("exhaustive")
    assert (full[:, 0] <= quick[:, 0]).all()
    assert (np.median(quick / full, axis=0) < [1.17, 1.35]).all()
    assert (full[:, 1] < 0.9 * full[:, 0]).all()


@both
def test_it_stops_when_the_energy_has_settled(kind, seed):
    image, mask = scene(48, 48, seed=seed), box((48, 48), 18, 18, 28, 30)
    energy = solve(image, mask, kind(levels=1, final_patch_size=9, min_gain=0.05)).energy
    gains = 1 - energy[1:] / energy[:-1]
    assert gains[-1] <= 0.05 < gains[:-1].min()


@both
def test_it_goes_down_a_pyramid_and_then_shrinks_its_windows(kind, seed):
    image, mask = to_bytes(128 + 40 * noise((200, 200), seed, 4)), disc((200, 200), 100, 100, 18)
    _, calls = watched("PatchGrid", image, mask, kind(iterations=1))
    steps = [(len(guide.state), 2 * radius + 1) for (_, guide, radius, *_), _ in calls]
    assert steps == [(50, 9), (100, 9), (200, 9), (200, 7), (200, 5), (200, 3)]


@both
def test_a_finer_level_starts_from_the_coarser_one(kind, seed):
    image, mask = to_bytes(128 + 40 * noise((200, 200), seed, 4)), disc((200, 200), 100, 100, 44)
    _, calls = watched("NearestNeighbourField", image, mask, kind(levels=3, iterations=1))
    middle = np.argwhere(disc((100, 100), 50, 50, 14))
    coarse, fine = (
        field.estimate[(*(scale * middle - field.box[:2]).T, 0)]
        for scale, (_, field) in zip((1, 2), calls[1:3], strict=True)
    )
    assert np.corrcoef(coarse, fine)[0, 1] > 0.45


@both
def test_a_search_that_holds_to_its_matches_keeps_larger_pieces(kind, seed):
    image, mask = to_bytes(128 + 30 * noise((120, 120), seed, 2)), disc((120, 120), 60, 60, 24)
    usual, eager = (
        len(np.unique(solve(image, mask, method).origin[mask] - np.argwhere(mask), axis=0))
        for method in (kind(acceptance_ratio=0.2), kind(acceptance_ratio=1))
    )
    assert usual < 0.8 * eager


@pytest.mark.parametrize(("side", "scale"), [(20, 2), (112, 4)])
def test_locality_grows_with_the_picture_or_the_hole_and_halves_with_the_level(side, scale, seed):
    mask = box((400, 400), 150, 150, 150 + side, 150 + side)
    method = Kawai(levels=2, iterations=1, final_patch_size=9)
    _, calls = watched("MatchCost", scene(400, 400, seed=seed), mask, method)
    found = [(20 / cost["locality_reach"], cost["locality_slope"] / 0.4) for cost, _ in calls]
    np.testing.assert_allclose(found, [[2 / scale] * 2, [1 / scale] * 2], 0.05)


def test_the_brightness_term_follows_a_change_of_light(seed):
    image = (tiled(seed=seed) * np.linspace(0.6, 1, 96)[:, None, None]).astype(np.uint8)
    mask = box((96, 96), 44, 0, 52, 96)
    lit, plain = (
        psnr(inpaint(image, mask, Kawai(brightness=on)), image, mask) for on in (True, False)
    )
    assert lit > plain + 3


def test_the_locality_term_keeps_matches_near(seed):
    image, mask = to_bytes(128 + 6 * noise((120, 120), seed, 1)), box((120, 120), 55, 55, 65, 65)

    def away(locality):
        origin = solve(image, mask, Kawai(locality=locality)).origin
        return np.linalg.norm(origin[mask] - np.argwhere(mask), axis=1).mean()

    assert away(True) < away(False) / 2
