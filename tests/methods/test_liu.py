"""Liu and Caselles's method: its energy, pyramid, features and rules, and what each level adds."""

import itertools

import numpy as np
import pytest
from helpers import box, disc, every_seed, noise, scene, to_bytes, watched
from paper_figures import dots, wrong
from scipy import ndimage

from patchmend import Liu, inpaint
from patchmend._methods.liu import paper_sizes


def energy(image, mask, origin, p):
    """Eq. 2, 4, 6, 9 and 11, in a picture whose usual patch is 7 x 7."""
    u, radius, total = image.astype(float), p.patch_size // 2, 0
    square = np.array(list(itertools.product(range(-radius, radius + 1), repeat=2)))
    steps = [d for d in square if (np.abs(d).sum() if p.neighbours == 4 else np.abs(d).max()) == 1]
    falloff = p.falloff * min(1, 7 / p.patch_size) ** 2

    def known(q):
        return (q >= 0).all() and (q < mask.shape).all() and not mask[tuple(q)]

    def apart(a, b):  # an unknown pixel lies 255 from black, along an axis of its own
        ends = ([*u[tuple(q)], 0] if known(q) else [0] * u.shape[2] + [255] for q in (a, b))
        return np.linalg.norm(np.subtract(*ends))

    for at in np.argwhere(mask):
        m = origin[tuple(at)] - at
        total += p.offset_penalty / (1 + np.exp(-p.offset_falloff * m @ m))
        on_boundary = any(known(at + d) for d in steps)
        width = p.boundary_width if p.levels == 1 else 1
        if on_boundary or any(known(at + d) and d @ d <= width**2 for d in square):
            common = [d for d in square if known(at + d) and known(at + d + m)]
            weights = [np.exp(-falloff * d @ d) for d in common]
            total += np.average([apart(at + d, at + d + m) ** 2 for d in common], weights=weights)
        for q in [] if on_boundary else at + steps:
            other = origin[tuple(q)] - q
            step = p.regulariser * min(np.linalg.norm(m - other), p.truncation)
            total += p.smoothness * (apart(at + m, at + other) + step)
    return total


@every_seed
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"boundary_width": 1, "neighbours": 8, "features": "colour"},
        {"regulariser": 20, "patch_size": 3},
        {"offset_penalty": 0, "levels": 2},
        {"patch_size": 15, "boundary_width": 1},
    ],
)
def test_the_energy_is_the_papers(options, seed):
    image, mask = scene(48, 48, seed=seed), box((48, 48), 18, 16, 30, 31)
    method = Liu(**{"patch_size": 7, "levels": 1, "smoothness": 4, "search_range": 3, **options})
    result, calls = watched("liu", image, mask, method)
    guide = calls[-1][0][1].pixels[..., :7]
    np.testing.assert_array_equal(guide[~mask][:, :3], image[~mask])
    assert result.energy[-1] == pytest.approx(energy(guide, mask, result.origin, method), 1e-3)


@pytest.mark.parametrize(
    ("pixels", "sizes"),
    [
        (50**2, (1, 7)),
        (200**2, (2, 9)),
        (768 * 512, (3, 15)),
        (800 * 600, (4, 15)),
        (10**6, (4, 17)),
    ],
)
def test_the_sizes_follow_the_papers_rules(pixels, sizes):
    assert paper_sizes(pixels) == sizes


@pytest.mark.parametrize(("width", "sides"), [(30, [7, 11, 13]), (14, [11, 13]), (4, [13])])
def test_the_patch_shrinks_with_the_levels_and_a_thin_hole_has_fewer(width, sides):
    mask = box((400, 400), 180, 180, 220, 180 + width)
    _, calls = watched("LiuEnergy", scene(400, 400), mask, "liu")
    assert [2 * terms["radius"] + 1 for terms, _ in calls[-len(sides) - 1 :]] == sides[:1] + sides


