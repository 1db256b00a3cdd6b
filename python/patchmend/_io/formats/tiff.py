"""TIFF of any number type and channel count, through tifffile."""

import io
from collections.abc import Callable
from importlib.util import find_spec
from typing import BinaryIO

import numpy as np
from PIL import Image, TiffImagePlugin

from .._checks import MOST_CHANNELS
from . import exif
from .picture import Model, Picture, codec

_BLACK_IS_ZERO, _RGB, _SEPARATED = 1, 2, 5
PLACING_TAGS = (33550, 33922, 34264, 34735, 34736, 34737)  # GeoTIFF's
_GEO_TAGS = (*PLACING_TAGS, 42112, 42113)  # and GDAL's
_COLOUR_MAP = 320  # GDAL also gives one to grey files
_LOSSY = (6, 7, 34892, 50001)  # compressions
_PURPOSE = "a TIFF with 16-bit colour, floats, signed values or extra channels"


def pillow_reads_whole(image: TiffImagePlugin.TiffImageFile) -> bool:
    """Whether Pillow would keep every bit and channel of a file that it has opened."""
    bits, formats = image.tag_v2.get(258, (1,)), image.tag_v2.get(339, (1,))
    narrow = max(bits) <= 8 or bits == (16,)
    return narrow and set(formats) == {1} and image.tag_v2.get(277, 1) == len(image.getbands())


def needs_extra() -> Exception:
    """The error for a TIFF that neither `read` nor Pillow can read whole."""
    try:
        codec("tifffile", _PURPOSE)
    except ImportError as error:
        return error
    return ValueError("its kind of TIFF is not supported")


def read(file: BinaryIO, check: Callable[[int, int, int], None]) -> Picture | None:
    """The picture, or None if it is for Pillow. `check` takes the width, height and pages."""
    if not find_spec("tifffile"):
        return None
    with codec("tifffile", _PURPOSE).TiffFile(file) as tiff:
        pages = [page for page in tiff.pages if not (page.is_reduced or page.is_mask)]
        if not pages:
            raise ValueError("it is truncated, or holds no picture")
        page = pages[0]
        check(page.imagewidth, page.imagelength, len(pages) * page.imagedepth)
        if page.samplesperpixel > MOST_CHANNELS:
            raise ValueError(
                f"it has {page.samplesperpixel} channels, and the limit is {MOST_CHANNELS}"
            )
        ends = map(sum, zip(page.dataoffsets, page.databytecounts, strict=True))
        if max(ends) > tiff.filehandle.size:
            raise ValueError("it is truncated")
        if page.photometric not in (_BLACK_IS_ZERO, _RGB, _SEPARATED) or page.bitspersample < 8:
            return None
        pixels = page.asarray(maxworkers=1, squeeze=False)  # planes, depth, rows, columns, samples
        pixels = np.moveaxis(pixels[:, 0], 0, 2).reshape(page.imagelength, page.imagewidth, -1)
        alpha = bool(page.extrasamples) and page.extrasamples[-1] in (1, 2)
        models: dict[tuple[int, int], Model] = {
            (_BLACK_IS_ZERO, 1): "grey",
            (_RGB, 3): "rgb",
            (_SEPARATED, 4): "cmyk",
        }
        model = models.get((page.photometric, pixels.shape[2] - alpha), "bands")
        picture = Picture(pixels, model, alpha, page.compression not in _LOSSY)
        picture.premultiplied = alpha and page.extrasamples[-1] == 1
        picture.icc = page.tags.valueof(34675)
        if page.resolutionunit in (2, 3) and 282 in page.tags:
            picture.dpi = page.get_resolution(2)
        picture.geo_tags = [
            (tag.code, tag.dtype, tag.count, tag.value, True)
            for tag in page.tags
            if tag.code in _GEO_TAGS
        ]
        picture.classes = _COLOUR_MAP in page.tags and any(t in page.tags for t in PLACING_TAGS)
        orientation = int(page.tags.valueof(exif.ORIENTATION, 1))
        if not tiff.is_bigtiff:
            file.seek(0)
            tags = Image.Exif()
            tags.load_from_fp(file)
            if page.is_shaped or page.is_imagej or page.is_ome:
                tags.pop(270, None)  # the description is the old file's layout
            picture.exif = exif.carried_over(tags)
    exif.turn_upright(picture, orientation)
    return picture


def uses_tifffile(picture: Picture) -> bool:
    """Pillow cannot write it, or would take longer."""
    if picture.large and not picture.indexed and find_spec("tifffile"):
        return True
    simple = picture.pixels.dtype == np.uint8 or (
        picture.pixels.dtype == np.uint16 and picture.pixels.shape[2] == 1
    )
    unusual = picture.model == "bands" or (picture.model == "cmyk" and picture.alpha)
    return not simple or unusual or picture.premultiplied or bool(picture.geo_tags)


def encode(picture: Picture, threads: int) -> bytes:
    pixels = picture.pixels
    photometric, base = {"rgb": (_RGB, 3), "cmyk": (_SEPARATED, 4)}.get(
        picture.model, (_BLACK_IS_ZERO, 1)
    )
    extras = [0] * (picture.colours.shape[2] - base) + [2 - picture.premultiplied] * picture.alpha
    buffer = io.BytesIO()
    codec("tifffile", _PURPOSE).imwrite(
        buffer,
        pixels if pixels.shape[2] > 1 else pixels[..., 0],
        byteorder="<",
        photometric=photometric,
        planarconfig="contig" if pixels.shape[2] > 1 else None,
        extrasamples=extras or None,
        compression="zlib",
        compressionargs={"level": picture.deflate_level},
        predictor=pixels.dtype.kind != "f" and pixels.itemsize <= 2,
        resolution=picture.dpi,
        resolutionunit="inch" if picture.dpi else None,
        iccprofile=picture.icc,
        extratags=picture.geo_tags,
        metadata=None,
        software=False,
        maxworkers=threads,
    )
    return buffer.getvalue()
