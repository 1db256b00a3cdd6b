"""Files that are steered, varied, rotated or extended."""

import os

import numpy as np
import pytest
import rasterio
import tifffile
from helpers import box, landscape, noise, psnr, to_bytes
from marked import pixels
from PIL import Image

import patchmend
from patchmend._cli import main

pytestmark = pytest.mark.usefixtures("folder")
SHAPE = 160, 240
Y, X = np.indices(SHAPE)
MIDDLE = box(SHAPE, 30, 30, 130, 210)
PANORAMA = (
    '<x:xmpmeta xmlns:x="adobe:ns:meta/">'
    '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
    '<rdf:Description xmlns:GPano="http://ns.google.com/photos/1.0/panorama/"'
    ' GPano:ProjectionType="equirectangular" GPano:FullPanoHeightPixels="{}"'
    ' GPano:CroppedAreaImageHeightPixels="120"/></rdf:RDF></x:xmpmeta>'
)


def run(line):
    return main(line.split())


def shore(level=100):
    return to_bytes(np.where(level < Y, 50, 190) + 8 * noise(SHAPE, 0))


@pytest.fixture(autouse=True)
def picture(folder):
    Image.fromarray(shore()).save("in.png")


@pytest.mark.parametrize(
    ("extend", "margins"),
    [
        ("10%", (24, 16, 24, 16)),
        ("2.5%,0,7,50%", (6, 0, 7, 80)),
        ("16:9", (22, 0, 22, 0)),
        ("1:1", (0, 40, 0, 40)),
        ("2.39:1", (71, 0, 71, 0)),
    ],
)
def test_a_canvas_is_extended_by_a_share_or_to_a_ratio(extend, margins):
    left, top, right, bottom = margins
    assert run(f"in.png --extend {extend} -o out.png") == 0
    assert pixels("out.png").shape[:2] == (160 + top + bottom, 240 + left + right)
    np.testing.assert_array_equal(pixels("out.png")[top:, left:][:160, :240], pixels("in.png"))


def test_a_picture_that_has_the_ratio_is_said_to():
    with pytest.warns(UserWarning, match="is 3:2 already"):
        patchmend.inpaint_file("in.png", None, "out.png", extend="3:2")


@pytest.mark.parametrize("degrees", [5, -12.5])
def test_a_picture_is_rotated_as_by_pillow_and_its_corners_are_filled(degrees):
    (image := Image.fromarray(landscape(*SHAPE))).save("scene.png")
    assert run(f"scene.png --rotate {degrees} -o out.png") == 0
    turned = np.array(image.rotate(degrees, Image.Resampling.BICUBIC))
    assert psnr(pixels("out.png"), turned, MIDDLE) > 45
    assert abs(pixels("out.png")[~turned.any(axis=2)].mean() - 120) < 25


def test_a_tilted_horizon_is_level_to_the_edges_afterwards():
    Image.fromarray(shore(79.5 + np.tan(np.radians(8)) * (X - 119.5))).save("tilted.png")
    assert run("tilted.png --rotate 8 --extend 20,0,20,0 -o out.png") == 0
    grey = np.atleast_3d(pixels("out.png"))[..., 0]
    assert (grey[70:78] > 120).all()
    assert (grey[82:90] < 120).all()


def test_a_mask_turns_with_its_picture_and_leaves_no_trace():
    image = np.dstack([shore(), shore(), 0 * Y + 9]).astype("u1")
    image[20:50, 30:60] = 255
    Image.fromarray(image).save("marked.png")
    assert run("marked.png --rect 30,20,30,30 --rotate 20 -o out.png") == 0
    assert (pixels("out.png")[..., 2] == 9).all()


@pytest.mark.parametrize("dtype", ["u2", "f2", "f8", "i8"])
def test_any_number_type_is_rotated(dtype):
    tifffile.imwrite("ramp.tif", (100 + 2 * X).astype(dtype))
    patchmend.inpaint_file("ramp.tif", None, "out.tif", rotate=30)
    ramp = 339 + 2 * ((X - 119.5) * np.cos(np.pi / 6) - (Y - 79.5) * np.sin(np.pi / 6))
    turned = tifffile.imread("out.tif")
    assert turned.dtype == dtype
    assert np.abs(turned - ramp)[50:110, 80:160].max() < 1.5


def test_a_palette_is_rotated_without_new_colours():
    Image.fromarray(landscape(*SHAPE)).quantize(5).save("few.png")
    assert run("few.png --rotate 7 -o out.png") == 0
    with Image.open("out.png") as turned:
        assert turned.mode == "P"
        assert len(turned.getcolors()) == 5


