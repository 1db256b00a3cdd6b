"""Arrays, files and frames are prepared alike, and take their options alike."""

import inspect
import os
import subprocess
import sys
from dataclasses import fields
from pathlib import Path

import numpy as np
import pytest
import tifffile
from helpers import box, landscape, scene
from marked import pixels
from PIL import Image

import patchmend
from patchmend._problem.options import SharedOptions

HOLE = box((60, 72), 20, 30, 34, 44)
LABELS = patchmend.Auto(content="labels")


def classes():
    """Four stripes, of which the first two have one colour."""
    image = Image.fromarray(np.tile(np.arange(72, dtype=np.uint8) // 18, (60, 1)))
    image.putpalette([0, 0, 0, 0, 0, 0, 255, 0, 0, 0, 0, 255])
    return image


def hidden_colours():
    return np.dstack([scene(), ~box((60, 72), 0, 44, 60, 60) * np.uint8(255)])


PICTURES = {
    "big-endian": (scene() * np.uint16(200)).astype(">u2"),
    "big-endian Pillow": Image.fromarray((scene()[..., 0] * np.uint16(200)).astype(">u2")),
    "half floats": (scene() / 255).astype("f2"),
    "booleans": scene()[..., 0] > 128,
    "palette": classes(),
    "one bit": Image.fromarray(scene()).convert("1"),
    "transparent": Image.fromarray(hidden_colours()),
}


@pytest.mark.parametrize("method", ["auto", LABELS, "criminisi"], ids=["auto", "labels", "paper"])
@pytest.mark.parametrize("name", PICTURES)
def test_a_clip_of_one_frame_is_filled_as_a_still(name, method):
    still = patchmend.inpaint(PICTURES[name], HOLE, method)
    (frame,) = patchmend.inpaint_frames([PICTURES[name]], HOLE, method)
    assert (type(frame), np.asarray(frame).dtype) == (type(still), np.asarray(still).dtype)
    np.testing.assert_array_equal(frame, still)
    np.testing.assert_array_equal(np.asarray(frame)[~HOLE], np.asarray(PICTURES[name])[~HOLE])


def test_palette_frames_of_labels_are_filled_by_index(folder):
    os.mkdir("in")
    for number in range(3):
        classes().save(f"in/{number}.png")
    patchmend.inpaint_file("in", HOLE, "out", LABELS, sequence=True)
    files = [Image.open(f"out/{number}.png") for number in range(3)]
    for filled in [*files, *patchmend.inpaint_frames([classes()] * 3, HOLE, LABELS)]:
        assert (np.array(filled)[20:34, 30:34] == 1).all()


def test_nodata_is_no_source_in_a_sequence_as_in_a_still(folder):
    heights = landscape(60, 72)[..., 0].astype("f4")
    heights[10:50, 44:60] = -9999
    os.mkdir("in")
    tifffile.imwrite("in/0.tif", heights, extratags=[(42113, "s", 0, "-9999")])
    patchmend.inpaint_file("in/0.tif", HOLE, "still.tif")
    patchmend.inpaint_file("in", HOLE, "out", sequence=True)
    np.testing.assert_array_equal(pixels("out/0.tif"), pixels("still.tif"))


def test_a_frame_with_nothing_known_and_no_hole_passes_as_a_still_does():
    frames = [scene() / 255, np.full((60, 72, 3), np.nan), scene() / 255]
    results = list(patchmend.inpaint_frames(frames, [HOLE, HOLE & False, HOLE]))
    assert np.isnan(results[1]).all()
    assert np.isfinite(results[::2]).all()


def test_a_fully_masked_frame_is_filled_from_a_reference_as_a_still_is():
    options = {"reference": np.full((40, 40, 3), 77, np.uint8)}
    results = list(patchmend.inpaint_frames([scene()] * 2, HOLE | True, **options))
    assert (np.array([*results, patchmend.inpaint(scene(), HOLE | True, **options)]) == 77).all()


@pytest.mark.parametrize("name", ["inpaint", "solve", "inpaint_frames", "inpaint_file"])
def test_each_entry_point_takes_the_shared_options_and_no_misspelt_one(name):
    function = getattr(patchmend, name)
    parameters = inspect.signature(function).parameters
    assert {entry.name for entry in fields(SharedOptions)} <= set(parameters)
    required = [None for it in parameters.values() if it.default is it.empty]
    with pytest.raises(TypeError, match=rf"^{name}\(\) got an unexpected keyword argument 'sead'"):
        function(*required, sead=1)


def test_a_type_checker_sees_the_options_and_the_kind_of_result(tmp_path):
    pytest.importorskip("mypy")
    program = """if True:
        import numpy as np, patchmend
        from PIL import Image
        picture: Image.Image = patchmend.inpaint(Image.new("L", (1, 1)), mask=[[0]], seed=1)
        patchmend.solve(np.ones((1, 1)), [[0]], "liu", grow=2).image.shape
        patchmend.inpaint(np.ones((1, 1)), [[0]], seed="one")
        patchmend.inpaint_frames([], [], progress=print)
        patchmend.inpaint_file("a.png", None, "b.png", rects=5)
    """
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", "-c", program]
    # Mypy cannot follow an editable install, and it refuses site-packages as its path.
    environment = os.environ | {"MYPYPATH": str(Path(__file__).parents[2] / "python")}
    found = subprocess.run(command, capture_output=True, text=True, cwd=tmp_path, env=environment)
    lines = {line.split(":")[1] for line in found.stdout.splitlines() if ": error" in line}
    assert lines == {"6", "7", "8"}, found.stdout + found.stderr
