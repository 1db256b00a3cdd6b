"""Other pictures as sources."""

import tracemalloc
from pathlib import Path

import numpy as np
import pytest
from helpers import (
    box,
    disc,
    every_seed,
    landscape,
    noise,
    psnr,
    scene,
    seen_through,
    shift,
    to_bytes,
)
from PIL import Image

import patchmend
from patchmend._cli import main

SHAPE = 160, 200
HOLE, TRUTH = disc(SHAPE, 80, 100, 28), landscape(*SHAPE)
IMAGE = TRUTH * ~HOLE[..., None]
TAKING = ["auto", "criminisi", "kumar", "wexler", "kawai"]


def second_shot(truth=TRUTH):
    moved = shift(-4.4, 8.3) @ [[0.999, 0.04, 0], [-0.04, 0.999, 0], [3e-5, 0, 1]]
    return to_bytes(seen_through(truth, moved) * [1.12, 1.08, 0.93] + noise(truth.shape, 5))


@every_seed
@pytest.mark.parametrize("dtype", ["u1", "u2", "f4", "i8"])
def test_a_second_shot_brings_back_what_was_hidden(seed, dtype):
    truth, scale = landscape(*SHAPE, seed), {"u1": 1, "f4": 1 / 255}.get(dtype, 200)
    image, other = (
        (it * float(scale)).astype(dtype) for it in (truth * ~HOLE[..., None], second_shot(truth))
    )
    result = patchmend.solve(image, HOLE, reference=[(scene() * float(scale)).astype(dtype), other])
    assert psnr(result.image / scale, truth, HOLE) > 40
    np.testing.assert_array_equal(result.origin_index, 2 * HOLE)
    np.testing.assert_array_equal(result.image[~HOLE], image[~HOLE])
    assert np.corrcoef(other[tuple(result.origin[HOLE].T)][:, 1], truth[HOLE][:, 1])[0, 1] > 0.95


def test_the_hole_is_aligned_by_its_own_surroundings():
    near, other = box(SHAPE, 25, 45, 135, 155), TRUTH.copy()
    other[near] = np.roll(TRUTH, 2, 1)[near]
    assert psnr(patchmend.inpaint(IMAGE, HOLE, reference=other), TRUTH, HOLE) > 35


def test_a_shot_that_disagrees_around_the_hole_is_not_copied():
    other = np.where(box(SHAPE, 25, 45, 135, 155)[..., None], landscape(*SHAPE, 7), TRUTH)
    assert not patchmend.solve(IMAGE, HOLE, reference=other).origin_index.any()


def test_two_shots_share_a_hole_and_their_masks_have_no_effect():
    left, results = box(SHAPE, 40, 60, 120, 96), []
    for hidden in (0, 255):
        shots = [
            (np.where(m[..., None], np.uint8(hidden), TRUTH), m) for m in (left, left[:, ::-1])
        ]
        results.append(
            patchmend.solve(
                np.where(HOLE[..., None], np.uint8(hidden), TRUTH), HOLE, reference=shots
            )
        )
    np.testing.assert_array_equal(results[0].image, TRUTH)
    np.testing.assert_array_equal(results[1].image, TRUTH)
    assert set(results[0].origin_index[HOLE & left]) == {2}
    assert set(results[0].origin_index[HOLE & left[:, ::-1]]) == {1}


def test_what_a_shot_does_not_show_is_filled_as_usual():
    right = box(SHAPE, 0, 100, 160, 200)
    result = patchmend.solve(IMAGE, HOLE, reference=(TRUTH, right))
    assert psnr(result.image, TRUTH, HOLE & box(SHAPE, 0, 0, 160, 96)) > 45
    assert result.image[HOLE].any(axis=1).all()
    from_shot = result.origin_index == 1
    assert not right[tuple(result.origin[from_shot].T)].any()
    assert not HOLE[tuple(result.origin[~from_shot].T)].any()


@every_seed
def test_an_unrelated_picture_changes_nothing(seed):
    filled = patchmend.inpaint(IMAGE, HOLE, seed=seed, reference=scene(120, 150, seed=seed))
    np.testing.assert_array_equal(filled, patchmend.inpaint(IMAGE, HOLE, seed=seed))


@every_seed
def test_a_texture_that_the_picture_has_too_little_of_comes_from_a_reference(seed):
    def moss(shape, number):
        return to_bytes([40, 150, 60] + 12 * noise(shape, number)[..., None])

    image = np.where(disc(SHAPE, 80, 100, 58)[..., None], moss(SHAPE, seed), TRUTH)
    result = patchmend.solve(image, HOLE, seed=seed, reference=moss((150, 170), seed + 50))
    assert (result.origin_index[HOLE] == 1).mean() > 0.9
    np.testing.assert_allclose(result.image[HOLE].mean(axis=0), [40, 150, 60], atol=4)
    assert result.image[HOLE].std(axis=0).min() > 9


@pytest.mark.parametrize("method", TAKING)
def test_with_no_source_of_its_own_all_comes_from_the_reference(method):
    image, other, hole = scene(), scene(50, 90, seed=3), box((60, 72), 20, 30, 34, 44)
    other[..., 0], unusable = 7, box((50, 90), 0, 0, 50, 30)
    other[unusable] = 250
    options = {"source": np.zeros((60, 72)), "reference": [(other, unusable)]}
    first, second = (patchmend.solve(image, hole, method, threads=n, **options) for n in (1, 3))
    np.testing.assert_array_equal(first.image, second.image)
    np.testing.assert_array_equal(first.origin_index, hole)
    assert (first.image[hole][:, 0] == 7).all()
    assert not unusable[tuple(first.origin[hole].T)].any()


