"""Things that move by themselves, and what is left when nothing can be followed."""

import itertools

import numpy as np
import pytest
from footage import LOGO, SHAPE, WORLD, changes, filled, frame
from helpers import box, every_seed, finest, landscape, noise, psnr, to_bytes
from scipy import ndimage

import patchmend
from patchmend._video import shot

Y, X = np.indices(SHAPE)
MARKS = {
    "scratches": (abs(X - 50) < 2) | (abs(X - 81) < 2) | (abs(X - 110) < 2),
    "caption": box(SHAPE, 70, 20, 84, 130) & ((X % 9 < 4) | (abs(Y - 77) < 2)),
}


def filmed(pictures, seed=0):
    return [to_bytes(it + 1.5 * noise(it.shape, 99 * seed + n)) for n, it in enumerate(pictures)]


def walk(lefts, seed, width=60, changing=False):
    """A figure in front of a still scene, and its place in each frame."""
    ground, places, pictures = landscape(*SHAPE, seed), [], []
    for number, left in enumerate(lefts):
        coat = 0.7 * landscape(*SHAPE, seed + 7 + changing * 2 * number) + [90, -30, -30]
        places.append((left <= X) & (left + width > X) & (Y > 15))
        pictures.append(np.where(places[-1][..., None], np.roll(coat, left, 1), ground))
    return np.array(filmed(pictures, seed)), np.array(places)


def stills(frames, hole):
    return np.array([patchmend.inpaint(it, hole) for it in frames])


@every_seed
def test_a_figure_is_followed_behind_a_logo(seed):
    frames, places = walk(range(-20, 110, 5), seed)
    assert (
        psnr(filled(frames), frames, places & LOGO)
        > psnr(stills(frames, LOGO), frames, places & LOGO) + 3
    )


def test_the_ground_is_back_once_a_figure_has_passed():
    """Mostly as the very same fill, and otherwise as a fresh one."""
    same = 0
    for seed in range(6):
        frames, _ = walk([200] * 3 + list(range(-40, 150, 8)), seed, width=40)
        first, *_, last = filled(frames)
        assert last[LOGO, 1].std() > 0.7 * first[LOGO, 1].std()
        assert (last[LOGO, 0].astype(int) - last[LOGO, 1]).max() < 140
        same += psnr(last, first, LOGO) > 35
    assert same >= 3


@every_seed
@pytest.mark.parametrize("mark", MARKS)
@pytest.mark.parametrize("changing", [False, True], ids=["followed", "never the same"])
def test_a_thin_mark_on_a_figure_shows_no_more_than_in_a_still(seed, mark, changing):
    (frames, places), hole = walk(range(0, 100, 7), seed, changing=changing), MARKS[mark]
    ours, alone = (
        np.mean([psnr(*it) for it in zip(result, frames, places & hole, strict=True)])
        for result in (filled(frames, hole), stills(frames, hole))
    )
    is_shown = mark == "scratches" and not changing  # the caption's bar lies along the walk
    assert ours > alone + (2 if is_shown else -1.2)


@every_seed
def test_each_depth_of_a_scene_is_followed(seed):
    far, near = landscape(110, 300, seed), landscape(110, 300, seed + 20)
    frames = filmed(
        np.vstack([far[:55, 2 * n :][:, :150], near[55:, 5 * n :][:, :150]]) for n in range(28)
    )
    result, frames = filled(frames), np.array(frames)
    for depth in (Y < 49, Y > 61):
        where = np.array([LOGO & depth] * len(frames))
        assert psnr(result, frames, where) > psnr(stills(frames, LOGO), frames, where) + 2


@every_seed
def test_a_scene_that_bends_is_followed(seed):
    world, frames = np.moveaxis(landscape(170, 300, seed).astype(float), 2, 0), []
    for n in range(30):
        places = [Y + 30 + 5 * np.sin(X / 45 + n / 5), X + 3 * n + 20 + 4 * np.sin(Y / 35 + n / 6)]
        frames.append(np.dstack([ndimage.map_coordinates(it, places) for it in world]))
    frames = np.array(filmed(frames))
    assert psnr(filled(frames), frames, np.array([LOGO] * 30)) > 28


@every_seed
def test_a_light_that_changes_is_matched(seed):
    frames = [
        to_bytes(frame(6 * n, n + 50 * seed) + np.sin(n) * (0.2 * X - 5)[..., None] * [1, 0.5, -1])
        for n in range(25)
    ]
    assert min(map(psnr, filled(frames), frames, itertools.repeat(LOGO))) > 31


