"""An open picture: where it came from, its edits, and how it is shown and saved."""

import io
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import partial
from pathlib import Path, PureWindowsPath
from typing import Any, BinaryIO

from ..._codecs import read, write
from ..._codecs.formats import READ_ONLY_SUFFIXES, SUFFIXES
from ..._codecs.picture import Picture
from ..._core import Region
from ..._methods import name_of
from ..._problem.checks import thread_count, whole_number
from ..._problem.geometry import NOTHING, Box, mask_of, region_of
from ..._problem.options import Progress
from ..._workflows import finding, references, saving, sidecars
from ..._workflows.settings import Settings
from ..document import (
    Changes,
    ConflictError,
    Document,
    Download,
    Effort,
    Query,
    Request,
    difference,
    download_name,
    edges,
    mask_in,
)
from ..history import History
from ..preview import Preview, box_at, coverage, outline
from . import actions, layer
from .editor import Editor
from .original import Original
from .repair import Reference, Repair, composed
from .work import Search, Work

# A variation's thumbnail has at most this many pixels a side.
_THUMBNAIL = 400
# It shows this share of the fill's size, and at least so many pixels, around the fill.
_THUMBNAIL_SHARE, _THUMBNAIL_MARGIN = 0.12, 16
# The page draws a ring around at most this many finds, the largest.
_MOST_RINGS = 3000


