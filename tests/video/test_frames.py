"""`inpaint_frames`, on clips that are cut from a larger picture."""

import gc
import itertools
import weakref

import numpy as np
import pytest
from footage import LOGO, SHAPE, WORLD, changes, filled, frame
from helpers import (
    box,
    every_method,
    every_seed,
    landscape,
    noise,
    psnr,
    to_bytes,
)
from PIL import Image

import patchmend
from patchmend import _video


@pytest.mark.parametrize("speed", [1.1, 3.3, 19])
def test_what_a_pan_shows_is_taken_from_the_frames_before_and_after(speed):
    frames = [frame(speed * n, n, top=20 + n / 7) for n in range(int(min(230 / speed, 110)))]
    assert min(psnr(*pair, LOGO) for pair in zip(filled(frames), frames, strict=True)) > 32


def test_what_a_pan_showed_long_ago_is_remembered():
    frames = [frame(min(5 * n, 60), n) for n in range(90)]
    result = filled(frames)
    assert psnr(result[-1], frames[-1], LOGO) > 32
    assert 0.5 < changes(result[30:]).mean() / changes(frames[30:]).mean() < 1.5


def test_what_is_behind_a_moving_object_comes_back():
    frames, masks = (
        [frame(0, n) for n in range(30)],
        [np.roll(LOGO, 3 * n - 45, 1) for n in range(30)],
    )
    assert min(map(psnr, filled(frames, masks), frames, masks)) > 33


def test_a_thing_that_passes_by_is_not_copied():
    frames = [frame(4 * n, n) for n in range(40)]
    for number, shown in enumerate(frames):
        shown[(top := 36 + 5 * number % 26) : top + 10, 38:48] = 255
        shown[top : top + 10, 102:112] = 255
    result = filled(frames)[:, LOGO]
    assert not (result.min(axis=2) > 235).any()


@every_seed
@pytest.mark.parametrize("grain", [1, 6])
def test_a_still_scene_neither_flickers_nor_freezes(seed, grain):
    frames = [frame(0, n + 50 * seed, grain=grain) for n in range(20)]
    result = filled(frames, seed=seed)
    ratios = changes(result) / changes(frames, ~LOGO)
    assert 0.6 < ratios.min() < ratios.max() < 1.4
    assert psnr(result[-1], result[0], LOGO) > 20 * np.log10(255 / (3 * grain))


def test_data_gets_no_grain():
    frames = [frame(0, n) for n in range(8)]
    assert changes(filled(frames, method=patchmend.Auto(content="data"))).max() < 0.5


def test_a_fill_is_carried_along_without_blurring():
    band = box(SHAPE, 40, 0, 70, 150)
    result = filled([frame(2.5 * n, n, grain=0) for n in range(41)], band)
    assert psnr(result[40, :, 3:45], result[0, :, 103:145], band[:, 3:45]) > 36
    assert result[:, band].any(axis=2).all()


@pytest.mark.parametrize("gains", [(1, 0.1), (0.03, 1)], ids=["out", "in"])
def test_a_fill_follows_a_fade(gains):
    gains = np.linspace(*gains, 30)
    result = filled(frames := [frame(0, n, gain, grain=1) for n, gain in enumerate(gains)])
    brightest = result[gains.argmax()].astype(float)
    assert (
        min(psnr(it, gain * brightest, LOGO) for it, gain in zip(result, gains, strict=True)) > 35
    )
    assert 0.5 < changes(result).mean() / changes(frames, ~LOGO).mean() < 1.5
    assert brightest[LOGO].std() > 15


def test_a_cut_starts_afresh():
    other = landscape(170, 200, 9)
    after = [frame(0, n, world=other) for n in range(5)]
    result = filled([frame(3 * n, n) for n in range(9)] + after)
    np.testing.assert_array_equal(result[9:], filled(after))
    np.testing.assert_array_equal(result[9], patchmend.inpaint(after[0], LOGO))


def test_where_nothing_can_be_followed_the_fill_is_steady():
    fields = [noise((*SHAPE, 1), number, (1.5, 1.5, 0)) for number in range(17)]
    water = [to_bytes([60, 110, 160] + 10 * (a + 0.4 * b)) for a, b in itertools.pairwise(fields)]
    result = filled(water)
    ripples = result[2:, LOGO, 0]
    assert np.diagonal(np.corrcoef(ripples), 1).min() > 0.3
    assert changes(result)[2:].max() < 1.3 * changes(water).mean()


def test_a_fill_is_made_afresh_once_its_surroundings_have_changed_and_fades_over():
    frames = [frame(0, n) for n in range(30)]
    for shown in frames[:8]:
        shown[15:95, 30:75] = shown[15:95, 30:75] // 4 + np.uint8([190, 0, 0])
    result = filled(frames)
    redness = (result[:, 45:65, 57:67, 0].astype(int) - result[:, 45:65, 57:67, 1]).mean(
        axis=(1, 2)
    )
    assert redness[7] > 120
    assert redness[-1] < 40
    assert np.abs(np.diff(redness[8:])).max() < 0.5 * (redness[8] - redness[-1])


