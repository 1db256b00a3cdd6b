"""`Auto(content=...)`: what is chosen by default, and maps of classes and of depths."""

import numpy as np
import pytest
import tifffile
from helpers import box, disc, every_method, noise, scene
from PIL import Image
from scipy import ndimage

import patchmend
from patchmend import Auto, inpaint

SHAPE = 220, 320
Y, X = np.indices(SHAPE)
GAPS = ((Y + X // 8) % 40 < 6) | disc(SHAPE, 110, 150, 25)
LABELS, DEPTH = Auto(content="labels"), Auto(content="depth")
seeds = pytest.mark.parametrize("seed", range(3))


@pytest.mark.parametrize(
    ("channels", "dtype", "content"),
    [
        (3, "u1", "photo"),
        (3, "f4", "photo"),
        (4, "u2", "photo"),
        (1, "u1", "photo"),
        (2, "u1", "photo"),
        (1, "u2", "data"),
        (1, "f4", "data"),
        (6, "u1", "data"),
    ],
)
def test_the_default_follows_the_type(channels, dtype, content):
    image, scratch = scene(channels=channels).astype(dtype), box((60, 72), 5, 30, 55, 36)
    default = inpaint(image, scratch)
    for other in "photo", "data":
        assert (default == inpaint(image, scratch, Auto(content=other))).all() == (other == content)


def land_cover(seed):
    return np.uint8([10, 20, 40, 50, 80])[noise((5, *SHAPE), seed, (0, 9, 9)).argmax(axis=0)]


@seeds
def test_labels_are_the_sources_and_beat_the_nearest_pixel(seed):
    truth = land_cover(seed)
    result = patchmend.solve(truth * ~GAPS, GAPS, LABELS)
    nearest = truth[tuple(ndimage.distance_transform_edt(GAPS, return_indices=True)[1])]
    np.testing.assert_array_equal(result.apply(truth), result.image)
    assert (result.image == truth).mean() > (nearest == truth).mean()
    alone = ndimage.median_filter(result.image, 3) != result.image
    assert alone[GAPS].mean() < 0.02


def test_a_slanting_road_crosses_a_gap():
    road, gap = np.abs(Y - X + 50) < 3, box(SHAPE, 100, 0, 110, 320)
    assert (inpaint(road & ~gap, gap) != road).sum() < 0.25 * (road & gap).sum()


@every_method
def test_booleans_come_back_as_booleans(method):
    stripes, hole = X[:64, :64] % 16 < 8, box((64, 64), 28, 20, 34, 44)
    filled = inpaint(stripes & ~hole, hole, method)
    assert filled.dtype == bool
    assert (filled == stripes)[hole].mean() > 0.9


def paletted(indices):
    image = Image.fromarray(indices)
    image.putpalette(np.repeat(np.arange(256, dtype=np.uint8), 3).tobytes())
    return image


@pytest.mark.parametrize("method", ["auto", "wexler", LABELS])
def test_a_palette_gains_no_entry(method):
    indices = np.where(GAPS, 30, land_cover(0))[:100, :100]
    filled = inpaint(paletted(indices), GAPS[:100, :100], method)
    assert set(np.unique(filled)) <= {10, 20, 40, 50, 80}


@pytest.mark.usefixtures("folder")
@pytest.mark.parametrize("photometric", [3, 1], ids=["palette", "grey"])
def test_a_georeferenced_palette_holds_labels(photometric):
    classes = land_cover(0) * ~GAPS
    colours = np.tile(np.arange(256, dtype=np.uint16)[::-1] * 257, (3, 1))
    place = [(33550, "d", 3, (10, 10, 0)), (33922, "d", 6, (0, 0, 0, 5e5, 4e6, 0))]
    tifffile.imwrite("map.tif", classes, photometric="palette", colormap=colours, extratags=place)
    with tifffile.TiffFile("map.tif", mode="r+") as file:
        file.pages[0].tags["PhotometricInterpretation"].overwrite(photometric)
    patchmend.inpaint_file("map.tif", None, "out.tif", nodata=0)
    np.testing.assert_array_equal(tifffile.imread("out.tif"), inpaint(classes, GAPS, LABELS))


@seeds
@pytest.mark.parametrize("width", [4, 12, 40])
@pytest.mark.parametrize("unit", [np.uint16(1), np.float32(0.001)])
def test_a_shadow_in_a_depth_map_gets_the_wall(width, unit, seed):
    near = disc(SHAPE, 110, 200, 60) | box(SHAPE, 20, 60, 200, 90)
    depth = (np.where(near, 900, 3000 + 2 * X) + 3 * noise(SHAPE, seed)).astype(np.uint16)
    shadow = np.any([np.roll(near, -k, axis=1) for k in range(width + 1)], axis=0) & ~near
    error = inpaint(depth * unit, shadow, DEPTH) / float(unit) - depth
    assert (np.abs(error[shadow]) < 50).mean() > 0.97


@seeds
def test_a_scratch_across_an_edge_gets_no_depth_in_between(seed):
    depth = np.where(disc(SHAPE, 110, 160, 60), 900.0, 3000 + 2 * X) + 3 * noise(SHAPE, seed)
    scratch = box(SHAPE, 90, 0, 97, 320)
    filled = inpaint(depth, scratch, DEPTH)
    assert ((np.abs(filled - 900) < 50) | (np.abs(filled - 3000 - 2 * X) < 50)).all()
    assert (np.abs(filled - depth)[scratch] < 50).mean() > 0.96


@seeds
def test_one_surface_is_filled_as_data(seed):
    depth = 2000 + 6 * Y + 200 * np.sin(X / 40) + 3 * noise(SHAPE, seed)
    as_data = inpaint(depth, GAPS, Auto(content="data"))
    assert (inpaint(depth, GAPS, DEPTH) == as_data)[GAPS].mean() > 0.99
