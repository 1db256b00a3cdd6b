"""Masks that are missing in some frames, and the bars of a letterbox."""

import numpy as np
import pytest
from footage import LOGO, SHAPE, filled, frame
from helpers import box, every_seed, problem_of, psnr, to_bytes

import patchmend
from patchmend import _core
from patchmend._video.letterbox import Letterbox
from patchmend._video.shot import Shot

NONE, WEIGHTS = np.zeros(SHAPE, bool), [1 / 3] * 3 + [0]


def marked(frames, masks):
    return [
        np.where(mask[..., None], np.uint8(255), it) for it, mask in zip(frames, masks, strict=True)
    ]


@pytest.mark.parametrize("missed", [{7}, {7, 8}, {0}, {14, 15}, {3, 6, 9}], ids=str)
@pytest.mark.parametrize("speed", [0, 2], ids=["still", "moving"])
def test_a_missed_mask_brings_the_mark_back_in_no_other_frame(missed, speed):
    marks = [np.roll(LOGO, speed * n, 1) for n in range(16)]
    frames = marked([frame(0, n) for n in range(16)], marks)
    masks = [NONE if n in missed else it for n, it in enumerate(marks)]
    for number, result in enumerate(patchmend.inpaint_frames(frames, masks)):
        assert (result[marks[number]].min(axis=1) > 215).mean() == (number in missed)


def test_what_shows_once_a_mark_has_gone_is_used():
    frames = [frame(0, n) for n in range(12)]
    result = filled(frames, [LOGO] * 8 + [NONE] * 4)
    assert psnr(result[0], frames[0], LOGO) > 33


@every_seed
def test_many_specks_are_filled_from_near_frames_alike_on_any_number_of_threads(seed, monkeypatch):
    frames, rng = [frame(seed, n) for n in range(12)], np.random.default_rng(seed)
    masks = np.zeros((12, *SHAPE), bool)
    for number, mask in enumerate(masks):  # no two frames within four have one in the same place
        for y, x in np.ndindex(2, 3):
            top, left = 8 + 50 * y + 9 * (number % 5), 12 + 45 * x + rng.integers(5)
            mask[top : top + 5, left : left + 5] = True
    distances, fuse = set(), _core.fuse

    def watched(*arguments):
        answers, now = fuse(*arguments), len(seen)
        numbers = list(seen_views.pop())
        for *_, shares in answers:
            distances.update(abs(numbers[k] - now) for k in np.flatnonzero(shares))
        seen.append(len(answers))
        return answers

    seen, seen_views, views = [], [], Shot._views
    monkeypatch.setattr(Shot, "_views", lambda *it: seen_views.append(made := views(*it)) or made)
    monkeypatch.setattr(_core, "fuse", watched)
    one = np.array(list(patchmend.inpaint_frames(marked(frames, masks), masks, threads=1)))
    monkeypatch.undo()
    assert (seen, max(distances)) == ([6] * 12, 2)
    assert psnr(one, np.array(frames), masks) > 33
    many = patchmend.inpaint_frames(marked(frames, masks), masks, threads=4)
    np.testing.assert_array_equal(list(many), one)


def test_dust_in_one_frame_is_filled_from_the_frames_beside_it():
    frames = [frame(0, n) for n in range(3)]
    assert psnr(filled(frames, [NONE, LOGO, NONE])[1], frames[1], LOGO) > 33


@pytest.mark.parametrize("turns", range(4))
@pytest.mark.parametrize(
    ("dtype", "white", "black"), [("u1", 1, 0), ("u1", 1, 16), ("f4", 1 / 255, 0)]
)
def test_bars_and_scene_are_not_filled_from_each_other(turns, dtype, white, black):
    bars, logo = ~box(SHAPE, 18, 0, 110, 150), box(SHAPE, 6, 55, 36, 95)
    frames = [np.where(bars[..., None], black, frame(0, n, top=2 * n)) for n in range(24)]
    frames = np.rot90(np.array(frames) * white, turns, (1, 2)).astype(dtype)
    result = filled(list(frames), np.rot90(logo, turns))
    result, frames = (np.rot90(it / white, -turns, (1, 2)) for it in (result, frames))
    assert (result[:, logo & bars] == black).all()
    assert psnr(result[12:], frames[12:], np.array([logo & ~bars] * 12)) > 30


def test_a_dark_sky_that_brightens_slowly_is_no_bar():
    picture = to_bytes(frame() * np.clip((np.arange(110) - 30) / 300, 0, 1)[:, None, None])
    problem = problem_of(picture, box(SHAPE, 4, 55, 24, 95))
    assert Letterbox().split(problem, WEIGHTS)[1] is problem


def test_a_bar_stays_one_while_the_scene_beside_it_is_dark():
    letterbox, logo = Letterbox(), box(SHAPE, 6, 55, 36, 95)
    for first_row in (18, 60):
        problem = problem_of(
            frame() * box(SHAPE, first_row, 0, 110, 150)[..., None] * np.uint8(1), logo
        )
        assert letterbox.split(problem, WEIGHTS)[0].region.box == (6, 55, 18, 95)


@pytest.mark.parametrize("turns", range(4))
def test_a_band_along_a_whole_side_is_filled_by_a_pan_across_it(turns):
    frames = np.rot90(np.array([frame(6 * n, n) for n in range(14)]), turns, (1, 2))
    band = np.rot90(box(SHAPE, 0, 0, 110, 30), turns)
    assert psnr(filled(list(frames), band)[-1], frames[-1], band) > 30
