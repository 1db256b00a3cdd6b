"""HDR10's light levels (SMPTE ST 2086 and CTA-861.3), in the forms that encoders take."""

import struct
from collections.abc import Mapping
from typing import NamedTuple

# The units in which streams and MP4 files count a chromaticity, and a candela a square metre.
_STEPS, _STEPS_OF_LIGHT = 50000, 10000


class LightLevels(NamedTuple):
    """Each is empty if the video does not state it."""

    chromaticities: tuple[float, ...]  # the display's: x and y of red, green, blue and white
    luminances: tuple[float, ...]  # the display's greatest and least, in candelas a square metre
    content: tuple[int, ...]  # the brightest pixel's, and the brightest frame's mean

    def _display(self, whole: bool) -> list[float]:
        """Green, blue, red, white and the luminances."""
        xy = self.chromaticities
        if not (xy and self.luminances):
            return []
        if not whole:
            return [*xy[2:6], *xy[:2], *xy[6:], *self.luminances]
        units = [_STEPS] * 8 + [_STEPS_OF_LIGHT] * 2
        return [round(it * unit) for it, unit in zip(self._display(False), units, strict=True)]

    def parameters(self, display_name: str, content_name: str, whole: bool) -> list[str]:
        """For x264 and x265, which take whole numbers, or for SVT-AV1."""
        found = []
        if display := self._display(whole):
            form = "{}=G({},{})B({},{})R({},{})WP({},{})L({},{})"
            found.append(form.format(display_name, *display))
        if self.content:
            found.append("{}={},{}".format(content_name, *self.content))
        return found

    def boxes(self) -> dict[bytes, bytes]:
        """For the sample entry of an MP4 file."""
        found = {}
        if display := self._display(True):
            found[b"mdcv"] = struct.pack(">8H2I", *display)
        if self.content:
            found[b"clli"] = struct.pack(">2H", *self.content)
        return found


def light_levels(side_data: Mapping[str, bytes]) -> LightLevels:
    """From FFmpeg's AVMasteringDisplayMetadata and AVContentLightMetadata, if they are sane."""
    xy = luminances = tuple[float, ...]()
    if data := side_data.get("MASTERING_DISPLAY_METADATA"):
        *parts, has_xy, has_luminances = struct.unpack_from("22i", data)
        values = [a / (b or 1) for a, b in zip(parts[::2], parts[1::2], strict=True)]
        if has_xy and 0 <= min(values[:8]) <= max(values[:8]) <= 1:
            xy = tuple(values[:8])
        if has_luminances and 0 <= min(values[8:]) <= max(values[8:]) < 2**16:
            luminances = values[9], values[8]
    data = side_data.get("CONTENT_LIGHT_LEVEL")
    content = struct.unpack_from("2I", data) if data else ()
    return LightLevels(xy, luminances, content if max(content, default=0) < 2**16 else ())
