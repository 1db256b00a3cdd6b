"""The brush page's server: who may ask, what it shows, and what it saves."""

import io
import json
import os
import re
import socket
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from urllib.parse import urlsplit

import imagecodecs
import marked
import numpy as np
import pytest
import tifffile
from asking import RECT, Client, error
from brushing import command, served
from helpers import box, landscape, scene
from marked import pixels
from PIL import Image

import patchmend
from patchmend._cli import brush, main
from patchmend._editor import routes
from patchmend._editor.picture import filling as solving

pytestmark = pytest.mark.usefixtures("folder")
HOLE = box((60, 72), 20, 30, 28, 40)


@pytest.fixture
def client():
    with served("photo.png") as server:
        yield Client(server)


def test_it_listens_on_the_loopback_address_with_a_new_token():
    with served() as first, served() as second:
        assert first.listener.getsockname()[0] == "127.0.0.1"
        tokens = {urlsplit(server.address).path for server in (first, second)}
    assert len(tokens) == 2
    assert min(map(len, tokens)) > 32


def test_only_the_page_gets_an_answer(client):
    home, port, token = client.address.netloc, client.address.port, client.address.path
    edit = json.dumps({"key": client.picture["key"], **RECT})
    strangers = [
        (root, {}) for root in ("/", "/wrong/", token[:-2] + "/", token[:-1] + "x/", "/%ff/")
    ]
    strangers += [(token, {"Host": it}) for it in (f"example.test:{port}", "127.0.0.1", "")]
    origins = "http://example.test", "null", f"https://{home}", f"http://127.0.0.1:{port + 1}"
    strangers += [(token, {"Origin": it}) for it in origins]
    for root, headers in strangers:
        for path, body in (("", None), ("main.js", None), ("api/state", None), ("api/edit", edit)):
            answer = client.ask(root + path, body, **headers)
            assert answer.status == 403
            assert token.encode() not in answer.body
    assert client.picture["undo"] == 0
    for host in (home, f"localhost:{port}"):
        assert client.ask("api/edit", edit, Host=host, Origin=f"http://{host}").status == 200
    assert "default-src 'self'" in client.ask("").headers["Content-Security-Policy"]


def test_no_request_names_a_path(client, folder):
    for path in ("../guard.py", "..%2Fguard.py", "%2e%2e/routes.py", "photo.png", "api/../../x"):
        assert client.ask(path).status == 404
    before = {path: path.read_bytes() for path in folder.iterdir()}
    assert client.open(b"", str(folder / "photo.png")).status == 400
    for name in (str(folder / "mask.png"), "..\\..\\mask.png", "a/../ma\r\nsk.png"):
        assert client.open(Path("photo.png").read_bytes(), name).status == 200
        client.post("edit", **RECT)
        assert "no output was named" in error(client.post("save", output="out.png"))[1]
        about = json.loads(client.post("download", suffix=".png").headers["Patchmend-File"])
        assert about["name"] == "mask-mended.png"
    assert client.post("download", suffix="/../out.png").status == 400
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


BAD_EDITS = [
    ({"action": "smudge"}, "action must be one of"),
    ({"action": ["paint"]}, "action must be one of"),
    ({"action": "retry"}, "no stroke"),
    ({"points": None}, "points must be"),
    ({"points": []}, "pairs of x and y"),
    ({"points": [[1, 2, 3]]}, "pairs of x and y"),
    ({"points": [[1, 2]] * 20_001}, "1 to 20,000"),
    ({"points": [[1, float("nan")]]}, "must lie within"),
    ({"points": [[1, 1e300]], "size": 3}, "must lie within"),
    *(({"size": size}, "size must be between") for size in (0, 1e9, "9", float("nan"))),
    ({"method": "magic"}, "method must be one of"),
    ({"quality": "superb"}, "quality must be one of"),
    ({"points": [[0, 0], [72, 60]]}, "nothing is left"),
    *(
        ({"action": it, "fill": 9}, "one of the fills")
        for it in ("paint", "delete", "vary", "line")
    ),
    ({"action": "copy", "offset": [1]}, "offset must be 2 integers"),
    ({"action": "choose", "variation": 0}, "one of those on offer"),
    ({"action": "find", "kind": "logo"}, "specks or dust"),
    ({"action": "find", "kind": "specks", "sensitivity": 2}, "sensitivity must be between"),
    ({"action": "reframe", "degrees": 90}, "at most 45 degrees"),
    ({"action": "reframe", "margins": [0, 0, -1, 0]}, "margins must be between"),
    ({"action": "reframe", "margins": [10**5] * 4}, "passes the limit"),
]


