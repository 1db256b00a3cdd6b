"""Pixels mean the same after the fill, however their file stored them."""

import sys
from pathlib import Path

import imagecodecs
import numpy as np
import pillow_heif
import pytest
import rasterio
import tifffile
from helpers import box, scene
from marked import fill, picture, pixels
from PIL import Image, features

import patchmend
from patchmend._codecs.formats import tiff_encoding

pytestmark = pytest.mark.usefixtures("folder")
HOLE = box((60, 72), 20, 30, 28, 40)
GREY = scene()[..., 0]
needs_avif = pytest.mark.skipif(
    not ("avif" in features.modules and features.check("avif")), reason="this Pillow has no AVIF"
)


def without(monkeypatch, *modules):
    for module in modules:
        monkeypatch.setitem(sys.modules, module, None)


def page(path):
    with tifffile.TiffFile(path) as file:
        return file.pages[0], file.asarray()


@pytest.mark.parametrize("absent", [(), ("tifffile",)])
@pytest.mark.parametrize("stored", [GREY > 128, GREY, GREY * np.uint16(250)], ids=lambda a: a.dtype)
def test_min_is_white(stored, absent, monkeypatch):
    tifffile.imwrite("in.tif", stored, photometric="miniswhite")
    with monkeypatch.context() as patch:
        without(patch, *absent)
        assert not fill("in.tif", "out.tif") + fill("in.tif", "out.png")
    out, values = page("out.tif")
    assert (out.photometric, values.dtype) == (0, stored.dtype)
    np.testing.assert_array_equal(values[~HOLE], stored[~HOLE])
    np.testing.assert_array_equal(pixels("out.png"), ~values)


@pytest.mark.parametrize(
    ("photometric", "extras"), [(2, (0,)), (2, (2, 0)), (2, (0, 1)), (5, (0,)), (1, (0, 0))]
)
def test_spare_channels_leave_the_colours_what_they_are(photometric, extras):
    image = scene(channels={1: 1, 2: 3, 5: 4}[photometric] + len(extras))
    tifffile.imwrite(
        "in.tif", image, photometric=photometric, extrasamples=extras, planarconfig="contig"
    )
    assert not fill("in.tif", "out.tif")
    out, values = page("out.tif")
    assert (out.photometric, out.extrasamples) == (photometric, extras)
    np.testing.assert_array_equal(values[~HOLE], image[~HOLE])


@pytest.mark.parametrize("bits", [10, 12, 14])
def test_odd_depths_stay_in_tiff_and_are_scaled_elsewhere(bits):
    white = 2**bits - 1
    image = np.dstack([np.rint(scene() / 200 * white).clip(0, white), ~HOLE * white]).astype("u2")
    options = {
        "nbits": bits,
        "photometric": "rgb",
        "alpha": "yes",
        "transform": rasterio.Affine.scale(2),
    }
    with rasterio.open("in.tif", "w", "GTiff", 72, 60, 4, dtype="uint16", **options) as file:
        file.write(np.moveaxis(image, 2, 0))
    warned = [
        fill("in.tif", f"out.{kind}", rects=[], transparent=True) for kind in ("tif", "png", "webp")
    ]
    assert [f"{bits}-bit" in text for text in warned] == [False, False, True]
    out, values = page("out.tif")
    assert (out.bitspersample, values[..., 3].min()) == (bits, white)
    np.testing.assert_array_equal(values[~HOLE], image[~HOLE])
    assert np.abs(values[HOLE] / white - scene(channels=4)[HOLE] / 200)[:, :3].mean() < 0.1
    np.testing.assert_array_equal(imagecodecs.imread("out.png"), np.rint(values * (65535 / white)))
    np.testing.assert_array_equal(pixels("out.webp"), np.rint(values[..., :3] * (255 / white)))


def test_ten_bits_of_heic_reach_white_and_opaque():
    image = np.full((60, 72, 4), 65535, "<u2")
    image[HOLE] = 0
    pillow_heif.from_bytes("RGBA;16", (72, 60), image.tobytes()).save("in.heic", quality=-1)
    fill("in.heic", "out.png", rects=[], transparent=True)
    assert imagecodecs.imread("out.png").min() == 65535


@needs_avif
@pytest.mark.parametrize("mode", ["L", "RGB", "RGBA"])
def test_avif_is_read_turned_and_written(mode):
    tags = Image.Exif()
    tags[274] = 6
    Image.fromarray(scene(channels=4)).convert(mode).save("in.avif", exif=tags)
    shown = np.rot90(pixels("in.avif"), -1)
    for threads in (1, 4):
        assert not fill("in.avif", f"{threads}.avif", threads=threads)
    assert Path("1.avif").read_bytes() == Path("4.avif").read_bytes()
    expected = patchmend.inpaint(shown, box(shown.shape, 20, 30, 28, 40))
    assert np.abs(pixels("1.avif").astype(int) - expected).mean() < 3


@needs_avif
def test_a_deep_avif_keeps_its_depth_or_says_what_that_needs(monkeypatch):
    image = scene().astype("u2") * 4 + 3
    Path("in.avif").write_bytes(imagecodecs.avif_encode(image, 100, bitspersample=10))
    fill("in.avif", "out.png")
    np.testing.assert_array_equal(imagecodecs.imread("out.png")[~HOLE] >> 6, image[~HOLE])
    without(monkeypatch, "imagecodecs")
    assert "10-bit depth (it needs the 'formats' extra)" in fill("in.avif", "less.png")


@pytest.mark.parametrize("compression", ["tiff_lzw", "jpeg", "group4"])
def test_pillow_decodes_what_tifffile_cannot(compression, monkeypatch):
    def no_codec(*_, **__):
        raise ValueError("it requires the 'imagecodecs' package")

    picture().convert("1" if compression == "group4" else "RGB").save(
        "in.tif", compression=compression
    )
    expected = pixels("in.tif")
    monkeypatch.setattr(tifffile.TiffPage, "asarray", no_codec)
    with monkeypatch.context() as patch:
        patch.setattr(Image, "MAX_IMAGE_PIXELS", 10)  # nor does Pillow's own limit count
        assert not fill("in.tif", "out.tif")
    np.testing.assert_array_equal(pixels("out.tif")[~HOLE], expected[~HOLE])


def test_a_file_too_large_for_tiff_is_a_bigtiff(monkeypatch):
    monkeypatch.setattr(tiff_encoding, "_MOST_CLASSIC", 1000)
    tags = Image.Exif()
    tags[34665] = {33434: 0.5}
    picture().save("in.png", exif=tags)
    assert not fill("in.png", "out.tif")
    with tifffile.TiffFile("out.tif") as out:
        assert out.is_bigtiff
        assert out.pages[0].tags[34665].value["ExposureTime"] in (0.5, (1, 2))
        np.testing.assert_array_equal(out.asarray(), patchmend.inpaint(scene(), HOLE))
