"""The tags of GeoTIFF and GDAL. They are copied as they are, unless the canvas grows."""

import re

from .ifd import ASCII, DOUBLE, Directory, Entry
from .ledger import Item, Metadata

GEOREFERENCING = Item[Directory]("the georeferencing", home="TIFF")
_RPCS = Item[Directory]("the RPCs", home="TIFF")
_NODATA = Item[Directory]("the nodata value", home="TIFF")
_GDAL = Item[Directory]("GDAL's metadata", home="TIFF")

_SCALE, _TIE_POINTS, _MATRIX, _KEYS = 33550, 33922, 34264, (34735, 34736, 34737)
_GDAL_METADATA, NODATA_TAG, _RPC_TAG = 42112, 42113, 50844
_STATISTICS = rb'<Item name="STATISTICS_[^<]*</Item>\s*'


def enter(metadata: Metadata, tags: Directory) -> None:
    """Move them from `tags` into the ledger."""
    metadata.put(GEOREFERENCING, tags.split_off([_SCALE, _TIE_POINTS, _MATRIX, *_KEYS]))
    metadata.put(_RPCS, tags.split_off([_RPC_TAG]))
    metadata.put(_NODATA, tags.split_off([NODATA_TAG]))
    if _GDAL_METADATA in tags:
        text, stale = re.subn(_STATISTICS, b"", tags[_GDAL_METADATA].data)
        if stale:
            metadata.lose("the bands' statistics")
            tags[_GDAL_METADATA] = Entry(ASCII, text)
        metadata.put(_GDAL, tags.split_off([_GDAL_METADATA]))


def is_placed(metadata: Metadata) -> bool:
    return bool(metadata.get(GEOREFERENCING) or metadata.get(_RPCS))


def nodata_of(tags: Directory) -> float:
    """An integer stays one, since a float cannot hold every 64-bit value."""
    text = tags.text(NODATA_TAG).replace(b",", b".").strip()
    return int(text) if re.fullmatch(rb"-?\d{1,20}", text) else float(text)


def nodata(metadata: Metadata) -> float | None:
    if tags := metadata.take(_NODATA):
        with metadata.reading(_NODATA.name):
            value = nodata_of(tags)
            metadata.put(_NODATA, tags)
            return value
    return None


def _shift_origin(tags: Directory, left: int, top: int) -> None:
    if _MATRIX in tags:
        matrix = list(tags.numbers(_MATRIX))
        for row in (0, 4, 8):
            matrix[row + 3] -= left * matrix[row] + top * matrix[row + 1]
        tags.set(_MATRIX, DOUBLE, *matrix)
    points = list(tags.numbers(_TIE_POINTS))  # column, row, 0, x, y and z of each
    if len(points) == 6 and _SCALE in tags:
        width, height, *_ = tags.numbers(_SCALE)
        points[3:5] = points[3] - left * width, points[4] + top * abs(height)
    else:
        points[0::6] = [column + left for column in points[0::6]]
        points[1::6] = [row + top for row in points[1::6]]
    if points:
        tags.set(_TIE_POINTS, DOUBLE, *points)


def _shift_rpcs(tags: Directory, left: int, top: int) -> None:
    bias, spread, line, sample, *rest = tags.numbers(_RPC_TAG)
    tags.set(_RPC_TAG, DOUBLE, bias, spread, line + top, sample + left, *rest)


def extend(metadata: Metadata, left: int, top: int) -> None:
    """Keep each old pixel where it is on the ground."""
    for item, shift in ((GEOREFERENCING, _shift_origin), (_RPCS, _shift_rpcs)):
        if found := metadata.take(item):
            with metadata.reading(item.name):
                shift(tags := found.clone(), left, top)
                metadata.put(item, tags)


def drop_places(metadata: Metadata) -> None:
    """For a picture that has been rotated, and so no longer lies where they say."""
    for item in (GEOREFERENCING, _RPCS):
        metadata.drop(item)
