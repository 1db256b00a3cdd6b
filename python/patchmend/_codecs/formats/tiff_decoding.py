"""The values that one page of a TIFF file stores, decoded by tifffile or else by Pillow."""

import io
from importlib.util import find_spec
from typing import BinaryIO

import numpy as np
from PIL import Image
from PIL.TiffImagePlugin import TiffImageFile

from .. import pillow
from ..metadata import exif, ifd
from ..metadata.ifd import Directory
from ..picture import Array
from . import codec, tiff_blocks
from . import tiff_tags as tag

_PURPOSE = "a TIFF with 16-bit colour, floats, signed values or extra channels"
_OLD_JPEG, _JPEG = 6, 7  # compressions; the second's decoder turns YCbCr into RGB


def _span(page: Directory, reader: ifd.Reader) -> tuple[int, int]:
    """Of the file, in which the page's blocks lie. Their sizes are not trusted if they are raw."""
    offsets, sizes = tiff_blocks.extents(page)
    start, end = (
        min(filter(None, offsets), default=0),
        max(map(sum, zip(offsets, sizes, strict=False)), default=0),
    )
    if end > reader.size:
        raise ValueError("it is truncated")
    bits = page.number(tag.WIDTH) * max(page.numbers(tag.BITS, 1)) * page.number(tag.SAMPLES, 1)
    short = page.number(tag.COMPRESSION, 1) == 1 and 8 * sum(sizes) < bits * page.number(tag.HEIGHT)
    return start, reader.size if short or end <= start else end


def _alone(file: BinaryIO, reader: ifd.Reader, page: Directory) -> io.BytesIO:
    """A file of the page's blocks, whose one directory says how they are stored and no more."""
    tags = page.only(exif.STORAGE)
    tags.split_off([tag.SUBFILE, tag.SUBFILE + 1, tag.COLOUR_MAP])
    if page.number(tag.PHOTOMETRIC) in (tag.WHITE_IS_ZERO, tag.PALETTE, tag.TRANSPARENCY):
        tags.set(tag.PHOTOMETRIC, ifd.SHORT, tag.BLACK_IS_ZERO)
    if len(page.numbers(tag.EXTRAS)) == 1:  # Pillow would drop a spare one, or divide by alpha
        tags.set(tag.EXTRAS, ifd.SHORT, tag.ALPHA)
    is_jpeg = page.number(tag.COMPRESSION) == _JPEG and page.number(tag.PLANAR, 1) == 1
    if is_jpeg and page.number(tag.SAMPLES) == 3 and page.number(tag.PHOTOMETRIC) != tag.YCBCR:
        tags.set(tag.PHOTOMETRIC, ifd.SHORT, tag.RGB)  # or three bands would be taken for YCbCr
        tags.split_off([tag.EXTRAS])
    in_planes = page.number(tag.COMPRESSION) == _JPEG and page.number(tag.PLANAR) == 2
    if in_planes and page.number(tag.PHOTOMETRIC) == tag.RGB and find_spec("tifffile"):
        tags.set(tag.PHOTOMETRIC, ifd.SHORT, tag.BLACK_IS_ZERO)  # or each would be taken for RGB
    start, end = _span(page, reader)
    lead = len(ifd.header(reader.order, reader.big, 0))
    if start < lead or page.number(tag.COMPRESSION) == _OLD_JPEG:  # whose tables lie anywhere
        start, end = lead, reader.size
    for number in {tag.TILE_OFFSETS, tag.STRIP_OFFSETS} & set(page):
        offsets = (
            max(offset - start + lead, 0) if offset else 0 for offset in page.numbers(number)
        )
        tags.set(number, ifd.LONG8 if reader.big else ifd.LONG, *offsets)
    writer = ifd.Writer(reader.order, reader.big, lead + end - start)
    header = ifd.header(reader.order, reader.big, writer.chain([tags]))
    file.seek(start)
    return io.BytesIO(b"".join([header, file.read(end - start), writer.data]))


def _by_tifffile(file: BinaryIO) -> Array:
    with codec("tifffile", _PURPOSE).TiffFile(file) as tiff:
        page = tiff.pages[0]
        values = page.asarray(maxworkers=1, squeeze=False)  # planes, depth, rows, columns, samples
        if not values.size:
            raise ValueError("its kind of number is not supported")
        values = np.moveaxis(values[:, 0], 0, 2).reshape(page.imagelength, page.imagewidth, -1)
    pixels: Array = values.view(np.uint8) if values.dtype == bool else values
    return pixels


def _by_pillow(file: BinaryIO, page: Directory) -> Array | None:
    """None if Pillow would not keep every bit and channel."""
    bits, samples = max(page.numbers(tag.BITS, 1)), page.number(tag.SAMPLES, 1)
    if (bits > 8 and (bits, samples) != (16, 1)) or set(page.numbers(tag.FORMAT, 1)) != {1}:
        return None
    file.seek(0)
    try:
        image = TiffImageFile(file)
    except SyntaxError:
        return None
    if len(image.getbands()) < samples:
        return None
    image.im = Image.new(
        image.mode, image.size, None
    ).im  # which Pillow would refuse if it is large
    pixels = pillow.to_picture(image).pixels
    return pixels // (255 // (2**bits - 1)) if bits < 8 else pixels


def _decoded(file: BinaryIO, reader: ifd.Reader, page: Directory) -> Array:
    if page.number(tag.COMPRESSION) == tiff_blocks.LERC:
        _span(page, reader)  # which raises if the file is truncated
        return tiff_blocks.decode_lerc(file, page)
    alone = _alone(file, reader, page)
    failure: Exception = ValueError("its kind of TIFF is not supported")
    stays_ycbcr = page.number(tag.PHOTOMETRIC) == tag.YCBCR and (
        page.number(tag.COMPRESSION) != _JPEG or page.number(tag.PLANAR) == 2
    )
    if find_spec("tifffile") and not stays_ycbcr:
        try:
            return _by_tifffile(alone)
        except MemoryError:
            raise
        except Exception as error:  # Pillow may have the codec
            failure = error
    if (pixels := _by_pillow(alone, page)) is not None:
        return pixels
    codec("tifffile", _PURPOSE)
    codec("imagecodecs", "this TIFF's compression")
    raise failure


def decode(file: BinaryIO, reader: ifd.Reader, page: Directory) -> Array:
    """(H, W, C), with YCbCr as RGB."""
    if any(
        number in exif.STORAGE and number not in page and number <= tag.STRIP_OFFSETS
        for number in page.damaged
    ):
        raise ValueError("it is truncated")
    if page.number(tag.BITS) == 24 and page.order == ">" and page.number(tag.FORMAT, 1) != 3:
        raise ValueError("programs disagree on what its big-endian integers of 24 bits mean")
    return tiff_blocks.mark_left_out(_decoded(file, reader, page), page)
