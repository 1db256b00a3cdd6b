"""A clip's masks in a draft. The clip itself is only named, since it may be large."""

from pathlib import Path
from typing import Any, get_args

from ..._problem.checks import whole_number
from ..._problem.geometry import Box
from ..._workflows.settings import Settings
from ..clip.cover import Cover, Kind
from ..clip.document import ClipDocument
from ..clip.footage import Footage
from .archive import Reader, Writer


def stored(writer: Writer, document: ClipDocument) -> dict[str, Any]:
    fills = []
    for cover in document.editor.covers:
        fills.append({name: getattr(cover, name) for name in ("kind", "first", "last", "stale")})
        for name, masks in ("keys", cover.keys), ("found", cover.found):
            fills[-1][name] = [[number, writer.region(mask)] for number, mask in masks.items()]
    footage = document.footage
    size = [footage.count, *document.editor.frame[2:]]
    return {"clip": str(footage.path.absolute()), "size": size, "fills": fills}


def _cover(reader: Reader, entry: Any, number: int, count: int, frame: Box) -> Cover:
    def in_clip(value: object) -> int:
        return whole_number("a frame's number", value, 0, count - 1)

    keys, found = (
        {in_clip(k): reader.region(mask, frame) for k, mask in entry[name]}
        for name in ("keys", "found")
    )
    if (kind := entry["kind"]) not in get_args(Kind) or not (keys or kind == "captions"):
        raise ValueError("a fill in it is damaged")
    first, last = in_clip(entry["first"]), in_clip(entry["last"])
    return Cover(number, kind, first, last, keys, found, bool(entry["stale"]))


def restored(reader: Reader, beside: Path, output: Path | None, settings: Settings) -> ClipDocument:
    """A clip that has been moved is looked for `beside` the draft."""
    path = Path(reader.index["clip"])
    if not (places := [it for it in (path, beside / path.name) if it.is_file()]):
        raise ValueError(f"its clip is not at {path}; put it back, or into the draft's folder")
    footage = Footage(places[0], settings)
    frame = footage.frame
    if reader.index["size"] != [footage.count, *frame[2:]]:
        raise ValueError(f"{places[0]} has another size or length than the clip that it is for")
    entries = enumerate(reader.index["fills"], 1)
    covers = tuple(_cover(reader, it, number, footage.count, frame) for number, it in entries)
    return ClipDocument(footage, output, settings, covers)
