"""Files that hold several frames or pages: PNG, WebP, GIF and TIFF."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from PIL import GifImagePlugin, ImageSequence, PngImagePlugin, WebPImagePlugin

from . import formats, pillow, write
from .formats import LOSSY_QUALITY, gif, tiff, tiff_encoding
from .geometry import upright
from .metadata import colour, exif, xmp
from .metadata.ledger import COMMENTS, Metadata, private
from .picture import Array, Picture
from .read import kind_of, naming, size_check

SUFFIXES = {".png": "PNG", ".apng": "PNG", ".webp": "WEBP", ".gif": "GIF", ".tif": "TIFF"}
SUFFIXES |= {".tiff": "TIFF"}
_PLUGINS: dict[str, Any] = {
    "PNG": PngImagePlugin.PngImageFile,
    "WEBP": WebPImagePlugin.WebPImageFile,
}
# A frame that states no duration is shown for this many milliseconds.
_USUAL_DURATION = 100


@dataclass
class Animation:
    path: Path
    max_pixels: int
    # These are known once the first frame has been read.
    count: int = 0
    durations: list[float] = field(default_factory=list)  # of the frames read so far
    loop: int | None = None  # as Pillow counts for the input's format
    kind: str = ""

    def frames(self) -> Iterator[Picture]:
        """The first has the file's metadata. In a TIFF file each has its own."""
        limit = size_check(self.max_pixels)

        def check(width: int, height: int, pages: int) -> None:
            self.count = pages
            limit(width, height, 1)

        with self.path.open("rb") as file, naming(self.path):
            head = file.read(48)
            self.kind = "GIF" if head.startswith(b"GIF8") else kind_of(head)
            file.seek(0)
            if self.kind == "TIFF":
                yield from tiff.read_pages(file, check)
            elif self.kind == "GIF":
                yield from self._gif(file, check)
            elif self.kind in _PLUGINS:
                first = formats.module(self.kind).read(file, check)
                file.seek(0)
                yield from self._animated(_PLUGINS[self.kind](file), first, check)
            else:
                raise ValueError("a sequence is a folder, or a PNG, WebP, GIF or TIFF file")

    def _gif(self, file: BinaryIO, check: formats.Check) -> Iterator[Picture]:
        data, metadata = file.read(), Metadata()
        file.seek(0)
        image = GifImagePlugin.GifImageFile(file)
        self.loop = image.info.get("loop")
        metadata.add_comment(image.info.get("comment", b""))
        if (name := image.info.get("extension", [b"NETSCAPE2.0"])[0]) != b"NETSCAPE2.0":
            metadata.lose(private(name))
        for picture, duration in gif.read_frames(data, check, grey=image.mode == "L"):
            self.durations.append(_USUAL_DURATION if duration is None else duration)
            yield replace(picture, metadata=metadata)

    def _animated(self, image: Any, first: Picture, check: formats.Check) -> Iterator[Picture]:
        check(image.width, image.height, image.n_frames)
        metadata, self.loop = first.metadata, image.info.get("loop")
        if first.pixels.dtype != np.uint8:
            metadata.lose("16-bit depth")
        mode = "RGBA" if image.has_transparency_data else "L" if image.mode == "L" else "RGB"
        for number, frame in enumerate(ImageSequence.Iterator(image)):
            if not number and image.info.get("default_image"):
                metadata.lose("the still picture before the animation")
                continue
            picture = pillow.to_picture(frame.convert(mode))
            self.durations.append(frame.info.get("duration", _USUAL_DURATION))
            picture.lossless, picture.metadata.orientation = first.lossless, metadata.orientation
            yield replace(upright(picture), metadata=metadata)


def _options(source: Animation, first: Picture, kind: str) -> dict[str, Any]:
    metadata, shape = first.metadata, first.pixels.shape
    # GIF counts the repeats, and has no count for none. The others count the plays.
    plays = 1 if source.loop is None else source.loop + (source.kind == "GIF" and source.loop > 0)
    if kind == "GIF":
        comment = {"comment": b"\n".join(metadata.take(COMMENTS) or [])}
        return comment | ({} if plays == 1 else {"loop": max(plays - 1, 0)})
    options: dict[str, Any] = {"duration": source.durations or _USUAL_DURATION, "loop": plays}
    options["icc_profile"] = colour.take_profile(metadata, "", first.model)
    options["exif"] = exif.take_block_with_resolution(metadata, shape)
    packet = metadata.take(xmp.XMP) or b""
    if kind == "WEBP":
        return options | {
            "xmp": packet,
            "lossless": first.lossless,
            "quality": LOSSY_QUALITY,
            "exact": True,
        }
    chunks = options["pnginfo"] = PngImagePlugin.PngInfo()
    for name, contents in metadata.take_native("PNG"):
        chunks.add(name, contents)
    if packet:
        chunks.add_itxt("XML:com.adobe.xmp", packet)
    return options


def encode(
    source: Animation, frames: Iterator[tuple[Picture, Array | None]], path: Path, threads: int
) -> tuple[bytes, list[str]]:
    """From filled frames with their holes. Returns the file, and a warning of what it lacks."""
    kind, lost, pictures, images = SUFFIXES[path.suffix.lower()], Metadata(), list[Picture](), []
    pages = tiff_encoding.Pages()
    for picture, hole in frames:
        if kind != "TIFF":
            write.check_fit(picture, path.with_suffix(".webp" if kind == "WEBP" else ".png"))
        fitted = write.fitted(picture, "TIFF" if kind == "TIFF" else "WEBP")
        if kind == "TIFF":
            pages.add(fitted, threads)
        else:
            images.append(
                gif.in_its_own_colours(fitted, hole, lost)
                if kind == "GIF"
                else pillow.from_picture(fitted)
            )
        if source.kind == "TIFF" and (kind == "TIFF" or pictures):
            lost.absorb(fitted.metadata)
        pictures = pictures or [fitted]
    first = pictures[0]
    if kind == "TIFF":
        data = pages.joined()
        if source.durations:
            lost.lose("the timing")
    elif kind == "GIF":
        durations = source.durations or [_USUAL_DURATION] * len(images)
        data = gif.encode_frames(images, durations, **_options(source, first, kind))
    else:
        options = _options(source, first, kind)
        data = pillow.encoded(images[0], kind, save_all=True, append_images=images[1:], **options)
    lost.absorb(first.metadata)
    return data, write.warning(lost, path)
