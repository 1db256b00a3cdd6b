"""The tags of EXIF and TIFF: which of them still hold after a fill, and what the rest are."""

import io
import re
from collections.abc import Sequence
from contextlib import suppress

from . import colour, geo, ifd, maker_note, photoshop, xmp
from .ifd import Directory, Entry
from .ledger import (
    CREDENTIALS,
    ICC,
    PREVIEW,
    PRIVATE,
    RESOLUTION,
    THUMBNAIL,
    Item,
    Metadata,
    Resolution,
    Thumbnail,
    holds_picture,
)

EXIF = Item[Directory]("EXIF")
MAKER_NOTE = Item[Entry]("the maker note", tied=True)
PREFIX = b"Exif\0\0"

ORIENTATION, DESCRIPTION, XMP_TAG, IPTC_TAG, PHOTOSHOP_TAG = 274, 270, 700, 33723, 34377
X_RESOLUTION, Y_RESOLUTION, RESOLUTION_UNIT, ICC_TAG = 282, 283, 296, 34675
_EXIF_IFD, _GPS_IFD, _INTEROPERABILITY_IFD = 34665, 34853, 40965
_MAKER_NOTE, _COLOUR_SPACE, _WIDTH, _HEIGHT = 37500, 40961, 40962, 40963
_THUMBNAIL_OFFSETS = 273, 513
_COMPRESSION, _JPEG_OFFSET, _JPEG_LENGTH, _AS_JPEG = 259, 513, 514, 6
_USUAL_RESOLUTION = Resolution(72, 72, 2)
_SUBJECT = 37396, 41492  # its area and its location
_COMPRESSED = 37121, 37122  # the order of the components, and the bits for a pixel
_PADDING = 59932, 59933
# Up to this many bytes may be spent on putting a maker note back where it was.
_FARTHEST_NOTE = 2**20

# How the pixels were stored. A writer says that afresh.
STORAGE = (254, 255, *range(256, 260), 262, 266, 273, 277, 278, 279, 284, 292, 293, 317, 320)
STORAGE += (*range(322, 326), 338, 339, 347, *range(512, 522), *range(529, 533))
STORAGE += (*range(32995, 32999), 50674)
# Beside all text: resolution, colours, and the ratings, titles and print settings of cameras.
_DESCRIPTIVE = (282, 283, 296, 301, 318, 319, 4097, 4098, 18246, 18249, *range(40091, 40096), 50341)
# EXIF's own tags, which some programs write in the first directory.
_DESCRIPTIVE += (33434, 33437, *range(34850, 34870), *range(36864, 37396), *range(41728, 42081))
_CHROMA = 529, 532  # the coefficients and the range of YCbCr, which belong to Adobe RGB's marks
_CHROMA_PLACE = 531
_NATIVE = {
    Item[Directory]("TIFF's page and ink tags", home="TIFF"): (
        *(263, 264, 265, 280, 281, 286, 287, 290, 291, 297, 326, 327, 328, 332, 334, 336, 340, 341),
    ),
    Item[Directory]("ImageJ's metadata", home="TIFF", tied=True): (50838, 50839),
}
ARRAY_DESCRIPTION = Item[Directory]("the description of the array", home="TIFF", tied=True)
_NAMES = {330: "a sub-picture", 37724: "Photoshop's layers", 52545: CREDENTIALS}
_NAMES |= {50784: "SketchBook's layers", 50740: PRIVATE}


def _field(tag: int, remark: str = "") -> str:
    """A tag's name for a warning."""
    from PIL.ExifTags import TAGS  # few files need it

    name = _NAMES.get(tag, f"the field '{TAGS[tag]}'" if tag in TAGS else PRIVATE)
    return name if name == PRIVATE else name + remark


def read(metadata: Metadata, block: bytes) -> None:
    """Enter an EXIF block, as JPEG, PNG, WebP and HEIF hold one."""
    if metadata.get(EXIF) or metadata.get(geo.GEOREFERENCING):
        return metadata.lose(f"a second copy of {EXIF.name}")
    with metadata.reading(EXIF.name):
        reader = ifd.Reader(io.BytesIO(block.removeprefix(PREFIX)))
        first = reader.directory(reader.first)
        with suppress(ValueError):  # many files end the chain with rubbish
            if reader.directory(first.next).only(_THUMBNAIL_OFFSETS):
                metadata.had_thumbnail()
        if first.only(_THUMBNAIL_OFFSETS) and holds_picture(block):
            metadata.had_thumbnail()
        enter(metadata, reader, first, _CHROMA)


