"""What the page works on: one document, and one piece of work at a time."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, BinaryIO

from .._core import Region
from .._methods import METHODS, Auto, Method, choose
from .._problem.geometry import NOTHING
from .._workflows.settings import Settings
from . import strokes
from .document import Document, edges
from .editor import Editor, Effort
from .preview import TILE

MOST_UPLOAD_BYTES = 10**9

_TOOLS = {"paint": Editor.paint, "erase": Editor.erase, "avoid": Editor.avoid}


class ConflictError(Exception):
    """The page that asks is behind: work is under way, or another picture is open."""


class CancelledError(Exception):
    pass


class Workspace:
    def __init__(self, settings: Settings, document: Document | None = None) -> None:
        self._settings, self._document = settings, document
        self._method = choose(settings.method)
        self._revision = 0  # tells a page that another has changed the picture
        self._working = threading.Lock()
        self._progress: float | None = None
        self._cancelled = False

    def state(self) -> dict[str, Any]:
        return {
            "picture": self._document and self._document.describe(),
            "revision": self._revision,
            "progress": self._progress,
        }

    def options(self) -> dict[str, Any]:
        return {
            "methods": list(METHODS),
            "method": type(self._method).__name__.lower(),
            "quality": getattr(self._method, "quality", Auto().quality),
            "tile": TILE,
            "widestBrush": strokes.WIDEST_BRUSH,
            "mostPoints": strokes.MOST_POINTS,
            "mostUploadBytes": MOST_UPLOAD_BYTES,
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

    def cancel(self) -> None:
        self._cancelled = True

    def _report(self, fraction: float) -> None:
        if self._cancelled:
            raise CancelledError
        self._progress = fraction

    def open(self, file: BinaryIO, name: str) -> dict[str, Any]:
        with self.working():
            document = Document.of_upload(file, name, self._settings)
            self._report(1)
            self._document = document
            self._revision += 1
        return self.state()

    def _effort(self, request: dict[str, Any]) -> Effort:
        """The command line's parameters hold for the method that it named."""
        method: Method = choose(request.get("method", self._method))
        if type(method) is type(self._method):
            method = self._method
        if isinstance(method, Auto):
            method = replace(method, quality=request.get("quality", method.quality))
        return Effort(method, self._report)

    def _apply(self, editor: Editor, request: dict[str, Any]) -> Region:
        action = request.get("action")
        if action in ("undo", "redo"):
            return editor.history.move(back=action == "undo") or NOTHING
        if action == "retry":
            return editor.try_another(self._effort(request))
        if not isinstance(action, str) or action not in _TOOLS:
            known = ", ".join([*_TOOLS, "retry", "undo", "redo"])
            raise ValueError(f"action must be one of {known}, got {action!r:.60}")
        effort, stroke = self._effort(request), strokes.covered(request, editor.frame)
        return _TOOLS[action](editor, stroke, effort) if stroke.area else NOTHING

    def edit(self, request: dict[str, Any]) -> dict[str, Any]:
        """The state, with the boxes in which the picture and the marks to avoid have changed."""
        with self.working():
            editor = self.document(request.get("key")).editor
            before = editor.marks.avoided
            changed, after = self._apply(editor, request), editor.marks.avoided
            self._revision += 1
        marked = (before - after) | (after - before)
        return {**self.state(), "changed": edges(changed), "marked": edges(marked)}
