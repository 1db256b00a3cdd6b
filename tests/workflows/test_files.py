"""Files: depth, metadata, masks as people save them, and failures."""

import os
import struct
import sys
import zlib
from pathlib import Path

import imagecodecs
import numpy as np
import pillow_heif
import pytest
import tifffile
from helpers import box, disc, scene
from marked import PROFILE, chunk, thumbnail_of
from PIL import Image, ImageDraw, ImageOps, JpegImagePlugin

import patchmend
from patchmend import inpaint_file
from patchmend._codecs.masks import meant_hole
from patchmend._codecs.read import MAX_PIXELS, read

pytestmark = pytest.mark.usefixtures("folder")
HOLE = box((60, 72), 20, 30, 28, 40)


def load(path):
    with Image.open(path) as image:
        image.load()
        return image


@pytest.mark.parametrize(
    ("suffix", "mode"),
    [("png", mode) for mode in ("1", "L", "LA", "P", "RGB", "RGBA", "I;16")]
    + [("tif", mode) for mode in ("1", "L", "P", "RGB", "RGBA", "CMYK", "I;16", "F")]
    + [("bmp", "P"), ("bmp", "RGB"), ("webp", "RGB"), ("webp", "RGBA")],
)
def test_lossless_files_keep_mode_and_pixels(suffix, mode):
    image = Image.fromarray(scene(channels=4 if "A" in mode else 3))
    image.convert(mode.split(";")[0]).convert(mode).save(f"in.{suffix}", lossless=True)
    inpaint_file(f"in.{suffix}", "mask.png", f"out.{suffix}")
    before, after = load(f"in.{suffix}"), load(f"out.{suffix}")
    assert (after.mode, after.getpalette()) == (before.mode, before.getpalette())
    np.testing.assert_array_equal(after, patchmend.inpaint(before, HOLE))


@pytest.mark.parametrize("channels", [2, 3, 4])
def test_16_bit_png_keeps_its_depth_and_profile(channels):
    image = scene(channels=channels).astype(np.uint16) * 251
    data = imagecodecs.png_encode(image)
    Path("in.png").write_bytes(
        data[:33] + chunk(b"iCCP", b"p\0\0" + zlib.compress(PROFILE)) + data[33:]
    )
    inpaint_file("in.png", "mask.png", "out.png")
    np.testing.assert_array_equal(imagecodecs.imread("out.png"), patchmend.inpaint(image, HOLE))
    assert load("out.png").info["icc_profile"] == PROFILE


@pytest.mark.parametrize(
    ("dtype", "channels", "planar"),
    [("u2", 3, False), ("f4", 3, True), ("i2", 1, False), ("f8", 7, False)],
)
def test_deep_tiff_keeps_its_values_and_georeferencing(dtype, channels, planar):
    image = (scene(channels=channels) * 100.25).astype(dtype).squeeze()
    tifffile.imwrite(
        "in.tif",
        np.moveaxis(image, 2, 0) if planar else image,
        photometric="rgb" if channels == 3 else "minisblack",
        planarconfig="separate" if planar else "contig" if channels > 1 else None,
        extratags=[(33550, "d", 3, (30.0, 30.0, 0.0), True), (42113, "s", 0, "-9999", True)],
    )
    inpaint_file("in.tif", "mask.png", "out.tif")
    with tifffile.TiffFile("out.tif") as out:
        assert out.asarray().dtype == image.dtype
        np.testing.assert_array_equal(out.asarray(), patchmend.inpaint(image, HOLE))
        assert [out.pages[0].tags.valueof(tag) for tag in (33550, 42113)] == [(30, 30, 0), "-9999"]


def test_without_the_extra_deep_files_name_it_and_plain_ones_work(monkeypatch):
    Path("deep.png").write_bytes(imagecodecs.png_encode(scene().astype(np.uint16)))
    tifffile.imwrite("deep.tif", scene().astype(np.uint16))
    tifffile.imwrite("float.tif", scene().astype(np.float32), photometric="rgb")
    load("photo.png").save("plain.tif")
    for module in ("imagecodecs", "tifffile"):
        monkeypatch.setitem(sys.modules, module, None)
    for name in ("deep.png", "deep.tif", "float.tif"):
        with pytest.raises(ImportError, match=rf"{name}.*patchmend\[formats\]"):
            inpaint_file(name, "mask.png", "out.tif")
    inpaint_file("plain.tif", "mask.png", "out.tif")
    np.testing.assert_array_equal(load("out.tif"), patchmend.inpaint(scene(), HOLE))


