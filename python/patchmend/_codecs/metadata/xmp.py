"""XMP, without the properties that hold a picture or point to one."""

import re
from collections.abc import Callable, Sequence

from . import regions
from .ledger import DEPTH_MAP, GAIN_MAP, PREVIEW, THUMBNAIL, VIDEO, Item, Metadata, holds_picture

XMP = Item[bytes]("XMP")

Edit = Callable[[str, str], str | None]  # from a property's full name and text to its new text

_ADOBE, _GOOGLE = "http://ns.adobe.com/", "http://ns.google.com/photos/"
_TIFF, _EXIF, _PANORAMA = _ADOBE + "tiff/1.0/", _ADOBE + "exif/1.0/", _GOOGLE + "1.0/panorama/"
# By the start of their full names. One without a name points to what is named where it is found.
_DROPPED = {
    _ADOBE + "xap/1.0/Thumbnails": THUMBNAIL.name,
    _ADOBE + "xap/1.0/g/img/": THUMBNAIL.name,
    _ADOBE + "hdr-gain-map/": GAIN_MAP,
    _ADOBE + "xmp/note/": "",
    "http://ns.apple.com/HDRGainMap/": GAIN_MAP,
    _GOOGLE + "1.0/image/": "a second picture",
    _GOOGLE + "1.0/depthmap/": DEPTH_MAP,
    _GOOGLE + "dd/1.0/": DEPTH_MAP,
    _GOOGLE + "1.0/audio/": "the sound",
    _GOOGLE + "1.0/container/": "",
    _GOOGLE + "1.0/camera/MotionPhoto": VIDEO,
    _GOOGLE + "1.0/camera/MicroVideo": VIDEO,
}
_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#xD;"})
_QUOTED = _ESCAPES | str.maketrans({'"': "&quot;", "\n": "&#xA;", "\t": "&#x9;"})


def _names(expanded: str) -> tuple[str, str]:
    """From expat's "namespace name prefix" to the full name, and the name as it is written."""
    parts = expanded.split("\x01")
    return "".join(parts[:2]), f"{parts[2]}:{parts[1]}" if len(parts) == 3 else parts[-1]


class _Editor:
    """Writes XML out again as it is parsed, with each attribute and element put to `edit`."""

    def __init__(self, edit: Edit) -> None:
        self._edit = edit
        self._open: list[int] = []  # where the unclosed elements start in `out`
        self._text: list[str] | None = None  # of the innermost one, while it has no children
        self._declared = ""
        self.out: list[str] = []
        self.changed = False

    def _edited(self, name: str, text: str) -> str | None:
        new = self._edit(name, text)
        self.changed |= new != text
        return new

    def declare(self, prefix: str | None, namespace: str | None) -> None:
        if not (namespace or "").startswith(tuple(_DROPPED)):
            name = f"xmlns:{prefix}" if prefix else "xmlns"
            self._declared += f' {name}="{(namespace or "").translate(_QUOTED)}"'

    def start(self, element: str, attributes: dict[str, str]) -> None:
        tag = [f"<{_names(element)[1]}{self._declared}"]
        for attribute, text in attributes.items():
            full, written = _names(attribute)
            if (new := self._edited(full, text)) is not None:
                tag.append(f' {written}="{new.translate(_QUOTED)}"')
        self._open.append(len(self.out))
        self.out.append("".join(tag) + ">")
        self._text, self._declared = [], ""

    def characters(self, text: str) -> None:
        self.out.append(text.translate(_ESCAPES))
        if self._text is not None:
            self._text.append(text)

    def end(self, element: str) -> None:
        (full, written), start = _names(element), self._open.pop()
        new = self._edited(full, "".join(self._text or ()))
        if new is None:
            del self.out[start:]
        else:
            if self._text is not None:
                self.out[start + 1 :] = [new.translate(_ESCAPES)]
            self.out.append(f"</{written}>")
        self._text = None

    def instruction(self, target: str, text: str) -> None:
        self.out.append(f"<?{target} {text}?>")


def _refuse(*_: object) -> None:
    raise ValueError("XMP has no use for a document type, whose entities could be any size")


def _edited(packet: bytes, edit: Edit) -> bytes:
    """The same bytes, if nothing was changed."""
    from xml.parsers import expat  # few files need it

    parser, editor = expat.ParserCreate("utf-8", "\x01"), _Editor(edit)
    parser.namespace_prefixes = parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _refuse
    parser.StartNamespaceDeclHandler = editor.declare
    parser.StartElementHandler, parser.EndElementHandler = editor.start, editor.end
    parser.CharacterDataHandler = editor.characters
    parser.ProcessingInstructionHandler = editor.instruction
    parser.Parse(packet, True)
    return "".join(editor.out).encode() if editor.changed else packet


