"""Deciding how a video goes into a container, before any work is done.

FFmpeg's lists of what a container holds are wrong in both directions. So each choice is rehearsed:
the start of the file is written into memory and read back.
"""

import io
from contextlib import closing, suppress
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any, NamedTuple

import av
import numpy as np

from ..formats import VIDEO_SUFFIXES
from . import facts, tracks
from .codings import Coding, candidates, codec_name
from .encoder import Encoder
from .ffmpeg import REFUSALS, codec_of
from .planes import Planes, chroma_of
from .reading import Video

# If a container will not do, the first of these that does is advised.
_ADVISED = ".mkv", ".mov", ".mp4", ".webm", ".avi"
# A square of this many pixels a side is changed in the frame that a lossless codec is tried on.
_SCRIBBLE = 8


class Rehearsal(NamedTuple):
    coding: Coding
    exact: bool  # whether the frame came back as it was
    alpha: bool
    tags: set[str]  # those of the file's tags that came back, in lower case


@dataclass(frozen=True)
class Plan:
    video: Rehearsal
    ways: dict[int, tracks.Way | None]  # by the index of each other stream


class _RefusedError(Exception):
    """What the container cannot hold."""


def _form(planes: Planes) -> tuple[object, ...]:
    return planes.model, planes.bits, chroma_of(planes.layout)


def _scribble_on(frame: Any, video: Video) -> None:
    """A black first frame would come back whole even if its channels or its rows were swapped."""
    pixels = video.planes.picture(frame).pixels
    corner = np.zeros(pixels.shape[:2], bool)
    corner[:_SCRIBBLE, :_SCRIBBLE] = True
    legal = np.arange(pixels[corner].size).reshape(-1, pixels.shape[2]) * 37 % 200 + 20
    pixels[corner] = legal << 8 * (pixels.itemsize - 1)
    video.planes.paint(frame, pixels, corner)


def _rehearsal(video: Video, coding: Coding, kind: str) -> Rehearsal | None:
    buffer, frame = io.BytesIO(), video.planes.planar(video.first)
    if coding.lossless:
        _scribble_on(frame, video)
    with suppress(*REFUSALS):
        with av.open(buffer, "w", kind) as file:
            file.metadata.update(facts.carried(video.file.metadata))
            encoder = Encoder(file, video, coding)
            encoder.write(frame, Fraction(0), 1 / video.rate)
            encoder.flush()
        with closing(Video(video.path, data=buffer.getvalue())) as back:
            new, old = back.planes, video.planes
            if back.codec != coding.codec or back.first.width != frame.width:
                return None
            exact = coding.lossless and _form(new) == _form(old)
            if exact:
                new.orientation = old.orientation
                pixels = new.picture(new.planar(back.first)).pixels
                ours = old.picture(frame).pixels
                exact = np.array_equal(pixels[..., : ours.shape[2]], ours)
            tags = {name.lower() for name in back.file.metadata}
            return Rehearsal(coding, exact, new.alpha, tags)
    return None


def _best_rehearsal(video: Video, kind: str, codec: str | None, crf: float | None) -> Rehearsal:
    """The first that keeps the alpha and, if it claims to, the exact values, or the nearest."""
    worked: list[tuple[tuple[bool, ...], Rehearsal]] = []
    for coding in candidates(video, codec, crf):
        if found := _rehearsal(video, coding, kind):
            faults = found.alpha < video.planes.alpha, coding.lossless and not found.exact
            if not any(faults):
                return found
            # Without its alpha, VP9 is no better than H.264.
            worked.append(((*faults, coding.codec not in (video.codec, "h264")), found))
    if not worked:
        size = f"{video.first.width} x {video.first.height}"
        raise _RefusedError(f"{codec_name(codec) + ' ' if codec else ''}video of {size} pixels")
    return min(worked, key=lambda pair: pair[0])[1]


def _plan(video: Video, kind: str, codec: str | None, crf: float | None) -> Plan:
    ways = {}
    for stream in tracks.beside(video):
        ways[stream.index] = way = tracks.way_for(video, stream, kind)
        # Sound is given up only if no container could hold it.
        if not way and stream.type == "audio" and tracks.way_for(video, stream, "matroska"):
            raise _RefusedError(f"{codec_of(stream)} sound")
    return Plan(_best_rehearsal(video, kind, codec, crf), ways)


def plan(video: Video, path: Path, codec: str | None, crf: float | None) -> Plan:
    """Raises, with advice that has been tried, if the output cannot hold the video or its sound."""
    try:
        return _plan(video, VIDEO_SUFFIXES[path.suffix.lower()], codec, crf)
    except _RefusedError as error:
        what = str(error)
    for suffix in _ADVISED:
        with suppress(_RefusedError):
            _plan(video, VIDEO_SUFFIXES[suffix], codec, crf)
            raise ValueError(f"cannot write {path}: it cannot hold {what}; use {suffix}")
    advice = "; choose another with --codec (codec in Python)"
    raise ValueError(f"cannot write {path}: no encoder here makes {what}{advice}")
