"""What a video file holds beside its pictures: other streams, tags, clocks and damage."""

import os
import random
import re
import struct
from fractions import Fraction
from pathlib import Path

import av
import clips
import numpy as np
import pytest
from clips import FRAMES, RECT
from fuzz import mutated
from marked import PREVIEW, exiftool
from sweeping import SEED, WHOLE, warnings_of

pytestmark = pytest.mark.usefixtures("folder")
CHAPTERS = [
    {"id": k + 1, "start": 160 * k, "end": 160 * k + 160, "time_base": Fraction(1, 1000)}
    | {"metadata": {"title": title}}
    for k, title in enumerate(["Été", "Two"])
]


def fill(image, output, **options):
    return warnings_of(image, None, output, rects=[RECT], **options)


def long_clip(name, *how, **more):
    clips.write(name, *how, frames=clips.marked(clips.pan(60)), **more)


def place_of_frame(name, number):
    with av.open(name) as file:
        return [packet.pos for packet in file.demux(video=0)][number]


@pytest.mark.parametrize("output", ["mov", "mp4", "mkv"])
@pytest.mark.parametrize("kind", ["mov", "mp4", "mkv"])
def test_timecode_chapters_and_languages_are_carried(kind, output):
    def prepare(file, video):
        video.metadata["timecode"] = "01:02:03:04"
        file.streams.audio[0].metadata["language"] = "fra"
        file.set_chapters(CHAPTERS)

    clips.write(f"in.{kind}", order="av", prepare=prepare)
    assert not fill(f"in.{kind}", f"out.{output}")
    assert len(clips.decoded(f"out.{output}")) == FRAMES
    with av.open(f"out.{output}") as file:
        tags = {name.lower(): text for name, text in file.streams.video[0].metadata.items()}
        assert (tags["timecode"], file.streams.audio[0].language) == ("01:02:03:04", "fra")
        assert [
            (it["metadata"]["title"], it["start"] * it["time_base"]) for it in file.chapters()
        ] == [
            ("Été", 0),
            ("Two", Fraction(4, 25)),
        ]
    assert fill(f"in.{kind}", "out.avi").endswith("the chapters, the tag 'language'")


@pytest.mark.parametrize("shown", [(96, 64), (80, 64), (96, 56)])
def test_quicktimes_crop_is_carried_or_named(shown):
    def aperture(width, height):
        return b"clap" + struct.pack(">8I", width, 1, height, 1, 0, 1, 0, 1)

    clips.write("in.mov", "v210", "yuv422p10le")  # FFmpeg states the whole frame for this codec
    data = Path("in.mov").read_bytes()
    assert aperture(96, 64) in data
    Path("in.mov").write_bytes(data.replace(aperture(96, 64), aperture(*shown)))
    for output, codec in ("out.mp4", "h264"), ("out.mov", None):
        assert "the crop" not in fill("in.mov", output, codec=codec)
        assert aperture(*shown) in Path(output).read_bytes()
        assert len(clips.decoded(output)) == FRAMES
    assert ("the crop" in fill("in.mov", "out.mkv")) == (shown != (96, 64))


@pytest.mark.parametrize("pixels", [0, 8])
@pytest.mark.parametrize("side", [0xAA, 0xBB, 0xCC, 0xDD])
def test_matroskas_crop_is_named(side, pixels):
    clips.write("in.mkv", flags={"write_crc32": "0"})
    # The crop takes the place of the display's unit, which is an element of the same length.
    data, unit = Path("in.mkv").read_bytes(), bytes([0x54, 0xB2, 0x81, 4])
    assert unit in data
    Path("in.mkv").write_bytes(data.replace(unit, bytes([0x54, side, 0x81, pixels]), 1))
    for output in ("out.mkv", "out.mp4", "frames/"):
        assert ("the crop" in fill("in.mkv", output)) == bool(pixels)


def test_attachments_are_carried_or_named():
    def prepare(file, _):
        file.add_attachment("a.ttf", "font/ttf", b"letters")
        file.add_attachment("cover.jpg", "image/jpeg", PREVIEW)

    clips.write("in.mkv", order="av", prepare=prepare)
    assert not fill("in.mkv", "out.mkv")
    with av.open("out.mkv") as file:
        (font,), cover = file.streams.attachments, file.streams.video[1]
        assert (font.name, font.mimetype, font.data) == ("a.ttf", "font/ttf", b"letters")
        assert bytes(next(file.demux(cover))) == PREVIEW
    assert fill("in.mkv", "out.mp4").endswith("not kept: the attachment 'a.ttf'")
    assert PREVIEW in Path("out.mp4").read_bytes()


