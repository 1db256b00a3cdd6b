"""Each step of `auto` on wide holes, on a picture that needs it."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from helpers import box, disc, every_seed, noise, problem_of, psnr, scene, to_bytes
from PIL import Image, ImageDraw, ImageFont
from scipy import ndimage

import patchmend
from patchmend import _core
from patchmend._methods.auto import tiles
from patchmend._methods.auto.plan import PLANS

SHAPE = 220, 320
Y, X = np.indices(SHAPE)
pytestmark = every_seed


def solve(image, hole, seed, **changes):
    """With some of the default plan changed: by stage, the new values of its fields."""
    plan = PLANS["balanced"]
    stages = {name: replace(getattr(plan, name), **new) for name, new in changes.items()}
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(PLANS, "balanced", replace(plan, **stages))
        return patchmend.solve(to_bytes(image), hole, seed=seed)


def steps_across(result, hole):
    """How the origin moves from each pixel of the hole to the next on its right."""
    return np.diff(result.origin, axis=1)[hole[:, 1:] & hole[:, :-1]]


def wall_in_perspective(period, seed):
    """A tile of random blots, seen from one side, with the camera's grain."""
    tile = ndimage.gaussian_filter(noise((64, 64), seed), 100 / period, mode="wrap")
    depth = 1 + X / 900
    places = [(Y - 110) / depth * 64 / period, X / depth * 64 / period]
    blots = ndimage.map_coordinates(tile / tile.std(), places, order=3, mode="grid-wrap")
    return 128 + 35 * blots + 2 * noise(SHAPE, seed)


@pytest.mark.parametrize("period", [18, 50])
def test_a_pattern_continues_in_perspective_and_stays_sharp(period, seed):
    image, hole = wall_in_perspective(period, seed), disc(SHAPE, 110, 160, 45)
    filled = solve(image, hole, seed).image
    assert psnr(filled, image, hole) > 29
    finest = [np.abs(ndimage.laplace(a.astype(float)))[hole].mean() for a in (filled, image)]
    assert 0.88 < finest[0] / finest[1] < 1.1


def test_the_powers_of_a_symmetry_reach_far_into_an_extension(seed):
    image, hole = wall_in_perspective(18, seed), X > 220
    assert psnr(solve(image, hole, seed).image, image, hole) > 21


def test_a_symmetric_thing_is_completed_from_its_other_half(seed):
    half = 128 + 40 * noise((220, 160), seed, 6)
    image, hole = np.hstack([half, half[:, ::-1]]), disc(SHAPE, 110, 195, 26)
    assert psnr(solve(image, hole, seed).image, image, hole) > 35


def test_lettering_is_not_mirrored_when_a_shift_will_do(seed):
    page = Image.new("L", SHAPE[::-1], 235)
    for y, x in np.ndindex(11, 8):
        ImageDraw.Draw(page).text((45 * x, 20 * y), "TAXI", 20, ImageFont.load_default(16))
    hole = disc(SHAPE, 110, 160, 34)
    result = solve(np.array(page) + 3 * noise(SHAPE, seed), hole, seed)
    assert (steps_across(result, hole)[:, 1] == -1).mean() < 0.02
    assert psnr(result.image, np.array(page), hole) > 30


def test_a_curved_line_continues(seed):
    def error(**changes):
        circle = 255 - 230 * np.exp(-((np.hypot(Y - 110, X - 160) - 90) ** 2) / 3)
        holes = [disc(SHAPE, 110 + 90 * np.sin(a), 160 + 90 * np.cos(a), 22) for a in range(6)]
        fills = [solve(circle, hole, seed, **changes).image for hole in holes]
        return np.mean([np.abs(fill - circle).sum() for fill in fills])

    assert error() < 0.85 * error(candidates={"turn_trials": 0, "warps": 0, "symmetries": 0})


def test_an_extension_is_large_pieces_that_seldom_repeat(seed):
    hole, distinct = X >= 256, []
    for number in range(4 * seed, 4 * seed + 4):
        result = solve(128 + 30 * noise(SHAPE, number, 1.5), hole, number)
        assert (steps_across(result, hole)[:, 0] == 0).mean() > 0.9
        distinct.append(len(np.unique(result.origin[hole], axis=0)) / hole.sum())
    # One picture in fifteen has under 0.7 by chance, so that bound is on the mean of four.
    assert min(distinct) > 0.5
    assert np.mean(distinct) > 0.7


def test_what_is_not_on_the_ring_stays_out(seed):
    """A strip of lawn, less deep than the hole, lies before a wall.

    Several terms each keep the wall out, so test_layout.py also tests them one by one.
    """
    lawn = [70, 130, 60] + 12 * noise(SHAPE, seed, 1)[..., None]
    wall = [150, 110, 90] + 12 * noise(SHAPE, seed + 1, 1)[..., None]
    share = np.clip((Y - 110) / 30, 0, 1)[..., None]
    result = solve(share * lawn + (1 - share) * wall, Y >= 165, seed)
    assert (result.origin[Y >= 165][:, 0] < 125).mean() < 0.02


