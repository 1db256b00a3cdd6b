"""An open clip: its masks, and how it is shown, previewed and exported."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO

from ..._codecs.formats import READ_ONLY_VIDEO, VIDEO_SUFFIXES
from ..._core import Region
from ..._problem.checks import whole_number
from ..._problem.geometry import NOTHING
from ..._problem.options import Progress
from ..._workflows import saving, sequences
from ..._workflows.claims import same_place
from ..._workflows.settings import Settings
from .. import scratch, strokes
from ..document import (
    Changes,
    ConflictError,
    Document,
    Download,
    Effort,
    Query,
    Request,
    download_name,
    mask_in,
    method_in,
)
from ..preview import Preview, box_at, coverage, outline
from . import rendering
from .cover import Cover, hole_at
from .editor import ClipEditor, Covers
from .footage import Footage

_ACTIONS = "paint", "erase", "delete", "hold", "track", "trim", "find", "preview", "undo", "redo"


def _described(cover: Cover) -> dict[str, Any]:
    keys = sorted(cover.keys) if cover.kind == "tracked" else []
    own = {name: getattr(cover, name) for name in ("number", "kind", "first", "last", "stale")}
    return own | {"keys": keys, "stretches": cover.stretches()}


class ClipDocument(Document):
    def __init__(
        self, footage: Footage, output: Path | None, settings: Settings, covers: Covers = ()
    ) -> None:
        super().__init__(footage.path.name)
        self.footage, self.editor = footage, ClipEditor(footage, settings, covers)
        self._output, self._settings, self._preview = output, settings, Preview(footage.picture(0))
        self._saved: Covers = ()
        self._sample: tuple[Covers, dict[int, rendering.Filled]] = (), {}  # and what it is of
        self._last: int | None = None  # the number of the fill that was painted or found last
        if output:
            self._check_output(output)

    def _check_output(self, output: Path) -> None:
        sequences.check_suffix(output, self.name, VIDEO_SUFFIXES)
        if same_place(output, self.footage.path):
            raise ValueError(f"cannot write {output}: the page goes on reading that clip")
        saving.check_place(output, self._settings.overwrite)
        saving.sweep(saving.target(output).parent)

    def close(self) -> None:
        self.footage.close()

    @property
    def unsaved(self) -> bool:
        return self.editor.covers != self._saved

    @property
    def _filled(self) -> dict[int, rendering.Filled]:
        covers, frames = self._sample
        return frames if covers is self.editor.covers else {}

    def _own_suffix(self) -> str:
        suffix = self.footage.path.suffix.lower()
        return READ_ONLY_VIDEO.get(suffix, suffix)

    def describe(self) -> dict[str, Any]:
        (_, _, height, width), history = self.editor.frame, self.editor.history
        sample = [min(filled), max(filled)] if (filled := self._filled) else None
        return {
            "key": self.key,
            "name": self.name,
            "suffix": self._own_suffix(),
            "output": self._output and self._output.name,
            "width": width,
            "height": height,
            "painted": [0, 0, width, height] if history.state else None,
            "fills": [_described(it) for it in history.state],
            "clip": {
                "count": self.footage.count,
                "rate": self.footage.rate,
                "sample": sample,
                "last": self._last,
            },
            "undo": len(history.done),
            "redo": len(history.undone),
            "unsaved": self.unsaved,
        }

    def _frame(self, number: object) -> int:
        return whole_number("frame", number, 0, self.footage.count - 1)

    def pixels(self, query: Query, level: int, sides: list[int]) -> bytes:
        frame, name = self._frame(int(query.get("frame", 0))), query.get("layer")
        box, covers = box_at(level, sides, self.editor.frame), self.editor.covers
        if name in ("now", "before"):
            picture, filled = self.footage.picture(frame), self._filled.get(frame)
            shown = filled.on(picture) if filled and name == "now" else picture
            return self._preview.rgba(shown, NOTHING, box, level).tobytes()
        if name == "selected":
            covers = tuple(it for it in covers if it.number == int(query.get("fill", 0)))
            return outline(hole_at(covers, frame), box, level).tobytes()
        if name != "painted":
            raise ValueError(f"layer must be now, before, painted or selected, got {name!r:.60}")
        return coverage(hole_at(covers, frame), box, level).tobytes()

    def image(self, query: Query) -> tuple[bytes, str]:
        """A `frame` of the preview."""
        if not (filled := self._filled.get(self._frame(int(query.get("frame", ""))))):
            raise ConflictError("that frame is not in the preview")
        return filled.jpeg, "image/jpeg"

    def fill_at(self, place: Region, query: Query) -> int | None:
        frame, covers = self._frame(int(query.get("frame", 0))), reversed(self.editor.covers)
        return next((it.number for it in covers if (it.at(frame) & place).area), None)

    def _stroke(self, request: Request, frame: int) -> None:
        stroke = strokes.meant(request, self.footage.picture(frame), self._settings.threads)
        if stroke.area and request["action"] == "paint":
            self._last = self.editor.paint(frame, stroke, request.get("fill")).number
        elif stroke.area:
            self.editor.erase(frame, stroke, request.get("fill"))

    def _ready(self, progress: Progress) -> Covers:
        if not self.editor.covers:
            raise ValueError("nothing is marked in the clip yet")
        return self.editor.up_to_date(progress)

    def edit(self, request: Request, effort: Effort) -> Changes:
        editor, action, fill = self.editor, request.get("action"), request.get("fill")
        frame = self._frame(request.get("frame", 0))
        if action in ("paint", "erase"):
            self._stroke(request, frame)
        elif action in ("undo", "redo"):
            editor.history.move(back=action == "undo")
        elif action == "delete":
            editor.delete(fill)
        elif action == "hold":
            editor.hold(fill, frame)
        elif action == "track":
            editor.track(fill, effort.progress)
        elif action == "trim":
            editor.trim(fill, frame, ends=bool(request.get("end")))
        elif action == "find":
            self._last = editor.find(request.get("kind"), effort.progress).number
        elif action == "preview":
            covers, settings = self._ready(effort.progress), self._settings_for(request)
            frames = rendering.sample(self.footage, covers, frame, settings, effort.progress)
            self._sample = editor.covers, frames
        else:
            raise ValueError(f"action must be one of {', '.join(_ACTIONS)}, got {action!r:.60}")
        return Changes(Region(editor.frame))

    def load(self, file: BinaryIO, name: str, request: Request, effort: Effort) -> Changes:
        if (role := request.get("role")) != "mask":
            raise ValueError(f"in a clip, role must be mask, got {role!r:.60}")
        frame, limit = self._frame(request.get("frame", 0)), self._settings.max_pixels
        region = mask_in(file, name, self.footage.picture(frame), self.name, limit)
        self._last = self.editor.paint(frame, region).number
        return Changes(Region(self.editor.frame))

    def _settings_for(self, request: Request) -> Settings:
        return replace(self._settings, method=method_in(request, self._settings))

    def _export(self, output: Path, request: Request, progress: Progress) -> list[str]:
        covers, settings = self._ready(progress), self._settings_for(request)
        return rendering.export(self.footage, covers, output, settings, progress)

    def save(self, request: Request, progress: Progress) -> tuple[str, list[str]]:
        """Only the first time asks if the output exists."""
        if not self._output:
            raise ValueError(f"no output was named for {self.name}, so download it")
        notes = self._export(self._output, request, progress)
        self._settings, self._saved = replace(self._settings, overwrite=True), self.editor.covers
        return self._output.name, notes

    def download(self, request: Request, progress: Progress) -> Download:
        name = download_name(self.name, "-mended" + self._own_suffix()).name
        notes = self._export(path := scratch.new_path(self._own_suffix()), request, progress)
        on_sent = partial(setattr, self, "_saved", self.editor.covers)
        return Download(name, path, [note.replace(str(path), name) for note in notes], on_sent)