def enter(metadata: Metadata, reader: ifd.Reader, first: Directory, also: Sequence[int]) -> None:
    """Enter each tag of a first directory as what it is. `also` are kept as they are."""
    rest = first.only([tag for tag in first if tag not in (*STORAGE, *_PADDING) or tag in also])
    for tag in first.damaged:
        metadata.lose(_field(tag, " (damaged)"))
    if ORIENTATION in rest:
        metadata.orientation = int(rest.number(ORIENTATION)) if rest[ORIENTATION].kind < 5 else 1
        del rest[ORIENTATION]
    enter_resolution(metadata, rest)
    for tag, parse in {
        XMP_TAG: xmp.read,
        IPTC_TAG: photoshop.read_iptc,
        PHOTOSHOP_TAG: photoshop.read_resources,
    }.items():
        if tag in rest:
            parse(metadata, rest.pop(tag).data)
    if ICC_TAG in rest:
        metadata.put(ICC, rest.pop(ICC_TAG).data)
    geo.enter(metadata, rest)
    for item, tags in _NATIVE.items():
        metadata.put(item, rest.split_off(tags))
    _enter_layout(metadata, rest)

    kept = Directory(first.order)
    for tag, entry in rest.items():
        if tag in (_EXIF_IFD, _GPS_IFD):
            with metadata.reading(EXIF.name if tag == _EXIF_IFD else "the GPS position"):
                _adopt(metadata, reader, kept, tag, rest.number(tag))
        elif holds_picture(entry.data):
            metadata.lose(_NAMES.get(tag, PREVIEW))
        elif entry.kind == ifd.ASCII or tag in _DESCRIPTIVE or tag in also:
            kept[tag] = entry
        else:
            metadata.lose(_field(tag))
    metadata.put(EXIF, kept)


def enter_resolution(metadata: Metadata, tags: Directory) -> None:
    if X_RESOLUTION in tags:
        x = tags.number(X_RESOLUTION)
        metadata.set_resolution(x, tags.number(Y_RESOLUTION, x), tags.number(RESOLUTION_UNIT, 2))


def _enter_layout(metadata: Metadata, tags: Directory) -> None:
    """tifffile, ImageJ and OME describe the array's axes, and its units, in the description."""
    text = tags.text(DESCRIPTION)
    if re.fullmatch(rb'\{"shape": \[[\d, ]*\]\}|shape=\([\d, ]*\)', text):
        del tags[DESCRIPTION]
    elif re.match(rb'(?s)ImageJ=|\{.*"shape": \[|<.*OME>', text):
        metadata.put(ARRAY_DESCRIPTION, tags.split_off([DESCRIPTION]))


def _adopt(metadata: Metadata, reader: ifd.Reader, parent: Directory, tag: int, at: int) -> None:
    """Give `parent` what still holds of the directory that its `tag` pointed to."""
    if not at:
        return
    found, kept = reader.directory(at), Directory(reader.order)
    for number in found.damaged:
        metadata.lose(MAKER_NOTE.name if number == _MAKER_NOTE else _field(number, " (damaged)"))
    for number, entry in found.items():
        if (tag, number) == (_EXIF_IFD, _INTEROPERABILITY_IFD):
            with metadata.reading("EXIF's interoperability tags"):
                _adopt(metadata, reader, kept, number, found.number(number))
        elif number == _MAKER_NOTE:
            metadata.put(MAKER_NOTE, entry)
            if not 16 <= entry.at < _FARTHEST_NOTE or not maker_note.stands_alone(entry):
                metadata.drop(MAKER_NOTE)
        elif holds_picture(entry.data):
            metadata.lose(PREVIEW)
        elif entry.kind in ifd.POINTERS or entry.kind == ifd.LONG8:
            metadata.lose(_field(number))
        elif number not in (*_PADDING, ORIENTATION, *_THUMBNAIL_OFFSETS, _INTEROPERABILITY_IFD):
            kept[number] = entry
    if kept:
        parent.children[tag] = kept
    rule = kept.children.get(_INTEROPERABILITY_IFD, kept.only([])).text(1)
    if rule == b"R03" or kept.number(_COLOUR_SPACE) == 2:  # DCF's mark, and Sony's
        metadata.put(colour.COLOUR_SPACE, colour.ADOBE_RGB)


