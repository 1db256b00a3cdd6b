"""Fills a clip under its covers: a few seconds to look at, or all of it into a file."""

import io
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace
from itertools import count, islice
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..._codecs.picture import Picture
from ..._core import Region
from ..._problem.checks import Array
from ..._problem.geometry import mask_of, region_of
from ..._problem.options import Progress
from ..._workflows import sequences
from ..._workflows.frame_sources import FileFrame
from ..._workflows.settings import Settings
from ..._workflows.streams import Stream
from ..preview import Preview
from .cover import hole_at
from .editor import Covers
from .footage import Footage

# A sample lasts _SECONDS, but has at most _MOST_FRAMES.
_SECONDS, _MOST_FRAMES = 3, 120
# So many frames before and after it are filled too, since in the export they lend it their pixels.
_LEAD = 12
# It is played from JPEG files of this quality, with at most so many pixels a side.
_QUALITY, _LONGEST = 92, 1920


class Filled(NamedTuple):
    """One frame of a sample."""

    region: Region  # where it differs from the original
    values: Array
    jpeg: bytes

    def on(self, original: Picture) -> Picture:
        pixels = original.pixels.copy()
        pixels[tuple(self.region.points().T)] = self.values
        return replace(original, pixels=pixels)


def _holes(footage: Footage, covers: Covers, first: int) -> Iterator[Array]:
    return (mask_of(hole_at(covers, number), footage.frame) for number in count(first))


def sample(
    footage: Footage, covers: Covers, at: int, settings: Settings, progress: Progress
) -> dict[int, Filled]:
    """The frames from that one on by their numbers, or near the end the last ones."""
    length = min(_MOST_FRAMES, max(1, round(_SECONDS * footage.rate)), footage.count)
    first, planes = min(at, footage.count - length), footage.planes
    start, stop = max(first - _LEAD, 0), min(first + length + _LEAD, footage.count)
    stream = Stream(_holes(footage, covers, start), settings, footage.path, planes)
    preview, made = Preview(footage.picture(first)), {}
    with closing(footage.coded(start)) as coded:
        given = (FileFrame(footage.path, planes.picture(it), None, it) for it in coded)
        filled = stream.filled(islice(given, stop - start))
        for number, frame in zip(range(start, first + length), filled, strict=False):
            progress((number - start) / (first + length - start))
            if number < first:
                continue
            before = planes.shown(frame.coded).pixels.copy()
            if frame.hole is not None:
                planes.paint(frame.coded, frame.picture.pixels, frame.hole)
            shown, file = planes.shown(frame.coded), io.BytesIO()
            preview.image(shown, _LONGEST).convert("RGB").save(file, "JPEG", quality=_QUALITY)
            differs = np.logical_or.reduce(np.moveaxis(before != shown.pixels, 2, 0).copy())
            made[number] = Filled(region_of(differs), shown.pixels[differs], file.getvalue())
    return made


def export(
    footage: Footage, covers: Covers, output: Path, settings: Settings, progress: Progress
) -> list[str]:
    """As the command line would with those masks. Returns the warnings."""
    return sequences.fill_video(
        footage.path, _holes(footage, covers, 0), output, settings, progress
    )
