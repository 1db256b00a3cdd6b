"""A frame's samples as a picture to fill, and the fill back in the frame.

The fill works on the video's own values, and only samples in the hole are written back. So nothing
is clipped to the colours of RGB, and a lossless video stays exact.
"""

import re
import threading
from typing import Any, NamedTuple

import av
import numpy as np
from av.video.reformatter import Interpolation, VideoReformatter

from ..geometry import turned, turned_back
from ..picture import Array, Model, Picture

FULL_RANGE, LIMITED_RANGE, BT709, UNSTATED = 2, 1, 1, 2  # as FFmpeg numbers them

_PLANAR = re.compile(r"(yuv[aj]?4..p|gbra?p|gray)((9|10|12|14|16)le)?")
_SUBSAMPLINGS = {(4, 4): "444", (2, 4): "422", (2, 2): "420", (1, 4): "411"}  # by `chroma_of`
_EXACT = 0xC2000  # swscale's BITEXACT, ACCURATE_RND and FULL_CHR_H_INT, or colours would shift
# The matrices that swscale converts, with its own numbers. One that is not stated is BT.601's.
_MATRICES = {1: 1, 2: 5, 4: 4, 5: 5, 6: 5, 7: 7, 9: 9}
_NO_MATRIX = 0, 3  # "RGB" and "reserved", which some files state for Y'CbCr


class ColourCoding(NamedTuple):
    """How Y'CbCr stands for colours, by FFmpeg's numbers."""

    matrix: int
    range: int


class _Samples(NamedTuple):
    """Those of a frame that a hole changes."""

    rows: Array  # of the hole's pixels, and of those that share their colour
    columns: Array
    inside: Array  # whether each lies in the hole
    cells: tuple[Array, Array]  # the rows and the columns of their samples of colour
    which: Array  # for each pixel, its number among those


def bits_of(layout: Any) -> int:
    return 16 if layout.is_bayer and "16" in layout.name else max(p.bits for p in layout.components)


def has_alpha(layout: Any) -> bool:
    return not layout.has_palette and any(part.is_alpha for part in layout.components)


def model_of(layout: Any) -> Model:
    if layout.is_rgb or layout.has_palette or layout.name.startswith(("xyz", "ya")):
        return "rgb"
    return "grey" if len(layout.components) == 1 else "ycbcr"


def chroma_of(layout: Any) -> tuple[int, int]:
    """How many samples of colour it has for four columns, and for four rows."""
    return layout.chroma_width(4), layout.chroma_height(4)


def is_planar(name: str) -> bool:
    """Whether the pixel format has a plane of plain integers for each channel."""
    return bool(_PLANAR.fullmatch(name))


def _planar_form(frame: Any) -> str:
    """The planar pixel format that holds the frame's values."""
    layout = frame.format
    if is_planar(layout.name):
        return str(layout.name)
    clear = layout.has_palette and frame.to_ndarray(format="rgba")[..., 3].min() < 255
    alpha = "a" * (has_alpha(layout) or bool(clear))
    family = {
        "rgb": f"gbr{alpha}p",
        "grey": "gray",
        "ycbcr": f"yuv{alpha}{_SUBSAMPLINGS.get(chroma_of(layout), '444')}p",
    }[model_of(layout)]
    depths = [f"{bits}le" * (bits > 8) for bits in (8, 10, 12) if bits >= bits_of(layout)]
    names = (family + depth for depth in (*depths, "16le"))
    return next((name for name in names if name in av.video.format.names), f"yuv{alpha}444p16le")