def _square_around(box: Box, frame: Box) -> Box:
    """As far as the picture has room for one."""
    size = max(box[2] - box[0], box[3] - box[1])
    side = size + 2 * max(_THUMBNAIL_MARGIN, int(_THUMBNAIL_SHARE * size))
    top, left = (
        max(0, min((box[k] + box[k + 2] - side) // 2, frame[k + 2] - side)) for k in (0, 1)
    )
    return top, left, min(top + side, frame[2]), min(left + side, frame[3])


def _described(repair: Repair) -> dict[str, Any]:
    return {
        "number": repair.number,
        "box": edges(repair.hole),
        "method": name_of(repair.method),
        "quality": getattr(repair.method, "quality", None),
        "mirror": getattr(repair.method, "mirror", None),
        "lines": [(line[:, ::-1] + 0.5).tolist() for line in repair.lines],
        "offset": repair.offset and repair.offset[::-1],
        "reference": repair.reference and repair.reference.name,
    }


class PictureDocument(Document):
    """Its pixels can be let go of, and are read again when they are needed."""

    def __init__(
        self,
        original: Original,
        settings: Settings,
        picture: Picture | None = None,
        work: Work | None = None,
    ) -> None:
        super().__init__(original.name)
        self.original, self.history = original, History(work or Work())
        self.output: Path | None = None
        # The other pictures of its folder, in which a sensor's dust shows too.
        self.shoot: Callable[[Progress], Iterable[Picture]] = lambda _: ()
        self._settings, self._saved = settings, Work()  # as it was last saved or downloaded
        self.written: Work | None = None  # as it was last written to the output
        self._loaded = picture and self._load(picture)
        self._survey: finding.Survey | None = None

    @classmethod
    def of_file(cls, path: Path, settings: Settings) -> "PictureDocument":
        original, picture = Original.of_file(path, settings.max_pixels)
        return cls(original, settings, picture)

    @classmethod
    def of_upload(cls, file: BinaryIO, name: str, settings: Settings) -> "PictureDocument":
        original = Original.copied(file, name)
        try:
            return cls(original, settings, original.read(settings.max_pixels))
        except BaseException:
            original.drop()
            raise

    def write_to(self, output: Path) -> None:
        """Raises now what saving there would."""
        saving.check_path(output, self._settings.overwrite)
        saving.sweep(saving.target(output).parent)
        write.check_fit(self.editor.picture, output)
        self.output = output

    def _load(self, picture: Picture) -> tuple[Editor, Preview]:
        return Editor(picture, self._settings, self.history), Preview(picture)

    def _parts(self) -> tuple[Editor, Preview]:
        loaded = self._loaded or self._load(self.original.read(self._settings.max_pixels))
        self._loaded = loaded
        return loaded

    @property
    def editor(self) -> Editor:
        return self._parts()[0]

    def release(self) -> None:
        self._loaded = self._survey = None

    def close(self) -> None:
        self.original.drop()

    @property
    def differs(self) -> bool:
        """Whether saving it now would give another picture than the last time."""
        return self.history.state.repairs != self._saved.repairs

    @property
    def unsaved(self) -> bool:
        return self.differs or bool(self.history.state.pending.region.area)

    def own_suffix(self) -> str:
        """That of the name, if the picture can be written so."""
        suffix = PureWindowsPath(self.name).suffix.lower()
        suffix = READ_ONLY_SUFFIXES.get(suffix, suffix if suffix in SUFFIXES else ".png")
        try:
            write.check_fit(self.editor.picture, Path("picture" + suffix))
        except ValueError:
            return ".tif"
        return suffix

    def _sheet_name(self) -> str:
        """It changes when the picture is extended or straightened, which moves every place."""
        return format(hash(self.history.state.framings) % 2**64, "x")

    def _check_sheet(self, name: object) -> None:
        if name is not None and name != self._sheet_name():
            raise ConflictError("the picture has been extended or straightened since")

    def describe(self) -> dict[str, Any]:
        editor, work = self.editor, self.history.state
        offered, finds = editor.offered(), sorted(work.pending.finds, key=lambda it: -it.area)
        chosen = [k for k, it in enumerate(offered) if it in work.repairs]
        return {
            "key": self.key,
            "sheet": self._sheet_name(),
            "name": self.name,
            "suffix": self.own_suffix(),
            "output": self.output and self.output.name,
            "width": editor.sheet.frame[3],
            "height": editor.sheet.frame[2],
            "painted": edges(work.painted),
            "avoided": edges(work.avoided),
            "pending": edges(work.pending.region),
            "search": work.pending.search and work.pending.search._asdict(),
            "found": len(finds),
            "finds": [edges(it) for it in finds[:_MOST_RINGS]],
            "fills": [_described(it) for it in work.repairs],
            "offer": {"fill": offered[0].number, "id": editor.offers, "chosen": chosen[0]}
            if chosen
            else None,
            "undo": len(self.history.done),
            "redo": len(self.history.undone),
            "retry": work.find(work.last) is not None,
            "unsaved": self.unsaved,
        }

    def pixels(self, query: Query, level: int, sides: list[int]) -> bytes:
        self._check_sheet(query.get("sheet"))
        (editor, preview), work, name = self._parts(), self.history.state, query.get("layer")
        sheet, box = editor.sheet, box_at(level, sides, editor.sheet.frame)
        if name == "now":
            return preview.rgba(editor.picture, sheet.absent - work.painted, box, level).tobytes()
        if name == "before":
            return preview.rgba(sheet.picture, sheet.absent, box, level).tobytes()
        if name == "selected":
            selected = work.find(int(query.get("fill", 0)))
            return outline(selected.hole if selected else NOTHING, box, level).tobytes()
        marks = {"painted": work.painted, "avoided": work.avoided, "pending": work.pending.region}
        if name not in marks:
            known = ", ".join(["now", "before", "selected", *marks])
            raise ValueError(f"layer must be one of {known}, got {name!r:.60}")
        return coverage(marks[name], box, level).tobytes()

    def image(self, query: Query) -> tuple[bytes, str]:
        """The thumbnail of a `variation`."""
        (editor, preview), file = self._parts(), io.BytesIO()
        if not (offered := editor.offered()):
            raise ConflictError("no variations are on offer")
        index = whole_number("variation", int(query.get("variation", "")), 0, len(offered) - 1)
        repairs = editor.work.with_repair(offered[index]).repairs
        box = _square_around(offered[index].hole.box, editor.sheet.frame)
        part = composed(editor.sheet.picture, repairs, box)
        preview.image(part, _THUMBNAIL).save(file, "PNG", compress_level=1)
        return file.getvalue(), "image/png"

    def fill_at(self, place: Region, query: Query) -> int | None:
        repairs = reversed(self.history.state.repairs)
        return next((it.number for it in repairs if (it.hole & place).area), None)

    def _found(self, settings: Settings, progress: Progress) -> Region:
        picture = self.editor.picture
        if settings.find == "specks":
            return finding.found_in(picture, settings)
        if self.history.state.framings:
            raise ValueError("a sensor's dust must be found before the picture is reframed")
        if not self._survey:
            survey = finding.Survey(settings)
            survey.add(self.editor.sheet.picture)
            for other in self.shoot(progress):
                if sorted(other.pixels.shape[:2]) == sorted(picture.pixels.shape[:2]):
                    survey.add(other)
            self._survey = survey
        return finding.found_in(picture, settings, self._survey.common(settings.sensitivity))

    def _find(self, request: Request, effort: Effort) -> Region:
        if (kind := request.get("kind")) not in ("specks", "dust"):
            raise ValueError(f"in a picture, kind must be specks or dust, got {kind!r:.60}")
        settings = replace(self._settings, find=kind, sensitivity=request.get("sensitivity", 0.5))
        found = self._found(settings, effort.progress).within(self.editor.sheet.frame)
        effort.progress(1)  # the finders cannot be stopped, but what they found can be dropped
        return self.editor.propose(Search(kind, settings.sensitivity), found)

    def _changes(self, edit: Callable[[], Region]) -> Changes:
        before, changed, after = self.history.state, edit(), self.history.state
        waiting = difference(before.pending.region, after.pending.region)
        return Changes(changed, waiting | difference(before.avoided, after.avoided))

    def edit(self, request: Request, effort: Effort) -> Changes:
        self._check_sheet(request.get("sheet"))
        if (action := request.get("action")) == "find":
            return self._changes(lambda: self._find(request, effort))
        if action not in actions.NAMES:
            known = ", ".join([*actions.NAMES, "find"])
            raise ValueError(f"action must be one of {known}, got {action!r:.60}")
        edits = actions.Actions(self.editor, request, effort, self._settings)
        return self._changes(getattr(edits, action))

    def load(self, file: BinaryIO, name: str, request: Request, effort: Effort) -> Changes:
        editor, limit = self.editor, self._settings.max_pixels
        if (role := request.get("role")) == "mask":
            region = mask_in(file, name, editor.picture, self.name, limit)
            return self._changes(lambda: editor.mark(region))
        if role != "reference":
            raise ValueError(f"role must be mask or reference, got {role!r:.60}")
        repair, other = editor.work.repair(request.get("fill")), read.decode(file, name, limit)
        settings = replace(self._settings, method=repair.method)
        pixels, unusable = references.fitted(other, Path(name), editor.picture, settings)
        reference = Reference(name, pixels, region_of(unusable))
        return Changes(editor.steer(repair.number, effort, reference=reference, offset=None))

    def _encoded(self, picture: Picture, path: Path) -> tuple[bytes, list[str]]:
        write.check_suffix(path)
        write.check_fit(picture, path)
        return write.encode(picture, path, thread_count(self._settings.threads))

    def result(self, path: Path, place: Path | None = None) -> tuple[bytes, list[str]]:
        """The contents of a file of that name, which goes to that place, and any warnings."""
        picture = replace(self.editor.picture, metadata=self.editor.picture.metadata.copy())
        if self.original.path:
            sidecars.enter_left_behind(picture, self.original.path, place)
        data, notes = self._encoded(picture, path)
        is_waiting = self.history.state.pending.region.area
        return data, notes + [f"{path}: what is marked is not filled yet"] * bool(is_waiting)

    def saver(self) -> Callable[[], None]:
        """A function that marks the work as saved, as it is now."""
        return partial(setattr, self, "_saved", self.history.state)

    def download(self, request: Request, progress: Progress) -> Download:
        """The picture with a `suffix`, its `mask`, or a `layer` of its fills."""
        editor, suffix = self.editor, request.get("suffix")
        if request.get("mask"):  # under a name by which the command pairs it with its picture
            marked = mask_of(editor.work.mask, editor.sheet.frame)
            picture = Picture((marked.view("u1") * 255)[..., None], "grey", alpha=False)
            name = download_name(self.name, ".mask.png")
            return Download(name.name, *self._encoded(picture, name))
        if request.get("layer"):
            picture = layer.layer_of(editor.picture, editor.work.painted)
            name = download_name(self.name, "-fills" + layer.suffix_for(picture))
            return Download(name.name, *self._encoded(picture, name))
        if not isinstance(suffix, str) or suffix not in SUFFIXES:
            raise ValueError(f"suffix must be one of {', '.join(SUFFIXES)}, got {suffix!r:.60}")
        name = download_name(self.name, "-mended" + suffix)
        return Download(name.name, *self.result(name), self.saver())

    def save(self, request: Request, progress: Progress) -> tuple[str, list[str]]:
        """Only the first time asks if the output exists."""
        if not self.output:
            raise ValueError(f"no output was named for {self.name}, so download it")
        data, notes = self.result(self.output, self.output)
        saving.write_atomically(self.output, data, self._settings.overwrite or bool(self.written))
        self._saved = self.written = self.history.state
        has_moved = bool(self._saved.framings)
        return self.output.name, notes + sidecars.stale(self.output, has_moved)