def test_a_sound_track_without_a_decoder_is_named():
    clips.write("in.mov", order="vaa")
    data = bytearray(Path("in.mov").read_bytes())
    second = data.rindex(b"stsd")
    data[second:] = data[second:].replace(b"mp4a", b"apac", 1).replace(b"wave", b"free", 1)
    Path("in.mov").write_bytes(data)
    assert fill("in.mov", "out.mov").endswith("not kept: sound track 2 (no decoder)")
    np.testing.assert_array_equal(clips.samples("out.mov")[1], clips.samples("in.mov")[1])


@pytest.mark.parametrize(
    ("name", "codec", "sound"), [("in.m2ts", "libx264", "pcm_bluray"), ("in.wmv", "wmv2", "wmav2")]
)
def test_sound_that_no_container_holds_becomes_pcm_where_that_is_advised(name, codec, sound):
    clips.write(name, codec, order="va", sound=sound)
    with pytest.raises(ValueError, match=rf"out.mp4: it cannot hold {sound} sound; use \.mkv$"):
        fill(name, "out.mp4")
    assert f"({sound} became PCM)" in fill(name, "out.mkv")
    np.testing.assert_array_equal(clips.samples("out.mkv")[1], clips.samples(name)[1])


@pytest.mark.parametrize("kind", ["mp4", "mov"])
def test_an_mp4s_own_tags_and_a_phones_stay_where_each_is_looked_for(kind):
    tags = {"title": "Été", "keywords": "sea", "com.apple.quicktime.model": "Phone 9"}
    tags |= {"location": "+48.8577+002.2950/"}
    flags = {"movflags": "use_metadata_tags"}
    clips.write(f"in.{kind}", order="va", flags=flags, prepare=lambda f, _: f.metadata.update(tags))
    assert not fill(f"in.{kind}", f"out.{kind}")
    data = Path(f"out.{kind}").read_bytes()
    assert data.index(b"\xa9nam") < data.index(b"\xa9xyz") < data.index(b"mdat")
    with av.open(f"out.{kind}") as file:
        assert {name: file.metadata.get(name) for name in tags} == tags
        assert "genre" not in file.metadata  # which made room for the others
    assert len(clips.decoded(f"out.{kind}")) == FRAMES
    (found,) = exiftool("-G1", f"out.{kind}")
    assert (found["Keys:Model"], "ExifTool:Warning" in found) == ("Phone 9", False)


@pytest.mark.parametrize("kind", ["ts", "mpg", "flv"])
def test_a_broadcasts_start_is_taken_off_its_clock(kind):
    codec, sound = ("mpeg2video", "mp2") if kind == "mpg" else ("libx264", "aac")
    clips.write(f"in.{kind}", codec, order="va", sound=sound, start=3600)
    fill(f"in.{kind}", "out.mkv")
    times = [(clips.decoded(it)[0].time, clips.samples(it)[0]) for it in (f"in.{kind}", "out.mkv")]
    assert min(times[1]) == pytest.approx(0, abs=0.001)
    assert np.diff(times[1]) == pytest.approx(np.diff(times[0]), abs=0.002)


def test_transport_streams_that_were_joined_keep_all_frames_in_time():
    clips.write("a.ts", order="va", start=50)
    clips.write("b.ts", order="va", start=7)
    Path("in.ts").write_bytes(Path("a.ts").read_bytes() + Path("b.ts").read_bytes())
    assert "its clock jumps at 0.3 s" in fill("in.ts", "out.mp4")
    steps = np.diff([frame.time for frame in clips.decoded("out.mp4")])
    assert len(steps) == 2 * FRAMES - 1
    assert 0.039 < steps.min() <= steps.max() < 0.2


def test_mxf_is_read_with_its_timecode():
    def prepare(file, _):
        file.metadata["timecode"] = "10:00:00:00"

    clips.write("in.mxf", "mpeg2video", "yuv422p", "vaa", "pcm_s24le", prepare=prepare)
    assert fill("in.mxf", "out.mov").endswith("not kept: the codec (MPEG-2 became H.264)")
    with av.open("out.mov") as file:
        assert file.streams.video[0].metadata["timecode"] == "10:00:00:00"
        assert (file.streams.video[0].frames, len(file.streams.audio)) == (FRAMES, 2)


