"""Writing TIFF: Deflate on all threads, with the directories first as cloud-optimised files have.

The libraries that write TIFF encode tags again and choose their own places for them, so they can
keep neither text as it was nor a maker note.
"""

import zlib
from typing import NamedTuple

import numpy as np

from ..metadata import colour, exif, ifd, photoshop, xmp
from ..metadata.ifd import LONG, SHORT, Directory, Entry
from ..metadata.ledger import RESOLUTION, Resolution
from ..picture import Array, Picture, TiffLayout
from ..threads import threaded_map
from . import tiff_tags as tag

_DEFLATE, _HORIZONTAL = 8, 2
_FORMATS = {"u": 1, "i": 2, "f": 3}
_STRIP_BYTES = 2**18
_USUAL_TILE, _LONGEST_TILE = 256, 4096
# A page's directory is expected to take about this many bytes.
_DIRECTORY_BYTES = 512
# A file of more bytes than this is written as a BigTIFF.
_MOST_CLASSIC = 2**32 - 2**20


class _Page(NamedTuple):
    tags: Directory
    blocks: list[bytes]  # the compressed strips or tiles


def _layout(picture: Picture) -> TiffLayout:
    """That of the input, if it was a TIFF file."""
    bits = picture.bits or 8 * picture.pixels.itemsize
    if old := picture.tiff:
        tile = old.tile
        if tile and any(side % 16 or side > _LONGEST_TILE for side in tile):
            tile = _USUAL_TILE, _USUAL_TILE
        return old._replace(bits=bits if picture.indices is None else old.bits, tile=tile)
    if picture.one_bit:
        return TiffLayout(tag.BLACK_IS_ZERO, (), 1, None)
    if picture.palette is not None:
        table = np.zeros((3, 256), int)
        table[:, : len(picture.palette)] = picture.palette.T
        return TiffLayout(tag.PALETTE, (), 8, None, tuple((257 * table).ravel().tolist()))
    kind = {"rgb": tag.RGB, "cmyk": tag.SEPARATED}.get(picture.model, tag.BLACK_IS_ZERO)
    extra = tag.PREMULTIPLIED if picture.premultiplied else tag.ALPHA
    return TiffLayout(kind, (extra,) * picture.alpha, bits, None)


def _packed(values: Array, bits: int) -> Array:
    """Rows of values of that many bits, the highest bit first."""
    if bits > 1:
        octets = np.ascontiguousarray(values, values.dtype.newbyteorder(">")).view(np.uint8)
        values = np.unpackbits(octets.reshape(len(values), -1, values.itemsize), axis=2)[
            ..., -bits:
        ]
    return np.packbits(values.reshape(len(values), -1), axis=1)


