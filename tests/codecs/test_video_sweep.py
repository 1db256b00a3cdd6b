"""Short clips over the containers, codecs, pixel formats and orders of streams that PyAV offers."""

import multiprocessing
import os
import re
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import suppress
from itertools import chain, product

import av
import clips
import numpy as np
import pytest
from helpers import psnr
from sweeping import every_shard, sweep, warnings_of

pytestmark = pytest.mark.usefixtures("folder")
# With a kind of sound that each holds.
CONTAINERS = {"mp4": "aac", "mov": "pcm_s16le", "mkv": "flac", "webm": "libopus", "avi": "mp2"}
OUTPUTS = list(CONTAINERS)
CONTAINERS |= {"ts": "aac", "m2ts": "pcm_bluray", "mpg": "mp2", "flv": "aac", "wmv": "wmav2"}
CONTAINERS |= {"mxf": "pcm_s16le", "3gp": "aac", "ogv": "libopus"}
ORDERS = "v", "va", "av", "ava"
QUIET = {"libx265": {"x265-params": "log-level=none"}}
# DNxHR needs a profile, and the others have a mode without loss.
VARIANTS = {
    "dnxhd": [{"profile": f"dnxhr_{name}"} for name in ("sq", "hqx", "444")],
    "libx264": [{}, {"qp": "0"}],
    "libx264rgb": [{}, {"qp": "0"}],
    "libx265": [QUIET["libx265"], {"x265-params": "log-level=none:lossless=1"}],
    "libvpx-vp9": [{"cpu-used": "8"}, {"lossless": "1"}],
}
SIZES = {"dnxhd": (128, 256), "dvvideo": (576, 720), "h261": (144, 176), "h263": (96, 128)}
os.environ.setdefault("SVT_LOG", "0")


def encoders():
    for name in sorted(av.codecs_available):
        with suppress(ValueError):
            codec = av.Codec(name, "w")
            is_software = not re.search("_(amf|nvenc|qsv|v4l2m2m|vaapi|videotoolbox|mf)$", name)
            if codec.type == "video" and codec.name == name and is_software:
                yield codec


def cases():
    every_layout = sorted(av.video.format.names)
    for codec in encoders():
        layouts = [it.name for it in codec.video_formats or ()]
        layouts = layouts or every_layout * (codec.name == "rawvideo")
        yield from product(
            CONTAINERS, [codec.name], layouts, VARIANTS.get(codec.name, [{}]), ORDERS
        )


def write(folder, container, codec, layout, options, order):
    """Only a file that FFmpeg reads back as it was written counts."""
    os.chdir(folder)
    name, frames = f"in.{container}", clips.marked(clips.pan(size=SIZES.get(codec, (64, 96))))
    with suppress(av.FFmpegError, ValueError, IndexError, AttributeError):
        clips.write(
            name, codec, layout, order, CONTAINERS[container], frames=frames, options=options
        )
        found = clips.decoded(name)
        for track in range(order.count("a")):
            clips.samples(name, track)
        stamps = [frame.pts for frame in found if frame.pts is not None]
        grey, truth = clips.rgba(found)[..., 1], np.array(frames)[..., 1]
        fits = grey.shape == truth.shape and grey.std() and len(set(stamps)) == len(stamps)
        fits = fits and np.corrcoef(grey.ravel(), truth.ravel())[0, 1] > 0.5
        # Raw video in a format that the container has no name for is read as another.
        fits = fits and (codec != "rawvideo" or found[0].format.name == layout)
        return fits and not any(it.is_corrupt for it in found)
    return False


class Maker:
    """Writes the inputs in another process, since some encoders abort on what they list."""

    def __init__(self):
        self.pool = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"))

    def __call__(self, *case):
        try:
            return self.pool.submit(write, os.getcwd(), *case).result()
        except BrokenExecutor:
            self.__init__()
            return False


def fill(image, suffix):
    """Into that container, or else into the one that is advised."""
    try:
        return f"out.{suffix}", warnings_of(image, None, f"out.{suffix}", rects=[clips.RECT])
    except ValueError as error:
        advised = re.fullmatch(r".*: it cannot hold \w+ sound; use (\.\w+)", str(error))
        if not advised:
            raise
    return f"out{advised[1]}", warnings_of(image, None, f"out{advised[1]}", rects=[clips.RECT])


def times_of(name, frames):
    """Some containers have no times of showing, or have them only now and then."""
    if name.endswith((".avi", ".mpg", ".wmv", ".mxf")):
        return np.arange(len(frames)) / 25
    return np.array([frame.time for frame in frames])


