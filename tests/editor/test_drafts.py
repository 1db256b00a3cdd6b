"""No work is lost in silence: when drafts are written, and that they open whole."""

import io
import json
import os
import shlex
import shutil
import signal
import sys
import zipfile
from pathlib import Path

import clips
import numpy as np
import pytest
import tifffile
from asking import RECT, Client, error
from brushing import served, started
from helpers import landscape, scene
from marked import encoded, pixels
from PIL import Image

from patchmend._editor import drafts as keeping
from patchmend._editor.opening import of_command
from patchmend._workflows.settings import Settings

pytestmark = pytest.mark.usefixtures("folder")
STORED = Path(__file__).with_name("drafts")


def kept(server):
    server._workspace.end()
    return server._workspace.state()["kept"][-1]["path"]


def all_of(client):
    """What a draft must bring back."""
    about = client.picture
    sides, layers = (0, 0, about["width"], about["height"]), ["now", "before", "painted"]
    layers += ["avoided", "pending"] * ("clip" not in about)
    frames = range(about["clip"]["count"]) if "clip" in about else [0]
    shown = [client.box(it, 0, sides, frame=frame).body for it in layers for frame in frames]
    fills = [{**it, "number": None} for it in about["fills"]]
    return shown, fills, about.get("search"), about["name"]


def work_on_a_picture(client):
    client.edit("reframe", margins=[6, 0, 0, 4], degrees=2)
    client.edit(**RECT)
    client.edit("line", fill=2, points=[[20, 22], [35, 24]])
    client.edit("mirror", fill=2, mirror=False)
    client.edit("copy", fill=1, offset=[20, -15])
    client.edit("paint", points=[[15, 40], [25, 50]], method="criminisi")
    client.load(encoded(Image.fromarray(scene(30, 30)), "PNG"), "b.png", role="reference", fill=3)
    client.edit("avoid", points=[[60, 5], [66, 9]])
    client.edit("mark", points=[[50, 8], [55, 12]])


def work_on_a_folder(client):
    client.edit(**RECT)
    client.edit("step", index=1, carry=True)
    client.edit("step", index=0)


def work_on_a_clip(client):
    client.edit(**RECT, frame=2)
    client.edit("track", fill=1)
    client.edit("erase", points=[[0, 0], [33, 64]], frame=5)
    client.edit("paint", points=[[60, 40], [70, 50]])
    client.edit("trim", fill=2, frame=3)


def inputs():
    os.mkdir("in")
    for seed in 0, 1:
        Image.fromarray(scene(seed=seed)).save(f"in/{seed}.png")
    clips.write("a.mkv", "ffv1", "bgr0", frames=clips.pan(6))


JOBS = {"photo.png": work_on_a_picture, "in": work_on_a_folder, "a.mkv": work_on_a_clip}


@pytest.mark.parametrize("name", JOBS)
def test_a_draft_brings_all_back(name):
    inputs()
    with served(name) as server:
        JOBS[name](client := Client(server))
        before, path = all_of(client), kept(server)
    os.remove("photo.png")
    shutil.rmtree("in")
    shutil.move("a.mkv", Path(path).parent)
    with served(path) as server:
        client = Client(server)
        assert all_of(client) == before
        assert client.picture["unsaved"]
        client.edit("delete", fill=len(before[1]))


@pytest.mark.parametrize("path", sorted(STORED.glob("*.patchmend")), ids=lambda it: it.stem)
def test_the_drafts_of_each_format_still_open(path):
    """Beside each is what the page showed when it was kept."""
    wanted = json.loads(path.with_suffix(".json").read_text())
    with served(path) as server:
        shown, fills, *_ = all_of(Client(server))
    assert [{name: it[name] for name in wanted["fills"][0]} for it in fills] == wanted["fills"]
    sums = [int(np.frombuffer(it, np.uint8).sum()) for it in shown]
    np.testing.assert_allclose(sums, wanted["sums"], atol=20)


def test_every_format_has_its_drafts():
    assert {it.name for it in STORED.glob("*.patchmend")} == {
        f"{version}-{kind}.patchmend"
        for version in range(1, keeping.archive.FORMAT + 1)
        for kind in ("picture", "folder", "clip")
    }


