"""A picture's work in a draft, with the picture's own file."""

from dataclasses import asdict, replace
from typing import Any, BinaryIO, cast

from ..._codecs.picture import Picture
from ..._methods import METHODS, name_of
from ..._problem.checks import LONGEST_SIDE, whole_number
from ..._problem.geometry import Box, frame_of
from ..._problem.steering import checked_lines
from ..._workflows.settings import Settings
from ..picture.document import PictureDocument
from ..picture.original import Original
from ..picture.repair import Reference, Repair, layers_of
from ..picture.work import Framing, Pending, Search, Work
from .archive import Reader, Writer


def _stored_repair(writer: Writer, repair: Repair) -> dict[str, Any]:
    other = repair.reference
    return {
        "mask": writer.region(repair.hole),
        "values": {name: writer.array(values) for name, values in repair.values.items()},
        "method": name_of(repair.method),
        "parameters": asdict(repair.method),
        "seed": repair.seed,
        "lines": [line[:, ::-1].tolist() for line in repair.lines],
        "offset": repair.offset,
        "sources": writer.region(repair.sources),
        "reference": other
        and {
            "name": other.name,
            "pixels": writer.array(other.pixels),
            "unusable": writer.region(other.unusable),
        },
    }


def stored(writer: Writer, document: PictureDocument) -> dict[str, Any]:
    original, work = document.original, document.history.state
    pending = work.pending
    return {
        "name": original.name,
        "file": writer.file(original.copy),
        "valid": None if original.valid is None else [writer.region(original.valid)],
        "nodata": None if original.nodata is None else repr(float(original.nodata)),
        "framings": [it._asdict() for it in work.framings],
        "fills": [_stored_repair(writer, it) for it in work.repairs],
        "avoided": writer.region(work.avoided),
        "marked": writer.region(pending.marked),
        "search": pending.search and pending.search._asdict(),
        "found": writer.region(pending.found),
        "dismissed": writer.region(pending.dismissed),
    }


def _repair(reader: Reader, entry: Any, number: int, picture: Picture, frame: Box) -> Repair:
    hole, values, reference = reader.region(entry["mask"], frame), {}, None
    for name, layer in layers_of(picture).items():
        values[name] = reader.array(entry["values"][name])
        if values[name].shape != (hole.area, *layer.shape[2:]):
            raise ValueError("a fill in it does not fit its picture")
    if other := entry["reference"]:
        pixels = reader.array(other["pixels"])
        unusable = reader.region(other["unusable"], frame_of(pixels))
        reference = Reference(str(other["name"]), pixels, unusable)
    down, right = (
        whole_number("an offset", it, -LONGEST_SIDE, LONGEST_SIDE)
        for it in entry["offset"] or (0, 0)
    )
    return Repair(
        number,
        hole,
        METHODS[entry["method"]](**entry["parameters"]),
        whole_number("seed", entry["seed"], 0, 2**64 - 1),
        checked_lines(entry["lines"]),
        (down, right) if entry["offset"] else None,
        reference,
        values,
        reader.region(entry["sources"], frame),
    )


def _work(reader: Reader, entry: Any, picture: Picture, settings: Settings) -> Work:
    framings = tuple(Framing(tuple(it["margins"]), it["degrees"]) for it in entry["framings"])
    height, width = picture.pixels.shape[:2]
    for margins, degrees in framings:
        left, top, right, bottom = Settings(extend=margins, rotate=degrees).margins(picture)
        height, width = height + top + bottom, width + left + right
    if height * width > settings.max_pixels:
        raise ValueError(f"its {width} x {height} pixels are over the limit; raise --max-pixels")
    frame = 0, 0, height, width
    marked, found, dismissed, avoided = (
        reader.region(entry[name], frame) for name in ("marked", "found", "dismissed", "avoided")
    )
    return Work(
        framings,
        tuple(_repair(reader, it, k, picture, frame) for k, it in enumerate(entry["fills"], 1)),
        avoided,
        Pending(marked, entry["search"] and Search(**entry["search"]), found, dismissed),
    )


def restored(reader: Reader, entry: Any, settings: Settings) -> PictureDocument:
    with reader.file(entry["file"]) as file:
        original = Original.copied(cast(BinaryIO, file), str(entry["name"]))
    try:
        picture = original.read(settings.max_pixels)
        valid = (
            reader.region(entry["valid"][0], frame_of(picture.pixels)) if entry["valid"] else None
        )
        nodata = float(entry["nodata"]) if entry["nodata"] else None
        original = replace(original, valid=valid, nodata=nodata)
        picture = original.with_sidecars(picture)
        return PictureDocument(original, settings, picture, _work(reader, entry, picture, settings))
    except BaseException:
        original.drop()
        raise
