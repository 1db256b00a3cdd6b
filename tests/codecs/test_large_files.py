"""Large pictures take quicker ways from and to their files."""

import subprocess
import sys

import imagecodecs
import numpy as np
import pytest
import tifffile
from helpers import box, scene
from marked import PROFILE
from PIL import Image

import patchmend
from patchmend._cli import main
from patchmend._codecs import ahead

SHAPE = 1031, 1100
HOLE = box(SHAPE, 500, 500, 505, 520)
pytestmark = pytest.mark.usefixtures("folder")


@pytest.mark.parametrize("suffix", ["png", "tif"])
@pytest.mark.parametrize("channels", [1, 2, 3, 4])
def test_pixels_and_metadata_survive(channels, suffix):
    image, exif = scene(*SHAPE, channels).squeeze(), Image.Exif()
    exif[271] = "Maker"
    metadata = {"icc_profile": PROFILE, "dpi": (254, 254), "exif": exif}
    Image.fromarray(image).save("in.png", compress_level=0, **metadata)
    patchmend.inpaint_file("in.png", HOLE, f"out.{suffix}", threads=3)
    with Image.open(f"out.{suffix}") as out:
        np.testing.assert_array_equal(out, patchmend.inpaint(image, HOLE))
        assert (out.info["icc_profile"], out.getexif()[271]) == (PROFILE, "Maker")
        assert out.info["dpi"] == pytest.approx((254, 254))


def test_a_deep_png_is_one_valid_stream_at_any_thread_count(folder):
    image = scene(*SHAPE) * np.uint16(251)
    tifffile.imwrite("in.tif", image)
    for threads in (1, 4):
        patchmend.inpaint_file("in.tif", HOLE, f"{threads}.png", threads=threads)
    data = (folder / "1.png").read_bytes()
    assert data == (folder / "4.png").read_bytes()
    assert data.count(b"IDAT") > 4
    np.testing.assert_array_equal(imagecodecs.png_decode(data), patchmend.inpaint(image, HOLE))
    with Image.open("1.png") as out:
        out.verify()


def test_a_jpeg_is_what_pillow_would_write():
    image = scene(*SHAPE)
    Image.fromarray(image).save("in.bmp")
    with pytest.warns(UserWarning, match="lossy"):
        patchmend.inpaint_file("in.bmp", HOLE, "out.jpg")
    Image.fromarray(patchmend.inpaint(image, HOLE)).save("theirs.jpg", quality=95, subsampling=0)
    np.testing.assert_array_equal(Image.open("out.jpg"), Image.open("theirs.jpg"))


@pytest.mark.parametrize("kept", [1, 0.5])
def test_a_jpeg_that_is_decoded_ahead_gives_the_same_file_or_error(kept, folder, capsys):
    Image.fromarray(scene(*SHAPE)).save("in.jpg", icc_profile=PROFILE)
    data = (folder / "in.jpg").read_bytes()
    (folder / "in.jpg").write_bytes(data[: int(kept * len(data))])
    words = ["in.jpg", "--rect", "9,9,20,5", "-o"]
    usual = main([*words, "usual.jpg"]), capsys.readouterr().err
    ahead.start("in.jpg")
    assert (main([*words, "ahead.jpg"]), capsys.readouterr().err) == usual
    assert not ahead._started
    if kept == 1:
        assert (folder / "ahead.jpg").read_bytes() == (folder / "usual.jpg").read_bytes()
    else:
        assert "truncated" in usual[1]


def test_the_command_imports_only_what_it_needs():
    code = """if True:
        import sys, patchmend.__main__
        print("numpy" in sys.modules)
        sys.argv[1:] = "photo.png mask.png -o out.jpg --quiet".split()
        print(patchmend.__main__.run())
        slow = "tqdm tifffile imagecodecs concurrent.futures PIL.ImageDraw patchmend.graphcut"
        print(*set(slow.split()) & set(sys.modules))
    """
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == [
        "False",
        "0",
    ]