def exact_values(frames, like):
    """The planes of a format that holds the values of that one, whatever their packing."""
    bits = max(part.bits for part in like.components)
    is_rgb = like.is_rgb or like.has_palette or like.name.startswith(("ya", "xyz"))
    if bits <= 8 and is_rgb:
        return [np.moveaxis(frame, 2, 0) for frame in clips.rgba(frames)]
    alpha = "a" * any(part.is_alpha for part in like.components)
    chroma = {(2, 2): "420", (2, 4): "422", (1, 4): "411", (1, 1): "410", (4, 2): "440"}
    chroma = chroma.get((like.chroma_width(4), like.chroma_height(4)), "444")
    name = (
        f"gbr{alpha}p"
        if is_rgb
        else "gray"
        if len(like.components) == 1
        else f"yuv{alpha}{chroma}p"
    )
    name += f"{bits}le" * (bits > 8)
    found = []
    for frame in frames:
        is_planar = frame.format.name.replace("yuvj", "yuv") == name
        planes = (frame if is_planar else frame.reformat(format=name)).planes
        rows = (np.frombuffer(it, f"u{1 + (bits > 8)}").reshape(it.height, -1) for it in planes)
        found.append([values[:, : it.width] for values, it in zip(rows, planes, strict=True)])
    return found


def check_pixels(before, after, lossless, warned):
    old, new = clips.rgba(before), clips.rgba(after)
    outside = ~clips.around(old.shape[1:], clips.MARGIN)
    if lossless and "exact pixels" not in warned:
        ours, theirs = (exact_values(it, before[0].format) for it in (after, before))
        for plane, was in zip(chain(*ours), chain(*theirs), strict=True):
            cells = outside[:: len(outside) // len(was), :: outside.shape[1] // was.shape[1]]
            assert np.array_equal(plane[cells], was[cells])
    # Few bits come as a dither, which no lossy codec keeps.
    if (
        before[0].format.bits_per_pixel >= 12
        and min(p.bits for p in before[0].format.components) >= 8
    ):
        assert psnr(new[..., :3], old[..., :3], (slice(None), outside)) > 26
    if "transparency" not in warned:
        assert np.abs(new[:, outside, 3].astype(int) - old[:, outside, 3]).mean() < 1
    magenta = new[:, clips.around(old.shape[1:], -6)].mean(axis=(0, 1))
    assert magenta[0] + magenta[2] - 2 * magenta[1] < 150


def check(rng, container, codec, layout, options, order):
    image = f"in.{container}"
    before = clips.decoded(image)
    described = av.Codec(codec, "w")
    lossless = (described.lossless and not described.lossy) or bool(
        re.search("qp|lossless", str(options))
    )
    for suffix in {"mkv", rng.choice(OUTPUTS)}:
        output, warned = fill(image, suffix)
        after = clips.decoded(output)
        assert len(after) == len(before) == clips.FRAMES
        assert image not in warned  # which would call it damaged
        old, new = times_of(image, before), times_of(output, after)
        assert np.abs((new - new[0]) - (old - old[0])).max() < 0.0011
        assert new[0] < 0.1 + (old[0] if container in OUTPUTS else 0)
        assert ("the codec" in warned) == (clips.codec_of(output) != clips.codec_of(image))
        holds_it = output.endswith("mkv") and max(p.bits for p in before[0].format.components) <= 16
        assert not (lossless and holds_it and re.search("exact pixels|transparency", warned))
        check_pixels(before, after, lossless, warned)
        for track in range(order.count("a")):
            (old_start, old_wave), (new_start, new_wave) = (
                clips.samples(it, track) for it in (image, output)
            )
            # A container may or may not hide the samples with which an encoder starts and ends.
            skipped = (
                np.flatnonzero(np.abs(new_wave) > 4000)[0],
                np.flatnonzero(np.abs(old_wave) > 4000)[0],
            )
            ours, theirs = new_wave[skipped[0] :], old_wave[skipped[1] :]
            assert abs(len(ours) - len(theirs)) <= 1152
            assert np.abs(ours[2000:12000].astype(int) - theirs[2000:12000]).max() < 100
            if not {container, output[4:]} & {"avi", "mpg", "wmv"}:
                lead = (
                    (new_start - new[0]) - (old_start - old[0]) + (skipped[0] - skipped[1]) / 48000
                )
                assert abs(lead) < 0.008
        os.remove(output)


@every_shard
def test_every_kind_of_clip_keeps_its_frames_its_clock_and_its_sound(shard):
    make = Maker()
    try:
        sweep(cases(), shard, 60, make, check)
    finally:
        make.pool.shutdown()