def test_a_bad_request_is_explained_and_changes_nothing(client):
    for fields, words in BAD_EDITS:
        status, message = error(client.post("edit", **RECT | fields))
        assert (status, words in message) == (400, True), message
    for body in (b"", b"[1]", b"\xff", b"[" * 10**5):
        assert error(client.ask("api/edit", body)) == (400, "the request must be a JSON object")
    for level, sides in [
        (0, (0, 0, 73, 9)),
        (1, (0, 0, 37, 9)),
        (0, (5, 5, 5, 9)),
        (-1, (0, 0, 1, 1)),
    ]:
        assert client.box("now", level, sides).status == 400
    assert client.box("last").status == 400
    assert client.post("edit", **RECT, key="of an earlier picture").status == 409
    assert client.post("edit", **RECT, sheet="before it was extended").status == 409
    small, black = (marked.encoded(Image.new("L", it), "PNG") for it in ((9, 9), (72, 60)))
    assert "must match photo.png" in error(client.load(small, "m.png", role="mask"))[1]
    assert "marks nothing" in error(client.load(black, "m.png", role="mask"))[1]
    assert "patchmend --brush a.mp4" in error(client.open(b"", "a.mp4"))[1]
    assert client.picture["undo"] == 0


def test_a_bad_file_leaves_the_work_as_it_was(monkeypatch):
    monkeypatch.setattr(routes, "MOST_UPLOAD_BYTES", 20_000)
    with served("photo.png", max_pixels=5000) as server:
        client, good = Client(server), Path("photo.png").read_bytes()
        client.post("edit", **RECT)
        picture, before = client.picture, client.shown()
        for data, status, words in [
            (b"", 400, "cannot read a.png: it is empty"),
            (b"words", 400, "it is not a PNG"),
            (good[:5000], 400, "cannot read a.png"),
            (marked.encoded(Image.new("L", (90, 90)), "PNG"), 400, "over the limit of 5,000"),
            (good + bytes(20_000), 413, "the limit is 0.02 MB"),
            (iter([good, bytes(20_000)]), 413, "the limit is"),  # which does not say its length
        ]:
            found, message = error(client.open(data, "a.png"))
            assert (found, words in message) == (status, True), message
        assert client.picture == picture
        np.testing.assert_array_equal(client.shown(), before)


def test_an_edit_names_the_box_that_changed(client):
    answer = json.loads(client.post("edit", **RECT).body)
    assert (answer["changed"], answer["marked"]) == ([30, 20, 40, 28], None)
    np.testing.assert_array_equal(client.shown()[..., :3], patchmend.inpaint(scene(), HOLE))
    np.testing.assert_array_equal(client.shown("before")[..., :3], scene())
    np.testing.assert_array_equal(client.shown("painted")[..., 0], 255 * HOLE)
    for fields in ({"action": "avoid", "points": [[0, 0], [2, 3]]}, {"action": "undo"}):
        assert json.loads(client.post("edit", **fields).body)["marked"] == [0, 0, 2, 3]


def test_the_method_and_the_quality_are_used_with_the_flags_parameters():
    image, hole = landscape(90, 120), box((90, 120), 20, 30, 60, 70)
    Image.fromarray(image).save("wide.png")
    flags = patchmend.Criminisi(patch_size=5)
    with served("wide.png", method=flags, seed=4) as server:
        client = Client(server)
        for name, method in ("criminisi", flags), ("auto", patchmend.Auto(quality="best")):
            points = [[30, 20], [70, 60]]
            client.post("edit", action="paint", points=points, method=name, quality="best")
            shown = client.shown(sides=(0, 0, 120, 90))[..., :3]
            np.testing.assert_array_equal(shown, patchmend.inpaint(image, hole, method, seed=4))
            client.post("edit", action="undo")


