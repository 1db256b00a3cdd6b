"""Arrays as people have them."""

import numpy as np
import pytest
from helpers import box, every_method, mixed_mask, scene
from PIL import Image

import patchmend

DTYPES = ["u1", "i1", "u2", "i2", "u4", "i4", "u8", "i8", "f2", "f4", "f8", "g", ">u2", ">f4"]


@every_method
@pytest.mark.parametrize("dtype", DTYPES)
def test_a_constant_image_stays_exactly_constant(method, dtype):
    value = (
        np.dtype(dtype).type(1) / 3
        if dtype[-2:-1] == "f" or dtype == "g"
        else np.iinfo(dtype).max - 1
    )
    image, mask = np.full((60, 72, 3), value, dtype), mixed_mask()
    damaged = image.copy()
    damaged[mask] = 0
    filled = patchmend.inpaint(damaged, mask, method)
    assert filled.dtype == image.dtype
    np.testing.assert_array_equal(filled, image)


@every_method
@pytest.mark.parametrize("channels", [1, 2, 3, 4, 5, 32])
@pytest.mark.parametrize(
    ("dtype", "low", "step"),
    [
        ("u2", 30_000, 1),
        ("i4", -(2**30), 3),
        ("f4", 0, 1e-20),
        ("f8", 8848, 1e-9),
        ("f8", 0, 1e300),
    ],
)
def test_stripes_of_any_range_are_continued(method, channels, dtype, low, step):
    levels = np.broadcast_to(
        np.resize([10, 10, 10, 90, 90, 90], 60)[:, None, None], (60, 72, channels)
    )
    image, mask = (low + step * levels).astype(dtype), box((60, 72), 10, 30, 50, 34)
    filled = patchmend.inpaint(np.where(mask[..., None], image.min(), image), mask, method)
    assert filled.dtype == image.dtype
    assert np.abs((filled[mask].astype(float) - low) / step - levels[mask]).mean() < 8


@every_method
@pytest.mark.parametrize("outlier", [-9999, 3e38])
def test_an_outlier_does_not_flatten_the_guide(method, outlier):
    image = np.resize(np.float32([0, 0, 0.1, 0.2, 1, 1, 0.7, 0.6]), (70, 80)).T.copy()
    image[:, 60:] = outlier
    mask = box(image.shape, 20, 14, 50, 24)
    assert np.abs(patchmend.inpaint(image, mask, method) - image)[mask].mean() < 0.1


@every_method
@pytest.mark.parametrize("dtype", ["u1", "f2"])
def test_the_colour_of_transparent_pixels_does_not_bleed(method, dtype):
    image, mask = scene(channels=4).astype(dtype), mixed_mask()
    image[..., 1], image[..., 3] = 0, 255
    image[:26] = image[:, 65:] = 0, 255, 0, 0
    filled = patchmend.inpaint(image, mask, method)
    np.testing.assert_array_equal(filled[~mask], image[~mask])
    assert not filled[filled[..., 3] > 0][:, 1].any()
    assert filled[38, 20, 3] > 200


def test_a_fourth_band_need_not_be_alpha():
    image, mask = scene(channels=4), mixed_mask()
    image[..., 3] = 0
    image[0, 0] = 1
    assert patchmend.inpaint(image, mask, alpha=False)[mask][:, :3].mean() > 100


@every_method
def test_any_layout_and_mask_type_gives_the_same(method):
    image, mask = scene(), mixed_mask()
    expected = patchmend.inpaint(image, mask, method)
    images = [np.asfortranarray(image), image[::-1].copy()[::-1], image.repeat(2, 1)[:, ::2]]
    masks = [
        np.asfortranarray(mask * 0.25),
        (mask * 256).astype(np.int16)[..., None],
        -mask.astype("i1"),
    ]
    for other_image, other_mask in zip(images, masks, strict=True):
        np.testing.assert_array_equal(patchmend.inpaint(other_image, other_mask, method), expected)


@every_method
def test_nan_outside_the_mask_is_not_spread(method):
    image, mask = scene().astype(float), mixed_mask()
    image[15:30, 31:36, 1] = image[::7, ::9] = np.nan
    image[20, 61] = np.inf
    filled = patchmend.inpaint(image, mask, method)
    assert np.isfinite(filled[mask]).all()
    np.testing.assert_array_equal(filled[~mask], image[~mask])


@every_method
def test_an_empty_mask_gives_a_copy(method):
    image = scene()
    filled = patchmend.inpaint(image, np.zeros((60, 72)), method)
    np.testing.assert_array_equal(filled, image)
    assert not np.shares_memory(filled, image)


AWKWARD = {
    "corners": box((50, 50), 0, 0, 14, 14) | box((50, 50), 36, 36, 50, 50),
    "frame": ~box((50, 50), 13, 2, 47, 36),
    "one row": box((1, 90), 0, 20, 1, 60),
    "one column": box((9, 1), 0, 0, 3, 1),
    "two pixels": box((1, 2), 0, 0, 1, 1),
    "90% missing": ~box((60, 60), 20, 20, 39, 39),
    "scattered": np.random.default_rng(0).random((50, 50)) < 0.9,
    "chessboard": np.indices((30, 30)).sum(axis=0) % 2 == 0,
    "one known pixel": ~box((40, 40), 3, 3, 4, 4),
}


@every_method
@pytest.mark.parametrize("name", AWKWARD)
def test_awkward_masks_are_filled(method, name):
    mask = AWKWARD[name]
    image = scene(*mask.shape).astype(float)
    filled = patchmend.inpaint(np.where(mask[..., None], -1, image), mask, method)
    assert image[~mask].min() <= filled.min() <= filled.max() <= image[~mask].max()


@every_method
def test_a_source_smaller_than_a_patch(method):
    image, source = scene(), box((60, 72), 50, 40, 52, 42)
    image[source] = 3
    assert (patchmend.inpaint(image, mixed_mask(), method, source=source)[mixed_mask()] == 3).all()


@pytest.mark.parametrize(
    "mode", ["1", "L", "LA", "P", "PA", "RGB", "RGBA", "CMYK", "I", "I;16", "F"]
)
def test_pillow_in_gives_pillow_out(mode):
    base = Image.fromarray(scene())
    image = base.convert({"PA": "P", "I;16": "I"}.get(mode, mode)).convert(mode)
    image.info["comment"] = "kept"
    mask = mixed_mask()
    filled = patchmend.inpaint(image, Image.fromarray(mask))
    assert (filled.mode, filled.getpalette(), filled.info) == (mode, image.getpalette(), image.info)
    np.testing.assert_array_equal(np.asarray(filled)[~mask], np.asarray(image)[~mask])
    assert (np.asarray(filled) != np.asarray(image)).any()
