"""Each method against a slow, obvious version of its paper, or a picture with one right answer."""

import itertools

import numpy as np
import pytest
from helpers import COPYING, box, guide_of, psnr, scene, tiled
from numpy.lib.stride_tricks import sliding_window_view

import patchmend
from patchmend import _core


@pytest.mark.parametrize("method", [*COPYING, "auto"])
def test_a_periodic_texture_is_recovered_exactly(method):
    image, mask = tiled(), box((96, 96), 33, 30, 57, 58)
    np.testing.assert_array_equal(patchmend.inpaint(image * ~mask[..., None], mask, method), image)


@pytest.mark.parametrize("method", ["wexler", "kawai"])
def test_voting_recovers_a_periodic_texture(method):
    image, mask = tiled(), box((96, 96), 40, 30, 50, 58)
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
    found = _core.exact_search(_core.Context(2), guide_of(image, mask, 4), radius, y, x, 3)
    assert found == [(a, b, cost) for cost, _, a, b in ranked[:3]]


def test_priority_continues_an_edge_that_onion_peel_bends():
    y, x = np.mgrid[:110, :150]
    image = np.where(y < 55, 220, 40).astype(np.uint8)
    # A U, from whose hollow the bright side reaches the edge before the edge's own ends do.
    mask = box(image.shape, 25, 30, 90, 120) & ~(np.hypot(y - 25, x - 75) < 28)

    def wrong(order):
        return np.count_nonzero(
            patchmend.inpaint(image, mask, patchmend.Criminisi(order=order)) != image
        )

    assert wrong("priority") == 0
    assert wrong("onion") > 100


def test_the_band_limits_the_source():
    image, mask = scene(90, 90), box((90, 90), 40, 40, 50, 50)
    near, anywhere = (
        patchmend.solve(image, mask, patchmend.Criminisi(band=band)).origin[mask]
        for band in (12, 0)
    )
    assert 28 <= near.min() <= near.max() < 62
    assert anywhere.min() < 28 or anywhere.max() >= 62


def liu_energy(image, mask, origin, p):
    """Eq. 2, 4, 6, 9 and 11."""
    u, radius, total = image.astype(float), p.patch_size // 2, 0
    square = np.array(list(itertools.product(range(-radius, radius + 1), repeat=2)))
    steps = [d for d in square if (np.abs(d).sum() if p.neighbours == 4 else np.abs(d).max()) == 1]

    def known(q):
        return (q >= 0).all() and (q < mask.shape).all() and not mask[tuple(q)]

    def apart(a, b):  # an unknown pixel lies 255 from black, along an axis of its own
        return np.linalg.norm(
            np.subtract(*([*u[tuple(q)], 0] if known(q) else [0, 0, 0, 255] for q in (a, b)))
        )

    for at in np.argwhere(mask):
        m = origin[tuple(at)] - at
        total += p.offset_penalty / (1 + np.exp(-p.offset_falloff * m @ m))
        on_boundary = any(known(at + d) for d in steps)
        width = p.boundary_width if p.levels == 1 else 1
        if on_boundary or any(known(at + d) and d @ d <= width**2 for d in square):
            common = [d for d in square if known(at + d) and known(at + d + m)]
            weights = [np.exp(-p.falloff * d @ d) for d in common]
            total += np.average([apart(at + d, at + d + m) ** 2 for d in common], weights=weights)
        for q in [] if on_boundary else at + steps:
            other = origin[tuple(q)] - q
            step = p.regulariser * min(np.linalg.norm(m - other), p.truncation)
            total += p.smoothness * (apart(at + m, at + other) + step)
    return total


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"boundary_width": 1, "neighbours": 8},
        {"regulariser": 0},
        {"offset_penalty": 0, "levels": 2},
    ],
)
def test_lius_energy_is_the_papers(options):
    image, mask = scene(48, 48), box((48, 48), 18, 16, 30, 31)
    method = patchmend.Liu(
        **{"features": "colour", "patch_size": 7, "levels": 1, "smoothness": 4, **options}
    )
    result = patchmend.solve(image, mask, method)
    assert result.energy[-1] == pytest.approx(liu_energy(image, mask, result.origin, method), 1e-3)
    assert result.energy[-1] <= result.energy[-2]


def test_lius_features_tell_textures_apart_that_halving_erases():
    y, x = np.mgrid[:128, :128]
    image = np.where(np.where(x < 64, y, x) % 2, 200, 60).astype(np.uint8)
    mask = box(image.shape, 40, 36, 88, 92)

    def wrong(features):
        method = patchmend.Liu(features=features, levels=3)
        return np.mean((patchmend.inpaint(image, mask, method) != image)[mask])

    assert wrong("texture") < 0.05 < wrong("colour")


