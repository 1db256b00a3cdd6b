"""What an editor asks of a sequence: a stretch, frames in a folder, stopped runs and batches."""

import os
from pathlib import Path

import clips
import numpy as np
import pytest
from clips import FRAMES, RECT
from marked import pixels
from PIL import Image, ImageSequence
from sweeping import warnings_of

import patchmend
from patchmend._cli import main
from patchmend._workflows import saving

pytestmark = pytest.mark.usefixtures("folder")
SHOWN = [frame[..., :3] for frame in clips.marked(clips.pan())]
HOLE = clips.around((64, 96))
FLAGS = "--rect {},{},{},{}".format(*RECT)


def run(line):
    return main(f"{line} {FLAGS}".split())


def write_frames(folder="in", frames=SHOWN):
    os.mkdir(folder)
    for number, frame in enumerate(frames):
        Image.fromarray(frame).save(f"{folder}/{number}.png")


def contents(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def rgb(name):
    return clips.rgba(clips.decoded(name))[..., :3]


def changed(frames):
    return [number for number, frame in enumerate(frames) if (frame != SHOWN[number]).any()]


@pytest.mark.parametrize(
    ("frames", "numbers"),
    [
        ("2:5", [2, 3, 4]),
        (":2", [0, 1]),
        ("6:", [6, 7]),
        ("6:99", [6, 7]),
        ("0.08s:0.2s", [2, 3, 4]),
        ("0.1:0.21", [3, 4, 5]),
        ("0:00.24:1:00", [6, 7]),
        ("0m0.2s:1h", [5, 6, 7]),
        ((1, 3), [1, 2]),
        ((None, 0.08), [0, 1]),
    ],
)
def test_only_a_stretch_is_filled_and_the_rest_is_no_source(frames, numbers):
    clips.write("in.mkv", "ffv1", "bgr0", "va", start=5)
    assert not warnings_of("in.mkv", None, "out.mkv", rects=[RECT], frames=frames)
    found = rgb("out.mkv")
    assert (len(found), changed(found)) == (FRAMES, numbers)
    assert not (found[numbers] == (255, 0, 255)).all(axis=3).any()


def test_a_stretch_of_a_folder_or_an_animation(capsys):
    write_frames()
    first, *rest = map(Image.fromarray, SHOWN)
    first.save("in.png", save_all=True, append_images=rest, duration=[500, 100] * 4)
    assert run("in --sequence --frames 3:5 -o out") == 0
    assert run("in.png --sequence --frames 0.5s:1.1s -o out.png") == 0
    assert changed([pixels(f"out/{number}.png") for number in range(FRAMES)]) == [3, 4]
    assert changed([np.array(it) for it in ImageSequence.Iterator(Image.open("out.png"))]) == [1, 2]
    assert run("in --sequence --frames 1s:2s -o other") == 1
    assert "frames gives a time, but in has none" in capsys.readouterr().err
    assert not os.path.exists("other")


@pytest.mark.parametrize(
    ("image", "frames", "words"),
    [
        ("in.mkv", "5", "frames must be START:STOP, each a frame's number"),
        ("in.mkv", "-1:4", "frames must be START:STOP"),
        ("in.mkv", (1, float("nan")), "frames must be START:STOP"),
        ("in.mkv", "4:4", "frames must stop after they start, got '4:4'"),
        ("in.mkv", "2:4.5", "frames must be two numbers or two times"),
        ("in.mkv", "8:9", "frames 8:9 names none of in.mkv, which has 8, the last at 0.28 s"),
        ("photo.png", "1:2", "frames is for a video, but photo.png is one picture"),
    ],
)
def test_a_stretch_that_cannot_be_is_refused(image, frames, words):
    clips.write("in.mkv")
    with pytest.raises(ValueError, match=words):
        patchmend.inpaint_file(image, None, "out" + image[-4:], rects=[RECT], frames=frames)
    assert sorted(os.listdir()) == ["in.mkv", "mask.png", "photo.png"]


def test_a_frame_that_is_all_hole_is_passed_through(capsys):
    frames = [np.where(HOLE[..., None], np.uint8(255), frame) for frame in clips.pan()]
    frames[0][:] = frames[5][:] = 255
    clips.write("in.mkv", "ffv1", "bgr0", frames=frames)
    assert main(["in.mkv", "--color", "white", "-o", "out.mkv"]) == 0
    assert "the mask covers all of frame 0, 5 in in.mkv, which was left" in capsys.readouterr().err
    white = (rgb("out.mkv") == 255).all(axis=3).mean(axis=(1, 2))
    assert white.tolist() == [1, 0, 0, 0, 0, 1, 0, 0]
    assert main(["in.mkv", "--rect", "0,0,96,64", "-o", "all.mkv"]) == 1
    assert "covers all of every frame in in.mkv" in capsys.readouterr().err


@pytest.mark.parametrize("layout", ["bgr0", "gbrp16le"])
def test_a_video_is_written_as_a_folder_of_frames(layout, capsys):
    def prepare(_, video):
        video.set_display_rotation(90)

    clips.write("in.mkv", "ffv1", layout, "va", prepare=prepare)
    assert run("in.mkv -o frames/") == run("in.mkv -o out.mkv") == 0
    assert capsys.readouterr().err.endswith("frames: not kept: sound track 1 (aac)\n")
    assert sorted(os.listdir("frames")) == [f"00000{number}.png" for number in range(FRAMES)]
    assert Path("frames/000000.png").read_bytes()[24] == (16 if "16" in layout else 8)
    found = np.array([pixels(f"frames/00000{number}.png") for number in range(FRAMES)], int)
    assert np.abs(found - np.rot90(rgb("out.mkv"), axes=(1, 2))).max() <= ("16" in layout)


def stop_after(share):
    def progress(done):
        if done >= share:
            raise KeyboardInterrupt

    return progress


@pytest.mark.parametrize("image", ["in", "in.mkv"])
def test_a_stopped_run_is_finished_by_a_second_with_the_same_frames(image):
    write_frames()
    clips.write("in.mkv", "ffv1", "bgr0")
    how = {"rects": [RECT], "sequence": True}
    patchmend.inpaint_file(image, None, "whole", **how)
    with pytest.raises(KeyboardInterrupt):
        patchmend.inpaint_file(image, None, "out", **how, progress=stop_after(0.5))
    before = {path: path.stat().st_ino for path in Path("out").iterdir()}
    assert len(before) == FRAMES // 2
    assert not warnings_of(image, None, "out", **how)
    assert contents("out") == contents("whole")
    assert before == {path: path.stat().st_ino for path in before}
    with pytest.raises(FileExistsError, match="--overwrite"):
        patchmend.inpaint_file(image, None, "out", **how)
    max(Path("out").iterdir()).unlink()
    assert "and 6 more, which this run would have made differently" in warnings_of(
        image, None, "out", **how, grow=2
    )


def test_a_run_in_place_replaces_no_original_until_all_are_done(monkeypatch):
    write_frames()
    originals, how = contents("in"), {"rects": [RECT], "sequence": True}
    patchmend.inpaint_file("in", None, "whole", **how)
    with pytest.raises(FileExistsError, match="--overwrite"):
        patchmend.inpaint_file("in", None, "in", **how)
    with pytest.raises(KeyboardInterrupt):
        patchmend.inpaint_file("in", None, "in", **how, overwrite=True, progress=stop_after(0.9))
    assert contents("in") == originals

    renames, replace = [], os.replace

    def interrupted(*paths):
        renames.append(paths)
        if len(renames) == 3:
            raise KeyboardInterrupt
        replace(*paths)

    os.chmod("in/1.png", 0o640)
    monkeypatch.setattr(os, "replace", interrupted)
    with pytest.raises(KeyboardInterrupt):
        patchmend.inpaint_file("in", None, "in", **how, overwrite=True)
    assert contents("in") == contents("whole")
    assert os.name == "nt" or os.stat("in/1.png").st_mode & 0o777 == 0o640


def test_what_a_killed_run_in_place_left_is_swept():
    part = Path(f".patchmend-{'0' * 16}.part")
    part.write_text("locked")
    part.with_suffix(".waiting").mkdir()
    (part.with_suffix(".waiting") / "0.part").touch()
    saving.sweep(Path())
    assert sorted(os.listdir()) == ["mask.png", "photo.png"]


def test_a_folder_of_videos_is_a_batch(capsys):
    for name in ("in", "masks", "masks/b"):
        os.mkdir(name)
    clips.write("in/a.mkv", "ffv1", "bgr0")
    clips.write("in/b.ts", order="va")
    Image.fromarray(SHOWN[0]).save("in/c.png")
    Path("in/d.mp4").write_text("junk")
    clips.write("masks/a.mp4", frames=[np.dstack([255 * HOLE.view("u1")] * 4)] * FRAMES)
    for name in ("c", "d", *(f"b/{number}" for number in range(FRAMES))):
        Image.fromarray(HOLE).save(f"masks/{name}.png")
    line = ["in", "masks", "-o", "out", "--frames", "1:", "--codec", "ffv1"]
    assert main(line) == main(line) == 1
    assert [it for it in capsys.readouterr().err.splitlines() if "done" in it] == [
        "patchmend: 3 done, 0 skipped, 1 failed",
        "patchmend: 0 done, 3 skipped, 1 failed",
    ]
    assert sorted(os.listdir("out")) == ["a.mkv", "b.mkv", "c.png"]
    assert changed(rgb("out/a.mkv")) == list(range(1, FRAMES))
    assert clips.codec_of("out/b.mkv") == "ffv1"
    assert (rgb("out/b.mkv")[:, 24, 32, 1] < 30).tolist() == [True] + [False] * (FRAMES - 1)
