"""The places of faces and other things that XMP marks, moved as their picture is.

The Metadata Working Group's regions, which ACDSee's copy, Microsoft's and the IPTC's are all
measured on the picture as it is stored.
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

_MWG, _ACDSEE = "http://ns.adobe.com/xmp/sType/Area#", "http://ns.acdsee.com/sType/Area#"
_MICROSOFT = "http://ns.microsoft.com/photo/1.2/t/Region#"
_IPTC = "http://iptc.org/std/Iptc4xmpExt/2008-02-29/"
_DIMENSIONS = (
    "http://ns.adobe.com/xap/1.0/sType/Dimensions#",
    "http://ns.acdsee.com/sType/Dimensions#",
)
_MARKS = b"sType/Area#", b"t/Region#", b"rbX"

Point = tuple[float, float]
Size = tuple[int, int]  # a width and a height


class Move(NamedTuple):
    old: Size
    new: Size
    transposed: bool
    point: Callable[[float, float], Point]  # from x and y in the old picture's pixels to the new's

    def box(self, box: list[float], units: tuple[Point, Point], centred: bool) -> list[float]:
        """For x, y, width and height. `units` are their lengths in pixels, before and after."""
        (across, down), (new_across, new_down) = units
        x, y, width, height = box[0] * across, box[1] * down, box[2] * across, box[3] * down
        half = 0 if centred else 0.5
        x, y = self.point(x + half * width, y + half * height)
        width, height = (height, width) if self.transposed else (width, height)
        x, y = x - half * width, y - half * height
        return [x / new_across, y / new_down, width / new_across, height / new_down]


class _Fields:
    """Those of one structure, which RDF writes as attributes or as elements."""

    def __init__(self, element: Any) -> None:
        children = (it for it in element.childNodes if it.nodeType == it.ELEMENT_NODE)
        nodes = {(it.namespaceURI, it.localName): it for it in element.attributes.values()}
        self._nodes = nodes | {
            (it.namespaceURI, it.localName): it.firstChild for it in children if it.firstChild
        }

    def text(self, space: str, name: str) -> str:
        node = self._nodes.get((space, name))
        return str(node.nodeValue or "").strip() if node else ""

    def numbers(self, space: str, *names: str) -> list[float]:
        return [float(self.text(space, name) or 0) for name in names]

    def set(self, space: str, values: dict[str, float | str]) -> None:
        """Those that it has."""
        for name, value in values.items():
            if node := self._nodes.get((space, name)):
                node.nodeValue = value if isinstance(value, str) else _written(value)


def _written(value: float) -> str:
    return f"{value:.6f}".rstrip("0").rstrip(".")


def _structures(element: Any, in_pixels: bool = False) -> Iterator[tuple[Any, _Fields, bool]]:
    """With whether the IPTC's unit, which a polygon's corners inherit, is the pixel."""
    fields = _Fields(element)
    in_pixels |= fields.text(_IPTC, "rbUnit") == "pixel"
    yield element, fields, in_pixels
    for child in element.childNodes:
        if child.nodeType == child.ELEMENT_NODE:
            yield from _structures(child, in_pixels)


def _describes_regions(element: Any) -> bool:
    return "AppliedToDimensions" in (
        element.localName,
        getattr(element.parentNode, "localName", ""),
    )


def _move_fields(fields: _Fields, move: Move, in_pixels: bool) -> None:
    shares, pixels = (move.old, move.new), ((1, 1), (1, 1))
    for space in (_MWG, _ACDSEE):
        if fields.text(space, "x"):
            units = pixels if fields.text(space, "unit") == "pixel" else shares
            box = move.box(fields.numbers(space, *"xywh"), units, centred=True)
            diameter = fields.numbers(space, "d")[0] * min(units[0]) / min(units[1])
            fields.set(space, dict(zip("xywhd", [*box, diameter], strict=True)))
    if text := fields.text(_MICROSOFT, "Rectangle"):
        box = move.box([float(part) for part in text.split(",")], shares, centred=False)
        fields.set(_MICROSOFT, {"Rectangle": ", ".join(map(_written, box))})
    if fields.text(_IPTC, "rbX"):
        units, names = pixels if in_pixels else shares, ("rbX", "rbY", "rbW", "rbH")
        box = move.box(fields.numbers(_IPTC, *names), units, centred=False)
        radius = fields.numbers(_IPTC, "rbRx")[0] * units[0][0] / units[1][0]
        fields.set(_IPTC, dict(zip((*names, "rbRx"), [*box, radius], strict=True)))


def moved(packet: bytes, move: Move) -> bytes:
    """For a packet that declares no entities. Raises if a region is not made of numbers."""
    if not any(mark in packet for mark in _MARKS):
        return packet
    from xml.dom import minidom  # few files need it

    document = minidom.parseString(packet.decode())
    for element, fields, in_pixels in _structures(document.documentElement):
        _move_fields(fields, move, in_pixels)
        for space in _DIMENSIONS if _describes_regions(element) else ():
            width, height = fields.numbers(space, "w", "h")
            scale = max(width, height) / max(move.old)  # they may be of a larger original
            fields.set(space, {"w": round(scale * move.new[0]), "h": round(scale * move.new[1])})
    return "".join(node.toxml() for node in document.childNodes).encode()
