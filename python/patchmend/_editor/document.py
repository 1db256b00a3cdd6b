"""What the workspace asks of whatever is open: a picture, a folder of them, or a clip."""

import secrets
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import replace
from pathlib import Path, PureWindowsPath
from typing import Any, BinaryIO, NamedTuple

from .._codecs import read
from .._codecs.masks import meant_hole
from .._codecs.picture import Picture
from .._core import Region
from .._methods import Auto, Method, choose
from .._problem.geometry import NOTHING, region_of
from .._problem.options import Progress
from .._workflows import holes
from .._workflows.settings import Settings

Request = dict[str, Any]
Query = Mapping[str, str]

# Of an uploaded file's name, this many letters from its end are kept.
LONGEST_NAME = 200


class ConflictError(Exception):
    """The page that asks is behind: work is under way, or another picture is open."""


class Effort(NamedTuple):
    method: Method
    progress: Progress


class Changes(NamedTuple):
    """Where an edit has changed what the page shows."""

    changed: Region = NOTHING  # the picture and the masks of its fills
    marked: Region = NOTHING  # what is to be avoided, and what waits to be filled
    notes: tuple[str, ...] = ()  # for the user


class Download(NamedTuple):
    name: str
    contents: bytes | Path  # a large one is a temporary file
    warnings: list[str]
    on_sent: Callable[[], None] = lambda: None  # only then does the work count as saved


def edges(region: Region) -> list[int] | None:
    """Left, top, right and bottom, as the page has its boxes."""
    top, left, bottom, right = region.box
    return [left, top, right, bottom] if region.area else None


def difference(first: Region, second: Region) -> Region:
    return (first - second) | (second - first)


def download_name(name: str, ending: str) -> Path:
    stem = PureWindowsPath(name).stem  # which ends at a slash of either kind
    return Path("".join(it for it in stem if it.isprintable()) + ending)


def method_in(request: Request, settings: Settings) -> Method:
    """The command line's parameters hold for the method that it named."""
    named = choose(settings.method)
    if type(method := choose(request.get("method", named))) is type(named):
        method = named
    if isinstance(method, Auto):
        method = replace(method, quality=request.get("quality", method.quality))
    return method


def mask_in(file: BinaryIO, name: str, picture: Picture, of: str, max_pixels: int) -> Region:
    """What a mask file marks on the picture named `of`, as the command line reads it."""
    marked = meant_hole(read.decode(file, name, max_pixels))
    if not (region := region_of(holes.fit_mask("mask", name, marked, picture, Path(of)))).area:
        raise ValueError(f"the mask {name} marks nothing")
    return region


class Document(ABC):
    """Only the command line gives one a path. A name is only ever shown."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.key = secrets.token_hex(8)  # so that a page that shows another cannot edit this one
        self.notes: list[str] = []  # the warnings from opening it

    @property
    @abstractmethod
    def unsaved(self) -> bool: ...

    @abstractmethod
    def describe(self) -> dict[str, Any]:
        """All that the page shows of it, but its pixels."""

    @abstractmethod
    def pixels(self, query: Query, level: int, sides: list[int]) -> bytes:
        """A box of a layer: rows of RGBA for a picture, and of single bytes for marks."""

    @abstractmethod
    def image(self, query: Query) -> tuple[bytes, str]:
        """A small picture that the page shows whole, and its media type."""

    @abstractmethod
    def fill_at(self, place: Region, query: Query) -> int | None:
        """The number of the uppermost fill there."""

    @abstractmethod
    def edit(self, request: Request, effort: Effort) -> Changes:
        """If it raises, nothing has changed."""

    @abstractmethod
    def load(self, file: BinaryIO, name: str, request: Request, effort: Effort) -> Changes:
        """Take a file in the request's `role`."""

    @abstractmethod
    def save(self, request: Request, progress: Progress) -> tuple[str, list[str]]:
        """Write to the output that the command line named. Returns a name, and any warnings."""

    @abstractmethod
    def download(self, request: Request, progress: Progress) -> Download: ...

    @abstractmethod
    def close(self) -> None: ...
