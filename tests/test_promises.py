"""The five promises, for every method in the table."""

import threading

import numpy as np
import pytest
from helpers import COPYING, box, every_method, mixed_mask, scene

import patchmend


@every_method
def test_outside_and_inputs_are_untouched(method):
    image, mask = scene().astype(np.float32), mixed_mask()
    image[0, 0] = -0.0
    image.flags.writeable = mask.flags.writeable = False
    filled = patchmend.inpaint(image, mask, method)
    assert filled[~mask].tobytes() == image[~mask].tobytes()
    assert not np.shares_memory(filled, image)


@every_method
@pytest.mark.parametrize("hidden", [np.nan, np.inf, 1e30])
def test_what_is_under_the_mask_has_no_effect(method, hidden):
    image, mask = scene(channels=4).astype(np.float32), mixed_mask()
    expected = patchmend.inpaint(image, mask, method)
    image[mask] = hidden
    np.testing.assert_array_equal(patchmend.inpaint(image, mask, method), expected)


@every_method
def test_content_comes_from_the_source_alone(method):
    image, mask = scene(), mixed_mask()
    source = box(image.shape, 0, 40, 60, 72)
    image[..., 0] = np.where(source & ~mask, 7, 250)
    result = patchmend.solve(image, mask, method, source=source)
    assert (result.image[mask][:, 0] == 7).all()
    assert (source & ~mask)[tuple(result.origin[mask].T)].all()


@every_method
def test_any_thread_count_gives_the_same_result(method):
    image = scene(150, 190)
    mask = box(image.shape, 30, 30, 100, 110) | box(image.shape, 10, 170, 140, 174)
    first, *others = (patchmend.solve(image, mask, method, seed=5, threads=n) for n in (1, 2, 7))
    for other in others:
        np.testing.assert_array_equal(other.image, first.image)
        np.testing.assert_array_equal(other.origin, first.origin)
        np.testing.assert_array_equal(other.energy, first.energy)


@pytest.mark.parametrize("method", ["auto", "kawai", "allene"])
def test_another_seed_gives_another_fill(method):
    fills = [patchmend.inpaint(scene(), mixed_mask(), method, seed=seed) for seed in range(6)]
    assert len({fill.tobytes() for fill in fills}) > 3


@every_method
@pytest.mark.parametrize(
    ("change", "error", "words"),
    [
        ({"image": "photo.png"}, TypeError, "image must be an array.*photo.png"),
        ({"image": np.zeros((60, 72), complex)}, TypeError, "image.*complex128"),
        ({"image": np.zeros(5)}, ValueError, r"image must have shape.*\(5,\)"),
        ({"image": np.zeros((0, 72))}, ValueError, "no empty axis"),
        ({"image": np.zeros((60, 72, 33))}, ValueError, "at most 32 channels"),
        ({"image": np.zeros((3, 60, 72))}, ValueError, "channels-first"),
        ({"image": np.full((60, 72), np.nan)}, ValueError, "no finite pixel"),
        ({"mask": np.zeros((72, 60))}, ValueError, r"mask has shape \(72, 60\).*\(60, 72, 3\)"),
        ({"mask": np.ones((60, 72))}, ValueError, "mask covers the whole image"),
        ({"mask": None}, TypeError, "mask must be an array.*None"),
        ({"source": np.zeros((60, 72))}, ValueError, "source is empty"),
        ({"source": mixed_mask()}, ValueError, "source is empty"),
        ({"source": np.ones((6, 7))}, ValueError, r"source has shape \(6, 7\)"),
        ({"seed": -1}, ValueError, "seed must be between 0 and .*-1"),
        ({"seed": 1.5}, TypeError, "seed must be an integer, got 1.5"),
        ({"threads": 0}, ValueError, "threads must be at least 1, got 0"),
        ({"grow": -1}, ValueError, "grow must be between 0 and .*-1"),
        ({"grow": 100}, ValueError, "mask covers the whole image"),
        ({"progress": 3}, TypeError, "progress must be a function"),
        ({"alpha": True}, ValueError, "alpha=True needs 2 or 4 channels"),
    ],
)
def test_bad_input_is_named(method, change, error, words):
    with pytest.raises(error, match=words):
        patchmend.inpaint(**{"image": scene(), "mask": mixed_mask(), "method": method, **change})


@pytest.mark.parametrize(
    ("make", "error", "words"),
    [
        (lambda: patchmend.Criminisi(patch_size=8), ValueError, "patch_size must be odd, got 8"),
        (lambda: patchmend.Criminisi(patch_size=True), TypeError, "patch_size must be an integer"),
        (lambda: patchmend.Criminisi(9), TypeError, "positional"),
        (lambda: patchmend.Auto(quality="good"), ValueError, "quality must be one of.*'good'"),
        (lambda: patchmend.Auto(content="map"), ValueError, "content must be one of.*'map'"),
        (lambda: patchmend.Liu(smoothness=np.nan), ValueError, "smoothness must be between"),
        (lambda: patchmend.Liu(neighbours=6), ValueError, "neighbours must be one of"),
        (lambda: patchmend.Kawai(locality="no"), TypeError, "locality must be a bool"),
        (lambda: patchmend.Wexler(locality=True), TypeError, "locality"),
        (lambda: patchmend.inpaint([[1]], [[0]], "telea"), ValueError, "one of.*'telea'"),
        (lambda: patchmend.inpaint([[1]], [[0]], patchmend.Liu), TypeError, "an instance"),
    ],
)
def test_bad_parameters_are_named(make, error, words):
    with pytest.raises(error, match=words):
        make()


@every_method
def test_origin_and_apply(method):
    image, mask = scene(), mixed_mask()
    result = patchmend.solve(image, mask, method)
    np.testing.assert_array_equal(result.origin[~mask], np.argwhere(~mask))
    assert not mask[tuple(result.origin[mask].T)].any()
    layer = np.arange(mask.size).reshape(mask.shape)
    np.testing.assert_array_equal(result.apply(layer), result.origin @ [mask.shape[1], 1])
    if method in COPYING:
        np.testing.assert_array_equal(result.apply(image), result.image)
    with pytest.raises(ValueError, match=r"layer has shape \(72, 60\)"):
        result.apply(layer.T)


@every_method
def test_progress_rises_on_the_calling_thread_and_can_cancel(method):
    calls = []
    patchmend.inpaint(
        scene(), mixed_mask(), method, progress=lambda f: calls.append((f, threading.get_ident()))
    )
    fractions, threads = zip(*calls, strict=True)
    assert list(fractions) == sorted(fractions)
    assert (fractions[0], fractions[-1]) == (0, 1)
    assert set(threads) == {threading.get_ident()}
    with pytest.raises(ZeroDivisionError):
        patchmend.inpaint(scene(), mixed_mask(), method, progress=lambda f: 1 / f)
