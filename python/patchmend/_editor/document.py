"""An open picture: where it came from, its edits, and how it is shown and saved."""

import secrets
from dataclasses import replace
from pathlib import Path, PureWindowsPath
from typing import Any, BinaryIO

from .._codecs import read, write
from .._codecs.formats import READ_ONLY_SUFFIXES, SUFFIXES
from .._codecs.picture import Picture
from .._core import Region
from .._problem.checks import thread_count, whole_number
from .._problem.geometry import Box, mask_of
from .._workflows import saving, sidecars
from .._workflows.settings import Settings
from .editor import Editor
from .preview import TILE, Preview, coverage

_LONGEST_NAME = 200
_DEEPEST_LEVEL = 24


def edges(region: Region) -> list[int] | None:
    """Left, top, right and bottom, as the page has its boxes."""
    top, left, bottom, right = region.box
    return [left, top, right, bottom] if region.area else None


class Document:
    def __init__(self, picture: Picture, name: str, settings: Settings) -> None:
        self.editor, self.name = Editor(picture, settings), name
        self.key = secrets.token_hex(8)  # so that a page that shows another cannot edit this one
        self._preview, self._settings = Preview(picture), settings
        self._saved = self.editor.marks
        # Only the command line names these.
        self._path: Path | None = None
        self._output: Path | None = None
        self._may_replace = settings.overwrite

    @classmethod
    def of_file(cls, path: Path, output: Path | None, settings: Settings) -> "Document":
        if output:
            saving.check_path(output, settings.overwrite)
            saving.sweep(saving.target(output).parent)
        picture = read.read(path, settings.max_pixels)
        sidecars.read_validity(picture, path, settings.max_pixels)
        if output:
            write.check_fit(picture, output)
        document = cls(picture, path.name, settings)
        document._path, document._output = path, output
        return document

    @classmethod
    def of_upload(cls, file: BinaryIO, name: str, settings: Settings) -> "Document":
        """The name is only ever shown."""
        name = name[-_LONGEST_NAME:] or "picture"
        return cls(read.decode(file, name, settings.max_pixels), name, settings)

    def _own_suffix(self) -> str:
        """That of the name, if the picture can be written so."""
        suffix = PureWindowsPath(self.name).suffix.lower()
        suffix = READ_ONLY_SUFFIXES.get(suffix, suffix if suffix in SUFFIXES else ".png")
        try:
            write.check_fit(self.editor.picture, Path("picture" + suffix))
        except ValueError:
            return ".tif"
        return suffix

    def describe(self) -> dict[str, Any]:
        history, marks = self.editor.history, self.editor.marks
        return {
            "key": self.key,
            "name": self.name,
            "suffix": self._own_suffix(),
            "output": self._output and self._output.name,
            "width": self.editor.frame[3],
            "height": self.editor.frame[2],
            "painted": edges(marks.painted),
            "avoided": edges(marks.avoided),
            "undo": len(history.done),
            "redo": len(history.undone),
            "retry": marks.last is not None,
            "unsaved": marks is not self._saved
            and any(it.painted.area for it in (marks, self._saved)),
        }

    def _box(self, level: int, left: int, top: int, right: int, bottom: int) -> Box:
        """From the pixels of a level to the picture's."""
        whole_number("level", level, 0, _DEEPEST_LEVEL)
        height, width = self.editor.frame[2:]
        for start, end, side in ((left, right, width), (top, bottom, height)):
            if not 0 <= start < end <= min(start + TILE, -(-side >> level)):
                raise ValueError(
                    f"a box must lie in the picture and be at most {TILE} pixels a side, "
                    f"got {left}, {top}, {right}, {bottom} at level {level}"
                )
        return top << level, left << level, min(bottom << level, height), min(right << level, width)

    def pixels(self, layer: str, level: int, *sides: int) -> bytes:
        """Rows of RGBA for a picture, and of single bytes for marks."""
        editor, marks, box = self.editor, self.editor.marks, self._box(level, *sides)
        if layer == "now":
            return self._preview.rgba(editor.picture, editor.absent - marks.painted, box, level)
        if layer == "before":
            return self._preview.rgba(editor.original, editor.absent, box, level)
        if layer not in ("painted", "avoided"):
            raise ValueError(f"layer must be now, before, painted or avoided, got {layer!r:.60}")
        return coverage(getattr(marks, layer), box, level).tobytes()

    def _encoded(self, picture: Picture, path: Path) -> tuple[bytes, list[str]]:
        write.check_suffix(path)
        write.check_fit(picture, path)
        return write.encode(picture, path, thread_count(self._settings.threads))

    def _result(self, path: Path, place: Path | None) -> tuple[bytes, list[str]]:
        picture = replace(self.editor.picture, metadata=self.editor.picture.metadata.copy())
        if self._path:
            sidecars.enter_left_behind(picture, self._path, place)
        return self._encoded(picture, path)

    def _download_name(self, ending: str) -> Path:
        stem = PureWindowsPath(self.name).stem  # which ends at a slash of either kind
        return Path("".join(it for it in stem if it.isprintable()) + ending)

    def download(self, suffix: object) -> tuple[str, bytes, list[str]]:
        """A name that is not the original's, the file's contents, and any warnings."""
        if not isinstance(suffix, str) or suffix not in SUFFIXES:
            raise ValueError(f"suffix must be one of {', '.join(SUFFIXES)}, got {suffix!r:.60}")
        name = self._download_name("-mended" + suffix)
        data, notes = self._result(name, None)
        self._saved = self.editor.marks
        return name.name, data, notes

    def download_mask(self) -> tuple[str, bytes, list[str]]:
        """White where painted, under a name by which the command pairs it with its picture."""
        mask = mask_of(self.editor.marks.painted, self.editor.frame).view("u1") * 255
        name = self._download_name(".mask.png")
        return name.name, *self._encoded(Picture(mask[..., None], "grey", alpha=False), name)

    def save(self) -> list[str]:
        """Write the output that the command line named. Only the first time asks if it exists."""
        if not self._output:
            raise ValueError(f"no output was named for {self.name}, so download it")
        data, notes = self._result(self._output, self._output)
        saving.write_atomically(self._output, data, self._may_replace)
        self._saved, self._may_replace = self.editor.marks, True
        return notes + sidecars.stale(self._output, extended=False)
