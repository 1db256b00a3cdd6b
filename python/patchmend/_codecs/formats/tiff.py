"""TIFF of any number type and channel count, with the masks and overviews of GeoTIFF."""

from collections.abc import Iterator
from typing import BinaryIO

import numpy as np

from ..geometry import upright
from ..metadata import exif, geo, ifd
from ..metadata.ifd import Directory
from ..metadata.ledger import Item, Metadata
from ..picture import Array, Model, Picture, TiffLayout, rescaled
from . import Check
from . import tiff_tags as tag
from .tiff_decoding import decode
from .tiff_encoding import encode

__all__ = ["encode", "read", "read_pages"]

_MOST_CHANNELS = 32  # No more can be filled, so a file with more is refused from its header.
_LOSSY = 6, 7, 34892, 50001  # compressions
_MODELS: dict[int, tuple[Model, int]] = {
    **dict.fromkeys(
        (tag.WHITE_IS_ZERO, tag.BLACK_IS_ZERO, tag.PALETTE, tag.TRANSPARENCY), ("grey", 1)
    ),
    **dict.fromkeys((tag.RGB, tag.YCBCR), ("rgb", 3)),
    tag.SEPARATED: ("cmyk", 4),
}
_LAB = 8, 9, 10
_COLOUR_TABLE = Item[Directory]("the colour table", home="TIFF")
_UNTURNED = Item[Directory]("the orientation", home="TIFF")


def _pages(reader: ifd.Reader, metadata: Metadata) -> list[Directory]:
    pages, seen = [reader.directory(reader.first)], {reader.first, 0}
    with metadata.reading("a later page"):
        while (at := pages[-1].next) not in seen:
            seen.add(at)
            if not _size(page := reader.directory(at))[0]:
                raise ValueError("it is no picture")
            pages.append(page)
    return pages


def _size(page: Directory) -> tuple[int, int]:
    return page.number(tag.WIDTH), page.number(tag.HEIGHT)


def _role(page: Directory) -> int:
    return int(page.number(tag.SUBFILE, page.number(tag.SUBFILE + 1) == 2)) & (
        tag.REDUCED | tag.MASK
    )


def _layout(page: Directory, channels: int) -> TiffLayout:
    photometric = page.number(tag.PHOTOMETRIC, tag.WHITE_IS_ZERO)
    if photometric == tag.TRANSPARENCY or channels < _MODELS[photometric][1]:
        photometric = tag.BLACK_IS_ZERO
    count = channels - _MODELS[photometric][1]
    extras = ((tag.SPARE,) * count + page.numbers(tag.EXTRAS))[-count:] if count else ()
    tile = page.number(tag.TILE_HEIGHT), page.number(tag.TILE_WIDTH)
    depths = set(page.numbers(tag.BITS, 1))
    return TiffLayout(
        tag.RGB if photometric == tag.YCBCR else photometric,
        tuple(kind if kind in (tag.PREMULTIPLIED, tag.ALPHA) else tag.SPARE for kind in extras),
        depths.pop() if len(depths) == 1 else 0,
        tile if all(tile) else None,
    )


def _look_up(picture: Picture, page: Directory, layout: TiffLayout) -> None:
    """Show the colours that a palette's indices, or single bits, stand for."""
    if layout.photometric == tag.PALETTE:
        table = np.reshape(page.numbers(tag.COLOUR_MAP), (3, -1)).T
        palette = np.zeros((2**layout.bits, 3), np.uint8)
        palette[: len(table)] = (table >> 8 if table.max() > 255 else table)[: len(palette)]
        picture.model = "rgb"
    else:
        palette = np.array(
            [[255], [0]] if layout.photometric == tag.WHITE_IS_ZERO else [[0], [255]], np.uint8
        )
    picture.indices, picture.palette = picture.pixels[..., 0], palette
    picture.pixels = palette[picture.indices]