def move(metadata: Metadata, transposed: bool) -> None:
    """For a picture that has been turned or extended."""
    if not (found := metadata.get(EXIF)):
        return
    metadata.replace(EXIF, tags := found.clone())
    if transposed and X_RESOLUTION in tags and Y_RESOLUTION in tags:
        tags[X_RESOLUTION], tags[Y_RESOLUTION] = tags[Y_RESOLUTION], tags[X_RESOLUTION]
    if _EXIF_IFD in tags.children and tags.children[_EXIF_IFD].split_off(_SUBJECT):
        metadata.lose("the subject's place")


def complete_for_jpeg(metadata: Metadata) -> None:
    """A JPEG's EXIF must say where its chroma is sampled, and give the resolution."""
    if found := metadata.get(EXIF):
        metadata.replace(EXIF, tags := found.clone())
        tags.set(_CHROMA_PLACE, ifd.SHORT, 1)
        if X_RESOLUTION not in tags and (resolution := metadata.get(RESOLUTION)):
            set_resolution(tags, resolution)


def fit_for_tiff(tags: Directory) -> None:
    """Remove what describes a JPEG's pixels, which TIFF does not allow."""
    tags.split_off(_CHROMA)
    if _EXIF_IFD in tags.children:
        tags.children[_EXIF_IFD].split_off([_WIDTH, _HEIGHT, *_COMPRESSED])


def take_tags(metadata: Metadata, shape: Sequence[int]) -> tuple[Directory | None, Entry | None]:
    """The tags for a picture of that shape, and the maker note among them, which must not move."""
    if not (found := metadata.take(EXIF)):
        return None, None
    tags = found.clone()
    if not (details := tags.children.get(_EXIF_IFD)):
        return tags, None
    for tag, size in ((_HEIGHT, shape[0]), (_WIDTH, shape[1])):
        if tag in details and details.number(tag) != size:
            details.set(tag, ifd.LONG, size)
    if note := metadata.take(MAKER_NOTE):
        details[_MAKER_NOTE] = note
    return tags, note


def _block(tags: Directory, note: Entry | None, thumbnail: Thumbnail | None) -> bytes:
    if not thumbnail:
        return ifd.serialised([tags], False, note)
    second = Directory(tags.order)
    second.set(_COMPRESSION, ifd.SHORT, _AS_JPEG)
    set_resolution(second, _USUAL_RESOLUTION)
    second.set(_JPEG_LENGTH, ifd.LONG, len(thumbnail.jpeg))
    second.set(_JPEG_OFFSET, ifd.LONG, 0)  # to learn how long the directories are
    second.set(_JPEG_OFFSET, ifd.LONG, len(ifd.serialised([tags, second], False, note)))
    return ifd.serialised([tags, second], False, note) + thumbnail.jpeg


def take_block(metadata: Metadata, shape: Sequence[int], room: int = 2**31) -> bytes:
    """An EXIF block of at most `room` bytes, without its prefix. Empty if there is none."""
    (tags, note), thumbnail = take_tags(metadata, shape), metadata.take(THUMBNAIL)
    if not tags and not thumbnail:
        return b""
    if not tags:  # the thumbnail's directory must follow another
        (tags := Directory("<")).set(ORIENTATION, ifd.SHORT, 1)
    if note and len(_block(tags, note, None)) > room:
        metadata.lose(MAKER_NOTE.name)
        del tags.children[_EXIF_IFD][_MAKER_NOTE]
        note = None
    if len(block := _block(tags, note, thumbnail)) > room and thumbnail:
        metadata.lose(THUMBNAIL.name)
        block = _block(tags, note, None)
    if len(block) > room:
        metadata.lose(f"{EXIF.name} (too long)")
        return b""
    return block


def set_resolution(tags: Directory, resolution: Resolution) -> None:
    from fractions import Fraction  # it takes long to import

    for tag, value in ((X_RESOLUTION, resolution.x), (Y_RESOLUTION, resolution.y)):
        exact = Fraction(value).limit_denominator(max(int(2**31 / (value + 1)), 1))
        tags.set(tag, ifd.RATIONAL, exact.numerator, exact.denominator)
    tags.set(RESOLUTION_UNIT, ifd.SHORT, resolution.unit)


def take_block_with_resolution(metadata: Metadata, shape: Sequence[int]) -> bytes:
    """For a format that has no other place for the resolution."""
    if resolution := metadata.take(RESOLUTION):
        tags = (metadata.get(EXIF) or Directory("<")).clone()
        set_resolution(tags, resolution)
        metadata.replace(EXIF, tags)
    return take_block(metadata, shape)
