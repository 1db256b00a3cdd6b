"""The command line, on one file and on folders."""

import dataclasses
import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import tifffile
from helpers import box, every_method, noise, scene, to_bytes
from PIL import Image
from scipy import ndimage

import patchmend
from patchmend._cli import main
from patchmend._methods import METHODS

pytestmark = pytest.mark.usefixtures("folder")
HOLE = box((60, 72), 20, 30, 28, 40)


def run(line):
    try:
        return main(line.split())
    except SystemExit as stop:
        return stop.code


def pixels(path):
    with Image.open(path) as image:
        return np.array(image)


@every_method
def test_a_file_is_filled_as_an_array_would_be(method, capsys):
    assert run(f"photo.png mask.png -o out.png --method {method} --seed 3 --threads 2") == 0
    np.testing.assert_array_equal(
        pixels("out.png"), patchmend.inpaint(scene(), HOLE, method, seed=3)
    )
    assert capsys.readouterr() == ("", "")


def test_parameters_and_a_source():
    Image.fromarray(source := box((60, 72), 0, 0, 60, 25)).save("source.png")
    flags = "--method kawai --patch-size 5 --no-locality --source source.png"
    assert run(f"photo.png -o out.png mask.png {flags}") == 0
    method = patchmend.Kawai(patch_size=5, locality=False)
    np.testing.assert_array_equal(
        pixels("out.png"), patchmend.inpaint(scene(), HOLE, method, source=source)
    )


@pytest.mark.parametrize(
    "flags",
    [
        "--rect 30,20,10,8",
        "--rect 30,20,5,8 --rect 35,20,5,8",
        "--rect 32,22,6,4 --grow 2",
        "--color 250,3,250 --tolerance 5",
        "--color #ff00ff",
        "--color magenta",
        "--transparent",
        "inverse.png --invert",
    ],
)
def test_ways_to_name_the_hole(flags):
    image = np.dstack([scene(), np.full((60, 72), 255, np.uint8)])
    image[HOLE] = 255, 0, 255, 0
    Image.fromarray(image).save("in.png")
    Image.fromarray(~HOLE).save("inverse.png")
    assert run(f"in.png {flags} -o out.png") == 0
    np.testing.assert_array_equal(pixels("out.png"), patchmend.inpaint(image, HOLE))


@pytest.mark.parametrize("nodata", ["nan", "-9999", "-3.4e38"])
def test_nodata(nodata):
    heights = np.where(HOLE, float(nodata), scene()[..., 0]).astype(np.float32)
    tifffile.imwrite("in.tif", heights)
    assert run(f"in.tif --nodata {nodata} -o out.tif --report report.png") == 0
    np.testing.assert_array_equal(tifffile.imread("out.tif"), patchmend.inpaint(heights, HOLE))


@pytest.mark.parametrize("mode", ["RGB", "P"])
def test_extend(mode):
    Image.fromarray(scene()).convert(mode).save("in.png")
    assert run("in.png --extend 1,2,3,14 -o out.png") == 0
    out = pixels("out.png")
    assert out.shape[:2] == (76, 76)
    np.testing.assert_array_equal(out[2:62, 1:73], pixels("in.png"))
    assert out[62:].std() > 10


def test_a_tight_mask_gets_a_hint(capsys):
    soft = ndimage.gaussian_filter(ndimage.binary_dilation(HOLE) * 1.0, 0.8)
    Image.fromarray(to_bytes(200 - 180 * soft + noise(HOLE.shape, 0))).save("tight.png")
    assert run("tight.png mask.png -o a.png") == 0
    assert "try --grow 3" in capsys.readouterr().err
    assert run("tight.png mask.png -o b.png --grow 3") == run("photo.png mask.png -o c.png") == 0
    assert not capsys.readouterr().err


