"""The ways in which a video could be encoded again, the most faithful first."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import av

from .lossless import is_always_lossless
from .planes import (
    BT709,
    LIMITED_RANGE,
    UNSTATED,
    ColourCoding,
    bits_of,
    chroma_of,
    has_alpha,
    is_planar,
    model_of,
)
from .reading import Video

os.environ.setdefault("SVT_LOG", "0")  # the AV1 encoder would list its settings

_NAMES = {"h264": "H.264", "hevc": "HEVC", "prores": "ProRes", "mpeg4": "MPEG-4", "v210": "v210"}
_NAMES |= {"mpeg1video": "MPEG-1", "mpeg2video": "MPEG-2", "dvvideo": "DV", "rawvideo": "raw video"}
_NAMES |= {"dnxhd": "DNxHR", "mjpeg": "Motion JPEG", "jpeg2000": "JPEG 2000", "cfhd": "CineForm"}
# The codecs that have a rate factor: the encoder, a factor whose loss is hard to see, and options.
_FOR_DELIVERY: dict[str, tuple[str, int, dict[str, str]]] = {
    "h264": ("libx264", 16, {"preset": "fast"}),
    "hevc": ("libx265", 17, {"preset": "fast"}),
    "vp9": ("libvpx-vp9", 18, {"b": "0", "cpu-used": "4", "row-mt": "1"}),
    "av1": ("libsvtav1", 20, {"preset": "8"}),
}
_FOR_EDITING = {"prores": "prores_ks", "dnxhd": "dnxhd"}
_PRORES_PROFILES = "Proxy", "LT", "Standard", "HQ", "4444", "XQ"
# The first kind of DNxHD is chosen by a bit rate. These are in Mbit/s, by the id in each frame.
_DNXHD_RATES = {1235: 175, 1237: 115, 1238: 175, 1241: 185, 1242: 120, 1243: 185, 1244: 120}
_DNXHD_RATES |= {1250: 90, 1251: 90, 1252: 60, 1253: 36, 1258: 42, 1259: 63, 1260: 80}
_DNXHD_ID = slice(40, 44)
# libvpx's formats with alpha are experiments, but for 4:2:0, and decoders disagree on its 4:4:0.
_NOT_FOR_VP9 = "yuva|gbrap|yuv440"
_PACKED_RGB = "rgb24", "bgr24", "bgr0", "rgba", "bgra", "argb", "rgb48be", "rgba64be"
# Players take a matrix that is not stated for BT.601's if the video has fewer than _HD_ROWS rows.
_BT601, _HD_ROWS = (5, 6), 720
# So many of an encoder's pixel formats are tried. An odd size fits only 4:4:4, which may be third.
_LAYOUTS_TRIED = 3


def codec_name(codec: str) -> str:
    return _NAMES.get(codec, codec.upper())


@dataclass(frozen=True)
class Coding:
    codec: str
    encoder: str
    layout: str  # the pixel format
    colours: ColourCoding
    options: dict[str, str]
    lossless: bool


def _layouts(video: Video, codec: str, encoder: str, lossless: bool) -> list[str]:
    """The encoder's pixel formats that lose the least, and then add the least."""
    own, planes = video.first.format, video.planes
    offered = [it.name for it in av.Codec(encoder, "w").video_formats or (own, planes.layout)]
    if codec == "vp9":
        offered = [
            name for name in offered if name == "yuva420p" or not re.match(_NOT_FOR_VP9, name)
        ]
    # Few players show RGB or 4:4:4 in these codecs, so they are used only where they were before.
    plain = codec in _FOR_DELIVERY and codec != video.codec and not lossless
    if plain and planes.model != "ycbcr":
        model, chroma = "ycbcr", (2, 2)
    else:
        model, chroma = planes.model, chroma_of(planes.layout)
    # The planar form goes back to the frames' own exactly, unless that has fewer values.
    reversible = bits_of(own) == planes.bits and not own.has_palette and not own.is_bayer

    def cost(name: str) -> tuple[int, ...]:
        layout = av.VideoFormat(name)
        more_bits = bits_of(layout) - planes.bits
        more_chroma = [new - old for new, old in zip(chroma_of(layout), chroma, strict=True)]
        return (
            model_of(layout) == "grey" != model,
            has_alpha(layout) < planes.alpha,
            max(-more_bits, 0),
            min(more_chroma) < 0,
            model_of(layout) != model,
            has_alpha(layout),
            more_bits,
            abs(sum(more_chroma)),
            name != own.name,
        )

    usable = [
        name
        for name in dict.fromkeys(offered)
        if (name == own.name and reversible)
        or (is_planar(name) and "yuvj" not in name)
        or name in _PACKED_RGB
    ]
    return sorted(usable, key=cost)[:_LAYOUTS_TRIED]