def water(seed, count, kept=0.7):
    """Ripples that drift by a pixel a frame, and fade into others."""
    ripples, frames = noise((*SHAPE, 1), seed, (1.5, 1.5, 0)), []
    for number in range(count):
        new = noise((*SHAPE, 1), 1000 * (seed + 1) + number, (1.5, 1.5, 0))
        ripples = kept * np.roll(ripples, 1, 1) + (1 - kept**2) ** 0.5 * new
        frames.append(to_bytes([60, 110, 160] + 10 * ripples))
    return np.array(frames)


@every_seed
def test_water_keeps_moving_and_keeps_half_its_contrast(seed):
    result, middle = filled(frames := water(seed, 60)), box(SHAPE, 46, 61, 64, 89)
    assert 0.5 < changes(result).mean() / changes(frames).mean() < 1.3
    assert (
        result[20:, middle, 0].std(axis=1).mean() > 0.5 * frames[20:, middle, 0].std(axis=1).mean()
    )


@every_seed
def test_the_old_scene_is_gone_after_a_dissolve(seed):
    old = landscape(*SHAPE, seed).astype(float)
    new = ndimage.gaussian_filter(landscape(*SHAPE, seed + 9).astype(float), (6, 6, 0))
    frames = filmed(old + share * (new - old) for share in np.clip((np.arange(40) - 3) / 18, 0, 1))
    assert finest(filled(frames)[-1, ..., 1], LOGO) < 1.5 * finest(frames[-1][..., 1], LOGO)


def test_a_fill_that_has_slowly_gone_stale_fades_over(monkeypatch):
    def largest_step():
        old, new = (landscape(*SHAPE, seed) * part for seed, part in ((0, 1.0), (5, 0.4)))
        frames = filmed(old + min(1, n / 40) * (new + 72 - old) for n in range(60))
        result = filled(frames)
        assert result[-1, LOGO].std() < 0.7 * result[0, LOGO].std()
        return changes(result).max()

    faded = largest_step()
    monkeypatch.setattr(shot, "_FADE", 0)
    assert faded < 0.7 * largest_step()


def test_a_blur_that_comes_and_goes_is_no_fade():
    """It changes the contrast. Were that taken for a fade, a carried fill would darken with it."""
    blurs = [0, 0, 0.7, 1.2, 1.5, 1.5]
    frames = [to_bytes(ndimage.gaussian_filter(frame(0, 0) * 1.0, (it, it, 0))) for it in blurs]
    wide = box(SHAPE, 25, 35, 85, 115)
    middles = filled(frames, wide)[:, 50:60, 65:85].mean(axis=(1, 2, 3))
    assert np.ptp(middles) < 3


@pytest.mark.parametrize("content", ["labels", "depth"])
def test_classes_and_depths_that_move_between_pixels_are_not_blended(content):
    world = 50 * np.digitize(ndimage.gaussian_filter(WORLD[..., 0] * 1.0, 3), [105, 120, 135])
    frames = [
        ndimage.shift(world, (0, -2.5 * n), order=0)[:110, :150, None].astype("u1")
        for n in range(20)
    ]
    result = filled(frames, method=patchmend.Auto(content=content))
    assert set(np.unique(result)) <= {0, 50, 100, 150}
    assert (result == frames)[:, LOGO].mean() > 0.85


@pytest.mark.parametrize(("channels", "offset"), [(1, 1e9), (7, 0), (2, -3e4)])
def test_data_is_copied_exactly_by_a_pan_of_whole_pixels(channels, offset):
    world = offset + noise((110, 300, channels), 0, (1.5, 1.5, 0))
    frames = [world[:, 7 * n :][:, :150] for n in range(14)]
    np.testing.assert_allclose(filled(frames, alpha=False), frames, rtol=0, atol=0.02)


@every_seed
def test_a_colour_that_source_forbids_tints_nothing(seed):
    """The forbidden part stands still and touches the hole, and the scene pans past both."""
    allowed = Y < 70
    frames = np.array([frame(5 * n, n + 50 * seed) for n in range(20)])
    frames[..., 0] = np.where(allowed, 7, 100 + 100 * (np.arange(20) % 2)[:, None, None])
    assert (filled(frames, source=allowed)[:, LOGO, 0] == 7).all()


def test_a_large_frame_is_followed_at_a_coarser_level():
    world, hole = landscape(640, 1100, 3), box((600, 1000), 200, 400, 260, 500)
    frames = [world[n : n + 600, 9 * n :][:, :1000] for n in range(12)]
    first, second = (filled(frames, hole, threads=threads) for threads in (1, 3))
    assert min(map(psnr, first, frames, itertools.repeat(hole))) > 36
    np.testing.assert_array_equal(first, second)
