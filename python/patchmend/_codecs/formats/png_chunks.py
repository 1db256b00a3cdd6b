"""The chunks of a PNG file, and the metadata among them."""

import re
import struct
import zlib
from collections.abc import Callable, Iterator

from ..metadata import colour, exif, ledger, photoshop, xmp
from ..metadata.ledger import COMMENTS, ICC, RESOLUTION, Item, Metadata, holds_picture, label
from ..picture import Picture

Chunk = tuple[bytes, bytes]  # its name and its contents

SIGNATURE = b"\x89PNG\r\n\x1a\n"
OF_PIXELS = b"IHDR", b"PLTE", b"tRNS", b"IDAT", b"IEND"
_COLOUR = b"gAMA", b"cHRM", b"sRGB", b"cICP"
_TEXT = b"tEXt", b"zTXt", b"iTXt"
_COPIED = b"tIME", b"sCAL", b"pCAL", b"sPLT", b"mDCV", b"cLLI", b"mDCv", b"cLLi"
_TIED = b"oFFs", b"sTER"
_OF_STORAGE = b"iDOT", b"acTL", b"fcTL"  # Apple's index of the pixels; an animation of one frame
_TYPED = {  # they mean something only at one depth and colour type, which go with them
    b"bKGD": Item[tuple[bytes, bytes]]("the background colour"),
    b"sBIT": Item[tuple[bytes, bytes]]("the significant bits"),
}
_NAMES = {b"caBX": ledger.CREDENTIALS, b"gmAP": ledger.GAIN_MAP, b"gdAT": ledger.GAIN_MAP}
_NAMES |= {b"fdAT": ledger.SECOND_PICTURE, b"iCCP": ICC.name, b"eXIf": exif.EXIF.name}
_NAMES |= {b"pHYs": RESOLUTION.name, b"tIME": "the time of the last change", b"sCAL": "the scale"}
_NAMES |= {b"pCAL": "the calibration", b"sPLT": "a suggested palette", b"sTER": "the 3D layout"}
_NAMES |= {b"oFFs": "the place on the page", **dict.fromkeys(_TEXT, "a text")}
_NAMES |= dict.fromkeys((b"mDCV", b"cLLI", b"mDCv", b"cLLi"), ledger.LIGHT_LEVELS)
_NAMES |= dict.fromkeys(_COLOUR, colour.COLOUR_SPACE.name)
_XMP_KEY, _COMMENT_KEY, _RAW = b"XML:com.adobe.xmp", b"Comment", b"Raw profile type "
_STALE_KEY = rb"(?i)(exif|tiff):(orientation|thumbnail:.*|jpeginterchange.*|makernote)"
# The metadata of one file may inflate to this many bytes.
_MOST_INFLATED = 2**27
_NEXT_OF_PIXELS = re.compile(rb"PLTE|tRNS|IDAT|IEND")


def title(name: bytes) -> str:
    """What a chunk holds, for a warning."""
    return _NAMES.get(name, f"the data '{label(name)}'")


def pack(name: bytes, contents: bytes) -> bytes:
    check = zlib.crc32(contents, zlib.crc32(name))
    return b"".join([struct.pack(">I4s", len(contents), name), contents, struct.pack(">I", check)])


def walk(data: bytes) -> Iterator[tuple[bytes, memoryview | None]]:
    """The name of each chunk, and the chunk whole unless it is damaged. A trailer has no name."""
    at, view = len(SIGNATURE), memoryview(data)
    while at + 8 <= len(data):
        length, name = struct.unpack_from(">I4s", data, at)
        end = at + 12 + length
        whole, check = view[at:end], int.from_bytes(data[end - 4 : end], "big")
        sound = name in OF_PIXELS or (end <= len(data) and zlib.crc32(whole[4:-4]) == check)
        yield name, whole if sound else None
        if name == b"IEND":
            yield b"", view[end:]
            return
        if not sound and not data[end + 4 : end + 8].isalpha():  # its length is wrong
            found = _NEXT_OF_PIXELS.search(data, at + 8)
            end = found.start() - 4 if found else len(data)
        at = end


class _Inflater:
    """Within one budget for a whole file."""

    def __init__(self) -> None:
        self._room = _MOST_INFLATED

    def __call__(self, packed: bytes) -> bytes:
        stream = zlib.decompressobj()
        data = stream.decompress(packed, max(self._room, 1))
        self._room -= len(data)
        if not stream.eof:
            raise ValueError("it is cut short, or too long")
        return data


def _text(name: bytes, contents: bytes, inflate: _Inflater) -> bytes:
    """From the contents after the keyword."""
    if name == b"iTXt":
        text = contents[2:].split(b"\0", 2)[2]
        return inflate(text) if contents[0] else text
    return inflate(contents[1:]) if name == b"zTXt" else contents