def test_a_draft_has_the_depth_and_what_lay_beside_the_file():
    heights = 500 + landscape(60, 72)[..., 0].astype(np.float32)
    heights[:, :33] = -1
    tifffile.imwrite("a.tif", heights)
    Path("a.tif.aux.xml").write_text("<NoDataValue>-1</NoDataValue>")
    with served("a.tif", "first.tif") as server:
        (client := Client(server)).edit("mark", points=RECT["points"])
        path = keeping.keep(server._workspace.document(client.picture["key"]))
        client.edit("apply")
        client.post("save")
    with served(path, "second.tif") as server:
        (client := Client(server)).edit("apply")
        client.post("save")
    np.testing.assert_array_equal(*map(tifffile.imread, ("first.tif", "second.tif")))
    assert tifffile.imread("second.tif")[20:28, 30:40].min() > 400


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a signal")
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP"])
def test_stopping_the_command_keeps_the_work_and_says_where(name, folder, monkeypatch):
    os.mkdir("temporary")
    monkeypatch.setenv("TMPDIR", str(folder / "temporary"))
    with started(["photo.png"], folder / "my state") as run:
        (client := Client(run.stdout.readline().strip())).edit(**RECT)
        wanted = client.shown()[..., :3]
        assert os.listdir("temporary")
        run.send_signal(getattr(signal, name))
        said, errors = run.communicate(timeout=60)
    assert not os.listdir("temporary")
    assert (errors, said.partition(": ")[0]) == ("", "Unsaved work is kept. To go on")
    with served(shlex.split(said)[-1], "out.png") as server:
        Client(server).post("save")
    np.testing.assert_array_equal(pixels("out.png"), wanted)


def test_saved_or_untouched_work_needs_no_draft(drafts):
    with served("photo.png", "out.png") as server:
        (client := Client(server)).edit(**RECT)
        client.post("save")
        server._workspace.end()
    with served("photo.png", mask="mask.png") as server:
        server._workspace.end()
    assert not drafts.exists()


def test_opening_another_file_keeps_the_work_unless_it_was_seen_and_dropped(drafts):
    other = Path("mask.png").read_bytes()
    with served("photo.png") as server:
        client = Client(server)
        seen = client.edit(**RECT)["revision"]
        client.edit("paint", points=[[5, 5], [9, 9]])  # in another window
        wanted = client.shown()
        (draft,) = json.loads(client.open(other, "b.png", dropped=seen).body)["kept"]
        assert client.open(Path(draft["path"]).read_bytes(), "x.patchmend").status == 200
        np.testing.assert_array_equal(client.shown(), wanted)
        client.open(other, "b.png", dropped=client.edit(**RECT)["revision"])
    assert [str(it) for it in drafts.iterdir()] == [draft["path"]]


def test_work_that_cannot_be_kept_is_not_replaced(drafts, monkeypatch):
    drafts.write_text("in the way")
    with served("photo.png") as server:
        (client := Client(server)).edit(**RECT)
        with monkeypatch.context() as patch:
            patch.setattr(keeping, "_places", lambda: [drafts])
            assert (
                "cannot keep the work" in error(client.open(Path("mask.png").read_bytes(), "b"))[1]
            )
        assert client.picture["unsaved"]
        assert Path(kept(server)).parent == Path.cwd()


def rewritten(path, change):
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(file := io.BytesIO(), "w") as new:
        change(index := json.loads(old.read("work.json")))
        for name in old.namelist():
            new.writestr(name, json.dumps(index) if name == "work.json" else old.read(name))
    return file.getvalue()


def test_a_bad_draft_is_explained_and_an_uploaded_one_names_no_path():
    good = STORED / "1-picture.patchmend"
    with served("photo.png") as server:
        for data, words in [
            (good.read_bytes()[:-30], "it is damaged"),
            (rewritten(good, lambda it: it.update(format=99)), "format 99, but this patchmend"),
            (rewritten(good, lambda it: it["picture"].pop("fills")), "it is damaged"),
            (
                rewritten(good, lambda it: it["picture"]["marked"].update(box=[0, 0, 9, 9])),
                "damaged",
            ),
            (rewritten(good, lambda it: it["picture"].update(framings=[])), "must be between"),
            ((STORED / "1-folder.patchmend").read_bytes(), "opened with patchmend --brush"),
            ((STORED / "1-clip.patchmend").read_bytes(), "opened with patchmend --brush"),
        ]:
            status, message = error((client := Client(server)).open(data, "a.patchmend"))
            assert (status, words in message) == (400, True), message
        assert client.picture["name"] == "photo.png"
    shutil.copy(STORED / "1-clip.patchmend", "moved.patchmend")
    with pytest.raises(ValueError, match="its clip is not at"):
        of_command(Path("moved.patchmend"), None, None, Settings())