@every_seed
def test_the_coarsest_level_is_gaussian_and_has_the_mean_gradients(seed):
    image, mask = scene(64, 64, seed=seed), box((64, 64), 24, 24, 40, 40)
    _, calls = watched("liu", image, mask, Liu(levels=3, search_range=9))
    found = calls[-3][0][1].pixels.astype(float)
    colours, known = image.astype(float), ~mask
    for _ in range(2):
        layers = np.dstack([colours, np.ones(known.shape)]) * known[..., None]
        for axis in (0, 1):
            layers = ndimage.correlate1d(layers, [1, 3, 3, 1], axis, mode="constant", origin=-1)
        colours, known = layers[::2, ::2, :3] / layers[::2, ::2, 3:].clip(1), known[::2, ::2]
    assert np.abs(found[..., :3] - colours)[known].max() <= 1

    light = np.where(mask, np.nan, image.mean(axis=2))
    slopes = [np.diff(light, axis=axis, append=np.nan) for axis in (1, 0)]
    blocks = np.dstack([*slopes, *np.abs(slopes)]).reshape(16, 4, 16, 4, 4).swapaxes(1, 2)[known]
    features = found[known][:, 3:7] - [128, 128, 0, 0]
    assert np.abs(features - np.nanmean(blocks, axis=(1, 2))).max() <= 0.501


@pytest.mark.parametrize("features", ["texture", "gradient", "colour"])
def test_which_levels_have_which_features(features):
    mask = box((64, 64), 24, 24, 40, 40)
    _, calls = watched("liu", scene(64, 64), mask, Liu(levels=2, features=features))
    used = [given[1].pixels[..., 3:7].any(axis=(0, 1)).sum() for given, _ in calls[-2:]]
    assert used == {"texture": [4, 0], "gradient": [2, 2], "colour": [0, 0]}[features]


def test_the_features_tell_textures_apart_that_halving_erases():
    y, x = np.mgrid[:128, :128]
    image = np.where(np.where(x < 64, y, x) % 2, 200, 60).astype(np.uint8)
    mask = box(image.shape, 40, 36, 88, 92)

    def mistaken(features):
        return np.mean((inpaint(image, mask, Liu(features=features, levels=3)) != image)[mask])

    assert mistaken("texture") < 0.02 < mistaken("colour")


@every_seed
def test_refinement_finds_a_period_that_the_coarsest_level_cannot_hold(seed):
    image = to_bytes(np.tile(128 + 40 * noise((32, 33, 3), seed, (3, 3, 0)), (1, 5, 1)))
    mask = box(image.shape, 6, 72, 26, 96)
    filled = inpaint(image, mask, Liu(levels=3, search_range=4))
    assert (filled == image)[mask].mean() > 0.9


@every_seed
def test_the_labels_are_all_offsets_within_the_range(seed):
    image, mask = scene(70, 70, seed=seed), box((70, 70), 25, 25, 45, 45)
    every, thinned = (
        watched("liu", image, mask, Liu(levels=1, max_labels=most))[1][-1][0][4]
        for most in (9999, 200)
    )
    within = np.argwhere(disc((41, 41), 20, 20, 20)) - 20
    assert set(map(tuple, every)) == set(map(tuple, within)) - {(0, 0)}
    assert 100 < len(thinned) <= 200


@every_seed
def test_the_expansion_starts_from_the_answer_at_half_the_size(seed):
    mask, left = disc((90, 90), 45, 45, 16), []
    for image in (scene(90, 90, seed=5 * seed + k) for k in range(5)):
        _, [*_, ((_, half, *_), (answer, _)), (given, (_, energies))] = watched(
            "liu", image, mask, Liu(levels=1)
        )
        above = dict(zip(map(tuple, half.hole()), answer, strict=True))
        np.testing.assert_array_equal(given[3], [2 * above[tuple(p // 2)] for p in given[1].hole()])
        left.append(energies[-1] / energies[0])
    assert max(left) < 1
    assert np.mean(left) < 0.9


@every_seed
def test_each_patch_size_gives_another_fill(seed):
    image, mask = to_bytes(128 + 30 * noise((36, 40), seed, 1.5)), box((36, 40), 12, 12, 24, 28)
    fills = {inpaint(image, mask, Liu(patch_size=side)).tobytes() for side in (3, 7, 15, 31, 201)}
    assert len(fills) == 5


@every_seed
def test_a_larger_patch_captures_a_sparse_pattern(seed):
    small, large = (
        sum(wrong(dots, 4 * seed + k, Liu(patch_size=side)) for k in range(4)) for side in (3, 15)
    )
    assert large < small / 2
