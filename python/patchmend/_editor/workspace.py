"""What the page works on: one document, and one piece of work at a time."""

import secrets
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

from .._methods import METHODS, Auto, choose, name_of
from .._workflows.settings import Settings
from . import drafts, opening, strokes
from .document import Changes, ConflictError, Document, Download, Effort, Request, edges, method_in
from .preview import TILE

MOST_UPLOAD_BYTES = 10**9


class CancelledError(Exception):
    pass


class Workspace:
    """`on_kept` is told of each draft that is written."""

    def __init__(
        self,
        settings: Settings,
        document: Document | None = None,
        on_kept: Callable[[Path], None] = lambda _: None,
    ) -> None:
        self._settings, self._document, self._on_kept = settings, document, on_kept
        self._revision = 0  # tells a page that another has changed the picture
        self._working = threading.Lock()
        self._progress: float | None = None
        self._cancelled = self._ending = False
        self._kept: list[dict[str, str]] = []
        self._handed: dict[str, Download] = {}  # the large file that waits for the browser

    def state(self) -> dict[str, Any]:
        return {
            "picture": self._document and self._document.describe(),
            "revision": self._revision,
            "progress": self._progress,
            "kept": self._kept,
        }

    def progress(self) -> dict[str, Any]:
        return {"progress": self._progress}

    def options(self) -> dict[str, Any]:
        method = choose(self._settings.method)
        return {
            "methods": list(METHODS),
            "method": name_of(method),
            "quality": getattr(method, "quality", Auto().quality),
            "tile": TILE,
            "widestBrush": strokes.WIDEST_BRUSH,
            "mostPoints": strokes.MOST_POINTS,
            "mostUploadBytes": MOST_UPLOAD_BYTES,
            "notes": self._document.notes if self._document else [],
        }

    def document(self, key: object) -> Document:
        if not self._document or key != self._document.key:
            raise ConflictError("another picture has been opened since")
        return self._document

    @contextmanager
    def working(self) -> Iterator[None]:
        if not self._working.acquire(blocking=False):
            raise ConflictError("other work is still under way")
        try:
            self._progress, self._cancelled = 0.0, False
            yield
        finally:
            self._progress = None
            self._working.release()

    def cancel(self, *, for_good: bool = False) -> None:
        self._cancelled, self._ending = True, self._ending or for_good

    def _report(self, fraction: float) -> None:
        if self._cancelled or self._ending:
            raise CancelledError
        self._progress = fraction

    def _keep(self) -> None:
        """Before the first edit, all the work is in the files that the command line named."""
        if self._revision and self._document and self._document.unsaved:
            path = drafts.keep(self._document)
            self._kept = [*self._kept, {"name": self._document.name, "path": str(path)}]
            self._on_kept(path)

    def end(self) -> None:
        """Wait for what is under way, and keep the work that is not saved."""
        self.cancel(for_good=True)
        with self._working:
            self._keep()
            if self._document:
                self._document.close()

    def open(self, file: BinaryIO, name: str, dropped: int | None = None) -> dict[str, Any]:
        """Unsaved work is kept as a draft, unless the user has `dropped` it at this revision."""
        with self.working():
            old, new = self._document, opening.of_upload(file, name, self._settings)
            try:
                self._report(1)
                if dropped != self._revision:
                    self._keep()
            except BaseException:
                new.close()
                raise
            self._document = new
            self._revision += 1
            if old:
                old.close()
        return self.state()

    def _change(
        self, request: Request, how: Callable[[Document, Effort], Changes]
    ) -> dict[str, Any]:
        """The state, with the boxes in which the picture and the marks have changed."""
        with self.working():
            document = self.document(request.get("key"))
            changes = how(document, Effort(method_in(request, self._settings), self._report))
            self._revision += 1
        boxes = {"changed": edges(changes.changed), "marked": edges(changes.marked)}
        return {**self.state(), **boxes, "warnings": changes.notes}

    def edit(self, request: Request) -> dict[str, Any]:
        return self._change(request, lambda document, effort: document.edit(request, effort))

    def load(self, file: BinaryIO, name: str, request: Request) -> dict[str, Any]:
        return self._change(request, lambda it, effort: it.load(file, name, request, effort))

    def save(self, request: Request) -> dict[str, Any]:
        with self.working():
            name, warnings = self.document(request.get("key")).save(request, self._report)
        return {"name": name, "warnings": warnings}

    def download(self, request: Request) -> Download:
        with self.working():
            return self.document(request.get("key")).download(request, self._report)

    def hand_over(self, download: Download) -> str:
        """The ticket for a large file, which the browser then fetches straight to its disk."""
        for earlier in self._handed.values():
            with suppress(OSError):  # Windows removes no file that is still being sent
                Path(str(earlier.contents)).unlink()
        self._handed = {(ticket := secrets.token_hex(8)): download}
        return ticket

    def handed(self, ticket: str) -> Download:
        if ticket not in self._handed:
            raise ConflictError("that file is no longer on offer")
        return self._handed[ticket]
