"""Reading a picture whole, or saying in one line why not."""

from collections.abc import Callable
from pathlib import Path
from typing import BinaryIO

import numpy as np
from PIL import (
    BmpImagePlugin,
    Image,
    ImageFile,
    JpegImagePlugin,
    PngImagePlugin,
    TiffImagePlugin,
    WebPImagePlugin,
)

from . import ahead, exif, pillow, png, tiff
from .picture import Model, Picture, codec

MAX_PIXELS = 500_000_000

Check = Callable[[int, int, int], None]

# Opening a plugin directly leaves Pillow's own, process-wide pixel limit out of it.
_PLUGINS: dict[bytes, Callable[[BinaryIO], ImageFile.ImageFile]] = {
    png.SIGNATURE: PngImagePlugin.PngImageFile,
    b"\xff\xd8\xff": ahead.open_jpeg,
    b"RIFF": WebPImagePlugin.WebPImageFile,
    b"BM": BmpImagePlugin.BmpImageFile,
}
_MODELS: dict[str, Model] = {"1": "grey", "L": "grey", "I": "grey", "F": "grey", "C": "cmyk"}


def read(path: Path, max_pixels: int) -> Picture:
    def check(width: int, height: int, pages: int) -> None:
        if pages > 1:
            raise ValueError(f"it has {pages} pages or frames, and only single pictures are filled")
        if width * height > max_pixels:
            raise ValueError(
                f"its {width} x {height} pixels are over the limit of {max_pixels:,}; "
                "raise it with --max-pixels (max_pixels in Python)"
            )

    with path.open("rb") as file:
        try:
            return _decode(file, check)
        except MemoryError:
            raise
        except ImportError as error:
            raise ImportError(f"cannot read {path}: {error}") from None
        except Exception as error:  # codecs raise every kind for a damaged file
            cause = " ".join(str(error).split()) or type(error).__name__
            raise ValueError(f"cannot read {path}: {cause}") from error


def _decode(file: BinaryIO, check: Check) -> Picture:
    head = file.read(12)
    file.seek(0)
    if head[4:8] == b"ftyp":
        return _read_heic(file, check)
    if head[:2] in (b"II", b"MM"):
        return tiff.read(file, check) or _from_pillow(_open_tiff(file), file, check)
    for signature, plugin in _PLUGINS.items():
        if head.startswith(signature):
            return _from_pillow(plugin(file), file, check)
    raise ValueError(
        "it is not a PNG, JPEG, TIFF, WebP, BMP or HEIC file" if head else "it is empty"
    )


def _open_tiff(file: BinaryIO) -> ImageFile.ImageFile:
    file.seek(0)
    try:
        image = TiffImagePlugin.TiffImageFile(file)
    except SyntaxError as error:
        raise tiff.needs_extra() if "pixel mode" in str(error) else error from None
    if not tiff.pillow_reads_whole(image):
        raise tiff.needs_extra()
    return image


def of_pillow(image: Image.Image) -> Picture:
    """Its pixels alone."""
    shown = image.convert("RGB") if image.mode in ("YCbCr", "HSV", "RGBX") else image
    pixels = pillow.to_array(shown)
    pixels = pixels.astype(pixels.dtype.newbyteorder("="), copy=False)
    model = _MODELS.get(image.mode[0], "rgb")
    lossless = image.format not in ("JPEG", "MPO", "WEBP")
    return Picture(np.atleast_3d(pixels), model, pillow.has_alpha(shown), lossless)


def _from_pillow(image: ImageFile.ImageFile, file: BinaryIO, check: Check) -> Picture:
    check(*image.size, getattr(image, "n_frames", 1))
    if image.mode == "LAB":
        raise ValueError("its Lab colours are not supported")
    image.load()
    picture = of_pillow(image)
    picture.icc = image.info.get("icc_profile") or None
    if (dpi := image.info.get("dpi")) and min(dpi) > 1:
        picture.dpi = float(dpi[0]), float(dpi[1])
    if image.mode in ("1", "P"):
        picture.indexed = image.copy()
        picture.indexed.info = {k: v for k, v in image.info.items() if k == "transparency"}
    if isinstance(image, TiffImagePlugin.TiffImageFile) and image.mode == "P":
        picture.classes = any(tag in image.tag_v2 for tag in tiff.PLACING_TAGS)
    tags = image.getexif()  # if loading has applied the orientation, it is no longer here
    picture.exif, orientation = exif.carried_over(tags), tags.get(exif.ORIENTATION)
    file.seek(0)
    if isinstance(image, JpegImagePlugin.JpegImageFile):
        picture.jpeg = {
            "qtables": image.quantization,
            "subsampling": JpegImagePlugin.get_sampling(image),
            "progressive": bool(image.info.get("progressive")),
        }
    elif image.format == "PNG":
        png.complete(picture, file.read())
    elif image.format == "WEBP":
        picture.lossless = _is_lossless_webp(file)
    exif.turn_upright(picture, orientation)
    return picture


def _is_lossless_webp(file: BinaryIO) -> bool:
    file.seek(12)
    while (chunk := file.read(8)) and not chunk.startswith((b"VP8 ", b"VP8L")):
        file.seek((int.from_bytes(chunk[4:], "little") + 1) // 2 * 2, 1)
    return not chunk.startswith(b"VP8 ")


def _read_heic(file: BinaryIO, check: Check) -> Picture:
    """The decoder applies the orientation itself."""
    heif = codec("pillow_heif", "HEIC").open_heif(file, convert_hdr_to_8bit=False)
    check(heif.size[0], heif.size[1], len(heif))
    pixels = np.atleast_3d(np.array(heif))
    picture = Picture(pixels, "grey" if pixels.shape[2] < 3 else "rgb", heif.has_alpha, False)
    picture.icc = heif.info.get("icc_profile")
    tags = Image.Exif()
    tags.load(heif.info.get("exif") or b"")
    picture.exif = exif.carried_over(tags)
    return picture