def test_the_report_has_four_panels():
    assert run("photo.png mask.png -o out.png --report report.png") == 0
    original, hole, result, origins = (p[:, :72] for p in np.hsplit(pixels("report.png")[-60:], 4))
    np.testing.assert_array_equal(original, scene())
    np.testing.assert_array_equal((hole == (255, 0, 255)).all(axis=2), HOLE)
    np.testing.assert_array_equal(result, pixels("out.png"))
    assert (origins != result // 3).any(axis=2)[~HOLE].any()


@pytest.mark.parametrize(
    ("line", "code", "words"),
    [
        ("photo.png -o out.png", 2, "name the hole"),
        ("photo.png mask.png -o out.png --patch-size 5", 2, "--patch-size applies to"),
        ("photo.png mask.png -o out.png --method liu --levels 0", 2, "levels must be between"),
        ("photo.png --rect 1,2,3 -o out.png", 2, "four integers"),
        ("photo.png --rect 900,0,5,5 -o out.png", 1, "lies outside photo.png"),
        ("photo.png --transparent -o out.png", 1, "photo.png has no alpha"),
        ("none.png mask.png -o out.png", 1, "none.png: No such file"),
        ("photo.png mask.png -o mask.png", 1, "--overwrite"),
        ("photo.png small.png -o out.png", 1, "small.png is 5 x 4 pixels"),
    ],
)
def test_failures(line, code, words, capsys):
    Image.new("L", (5, 4)).save("small.png")
    assert run(line) == code
    lines = capsys.readouterr().err.splitlines()
    assert words in lines[-1]
    assert len(lines) == code  # bad usage also prints the usage
    assert not Path("out.png").exists()


def test_help_has_every_parameter_and_version_works():
    command = [sys.executable, "-m", "patchmend"]
    text = subprocess.check_output(
        [*command, "--help"], text=True, env=os.environ | {"COLUMNS": "999"}
    )
    for kind in METHODS.values():
        for entry in dataclasses.fields(kind):
            assert "--" + entry.name.replace("_", "-") in text
            assert entry.default is None or f"(default: {entry.default})" in text
    assert patchmend.__version__ in subprocess.check_output([*command, "--version"], text=True)


@pytest.mark.parametrize(("flags", "shown"), [("", True), ("--quiet", False)])
def test_a_terminal_gets_a_progress_bar(flags, shown, capsys, monkeypatch):
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert run(f"photo.png mask.png -o out.png {flags}") == 0
    assert ("%|" in capsys.readouterr().err) == shown


def test_folders_pair_by_name_go_on_after_failures_and_resume(capsys):
    os.mkdir("in"), os.mkdir("masks")
    for name in "abcd":
        shutil.copy("photo.png", f"in/{name}.png")
    for name in ("a.bmp", "b_mask.png", "c.png"):
        Image.fromarray(HOLE).save(f"masks/{name}")
    Path("in/c.png").write_text("broken")
    assert run("in masks -o out") == 1
    summary = capsys.readouterr().err
    assert "2 done, 0 skipped, 2 failed" in summary
    assert "c.png: it is not a PNG" in summary
    assert "d.png: masks has no masks" in summary
    np.testing.assert_array_equal(pixels("out/b.png"), patchmend.inpaint(scene(), HOLE))
    shutil.copy("photo.png", "in/c.png")
    assert run("in mask.png -o out") == 0
    assert "2 done, 2 skipped, 0 failed" in capsys.readouterr().err


@pytest.mark.skipif(sys.platform == "win32", reason="it allows no such names")
def test_a_names_control_characters_are_escaped(capsys):
    Path("album").mkdir()
    Path("album/a\nb.png").write_text("junk")
    Path("album/\x1b[31mété.png").write_bytes(Path("photo.png").read_bytes() + b"more")
    assert main(["album", "--rect", "1,1,2,2", "-o", "out"]) == 1
    warning, _, error = capsys.readouterr().err.splitlines()
    assert r"out/\x1b[31mété.png: not kept" in warning
    assert r"album/a\nb.png: it is not a PNG" in error