@pytest.mark.parametrize("method", ["criminisi", "kumar"])
def test_a_paper_takes_a_reference_as_more_source(method):
    truth, hole = TRUTH[:70, :80], box((70, 80), 25, 30, 45, 50)
    result = patchmend.solve(truth * ~hole[..., None], hole, method, reference=TRUTH)
    assert (result.image == truth)[hole].mean() > 0.7
    np.testing.assert_array_equal(
        result.apply(truth * ~hole[..., None], reference=[TRUTH]), result.image
    )
    with pytest.raises(ValueError, match=r"reference must list layers of shapes \[\(160, 200\)\]"):
        result.apply(hole)


def test_labels_come_from_a_second_shot_as_they_are():
    classes = (noise(SHAPE, 0, 3) > 0).astype("u1") * 90 + (noise(SHAPE, 1, 3) > 0).astype(
        "u1"
    ) * 30
    other = np.roll(classes, (3, -5), (0, 1))
    filled = patchmend.inpaint(
        classes * ~HOLE, HOLE, patchmend.Auto(content="labels"), reference=other
    )
    np.testing.assert_array_equal(filled, classes)


@pytest.mark.parametrize(("method", "most"), [("auto", 1), ("criminisi", 2.5)])
def test_references_beside_a_panorama_cost_about_their_own_size(method, most):
    image, hole = landscape(100, 4000), box((100, 4000), 40, 40, 52, 52)
    others = [scene(400, 300, seed=k) for k in range(5)]
    others[3][200:240, 100:140] = image[26:66, 26:66]

    def traced(**options):
        tracemalloc.start()
        try:
            result = patchmend.solve(image, hole, method, **options)
            return result, tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    (_, alone), (result, peak) = traced(), traced(reference=others)
    assert peak - alone < most * (image.nbytes + sum(other.nbytes for other in others))
    if method == "criminisi":
        np.testing.assert_array_equal(result.image, image)
        np.testing.assert_array_equal(result.origin_index, 4 * hole)
        np.testing.assert_array_equal(result.origin[hole], np.argwhere(hole) + np.array([174, 74]))


def test_any_thread_count_gives_the_same_result():
    hole = HOLE | box(SHAPE, 5, 5, 30, 9)
    fills = [
        patchmend.inpaint(IMAGE, hole, reference=np.rot90(second_shot()), threads=n)
        for n in (1, 2, 7)
    ]
    assert len({fill.tobytes() for fill in fills}) == 1
    assert psnr(fills[0], TRUTH, HOLE) > 38


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        (
            {"reference": [TRUTH, TRUTH[..., 0]]},
            ValueError,
            r"reference 2 has shape \(160, 200\).*channels, 3",
        ),
        ({"reference": TRUTH / 255}, TypeError, "reference 1 has dtype float64.*uint8"),
        ({"reference": "other.png"}, TypeError, "reference 1 must be an array.*other.png"),
        ({"reference": [(TRUTH, HOLE[1:])]}, ValueError, "the mask of reference 1 has shape"),
        ({"reference": TRUTH, "method": "liu"}, ValueError, "liu searches only near the hole"),
        ({"reference": TRUTH, "method": "allene"}, ValueError, "allene .* takes no reference"),
    ],
)
def test_bad_references(options, error, words):
    with pytest.raises(error, match=words):
        patchmend.inpaint(IMAGE, HOLE, **options)


def test_on_the_command_line(folder, capsys):
    layer = np.dstack([TRUTH, ~box(SHAPE, 0, 0, 70, 200) * np.uint8(255)])
    bottom = box(SHAPE, 90, 0, 160, 200)
    for name, pixels in {
        "in": IMAGE,
        "hole": HOLE,
        "a": layer,
        "b": TRUTH * ~bottom[..., None],
        "m": bottom,
    }.items():
        Image.fromarray(pixels).save(f"{name}.png")
    line = "in.png hole.png --reference a.png --reference b.png --reference-mask m.png --overwrite"
    words = line.split()
    assert main([*words, "-o", "out.png", "--report", "report.png"]) == 0
    assert psnr(np.array(Image.open("out.png")), TRUTH, HOLE) > 55
    before = Path("b.png").read_bytes()
    assert (
        main([*words, "-o", "b.png"]) == main([*words, "--reference", "m.png", "-o", "c.png"]) == 1
    )
    first, second = capsys.readouterr().err.splitlines()
    assert "it is the reference of this run" in first
    assert "reference m.png must have the picture's 3 colour channels" in second
    assert Path("b.png").read_bytes() == before


def test_a_colour_that_source_forbids_does_not_tint_a_second_shot():
    other, hole = landscape(120, 160), box((120, 160), 45, 60, 75, 100)
    image, allowed = other.copy(), box((120, 160), 0, 0, 60, 160)
    image[~allowed, 0] += 40
    result = patchmend.inpaint(image, hole, source=allowed, reference=other)
    assert psnr(result, other, hole) > 45
