"""Lines, a guess and variations, on arrays."""

import numpy as np
import pytest
from helpers import (
    box,
    every_method,
    every_seed,
    finest,
    landscape,
    mixed_mask,
    noise,
    psnr,
    scene,
    to_bytes,
    watched,
)
from PIL import Image

import patchmend
from patchmend._methods.auto import tint

SHAPE = 240, 320
Y, X = np.indices(SHAPE)
HOLE = box(SHAPE, 60, 95, 180, 225)
PEAK = [[(50, 140), (95, 140), (160, 95), (225, 140), (270, 140)]]
UNDER, OVER = np.s_[108:130, 150:170], np.s_[65:85, 150:170]


def shore(level=140, seed=0):
    """Light and fine above, and dark and coarse below."""
    return to_bytes(
        np.where(level < Y, 50 + 12 * noise(SHAPE, seed, 1.5), 190 + 15 * noise(SHAPE, seed + 1))
    )


def hill(seed=0):
    return np.array(
        Image.fromarray(shore(np.minimum(140, 90 + 0.77 * abs(X - 160)), seed)).reduce(10)
    )


def has_the_peak(filled):
    return filled[UNDER].mean() < 80 and filled[OVER].mean() > 160


@every_seed
def test_a_drawn_line_is_followed(seed):
    image = shore(seed=seed)
    assert has_the_peak(patchmend.inpaint(image, HOLE, lines=PEAK, seed=seed))
    assert not has_the_peak(patchmend.inpaint(image, HOLE, lines=[], seed=seed))


@every_seed
def test_a_drawn_line_may_end_in_the_hole_and_miss_its_edge(seed):
    filled = patchmend.inpaint(
        shore(seed=seed), X > 230, lines=[[(190, 142), (231, 142), (319, 102)]], seed=seed
    )
    assert filled[118:135, 300:].mean() < 80
    assert filled[70:95, 300:].mean() > 160


def test_a_drawn_line_is_carried_through_a_thin_hole():
    image = to_bytes(
        np.where(
            (Y == 120) & (abs(X - 160) > 12) & (abs(X - 160) < 18), 20, 150 + 2 * noise(SHAPE, 0)
        )
    )
    slit = box(SHAPE, 115, 148, 126, 173)
    assert patchmend.inpaint(image, slit, lines=[[(144, 120), (176, 120)]])[120, 150:170].max() < 60


@every_seed
def test_a_guess_is_followed_with_real_texture(seed):
    filled = patchmend.inpaint(image := shore(seed=seed), HOLE, guess=hill(seed), seed=seed)
    assert has_the_peak(filled)
    assert 0.7 < finest(filled[UNDER], ...) / finest(image[160:], ...) < 1.6


@every_seed
def test_the_truth_as_a_small_guess_gives_its_shades(seed, monkeypatch):
    truth = landscape(*SHAPE, seed)
    small = Image.fromarray(truth).reduce(8)

    def closeness(guess):
        filled = Image.fromarray(patchmend.inpaint(truth, HOLE, guess=guess, seed=seed))
        return psnr(np.array(filled.reduce(8)), np.array(small), box((30, 40), 9, 13, 21, 27))

    tinted = closeness(small)
    monkeypatch.setattr(tint, "_MOST_CHANGE", 0)
    assert closeness(None) + 1.5 < closeness(small) < tinted - 3


@pytest.mark.parametrize("clear", ["alpha", "nan"])
def test_a_transparent_guess_changes_nothing(clear):
    image = shore().astype("f4" if clear == "nan" else "u1")
    guess = np.full((24, 32), np.nan) if clear == "nan" else np.dstack([hill(), 0 * hill()])
    np.testing.assert_array_equal(
        patchmend.inpaint(image, HOLE, guess=guess), patchmend.inpaint(image, HOLE)
    )


def test_a_dab_on_a_transparent_layer_steers_only_its_place():
    layer = np.zeros((*SHAPE, 4), np.uint8)
    layer[100:140, 135:185] = 50, 50, 50, 255
    filled = patchmend.inpaint(shore(), HOLE, guess=Image.fromarray(layer))
    assert has_the_peak(filled)
    assert filled[160:180, 100:220].mean() < 80


