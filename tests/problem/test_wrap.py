"""Pictures whose opposite edges meet."""

import tracemalloc

import marked
import numpy as np
import pytest
from helpers import COPYING, box, every_method, to_bytes
from PIL import Image
from scipy import ndimage

import patchmend

SHAPE = 96, 128
_WAVES = ndimage.gaussian_filter(np.random.default_rng(0).normal(size=SHAPE), 4, mode="wrap")
TILE = to_bytes(128 + 15 * _WAVES / _WAVES.std() + 60 * np.sin(np.arange(128) * np.pi / 32))
HOLES = {
    "across": ("x", np.roll(box(SHAPE, 20, 0, 76, 24), -9, 1)),
    "up to the edge": ("y", box(SHAPE, 0, 20, 12, 110)),
    "all round": ("x", box(SHAPE, 30, 0, 62, 128)),
    "a frame": ("xy", ~box(SHAPE, 11, 11, 91, 123)),
}


def steps(image, hole, axis):
    """For each row or column, the mean step from the one before, where the hole meets the edge."""
    along = hole.take(0, axis)
    return (
        np.abs(image.astype(int) - np.roll(image, 1, axis)).compress(along, 1 - axis).mean(1 - axis)
    )


@every_method
@pytest.mark.parametrize("name", HOLES)
def test_the_step_across_the_edge_is_like_any_other(name, method):
    wrap, hole = HOLES[name]
    result = patchmend.solve(TILE * ~hole, hole, method, wrap=wrap)
    for axis in (axis for axis, letter in enumerate("yx") if letter in wrap):
        found = steps(result.image, hole, axis)
        assert found[0] <= 1.25 * found[1:].max()
    np.testing.assert_array_equal(result.image[~hole], TILE[~hole])
    assert not hole[tuple(result.origin[hole].T)].any()
    if method in COPYING:
        np.testing.assert_array_equal(result.apply(TILE * ~hole), result.image)


def test_without_it_the_edges_do_not_meet():
    found = steps(patchmend.inpaint(TILE, HOLES["across"][1]), HOLES["across"][1], 1)
    assert found[0] > 1.25 * found[1:].max()


@every_method
def test_the_promises_hold_over_several_passes(method):
    wrap, hole = HOLES["a frame"]
    source, image, fractions = box(SHAPE, 0, 0, 60, 128), np.dstack([TILE] * 3).astype("f4"), []
    image[..., 0] = np.where(source & ~hole, 7, 250)
    first = patchmend.inpaint(
        image, hole, method, wrap=wrap, source=source, threads=1, progress=fractions.append
    )
    assert (first[hole][:, 0] == 7).all()
    assert fractions == sorted(fractions)
    image[hole] = np.nan
    np.testing.assert_array_equal(
        patchmend.inpaint(image, hole, method, wrap=wrap, source=source, threads=3), first
    )


@pytest.mark.parametrize("wrap", ["x", "xy", "sphere"])
@pytest.mark.parametrize("left", [-15, 700])
def test_a_dab_takes_no_second_copy_of_a_large_picture(left, wrap):
    image = np.tile(TILE, (12, 18))
    hole = np.roll(box(image.shape, 560, 0, 590, 30), left, 1)
    damaged = image * ~hole
    tracemalloc.start()
    filled = patchmend.inpaint(damaged, hole, wrap=wrap)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 1.5 * image.nbytes
    assert np.abs(filled.astype(int) - image)[hole].mean() < 15
    np.testing.assert_array_equal(filled[~hole], image[~hole])


def test_origins_in_a_rolled_window_are_those_of_the_picture():
    labels = np.tile(TILE, (6, 8)) // 32
    hole = np.roll(box(labels.shape, 0, 0, 30, 30), (-9, -17), (0, 1))
    result = patchmend.solve(labels * ~hole, hole, patchmend.Auto(content="labels"), wrap="xy")
    origins = tuple(result.origin[hole].T)
    assert not hole[origins].any()
    np.testing.assert_array_equal(result.image[hole], labels[origins])


def test_a_mask_grows_across_the_edge():
    result = patchmend.solve(TILE, box(SHAPE, 0, 0, 5, 5), "criminisi", wrap="x", grow=3)
    moved = (result.origin != np.moveaxis(np.indices(SHAPE), 0, 2)).any(axis=2)
    np.testing.assert_array_equal(moved, np.roll(box(SHAPE, 0, 0, 8, 11), -3, 1))


def test_with_a_reference():
    hole = HOLES["across"][1]
    result = patchmend.solve(TILE * ~hole, hole, wrap="x", reference=np.roll(TILE, 60, 1))
    np.testing.assert_array_equal(result.image, TILE)
    np.testing.assert_array_equal(result.origin[hole][:, 1], (np.argwhere(hole)[:, 1] + 60) % 128)


@pytest.mark.parametrize(("wrap", "error"), [("z", ValueError), (True, TypeError)])
def test_a_bad_wrap(wrap, error):
    with pytest.raises(error, match=f'wrap must be "x", "y", "xy", "sphere" or None, got {wrap!r}'):
        patchmend.inpaint(TILE, HOLES["across"][1], wrap=wrap)


@pytest.mark.parametrize(
    ("width", "given", "used"),
    [(72, None, "x"), (50, None, None), (72, "none", None), (50, "y", "y")],
)
def test_a_full_panorama_wraps_by_default(width, given, used, folder):
    widths = f'GPano:CroppedAreaImageWidthPixels="{width}" GPano:FullPanoWidthPixels="72"'
    marked.save("in.png", packet=marked.xmp(widths))
    hole = box((60, 72), 0, 0, 30, 9)
    patchmend.inpaint_file("in.png", hole, "out.png", wrap=given, grow=1)
    expected = patchmend.inpaint(Image.open("in.png"), hole, wrap=used, grow=1)
    np.testing.assert_array_equal(Image.open("out.png"), expected)
