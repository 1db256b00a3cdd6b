"""A video's values, its codec, and what says how they are shown."""

import struct
from fractions import Fraction
from pathlib import Path

import av
import clips
import numpy as np
import pytest
from clips import RECT
from helpers import every_method, psnr
from PIL import Image
from sweeping import warnings_of

from patchmend._codecs.video import Video

pytestmark = pytest.mark.usefixtures("folder")
QUIET = "log-level=none"
OUTSIDE = ~clips.around((64, 96))


def fill(image, output, **options):
    return warnings_of(image, None, output, rects=[RECT], **options)


def first(name):
    return clips.decoded(name)[0]


def from_planes(planes, layout):
    return av.VideoFrame.from_ndarray(np.moveaxis(planes, 0, 2).copy(), layout, channel_last=True)


@every_method
@pytest.mark.parametrize("colour", [(250, 128, 128), (225, 150, 118), (4, 90, 240)])
def test_values_that_rgb_cannot_hold_get_no_patch(colour, method):
    planes = np.full((64, 96, 3), colour, np.uint8).transpose(2, 0, 1)
    clips.write("in.mkv", "ffv1", "yuv444p", frames=[from_planes(planes, "yuv444p")])
    assert not fill("in.mkv", "out.mkv", method=method)
    np.testing.assert_array_equal(first("out.mkv").to_ndarray(), planes)


@pytest.mark.parametrize(("layout", "shift"), [("yuv444p", 0), ("yuv444p16le", 8)])
def test_a_pan_brings_back_texture_beyond_legal_white_exactly(layout, shift):
    dtype = f"u{1 + shift // 8}"
    truth = np.array([np.moveaxis(it[..., :3], 2, 0) for it in clips.pan(20)]).astype(dtype)
    truth[:, 0] = truth[:, 0] // 2 + 150
    truth <<= shift
    assert truth[:, 0, ~OUTSIDE].max() > 235 << shift
    clips.write(
        "in.mkv", "ffv1", layout, frames=[from_planes(it * OUTSIDE, layout) for it in truth]
    )
    fill("in.mkv", "out.mkv")
    found = [it.to_ndarray(channel_last=True) for it in clips.decoded("out.mkv")]
    np.testing.assert_array_equal(found, np.moveaxis(truth, 1, 3))


@pytest.mark.parametrize(
    ("name", "codec", "layout", "options"),
    [
        ("in.mov", "v210", "yuv422p10le", {}),
        ("in.avi", "magicyuv", "yuv422p", {}),
        ("in.avi", "rawvideo", "yuyv422", {}),
        ("in.avi", "rawvideo", "bgr24", {}),
        ("in.mov", "qtrle", "argb", {}),
        ("in.mp4", "libx264", "yuv420p", {"qp": "0"}),
        ("in.mkv", "libx264rgb", "rgb24", {"qp": "0"}),
        ("in.mp4", "libx265", "yuv420p10le", {"x265-params": f"{QUIET}:lossless=1"}),
        ("in.webm", "libvpx-vp9", "yuv420p", {"lossless": "1"}),
    ],
)
def test_lossless_video_keeps_its_codec_and_its_values(name, codec, layout, options):
    clips.write(name, codec, layout, options=options)
    output = name.replace("in", "out")
    assert not fill(name, output)
    assert (clips.codec_of(output), first(output).format.name) == (
        clips.codec_of(name),
        first(name).format.name,
    )
    old, new = (clips.rgba(clips.decoded(it)) for it in (name, output))
    outside = ~clips.around((64, 96), 2)
    np.testing.assert_array_equal(new[:, outside], old[:, outside])
    assert "exact pixels (H.264 is lossy)" in fill(name, "small.mp4", codec="h264", crf=20)


@pytest.mark.parametrize("codec", ["libx264", "libx265", "libvpx-vp9"])
def test_lossy_video_is_not_taken_for_lossless(codec):
    options = {"x265-params": QUIET} if codec == "libx265" else {}
    clips.write("in.mkv", codec, "yuv444p", options=options | {"crf": "4"})
    assert not Video(Path("in.mkv")).lossless


@pytest.mark.parametrize("output", ["mov", "mkv", "webm", "mp4"])
@pytest.mark.parametrize(
    ("name", "codec", "layout", "options"),
    [
        ("in.mov", "prores_ks", "yuva444p10le", {"profile": "4"}),
        ("in.webm", "libvpx-vp9", "yuva420p", {}),
        ("in.webm", "libvpx", "yuva420p", {"auto-alt-ref": "0"}),
    ],
)
def test_alpha_is_kept_where_a_codec_can_hold_it(name, codec, layout, options, output):
    clips.write(name, codec, layout, options=options)
    assert ("transparency" in fill(name, f"out.{output}")) == (output == "mp4")
    alpha = clips.rgba(clips.decoded(f"out.{output}"))[..., 3].astype(int)
    assert np.abs(alpha - (255 if output == "mp4" else clips.pan()[0][..., 3])).mean() < 1