@pytest.mark.parametrize("harm", ["zeros", "noise", "cut out", "truncated"])
@pytest.mark.parametrize(
    ("kind", "codec", "sound"),
    [
        ("mkv", "libx264", "aac"),
        ("webm", "libvpx", "libopus"),
        ("avi", "mpeg4", "mp2"),
        ("avi", "mjpeg", "pcm_s16le"),
        ("mp4", "libx264", "aac"),
        ("ts", "libx264", "aac"),
        ("mxf", "mpeg2video", "pcm_s16le"),
    ],
)
def test_no_frame_is_lost_in_silence(kind, codec, sound, harm):
    name, layout = f"in.{kind}", "yuvj420p" if codec == "mjpeg" else "yuv420p"
    flags = {"movflags": "faststart"} if kind == "mp4" else {}
    long_clip(name, codec, layout, "va", sound, options={"g": "10"}, flags=flags)
    assert name not in fill(name, "whole.mkv")
    data, (start, end) = (
        bytearray(Path(name).read_bytes()),
        (place_of_frame(name, k) for k in (35, 38)),
    )
    start, end = start - 30, end + 30
    noise = np.random.default_rng(0).bytes(end - start)
    data[start : None if harm == "truncated" else end] = {
        "zeros": bytes(end - start),
        "noise": noise,
    }.get(harm, b"")
    Path(name).write_bytes(data)
    if kind == "ts":
        assert fill(name, "out.mkv").startswith(f"{name}: ")
    else:
        with pytest.raises(ValueError, match=f"cannot read {name}: it is (truncated|damaged)"):
            fill(name, "out.mkv")
    assert os.path.exists("out.mkv") == (kind == "ts")


@pytest.mark.parametrize("kind", ["avi", "mkv"])
def test_a_file_that_ends_between_two_frames_is_truncated(kind):
    long_clip(f"in.{kind}", "mpeg4", "yuv420p", "va", "pcm_s16le")
    with av.open(f"in.{kind}") as file:
        last = list(file.demux(video=0))[54]
    Path(f"in.{kind}").write_bytes(
        Path(f"in.{kind}").read_bytes()[: last.pos + last.size + 4 * (kind == "mkv")]
    )
    with pytest.raises(ValueError, match="it is truncated"):
        fill(f"in.{kind}", "out.mkv")


@pytest.mark.parametrize("kind", ["mkv", "mp4", "ts"])
def test_a_pause_is_kept_and_is_damage_only_where_nothing_vouches_for_it(kind):
    numbers = [*range(20), *range(45, 65)]
    clips.write(f"in.{kind}", frames=clips.pan(40), numbers=numbers)
    warned = fill(f"in.{kind}", "out.mkv")
    assert warned == ("in.ts: frames are missing after 0.8 s" if kind == "ts" else "")
    assert [round(25 * frame.time) for frame in clips.decoded("out.mkv")] == numbers


def test_frames_that_are_stamped_in_the_order_of_decoding_come_out_evenly():
    long_clip("in.wmv", options={"bf": "3", "b_strategy": "0"})
    stamps = [frame.pts for frame in clips.decoded("in.wmv")]
    assert stamps != sorted(stamps)
    assert not fill("in.wmv", "out.mkv")
    np.testing.assert_allclose(np.diff([it.time for it in clips.decoded("out.mkv")]), 0.04)


def test_no_error_is_a_bare_invalid_argument():
    clips.write("in.mp4", format="nut")
    with pytest.raises(ValueError, match=r"in\.mp4: it is damaged, or is not a video file of a"):
        fill("in.mp4", "out.mp4")


@pytest.mark.parametrize(
    ("kind", "codec", "sound"),
    [
        ("mp4", "libx264", "aac"),
        ("mov", "png", "pcm_s16le"),
        ("mkv", "ffv1", "flac"),
        ("webm", "libvpx-vp9", "libopus"),
        ("avi", "mpeg4", "mp2"),
        ("ts", "libx264", "ac3"),
    ],
)
def test_damage_anywhere_gives_a_file_or_an_error_that_names_one(kind, codec, sound):
    def prepare(file, video):
        video.codec_context.sample_aspect_ratio = Fraction(4, 3)
        file.metadata.update({"title": "Été", "timecode": "01:00:00:00", "mine": "own"})
        file.set_chapters(CHAPTERS)

    name, layout = f"in.{kind}", "rgb24" if codec == "png" else "yuv420p"
    clips.write(name, codec, layout, "av", sound, prepare=prepare)
    data, unclear = Path(name).read_bytes(), []
    for case in range(500 if WHOLE else 10):
        rng = random.Random(f"{SEED} {case}")
        places = [(0, 1500), (len(data) - 1500, len(data)), (0, len(data))]
        Path(name).write_bytes(mutated(data, rng, places))
        output = f"out.{rng.choice(['mp4', 'mov', 'mkv'])}"
        try:
            fill(name, output, max_pixels=10**5)
            assert clips.decoded(output)
            os.remove(output)
        except ValueError as error:
            if "Invalid argument" in str(error) or not re.search(f"{name}|{output}", str(error)):
                unclear.append(f"{case}: {error}")
        assert sorted(os.listdir()) == [name, "mask.png", "photo.png"]
    assert not unclear
