"""What tifffile leaves out of the strips or tiles that GDAL writes.

A sparse file omits the blocks that are all nodata. LERC keeps which pixels are valid in a mask of
its own, which stands for NaN or for an alpha of zero.
"""

import zlib
from collections.abc import Iterator, Sequence
from itertools import product
from typing import BinaryIO, NamedTuple

import numpy as np

from ..metadata import geo
from ..metadata.ifd import Directory
from ..picture import Array
from ..validity import as_stored
from . import codec
from . import tiff_tags as tag

LERC = 34887  # a compression
_LERC_PARAMETERS, _DEFLATED, _ZSTD = 50674, 1, 2  # a tag, and values of its second number


class _Block(NamedTuple):
    place: tuple[slice, slice, slice]  # in the (H, W, C) values, beyond which a tile may reach
    offset: int
    size: int


def extents(page: Directory) -> tuple[Sequence[int], Sequence[int]]:
    """The offset and the size in bytes of each tile or strip."""
    offsets = page.numbers(tag.TILE_OFFSETS) or page.numbers(tag.STRIP_OFFSETS)
    sizes = page.numbers(tag.TILE_SIZES) or page.numbers(tag.STRIP_SIZES)
    return offsets, sizes


def _blocks(page: Directory) -> Iterator[_Block]:
    height, width = page.number(tag.HEIGHT), page.number(tag.WIDTH)
    rows = page.number(tag.TILE_HEIGHT) or min(page.number(tag.STRIP_ROWS) or height, height)
    columns, channels = page.number(tag.TILE_WIDTH) or width, page.number(tag.SAMPLES, 1)
    together = 1 if page.number(tag.PLANAR) == 2 else channels
    corners = product(
        range(0, channels, together), range(0, height, rows), range(0, width, columns)
    )
    for (first, top, left), offset, size in zip(corners, *extents(page), strict=False):
        place = slice(top, top + rows), slice(left, left + columns), slice(first, first + together)
        yield _Block(place, offset, size)


def mark_left_out(values: Array, page: Directory) -> Array:
    """Blocks that the file omits get its nodata value."""
    if geo.NODATA_TAG not in page:
        return values
    omitted = [block.place for block in _blocks(page) if not block.offset and not block.size]
    try:
        nodata = geo.nodata_of(page) if omitted else None
    except ValueError:  # which the metadata's reader reports
        nodata = None
    if nodata is not None and (stored := as_stored(nodata, values.dtype)) is not None:
        values = np.require(values, requirements="W")
        for place in omitted:
            values[place] = stored
    return values


def _paint_lerc(part: Array, data: bytes, columns: int) -> None:
    values, valid = codec("imagecodecs", "LERC").lerc_decode(data, masks=True)
    if valid is not None and valid.ndim == 3:  # each band has a mask, and follows the one before
        values, valid = np.moveaxis(values, 0, 2), np.moveaxis(valid, 0, 2)
    if values.shape[1] != columns:
        values = np.moveaxis(values, 0, 2)
    inside = slice(part.shape[0]), slice(part.shape[1])
    values = np.atleast_3d(values)[inside]
    valid = np.ones((1, 1, 1), bool) if valid is None else np.atleast_3d(valid)[inside]
    if values.shape[2] == part.shape[2] - 1:  # the mask is the alpha
        part[..., :-1], part[..., -1:] = values, 255 * valid
    else:
        part[:] = np.where(valid, values, np.nan) if part.dtype.kind == "f" else values


def decode_lerc(file: BinaryIO, page: Directory) -> Array:
    """(H, W, C)."""
    kind = {1: "u", 2: "i", 3: "f"}[page.number(tag.FORMAT, 1)]
    shape = page.number(tag.HEIGHT), page.number(tag.WIDTH), page.number(tag.SAMPLES, 1)
    values = np.zeros(shape, f"{kind}{page.number(tag.BITS) // 8}")
    outer = (*page.numbers(_LERC_PARAMETERS), 0, 0)[1]
    for place, offset, size in _blocks(page):
        if size:
            file.seek(offset)
            data = file.read(size)
            if outer == _ZSTD:
                data = codec("imagecodecs", "LERC").zstd_decode(data)
            data = zlib.decompress(data) if outer == _DEFLATED else data
            _paint_lerc(values[place], data, place[1].stop - place[1].start)
    # libtiff swaps the bytes before it compresses them.
    return values.byteswap() if page.order == ">" else values