def _picture(values: Array, page: Directory, metadata: Metadata) -> Picture:
    layout = _layout(page, values.shape[2])
    model, colours = _MODELS[layout.photometric]
    alpha = layout.extras[-1:] > (tag.SPARE,)
    model = model if values.shape[2] == colours + alpha else "bands"
    lossless = page.number(tag.COMPRESSION) not in _LOSSY
    picture = Picture(values, model, alpha, lossless, metadata, tiff=layout)
    picture.premultiplied = layout.extras[-1:] == (tag.PREMULTIPLIED,)
    picture.nodata, placed = geo.nodata(metadata), geo.is_placed(metadata)
    of_data = placed or picture.nodata is not None
    picture.classes = of_data and (tag.COLOUR_MAP in page or layout.bits == 1)
    by_palette = layout.photometric == tag.PALETTE
    if values.shape[2] == 1 and (by_palette or layout.bits == 1):
        _look_up(picture, page, layout)
    elif by_palette and alpha and layout.bits == 8 and not of_data:
        _look_up(picture, page, layout)
        metadata.lose("the palette")
        return Picture(
            np.dstack([picture.pixels, values[..., -1]]), "rgb", True, lossless, metadata
        )
    elif by_palette:  # with more channels, its indices are one band of them
        picture.model, picture.classes = "bands", True
    elif values.dtype.kind == "u":
        picture.bits = layout.bits if layout.bits % 8 else None
        if picture.bits and picture.bits < 8 and not of_data:
            picture.pixels, picture.bits = rescaled(values, picture.bits, 8), None
        picture.inverted = layout.photometric == tag.WHITE_IS_ZERO
        picture.pixels = picture.stored  # inverting is its own inverse
    if picture.palette is None:  # GDAL also gives one to grey files
        metadata.put(_COLOUR_TABLE, page.only([tag.COLOUR_MAP]))
    else:
        picture.tiff = layout._replace(colour_map=page.numbers(tag.COLOUR_MAP))
    return picture


def _enter_tags(metadata: Metadata, reader: ifd.Reader, page: Directory) -> None:
    with metadata.reading("its tags"):
        exif.enter(metadata, reader, page, ())
    if kept := metadata.take(exif.EXIF):
        kept.split_off([exif.X_RESOLUTION, exif.Y_RESOLUTION, exif.RESOLUTION_UNIT])
        metadata.put(exif.EXIF, kept)
    if page.number(tag.PLANAR) == 2 and page.number(tag.SAMPLES) > 1:  # it will be interleaved
        metadata.drop(exif.ARRAY_DESCRIPTION)
    if exif.ORIENTATION not in page:  # XMP's does not count here
        metadata.orientation = 1
    elif geo.is_placed(metadata) and metadata.orientation > 1:  # GIS programs do not turn it
        metadata.orientation = 1
        metadata.put(_UNTURNED, page.only([exif.ORIENTATION]))


def _enter_overviews(metadata: Metadata, page: Directory, reduced: list[Directory]) -> None:
    """A smaller page is an overview if the picture is in tiles or on a map."""
    factors = {round(_size(page)[0] / _size(other)[0]) for other in reduced}
    if (tag.TILE_WIDTH in page or geo.is_placed(metadata)) and min(factors, default=2) > 1:
        metadata.put(tag.OVERVIEWS, tuple(sorted(factors)[:32]))
    elif reduced:
        metadata.had_thumbnail()


def _check_page(page: Directory, pages: int, check: Check) -> None:
    check(*_size(page), pages * page.number(tag.IMAGE_DEPTH, 1))
    check(page.number(tag.TILE_WIDTH), page.number(tag.TILE_HEIGHT), 1)
    if not all(_size(page)):
        raise ValueError("it is truncated, or holds no picture")
    if (channels := page.number(tag.SAMPLES, 1)) > _MOST_CHANNELS:
        raise ValueError(f"it has {channels} channels, and the limit is {_MOST_CHANNELS}")
    if (photometric := page.number(tag.PHOTOMETRIC)) not in _MODELS:
        kind = "Lab colours" if photometric in _LAB else f"colours of kind {photometric}"
        raise ValueError(f"its {kind} are not supported")


def read(file: BinaryIO, check: Check) -> Picture:
    reader, metadata = ifd.Reader(file), Metadata()
    pages = _pages(reader, metadata)
    full = [page for page in pages if not _role(page)]
    if not full and len(pages) > 1:
        raise ValueError("it holds only reduced pictures")
    page = (full or pages)[0]
    _check_page(page, len(full), check)
    _enter_tags(metadata, reader, page)
    picture = _picture(decode(file, reader, page), page, metadata)
    others = [other for other in pages if other is not page]
    _enter_overviews(metadata, page, [other for other in others if _role(other) == tag.REDUCED])
    masks = [other for other in others if _role(other) == tag.MASK]
    if len(masks) > 1:
        metadata.lose("a second mask")
    for mask in masks[:1]:
        with metadata.reading("the validity mask"):
            _check_page(mask, 1, check)
            if _size(mask) != _size(page):
                raise ValueError("it is of another size")
            picture.valid = np.asarray(decode(file, reader, mask).all(axis=2))
    return upright(picture)


def read_pages(file: BinaryIO, check: Check) -> Iterator[Picture]:
    """Each page of the full size, with its own metadata."""
    reader, first = ifd.Reader(file), Metadata()
    pages = _pages(reader, first)
    full = [page for page in pages if not _role(page)]
    if len(full) < 2:
        yield read(file, check)
        return
    if len(full) < len(pages):
        first.lose("the pages' overviews and masks")
    for page in full:
        _check_page(page, len(full), check)
        _enter_tags(metadata := first if page is full[0] else Metadata(), reader, page)
        yield upright(_picture(decode(file, reader, page), page, metadata))
