"""Colour spaces that a file names without an ICC profile, and a profile for formats that need one.

PNG's cICP and HEIF's nclx use the code points of ITU-T H.273.
"""

import struct
from typing import NamedTuple

import numpy as np

from .ledger import ICC, Item, Metadata

Numbers = tuple[float, ...]


class ColourSpace(NamedTuple):
    chromaticities: Numbers | None  # x and y of white, red, green and blue
    curve: Numbers | None  # to linear light: ICC's g, or its g, a, b, c and d
    codes: tuple[int, int] | None = None  # of the primaries and the transfer
    home: str = ""  # the format whose own marks for it are carried over
    chunks: tuple[tuple[bytes, bytes], ...] = ()  # PNG's marks


COLOUR_SPACE = Item[ColourSpace]("the colour space")

_D65 = 0.3127, 0.329
_D50_XYZ = 0.9642, 1.0, 0.8249
_SRGB_PRIMARIES = (*_D65, 0.64, 0.33, 0.3, 0.6, 0.15, 0.06)
_SRGB_CURVE = 2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045
_P3 = 0.68, 0.32, 0.265, 0.69, 0.15, 0.06
_PRIMARIES: dict[int, Numbers] = {
    **dict.fromkeys((1, 2), _SRGB_PRIMARIES),  # 2 is "unspecified"
    5: (*_D65, 0.64, 0.33, 0.29, 0.6, 0.15, 0.06),
    **dict.fromkeys((6, 7), (*_D65, 0.63, 0.34, 0.31, 0.595, 0.155, 0.07)),
    9: (*_D65, 0.708, 0.292, 0.17, 0.797, 0.131, 0.046),
    11: (0.314, 0.351, *_P3),
    12: (*_D65, *_P3),
}
# PQ and HLG are not here: a profile of curves and a matrix cannot say that they are HDR.
_CURVES: dict[int, Numbers] = {
    # Video's transfers, 1, 6, 14 and 15, describe the camera. Viewers show them with sRGB's curve.
    **dict.fromkeys((1, 2, 6, 13, 14, 15), _SRGB_CURVE),
    4: (2.2,),
    5: (2.8,),
    8: (1.0,),
}
_BRADFORD = (0.8951, 0.2664, -0.1614), (-0.7502, 1.7135, 0.0367), (0.0389, -0.0685, 1.0296)

ADOBE_RGB = ColourSpace((*_D65, 0.64, 0.33, 0.21, 0.71, 0.15, 0.06), (563 / 256,), home="JPEG")


def of_codes(primaries: int, transfer: int) -> ColourSpace:
    return ColourSpace(_PRIMARIES.get(primaries), _CURVES.get(transfer), (primaries, transfer))


def of_png(chunks: dict[bytes, bytes]) -> ColourSpace:
    """From cICP, or else sRGB, or else gAMA and cHRM."""
    primaries: Numbers = _SRGB_PRIMARIES
    curve: Numbers = _SRGB_CURVE
    if b"cHRM" in chunks and b"sRGB" not in chunks:
        primaries = tuple(value / 1e5 for value in struct.unpack(">8I", chunks[b"cHRM"]))
        primaries = (
            _SRGB_PRIMARIES if np.allclose(primaries, _SRGB_PRIMARIES, 0, 2e-3) else primaries
        )
    if b"gAMA" in chunks and b"sRGB" not in chunks:
        gamma = 1e5 / struct.unpack(">I", chunks[b"gAMA"])[0]
        curve = (
            _SRGB_CURVE if abs(gamma - 2.2) < 0.05 and primaries == _SRGB_PRIMARIES else (gamma,)
        )
    space = ColourSpace(primaries, curve)
    if b"cICP" in chunks:
        first, transfer, _, full_range = chunks[b"cICP"]
        space = of_codes(first, transfer) if full_range else ColourSpace(None, None)
    return space._replace(home="PNG", chunks=tuple(chunks.items()))


def is_srgb(space: ColourSpace) -> bool:
    """Which is what a file without any mark is taken for."""
    return space[:2] == (_SRGB_PRIMARIES, _SRGB_CURVE)


def _fixed(kind: bytes, values: Numbers, lead: bytes = b"") -> bytes:
    numbers = struct.pack(f">{len(values)}i", *(round(value * 65536) for value in values))
    return kind + bytes(4) + lead + numbers


def _text(text: str) -> bytes:
    return (
        b"mluc"
        + struct.pack(">3I4s2I", 0, 1, 12, b"enUS", 2 * len(text), 28)
        + text.encode("utf-16be")
    )


def _profile(chromaticities: Numbers, curve: Numbers, grey: bool) -> bytes:
    """A display profile of ICC.1:2010, adapted to D50 by Bradford's transform."""
    x, y = np.reshape(chromaticities, (4, 2)).T
    directions, cones = np.array([x, y, 1 - x - y]), np.array(_BRADFORD)
    with np.errstate(all="raise"):
        white = directions[:, 0] / y[0]
        adapt = np.linalg.solve(cones, np.diag((cones @ _D50_XYZ) / (cones @ white)) @ cones)
        colorants = adapt @ (directions[:, 1:] * np.linalg.solve(directions[:, 1:], white))
    tone = _fixed(b"para", curve, struct.pack(">HH", 0 if len(curve) == 1 else 3, 0))
    tags = {
        b"desc": _text("The colour space of the original"),
        b"cprt": _text("No copyright"),
        b"wtpt": _fixed(b"XYZ ", _D50_XYZ),
        b"chad": _fixed(b"sf32", tuple(adapt.ravel())),
    }
    if grey:
        tags[b"kTRC"] = tone
    else:
        for letter, colorant in zip((b"r", b"g", b"b"), colorants.T, strict=True):
            tags |= {letter + b"XYZ": _fixed(b"XYZ ", tuple(colorant)), letter + b"TRC": tone}
    table, body, start = struct.pack(">I", len(tags)), b"", 132 + 12 * len(tags)
    for name, contents in tags.items():
        table += struct.pack(">4sII", name, start + len(body), len(contents))
        body += contents + bytes(-len(contents) % 4)
    spaces = (b"GRAY" if grey else b"RGB ") + b"XYZ "
    head = struct.pack(
        ">I4xI4s8s6H", start + len(body), 0x04300000, b"mntr", spaces, 2000, 1, 1, 0, 0, 0
    )
    return (head + b"acsp" + bytes(28) + _fixed(b"", _D50_XYZ)[4:]).ljust(128, b"\0") + table + body


def take_profile(metadata: Metadata, kind: str, model: str) -> bytes:
    """The profile for a file of that kind: the input's, or one made from its colour space."""
    profile, space = metadata.take(ICC) or b"", metadata.get(COLOUR_SPACE)
    if not (space and space.chromaticities and space.curve):
        return profile
    if profile or is_srgb(space) or space.home == kind:
        metadata.take(COLOUR_SPACE)
    elif model in ("grey", "rgb"):
        metadata.take(COLOUR_SPACE)
        with metadata.reading(COLOUR_SPACE.name):
            return _profile(space.chromaticities, space.curve, model == "grey")
    return profile