class Planes:
    """For frames like the first of a video, which is shown in that EXIF orientation."""

    def __init__(self, first: Any, orientation: int) -> None:
        self._converters: dict[tuple[str, str, int], Any] = {}  # each thread has its own
        self._painted: tuple[Array, _Samples] | None = None  # the last hole
        self.orientation, self._size = orientation, (first.height, first.width)
        self.layout = av.VideoFormat(_planar_form(first))
        self.model, self.alpha = model_of(self.layout), has_alpha(self.layout)
        self.bits = bits_of(self.layout)
        # Deeper values are moved to the top of 16 bits, so that all have one range.
        self._dtype, self._shift = ("u1", 0) if self.bits == 8 else ("<u2", 16 - self.bits)
        self._rgb = (("rgb24", "rgba"), ("rgb48le", "rgba64le"))[self.bits > 8][self.alpha]
        is_full = first.color_range == FULL_RANGE or "yuvj" in self.layout.name
        is_full |= self.model != "ycbcr"
        is_impossible = self.model == "ycbcr" and first.colorspace in _NO_MATRIX
        matrix = UNSTATED if is_impossible else first.colorspace
        self.coding = ColourCoding(matrix, FULL_RANGE if is_full else LIMITED_RANGE)
        across, down = (4 // count for count in chroma_of(self.layout))
        rows = np.arange(first.height)
        # Each field of an interlaced frame has its own rows of colour.
        by_fields = first.interlaced_frame and down == 2 and first.height % 4 == 0
        self._chroma_rows = rows // 4 * 2 + rows % 2 if by_fields else rows // down
        self._across, self._is_subsampled = across, (across, down) != (1, 1)

    def converted(
        self, frame: Any, layout: str, coding: ColourCoding | None = None, smooth: bool = False
    ) -> Any:
        """In another pixel format, and if that is Y'CbCr, in another coding.

        Samples of colour are repeated, so that none leaks out of a hole, unless `smooth` is set.
        """
        coding, new = coding or self.coding, av.VideoFormat(layout)
        if frame.format.name == layout and coding == self.coding:
            return frame
        how = Interpolation.BILINEAR if smooth else Interpolation.POINT
        if chroma_of(new) < chroma_of(frame.format):
            how = Interpolation.AREA
        key = frame.format.name, layout, threading.get_ident()
        return self._converters.setdefault(key, VideoReformatter()).reformat(
            frame,
            format=layout,
            interpolation=how | _EXACT,
            src_colorspace=_MATRICES.get(self.coding.matrix, BT709),
            dst_colorspace=_MATRICES.get(coding.matrix, BT709),
            src_color_range=self.coding.range if model_of(frame.format) == "ycbcr" else FULL_RANGE,
            dst_color_range=coding.range if model_of(new) == "ycbcr" else FULL_RANGE,
        )

    def chroma_siting(self, frame: Any) -> str:
        """Where the samples of colour lie, by FFmpeg's name. Empty if in the middle or not said.

        PyAV does not tell, so it is read off two ramps that swscale enlarges.
        """
        if self.model != "ycbcr" or not self._is_subsampled:
            return ""
        ramps = frame.reformat(32 + 2 * (frame.width == 32), 32, "yuv420p")  # a new frame
        planes = [np.frombuffer(it, "u1").reshape(16, -1)[:, :16] for it in ramps.planes[1:]]
        planes[1][:], planes[0][:] = 16 * np.indices((16, 16))
        middle = ramps.to_ndarray(format="yuv444p", interpolation=Interpolation.BILINEAR | _EXACT)
        _, across, down = ((130 - int(it)) // 4 for it in middle[:, 16, 16])  # in half pixels
        return {0: "top", 2: "bottom"}.get(down, "") + "left" * (across == 0)

    def planar(self, frame: Any) -> Any:
        """The other methods take a frame in this form."""
        return self.converted(frame, self.layout.name)

    def _channels(self, frame: Any) -> list[Array]:
        """Views of the planes, in the order of a picture's channels."""
        planes = [frame.planes[part.plane] for part in self.layout.components]
        rows = (np.frombuffer(it, self._dtype).reshape(it.height, -1) for it in planes)
        pairs = zip(rows, planes, strict=True)  # some decoders store the rows from the bottom up
        return [values[:: np.sign(it.line_size), : it.width] for values, it in pairs]

    def _is_chroma(self, channel: int) -> bool:
        return self._is_subsampled and channel in (1, 2)

    def _picture(self, stored: Array, model: Model) -> Picture:
        picture = Picture(turned(stored, self.orientation), model, self.alpha)
        picture.metadata.orientation = self.orientation
        return picture

    def picture(self, frame: Any) -> Picture:
        """Upright, with each sample of colour repeated for its pixels."""
        channels = self._channels(frame)
        pixels = np.empty((frame.height, frame.width, len(channels)), self._dtype)
        for channel, values in enumerate(channels):
            values = values << self._shift if self._shift else values
            if not self._is_chroma(channel):
                pixels[..., channel] = values
                continue
            values = values[self._chroma_rows]
            for first in range(self._across):
                columns = pixels[:, first :: self._across, channel]
                columns[:] = values[:, : columns.shape[1]]
        return self._picture(pixels, self.model)

    def shown(self, frame: Any, smooth: bool = False) -> Picture:
        """Upright, in RGB of 8 or 16 bits."""
        return self._picture(self.converted(frame, self._rgb, smooth=smooth).to_ndarray(), "rgb")

    def like_a_frame(self, rgb: Array) -> Array:
        """From pixels like those of `shown` to pixels like those of `picture`."""
        depth = f"{self.bits}le" * (self.bits > 8)
        layout = self.layout.name
        if self.model == "ycbcr":
            layout = f"yuv{'a' * self.alpha}444p{depth}"
        frame = av.VideoFrame.from_ndarray(np.ascontiguousarray(rgb), self._rgb)
        return np.asarray(np.dstack(self._channels(self.converted(frame, layout))) << self._shift)

    def _stored_places(self, mask: Array) -> tuple[Array, Array]:
        """The rows and the columns of an upright mask's pixels, in the frame as it is stored."""
        return np.divmod(np.flatnonzero(turned_back(mask, self.orientation)), self._size[1])

    def with_shared_colour(self, hole: Array) -> Array:
        """The hole, and the pixels that share a sample of colour with it."""
        if not self._is_subsampled:
            return hole
        rows, columns = self._stored_places(hole)
        height, width = self._size
        cells = np.zeros((self._chroma_rows.max() + 1, -(-width // self._across)), bool)
        cells[self._chroma_rows[rows], columns // self._across] = True
        wider = cells.repeat(self._across, 1)[self._chroma_rows[:height], :width]
        return turned(wider, self.orientation)

    def _samples(self, hole: Array) -> _Samples:
        """They are kept, since most holes stay the same from frame to frame."""
        if not self._painted or self._painted[0] is not hole:
            rows, columns = self._stored_places(self.with_shared_colour(hole))
            places = self._chroma_rows[rows] * self._size[1] + columns // self._across
            cells, which = np.unique(places, return_inverse=True)
            inside = turned_back(hole, self.orientation)[rows, columns]
            samples = _Samples(rows, columns, inside, np.divmod(cells, self._size[1]), which)
            self._painted = hole, samples
        return self._painted[1]

    def paint(self, frame: Any, filled: Array, hole: Array) -> None:
        """Write the hole's samples into the frame. A sample of colour is its pixels' mean."""
        rows, columns, inside, cells, which = self._samples(hole)
        if not len(rows):
            return
        frame.make_writable()  # the decoder may still need what it showed
        values = turned_back(filled, self.orientation)[rows, columns] / (1 << self._shift)
        for channel, plane in enumerate(self._channels(frame)):
            if self._is_chroma(channel):
                where, new = cells, np.bincount(which, values[:, channel]) / np.bincount(which)
            else:
                where, new = (rows[inside], columns[inside]), values[inside, channel]
            plane[where] = np.rint(new).clip(0, 2**self.bits - 1)
