"""A draft's container: a ZIP file of `work.json` and the masks, arrays and files it names."""

import json
import math
import shutil
import zipfile
from pathlib import Path
from typing import IO, Any

import numpy as np

from ..._core import Region
from ..._problem.checks import MOST_CHANNELS, Array, whole_number
from ..._problem.geometry import NOTHING, Box, mask_of, region_of

FORMAT = 1
_INDEX = "work.json"
# A larger index is taken for damage.
_MOST_INDEX_BYTES = 2**28


class Writer:
    """Each method stores a value, and returns the entry by which the index names it."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive

    def _new_name(self) -> str:
        return f"data/{len(self._archive.filelist)}"

    def _store(self, data: bytes) -> str:
        self._archive.writestr(name := self._new_name(), data, zipfile.ZIP_DEFLATED, 1)
        return name

    def region(self, region: Region) -> Any:
        if not region.area:
            return None
        bits = np.packbits(mask_of(region, region.box))
        return {"box": region.box, "bits": self._store(bits.tobytes())}

    def array(self, values: Array) -> Any:
        data = self._store(values.tobytes())
        return {"type": values.dtype.str, "shape": values.shape, "data": data}

    def file(self, path: Path) -> str:
        name = self._new_name()
        with path.open("rb") as source, self._archive.open(name, "w", force_zip64=True) as target:
            shutil.copyfileobj(source, target)
        return name

    def finish(self, index: dict[str, Any]) -> None:
        text = json.dumps({"format": FORMAT, **index})
        self._archive.writestr(_INDEX, text, zipfile.ZIP_DEFLATED)


class Reader:
    """It takes the file for no more than it says: nothing is read beyond the size that fits."""

    def __init__(self, archive: zipfile.ZipFile, max_pixels: int) -> None:
        self._archive, self._max_pixels = archive, max_pixels
        with archive.open(_INDEX) as file:
            self.index = json.loads(file.read(_MOST_INDEX_BYTES))
        if (version := self.index["format"]) != FORMAT:
            raise ValueError(
                f"it has format {version!r:.20}, but this patchmend reads {FORMAT}; upgrade it"
            )

    def _bytes(self, name: str, size: int) -> bytes:
        if self._archive.getinfo(name).file_size != size:
            raise ValueError(f"{name:.60} in it is damaged")
        return self._archive.read(name)

    def region(self, entry: Any, frame: Box) -> Region:
        if entry is None:
            return NOTHING
        top, left, bottom, right = (
            whole_number("a mask's edge", edge, 0, frame[2 + k % 2])
            for k, edge in enumerate(entry["box"])
        )
        area = (bottom - top) * (right - left)
        bits = np.frombuffer(self._bytes(entry["bits"], -(-area // 8)), np.uint8)
        return region_of(np.unpackbits(bits, count=area).reshape(bottom - top, -1), top, left)

    def array(self, entry: Any) -> Array:
        dtype, size = np.dtype(entry["type"]), math.prod(entry["shape"])
        if dtype.kind not in "biuf" or size > MOST_CHANNELS * self._max_pixels:
            raise ValueError("an array in it is damaged")
        values = np.frombuffer(self._bytes(entry["data"], size * dtype.itemsize), dtype)
        return values.reshape(entry["shape"]).astype(dtype.newbyteorder("="))

    def file(self, name: str) -> IO[bytes]:
        if self._archive.getinfo(name).compress_type != zipfile.ZIP_STORED:
            raise ValueError(f"{name:.60} in it is damaged")
        return self._archive.open(name)
