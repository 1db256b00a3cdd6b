"""A folder of pictures, of which one is shown. The others keep their work but not their pixels."""

import zipfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from .._codecs.geometry import turned, turned_back
from .._codecs.picture import Picture
from .._codecs.read import read
from .._core import Region
from .._problem.checks import whole_number
from .._problem.geometry import Box, mask_of, region_of
from .._problem.options import Progress
from .._workflows.frame_masks import in_natural_order
from .._workflows.pairing import MASK_ENDINGS, check_outputs, output_names
from .._workflows.settings import Settings
from .._workflows.single import describe
from . import scratch
from .document import Changes, Document, Download, Effort, Query, Request, download_name
from .picture.document import PictureDocument

# A sensor's dust is sought in this many of the nearest pictures. More find more, and take longer.
_SHOOT = 12
_UNREADABLE = OSError, ValueError, ImportError


class _Carried(NamedTuple):
    """The mask of one picture, on its way to others."""

    name: str
    region: Region
    frame: Box
    orientation: int
    is_reframed: bool

    @classmethod
    def of(cls, document: PictureDocument) -> "_Carried | None":
        editor, work = document.editor, document.history.state
        region, orientation = work.mask, editor.picture.metadata.orientation
        own = cls(document.name, region, editor.sheet.frame, orientation, bool(work.framings))
        return own if region.area else None

    def on(self, target: PictureDocument) -> Region:
        """On a picture that is turned, it keeps its place on the sensor."""
        if self.is_reframed:
            raise ValueError(f"{self.name} has been extended or straightened")
        mask, picture = mask_of(self.region, self.frame), target.editor.picture
        if mask.shape != picture.pixels.shape[:2]:
            mask = turned(turned_back(mask, self.orientation), picture.metadata.orientation)
        if mask.shape != picture.pixels.shape[:2]:
            raise ValueError(f"{target.name} is of another size than {self.name}")
        return region_of(mask)


def _is_untouched(document: PictureDocument) -> bool:
    history = document.history
    return not (history.done or history.undone or history.state.repairs or document.unsaved)


