"""What a video file says beside its frames, and which of that another file lacks."""

import re
from collections.abc import Iterator
from typing import Any

from ..metadata.ledger import LIGHT_LEVELS, label
from . import matroska, mp4
from .ffmpeg import demuxer_of, tag
from .planes import UNSTATED, bits_of, chroma_of
from .reading import Video

# These tags describe how the input was stored, or are carried in another way.
_OF_STORAGE = re.compile(
    r"(major_brand|minor_version|compatible_brands|encoder|software|vendor_id|duration|bps|"
    r"number_of_\w+|_statistics_\w+|alpha_mode|timecode|itunsmpb|\w*um?id|operational_pattern_ul|location-\w+)(-\w\w\w)?",
    re.IGNORECASE,
)
# Every MP4 file has these for each track, and few other containers have a place for them.
_ROUTINE = "handler_name", "creation_time"
_OF_CODING = {"SEI_UNREGISTERED", "PANSCAN", "VIDEO_ENC_PARAMS", "FILM_GRAIN_PARAMS"}
_CHECKED_APART = {"DISPLAYMATRIX", "GOP_TIMECODE", "S12M_TIMECODE"}
_SIDE_DATA = {
    **dict.fromkeys(("MASTERING_DISPLAY_METADATA", "CONTENT_LIGHT_LEVEL"), LIGHT_LEVELS),
    **dict.fromkeys(("DOVI_RPU_BUFFER", "DOVI_METADATA"), "Dolby Vision"),
    "DYNAMIC_HDR_PLUS": "HDR10+",
    "DYNAMIC_HDR_VIVID": "HDR Vivid",
    "AMBIENT_VIEWING_ENVIRONMENT": "the viewing environment",
    "A53_CC": "the closed captions",
    "SPHERICAL": "the 360° projection",
    "STEREO3D": "the 3D layout",
    "ICC_PROFILE": "the ICC profile",
    "AFD": "the framing for television",
}
# WebM gives the width of the display in whole pixels, so an aspect may be off by half of one.
_ASPECT_PIXELS = 0.5


def carried(tags: dict[str, str], of_stream: bool = False) -> dict[str, str]:
    """Those of a file's or a stream's tags that are still true of a copy."""
    kept = {name: text for name, text in tags.items() if text and not _OF_STORAGE.fullmatch(name)}
    if of_stream and "name" in kept:  # FFmpeg reads an MP4 track's title so, but does not write it
        kept.setdefault("title", kept.pop("name"))
    return kept


def timecode(video: Video) -> str:
    """That of the first frame. Encoders put one that starts at zero into the stream unasked."""
    owners = video.stream, video.file, *video.file.streams
    stated = next(filter(None, (tag(it.metadata, "timecode") for it in owners)), "")
    return stated or (video.timecode_in_stream if video.timecode_in_stream.strip("0:;.") else "")


def lost_tags(old: dict[str, str], new: dict[str, str], of_stream: bool) -> list[str]:
    def names(tags: dict[str, str]) -> set[str]:
        pairs = carried(tags, of_stream).items()
        return {name.lower().replace(" ", "_") for name, text in pairs if text != "und"}

    lost = names(old) - names(new) - set(_ROUTINE if of_stream else ())
    return [f"the tag '{label(name.encode(), 40)}'" for name in sorted(lost)]


def _colour_tags(video: Video) -> list[Any]:
    first = video.first
    return [first.color_primaries, first.color_trc, *video.planes.coding]


def _is_cropped(video: Video) -> bool:
    """By the container. A crop within the stream is applied by the decoder."""
    kind = demuxer_of(video.file)
    if kind == "mov":
        return mp4.is_cropped(video.path, video.first.width, video.first.height)
    return kind == "matroska" and matroska.is_cropped(video.path)


def lost_of_pixels(old: Video, new: Video, layout: Any) -> Iterator[str]:
    """`layout` is the pixel format that the encoder was given."""
    if old.planes.alpha and not new.planes.alpha:
        yield "transparency"
    if bits_of(layout) < (bits := bits_of(old.first.format)):
        yield f"{bits}-bit depth"
    pairs = zip(chroma_of(layout), chroma_of(old.planes.layout), strict=True)
    if old.planes.model == "ycbcr" and any(ours < theirs for ours, theirs in pairs):
        yield "the colour's full resolution"


def lost_of_display(old: Video, new: Video | None, converted: bool) -> Iterator[str]:
    """With None, all that there is. `converted` says that the range or the matrix was changed."""
    if new and new.planes.orientation != old.planes.orientation:
        yield "the rotation"
    if new and abs(new.aspect - old.aspect) * old.first.width > _ASPECT_PIXELS:
        yield "the pixel aspect"
    if _is_cropped(old) and not (new and _is_cropped(new)):
        yield "the crop"
    if old.interlaced and not (new and new.interlaced):
        yield "the interlacing"
    if new:
        count = 2 if converted or old.planes.model != "ycbcr" else 4
        pairs = list(zip(_colour_tags(old), _colour_tags(new), strict=True))[:count]
        if any(a != b and (a != UNSTATED or k == 3) for k, (a, b) in enumerate(pairs)):
            yield "the colour tags"
    for kind in old.side_data:
        if kind not in _OF_CODING | _CHECKED_APART and not (new and kind in new.side_data):
            yield _SIDE_DATA.get(kind, "data that the encoder put beside the frames")


def lost_of_file(old: Video, new: Video | None) -> Iterator[str]:
    if timecode(old) and not (new and timecode(new)):
        yield "the timecode"
    if len(old.file.chapters()) > (len(new.file.chapters()) if new else 0):
        yield "the chapters"
    yield from lost_tags(old.file.metadata, new.file.metadata if new else {}, False)
    yield from lost_tags(old.stream.metadata, new.stream.metadata if new else {}, True)
