"""EXIF: the orientation that is applied, and the tags that are carried over."""

import struct

import numpy as np
from PIL import ExifTags, Image

from .._checks import Array
from .picture import Picture

ORIENTATION = 274
_MAKER_NOTE = 37500
_INTEROPERABILITY = 40965
# Description, make, model, software, date, artist, copyright, and Windows' rating and titles.
# The rest of the first directory says how the old pixels were stored, or may hold a preview.
_DESCRIPTIVE = (270, 271, 272, 305, 306, 315, 33432, 18246, 40091, 40092, 40093, 40094, 40095)
_TURNS = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_270,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_90,
}


def turn_upright(picture: Picture, orientation: object) -> None:
    if not isinstance(orientation, int) or orientation not in _TURNS:
        return
    pixels: Array = picture.pixels
    if orientation >= 5:
        pixels = pixels.swapaxes(0, 1)
        picture.dpi = picture.dpi and (picture.dpi[1], picture.dpi[0])
    picture.pixels = np.flip(pixels, ((), (1,), (0, 1), (0,))[(orientation - 1) % 4])
    if picture.indexed:
        picture.indexed = picture.indexed.transpose(_TURNS[orientation])


def carried_over(exif: Image.Exif) -> Image.Exif | None:
    """The tags that still hold: no orientation, and no thumbnail of the unmended picture."""
    kept = Image.Exif()
    kept.endian = "<"
    kept.update({tag: exif[tag] for tag in _DESCRIPTIVE if tag in exif})
    for directory in (ExifTags.IFD.Exif, ExifTags.IFD.GPSInfo):
        tags = dict(exif.get_ifd(directory))
        tags.pop(_INTEROPERABILITY, None)
        if isinstance(note := tags.get(_MAKER_NOTE), bytes) and b"\xff\xd8\xff" in note:
            del tags[_MAKER_NOTE]  # it holds a JPEG preview
        if tags:
            kept[directory] = tags
    return kept if len(kept) else None


def added_to_tiff(tiff: bytes, exif: Image.Exif) -> bytes:
    """Append the tags to a little-endian TIFF file, and a first directory that includes them."""

    def entries(data: bytes, start: int) -> dict[int, bytes]:
        (count,) = struct.unpack_from("<H", data, start)
        places = range(start + 2, start + 2 + 12 * count, 12)
        return {struct.unpack_from("<H", data, at)[0]: data[at : at + 12] for at in places}

    tiff += bytes(len(tiff) % 2)
    tags = exif.tobytes(len(tiff))[14:]  # without the Exif and TIFF headers
    tags += bytes(len(tags) % 2)
    merged = entries(tiff, struct.unpack_from("<I", tiff, 4)[0]) | entries(tags, 0)
    directory = [struct.pack("<H", len(merged)), *(merged[tag] for tag in sorted(merged)), bytes(4)]
    return b"".join(
        [tiff[:4], struct.pack("<I", len(tiff) + len(tags)), tiff[8:], tags, *directory]
    )