def test_a_small_bright_thing_is_not_stamped_again(seed):
    """It still is in about one picture of twelve, and without the charge for saliency in half."""
    hole, brightest = disc(SHAPE, 110, 160, 30), []
    for number in range(40 * seed, 40 * seed + 40):
        image = 90 + 6 * noise(SHAPE, number, 1)
        for angle in np.linspace(0, 2 * np.pi, 10, endpoint=False):
            image[disc(SHAPE, 110 + 52 * np.sin(angle), 160 + 52 * np.cos(angle), 2.5)] = 170
        brightest.append(solve(image, hole, number).image[hole].max())
    assert np.percentile(brightest, 70) < 135


def test_a_horizon_has_no_step(seed):
    horizon = 100.3 + X / 23
    image = 120 + 70 * np.tanh(horizon - Y) + 4 * noise(SHAPE, seed, 1)
    filled = solve(image, disc(SHAPE, 110, 160, 50), seed).image
    assert np.abs((filled > 120).sum(axis=0) - 0.5 - horizon[0]).max() < 1.6


def test_pieces_from_a_coarse_layout_are_aligned_to_the_pixel(seed):
    image = np.tile(128 + 40 * noise((61, 67), seed, 3), (9, 9)).clip(0, 255).round()
    hole = disc(image.shape, 270, 300, 130)
    fills = (solve(image, hole, 7 * seed + k, candidates={"symmetries": 0}) for k in range(7))
    assert np.median([(it.image == image)[hole].mean() for it in fills]) > 0.95


@pytest.mark.parametrize(("step", "healing"), [("recut_seams", 0), ("heal_seams", 0.5)])
def test_recutting_and_healing_each_lower_the_seams(step, healing, seed, monkeypatch):
    image, hole = 128 + 40 * noise((440, 640), seed, 7), disc((440, 640), 220, 320, 120)

    def seams(healing):
        copied = solve(image, hole, seed, refining={"healing": healing}).apply(image)
        return (ndimage.laplace(copied) ** 2).sum()

    whole = seams(healing)
    if not healing:
        monkeypatch.setattr(_core, step, lambda *arguments: None)
    assert whole < 0.95 * seams(0)


def test_the_blend_hides_a_change_of_light(seed):
    light = 220 - np.hypot(Y - 110, X - 160) / 2
    hole = disc(SHAPE, 110, 160, 40)
    result = solve(light + noise(SHAPE, seed) / 2, hole, seed)
    blended, copied = (
        ndimage.gaussian_gradient_magnitude(fill - light, 2).max()
        for fill in (result.image, result.apply(light))
    )
    assert blended < 0.75 * copied


def test_a_thin_limb_gets_texture_like_its_body(seed):
    limb = box(SHAPE, 20, 155, 70, 165)
    filled = solve(128 + 12 * noise(SHAPE, seed), limb | disc(SHAPE, 110, 160, 42), seed).image
    assert 0.8 < filled[limb].std() / 12 < 1.2


def test_a_thin_limb_is_laid_out_with_its_body(seed):
    figure = box(SHAPE, 20, 155, 70, 165) | disc(SHAPE, 110, 160, 42)
    assert len(solve(128 + 20 * noise(SHAPE, seed, 1), figure, seed)._copies) == 1


def test_a_hole_too_large_for_one_layout_is_filled_in_parts(seed, monkeypatch):
    monkeypatch.setattr(tiles, "_LARGEST_AREA", 6)
    image, fence = scene(*SHAPE, seed=seed), (Y % 70 > 45) | (X % 70 > 45)
    result = solve(np.where(fence[..., None], 0, image), fence, seed)
    assert len(result._copies) > 4
    assert not fence[tuple(result.origin[fence].T)].any()
    assert psnr(result.image, image, fence) > 20


def test_tiles_of_one_round_lie_apart_and_have_known_surroundings(seed):
    fence = ((Y + 9 * seed) % 70 > 45) | (X % 70 > 45) | box(SHAPE, 0, 160, 220, 320)
    problem = problem_of(scene(*SHAPE), fence)
    squares = [(y, x, y + 44, x + 40) for y in range(0, 220, 44) for x in range(0, 320, 40)]
    pending = [it for square in squares if (it := problem.hole.within(square)).area]
    chosen = tiles.next_round(problem, pending)
    assert len(chosen) > 1
    assert not any((a.dilated(8) & b).area for a, b in combinations(chosen, 2))
    assert all((it.dilated(1) & problem.known).area for it in chosen)


@pytest.mark.parametrize(("bars", "is_lattice"), [(1, False), (12, True)])
def test_only_a_hole_of_very_many_bars_gets_less_effort(bars, is_lattice, seed):
    y, x = np.indices((900, 900))
    fence = ((y + seed) % 70 > 45) & (y < 70 * bars) | (x < 24)
    problem, plan = problem_of(np.zeros(fence.shape, np.uint8), fence), PLANS["balanced"]
    found = tiles.plan_for(problem, problem.hole, plan)
    assert (found.layout.radius < plan.layout.radius) == is_lattice


def test_a_lattice_keeps_the_pictures_waves_and_grain(seed):
    image, (y, x) = scene(700, 900, 1, seed)[..., 0], np.indices((700, 900))
    fence = ((x + y) % 150 < 44) | ((x - y) % 150 < 44)
    filled = patchmend.inpaint(np.where(fence, 0, image), fence, seed=seed)
    assert psnr(filled, image, fence) > 26
    grain = [ndimage.laplace(it.astype(float))[fence].std() for it in (filled, image)]
    assert 0.8 < grain[0] / grain[1] < 1.2
