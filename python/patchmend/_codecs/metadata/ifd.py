"""Image file directories, which hold the tags of TIFF 6.0, BigTIFF and EXIF.

Values stay the bytes that the file had, in its byte order, so that no text is encoded again.
"""

import os
import struct
from collections.abc import Sequence
from itertools import pairwise
from typing import Any, BinaryIO, NamedTuple

BYTE, ASCII, SHORT, LONG, RATIONAL, UNDEFINED, DOUBLE, LONG8 = 1, 2, 3, 4, 5, 7, 12, 16
POINTERS = 13, 18
_CODES = {1: "B", 2: "B", 3: "H", 4: "I", 5: "II", 6: "b", 7: "B", 8: "h", 9: "i", 10: "ii"}
_CODES |= {11: "f", 12: "d", 13: "I", 16: "Q", 17: "q", 18: "Q", 129: "B"}  # 129 is UTF-8
SIZES = {kind: struct.calcsize("<" + code) for kind, code in _CODES.items()}


class Entry(NamedTuple):
    kind: int
    data: bytes
    at: int = 0  # where the file had the data


class Directory(dict[int, Entry]):
    """Entries by their tags."""

    def __init__(self, order: str) -> None:
        super().__init__()
        self.order = order  # "<" or ">"
        self.children: dict[int, Directory] = {}  # by the tags that point to them
        self.damaged: list[int] = []  # tags that could not be read
        self.next = 0

    def numbers(self, tag: int, *default: float) -> tuple[Any, ...]:
        if tag not in self or not self[tag].data:
            return default
        kind, data, _ = self[tag]
        code = _CODES[kind][0]
        values = struct.unpack(
            f"{self.order}{len(data) // struct.calcsize('<' + code)}{code}", data
        )
        if len(_CODES[kind]) == 1:
            return values
        return tuple(a / b if b else 0.0 for a, b in zip(values[::2], values[1::2], strict=True))

    def number(self, tag: int, default: float = 0) -> Any:
        return self.numbers(tag, default)[0]

    def text(self, tag: int) -> bytes:
        return self[tag].data.rstrip(b"\0") if tag in self else b""

    def set(self, tag: int, kind: int, *values: float) -> None:
        """A rational is given as two integers."""
        self[tag] = Entry(kind, struct.pack(f"{self.order}{len(values)}{_CODES[kind][0]}", *values))

    def only(self, tags: Sequence[int]) -> "Directory":
        """A copy of those tags, without children."""
        other = Directory(self.order)
        other.update({tag: self[tag] for tag in tags if tag in self})
        return other

    def split_off(self, tags: Sequence[int]) -> "Directory":
        """Remove those tags, and return them."""
        other = self.only(tags)
        for tag in other:
            del self[tag]
        return other

    def clone(self) -> "Directory":
        other = self.only(list(self))
        other.children = {tag: child.clone() for tag, child in self.children.items()}
        return other

    def __bool__(self) -> bool:
        return bool(len(self) or self.children)


