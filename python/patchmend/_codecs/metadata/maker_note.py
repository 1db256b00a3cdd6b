"""Whether a camera's private tags stay valid without the rest of their file.

A maker note is most often a directory after a short header. Its offsets count from the start of the
EXIF block or from its own, so it is written back at the offset and in the byte order that it had.
"""

import struct

from .ifd import LONG, POINTERS, SIZES, Entry
from .ledger import holds_picture

_STARTS = 0, 6, 8, 10, 12, 14, 16, 18, 20  # of the directory, after the makers' headers
_NIKON_BASE = 10  # its notes hold a TIFF header of their own
# Tags whose one number is the offset of a preview, or of more tags that may lead to one: Pentax's
# and Casio's, Nikon's two, Samsung's, Minolta's and Olympus's.
_OFFSETS = 0x0004, 0x0011, 0x0E10, 0x0035, 0x0088, 0x1036
_CANON_PREVIEW, _OLYMPUS_SETTINGS = 0x00B6, 0x2020

_Row = tuple[int, int, int, int]  # a tag, a type, a count, and a value or its offset


def _table(note: bytes, start: int, order: str) -> list[_Row]:
    """Empty if there is no directory at `start`."""
    count = int.from_bytes(note[start : start + 2], "little" if order == "<" else "big")
    table = note[start + 2 : start + 2 + 12 * count]
    if len(table) < 12 * count:
        return []
    rows = [row for row in struct.iter_unpack(order + "HHII", table) if any(row)]
    return rows if all(kind in SIZES for _, kind, _, _ in rows) else []


def _leads_elsewhere(note: bytes, row: _Row) -> bool:
    tag, kind, count, value = row
    if kind in POINTERS or (tag == _OLYMPUS_SETTINGS and note.startswith((b"OLYMP", b"OM "))):
        return True
    return (
        kind == LONG and value > 0 and (tag == _CANON_PREVIEW or (tag in _OFFSETS and count == 1))
    )


def stands_alone(note: Entry) -> bool:
    """It is a directory whose values all lie within it, and it has no preview."""
    tables = (_table(note.data, start, order) for start in _STARTS for order in "<>")
    rows = next(filter(None, tables), [])
    if (
        not rows
        or holds_picture(note.data)
        or any(_leads_elsewhere(note.data, row) for row in rows)
    ):
        return False
    spans = [(at, at + size) for _, kind, count, at in rows if (size := SIZES[kind] * count) > 4]
    return any(
        all(base <= first and last <= base + len(note.data) for first, last in spans)
        for base in (note.at, 0, -_NIKON_BASE)
    )
