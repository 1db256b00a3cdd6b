"""Short video files, written and read with PyAV alone."""

from fractions import Fraction

import av
import numpy as np
from helpers import box, landscape

RECT, FRAMES = (24, 16, 16, 16), 8
# A codec blurs the mark into these pixels around it, and they share samples of colour with it.
MARGIN = 8


def pan(count=FRAMES, size=(64, 96), seed=0):
    """RGBA, whose right quarter is half transparent."""
    scene = landscape(size[0], size[1] + 2 * count, seed)
    alpha = np.where(np.arange(size[1]) < 0.75 * size[1], 255, 128).astype(np.uint8)
    alpha = np.broadcast_to(alpha, size)
    return [np.dstack([scene[:, 2 * n : 2 * n + size[1]], alpha]) for n in range(count)]


def around(shape, margin=0):
    x, y, width, height = RECT
    return box(shape, y - margin, x - margin, y + height + margin, x + width + margin)


def marked(frames):
    """With a magenta square well inside the rect."""
    inner = around(frames[0].shape, -4)[..., None]
    return [np.where(inner, np.uint8([255, 0, 255, 255]), frame) for frame in frames]


def _sound(stream, seconds, start):
    time = np.arange(round(48000 * seconds))
    wave = (9000 * np.sin(time / 9) * (time > 500)).astype(np.int16).repeat(2)
    frame = av.AudioFrame.from_ndarray(wave[None], "s16", "stereo")
    frame.sample_rate = 48000
    step = 48000 if stream.codec_context.frame_size else 1920
    fifo = av.AudioFifo()
    fifo.write(frame)
    packets = []
    for at in range(0, len(time), step):
        part = fifo.read(step, partial=True)
        part.pts, part.time_base = 48000 * start + at, Fraction(1, 48000)
        packets += stream.encode(part)
    return packets + stream.encode()


def write(name, codec="libx264", layout="yuv420p", order="v", sound="aac", **how):
    """`order` has a "v" for the video, and an "a" for each sound track.

    `how` may give the frames, their numbers, the start in seconds, the encoder's options, the
    container's format, and a function that is called with the file and the video stream.
    """
    frames, start = how.get("frames") or marked(pan()), how.get("start", 0)
    with av.open(str(name), "w", how.get("format"), container_options=how.get("flags", {})) as file:
        streams = [
            file.add_stream(codec, 25, options=how.get("options", {}), bit_rate=4_000_000)
            if kind == "v"
            else file.add_stream(sound, 48000, bit_rate=128000)
            for kind in order
        ]
        video = streams[order.index("v")]
        frames = [
            av.VideoFrame.from_ndarray(it.copy(), "rgba") if isinstance(it, np.ndarray) else it
            for it in frames
        ]
        coder = video.codec_context
        coder.height, coder.width, coder.pix_fmt = frames[0].height, frames[0].width, layout
        if {"crf", "qp", "lossless", "profile", "x265-params"} & set(how.get("options", {})):
            coder.bit_rate = 0
        how.get("prepare", lambda *_: None)(file, video)
        file.start_encoding()
        packets = []
        for number, frame in zip(how.get("numbers", range(len(frames))), frames, strict=True):
            frame.pts, frame.time_base = 25 * start + number, Fraction(1, 25)
            packets += video.encode(frame)
        packets += video.encode()
        for stream in streams:
            packets += _sound(stream, len(frames) / 25, start) if stream is not video else []
        for packet in sorted(packets, key=lambda it: (it.dts or 0) * it.time_base):
            file.mux(packet)


def decoded(name):
    """With WebM's alpha, which only libvpx decodes."""
    with av.open(str(name)) as file:
        stream = file.streams.video[0]
        decoder = stream.codec_context
        if "alpha_mode" in map(str.lower, stream.metadata):
            name = {"vp8": "libvpx", "vp9": "libvpx-vp9"}.get(decoder.name, decoder.name)
            decoder = av.CodecContext.create(name, "r") if name != decoder.name else decoder
        return [frame for packet in file.demux(stream) for frame in decoder.decode(packet)]


def rgba(frames):
    """Colour is repeated and not interpolated, so that a change stays where it is."""
    return np.array([it.to_ndarray(format="rgba", interpolation=0xC2010) for it in frames])


def samples(name, track=0):
    """The time of the first, and all of them."""
    with av.open(str(name)) as file:
        resampler = av.AudioResampler("s16", "stereo")
        frames = [new for old in file.decode(audio=track) for new in resampler.resample(old)]
    return frames[0].time, np.concatenate([frame.to_ndarray()[0, ::2] for frame in frames])


def codec_of(name):
    with av.open(str(name)) as file:
        return file.streams.video[0].codec_context.codec.canonical_name
