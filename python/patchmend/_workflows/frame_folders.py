"""Writing frames into a folder, so that a stopped run loses nothing."""

import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path

from .._codecs import write
from .._codecs.picture import Picture
from .._problem.checks import thread_count
from . import saving
from .claims import Claims
from .settings import Settings


class FrameFolder:
    """A frame that is there already is kept, unless it is to be overwritten.

    A second run fills all frames again, since each fill depends on those before it. It gives the
    same files, so one that differs was made in another way.
    """

    def __init__(
        self, settings: Settings, claims: Claims, save: Callable[[Path, bytes], None]
    ) -> None:
        self._settings, self._claims, self._save = settings, claims, save
        self._losses: dict[str, str] = {}  # the first warning of each kind
        self._written = 0
        self._kept: list[Path] = []
        self._foreign: list[Path] = []

    def write(self, picture: Picture, path: Path, image: Path | None) -> None:
        """`image` is the input that the frame may replace."""
        self._claims.check(path, image)
        data, lost = write.encode(picture, path, thread_count(self._settings.threads))
        for note in lost:
            self._losses.setdefault(note.removeprefix(str(path)), note)
        if os.path.isfile(path) and not self._settings.overwrite:
            self._kept.append(path)
            self._foreign += [path] * (path.read_bytes() != data)
        else:
            self._save(path, data)
            self._written += 1

    def finish(self) -> list[str]:
        """Returns the warnings."""
        if self._kept and not self._written:
            raise saving.exists_error(self._kept[0])
        notes = list(self._losses.values())
        if foreign := self._foreign:
            more = f" and {len(foreign) - 1} more" * (len(foreign) > 1)
            notes.append(
                f"kept {foreign[0]}{more}, which this run would have made differently; "
                "--overwrite (overwrite=True in Python) replaces all frames"
            )
        return notes


@contextmanager
def frame_folder(
    folder: Path, settings: Settings, claims: Claims, *, in_place: bool = False
) -> Iterator[FrameFolder]:
    """In place, no original is replaced until all frames have been made."""
    is_new = not folder.exists()
    folder.mkdir(parents=True, exist_ok=True)
    saving.sweep(folder)
    try:
        with ExitStack() as stack:
            save: Callable[[Path, bytes], None] = partial(
                saving.write_atomically, overwrite=settings.overwrite
            )
            if in_place:
                save = stack.enter_context(saving.replacing_together())
            yield FrameFolder(settings, claims, save)
    finally:
        if is_new and not os.listdir(folder):
            folder.rmdir()