def _enter_raw_profile(metadata: Metadata, kind: bytes, text: bytes) -> None:
    """ImageMagick's: a line with the kind, one with the length, and hexadecimal digits."""
    data = bytes.fromhex(text.split(b"\n", 3)[3].decode())
    readers: dict[bytes, Callable[[Metadata, bytes], None]] = {
        **dict.fromkeys((b"exif", b"app1"), exif.read),
        **dict.fromkeys((b"icc", b"icm"), lambda to, profile: to.put(ICC, profile)),
        b"xmp": xmp.read,
        b"iptc": photoshop.read_iptc,
    }
    if data.startswith(photoshop.SIGNATURE):
        photoshop.read_resources(metadata, data)
    elif kind.lower() in readers:
        readers[kind.lower()](metadata, data)
    else:
        metadata.lose(f"the text '{label(kind)}'")


def _enter_text(metadata: Metadata, name: bytes, contents: bytes, inflate: _Inflater) -> None:
    key, _, rest = contents.partition(b"\0")
    with metadata.reading(named := f"the text '{label(key)}'"):
        text = _text(name, rest, inflate)
        if key == _XMP_KEY:
            xmp.read(metadata, text)
        elif key.lower() == b"exif" and text.startswith((exif.PREFIX, b"II*\0", b"MM\0*")):
            exif.read(metadata, text)
        elif key.startswith(_RAW):
            _enter_raw_profile(metadata, key.removeprefix(_RAW), text)
        elif key == _COMMENT_KEY:
            metadata.add_comment(text if name == b"iTXt" else text.decode("latin-1").encode())
        elif holds_picture(text) or re.fullmatch(_STALE_KEY, key):
            metadata.lose(named)
        else:
            metadata.put(Item[Chunk](named, home="PNG"), (name, contents))


def enter(metadata: Metadata, chunks: list[Chunk], storage: bytes) -> None:
    """`storage` is the depth and the colour type."""
    inflate = _Inflater()
    for name, contents in chunks:
        with metadata.reading(title(name)):
            if name in _TEXT:
                _enter_text(metadata, name, contents, inflate)
            elif name == b"iCCP":
                metadata.put(ICC, inflate(contents.partition(b"\0")[2][1:]))
            elif name == b"eXIf":
                exif.read(metadata, contents)
            elif name == b"pHYs":
                x, y, in_metres = struct.unpack(">IIB", contents)
                if in_metres:
                    metadata.set_resolution(x * 0.0254, y * 0.0254, 2)
                elif x != y:
                    metadata.set_resolution(x, y, 1)
            elif name in _TYPED:
                metadata.put(_TYPED[name], (storage, contents))
            elif name in _COPIED or name in _TIED:
                metadata.put(
                    Item[Chunk](title(name), home="PNG", tied=name in _TIED), (name, contents)
                )
            elif name not in _COLOUR and name not in _OF_STORAGE:
                metadata.lose(_NAMES.get(name, ledger.private(name)))
    if marks := {name: contents for name, contents in chunks if name in _COLOUR}:
        with metadata.reading(colour.COLOUR_SPACE.name):
            metadata.put(colour.COLOUR_SPACE, colour.of_png(marks))


def _take_colour(picture: Picture) -> list[Chunk]:
    space = picture.metadata.get(colour.COLOUR_SPACE)
    chunks = []
    if profile := colour.take_profile(picture.metadata, "PNG", picture.model):
        chunks.append((b"iCCP", b"ICC Profile\0\0" + zlib.compress(profile)))
    if space and (space.chunks or space.codes):
        picture.metadata.take(colour.COLOUR_SPACE)
        chunks += [chunk for chunk in space.chunks if not (profile and chunk[0] == b"sRGB")]
        if space.codes and not space.chunks and not colour.is_srgb(space):
            chunks.append((b"cICP", bytes([*space.codes, 0, 1])))
    return chunks


def _comment(text: bytes) -> Chunk:
    text = text.replace(b"\0", b"")
    try:
        if not text.decode().isascii():
            return b"iTXt", _COMMENT_KEY + bytes(5) + text
    except UnicodeDecodeError:  # then it is taken for Latin-1, as tEXt is
        pass
    return b"tEXt", _COMMENT_KEY + b"\0" + text


def take(picture: Picture, storage: bytes) -> tuple[list[Chunk], list[Chunk]]:
    """The chunks that go before the palette, and those that go after it."""
    metadata, late = picture.metadata, list[Chunk]()
    early = _take_colour(picture) + metadata.take_native("PNG")
    for name, item in _TYPED.items():
        if (found := metadata.get(item)) and found[0] == storage:
            metadata.take(item)
            (late if name == b"bKGD" else early).append((name, found[1]))
    if resolution := metadata.get(RESOLUTION):
        x, y = resolution.per_metre if resolution.unit > 1 else resolution[:2]
        if 1 <= min(x, y) <= max(x, y) < 2**31:
            metadata.take(RESOLUTION)
            late.append((b"pHYs", struct.pack(">IIB", round(x), round(y), resolution.unit > 1)))
    if block := exif.take_block(metadata, picture.pixels.shape):
        late.append((b"eXIf", block))
    if packet := metadata.take(xmp.XMP):
        late.append((b"iTXt", _XMP_KEY + bytes(5) + packet))
    if iptc := metadata.take(photoshop.IPTC):
        digits = iptc.hex("\n", -36)
        late.append((b"tEXt", _RAW + f"iptc\0\niptc\n{len(iptc):8}\n{digits}\n".encode()))
    return early, late + [_comment(text) for text in metadata.take(COMMENTS) or ()]
