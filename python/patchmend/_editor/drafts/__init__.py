"""Drafts: files that keep work which has not been saved. docs/drafts.md has their format."""

import os
import re
import sys
import time
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import count
from pathlib import Path, PureWindowsPath
from typing import TYPE_CHECKING, Any, BinaryIO, cast

from ..._codecs.read import naming
from ..._workflows import saving
from ..._workflows.settings import Settings
from ..document import Document
from ..folder import FolderDocument
from ..picture.document import PictureDocument
from . import pictures
from .archive import Reader, Writer

if TYPE_CHECKING:
    from ..clip.document import ClipDocument

SUFFIX = ".patchmend"
# A draft's name takes at most this many letters of the picture's, so that any disk holds it.
_LONGEST_STEM = 40


def is_draft(name: str) -> bool:
    return name.lower().endswith(SUFFIX)


def _places() -> Iterator[Path]:
    """The system's folder for a program's state, and the working one if that cannot be written."""
    home = Path(os.path.expanduser("~"))
    usual = {
        "win32": os.environ.get("LOCALAPPDATA") or home / "AppData" / "Local",
        "darwin": home / "Library" / "Application Support",
    }.get(sys.platform, home / ".local" / "state")
    yield Path(os.environ.get("XDG_STATE_HOME") or usual) / "patchmend"
    yield Path()


def _index(writer: Writer, document: Document) -> dict[str, Any]:
    if isinstance(document, PictureDocument):
        return {"kind": "picture", "picture": pictures.stored(writer, document)}
    if isinstance(document, FolderDocument):
        entries = [pictures.stored(writer, it) for it in document.opened.values() if it.unsaved]
        return {"kind": "folder", "folder": str(document.folder.absolute()), "pictures": entries}
    from . import clips  # it needs the video extra

    return {"kind": "clip", **clips.stored(writer, cast("ClipDocument", document))}


def _keep_in(folder: Path, document: Document) -> Path:
    folder.mkdir(0o700, parents=True, exist_ok=True)
    stem = re.sub(r"\W+", "-", PureWindowsPath(document.name).stem).strip("-")[:_LONGEST_STEM]
    stem = f"{stem or 'draft'}-{time.strftime('%Y%m%d-%H%M%S')}"
    names = (folder / f"{stem}{f'-{k}' * (k > 1)}{SUFFIX}" for k in count(1))
    path = next(it for it in names if not os.path.lexists(it))
    with saving.replacing(path, overwrite=False) as part, zipfile.ZipFile(part, "w") as archive:
        writer = Writer(archive)
        writer.finish(_index(writer, document))
    return path.absolute()


def keep(document: Document) -> Path:
    """Write a new draft, and say where."""
    causes = []
    for folder in _places():
        try:
            return _keep_in(folder, document)
        except OSError as error:
            causes.append(str(error))
    raise OSError(f"cannot keep the work on {document.name}: {'; '.join(causes)}")


@contextmanager
def _reading(file: BinaryIO, name: Path | str, settings: Settings) -> Iterator[Reader]:
    with naming(name):
        try:
            with zipfile.ZipFile(file) as archive:
                yield Reader(archive, settings.max_pixels)
        except (zipfile.BadZipFile, LookupError, TypeError) as error:
            raise ValueError("it is damaged, or is no draft of patchmend's") from error


def of_upload(file: BinaryIO, name: str, settings: Settings) -> Document:
    """Only a picture's draft, since the others name a path."""
    with _reading(file, name, settings) as reader:
        if (kind := reader.index["kind"]) != "picture":
            raise ValueError(f"the draft of a {kind:.20} is opened with patchmend --brush")
        return pictures.restored(reader, reader.index["picture"], settings)


def _folder(reader: Reader, output: Path | None, settings: Settings) -> Document:
    folder, opened = Path(reader.index["folder"]), {}
    for entry in reader.index["pictures"]:
        document = pictures.restored(reader, entry, settings)
        document.release()
        if (name := entry["name"]) != Path(name).name or name in ("", ".."):
            raise ValueError(f"{name!r:.60} in it is no file's name")
        document.name = name
        document.original = replace(document.original, name=name, path=folder / name)
        opened[name] = document
    return FolderDocument(folder, output, settings, opened)


def of_file(path: Path, output: Path | None, settings: Settings) -> Document:
    with path.open("rb") as file, _reading(file, path, settings) as reader:
        if reader.index["kind"] == "folder":
            return _folder(reader, output, settings)
        if reader.index["kind"] == "clip":
            from . import clips

            return clips.restored(reader, path.parent, output, settings)
        document = pictures.restored(reader, reader.index["picture"], settings)
    if output:
        document.write_to(output)
    return document