def test_the_window_is_bounded(monkeypatch):
    alive, read, most = weakref.WeakSet(), [], []
    follow = _video.Tracker.follow
    monkeypatch.setattr(
        _video.Tracker, "follow", lambda *it: (follow(*it), alive.add(Held(it[2].pixels)))
    )

    class Held:
        def __init__(self, pixels):
            weakref.finalize(pixels, lambda _: None, self)

    def endless():
        for number in itertools.count():
            read.append(number)
            yield WORLD[:60, (left := abs(number % 200 - 100)) : left + 80]

    results = patchmend.inpaint_frames(endless(), box((60, 80), 20, 30, 36, 50))
    gc.collect()
    for number, _ in enumerate(itertools.islice(results, 260)):
        assert len(read) <= number + 50
        most.append(len(alive))
    assert 50 < max(most) <= 50 + 12 + 4 + 2


@every_method
def test_the_promises_hold(method):
    frames = np.array([frame(n, n) for n in range(5)], "f4")[:, 20:90, 30:120]
    masks, source = (
        [LOGO[20:90, 30:120]] * 4 + [np.zeros((70, 90), bool)],
        box((70, 90), 0, 0, 70, 68),
    )
    frames[..., 0] = np.where(source, 7, 250)
    frames.flags.writeable = False
    first = np.array(
        list(patchmend.inpaint_frames(frames, masks, method, source=source, threads=1))
    )
    assert first[~np.array(masks)].tobytes() == frames[~np.array(masks)].tobytes()
    np.testing.assert_allclose(first[np.array(masks)][:, 0], 7, atol=1)
    hidden = np.where(np.array(masks)[..., None], np.float32("nan"), frames)
    np.testing.assert_array_equal(
        list(patchmend.inpaint_frames(hidden, masks, method, source=source, threads=4)), first
    )


@pytest.mark.parametrize("kind", [bool, ">u2", "f2", "i8", "L", "P", "RGBA"])
def test_frames_come_back_as_they_were_given(kind):
    def converted(pixels):
        if kind in ("L", "P", "RGBA"):
            return Image.fromarray(pixels).convert(kind, dither=Image.Dither.NONE)
        return pixels[..., 0] > 120 if kind is bool else pixels.astype(kind)

    frames = [converted(frame(9 * n, grain=0)) for n in range(12)]
    for given, result in zip(
        frames, patchmend.inpaint_frames(frames, Image.fromarray(LOGO)), strict=True
    ):
        assert (type(result), np.asarray(result).dtype) == (type(given), np.asarray(given).dtype)
        assert (np.asarray(result) == np.asarray(given))[LOGO].mean() > 0.95


def test_a_buffer_may_be_reused_and_results_changed():
    frames, buffer = [frame(4 * n, n) for n in range(60)], np.empty((*SHAPE, 3), "u1")
    reused = (np.copyto(buffer, it) or buffer for it in frames)
    for result, expected in zip(
        patchmend.inpaint_frames(reused, LOGO), filled(frames), strict=True
    ):
        np.testing.assert_array_equal(result, expected)
        result[:] = 0


def test_a_reference_fills_what_no_frame_shows():
    frames = [frame(0, n) for n in range(4)]
    assert psnr(filled(frames, reference=frame(6, 9))[-1], frames[-1], LOGO) > 33


@pytest.mark.parametrize(
    ("last", "masks", "words"),
    [
        (frame()[1:], LOGO, r"frame 3 has shape \(109, 150, 3\).*like frame 0"),
        (frame() / 255, LOGO, "frame 3 has .* dtype float64"),
        (frame(), [LOGO] * 3, "masks has only 3, so frame 3 has no mask"),
        (frame(), [LOGO] * 3 + [LOGO.T], "the mask of frame 3 has shape"),
        (frame(), [LOGO] * 3 + [LOGO | True], "frame 3 has no finite pixel outside its mask"),
    ],
)
def test_a_bad_frame_is_named_after_the_good_ones_are_given(last, masks, words):
    results = patchmend.inpaint_frames([frame()] * 3 + [last], masks)
    assert len(list(itertools.islice(results, 3))) == 3
    with pytest.raises(ValueError, match=words):
        next(results)


def test_bad_arguments_are_refused_at_once():
    assert not list(patchmend.inpaint_frames([], LOGO))
    for arguments, words in [(("a.mp4", LOGO), "frames must be"), (([], None), "masks must be")]:
        with pytest.raises(TypeError, match=words):
            patchmend.inpaint_frames(*arguments)
