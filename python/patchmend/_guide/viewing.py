"""Pictures of any depth and any bands as the bytes that a screen shows."""

import numpy as np

from .._codecs.picture import Picture
from .._problem.checks import Array
from .encoding import usual_range

Range = tuple[float, float]

# A picture's range is judged by a grid of about this many pixels a side.
_SAMPLE_SIDE = 256
# Deep colour with nothing brighter than this share of white uses only some of its bits.
_DARKEST = 1 / 8


def shown_range(picture: Picture, *, profiled: bool = False) -> Range:
    """The values for black and white: those of its type for a photograph, and else its own."""
    if picture.pixels.dtype == np.uint8:
        return 0, picture.white
    rows, columns = (1 + side // _SAMPLE_SIDE for side in picture.pixels.shape[:2])
    sample = picture.colours[::rows, ::columns]
    values = sample[np.isfinite(sample)].astype(np.float64)
    if picture.nodata is not None:
        values = values[values != picture.nodata]
    low, high = usual_range(values) if values.size else (0, 1)
    photograph = profiled or picture.model in ("rgb", "cmyk")
    if photograph and low >= 0 and _DARKEST * picture.white < high <= picture.white:
        return 0, picture.white
    return low, high


def as_bytes(values: Array, shown: Range) -> Array:
    low, high = shown
    if values.dtype == np.uint8 and shown == (0, 255):
        return values
    if values.dtype == np.uint16 and shown == (0, 65535):
        return (values >> 8).astype(np.uint8)
    with np.errstate(all="ignore"):  # in halves, since the range itself may overflow
        scaled: Array = np.multiply(values, 0.5, dtype=np.promote_types(values.dtype, np.float32))
        scaled -= low / 2
        scaled *= 255 / ((high / 2 - low / 2) or 1)
    np.fmin(np.fmax(scaled, 0, out=scaled), 255, out=scaled)  # NaN becomes black
    return np.asarray(np.rint(scaled, out=scaled), np.uint8)


def shown_bands(colours: Array, picture: Picture) -> Array:
    """Of bands that are no colours, the first three or the first."""
    if picture.model != "bands":
        return colours
    return colours[..., :3] if colours.shape[2] >= 3 else colours[..., :1]
