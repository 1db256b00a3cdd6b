"""Reading a picture whole, or saying in one line why not."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from . import formats
from .picture import Picture

MAX_PIXELS = 500_000_000

_SIGNATURES = {
    "PNG": rb"\x89PNG\r\n\x1a\n",
    "JPEG": rb"\xff\xd8\xff",
    "TIFF": rb"II|MM",
    "WEBP": rb"RIFF....WEBP",
    "BMP": rb"BM",
    "AVIF": rb"....ftyp(....)*?avi[fs]",
    "HEIC": rb"....ftyp(....)*?(hei[cxms]|hev[cxms]|m[is]f1)",
}


def kind_of(head: bytes) -> str:
    """From a file's first 48 bytes."""
    for kind, signature in _SIGNATURES.items():
        if re.match(signature, head, re.DOTALL):
            return kind
    if head.startswith(b"GIF8"):
        raise ValueError("a GIF is filled as frames, with --sequence (sequence=True in Python)")
    known = "a PNG, JPEG, TIFF, WebP, AVIF, BMP or HEIC file"
    raise ValueError(f"it is not {known}" if head else "it is empty")


def size_check(max_pixels: int) -> formats.Check:
    def check(width: int, height: int, pages: int) -> None:
        if pages > 1:
            raise ValueError(
                f"it has {pages} pages or frames; use --sequence (sequence=True in Python)"
            )
        if width * height > max_pixels:
            raise ValueError(
                f"its {width} x {height} pixels are over the limit of {max_pixels:,}; "
                "raise it with --max-pixels (max_pixels in Python)"
            )

    return check


@contextmanager
def naming(path: Path | str) -> Iterator[None]:
    """Any failure to decode becomes one line that names the file."""
    try:
        yield
    except MemoryError:
        raise
    except ImportError as error:
        raise ImportError(f"cannot read {path}: {error}") from None
    except Exception as error:  # codecs raise every kind for a damaged file
        cause = " ".join(str(error).split()) or type(error).__name__
        raise ValueError(f"cannot read {path}: {cause}") from error


def decode(file: BinaryIO, name: Path | str, max_pixels: int) -> Picture:
    with naming(name):
        kind = kind_of(file.read(48))
        file.seek(0)
        picture: Picture = formats.module(kind).read(file, size_check(max_pixels))
        if not picture.pixels.size:
            raise ValueError("it has no pixels")
    return picture


def read(path: Path, max_pixels: int) -> Picture:
    with path.open("rb") as file:
        return decode(file, path, max_pixels)
