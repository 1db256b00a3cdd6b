"""Videos, animations and folders of frames, on the command line."""

import os
import re
import signal
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import av
import numpy as np
import pytest
import tifffile
from helpers import box, landscape, psnr
from marked import PROFILE, pixels
from PIL import Image, ImageSequence

import patchmend
from patchmend._cli import main

pytestmark = pytest.mark.usefixtures("folder")
LOGO, RECT = box((96, 128), 31, 49, 55, 73), "--rect 49,31,24,24"
TRUTH = [landscape(96, 240)[:, 6 * n : 6 * n + 128] for n in range(14)]
SHOWN = [np.where(LOGO[..., None], np.uint8([255, 0, 255]), frame) for frame in TRUTH]
TIMES = [40 * n + 13 * (n > 5) for n in range(14)]  # in milliseconds, and uneven
TAGS = {"color_range": 1, "colorspace": 1, "color_primaries": 9, "color_trc": 18}


def run(line):
    return main(line.split())


def write_video(name, frames=SHOWN, codec="ffv1", layout="yuv420p", turn=0, sound=None, **options):
    with av.open(name, "w", container_options=options) as file:
        file.metadata["title"] = "Été"
        stream = file.add_stream(codec, 25, options={"crf": "10"} if codec == "libx264" else {})
        coder = stream.codec_context
        coder.height, coder.width, coder.pix_fmt = *frames[0].shape[:2], layout
        stream.time_base = coder.time_base = Fraction(1, 1000)
        for tag, value in TAGS.items() if "yuv" in layout else ():
            setattr(coder, tag, value)
        if turn:
            stream.set_display_rotation(turn)
        if sound:
            audio = file.add_stream(sound, 48000, layout="mono")
            wave = av.AudioFrame.from_ndarray(
                np.sin(np.arange(26000, dtype="f4") / 9)[None], "flt", "mono"
            )
            wave.sample_rate, wave.pts = 48000, 0
            file.mux([*audio.encode(wave), *audio.encode()])
        for shown, time in zip(frames, TIMES, strict=False):
            frame = av.VideoFrame.from_ndarray(np.ascontiguousarray(shown), "rgb24")
            frame = frame.reformat(format=layout, dst_colorspace="ITU709")
            frame.pts, frame.time_base = time, Fraction(1, 1000)
            file.mux(stream.encode(frame))
        file.mux(stream.encode())


def frames_of(name):
    with av.open(name) as file:
        return list(file.decode(video=0))


def rgb(name):
    return np.array([frame.to_ndarray(format="rgb24") for frame in frames_of(name)])


def sound_of(name):
    with av.open(name) as file:
        return [
            (bytes(it), round(it.pts * it.time_base, 2)) for it in file.demux(audio=0) if it.size
        ]


def quality(result, truth, where=LOGO):
    return min(psnr(a, b, where) for a, b in zip(result, truth, strict=True))


