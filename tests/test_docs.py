"""The examples in the docs and the docstrings run, the how-to pages do what they say, and the
links lead somewhere."""

import doctest
import importlib
import inspect
import re
import runpy
import shutil
import sys
from pathlib import Path

import av
import numpy as np
import pages
import pytest
import rasterio
from helpers import box, finest, psnr
from marked import pixels
from pages import ROOT
from PIL import Image

import patchmend
from patchmend import graphcut, masks
from patchmend._cli.arguments import _parameters, make_parser

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
PUBLIC = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in (patchmend, graphcut, masks)
    for name in module.__all__
    if name not in ("graphcut", "masks")
}
pytestmark = pytest.mark.usefixtures("folder")


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(ROOT / "examples")
        importlib.import_module("how_to").prepare(folder := tmp_path_factory.mktemp("how-to"))
    return folder


def closeness(name, truth, damaged):
    """In dB, where the damage is."""
    truth = pixels(truth)
    return psnr(pixels(name), truth, (np.abs(pixels(damaged) - truth.astype(int)) > 30).any(axis=2))


def remove_object():
    for name in ("clear.jpg", "clear.png"):
        assert pixels(name)[130:340, 190:212, 0].std(axis=1).max() < 3


def segmenter():
    def purple(name):
        badge = pixels(name)[70:156, 58:144]
        return (badge[..., 2] > badge[..., 0]).sum()

    assert purple("grown.png") == 0 < purple("tight.png") < purple("badge.jpg") / 5


def watermark():
    for name in ("unmarked.png", "by-colour.png"):
        assert closeness(name, "cat.jpg", "marked.png") > 24


def extend():
    wider, edge = pixels("wider.jpg"), pixels("coffee.jpg")[:, -20:]
    assert wider.shape == (400, 740, 3)
    assert np.abs(wider[:, -70:].mean(axis=(0, 1)) - edge.mean(axis=(0, 1))).max() < 20
    assert finest(wider[:, -70:, 0], ...) > finest(edge[..., 0], ...) / 2


def steer():
    truth, hole = pixels("coffee.jpg"), box((400, 600), 250, 40, 360, 170)
    assert psnr(pixels("guided.png"), truth, hole) > psnr(pixels("choice.png"), truth, hole) + 2
    for name in ("drawn.png", "choice.v2.png", "choice.v3.png", "sharpened.png", "second.png"):
        assert 12 < psnr(pixels(name), pixels("choice.png"), hole) < 35


def rasters():
    for name in ("heights", "classes"):
        with rasterio.open(f"{name}.tif") as before, rasterio.open(f"{name}-filled.tif") as after:
            known = before.read(masked=True)
            assert known.mask.any()
            assert after.read().min() == known.min()
            assert after.read().max() < 1.1 * known.max()
            assert (after.crs, after.transform) == ("EPSG:32633", before.transform)


def second_shot():
    assert closeness("both.png", "coffee.jpg", "first.png") > 28


def frames_of(name):
    with av.open(name) as file:
        return [frame.to_ndarray(format="rgb24") for frame in file.decode(video=0)]


def video():
    truth = pixels("coffee.jpg")[120:372, 60:508]
    for name in ("clean.mp4", "found.mp4"):
        assert psnr(frames_of(name)[10], truth, box(truth.shape, 150, 280, 182, 340)) > 25


def walker():
    def coloured(name):
        return sum((np.ptp(frame, axis=2) > 30).sum() for frame in frames_of(name))

    assert coloured("empty.mp4") < coloured("walk.mp4") / 500


def subtitles():
    truth = pixels("coffee.jpg")[120:372, 60:508]
    ink = np.abs(frames_of("subtitled.mp4")[10] - truth.astype(int)).max(axis=2) > 60
    assert psnr(frames_of("plain.mp4")[10], truth, ink) > 25
    assert not pixels("lines/000013.png").any()


def scans():
    for name in ("cat", "rocket"):
        truth = np.array(Image.open(f"{name}.jpg").resize((900, 600), Image.Resampling.BICUBIC))
        before, after = (
            psnr(pixels(f"{it}/{name}.png"), truth, ...) for it in ("scans", "cleaned")
        )
        assert after > before + 6


def sensor_dust():
    spot = box((427, 640), 104, 499, 116, 511)
    truth = pixels("rocket.jpg")
    assert psnr(pixels("spotless/rocket.jpg"), truth, spot) > 8 + psnr(
        pixels("shoot/rocket.jpg"), truth, spot
    )
    assert not pixels("spots/cat.png").any()


def panoramas():
    def step(name):
        grey = pixels(name).astype(int)
        return np.abs([grey[0] - grey[-1], grey[:, 0] - grey[:, -1]]).mean()

    assert pixels("stitched.png")[..., 3].min() == 0
    assert pixels("whole.png")[..., 3].min() == 255
    assert step("tile.png") < step("gravel.jpg") / 2


def many_files():
    def stamped(name):
        corner = pixels(name)[22:46, 252:348].astype(int)
        return (corner[..., 1] - corner[..., 2] > 120).any()

    for name in ("cat", "coffee", "rocket"):
        files = f"album/{name}.jpg", f"mended/{name}.jpg", f"{name}-mended.png"
        assert list(map(stamped, files)) == [True, False, False]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page(page, inputs):
    shutil.copytree(inputs, Path(), dirs_exist_ok=True)
    pages.run(page)
    if page.parent.name == "how-to" and page.stem != "brush":  # which has tests of its own
        globals()[page.stem.replace("-", "_")]()
    for link in re.findall(r"\]\(([^):#]*)(?:#[^)]*)?\)", page.read_text(encoding="utf-8")):
        assert (page.parent / link).exists()


@pytest.mark.parametrize("name", PUBLIC)
def test_a_docstring(name):
    thing = PUBLIC[name]
    assert f":: {name}" in (ROOT / "docs" / "reference.md").read_text(encoding="utf-8")
    text = inspect.getdoc(thing)
    if ">>>" not in text:  # a result, which no user makes
        assert "Attributes\n" in text
        return
    section = text.partition("Parameters\n----------\n")[2].partition("\n\n")[0]
    listed = re.findall(r"\w+", " ".join(re.findall(r"^[^\s:][^:\n]*", section, re.MULTILINE)))
    assert sorted(listed) == sorted(inspect.signature(thing).parameters)
    names = dict(vars(importlib.import_module(thing.__module__)))
    example = doctest.DocTestParser().get_doctest(text, names, name, None, 0)
    assert doctest.DocTestRunner().run(example).failed == 0


def test_every_flag_is_in_the_manual():
    text = "".join((ROOT / "docs" / it).read_text("utf-8") for it in ("cli.md", "how-to/brush.md"))
    for action in make_parser()._actions:
        if action.option_strings and action.dest not in _parameters():
            assert any(re.search(rf"[` ]{flag}\b", text) for flag in action.option_strings)


def test_the_demo(monkeypatch):
    monkeypatch.setattr(sys, "argv", ["remove_object.py", "demo.png"])
    runpy.run_path(str(ROOT / "examples" / "remove_object.py"), run_name="__main__")
    with Image.open("demo.png") as pair:
        mast, sky = (pair.convert("L").crop((x + 190, 130, x + 212, 340)) for x in (0, 640))
    assert sky.getextrema()[1] < mast.getextrema()[1] - 20
