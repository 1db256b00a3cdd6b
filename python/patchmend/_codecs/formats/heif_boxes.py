"""The items of a HEIF file (ISO/IEC 23008-12), which HEIC and AVIF both are."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ..geometry import turned
from ..metadata import colour, exif, ledger, xmp
from ..metadata.ledger import ICC, Metadata, label, private

# Of the pixels' coding, or applied by the decoder.
_OF_STORAGE = b"ispe pixi hvcC av1C avcC jpgC vvcC irot imir clap auxC lsel a1op a1lx colr".split()
_OF_FILE = b"ftyp", b"meta", b"mdat", b"free", b"skip"
_BOX_NAMES = {b"moov": ledger.VIDEO, b"mpvd": ledger.VIDEO}
_BOX_NAMES |= dict.fromkeys((b"clli", b"mdcv", b"amve", b"cclv"), ledger.LIGHT_LEVELS)
_PICTURES = b"hvc1 av01 avc1 jpeg vvc1 j2k1 unci grid iden iovl".split()
_MOST_ITEMS = 2**16


class _Box:
    """Reads its contents from the front."""

    def __init__(self, data: bytearray, name: bytes, start: int, end: int) -> None:
        self.data, self.name, self.at, self.end = data, name, start, end

    def bytes(self, size: int | None = None) -> bytes:
        end = self.end if size is None else self.at + size
        if end > self.end:
            raise ValueError("a box is cut short")
        value, self.at = bytes(self.data[self.at : end]), end
        return value

    def number(self, size: int) -> int:
        return int.from_bytes(self.bytes(size), "big")

    def version(self) -> int:
        return self.number(4) >> 24

    def children(self) -> Iterator["_Box"]:
        while (start := self.at) + 8 <= self.end:
            size, name = self.number(4), self.bytes(4)
            size = self.number(8) if size == 1 else size or self.end - start
            yield _Box(self.data, name, self.at, end := max(min(start + size, self.end), self.at))
            self.at = end


class Items:
    """Raises for a file whose tables of items are damaged."""

    def __init__(self, data: bytearray) -> None:
        self._data = data
        self._top = list(_Box(data, b"", 0, len(data)).children())
        meta = next(box for box in self._top if box.name == b"meta")
        meta.version()
        self._tables = {box.name: box for box in meta.children()}
        primary = self._tables[b"pitm"]
        self._primary = primary.number(4 if primary.version() else 2)
        self._kinds = dict(self._read_kinds())
        self._references = list(self._read_references())
        self._properties = self._read_properties()

    def _read_kinds(self) -> Iterator[tuple[int, tuple[bytes, int]]]:
        """By item: its kind, and where the file says it."""
        table = self._tables[b"iinf"]
        table.number(4 if table.version() else 2)
        for entry in table.children():
            item = entry.number(4 if entry.version() > 2 else 2)
            entry.number(2)
            at, kind = entry.at, entry.bytes(4)
            yield item, (b"XMP " if kind == b"mime" and b"rdf+xml" in entry.bytes() else kind, at)

    def _read_references(self) -> Iterator[tuple[int, bytes, int]]:
        if table := self._tables.get(b"iref"):
            size = 4 if table.version() else 2
            for box in table.children():
                item = box.number(size)
                yield from ((item, box.name, box.number(size)) for _ in range(box.number(2)))

    def _read_properties(self) -> dict[int, list[_Box]]:
        boxes, found = list(self._tables[b"iprp"].children()), defaultdict(list)
        listed = list(boxes[0].children())
        for table in boxes[1:]:
            flags = table.number(4)
            for _ in range(table.number(4)):
                item, size = table.number(4 if flags >> 24 else 2), 1 + flags % 2
                for _ in range(table.number(1)):
                    if index := table.number(size) % 2 ** (8 * size - 1):
                        found[item].append(listed[index - 1])
        return found

    def _read_extents(self) -> dict[int, list[slice]]:
        table, found = self._tables[b"iloc"], {}
        version, sizes = table.version(), table.number(2)
        offset, length, base, index = (sizes >> shift & 15 for shift in (12, 8, 4, 0))
        for _ in range(min(table.number(4 if version > 1 else 2), _MOST_ITEMS)):
            item = table.number(4 if version > 1 else 2)
            start = self._tables[b"idat"].at if version and table.number(2) & 15 else 0
            table.number(2)
            start += table.number(base)
            found[item] = extents = list[slice]()
            for _ in range(table.number(2) if length else 0):
                table.number(index if version else 0)
                first = start + table.number(offset)
                extents.append(slice(first, first + table.number(length)))
        return found

    def properties(self, name: bytes, item: int | None = None) -> list[bytes]:
        """The contents of those of an item, by default the primary one."""
        boxes = self._properties[self._primary if item is None else item]
        return [bytes(self._data[box.at : box.end]) for box in boxes if box.name == name]

    def _of_pixels(self, name: bytes) -> list[bytes]:
        """The primary picture's, and then those that only its first tile has, by their kind."""
        own = self.properties(name)
        tiles = (
            to for item, how, to in self._references if (item, how) == (self._primary, b"dimg")
        )
        inherited = self.properties(name, next(tiles, self._primary))
        kinds = {contents.startswith(b"nclx") for contents in own}
        return own + [it for it in inherited if it.startswith(b"nclx") not in kinds]

    @property
    def depth(self) -> int:
        return next((box[5] for box in self._of_pixels(b"pixi")), 8)

    @property
    def orientation(self) -> int:
        """EXIF's number for the primary picture's own turns and mirrorings, taken in turn."""
        shown = marks = np.arange(6).reshape(2, 3)
        for box in self._properties[self._primary]:
            if box.name == b"irot":
                shown = np.rot90(shown, self._data[box.at] % 4)
            elif box.name == b"imir":
                shown = np.flip(shown, self._data[box.at] % 2)
        return next(it for it in range(1, 9) if np.array_equal(turned(marks, it), shown))

    def set_codes(self, codes: tuple[int, int]) -> None:
        for box in self._properties[self._primary]:
            if box.name == b"colr" and self._data.startswith(b"nclx", box.at):
                self._data[box.at + 4 : box.at + 8] = bytes([0, codes[0], 0, codes[1]])

    def enter(self, metadata: Metadata) -> None:
        """Enter all but the primary picture, and hide the metadata's items from the decoder."""
        self._enter_properties(metadata)
        for box in self._top:
            if box.name not in _OF_FILE:
                metadata.lose(_BOX_NAMES.get(box.name, private(box.name)))
        extents, room = self._read_extents(), len(self._data)
        tiles = {to for _, how, to in self._references if how == b"dimg"}
        roles = {item: how for item, how, _ in self._references}
        described = {(item, to) for item, how, to in self._references if how == b"cdsc"}
        for item, (kind, at) in self._kinds.items():
            if kind not in (b"Exif", b"XMP "):
                if roles.get(item) == b"thmb":
                    metadata.had_thumbnail()
                elif item != self._primary and (name := self._name(item, tiles)):
                    metadata.lose(name)
                continue
            self._data[at : at + 4] = b"skip"
            room -= sum(part.stop - part.start for part in extents.get(item, ()))
            if room < 0:
                metadata.lose(f"{label(kind)} (damaged)")
            elif item not in roles or (item, self._primary) in described:
                data = b"".join(self._data[part] for part in extents.get(item, ()))
                if kind == b"Exif":
                    exif.read(metadata, data[4 + int.from_bytes(data[:4], "big") :])
                else:
                    xmp.read(metadata, data)

    def _name(self, item: int, tiles: set[int]) -> str:
        """Empty for a part of the primary picture."""
        kind, purpose = self._kinds[item][0], b"".join(self.properties(b"auxC", item))
        if kind == b"tmap" or b"gainmap" in purpose:
            return ledger.GAIN_MAP
        if b"alpha" in purpose or b"auxid:1" in purpose or (item in tiles and not purpose):
            return ""
        if b"depth" in purpose or b"auxid:2" in purpose:
            return ledger.DEPTH_MAP
        return ledger.SECOND_PICTURE if kind in _PICTURES else private(kind)

    def _enter_properties(self, metadata: Metadata) -> None:
        for contents in self._of_pixels(b"colr"):
            if not contents.startswith(b"nclx"):
                metadata.put(ICC, contents[4:])
            elif (codes := (contents[5], contents[7])) != (2, 2):  # which is "unspecified"
                metadata.put(colour.COLOUR_SPACE, colour.of_codes(*codes))
        for box in self._properties[self._primary]:
            ratio = self._data[box.at : box.end] if box.name == b"pasp" else b"?"
            square = ratio[:4] == ratio[4:]
            if box.name not in _OF_STORAGE and not square:
                metadata.lose(_BOX_NAMES.get(box.name, private(box.name)))