@pytest.mark.parametrize(("suffix", "turn"), [("mp4", 0), ("mov", 90), ("mkv", 180), ("mp4", -90)])
def test_a_video_keeps_its_sound_times_rotation_and_tags(suffix, turn, capsys):
    for name, frames in (("in", SHOWN), ("truth", TRUTH)):
        stored = [np.rot90(frame, -turn // 90) for frame in frames]
        write_video(f"{name}.{suffix}", stored, "libx264", turn=turn, sound="aac")
    assert run(f"in.{suffix} {RECT} --grow 3 -o out.{suffix}") == 0
    assert not capsys.readouterr().err
    before, after = frames_of(f"in.{suffix}"), frames_of(f"out.{suffix}")
    for name in ("time", "rotation", "width", *TAGS):
        assert [getattr(it, name) for it in after] == [getattr(it, name) for it in before]
    assert (after[0].rotation % 360, after[0].color_trc) == (turn % 360, 18)
    assert sound_of(f"out.{suffix}") == sound_of(f"in.{suffix}")
    with av.open(f"out.{suffix}") as file:
        assert file.metadata["title"] == "Été"
    assert quality(rgb(f"out.{suffix}"), rgb(f"truth.{suffix}"), np.rot90(LOGO, -turn // 90)) > 29


@pytest.mark.parametrize("layout", ["yuv420p", "yuv422p10le", "bgr0", "gray"])
def test_a_lossless_video_is_exact_outside_and_blind_to_what_is_inside(layout):
    for name, frames in (
        ("a", SHOWN),
        ("b", [it * ~LOGO[..., None] for it in SHOWN]),
        ("truth", TRUTH),
    ):
        write_video(f"{name}.mkv", frames, layout=layout)
    assert run(f"a.mkv {RECT} --grow 3 -o 1.mkv") == run(f"b.mkv {RECT} --grow 3 -o 2.mkv") == 0
    assert frames_of("1.mkv")[0].format.name == layout
    outside = ~box((96, 128), 24, 42, 62, 80)
    np.testing.assert_array_equal(rgb("1.mkv")[:, outside], rgb("a.mkv")[:, outside])
    np.testing.assert_array_equal(rgb("1.mkv"), rgb("2.mkv"))
    errors = (rgb("1.mkv").astype(int) - rgb("truth.mkv"))[:, LOGO]
    assert np.abs(errors.mean(axis=(0, 1))).max() < 0.5
    assert errors.std() < 1.5


@pytest.mark.parametrize("suffix", ["mp4", "webm", "avi"])
def test_another_container_gets_a_codec_that_it_holds(suffix, capsys):
    write_video("in.mov", [frame[:95, :127] for frame in SHOWN], "png", "rgb24")
    assert run(f"in.mov {RECT} -o out.{suffix}") == 0
    assert quality(rgb(f"out.{suffix}"), np.array(TRUTH)[:, :95, :127], LOGO[:95, :127]) > 27
    assert ("lossy" in capsys.readouterr().err) == (
        frames_of(f"out.{suffix}")[0].format.name != "rgb24"
    )


@pytest.mark.parametrize("masks", ["masks", "masks.mp4", "masks.gif", "--color magenta"])
def test_masks_that_move(masks):
    holes = [np.roll(LOGO, 4 * n - 20, 1) for n in range(14)]
    frames = [np.where(hole[..., None], np.uint8([255, 0, 255]), TRUTH[0]) for hole in holes]
    write_video("in.mkv", frames, layout="bgr0")
    images = [Image.fromarray(hole).convert("RGB") for hole in holes]
    write_video("masks.mp4", [np.array(image) for image in images], "libx264")
    images[0].save("masks.gif", save_all=True, append_images=images[1:])
    os.mkdir("masks")
    for number, image in enumerate(images):
        image.save(f"masks/{number}.png")
    assert run(f"in.mkv {masks} -o out.mkv") == 0
    np.testing.assert_array_equal(rgb("out.mkv"), [TRUTH[0]] * 14)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (f"half.mp4 {RECT} -o out.mp4", "half.mp4: it is truncated"),
        (f"half.mkv {RECT} -o out.mp4", "half.mkv: it is truncated"),
        (f"text.mp4 {RECT} -o out.mp4", "cannot read text.mp4"),
        (f"none.mp4 {RECT} -o out.mp4", "none.mp4: No such file"),
        ("in.mp4 few.mkv -o out.mp4", "few.mkv has only 3 masks, so there is none for frame 3"),
        ("in.mp4 mask.png -o out.mp4", "mask.png is 72 x 60 pixels"),
        ("in.mp4 few.mkv -o few.mkv --overwrite", "it is the mask of this run"),
        (f"in.mp4 {RECT} -o out.png", "its name must end in .mp4"),
        (f"in.mp4 {RECT} -o out.webm", "cannot hold aac sound"),
        (f"in.mp4 {RECT} -o out.mp4 --extend 4", "extend is for one picture"),
        (f"in.mp4 {RECT} -o out.mp4 --max-pixels 100", "over the limit of 100"),
    ],
)
def test_a_failure_is_one_line_and_leaves_no_file(line, words, capsys):
    write_video("in.mp4", codec="libx264", sound="aac", movflags="+faststart")
    write_video("in.mkv")
    write_video("few.mkv", [LOGO[..., None] * np.uint8([255] * 3)] * 3)
    for suffix in ("mp4", "mkv"):
        data = Path(f"in.{suffix}").read_bytes()
        Path(f"half.{suffix}").write_bytes(data[: len(data) // 2])
    Path("text.mp4").write_text("ffconcat version 1.0\nfile in.mp4\n")
    before = sorted(os.listdir())
    assert run(line) == 1
    (error,) = capsys.readouterr().err.splitlines()
    assert words in error
    assert sorted(os.listdir()) == before


def test_a_tag_that_is_not_utf_8_does_not_stop_a_video():
    write_video("in.mp4", codec="libx264")
    data = Path("in.mp4").read_bytes()
    assert "Été".encode() in data
    Path("in.mp4").write_bytes(data.replace("Été".encode(), "Décor".encode("latin-1")))
    assert run(f"in.mp4 {RECT} -o out.mp4") == 0
    assert re.search(rb"D.{1,3}cor", Path("out.mp4").read_bytes())


def test_progress_rises_and_stopping_leaves_no_file():
    write_video("in.mkv")
    fractions, before = [], sorted(os.listdir())
    code = f"""if True:
        import os, patchmend.__main__, patchmend._codecs.video as video
        video.Copy.finish = lambda _: os.kill(os.getpid(), {signal.SIGTERM:d})
        patchmend.__main__.run()
    """
    assert (
        subprocess.run(
            [sys.executable, "-c", code, "in.mkv", *RECT.split(), "-o", "a.mp4"]
        ).returncode
        == 143
    )
    assert sorted(os.listdir()) == before
    patchmend.inpaint_file("in.mkv", LOGO, "a.mkv", progress=fractions.append)
    assert fractions == sorted(fractions)
    assert (len(set(fractions)), fractions[-1]) == (14, 1)


def test_without_the_extra_it_is_named(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "av", None)
    monkeypatch.delitem(sys.modules, "patchmend._codecs.video", raising=False)
    assert run(f"in.mp4 {RECT} -o out.mp4") == 1
    assert "patchmend[video]" in capsys.readouterr().err


def test_a_folder_is_frames_in_natural_order(capsys):
    os.mkdir("in")
    for number, frame in enumerate(SHOWN):
        Image.fromarray(frame).save(f"in/f{number}.png", icc_profile=PROFILE)
    assert run(f"in --sequence {RECT} -o out") == 0
    np.testing.assert_array_equal([pixels(f"out/f{n}.png") for n in range(14)], TRUTH)
    assert Image.open("out/f13.png").info["icc_profile"] == PROFILE
    assert run(f"in --sequence {RECT} -o out") == 1
    Image.fromarray(SHOWN[0][1:]).save("in/f20.png")
    assert run(f"in --sequence {RECT} -o out") == run(f"in --sequence {RECT} -o other") == 1
    exists, resumed, size = capsys.readouterr().err.splitlines()
    assert resumed == size  # "out" now lacks a frame, so that run goes on as far as the bad one
    np.testing.assert_array_equal([pixels(f"out/f{n}.png") for n in range(14)], TRUTH)
    assert "--overwrite" in exists
    assert (
        f"frame 14 in {Path('in/f20.png')} is 128 x 95 x 3 uint8, but the first is 128 x 96" in size
    )


@pytest.mark.parametrize("suffix", ["png", "webp", "gif"])
def test_an_animation_keeps_its_pixels_and_its_timing(suffix, capsys):
    def few_colours(frames):
        return [Image.fromarray(frame // 48 * 48) for frame in frames]

    first, *rest = few_colours(SHOWN)
    durations = [30 + 10 * n for n in range(14)]
    first.save(
        f"in.{suffix}", save_all=True, append_images=rest, duration=durations, loop=3, lossless=True
    )
    assert run(f"in.{suffix} {RECT} -o out.{suffix}") == 1
    assert "--sequence" in capsys.readouterr().err
    assert run(f"in.{suffix} --sequence {RECT} -o out.{suffix}") == 0
    assert not capsys.readouterr().err
    with Image.open(f"out.{suffix}") as out:
        assert out.info["loop"] == 3
        found = [
            (np.array(it.convert("RGB")), it.info["duration"]) for it in ImageSequence.Iterator(out)
        ]
    assert [duration for _, duration in found] == durations
    same = np.array([shown for shown, _ in found]) == np.array(TRUTH) // 48 * 48
    assert same[:, ~LOGO].all()
    assert same[:, LOGO].mean() > 0.99


def test_the_pages_of_a_tiff_keep_their_depth_and_their_tags(capsys):
    with tifffile.TiffWriter("in.tif") as file:
        for number, frame in enumerate(SHOWN):
            file.write(frame.astype("u2") * 250, description=f"page {number}", metadata=None)
    assert run(f"in.tif --sequence {RECT} -o out.tif") == 0
    assert not capsys.readouterr().err
    with tifffile.TiffFile("out.tif") as file:
        assert [page.description for page in file.pages] == [f"page {n}" for n in range(14)]
        np.testing.assert_array_equal(
            [page.asarray() for page in file.pages], np.array(TRUTH, "u2") * 250
        )
    assert run(f"in.tif --sequence {RECT} -o out.gif") == 0
    assert "16-bit depth" in capsys.readouterr().err


@pytest.mark.parametrize("colours", [8, 256])
def test_a_gif_may_turn_transparent_after_its_first_frame(colours):
    edges, columns = (128, 100, 128, 80), np.arange(128)
    frames = [
        np.dstack(
            [
                TRUTH[0] // (256 // colours) * (256 // colours),
                np.tile(255 * (columns < edge), (96, 1)),
            ]
        )
        for edge in edges
    ]
    frames = np.array(frames, np.uint8)
    frames[:, :4, :, :3] = 0  # a black border is not to be taken for a clear one
    first, *rest = map(Image.fromarray, frames)
    first.save("in.png", save_all=True, append_images=rest, duration=100)
    assert (
        run(f"in.png --sequence {RECT} -o a.gif") == run(f"a.gif --sequence {RECT} -o b.png") == 0
    )
    as_gif = np.array([frame.to_ndarray(format="rgba") for frame in frames_of("a.gif")])
    read_back = np.array([it.convert("RGBA") for it in ImageSequence.Iterator(Image.open("b.png"))])
    for found in (as_gif, read_back):
        np.testing.assert_array_equal(found[..., 3], frames[..., 3])
    if colours == 8:
        visible = ~LOGO & (frames[..., 3] > 0)
        np.testing.assert_array_equal(read_back[visible], frames[visible])