@pytest.mark.parametrize(("dtype", "white"), [("u2", 65535), ("f4", 1), ("f2", 1)])
@pytest.mark.parametrize("channels", [1, 3, 4])
def test_a_guess_of_bytes_steers_any_picture(dtype, white, channels):
    image = (
        np.dstack([shore()] * min(channels, 3) + [0 * Y + 255] * (channels // 4)) / 255 * white
    ).astype(dtype)
    assert has_the_peak(patchmend.inpaint(image, HOLE, guess=hill())[..., 0] / white * 255)


def test_a_guess_steers_linear_light_of_a_wide_range():
    light, guess = (np.exp(np.dstack([it] * 3) / 20.0) for it in (shore(), hill()))
    assert has_the_peak(20 * np.log(patchmend.inpaint(light, HOLE, guess=guess)))


@pytest.mark.parametrize("wrap", ["x", "xy"])
@pytest.mark.parametrize("by", ["lines", "guess"])
def test_steering_goes_round_the_edges(wrap, by):
    steering = {"lines": np.add(PEAK, (160, 0)), "guess": np.roll(hill(), 16, 1)}
    filled = patchmend.inpaint(shore(), np.roll(HOLE, 160, 1), wrap=wrap, **{by: steering[by]})
    assert has_the_peak(np.roll(filled, 160, 1))


def test_a_steered_fill_keeps_the_promises():
    image, source, results = np.dstack([shore(), shore(), 0 * Y + 9]).astype("u1"), X > 20, []
    image[~source] = 255
    guess = np.dstack([hill(), hill(), 0 * hill() + 200])
    for threads in (1, 3):
        image[HOLE] = 40 * threads
        results.append(
            patchmend.inpaint(image, HOLE, lines=PEAK, guess=guess, source=source, threads=threads)
        )
    np.testing.assert_array_equal(*results)
    np.testing.assert_array_equal(results[0][~HOLE], image[~HOLE])
    assert (results[0][HOLE, 2] == 9).all()


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"lines": 5}, TypeError, "lines must be a list of lines"),
        ({"lines": "0,0,9,9"}, TypeError, "lines must be a list of lines"),
        (
            {"lines": PEAK[0]},
            ValueError,
            r"two or more \(x, y\) points, but lines\[0\] is \(50, 140\)",
        ),
        ({"lines": [[(1, 2)]]}, ValueError, "two or more"),
        ({"lines": [[(1, 2), (3,)]]}, (TypeError, ValueError), r"lines\[0\]"),
        ({"lines": [*PEAK, [(1, 2), (np.nan, 4)]]}, ValueError, r"lines\[1\] must have finite"),
        ({"lines": [[(1, 2), (1, 2)]]}, ValueError, "points that differ"),
        (
            {"lines": [[(1, 2), (1e12, 2)]]},
            ValueError,
            r"\(1e\+12, 2\), but must stay near .* 320 x 240",
        ),
        (
            {"lines": [[(100, 100), (200, 100)]]},
            ValueError,
            "must begin or end on the picture and outside",
        ),
        ({"lines": PEAK, "method": "liu"}, ValueError, "lines is for the method auto, got liu"),
        ({"guess": hill(), "method": "wexler"}, ValueError, "guess is for the method auto"),
        (
            {"guess": hill(), "method": patchmend.Auto(content="labels")},
            ValueError,
            "guess is for a photo",
        ),
        (
            {"guess": hill() / 255},
            TypeError,
            "guess has dtype float64, but must have the image's, uint8",
        ),
        ({"guess": np.zeros((4, 4, 5), "u1")}, ValueError, r"guess has shape \(4, 4, 5\)"),
        ({"guess": np.zeros((0, 4), "u1")}, ValueError, "guess"),
        ({"guess": "rough.png"}, TypeError, "guess"),
        ({"count": 0}, ValueError, "count must be"),
        ({"count": 2.5}, TypeError, "count must be"),
    ],
)
def test_bad_steering_is_named(options, error, words):
    with pytest.raises(error, match=words):
        patchmend.variations(shore(), HOLE, **options)


@every_seed
@pytest.mark.parametrize("quality", ["balanced", "best"])
@pytest.mark.parametrize("wrap", [None, "x"])
def test_variations_differ_from_each_other_and_begin_with_the_default(seed, quality, wrap):
    options = {"method": patchmend.Auto(quality=quality), "seed": seed, "wrap": wrap}
    results = patchmend.variations(image := shore(seed=seed), HOLE, **options)
    assert len(results) == 4
    np.testing.assert_array_equal(results[0].image, patchmend.inpaint(image, HOLE, **options))
    for number, one in enumerate(results):
        np.testing.assert_array_equal(one.image[~HOLE], image[~HOLE])
        assert psnr(one.image, image, HOLE) > 19
        assert all(
            (one.origin != it.origin).any(axis=2)[HOLE].mean() > 0.6 for it in results[:number]
        )


@every_seed
def test_variations_avoid_a_source_that_every_seed_would_take(seed):
    image = to_bytes(128 + 20 * noise(SHAPE, seed, 2))
    image[:, 190:270] = to_bytes(image[:, 110:190] + 3 * noise((240, 80), seed + 1))
    first, second = patchmend.variations(image, hole := box(SHAPE, 90, 200, 150, 260), count=2)
    assert (first.origin[hole, 1] == X[hole] - 80).mean() > 0.9
    assert (second.origin[hole, 1] == X[hole] - 80).mean() < 0.5


def test_variations_share_one_preparation(monkeypatch):
    monkeypatch.setattr(patchmend, "solve", patchmend.variations)
    assert len(watched("find_edges", shore(), HOLE)[1]) == 1


def test_variations_of_a_thin_hole_differ_too():
    first, second = patchmend.variations(
        landscape(*SHAPE), dab := box(SHAPE, 100, 100, 112, 112), count=2
    )
    assert psnr(first.image, second.image, dab) < 35


@every_method
def test_variations_do_not_depend_on_threads(method):
    one, three = (
        patchmend.variations(scene(), mixed_mask(), method, count=3, threads=it) for it in (1, 3)
    )
    np.testing.assert_array_equal([it.image for it in one], [it.image for it in three])


def test_the_progress_of_variations_rises_to_one():
    seen = []
    patchmend.variations(shore(), HOLE, progress=seen.append, wrap="x")
    assert seen == sorted(seen)
    assert seen[-1] == 1
