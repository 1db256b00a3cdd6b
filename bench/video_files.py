"""Video from file to file: its memory and speed, beside the same decoding and encoding alone."""

import tempfile
from collections.abc import Iterable
from functools import partial
from pathlib import Path

import av
import numpy as np
import report
from PIL import Image

import patchmend

FRAMES = 60
NOISE = 2  # grey steps, in each frame
H264 = "libx264", "yuv420p", {"crf": "16", "preset": "fast"}
HEVC = "libx265", "yuv420p10le", {"crf": "17", "preset": "fast", "x265-params": "log-level=none"}
CLIPS = {
    "1080p H.264": ((1920, 1080), H264),
    "4K H.264": ((3840, 2160), H264),
    "4K HEVC of 10 bits": ((3840, 2160), HEVC),
}
Coding = tuple[str, str, dict[str, str]]


def encode(
    frames: Iterable[av.VideoFrame], path: Path, size: tuple[int, int], coding: Coding
) -> None:
    with av.open(str(path), "w") as file:
        stream = file.add_stream(coding[0], 25, options=coding[2])
        coder = stream.codec_context
        (coder.width, coder.height), coder.pix_fmt, coder.thread_type = size, coding[1], "AUTO"
        for frame in frames:
            frame.pict_type = av.video.frame.PictureType.NONE
            file.mux(stream.encode(frame))
        file.mux(stream.encode())


def pan(picture: Path, path: Path, size: tuple[int, int], coding: Coding) -> None:
    (width, height), rng = size, np.random.default_rng(0)
    step = width // 320
    scene = np.array(Image.open(picture).convert("RGB").resize((width + step * FRAMES, height)))
    views = (scene[:, step * number :][:, :width] for number in range(FRAMES))
    noisy = (it + NOISE * rng.standard_normal((height, width, 1), np.float32) for it in views)
    frames = (av.VideoFrame.from_ndarray(it.clip(0, 255).astype("u1"), "rgb24") for it in noisy)
    encode(frames, path, size, coding)


def measured(path: Path, size: tuple[int, int], coding: Coding, fill: bool) -> tuple[float, float]:
    """The peak in MB, and the frames a second."""
    output, (width, height) = path.with_name("out.mp4"), size
    logo = [(width // 2, height // 8, width // 6, round(0.12 * height))]
    if fill:
        took = report.seconds(partial(patchmend.inpaint_file, path, None, output, rects=logo))
    else:
        with av.open(str(path)) as file:
            took = report.seconds(partial(encode, file.decode(video=0), output, size, coding))
    output.unlink()
    return report.peak_megabytes(), FRAMES / took


if __name__ == "__main__":
    args, rows = report.parser(__doc__).parse_args(), []
    picture = min(args.folder.rglob("*.jpg"))
    for name, how in list(CLIPS.items())[:: args.every]:
        with tempfile.TemporaryDirectory() as scratch:
            pan(picture, path := Path(scratch, "in.mp4"), *how)
            ours, plain = (report.in_new_process(measured, path, *how, it) for it in (True, False))
        figures = f"{ours[0]:.0f}", f"{plain[0]:.0f}", f"{ours[1]:.1f}", f"{plain[1]:.1f}"
        rows.append((name, *figures, f"{plain[1] / ours[1]:.2f}"))
    head = "video | MB | MB of the codecs alone | frames a second | of the codecs alone | ratio"
    report.table("video files", head, rows, args.docs)
