"""GIF, whose frames are laid over each other as browsers do it.

Pillow decides from the first frame whether there is any transparency, so it only decodes and
encodes one frame at a time here.
"""

import io
import struct
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
from PIL import GifImagePlugin, Image

from .. import pillow
from ..metadata.ledger import Metadata
from ..picture import Array, Picture
from . import Check

_EXTENSION, _IMAGE, _CONTROL = b"!", b",", b"!\xf9"
_CLEARED, _RESTORED = 2, 3  # what becomes of a frame's box before the next
_MOST_COLOURS = 256


class _Frame(NamedTuple):
    alone: bytes  # a file of this frame
    box: tuple[slice, slice]
    disposal: int
    has_clear_index: bool
    milliseconds: int | None


def _table_bytes(flags: int) -> int:
    return 3 * 2 ** (flags % 8 + 1) if flags >= 128 else 0


def _after_blocks(data: bytes, at: int) -> int:
    while at < len(data) and data[at]:
        at += 1 + data[at]
    return at + 1


def _split(data: bytes, check: Check) -> Iterator[_Frame]:
    at, control = 13 + _table_bytes(data[10]), b""
    header = data[:at]
    while (start := at) < len(data) and data[at : at + 1] != b";":
        if data.startswith(_EXTENSION, at):
            at = _after_blocks(data, at + 2)
            control = data[start:at] if data.startswith(_CONTROL, start) else control
        elif data.startswith(_IMAGE, at):
            left, top, width, height, flags = struct.unpack_from("<4HB", data, at + 1)
            check(width, height, 1)
            at = _after_blocks(data, at + 11 + _table_bytes(flags))
            size, rest = data[start + 5 : start + 9], data[start + 5 : at]
            alone = header[:6] + size + header[10:] + control + _IMAGE + bytes(4) + rest + b";"
            how, delay = struct.unpack_from("<BH", control, 3) if control else (0, None)
            box = slice(top, top + height), slice(left, left + width)
            yield _Frame(alone, box, how >> 2 & 7, bool(how % 2), delay and 10 * delay)
            control = b""
        else:
            at += 1  # some programs pad between blocks


def _composed(frames: Sequence[_Frame], shape: tuple[int, int]) -> Iterator[Array]:
    """RGBA. The same array is given each time."""
    canvas = np.zeros((*shape, 4), np.uint8)
    for frame in frames:
        part = canvas[frame.box]
        before = part.copy() if frame.disposal == _RESTORED else 0
        image = GifImagePlugin.GifImageFile(io.BytesIO(frame.alone)).convert("RGBA")
        new = np.asarray(image)[: part.shape[0], : part.shape[1]]
        np.copyto(part, new, where=new[..., 3:] > 0)
        yield canvas
        if frame.disposal in (_CLEARED, _RESTORED):
            part[:] = before


def read_frames(data: bytes, check: Check, grey: bool) -> Iterator[tuple[Picture, int | None]]:
    """Each as it is shown, with its duration in milliseconds. `grey` if the palette is a ramp."""
    frames = list(_split(data, check))
    width, height = struct.unpack_from("<2H", data, 6)
    shape = max(height, frames[0].box[0].stop), max(width, frames[0].box[1].stop)
    check(shape[1], shape[0], len(frames))
    disposes = any(frame.disposal in (_CLEARED, _RESTORED) for frame in frames)
    canvases = _composed(frames if disposes else frames[:1], shape)
    alpha = frames[0].has_clear_index or not all(canvas[..., 3].all() for canvas in canvases)
    channels = 4 if alpha else 1 if grey else 3
    for frame, canvas in zip(frames, _composed(frames, shape), strict=True):
        pixels = canvas[..., :channels].copy()
        yield Picture(pixels, "grey" if channels == 1 else "rgb", alpha), frame.milliseconds


def _quantised(pixels: Array, alpha: bool) -> Image.Image:
    """With alpha, the last index is left for what is clear."""
    clear = pixels[..., 3] == 0
    image = Image.fromarray(pixels[..., :3]).quantize(_MOST_COLOURS - alpha)
    if clear.any():
        image.paste(_MOST_COLOURS - 1, mask=Image.fromarray(clear))
        image.putpalette(bytes(image.getpalette() or ()).ljust(3 * _MOST_COLOURS, b"\0"))
        image.info["transparency"] = _MOST_COLOURS - 1
    return image


def in_its_own_colours(picture: Picture, hole: Array | None, lost: Metadata) -> Image.Image:
    """If the colours outside the hole are few enough, they stay exact and fill it."""
    pixels = np.asarray(pillow.from_pixels(picture.pixels, picture.model).convert("RGBA")).copy()
    if ((pixels[..., 3] > 0) & (pixels[..., 3] < 255))[... if hole is None else ~hole].any():
        lost.lose("partial transparency")
    pixels[..., 3] = np.where(pixels[..., 3] < 128, 0, 255)
    pixels[pixels[..., 3] == 0] = 0
    words = pixels.view(np.uint32)[..., 0]
    if len(colours := np.unique(words if hole is None else words[~hole])) > _MOST_COLOURS:
        lost.lose(f"exact colours (GIF has {_MOST_COLOURS})")
        return _quantised(pixels, picture.alpha)
    palette = colours.view(np.uint8).reshape(-1, 4)
    indices = np.searchsorted(colours, words).astype(np.uint8)
    if hole is not None and hole.any():
        indices[hole] = pillow.nearest_entries(pixels[hole], palette, np.ones(len(palette)))
    image = Image.fromarray(indices)
    image.putpalette(palette[:, :3].tobytes())
    if not colours[0]:
        image.info["transparency"] = 0
    return image


def encode_frames(
    images: Sequence[Image.Image], durations: Sequence[float], **options: Any
) -> bytes:
    """From the images of `in_its_own_colours`. The options are Pillow's `loop` and `comment`."""
    if not any("transparency" in image.info for image in images):
        more = {"save_all": True, "append_images": images[1:], "duration": list(durations)}
        return pillow.encoded(images[0], "GIF", disposal=1, **more, **options)
    parts: list[bytes] = []
    for image, duration in zip(images, durations, strict=True):
        # Some viewers clear a frame only if it has a clear index itself.
        palette = bytes(image.getpalette() or ())
        if "transparency" not in image.info and len(palette) < 3 * _MOST_COLOURS:
            image.putpalette(palette + bytes(3))
            image.info["transparency"] = len(palette) // 3
        if not parts:
            parts += GifImagePlugin.getheader(image.copy(), info={"duration": 1, **options})[0]
        how: dict[Any, Any] = {"duration": duration, "disposal": _CLEARED, **image.info}
        parts += GifImagePlugin.getdata(image, include_color_table=True, **how)
    return b"".join([*parts, b";"])
