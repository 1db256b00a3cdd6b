"""A folder of pictures, through the server."""

import io
import json
import os
import zipfile
from pathlib import Path

import marked
import numpy as np
import pytest
from asking import RECT, Client, error
from brushing import served
from helpers import box, scene
from marked import pixels
from PIL import Image

import patchmend

HOLE = box((60, 72), 20, 30, 28, 40)


@pytest.fixture(autouse=True)
def pictures(folder):
    os.mkdir("in")
    for seed in 1, 2, 10:
        Image.fromarray(scene(seed=seed)).save(f"in/{seed}.png")
    Image.fromarray(scene()).save("in/1.mask.png")


def names(client):
    return client.picture["folder"]["names"]


def test_work_stays_with_its_picture_and_all_are_saved():
    with served("in", "out") as server:
        client = Client(server)
        assert names(client) == ["1.png", "2.png", "10.png"]
        assert "no picture has a fill" in error(client.post("save", all=True))[1]
        client.edit(**RECT)
        client.edit("step", index=1)
        assert client.picture["painted"] is None
        client.edit("step", index=0)
        client.post("download", suffix=".png")  # which is no reason to leave it out below
        Path("in/1.png").write_text("replaced meanwhile")
        client.edit("step", index=2, carry=True)
        assert client.picture["folder"]["unsaved"] == ["10.png"]
        assert json.loads(client.post("save", all=True).body)["name"] == "2 pictures in out"
        assert not client.picture["unsaved"]
        client.edit("step", index=0)
        client.edit("undo")
        np.testing.assert_array_equal(client.shown()[..., :3], scene(seed=1))
    assert sorted(os.listdir("out")) == ["1.png", "10.png"]
    for seed in 1, 10:
        wanted = patchmend.inpaint(scene(seed=seed), HOLE)
        np.testing.assert_array_equal(pixels(f"out/{seed}.png"), wanted)


def test_a_mask_is_carried_past_what_it_does_not_fit_and_onto_a_turned_picture():
    Path("in/3.png").write_text("no picture")
    Image.fromarray(scene(50, 50)).save("in/2.png")
    Image.fromarray(scene()).save("in/4.png", exif=marked.exif_with_note({274: 6}, b""))
    with served("in") as server:
        client = Client(server)
        client.edit(**RECT)
        assert "2.png is of another size" in client.edit("step", index=1, carry=True)["warnings"][0]
        answer = client.edit("step", index=2, carry=True, wait=True)
        assert "cannot read" in answer["warnings"][0]
        assert [answer["picture"][it] for it in ("name", "painted")] == ["4.png", None]
        waiting = client.shown("pending", sides=(0, 0, 60, 72))[..., 0] > 0
        np.testing.assert_array_equal(waiting, np.rot90(HOLE, -1))


def test_one_file_that_cannot_be_saved_stops_no_other():
    os.mkdir("out")
    Path("out/1.png").write_text("another's")
    with served("in", "out") as server:
        client = Client(server)
        client.edit(**RECT)
        client.edit("step", index=1, carry=True)
        message = error(client.post("save", all=True))[1]
        assert client.picture["folder"]["unsaved"] == ["1.png"]
    assert message.startswith(f"1 saved, 1 not:\n{Path('out/1.png')} exists")
    assert (Path("out/1.png").read_text(), os.path.exists("out/2.png")) == ("another's", True)


def test_without_an_output_all_are_downloaded_as_one_file():
    with served("in") as server:
        client = Client(server)
        client.edit(**RECT)
        client.edit("step", index=1, carry=True)
        about = json.loads(client.post("download", all=True).body)
        assert (about["name"], client.picture["unsaved"]) == (
            "in-mended.zip",
            True,
        )  # until it is sent
        assert client.ask("api/handed?ticket=photo.png").status == 409
        archive = zipfile.ZipFile(
            io.BytesIO(client.ask(f"api/handed?ticket={about['ticket']}").body)
        )
    assert not server._workspace.state()["picture"]["unsaved"]
    assert archive.namelist() == ["1.png", "2.png"]
    np.testing.assert_array_equal(
        pixels(archive.open("2.png")), patchmend.inpaint(scene(seed=2), HOLE)
    )