@pytest.mark.parametrize(
    ("codec", "layout", "options", "profile"),
    [
        ("prores_ks", "yuv422p10le", {"profile": "1"}, "LT"),
        ("prores_ks", "yuva444p10le", {"profile": "5"}, "XQ"),
        ("dnxhd", "yuv422p", {"profile": "dnxhr_lb"}, "DNXHR LB"),
        ("dnxhd", "yuv422p10le", {"profile": "dnxhr_hqx"}, "DNXHR HQX"),
        ("dnxhd", "yuv444p10le", {"profile": "dnxhr_444"}, "DNXHR 444"),
        ("dnxhd", "yuv422p", {"profile": "dnxhd", "b": "60M"}, "DNXHD"),
    ],
)
def test_an_editors_codec_keeps_its_profile(codec, layout, options, profile):
    size = (720, 1280) if "b" in options else (128, 256)
    clips.write("in.mov", codec, layout, frames=clips.pan(2, size), options=options)
    assert "codec" not in fill("in.mov", "out.mov")
    with av.open("out.mov") as file:
        next(file.decode(video=0))
        assert file.streams.video[0].profile == profile


@pytest.mark.parametrize(
    ("asked", "codec", "output"),
    [
        ("h264", "h264", "mp4"),
        ("libx265", "hevc", "mp4"),
        ("vp9", "vp9", "webm"),
        ("av1", "av1", "mkv"),
        ("prores", "prores", "mov"),
        ("dnxhr", "dnxhd", "mov"),
        ("ffv1", "ffv1", "mkv"),
        ("png", "png", "mov"),
    ],
)
@pytest.mark.parametrize("full_range", [False, True])
def test_a_codec_can_be_asked_for_and_shows_the_same_colours(asked, codec, output, full_range):
    name, own, layout = (
        ("in.avi", "mjpeg", "yuvj420p") if full_range else ("in.avi", "mpeg4", "yuv420p")
    )
    clips.write(name, own, layout, frames=clips.pan(2, (128, 256)))
    assert "codec" not in fill(name, f"out.{output}", codec=asked)
    assert clips.codec_of(f"out.{output}") == codec
    old, new = (clips.rgba(clips.decoded(it))[..., :3] for it in (name, f"out.{output}"))
    # Means over 8 pixels a side do not depend on how the colour was resampled.
    old, new = (it.reshape(2, 16, 8, 32, 8, 3).mean(axis=(2, 4)) for it in (old, new))
    assert psnr(new, old, (slice(None), ~clips.around((128, 256))[::8, ::8])) > 40


def test_the_rate_factor_trades_size_for_quality_down_to_no_loss():
    clips.write("in.mp4")
    for crf in (0, 16, 40):
        assert not fill("in.mp4", f"{crf}.mp4", crf=crf)
    sizes = [Path(f"{crf}.mp4").stat().st_size for crf in (0, 16, 40)]
    assert sizes[0] > 2 * sizes[1] > 4 * sizes[2]
    old, new = (clips.rgba(clips.decoded(it)) for it in ("in.mp4", "0.mp4"))
    np.testing.assert_array_equal(new[:, :14], old[:, :14])


@pytest.mark.parametrize(
    ("output", "options", "words"),
    [
        ("out.webm", {"codec": "prores"}, r"cannot hold ProRes video of 96 x 64 pixels; use \.mkv"),
        ("out.mov", {"codec": "dnxhr"}, "no encoder here makes DNxHR video of 96 x 64 pixels"),
        ("out.mov", {"codec": "xvid"}, "codec must be one of h264, .*, got 'xvid'"),
        ("out.mov", {"codec": "prores", "crf": 9}, "crf applies to h264, hevc, vp9, av1, but"),
        ("out.mov", {"crf": 52}, "crf must be between 0 and 51, got 52"),
        ("frames", {"crf": 9}, "crf is for a video file, but frames is a folder of frames"),
    ],
)
def test_a_codec_or_a_factor_that_cannot_be_is_refused(output, options, words):
    clips.write("in.mp4")
    with pytest.raises(ValueError, match=words):
        fill("in.mp4", output, **options)
    assert not Path(output).exists()


@pytest.mark.parametrize("aspect", [Fraction(2), Fraction(10, 11)])
@pytest.mark.parametrize(
    ("codec", "output"), [("ffv1", "mkv"), ("libvpx-vp9", "webm"), ("libx264", "mov")]
)
def test_the_pixel_aspect_is_kept(codec, output, aspect):
    def prepare(_, video):
        video.codec_context.sample_aspect_ratio = aspect
        video.metadata["title"] = "Wide"

    clips.write("in.mp4", codec, prepare=prepare)
    assert not fill("in.mp4", f"out.{output}")
    with av.open(f"out.{output}") as file:
        video = file.streams.video[0]
        assert abs(video.sample_aspect_ratio - aspect) <= (output == "webm") * 0.5 / 96
        assert video.metadata.get("title", video.metadata.get("name")) == "Wide"