def cleaned(metadata: Metadata, packet: bytes) -> bytes:
    """Without pictures and the orientation. Raises if it is not well-formed XML."""

    def edit(name: str, text: str) -> str | None:
        if name == _TIFF + "Orientation":
            if re.fullmatch("[2-8]", text.strip()):
                metadata.orientation = metadata.orientation or int(text)
            return "1"
        lost = next((what for start, what in _DROPPED.items() if name.startswith(start)), None)
        if lost is None and holds_picture(text.encode()):
            lost = PREVIEW
        if lost == THUMBNAIL.name:
            metadata.had_thumbnail()
        elif lost:
            metadata.lose(lost)
        return text if lost is None else None

    packet = packet[packet.index(b"<") : packet.rindex(b">") + 1]
    try:
        packet.decode()
    except UnicodeDecodeError:  # old programs wrote Latin-1
        packet = packet.decode("latin-1").encode()
    return _edited(packet, edit)


def read(metadata: Metadata, packet: bytes) -> None:
    if packet.strip(b"\0 \r\n"):
        with metadata.reading(XMP.name):
            metadata.put(XMP, cleaned(metadata, packet))


def move(metadata: Metadata, how: regions.Move, margins: Sequence[int] = (0, 0, 0, 0)) -> None:
    """For a picture that has been turned or extended."""
    (left, top, right, bottom), (width, height) = margins, how.new
    sizes = {_TIFF + "ImageLength": height, _EXIF + "PixelYDimension": height}
    sizes |= {_TIFF + "ImageWidth": width, _EXIF + "PixelXDimension": width}
    steps = {"LeftPixels": -left, "TopPixels": -top}
    steps |= {"ImageWidthPixels": left + right, "ImageHeightPixels": top + bottom}

    def edit(name: str, text: str) -> str:
        step = steps.get(name.removeprefix(_PANORAMA + "CroppedArea"))
        if step and re.fullmatch("-?[0-9]{1,9}", text.strip()):
            return str(int(text) + step)
        return str(sizes.get(name, text))

    if packet := metadata.take(XMP):
        with metadata.reading(XMP.name):
            packet = _edited(packet, edit)
            with metadata.reading("the places of the faces"):
                packet = regions.moved(packet, how)
            metadata.put(XMP, packet)


def _panorama(metadata: Metadata) -> dict[str, str]:
    """Its properties by their names, if it is marked as equirectangular."""
    found: dict[str, str] = {}

    def note(name: str, text: str) -> str:
        found[name.removeprefix(_PANORAMA)] = text.strip()
        return text

    if (packet := metadata.get(XMP)) and b"equirectangular" in packet:
        _edited(packet, note)
    return found if found.get("ProjectionType") == "equirectangular" else {}


def _is_cropped(panorama: dict[str, str], side: str) -> bool:
    names = f"CroppedAreaImage{side}Pixels", f"FullPano{side}Pixels"
    return len({panorama[name] for name in names if name in panorama}) > 1


def goes_all_round(metadata: Metadata) -> bool:
    """Whether it marks the picture as equirectangular, over the full 360 degrees."""
    return bool(found := _panorama(metadata)) and not _is_cropped(found, "Width")


def reaches_the_poles(metadata: Metadata) -> bool:
    return bool(found := _panorama(metadata)) and not _is_cropped(found, "Height")


def drop_panorama(metadata: Metadata) -> None:
    """For a picture that has been rotated, and so is equirectangular no longer."""
    if _panorama(metadata) and (packet := metadata.take(XMP)):
        metadata.lose("the panorama's projection")
        metadata.put(
            XMP, _edited(packet, lambda name, text: None if name.startswith(_PANORAMA) else text)
        )


def take(metadata: Metadata, room: int) -> bytes:
    """A packet of at most `room` bytes. Empty if there is none."""
    packet = metadata.take(XMP) or b""
    if len(packet) > room and (end := packet.rfind(b"<?xpacket end")) > 0:
        packet = packet[:end].rstrip() + packet[end:]  # without the room left for editing
    if len(packet) > room:
        metadata.lose(f"{XMP.name} (too long)")
        return b""
    return packet