class FolderDocument(Document):
    """`opened` has the pictures of a draft, by their names. They need not be in the folder."""

    def __init__(
        self,
        folder: Path,
        output: Path | None,
        settings: Settings,
        opened: dict[str, PictureDocument] | None = None,
    ) -> None:
        super().__init__(folder.resolve().name)
        self.folder, self.opened = folder, opened or {}
        self._output, self._settings = output, settings
        listed = in_natural_order(folder) if folder.is_dir() else []
        self._paths = [path for path in listed if not path.stem.endswith(MASK_ENDINGS)]
        self._paths += [folder / name for name in self.opened if folder / name not in self._paths]
        if not self._paths:
            raise ValueError(f"{folder} holds no pictures")
        self._names = output_names(self._paths)
        check_outputs(folder, output, None, settings.overwrite)
        first = next((k for k, it in enumerate(self._paths) if it.name in self.opened), 0)
        self._index, self._current, self.notes = self._readable(first, 1)
        self.key = self._current.key
        self._carried: _Carried | None = None

    def _shoot(self, index: int, progress: Progress) -> Iterator[Picture]:
        others = sorted(range(len(self._paths)), key=lambda it: abs(it - index))[1:_SHOOT]
        for count, other in enumerate(others):
            progress(count / len(others))
            with suppress(*_UNREADABLE):  # stepping to it says why
                yield read(self._paths[other], self._settings.max_pixels)

    def _document(self, index: int) -> PictureDocument:
        path = self._paths[index]
        if path.name not in self.opened:
            self.opened[path.name] = PictureDocument.of_file(path, self._settings)
        document = self.opened[path.name]
        document.output = self._output and self._output / self._names[path]
        document.shoot = partial(self._shoot, index)
        return document

    def _readable(self, first: int, step: int) -> tuple[int, PictureDocument, list[str]]:
        """The first picture that way which can be read, and why those before it cannot."""
        notes: list[str] = []
        for index in range(first, len(self._paths) if step > 0 else -1, step):
            try:
                return index, self._document(index), notes
            except _UNREADABLE as error:
                notes.append(describe(error, self._paths[index]))
        raise ValueError("; ".join(notes))

    def _put_away(self, document: PictureDocument) -> None:
        document.release()
        if _is_untouched(document):
            self.opened.pop(document.name).close()

    def _step(self, request: Request, effort: Effort) -> Changes:
        """To the picture of an `index`. If that is untouched, the last mask may `carry` over to it.

        It is filled there, unless it is to `wait`.
        """
        old, wanted = self._current, request.get("index")
        wanted = whole_number("index", wanted, 0, len(self._paths) - 1)
        if wanted == self._index:
            return Changes()
        carried = (_Carried.of(old) or self._carried) if request.get("carry") else None
        index, new, notes = self._readable(wanted, 1 if wanted > self._index else -1)
        if carried and _is_untouched(new):
            try:
                new.editor.mark(carried.on(new))
                if not request.get("wait"):
                    new.editor.apply(effort)
            except ValueError as error:
                notes.append(f"the mask was not carried over: {error}")
            except BaseException:
                self.opened.pop(new.name).close()
                raise
        self._index, self._current, self.key, self._carried = index, new, new.key, carried
        self._put_away(old)
        return Changes(notes=tuple(notes))

    def _edited(self, progress: Progress) -> Iterator[PictureDocument]:
        """Those that have fills or have had, in their order, each with its pixels for the while."""
        due = {it.name for it in self.opened.values() if it.history.state.repairs or it.differs}
        indices = [k for k, path in enumerate(self._paths) if path.name in due]
        if not indices:
            raise ValueError("no picture has a fill yet")
        for count, index in enumerate(indices):
            progress(count / len(indices))
            try:
                yield (document := self._document(index))
            finally:
                if document is not self._current:
                    document.release()

    def save(self, request: Request, progress: Progress) -> tuple[str, list[str]]:
        """The one that is shown, or `all` that have fills. One that fails stops no other."""
        if not self._output:
            raise ValueError(f"no output was named for {self.name}, so download it")
        self._output.mkdir(parents=True, exist_ok=True)
        if not request.get("all"):
            return self._current.save(request, progress)
        count, notes, failures = 0, list[str](), []
        for document in self._edited(progress):
            try:
                if document.written is not document.history.state:
                    notes += document.save(request, progress)[1]
                count += 1
            except _UNREADABLE as error:
                failures.append(describe(error, Path(document.name)))
        if failures:
            raise ValueError("\n".join([f"{count} saved, {len(failures)} not:", *failures, *notes]))
        return f"{count} picture{'s' * (count != 1)} in {self._output.name}", notes

    def download(self, request: Request, progress: Progress) -> Download:
        """As for a picture, or `all` that have fills as a ZIP file."""
        if not request.get("all"):
            return self._current.download(request, progress)
        path, notes, savers = scratch.new_path(), list[str](), list[Callable[[], None]]()
        try:
            with zipfile.ZipFile(path, "w") as archive:
                for document in self._edited(progress):
                    name = self._names[self.folder / document.name]
                    data, warnings = document.result(Path(name))
                    archive.writestr(name.encode(errors="replace").decode(), data)
                    notes, savers = notes + warnings, [*savers, document.saver()]
        except BaseException:
            path.unlink(missing_ok=True)
            raise

        def on_sent() -> None:
            for saver in savers:
                saver()

        name = download_name(f"{self.name}.zip", "-mended.zip").name
        return Download(name, path, notes, on_sent)

    @property
    def unsaved(self) -> bool:
        return any(document.unsaved for document in list(self.opened.values()))

    def describe(self) -> dict[str, Any]:
        unsaved = [name for name, document in list(self.opened.items()) if document.unsaved]
        names = [path.name for path in self._paths]
        folder = {"names": names, "index": self._index, "unsaved": unsaved}
        return self._current.describe() | {"folder": folder, "unsaved": bool(unsaved)}

    def pixels(self, query: Query, level: int, sides: list[int]) -> bytes:
        return self._current.pixels(query, level, sides)

    def image(self, query: Query) -> tuple[bytes, str]:
        return self._current.image(query)

    def fill_at(self, place: Region, query: Query) -> int | None:
        return self._current.fill_at(place, query)

    def edit(self, request: Request, effort: Effort) -> Changes:
        is_step = request.get("action") == "step"
        return (self._step if is_step else self._current.edit)(request, effort)

    def load(self, file: BinaryIO, name: str, request: Request, effort: Effort) -> Changes:
        return self._current.load(file, name, request, effort)

    def close(self) -> None:
        for document in self.opened.values():
            document.close()