def fields_of(name):
    """Each field as a frame of its own, in the order in which the file says that they are shown."""
    graph, frames = av.filter.Graph(), clips.decoded(name)
    like = {"width": 96, "height": 64, "format": frames[0].format, "time_base": frames[0].time_base}
    graph.link_nodes(graph.add_buffer(**like), graph.add("separatefields"), graph.add("buffersink"))
    graph.configure()
    graph.push(frames[0])
    return frames[0].interlaced_frame, graph.pull().to_ndarray(format="gray").mean()


@pytest.mark.parametrize("order", ["tff", "bff"])
@pytest.mark.parametrize("codec", [None, "prores", "ffv1"])
def test_interlacing_and_the_order_of_the_fields_are_kept(order, codec):
    frames = [frame // np.uint8([[[1] * 4], [[2, 2, 2, 1]]] * 32) for frame in clips.pan()]
    options = {"flags": "+ildct+ilme", "x264-params": f"{order}=1", "crf": "10"}

    def flagged():
        graph = av.filter.Graph()
        like = {"width": 96, "height": 64, "format": "rgba", "time_base": Fraction(1, 25)}
        graph.link_nodes(
            graph.add_buffer(**like), graph.add("setfield", order), graph.add("buffersink")
        )
        graph.configure()
        for frame in frames:
            graph.push(av.VideoFrame.from_ndarray(frame, "rgba"))
            yield graph.pull()

    clips.write("in.mp4", options=options, frames=list(flagged()))
    output = "out.mkv" if codec == "ffv1" else "out.mov"
    assert not fill("in.mp4", output, codec=codec)
    (_, old), (interlaced, new) = fields_of("in.mp4"), fields_of(output)
    assert (old > 90) == (order == "tff")
    assert interlaced
    assert abs(new - old) < 3


def light_of(name):
    frame = first(name)
    display, content = (
        bytes(frame.side_data[it]) for it in ("MASTERING_DISPLAY_METADATA", "CONTENT_LIGHT_LEVEL")
    )
    parts = struct.unpack_from("20i", display)
    return [
        *np.divide(parts[::2], parts[1::2]),
        *struct.unpack_from("2I", content),
        frame.color_trc,
    ]


@pytest.mark.parametrize(
    ("codec", "output"),
    [
        (None, "mp4"),
        (None, "mkv"),
        ("h264", "mp4"),
        ("av1", "mp4"),
        ("vp9", "webm"),
        ("prores", "mov"),
    ],
)
def test_hdr10_keeps_its_light_levels(codec, output):
    display = "G(13250,34500)B(7500,3000)R(34000,16000)WP(15635,16450)L(40000000,50)"
    colour = "colorprim=bt2020:transfer=smpte2084:colormatrix=bt2020nc:chromaloc=2"
    options = {"x265-params": f"{QUIET}:{colour}:master-display={display}:max-cll=1500,400"}
    clips.write("in.mp4", "libx265", "yuv420p10le", options=options)
    warned = fill("in.mp4", f"out.{output}", codec=codec)
    assert not warned or (codec, warned) == ("vp9", "out.webm: not kept: 10-bit depth")
    np.testing.assert_allclose(light_of(f"out.{output}"), light_of("in.mp4"), atol=1e-4)
    if codec is None:  # they are in the stream itself too, which is all that a remuxer may keep
        with av.open(f"out.{output}") as file:
            stream = file.streams[0].codec_context.extradata + bytes(next(file.demux()))
        assert struct.pack(">2H", 1500, 400) in stream
        assert Video(Path(f"out.{output}")).chroma_siting == "topleft"


@pytest.mark.parametrize("count", [1, 2])
def test_hevc_of_one_or_two_frames_starts_on_time(count):
    clips.write("in.mkv", "ffv1", frames=clips.pan(count))
    fill("in.mkv", "out.mp4", codec="hevc")
    with av.open("out.mp4") as file:
        packets = [(it.dts * it.time_base, it.pts * it.time_base) for it in file.demux() if it.size]
    assert packets == [(Fraction(k, 25),) * 2 for k in range(count)]


def test_a_reference_and_a_colour_are_given_in_rgb():
    truth = clips.pan(1)[0]
    clips.write("in.mkv", "ffv1", "yuv444p10le", frames=clips.marked([truth] * 2))
    Image.fromarray(truth[..., :3]).save("plate.png")
    warnings_of("in.mkv", None, "out.mkv", color="magenta", tolerance=900, reference="plate.png")
    assert np.abs(clips.rgba(clips.decoded("out.mkv")).astype(int) - truth)[..., :3].max() <= 2


def test_a_black_first_frame_hides_no_swap_of_channels():
    """FFmpeg writes raw RGB into an AVI file, and reads it back as BGR."""
    frames = clips.pan()
    clips.write("in.mov", "rawvideo", "rgb24", frames=[0 * frames[0], *frames[1:]])
    assert "exact pixels" not in fill("in.mov", "out.avi")
    old, new = (clips.rgba(clips.decoded(name)) for name in ("in.mov", "out.avi"))
    np.testing.assert_array_equal(new[:, OUTSIDE], old[:, OUTSIDE])