class Reader:
    def __init__(self, file: BinaryIO) -> None:
        self._file, self.size = file, file.seek(0, os.SEEK_END)
        self._budget = 2 * self.size + 2**16  # every entry could point at all of the file
        head = self._bytes(0, 8)
        self.order = {b"II": "<", b"MM": ">"}.get(head[:2], "")
        if not self.order or head[2:4].strip(b"\0") not in (b"*", b"+"):
            raise ValueError("it has no TIFF header")
        self.big = b"+" in head[2:4]
        self.first = self._number(self._bytes(8, 8) if self.big else head[4:])

    def _bytes(self, at: int, size: int) -> bytes:
        if at + size > self.size or size > self._budget:
            raise ValueError("it is truncated")
        self._budget -= size
        self._file.seek(at)
        return self._file.read(size)

    def _number(self, data: bytes) -> int:
        return int.from_bytes(data, "little" if self.order == "<" else "big")

    def directory(self, at: int) -> Directory:
        """Without its children. Raises ValueError if its table cannot be read."""
        lead, word, layout = (8, 8, "HHQ8s") if self.big else (2, 4, "HHI4s")
        if at < 8:
            raise ValueError("it holds no picture")
        table = self._bytes(at + lead, self._number(self._bytes(at, lead)) * (4 + 2 * word))
        tags = Directory(self.order)
        if (end := at + lead + len(table)) + word <= self.size:
            tags.next = self._number(self._bytes(end, word))
        for tag, kind, count, field in struct.iter_unpack(self.order + layout, table):
            try:
                size, where = SIZES[kind] * count, self._number(field)
                data = field[:size] if size <= word else self._bytes(where, size)
                entry = Entry(kind, data, where if size > word else 0)
            except (KeyError, ValueError):
                tags.damaged += [tag] * bool(tag or kind)  # some cameras pad with empty entries
                continue
            # tifffile repeats the description's tag, for the array's shape.
            if tags.setdefault(tag, entry).data != data and not data.startswith(b'{"shape"'):
                tags.damaged.append(tag)
        return tags


def header(order: str, big: bool, first: int) -> bytes:
    fields = (
        struct.pack(f"{order}HHHQ", 43, 8, 0, first)
        if big
        else struct.pack(f"{order}HI", 42, first)
    )
    return (b"II" if order == "<" else b"MM") + fields


class Writer:
    """Lays directories out in `data`, which will stand at the offset `start` of a file.

    The `pinned` entry's value is put back where it was, and the rest flows around it.
    """

    def __init__(self, order: str, big: bool, start: int, pinned: Entry | None = None) -> None:
        self._order, self._big, self._start, self._pinned = order, big, start, pinned
        self._word, self._code = (8, order + "Q") if big else (4, order + "I")
        self.data = bytearray()
        if pinned:
            self._put(pinned.at, pinned.data)
        self._free = start

    def _put(self, at: int, data: bytes) -> None:
        at -= self._start
        self.data += bytes(max(at + len(data) - len(self.data), 0))
        self.data[at : at + len(data)] = data

    def _reserve(self, size: int) -> int:
        at, pinned = self._free + self._free % 2, self._pinned
        if pinned and at < (end := pinned.at + len(pinned.data)) and at + size > pinned.at:
            at = end + end % 2
        self._free = at + size
        return at

    def _directory(self, tags: Directory) -> tuple[int, int]:
        """Its offset, and that of its link to the next."""
        listed = sorted({*tags, *tags.children})
        table = [struct.pack(self._code if self._big else self._order + "H", len(listed))]
        size = len(table[0]) + len(listed) * (4 + 2 * self._word)
        at = self._reserve(size + self._word)
        for tag in listed:
            if tag in tags.children:
                child = struct.pack(self._code, self._directory(tags.children[tag])[0])
                entry = Entry(POINTERS[1] if self._big else LONG, child)
            else:
                entry = tags[tag]
            field = entry.data.ljust(self._word, b"\0")
            if len(field) > self._word:
                where = entry.at if entry is self._pinned else self._reserve(len(field))
                self._put(where, field)
                field = struct.pack(self._code, where)
            count = struct.pack(self._code, len(entry.data) // SIZES[entry.kind])
            table += [struct.pack(self._order + "HH", tag, entry.kind), count, field]
        self._put(at, b"".join(table) + bytes(self._word))
        return at, at + size

    def chain(self, directories: Sequence[Directory]) -> int:
        """Returns the offset of the first."""
        places = [self._directory(tags) for tags in directories]
        for (_, link), (following, _) in pairwise(places):
            self._put(link, struct.pack(self._code, following))
        return places[0][0]


def serialised(directories: Sequence[Directory], big: bool, pinned: Entry | None) -> bytes:
    """A header, and the directories after it."""
    order = directories[0].order
    writer = Writer(order, big, 16 if big else 8, pinned)
    return header(order, big, writer.chain(directories)) + writer.data
