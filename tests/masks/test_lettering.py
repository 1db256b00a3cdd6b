"""Logos and captions."""

import numpy as np
import pytest
from helpers import box, disc, every_seed
from scenes import grown, laid_on, lettering, pan, subtitled

from patchmend import masks

SHAPE = 240, 400
LOGO = np.maximum(lettering("TV 4", place=(330, 50), size=26), disc(SHAPE, 40, 265, 22))


def assert_fits(found, true, excess=0.1):
    assert grown(found, 1)[true].mean() > 0.99
    assert (found & ~grown(true, 4)).sum() < excess * true.sum()


@every_seed
@pytest.mark.parametrize(("opacity", "colour"), [(1, 255), (0.4, 255), (0.8, (230, 75, 70))])
def test_a_logo_is_found_whole(seed, opacity, colour):
    frames = (laid_on(it, opacity * LOGO, colour) for it in pan(24, seed))
    assert_fits(masks.overlay(frames), LOGO > 0.2)


def test_the_scene_within_a_ring_is_no_logo():
    ring = disc(SHAPE, 100, 200, 50) & ~disc(SHAPE, 100, 200, 45)
    assert_fits(masks.overlay(laid_on(it, ring, 255) for it in pan(24)), ring)


@every_seed
def test_bars_and_a_horizon_are_no_logo(seed):
    frames = [laid_on(it, 0.6 * box(SHAPE, 0, 0, 110, 400), 255) for it in pan(24, seed)]
    window = box(SHAPE, 12, 30, 228, 370)[..., None]
    assert not masks.overlay(frames).any()
    assert_fits(masks.overlay(laid_on(it * window, LOGO, 255) for it in pan(24, seed)), LOGO > 0.2)


def test_a_long_still_shot_has_one_vote():
    frames = [laid_on(it, LOGO, 255) for it in pan(1, 9) * 60 + pan(16)]
    assert_fits(masks.overlay(frames), LOGO > 0.2)


def test_a_camera_that_never_moves_cannot_tell():
    frames = [
        laid_on(laid_on(pan(1)[0], disc(SHAPE, 150, 12 * t, 40), 30), LOGO, 255) for t in range(30)
    ]
    with pytest.warns(UserWarning, match="cannot tell an overlay from the scene"):
        assert not masks.overlay(frames).any()


@every_seed
@pytest.mark.parametrize("step", [0, 7])
def test_each_frame_gets_its_own_caption(seed, step):
    frames, true = pan(32, seed, step=step), np.zeros((32, *SHAPE), bool)
    for text, shown in (
        ("Where is it, Jim?", range(3, 12)),
        ("It is up on the hill.", range(12, 21)),
    ):
        for t in shown:
            frames[t], true[t] = subtitled(frames[t], text)
    for found, caption in zip(masks.captions(iter(frames)), true, strict=True):
        if caption.any():
            assert_fits(found, caption)
        else:
            assert not found.any()


@every_seed
def test_a_caption_is_followed_through_its_fades(seed):
    opacities = [0, 0, *np.linspace(0.08, 1, 12), *[1] * 6, *np.linspace(1, 0.08, 12), 0, 0]
    frames = [
        subtitled(frame, "Slowly does it", it)[0]
        for frame, it in zip(pan(34, seed), opacities, strict=True)
    ]
    assert [it.any() for it in masks.captions(frames)] == [it > 0 for it in opacities]


@pytest.mark.parametrize("style", ["thick outline", "shadow", "box"])
def test_a_captions_backing_is_found(style):
    ink = lettering("Behind the words", size=24)
    backing = {
        "thick outline": lettering("Behind the words", size=24, outline=6),
        "shadow": np.roll(ink, (5, 5), (0, 1)),
        "box": 0.7 * box(SHAPE, 189, 98, 224, 302),
    }[style]
    frames = [laid_on(laid_on(it, backing, 0), ink, (255, 240, 40)) for it in pan(8)]
    assert_fits(list(masks.captions(frames))[4], np.maximum(backing, ink) > 0.3, 0.25)


def test_lettering_that_moves_with_the_scene_is_no_caption():
    frames = [
        subtitled(it, "Fresh bread daily", place=(240 - 7 * t, 215))[0]
        for t, it in enumerate(pan(12))
    ]
    assert not np.any(list(masks.captions(frames)))


def test_within_says_where_to_look():
    frames, sign = zip(
        *(subtitled(it, "Left", place=(50, 130)) for it in pan(8, step=0)), strict=True
    )
    frames, line = zip(*(subtitled(it, "In the middle") for it in frames), strict=True)
    assert_fits(next(masks.captions(frames, box(SHAPE, 170, 0, 240, 400))), line[0])
    assert_fits(next(masks.captions(frames, box(SHAPE, 100, 0, 150, 400))), sign[0], 0.2)
