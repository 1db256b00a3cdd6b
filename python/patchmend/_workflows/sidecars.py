"""The files that GIS and photo programs keep beside a picture."""

import os
import re
from contextlib import suppress
from pathlib import Path

import numpy as np

from .._codecs.picture import Picture
from .._codecs.read import read

_OVERVIEWS = ".ovr", ".aux", ".rrd"
# At most this many bytes of an .aux.xml file are read.
_MOST_BYTES = 2**24


def _is_sidecar(path: Path) -> bool:
    if not os.path.isfile(path) or path.suffix.lower() != ".aux":
        return os.path.isfile(path)
    with suppress(OSError), path.open("rb") as file:
        return file.read(4) == b"EHFA"  # Erdas's, and not TeX's
    return False


def _beside(path: Path, added: tuple[str, ...], instead: tuple[str, ...]) -> list[Path]:
    """Those that exist, with an ending added to the name or in place of its suffix."""
    found = []
    for stem, endings in ((path.name, added), (path.stem, instead)):
        for ending in dict.fromkeys(endings):
            names = (path.with_name(stem + case) for case in (ending, ending.upper()))
            found += [name for name in names if _is_sidecar(name)][:1]
    return found


def _all_beside(path: Path) -> list[Path]:
    suffix = path.suffix.lower()
    world = f".{suffix[1:2]}{suffix[-1:]}w", f"{suffix}w", ".wld"
    others = ".prj", ".tab", ".rpb", "_rpc.txt", ".xmp"
    return _beside(path, (*_OVERVIEWS, ".msk", ".aux.xml", ".xmp"), (*_OVERVIEWS, *world, *others))


def read_validity(picture: Picture, image: Path, max_pixels: int) -> None:
    """Add the validity mask and the nodata value that GDAL may keep beside the file."""
    for path in _beside(image, (".msk",), ()) if picture.valid is None else ():
        with picture.metadata.reading(path.name):
            valid = read(path, max_pixels).stored.all(axis=2)
            if valid.shape != picture.pixels.shape[:2]:
                raise ValueError("it is of another size")
            picture.valid = np.asarray(valid)
    for path in _beside(image, (".aux.xml",), ()) if picture.nodata is None else ():
        with picture.metadata.reading(path.name), path.open("rb") as file:
            if found := re.search(rb"<NoDataValue[^<>]*>([^<]*)", file.read(_MOST_BYTES)):
                picture.nodata = float(found[1])
                picture.classes |= picture.indices is not None


def enter_left_behind(picture: Picture, image: Path, output: Path | None) -> None:
    """Sidecars are not copied, so name those of the image that the output does not share."""
    shared = {os.path.realpath(path) for path in (_all_beside(output) if output else ())}
    for path in _all_beside(image):
        if os.path.realpath(path) not in shared and path.suffix.lower() != ".msk":
            picture.metadata.lose(path.name)


def stale(output: Path, extended: bool) -> list[str]:
    """A warning for those beside the output that no longer fit it. They are not ours to remove."""
    found = _all_beside(output) if extended else _beside(output, (*_OVERVIEWS, ".msk"), _OVERVIEWS)
    names = ", ".join(path.name for path in found if path.suffix.lower() not in (".prj", ".xmp"))
    return [f"{output}: still as before the fill, so rebuild or delete: {names}"] * bool(names)