def test_a_fill_reports_its_progress_and_can_be_cancelled(client, monkeypatch):
    started = threading.Event()

    def endless(*arguments):
        while True:
            arguments[2].progress(0.25)
            started.set()
            time.sleep(0.01)

    with ThreadPoolExecutor(1) as pool, monkeypatch.context() as patch:
        patch.setattr(solving, "solve_variations", endless)
        filling = pool.submit(client.post, "edit", **RECT)
        started.wait(60)
        progress = json.loads(client.ask("api/state").body)["progress"]
        second = client.post("edit", action="undo")
        client.post("cancel")
        assert json.loads(filling.result().body)["cancelled"]
    assert (progress, second.status, client.picture["undo"]) == (0.25, 409, 0)
    assert client.post("edit", **RECT).status == 200


@pytest.mark.parametrize("level", [1, 2, 4])
def test_a_level_is_the_mean_of_its_pixels(level):
    image, side = landscape(128, 130), 1 << level
    Image.fromarray(image).save("large.png")
    with served("large.png") as server:
        shown = Client(server).shown("now", level, (1, 2, 1 + 128 // side, 5))
    means = image[:, :128].reshape(-1, side, 128 // side, side, 3).mean(axis=(1, 3))
    assert np.abs(shown[:, :-1, :3] - means[2:5, 1:]).max() < (1.01 if level < 4 else 6)
    assert np.abs(shown[0, -1, :3] - image[2 * side : 3 * side, 128:].mean(axis=(0, 1))).max() < 15


def test_every_kind_of_picture_is_shown_as_it_looks(client):
    def shown(data):
        assert client.open(data, "a").status == 200
        return client.shown()

    def tiff(values, **options):
        tifffile.imwrite(file := io.BytesIO(), values, **options)
        return file.getvalue()

    rgb, ramp = scene(), np.tile(np.linspace(0, 1, 72), (60, 1))
    for data in (
        imagecodecs.png_encode(rgb * np.uint16(257)),
        tiff(rgb / np.float32(255), photometric="rgb"),
        marked.encoded(Image.fromarray(rgb).convert("CMYK"), "TIFF"),
        tiff(np.dstack([rgb, rgb]), photometric="minisblack", planarconfig="contig"),
    ):
        assert np.abs(shown(data)[..., :3] - rgb).max() <= 1
    layered = np.dstack([rgb, (255 * ramp).astype(np.uint8)])
    np.testing.assert_array_equal(shown(imagecodecs.png_encode(layered)), layered)
    linear = shown(marked.png_with((b"gAMA", (100_000).to_bytes(4, "big"))))
    assert np.abs(linear[..., :3] - (269 * (rgb / 255) ** (1 / 2.4) - 14)).max() < 4
    heights = np.where(HOLE, -9999, 800 + 50 * ramp).astype(np.float32)
    ground = shown(tiff(heights, extratags=[(42113, 2, 0, "-9999", True)]))
    assert np.abs(ground[0, :, 0] - 255 * ramp[0]).max() <= 1
    np.testing.assert_array_equal(ground[..., 3] == 0, HOLE)
    client.post("edit", **RECT)
    assert client.shown()[..., 3].all()
    assert client.picture["suffix"] == ".tif"


def make(name):
    if name == "deep.png":
        Path(name).write_bytes(imagecodecs.png_encode(scene() * np.uint16(251)))
    elif name == "palette.png":
        Image.fromarray(scene()).quantize(16).save(name)
    elif name == "heights.tif":
        tags = [(42113, 2, 0, "128", True), (33550, 12, 3, (10, 10, 0), True)]
        tifffile.imwrite(name, scene()[..., 0].astype(np.float32), extratags=tags)
    elif name == "turned.jpg":
        marked.save(name, marked.exif_with_note({274: 6}, marked.PREVIEW))
    else:
        marked.save(name)


@pytest.mark.parametrize(
    ("name", "suffix"),
    [
        *((f"a{it}", it) for it in (".jpg", ".png", ".tif", ".webp")),
        *(("a.heic", ".png"), ("turned.jpg", ".jpg"), ("deep.png", ".png"), ("deep.png", ".jpg")),
        *(("palette.png", ".png"), ("heights.tif", ".tif")),
    ],
)
def test_a_saved_file_is_the_command_s_byte_for_byte(name, suffix):
    make(name)
    output = f"{Path(name).stem}-mended{suffix}"
    notes = marked.fill(name, output)
    with served(name, "saved" + suffix) as server:
        client = Client(server)
        client.post("edit", action="paint", points=[[3, 3], [20, 50]], size=9)
        client.post("edit", action="undo")
        client.post("edit", **RECT)
        assert client.post("save").status == 200
        client.open(Path(name).read_bytes(), name)
        client.post("edit", **RECT)
        answers = [client.post("download", suffix=suffix) for _ in range(2)]
    for answer in answers:
        assert answer.body == Path(output).read_bytes() == Path("saved" + suffix).read_bytes()
        about = json.loads(answer.headers["Patchmend-File"])
        assert (about["name"], "\n".join(about["warnings"])) == (output, notes)


def test_the_mask_is_what_is_painted(client):
    client.post("edit", **RECT)
    answer = client.post("download", mask=True)
    np.testing.assert_array_equal(pixels(io.BytesIO(answer.body)), 255 * HOLE)
    assert json.loads(answer.headers["Patchmend-File"])["name"] == "photo.mask.png"
    assert client.picture["unsaved"]


def test_only_its_own_output_is_replaced():
    with served("photo.png", "out.png") as server:
        client = Client(server)
        client.post("edit", **RECT)
        Path("out.png").write_text("made meanwhile")
        assert "exists" in error(client.post("save"))[1]
        assert (Path("out.png").read_text(), client.picture["unsaved"]) == ("made meanwhile", True)
        os.remove("out.png")
        client.post("save")
        assert not client.picture["unsaved"]
        client.post("edit", action="undo")
        assert client.picture["unsaved"]
        client.post("save")
        np.testing.assert_array_equal(pixels("out.png"), scene())
        client.open(Path("mask.png").read_bytes(), "photo.png")
        assert client.post("save").status == 400


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a signal")
def test_the_command_replaces_the_original_if_asked():
    with command("photo.png", "-o", "photo.png", "--overwrite") as address:
        assert re.fullmatch(r"http://127\.0\.0\.1:\d+/[\w-]+/", address)
        client = Client(address)
        client.post("edit", **RECT)
        np.testing.assert_array_equal(pixels("photo.png"), scene())
        client.post("save")
    np.testing.assert_array_equal(pixels("photo.png"), patchmend.inpaint(scene(), HOLE))


@pytest.mark.parametrize(
    ("line", "code", "words"),
    [
        ("--brush photo.png -o photo.png", 1, "photo.png exists"),
        ("--brush photo.png -o out.xyz", 1, "must end in"),
        ("--brush absent.png", 1, "cannot open absent.png"),
        ("--brush . -o .", 1, "itself needs --overwrite"),
        ("--brush . -o photo.png", 1, "must be one too"),
        ("--brush photo.png absent.png", 1, "cannot open absent.png"),
        ("--brush photo.png mask.png -o mask.png --overwrite", 1, "it is the mask"),
        ("--brush photo.png --crf 20", 1, "crf is for a video"),
        ("--brush --port {port}", 1, "cannot listen on port"),
        ("--brush --port 70000", 2, "between 0 and 65535"),
        ("--brush -o out.png", 2, "-o needs an IMAGE"),
        ("--brush photo.png --grow 2", 2, "--grow does not apply"),
        ("photo.png mask.png -o out.png --no-browser", 2, "only with --brush"),
        ("photo.png mask.png", 2, "required: -o"),
        ("-o out.png", 2, "required: IMAGE"),
    ],
)
def test_bad_usage(line, code, words, capsys, monkeypatch):
    monkeypatch.setattr("uvicorn.Server.run", lambda *_: pytest.fail("it was served"))
    with socket.create_server(("127.0.0.1", 0)) as taken:
        try:
            found = main(line.format(port=taken.getsockname()[1]).split())
        except SystemExit as stop:
            found = stop.code
    assert (found, words in capsys.readouterr().err) == (code, True)


def test_without_the_extra(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "uvicorn", None)
    assert main(["--brush"]) == 1
    assert "'brush' extra" in capsys.readouterr().err


@pytest.mark.parametrize(("flags", "count"), [([], 1), (["--no-browser"], 0)])
def test_a_browser_is_opened_at_the_address(flags, count, monkeypatch, capsys):
    opened = []
    monkeypatch.setenv("DISPLAY", ":0")
    monkeypatch.setattr(brush.webbrowser, "open", opened.append)
    monkeypatch.setattr("uvicorn.Server.run", lambda *_: None)
    earlier = set(threading.enumerate())
    assert main(["--brush", *flags]) == 0
    for thread in set(threading.enumerate()) - earlier:
        thread.join()
    assert opened == capsys.readouterr().out.split() * count
