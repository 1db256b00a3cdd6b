"""The rule for files: whatever the input holds is kept, or a warning names it.

A reader enters all that it finds, understood or not. A writer takes out what it stores. What is
left is the warning.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Generic, NamedTuple, TypeVar

T = TypeVar("T")

# A warning lists at most this many names, so that it stays one line.
_MOST_NAMES = 8
# Of the kinds of private data, at most this many are named.
_MOST_KINDS = 3
# The starts of a JPEG and a PNG file, as they are and in Base64. Some cameras spoil the first byte.
_PICTURE = rb"\xff\xd8\xff[\xc0-\xfe]|\xd8\xff\xdb\0|\x89PNG\r\n|/9j/[2-7]|iVBORw0KGgo"


class Item(Generic[T]):
    """A kind of metadata, with values of type T.

    One with a `home` means something in that format alone. One that is `tied` refers to places in
    the picture, and is wrong once that is turned or extended.
    """

    def __init__(self, name: str, *, home: str = "", tied: bool = False) -> None:
        self.name, self.home, self.tied = name, home, tied


class Resolution(NamedTuple):
    x: float
    y: float
    unit: int  # as in TIFF: 1 for none, 2 for an inch, 3 for a centimetre

    @property
    def per_metre(self) -> tuple[float, float]:
        factor = 100 if self.unit == 3 else 1 / 0.0254
        return self.x * factor, self.y * factor


class Thumbnail(NamedTuple):
    jpeg: bytes  # empty until it has been made from the result
    width: int
    height: int


ICC = Item[bytes]("the ICC profile")
RESOLUTION = Item[Resolution]("the resolution")
COMMENTS = Item[list[bytes]]("the comment")
THUMBNAIL = Item[Thumbnail]("the thumbnail")

PREVIEW = "an embedded preview"
PRIVATE = "private data of the camera or the editor"
SECOND_PICTURE = "a second picture"
GAIN_MAP = "the HDR gain map"
DEPTH_MAP = "a depth map"
VIDEO = "the motion video"
LIGHT_LEVELS = "the HDR light levels"
CREDENTIALS = "content credentials"


def holds_picture(data: bytes) -> bool:
    """Whether a picture is embedded, which could still show what was removed."""
    return re.search(_PICTURE, data) is not None


def label(name: bytes, longest: int = 24) -> str:
    """A name from a file, made safe for a terminal."""
    return re.sub(rb"[^ -~]", b"?", name[:longest]).decode().strip()


def private(signature: bytes) -> str:
    """For data of an unknown kind, with the name that it gives itself if it has one."""
    found = re.match(rb"[A-Za-z][\w .:/-]{2,23}(?![^\0\s])", signature)
    return f"{PRIVATE} ('{label(found[0])}')" if found else PRIVATE


def _is_minor(name: str) -> bool:
    return name.startswith(("the text '", "the tag '", "the field '"))


def _listed(names: list[str], most: int) -> str:
    more = len(names) - most
    return ", ".join(names if more < 2 else [*names[:most], f"and {more} more"])


class Metadata:
    def __init__(self) -> None:
        self.orientation = 0  # EXIF's number for how the file stored the pixels; 0 for none
        self._found: dict[Item[Any], Any] = {}
        self._lost: list[str] = []

    def copy(self) -> "Metadata":
        other = Metadata()
        other.orientation = self.orientation
        other._found, other._lost = dict(self._found), list(self._lost)
        return other

    def put(self, item: Item[T], value: T | None) -> None:
        """Enter what was found. Of two that differ, the first counts."""
        if value and self._found.setdefault(item, value) != value:
            self.lose(f"a second copy of {item.name}")

    def replace(self, item: Item[T], value: T) -> None:
        self._found[item] = value

    def get(self, item: Item[T]) -> T | None:
        return self._found.get(item)

    def take(self, item: Item[T]) -> T | None:
        """For a writer that stores the item."""
        value: T | None = self._found.pop(item, None)
        return value

    def take_native(self, home: str) -> list[Any]:
        return [self.take(item) for item in list(self._found) if item.home == home]

    def lose(self, name: str) -> None:
        """Enter something that no writer stores."""
        self._lost.append(name)

    def absorb(self, other: "Metadata") -> None:
        """Enter as lost all that is left in another ledger."""
        self._lost = list(dict.fromkeys([*self._lost, *other._names()]))

    def _names(self) -> list[str]:
        return list(dict.fromkeys([*(item.name for item in self._found), *self._lost]))

    def drop(self, item: Item[Any]) -> None:
        if self.take(item):
            self.lose(item.name)

    def drop_tied(self) -> None:
        for item in [item for item in self._found if item.tied]:
            self.drop(item)

    def had_thumbnail(self) -> None:
        """The old one is never kept. A writer makes a new one."""
        self.replace(THUMBNAIL, Thumbnail(b"", 0, 0))

    def add_comment(self, text: bytes) -> None:
        if holds_picture(text):
            self.lose(PREVIEW)
        elif text.strip(b"\0"):
            self._found.setdefault(COMMENTS, []).append(text)

    def set_resolution(self, x: float, y: float, unit: int) -> None:
        """The first that says something counts. Programs write 1, or no unit, for "unknown"."""
        known = min(x, y) > 1 if unit > 1 else min(x, y) > 0 and (x, y) != (1, 1)
        if known and unit in (1, 2, 3) and max(x, y) < 2**32:
            self._found.setdefault(RESOLUTION, Resolution(x, y, unit))

    @contextmanager
    def reading(self, name: str) -> Iterator[None]:
        """Broken metadata costs a warning, never the picture."""
        try:
            yield
        except MemoryError:
            raise
        except Exception:  # parsers raise every kind
            self.lose(f"{name} (damaged)")

    def left(self) -> str:
        """The names of all that was not taken."""
        names = self._names()
        # All private data is named once, and last.
        kinds = [name[len(PRIVATE) + 2 : -1] for name in names if name.startswith(PRIVATE)]
        names = sorted((it for it in names if not it.startswith(PRIVATE)), key=_is_minor)
        if kinds:
            listed = _listed([kind for kind in kinds if kind], _MOST_KINDS)
            names.append(f"{PRIVATE} ({listed})" if listed else PRIVATE)
        return _listed(names, _MOST_NAMES)
