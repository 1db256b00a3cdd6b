"""Fitting a picture to a file format, and writing the file all at once or not at all."""

import io
import os
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from . import exif, png, tiff
from .picture import SUFFIXES, Picture, padded_rgb, to_pillow

_LONGEST_SIDE = {"JPEG": 65500, "WEBP": 16383}
_LOSSY_QUALITY = 95


def check_path(path: Path, overwrite: bool) -> None:
    """Raise now what `write_atomically` would raise after the work."""
    if path.is_dir():
        raise IsADirectoryError(f"cannot write {path}: it is a folder")
    if path.suffix.lower() not in SUFFIXES:
        raise ValueError(f"cannot write {path}: its name must end in {', '.join(SUFFIXES)}")
    if not path.parent.is_dir():
        raise FileNotFoundError(f"cannot write {path}: there is no folder {path.parent}")
    if os.path.lexists(path) and not overwrite:
        raise _exists(path)
    try:
        (trial := _temporary(path)).touch(exist_ok=False)
        trial.unlink()
    except OSError as error:
        raise type(error)(f"cannot write {path}: {error.strerror}") from None


def _exists(path: Path) -> FileExistsError:
    return FileExistsError(f"{path} exists; replace it with --overwrite (overwrite=True in Python)")


def _temporary(path: Path) -> Path:
    return path.with_name(f".{os.urandom(8).hex()}.part")


def write_atomically(path: Path, data: bytes, overwrite: bool) -> None:
    path = path.resolve()  # a link stays a link
    temporary = _temporary(path)
    try:
        with temporary.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if overwrite and path.exists():
            temporary.chmod(path.stat().st_mode & 0o777)
        if not overwrite:
            try:
                return os.link(temporary, path)  # unlike a rename, it fails if the name is taken
            except OSError:  # or if the file system has no links
                if path.exists():
                    raise _exists(path) from None
        return os.replace(temporary, path)
    except OSError as error:
        if error.strerror:
            raise type(error)(f"cannot write {path}: {error.strerror}") from None
        raise
    finally:
        temporary.unlink(missing_ok=True)


def check_fit(picture: Picture, path: Path) -> None:
    """Refuse a format that could not hold the picture even approximately."""
    kind = SUFFIXES[path.suffix.lower()]
    dtype, (height, width, channels) = picture.pixels.dtype, picture.pixels.shape
    if kind != "TIFF" and (dtype not in (np.uint8, np.uint16) or picture.model == "bands"):
        raise ValueError(f"cannot write {path}: {kind} cannot hold {channels} x {dtype}; use .tif")
    if max(height, width) > _LONGEST_SIDE.get(kind, 2**31):
        raise ValueError(f"cannot write {path}: {kind} cannot hold {width} x {height} pixels")


def _fitted(picture: Picture, kind: str) -> tuple[Picture, list[str]]:
    """The picture without what the format cannot hold, and the names of that."""
    picture, lost = replace(picture), []
    if picture.premultiplied and kind != "TIFF":
        straight = picture.colours * (picture.white / np.maximum(picture.pixels[..., -1:], 1))
        straight = straight.round().clip(0, picture.white).astype(picture.pixels.dtype)
        picture.pixels = np.dstack([straight, picture.pixels[..., -1]])
    cmyk_lost = picture.model == "cmyk" and kind not in ("JPEG", "TIFF")
    if picture.pixels.dtype == np.uint16 and kind not in ("PNG", "TIFF"):
        lost.append("16-bit depth")
        picture.pixels = np.rint(picture.pixels / np.float32(257)).astype(np.uint8)
    if cmyk_lost:
        lost.append("CMYK")
        light = picture.white - picture.pixels[..., :4].astype(np.float32)
        rgb = np.rint(light[..., :3] * light[..., 3:] / picture.white).astype(picture.pixels.dtype)
        picture.pixels, picture.model = np.dstack([rgb, picture.pixels[..., 4:]]), "rgb"
    if picture.alpha and kind in ("JPEG", "BMP"):
        opacity = picture.pixels[..., -1:] / np.float32(255)
        lost += ["transparency"] * bool(opacity.min() < 1)
        paper = 0 if picture.model == "cmyk" else 255
        picture.pixels = np.rint(picture.colours * opacity + paper * (1 - opacity)).astype(np.uint8)
        picture.alpha, picture.indexed = False, None
    if picture.indexed and (kind in ("JPEG", "WEBP") or (picture.alpha and kind != "PNG")):
        lost += ["the palette"] * (picture.indexed.mode == "P")
        picture.indexed = None
    if picture.icc and (kind == "BMP" or cmyk_lost or (kind, picture.model) == ("WEBP", "grey")):
        lost.append("the ICC profile")
        picture.icc = None
    lost += ["EXIF"] * bool(picture.exif and kind == "BMP")
    lost += ["the resolution"] * bool(picture.dpi and kind == "WEBP")
    lost += ["the georeferencing"] * bool(picture.geo_tags and kind != "TIFF")
    lost += ["exact pixels (it is lossy)"] * (picture.lossless and kind == "JPEG")
    return picture, lost


def encode(picture: Picture, path: Path, threads: int) -> tuple[bytes, list[str]]:
    """The file's contents, and a warning if they leave something out."""
    kind = SUFFIXES[path.suffix.lower()]
    picture, lost = _fitted(picture, kind)
    notes = [f"{path}: {kind} cannot hold {', '.join(lost)}"] if lost else []
    options: dict[str, Any] = {"icc_profile": picture.icc, "dpi": picture.dpi}
    if picture.exif and kind != "TIFF":
        options["exif"] = picture.exif.tobytes()
    options = {name: value for name, value in options.items() if value}

    if kind == "PNG":
        return png.encode(picture, options, threads), notes
    if kind == "TIFF" and tiff.uses_tifffile(picture):
        data = tiff.encode(picture, threads)
    else:
        options |= {
            "JPEG": picture.jpeg or {"quality": _LOSSY_QUALITY, "subsampling": 0},
            "WEBP": {"lossless": picture.lossless, "exact": True, "quality": _LOSSY_QUALITY},
            "TIFF": {"compression": "tiff_adobe_deflate"},
            "BMP": {},
        }[kind]
        buffer = io.BytesIO()
        if (kind, picture.model) == ("JPEG", "rgb"):
            image = padded_rgb(picture.pixels)
        else:
            image = picture.indexed or to_pillow(picture.pixels, picture.model)
        image.save(buffer, kind, **options)
        data = buffer.getvalue()
    if kind == "TIFF" and picture.exif:
        if not data.startswith(b"II*") or len(data) > 2**32 - 2**24:
            return data, [*notes, f"{path}: a TIFF file this large cannot hold EXIF"]
        data = exif.added_to_tiff(data, picture.exif)
    return data, notes