def test_pd1_takes_a_second_exemplar_that_fits_its_neighbours_better():
    image, mask = scene(80, 80, seed=3), box((80, 80), 28, 28, 52, 52)
    greedy = patchmend.solve(image, mask, patchmend.Kumar(rounds=0))
    once = patchmend.solve(image, mask, patchmend.Kumar(rounds=1))
    assert (once.origin != greedy.origin).any()

    def seams(result):
        """How far each filled pixel is from what the patch on its left or above would show."""
        total = 0
        for step in ((0, 1), (1, 0)):
            continued = np.roll(result.origin, step, (0, 1))[mask] + step
            total += (
                (image[tuple(continued.clip(0, 79).T)] - result.image[mask].astype(int)) ** 2
            ).sum()
        return total

    assert seams(once) < seams(greedy)
    assert len(patchmend.solve(image, mask, patchmend.Kumar(exemplars=5)).energy) > 1


def test_kumar_without_its_additions_is_criminisi():
    image, mask = scene(), box((60, 72), 20, 20, 40, 45)
    plain = patchmend.inpaint(image, mask, "criminisi")
    bare = patchmend.inpaint(image, mask, patchmend.Kumar(rounds=0, edge_length=False))
    np.testing.assert_array_equal(bare, plain)
    assert (patchmend.inpaint(image, mask, patchmend.Kumar(rounds=0)) != plain).any()


@pytest.mark.parametrize("kind", [patchmend.Wexler, patchmend.Kawai])
def test_the_exhaustive_search_finds_the_papers_energy(kind):
    image, mask = scene(30, 30), box((30, 30), 12, 12, 17, 18)
    method = kind(patch_size=5, final_patch_size=5, levels=1, iterations=1, search="exhaustive")
    ring = (box((30, 30), 11, 12, 18, 18) | box((30, 30), 12, 11, 17, 19)) & ~mask
    start = np.where(mask[..., None], image[ring].mean(axis=0).round(), image)
    windows = sliding_window_view(start, (5, 5), (0, 1)).reshape(26, 26, -1)
    touching = sliding_window_view(mask, (5, 5)).any(axis=(2, 3))
    sources, total = windows[~touching], 0
    for at in np.argwhere(touching):
        target, gain, pull = windows[tuple(at)], np.ones(len(sources)), 0
        if kind is patchmend.Kawai:
            gain = np.sqrt((target**2).sum() / (sources**2).sum(axis=1)).clip(0.9, 1.1)
            away = (
                np.linalg.norm(np.argwhere(~touching) - at, axis=1) * 10 / 3
            )  # over the hole's depth
            pull = 120 * 25 / (1 + np.exp(-0.4 * (away - 20)))
        depth = np.linalg.norm(np.argwhere(~mask) - at - 2, axis=1).min()
        costs = ((target - gain[:, None] * sources) ** 2).sum(axis=1) + pull
        total += method.boundary_weight**-depth * costs.min()
    assert patchmend.solve(image, mask, method).energy[0] == pytest.approx(total, 1e-4)


@pytest.mark.parametrize("kind", [patchmend.Wexler, patchmend.Kawai])
def test_the_random_search_comes_near_the_exhaustive_one(kind):
    image, mask = scene(48, 48), box((48, 48), 18, 18, 28, 30)
    quick, full = (
        patchmend.solve(image, mask, kind(levels=1, final_patch_size=9, search=search)).energy
        for search in ("patchmatch", "exhaustive")
    )
    assert full[0] <= quick[0] <= 1.1 * full[0]
    assert quick[-1] <= 1.25 * full[-1]
    assert full[-1] < full[0] / 2


def test_kawais_brightness_term_follows_a_change_of_light():
    image = (tiled() * np.linspace(0.6, 1, 96)[:, None, None]).astype(np.uint8)
    mask = box((96, 96), 44, 0, 52, 96)
    lit, plain = (
        psnr(patchmend.inpaint(image, mask, patchmend.Kawai(brightness=on)), image, mask)
        for on in (True, False)
    )
    assert lit > plain + 3


def test_kawais_locality_term_keeps_matches_near():
    image, mask = scene(120, 120, 1), box((120, 120), 55, 55, 65, 65)

    def away(locality):
        origin = patchmend.solve(image, mask, patchmend.Kawai(locality=locality)).origin
        return np.linalg.norm(origin[mask] - np.argwhere(mask), axis=1).mean()

    assert away(True) < away(False) / 2


def test_allenes_partition_is_made_of_large_pieces():
    image, mask = scene(120, 120), box((120, 120), 45, 45, 75, 75)
    result = patchmend.solve(image, mask, patchmend.Allene(seed_size=25))
    pieces = np.unique(result.origin[mask] - np.argwhere(mask), axis=0)
    assert 1 < len(pieces) < mask.sum() / 15


def test_allenes_particles_improve_with_the_generations():
    image, mask = scene(120, 120), box((120, 120), 50, 50, 70, 70)
    raw, filtered = (
        psnr(
            patchmend.inpaint(image, mask, patchmend.Allene(particles=20, iterations=n)),
            image,
            mask,
        )
        for n in (0, 30)
    )
    assert filtered > raw + 1


@pytest.mark.parametrize("quality", ["fast", "balanced", "best"])
def test_auto_restores_a_scratch_and_textures_a_hole_in_one_mask(quality):
    y, x = np.mgrid[:120, :200]
    grain = np.random.default_rng(0).normal(0, 12, (120, 200)) * (x < 110)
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