@pytest.mark.parametrize("mode", ["L", "RGB", "P"])
def test_a_transparent_colour_survives(mode):
    image = load("photo.png").convert(mode)
    key = image.getpixel((0, 0))
    image.save("in.png", transparency=key)
    inpaint_file("in.png", "mask.png", "out.png")
    after = load("out.png")
    assert (after.mode, after.info["transparency"]) == (mode, key)
    np.testing.assert_array_equal(np.asarray(after)[~HOLE], np.asarray(image)[~HOLE])


@pytest.mark.parametrize("suffix", ["jpg", "png", "tif"])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_orientation_is_applied_once_and_metadata_survives(suffix, orientation):
    exif = Image.Exif()
    exif.update({274: orientation, 271: "Maker", 0x8769: {36867: "2020:01:02 03:04:05"}})
    load("photo.png").save(f"in.{suffix}", exif=exif.tobytes(), icc_profile=PROFILE, dpi=(300, 300))
    with open(f"in.{suffix}", "rb") as file:
        shown = np.asarray(ImageOps.exif_transpose(Image.open(file)))
    hole = box(shown.shape, 5, 10, 12, 20)
    for name in ("out.png", "out.tif"):
        inpaint_file(f"in.{suffix}", hole, name)
        with Image.open(name) as after:
            tags = after.getexif()
            assert (tags.get(274, 1), tags[271]) == (1, "Maker")
            assert tags.get_ifd(0x8769)[36867] == "2020:01:02 03:04:05"
            assert after.info["icc_profile"] == PROFILE
            assert round(after.info["dpi"][0]) == 300
            np.testing.assert_array_equal(after, patchmend.inpaint(shown, hole))


@pytest.mark.parametrize("mode", ["RGB", "L", "CMYK"])
def test_jpeg_keeps_its_quality_and_gets_a_new_thumbnail(mode):
    thumbnail = b"\xff\xd8\xffthe removed object\xff\xd9"
    first = struct.pack("<HHHI4sI", 1, 271, 2, 4, b"Abc\0", 26)
    second = struct.pack("<HHHIIHHIII", 2, 513, 4, 1, 56, 514, 4, 1, len(thumbnail), 0)
    exif = b"Exif\0\0II*\0\x08\0\0\0" + first + second + thumbnail
    load("photo.png").convert(mode).save("in.jpg", quality=61, subsampling=1, exif=exif)
    inpaint_file("in.jpg", "mask.png", "out.jpg")
    before, after = load("in.jpg"), load("out.jpg")
    assert np.abs(np.asarray(thumbnail_of("out.jpg"), float) - after.convert("RGB")).mean() < 8
    assert (after.mode, after.quantization, after.getexif()[271]) == (
        mode,
        before.quantization,
        "Abc",
    )
    assert JpegImagePlugin.get_sampling(after) == JpegImagePlugin.get_sampling(before)
    assert np.abs(np.asarray(after, float) - np.asarray(before)).mean() < 3
    assert thumbnail in Path("in.jpg").read_bytes()
    assert thumbnail not in Path("out.jpg").read_bytes()


def test_heic_is_read():
    pillow_heif.from_pillow(load("photo.png")).save("in.heic", quality=-1, chroma=444)
    inpaint_file("in.heic", "mask.png", "out.png")
    assert np.abs(np.asarray(load("out.png"), float) - scene())[~HOLE].mean() < 2


@pytest.mark.parametrize(
    ("mode", "suffix", "lost"),
    [
        ("RGBA", "jpg", "transparency"),
        ("I;16", "bmp", "16-bit"),
        ("CMYK", "png", "CMYK"),
        ("P", "webp", "palette"),
        ("RGB", "bmp", "ICC"),
    ],
)
def test_what_the_output_cannot_hold_is_warned_of(mode, suffix, lost):
    image = Image.fromarray(scene(channels=4 if mode == "RGBA" else 3))
    image.convert(mode.split(";")[0]).convert(mode).save("in.tif", icc_profile=PROFILE)
    with pytest.warns(UserWarning, match=lost):
        inpaint_file("in.tif", "mask.png", f"out.{suffix}")
    assert load(f"out.{suffix}").size == (72, 60)


def painted(mode, background, paint):
    image = Image.new(mode, (72, 60), background)
    ImageDraw.Draw(image).rectangle((30, 20, 39, 27), paint)
    return image


