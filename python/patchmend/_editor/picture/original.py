"""A picture's file as it was when it was opened, so that work on it outlives changes to that."""

import shutil
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from ..._codecs import read
from ..._codecs.picture import Picture
from ..._core import Region
from ..._problem.geometry import frame_of, mask_of, region_of
from ..._workflows import sidecars
from .. import scratch
from ..document import LONGEST_NAME


@dataclass(frozen=True)
class Original:
    name: str
    copy: Path  # a temporary file
    path: Path | None = None  # where it came from, if the command line named it
    # What the files beside it said: its valid pixels, and the value of those that are missing.
    valid: Region | None = None
    nodata: float | None = None

    @classmethod
    def copied(cls, file: BinaryIO, name: str) -> "Original":
        with (copy := scratch.new_path()).open("wb") as target:
            shutil.copyfileobj(file, target)
        return cls(name[-LONGEST_NAME:] or "picture", copy)

    @classmethod
    def of_file(cls, path: Path, max_pixels: int) -> tuple["Original", Picture]:
        picture = read.read(path, max_pixels)
        sidecars.read_validity(picture, path, max_pixels)
        valid = None if picture.valid is None else region_of(picture.valid)
        with path.open("rb") as file:
            original = cls.copied(file, path.name)
        return cls(path.name, original.copy, path, valid, picture.nodata), picture

    def read(self, max_pixels: int) -> Picture:
        with self.copy.open("rb") as file:
            return self.with_sidecars(read.decode(file, self.name, max_pixels))

    def with_sidecars(self, picture: Picture) -> Picture:
        """The file's own picture, which is changed."""
        if self.valid is not None:
            picture.valid = mask_of(self.valid, frame_of(picture.pixels))
        if picture.nodata is None and self.nodata is not None:
            picture.nodata = self.nodata
            picture.classes |= picture.indices is not None
        return picture

    def drop(self) -> None:
        self.copy.unlink(missing_ok=True)