def test_a_rotated_raster_keeps_its_nodata_and_is_said_to_lose_its_place():
    heights = np.where(box(SHAPE, 60, 100, 90, 130), -9999, 500 + 9 * noise(SHAPE, 0, 2)).astype(
        "f4"
    )
    place = {"crs": "EPSG:32633", "transform": rasterio.Affine(30, 0, 5e5, 0, -30, 52e5)}
    with rasterio.open(
        "map.tif", "w", "GTiff", 240, 160, 1, dtype="float32", nodata=-9999, **place
    ) as file:
        file.write(heights, 1)
    with pytest.warns(UserWarning, match="the georeferencing"):
        patchmend.inpaint_file("map.tif", None, "out.tif", rotate=10)
    turned = tifffile.imread("out.tif")
    assert 860 < (turned == -9999).sum() < 940
    assert turned[turned != -9999].min() > 450


@pytest.mark.parametrize(("full_height", "wrap"), [(120, "sphere"), (200, "x")])
def test_only_a_panorama_that_reaches_the_poles_is_a_sphere(full_height, wrap):
    Image.fromarray(landscape(120, 240)).save("pano.jpg", xmp=PANORAMA.format(full_height).encode())
    for name, flag in ("default", ""), ("told", f"--wrap {wrap}"), ("flat", "--wrap none"):
        assert run(f"pano.jpg --rect 0,105,240,15 -o {name}.png {flag}") == 0
    np.testing.assert_array_equal(pixels("default.png"), pixels("told.png"))
    assert (pixels("default.png") != pixels("flat.png")).any()


def test_a_rotated_panorama_is_one_no_longer():
    Image.fromarray(landscape(120, 240)).save("pano.jpg", xmp=PANORAMA.format(120).encode())
    with pytest.warns(UserWarning, match="the panorama's projection"):
        patchmend.inpaint_file("pano.jpg", None, "out.jpg", rotate=3)
    with Image.open("out.jpg") as turned:
        assert b"equirectangular" not in turned.info["xmp"]


def test_a_line_moves_with_the_canvas():
    assert run("in.png --extend 60,30,0,0 --line 30,100,0,100,-60,70 -o out.png") == 0
    grey = np.atleast_3d(pixels("out.png"))[..., 0]
    assert grey[112:125, :12].mean() < 80
    assert grey[80:95, :12].mean() > 160


def test_a_guess_is_read_from_a_file_and_never_written_over(capsys):
    Image.fromarray(shore(np.minimum(100, 50 + abs(X - 120)))).reduce(8).save("rough.png")
    assert run("in.png --rect 60,35,120,90 --guess rough.png --no-mirror -o out.png") == 0
    assert pixels("out.png")[70:95, 112:128].mean() < 80
    assert run("in.png --rect 60,35,120,90 --guess rough.png -o rough.png --overwrite") == 1
    assert "it is the guess" in capsys.readouterr().err


def test_variations_are_written_beside_the_first():
    assert run("in.png --rect 60,35,120,90 --variations 3 -o out.png") == 0
    results = patchmend.variations(shore(), box(SHAPE, 35, 60, 125, 180), count=3)
    for name, result in zip(("out", "out.v2", "out.v3"), results, strict=True):
        np.testing.assert_array_equal(np.squeeze(pixels(f"{name}.png")), result.image)


def test_no_variation_is_written_if_one_name_is_taken(capsys):
    Image.fromarray(shore()).save("out.v2.png")
    assert run("in.png --rect 60,35,120,90 --variations 2 -o out.png") == 1
    assert "out.v2.png exists" in capsys.readouterr().err
    assert not os.path.exists("out.png")


def test_a_batch_keeps_a_variation_from_another_files_output():
    jobs = [("in.png", None, "a.v2.png"), ("in.png", None, "a.png")]
    outcomes = patchmend.inpaint_many(jobs, rects=[(60, 35, 40, 40)], variations=2)
    assert [it.status for it in outcomes] == ["done", "failed"]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"extend": "ten%"}, "extend must be pixels, a share"),
        ({"extend": "16:0"}, "two numbers above 0"),
        ({"extend": ("16:9", 0, 0, 0)}, "extend must be pixels"),
        ({"rotate": 90}, "at most 45 degrees"),
        ({"rotate": float("nan")}, "at most 45 degrees"),
        ({"rotate": "5"}, "rotate must be a number"),
        ({"rotate": 5, "wrap": "x"}, "do not meet"),
        ({"variations": 0}, "variations must be"),
        ({"rotate": 5, "sequence": True}, "rotate is for one picture"),
        ({"variations": 2, "sequence": True}, "variations is for one picture"),
        ({"guess": "in.png", "method": "liu"}, "guess is for the method auto"),
        ({"lines": [[(1, 1), (5, 5)]]}, "lines.0. must begin or end"),
    ],
)
def test_bad_options_are_named(options, words):
    with pytest.raises((TypeError, ValueError), match=words):
        patchmend.inpaint_file("in.png", None, "out.png", rects=[(0, 0, 9, 9)], **options)
    assert not os.path.exists("out.png")


@pytest.mark.parametrize("flags", ["--line 1,2,3", "--line 1,2", "--extend 5:", "--rotate x"])
def test_bad_flags_are_bad_usage(flags):
    with pytest.raises(SystemExit) as stop:
        run(f"in.png --rect 9,9,9,9 {flags} -o out.png")
    assert stop.value.code == 2
