"""Opening files with FFmpeg, and putting its errors into words."""

import errno
import io
import math
import struct
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path
from typing import Any

import av

# PyAV raises ValueError of its own for a codec that a container does not list.
REFUSALS = av.FFmpegError, ValueError
QUICKTIME, MATROSKA = ("mp4", "mov"), ("matroska", "webm")
MATROSKA_TICK = Fraction(1, 1000)  # in seconds

# No other kind of file is opened, since a playlist could name any file or host.
_DEMUXERS = "mov", "matroska", "avi", "mpegts", "mpeg", "asf", "flv", "ogg", "mxf", "dv"
# FFmpeg borrows the system's other codes for faults of its own.
_OF_THE_DISK = errno.ENOENT, errno.EACCES, errno.EISDIR, errno.EMFILE, errno.ENOSPC, errno.EDQUOT
_OF_WRITING = errno.EIO, errno.EFBIG, errno.EROFS
# Tags need not be UTF-8. From version 19 PyAV always allows that, and has no such argument.
_ANY_TEXT = {"metadata_errors": "replace"} if int(av.__version__.split(".")[0]) < 19 else {}


@contextmanager
def naming(verb: str, path: Path, cause: str) -> Iterator[None]:
    """FFmpeg's own codes say little, so `cause` is given instead. A disk's error stays as it is."""
    try:
        yield
    except av.FFmpegError as error:
        if isinstance(error, MemoryError):
            cause += ", or there is too little memory"  # a damaged size asks for too much as well
        if error.errno in _OF_THE_DISK or (verb == "write" and error.errno in _OF_WRITING):
            raise OSError(f"cannot {verb} {path}: {error.strerror}") from None
        raise ValueError(f"cannot {verb} {path}: {cause}") from None


def open_input(file: Path | bytes) -> Any:
    options = {"format_whitelist": ",".join(_DEMUXERS)}
    if isinstance(file, bytes):
        return av.open(io.BytesIO(file), options=options, **_ANY_TEXT)
    file.stat()
    return av.open(f"file:{file.absolute()}", options=options, **_ANY_TEXT)


def exact(ratio: Any) -> Fraction:
    """From version 19, PyAV has ratios of its own, whose arithmetic is in 32 bits."""
    return Fraction(ratio.numerator, ratio.denominator)


def demuxer_of(file: Any) -> str:
    """Its first name: "mov" stands for MP4 too, and "matroska" for WebM."""
    return str(file.format.name.split(",")[0])


def codec_of(stream: Any) -> str:
    """Empty if there is no decoder for it."""
    return str(stream.codec_context.codec.canonical_name) if stream.codec_context else ""


def tag(tags: Mapping[str, str], name: str) -> str:
    """Matroska writes the names in capitals."""
    return next((text for key, text in tags.items() if key.lower() == name), "")


def is_cover(stream: Any) -> bool:
    return bool(stream.disposition & av.stream.Disposition.attached_pic)


def side_data(frame: Any) -> dict[str, bytes]:
    """By FFmpeg's name for each kind. PyAV 17 lists the data, and later versions their kinds."""
    try:
        kinds = [getattr(entry, "type", entry) for entry in frame.side_data]
    except ValueError:  # PyAV 17 gives none if one is of a kind that it does not know
        turn = math.radians(frame.rotation)
        cos, sin = (round(2**16 * part(turn)) for part in (math.cos, math.sin))
        matrix = struct.pack("9i", cos, -sin, 0, sin, cos, 0, 0, 0, 2**30)
        return {"UNKNOWN": b""} | ({"DISPLAYMATRIX": matrix} if turn else {})
    return {kind.name: bytes(frame.side_data[kind]) for kind in kinds}
