"""Fitting a picture to a file format, and naming what that leaves out."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from . import formats, thumbnail
from .formats import SUFFIXES
from .metadata.ledger import ICC, THUMBNAIL, Metadata
from .picture import Picture, rescaled

_LONGEST_SIDE = {"JPEG": 65500, "WEBP": 16383, "AVIF": 32768}


def check_suffix(path: Path) -> None:
    if path.suffix.lower() not in SUFFIXES:
        hint = "; a GIF needs --sequence" * (path.suffix.lower() == ".gif")
        raise ValueError(f"cannot write {path}: its name must end in {', '.join(SUFFIXES)}{hint}")
    if SUFFIXES[path.suffix.lower()] == "AVIF":
        formats.module("AVIF").plugin()


def check_fit(picture: Picture, path: Path) -> None:
    """Refuse a format that could not hold the picture even approximately."""
    kind = SUFFIXES[path.suffix.lower()]
    dtype, (height, width, channels) = picture.pixels.dtype, picture.pixels.shape
    if kind != "TIFF" and (dtype not in (np.uint8, np.uint16) or picture.model == "bands"):
        raise ValueError(f"cannot write {path}: {kind} cannot hold {channels} x {dtype}; use .tif")
    if max(height, width) > _LONGEST_SIDE.get(kind, 2**31):
        raise ValueError(f"cannot write {path}: {kind} cannot hold {width} x {height} pixels")


def _fit_depth(picture: Picture, kind: str) -> None:
    if picture.premultiplied:
        straight = picture.colours * (picture.white / np.maximum(picture.pixels[..., -1:], 1))
        straight = straight.round().clip(0, picture.white).astype(picture.pixels.dtype)
        picture.pixels = np.dstack([straight, picture.pixels[..., -1]])
    bits = picture.bits or 8 * picture.pixels.itemsize
    wanted = 16 if bits > 8 and kind == "PNG" else 8
    if bits > wanted:
        picture.metadata.lose(f"{bits}-bit depth")
    if bits != wanted:
        picture.pixels, picture.bits = rescaled(picture.pixels, bits, wanted), None


def _fit_channels(picture: Picture, kind: str) -> None:
    if picture.model == "cmyk" and kind != "JPEG":
        picture.metadata.lose("CMYK")
        picture.metadata.drop(ICC)
        light = picture.white - picture.pixels[..., :4].astype(np.float32)
        rgb = np.rint(light[..., :3] * light[..., 3:] / picture.white).astype(picture.pixels.dtype)
        picture.pixels, picture.model = np.dstack([rgb, picture.pixels[..., 4:]]), "rgb"
    if picture.alpha and kind in ("JPEG", "BMP"):
        opacity = picture.pixels[..., -1:] / np.float32(255)
        if opacity.min() < 1:
            picture.metadata.lose("transparency")
        paper = 0 if picture.model == "cmyk" else 255
        picture.pixels = np.rint(picture.colours * opacity + paper * (1 - opacity)).astype(np.uint8)
        picture.alpha = False


def _fit_palette(picture: Picture, kind: str) -> None:
    if picture.palette is None:
        return
    holds = kind == "PNG" or (kind in ("TIFF", "BMP") and not picture.alpha)
    if not holds or (len(picture.palette) > 256 and kind != "TIFF"):
        if not picture.one_bit:
            picture.metadata.lose("the palette")
        picture.indices = picture.palette = None


def fitted(picture: Picture, kind: str) -> Picture:
    """With pixels that the format holds, and a ledger of its own that says what they lack."""
    picture = replace(picture, metadata=picture.metadata.copy())
    if picture.metadata.get(THUMBNAIL):
        if new := thumbnail.of(picture):
            picture.metadata.replace(THUMBNAIL, new)
        else:
            picture.metadata.drop(THUMBNAIL)
    _fit_palette(picture, kind)
    if kind != "TIFF":
        _fit_depth(picture, kind)
        _fit_channels(picture, kind)
        if picture.valid is not None:
            picture.metadata.lose("the validity mask")
    if picture.lossless and kind in ("JPEG", "AVIF"):
        picture.metadata.lose(f"exact pixels ({kind} is lossy)")
    return picture


def warning(metadata: Metadata, path: Path) -> list[str]:
    """One line, if anything is left in the ledger."""
    return [f"{path}: not kept: {left}"] if (left := metadata.left()) else []


def encode(picture: Picture, path: Path, threads: int) -> tuple[bytes, list[str]]:
    """The file's contents, and a warning if they leave something out."""
    kind = SUFFIXES[path.suffix.lower()]
    picture = fitted(picture, kind)
    data: bytes = formats.module(kind).encode(picture, threads)
    return data, warning(picture.metadata, path)