@pytest.mark.parametrize(
    ("name", "mask"),
    [
        ("m.png", painted("L", 0, 1)),
        ("m.png", painted("1", 0, 1)),
        ("m.png", painted("I;16", 0, 255)),
        ("m.png", painted("P", "black", "maroon")),
        ("m.png", painted("RGB", "black", "blue")),
        ("m.png", painted("RGB", "white", "red")),
        ("m.png", painted("RGB", (68, 1, 84), (253, 231, 37))),
        ("m.png", painted("RGBA", (255, 255, 255, 0), (0, 0, 0, 255))),
        ("m.png", painted("RGBA", (0, 0, 0, 0), (255, 0, 0, 100))),
        ("m.png", painted("RGBA", "black", "white")),
        (
            "m.png",
            Image.fromarray(
                np.maximum(HOLE * 255, box((60, 72), 19, 29, 29, 41) * 60).astype("u1")
            ),
        ),
        ("m.jpg", painted("L", 0, 255)),
        ("m.jpg", painted("RGB", "black", "white")),
        ("m.tif", painted("F", 0, 0.5)),
    ],
)
def test_masks_give_the_hole_that_was_meant(name, mask):
    mask.save(name)
    np.testing.assert_array_equal(meant_hole(read(Path(name), MAX_PIXELS)), HOLE)


@pytest.mark.parametrize("rows", [1, 10], ids=["a line", "a region"])
@pytest.mark.parametrize("others", [[62], [255], [2, 30, 200, 255], [40_000]], ids=str)
def test_every_class_of_a_mask_is_marked(others, rows):
    classes = np.zeros((60, 72), np.min_scalar_type(max(others)))
    classes[5 : 5 + rows, 5:40] = 1
    for place, label in enumerate(others):
        classes[30:45, 10 * place : 10 * place + 10] = label
    Image.fromarray(classes).save("m.png")
    np.testing.assert_array_equal(meant_hole(read(Path("m.png"), MAX_PIXELS)), classes > 0)


@pytest.mark.parametrize("quality", [50, 90, 98, 100])
def test_the_ringing_in_a_mask_that_was_once_a_jpeg_is_no_class(quality):
    hole = disc((60, 72), 30, 36, 17)
    Image.fromarray(hole * np.uint8(255)).save("m.jpg", quality=quality)
    load("m.jpg").save("m.png")
    assert (meant_hole(read(Path("m.png"), MAX_PIXELS)) != hole).sum() < 5


def test_a_mask_over_most_of_the_picture_mentions_invert():
    with pytest.warns(UserWarning, match="98% of photo.png.*--invert"):
        inpaint_file("photo.png", ~HOLE, "out.png")


@pytest.mark.parametrize("suffix", ["png", "jpg", "tif", "webp", "bmp"])
def test_a_truncated_file_is_named(suffix):
    load("photo.png").save(path := Path(f"in.{suffix}"))
    for size in (path.stat().st_size // 2, 20, 0):
        os.truncate(path, size)
        with pytest.raises(ValueError, match=f"^cannot read in.{suffix}: [^\n]+$"):
            inpaint_file(path, "mask.png", "out.png")


@pytest.mark.parametrize("suffix", ["png", "tif", "webp"])
def test_several_pages_are_refused(suffix):
    load("photo.png").save(
        f"in.{suffix}", save_all=True, append_images=[load("mask.png").convert("RGB")]
    )
    with pytest.raises(ValueError, match=f"in.{suffix}: it has 2 pages"):
        inpaint_file(f"in.{suffix}", "mask.png", "out.png")


def test_the_pixel_limit_is_ours_and_comes_from_the_header(monkeypatch):
    header = chunk(b"IHDR", struct.pack(">IIBBBBB", 90_000, 90_000, 8, 2, 0, 0, 0))
    Path("huge.png").write_bytes(b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", b""))
    with pytest.raises(ValueError, match=r"90000 x 90000.*--max-pixels"):
        inpaint_file("huge.png", "mask.png", "out.png")
    with pytest.raises(ValueError, match="limit of 100"):
        inpaint_file("photo.png", "mask.png", "out.png", max_pixels=100)
    monkeypatch.setattr(Image, "MAX_IMAGE_PIXELS", 10)
    inpaint_file("photo.png", "mask.png", "out.png")


@pytest.mark.parametrize(
    ("output", "error"),
    [
        ("mask.png", FileExistsError),
        ("no/out.png", FileNotFoundError),
        ("out.gif", ValueError),
        (".", IsADirectoryError),
    ],
)
def test_a_bad_output_is_found_before_the_work(output, error):
    with pytest.raises(error):
        inpaint_file("photo.png", "mask.png", output, progress=pytest.fail)


def test_a_failed_write_leaves_the_old_file(monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    before = Path("photo.png").read_bytes()
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(OSError, match=r"cannot write .*photo\.png: No space"):
        inpaint_file("photo.png", "mask.png", "photo.png", overwrite=True)
    assert Path("photo.png").read_bytes() == before
    assert sorted(os.listdir()) == ["mask.png", "photo.png"]


def test_a_file_that_appears_during_the_work_is_kept():
    with pytest.raises(FileExistsError):
        inpaint_file(
            "photo.png",
            "mask.png",
            "out.png",
            progress=lambda _: Path("out.png").write_text("theirs"),
        )
    assert Path("out.png").read_text() == "theirs"