def _profile(video: Video, codec: str, layout: Any) -> dict[str, str]:
    """The input's own, or the usual one for the pixel format."""
    is_own, is_444 = codec == video.codec, chroma_of(layout) == (4, 4)
    if codec == "prores":
        own = is_own and video.profile in _PRORES_PROFILES
        name = video.profile if own else "4444" if is_444 else "HQ"
        return {"profile": str(_PRORES_PROFILES.index(name))}
    if is_own and video.profile.startswith("DNXHR"):
        return {"profile": video.profile.lower().replace(" ", "_")}
    if is_own and (rate := _DNXHD_RATES.get(int.from_bytes(video.first_bytes[_DNXHD_ID], "big"))):
        return {"profile": "dnxhd", "b": f"{rate}M"}
    return {"profile": "dnxhr_" + ("444" if is_444 else "hqx" if bits_of(layout) > 8 else "hq")}


def _delivery_options(
    video: Video, codec: str, crf: float | None, lossless: bool
) -> dict[str, str]:
    _, usual, options = _FOR_DELIVERY[codec]
    factor = usual if crf is None else crf
    quality = {"crf": f"{factor:g}" if codec in ("h264", "hevc") else str(max(round(factor), 1))}
    light = video.light
    if codec == "h264":
        own = {"x264-params": ":".join(light.parameters("mastering-display", "cll", True))}
        quality = {"qp": "0"} if lossless else quality
    elif codec == "hevc":
        more = light.parameters("master-display", "max-cll", True) + ["lossless=1"] * lossless
        own = {"x265-params": ":".join(["log-level=none", *more]), "a53cc": "1"}
    elif codec == "av1":
        own = {
            "svtav1-params": ":".join(light.parameters("mastering-display", "content-light", False))
        }
    else:
        own, quality = {}, {"lossless": "1"} if lossless else quality
    return options | quality | {name: text for name, text in own.items() if text}


def _colours(video: Video, codec: str, layout: Any) -> ColourCoding:
    """The video's own, as far as the codec can state it."""
    own, model = video.planes.coding, model_of(layout)
    if model != "ycbcr":
        return own if model == video.planes.model else ColourCoding(UNSTATED, own.range)
    if video.planes.model != "ycbcr":
        return ColourCoding(BT709, LIMITED_RANGE)
    is_601 = own.matrix in _BT601 or (own.matrix == UNSTATED and video.first.height < _HD_ROWS)
    matrix = BT709 if codec == "dnxhd" and is_601 else own.matrix
    return ColourCoding(matrix, LIMITED_RANGE if codec in _FOR_EDITING else own.range)


def _codings(video: Video, codec: str, crf: float | None) -> Iterator[Coding]:
    encoder, lossless = _FOR_EDITING.get(codec, codec), False
    if codec in _FOR_DELIVERY:
        encoder = _FOR_DELIVERY[codec][0]
        lossless = codec != "av1" and (
            crf == 0 or (crf is None and codec == video.codec and video.lossless)
        )
        if codec == "h264" and video.planes.model == "rgb" and (lossless or codec == video.codec):
            encoder = "libx264rgb"
    try:
        always = is_always_lossless(av.Codec(encoder, "w"))
    except ValueError:  # this FFmpeg has no such encoder
        return
    if not (always or codec in _FOR_DELIVERY or codec in _FOR_EDITING):
        return
    for name in _layouts(video, codec, encoder, lossless or always):
        layout, options = av.VideoFormat(name), {}
        if codec in _FOR_DELIVERY:
            options = _delivery_options(video, codec, crf, lossless)
        elif codec in _FOR_EDITING:
            options = _profile(video, codec, layout)
        if video.chroma_siting:
            options["chroma_sample_location"] = video.chroma_siting
        if video.interlaced and not options.get("profile", "").startswith("dnxhr"):
            options["flags"] = "+ildct+ilme"
        colours = _colours(video, codec, layout)
        yield Coding(codec, encoder, name, colours, options, lossless or always)


def candidates(video: Video, codec: str | None, crf: float | None) -> Iterator[Coding]:
    """With no codec asked for: the video's own if that is a good one, and then the usual ones."""
    fallbacks = ["ffv1"] * video.lossless + ["prores", "vp9"] * video.planes.alpha
    codecs = [codec] if codec else [video.codec, *fallbacks, "h264", "vp9"]
    for name in dict.fromkeys(codecs):
        if crf is None or name in _FOR_DELIVERY:
            yield from _codings(video, name, crf)