def _page(values: Array, layout: TiffLayout, order: str, level: int, threads: int) -> _Page:
    height, width, channels = values.shape
    rows, columns = layout.tile or (min(1 + _STRIP_BYTES // values[0].nbytes, height), width)
    whole_bytes = layout.bits == 8 * values.itemsize
    predicted = whole_bytes and values.dtype.kind != "f" and values.itemsize <= 2
    predicted &= layout.photometric != tag.PALETTE

    def deflate(block: Array) -> bytes:
        if layout.tile:
            block = np.pad(block, [(0, rows - len(block)), (0, columns - block.shape[1]), (0, 0)])
        if predicted:
            block, plain = block.copy(), block
            np.subtract(plain[:, 1:], plain[:, :-1], out=block[:, 1:])
        if whole_bytes:
            return zlib.compress(
                np.ascontiguousarray(block, order + block.dtype.str[1:]).data, level
            )
        return zlib.compress(_packed(block, layout.bits).data, level)

    tags = Directory(order)
    for number, value in ((tag.WIDTH, width), (tag.HEIGHT, height)):
        tags.set(number, LONG, value)
    shorts = {
        tag.BITS: [layout.bits] * channels,
        tag.COMPRESSION: [_DEFLATE],
        tag.PHOTOMETRIC: [layout.photometric],
        tag.SAMPLES: [channels],
        tag.PLANAR: [1],
        tag.PREDICTOR: [_HORIZONTAL] * predicted,
        tag.COLOUR_MAP: list(layout.colour_map),
        tag.EXTRAS: list(layout.extras),
        tag.FORMAT: [_FORMATS[values.dtype.kind]] * channels * (values.dtype.kind != "u"),
        tag.TILE_HEIGHT: [rows] * bool(layout.tile),
        tag.TILE_WIDTH: [columns] * bool(layout.tile),
    }
    for number, numbers in shorts.items():
        if numbers:
            tags.set(number, SHORT, *numbers)
    if not layout.tile:
        tags.set(tag.STRIP_ROWS, LONG, rows)
    blocks = [
        values[top : top + rows, left : left + columns]
        for top in range(0, height, rows)
        for left in range(0, width, columns)
    ]
    return _Page(tags, threaded_map(deflate, blocks, threads))


def _reduced(values: Array, factor: int, averaged: bool) -> Array:
    if not averaged:
        return values[::factor, ::factor]
    means = values
    for axis in (0, 1):
        starts = np.arange(0, values.shape[axis], factor)
        counts = np.diff(starts, append=values.shape[axis]).reshape(-1, *[1] * (2 - axis))
        means = np.add.reduceat(means, starts, axis, np.result_type(values, np.float32)) / counts
    return (means if values.dtype.kind == "f" else np.rint(means)).astype(values.dtype)


def _pages(picture: Picture, order: str, threads: int) -> list[_Page]:
    """The picture and each overview, every one followed by its validity mask."""
    layout, values, pages = _layout(picture), picture.stored, []
    # A mean would make new classes, or mix what is missing into what is not.
    exact = picture.classes or picture.indices is not None or values.itemsize > 4
    averaged = not exact and picture.nodata is None and picture.valid is None
    layers = [(values, layout, 0)]
    if picture.valid is not None:
        bits = TiffLayout(tag.TRANSPARENCY, (), 1, layout.tile)
        layers.append((picture.valid[..., None].view(np.uint8), bits, tag.MASK))
    for factor in (1, *(picture.metadata.take(tag.OVERVIEWS) or ())):
        for layer, how, role in layers:
            smaller = _reduced(layer, factor, averaged) if factor > 1 else layer
            pages.append(_page(smaller, how, order, picture.deflate_level, threads))
            if role := role + tag.REDUCED * (factor > 1):
                pages[-1].tags.set(tag.SUBFILE, LONG, role)
    return pages


def _take_tags(picture: Picture, usual_order: str) -> tuple[Directory, Entry | None]:
    """All metadata, and the entry that must stay in its place."""
    metadata = picture.metadata
    described, pinned = exif.take_tags(metadata, picture.pixels.shape)
    parts: list[Directory] = [*filter(None, [described]), *metadata.take_native("TIFF")]
    tags = Directory(parts[0].order if parts else usual_order)
    for part in parts:
        tags.update(part)
        tags.children |= part.children
    exif.fit_for_tiff(tags)
    exif.set_resolution(tags, metadata.take(RESOLUTION) or Resolution(1, 1, 1))
    iptc = metadata.take(photoshop.IPTC) or b""
    for number, kind, data in (
        (exif.ICC_TAG, ifd.UNDEFINED, colour.take_profile(metadata, "TIFF", picture.model)),
        (exif.XMP_TAG, ifd.BYTE, metadata.take(xmp.XMP)),
        (exif.IPTC_TAG, LONG, iptc + bytes(-len(iptc) % 4)),
        (exif.PHOTOSHOP_TAG, ifd.BYTE, photoshop.take_resources(metadata)),
    ):
        if data:
            tags[number] = Entry(kind, data)
    return tags, pinned


def _place_blocks(pages: list[_Page], start: int, big: bool) -> None:
    kind = ifd.LONG8 if big else LONG
    for tags, blocks in pages:
        sizes = [len(block) for block in blocks]
        *offsets, start = np.cumsum([start, *sizes], dtype=np.int64).tolist()
        tiled = tag.TILE_WIDTH in tags
        tags.set(tag.TILE_OFFSETS if tiled else tag.STRIP_OFFSETS, kind, *offsets)
        tags.set(tag.TILE_SIZES if tiled else tag.STRIP_SIZES, kind, *sizes)


class Pages:
    """Pictures in one byte order, compressed as they come."""

    def __init__(self) -> None:
        self._pages: list[_Page] = []
        self._pinned: Entry | None = None
        self._size = 0

    def add(self, picture: Picture, threads: int) -> None:
        if self._pages:
            picture.metadata.drop(exif.MAKER_NOTE)
        described, pinned = _take_tags(picture, self._pages[0].tags.order if self._pages else "<")
        pages = _pages(picture, described.order, threads)
        for page in pages:
            if page.tags.number(tag.PHOTOMETRIC) == tag.PALETTE:
                page.tags.update(described.only([tag.COLOUR_MAP]))
            self._size += sum(len(block) + 8 for block in page.blocks) + _DIRECTORY_BYTES
        pages[0].tags.update(described)
        pages[0].tags.children = described.children
        self._size += sum(len(entry.data) for entry in described.values())
        self._pages, self._pinned = self._pages + pages, self._pinned or pinned

    def joined(self) -> bytes:
        directories, big = [page.tags for page in self._pages], self._size > _MOST_CLASSIC
        # Overviews come first, so that a viewer gets the smallest with the directories.
        is_pyramid = any(tags.number(tag.SUBFILE) for tags in directories)
        order = self._pages[::-1] if is_pyramid else self._pages
        _place_blocks(order, 0, big)  # to learn how long the directories are
        _place_blocks(order, len(ifd.serialised(directories, big, self._pinned)), big)
        blocks = (block for page in order for block in page.blocks)
        return b"".join([ifd.serialised(directories, big, self._pinned), *blocks])


def encode(picture: Picture, threads: int) -> bytes:
    (pages := Pages()).add(picture, threads)
    return pages.joined()
