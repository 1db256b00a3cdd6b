"""The kind of document that a path or an upload makes."""

from pathlib import Path, PureWindowsPath
from typing import BinaryIO

from .._codecs.formats import is_video
from .._methods import choose
from .._workflows.claims import same_place
from .._workflows.settings import Settings
from . import drafts
from .document import Document, Effort
from .folder import FolderDocument
from .picture.document import PictureDocument


def _of_path(path: Path, output: Path | None, settings: Settings) -> Document:
    if drafts.is_draft(path.name) and not path.is_dir():
        return drafts.of_file(path, output, settings)
    if is_video(path) and not path.is_dir():
        from .clip.document import ClipDocument  # it needs the video extra
        from .clip.footage import Footage

        return ClipDocument(Footage(path, settings), output, settings)
    if path.is_dir():
        return FolderDocument(path, output, settings)
    document = PictureDocument.of_file(path, settings)
    if output:
        document.write_to(output)
    return document


def of_command(path: Path, mask: Path | None, output: Path | None, settings: Settings) -> Document:
    if mask and output and same_place(mask, output):
        raise ValueError(f"cannot write {output}: it is the mask of this run")
    document = _of_path(path, output, settings)
    if mask:
        effort = Effort(choose(settings.method), lambda _: None)
        with mask.open("rb") as file:
            document.load(file, str(mask), {"role": "mask"}, effort)
    return document


def of_upload(file: BinaryIO, name: str, settings: Settings) -> Document:
    if drafts.is_draft(name):
        return drafts.of_upload(file, name, settings)
    if is_video(PureWindowsPath(name)):
        raise ValueError(f"a clip is opened from the command line: patchmend --brush {name:.200}")
    return PictureDocument.of_upload(file, name, settings)
