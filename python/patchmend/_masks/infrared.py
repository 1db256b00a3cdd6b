"""Dirt in a film scanner's infrared channel.

A colour film's dyes let infrared light through, and dirt does not. Only the cyan dye leaves a faint
image, which the red channel predicts. Silver blocks infrared too, so black-and-white film has none.
"""

import numpy as np
from PIL import Image

from .. import _core
from .._codecs.picture import Picture
from .._core import Context, Region
from .._problem.checks import Array
from .._problem.geometry import region_of

# Statistics come from a grid of about this many pixels a side.
_SAMPLE_SIDE = 300
# A fourth channel is infrared if its middle half spans less than _EVEN of its median, and less than
# _OPAQUE of it has its highest value. Alpha has that value nearly everywhere, or is uneven.
_EVEN, _OPAQUE = 0.3, 0.5
# Infrared that follows red with a steeper slope than this, in logarithms, shows a silver image.
_SILVER = 0.6
# Dirt takes away _LEAST_SHADE of the light, and so many deviations of the noise. Its edge has _EDGE
# of both.
_LEAST_SHADE, _DEVIATIONS, _EDGE = 0.08, 7, 0.45
# The mask reaches this many pixels beyond that, since the channels are never quite in register.
_MARGIN = 2
# The clean film is judged at a level at which the widest speck has about this many pixels.
_SPECK_PIXELS = 4


def _sample(plane: Array) -> Array:
    rows, columns = (1 + side // _SAMPLE_SIDE for side in plane.shape)
    return np.nan_to_num(plane[::rows, ::columns].astype(np.float64).ravel())


def channel_of(picture: Picture) -> Array | None:
    """Its infrared channel: the fourth of four, if that is even and yet no alpha."""
    if picture.pixels.shape[2] != 4 or picture.model == "cmyk":
        return None
    low, middle, high = np.quantile(values := _sample(picture.pixels[..., 3]), (0.25, 0.5, 0.75))
    is_even = high - low < _EVEN * middle and (values == values.max()).mean() < _OPAQUE
    return picture.pixels[..., 3] if is_even else None


def _logarithm(plane: Array) -> Array:
    """Of the values over their median."""
    with np.errstate(all="ignore"):
        ratios = (plane / (np.median(_sample(plane)) or 1)).astype(np.float32)
    return np.asarray(np.log(np.nan_to_num(ratios, nan=1).clip(0.02, 50)), order="C")


def _clean_film(context: Context, light: Array, size: float) -> Array:
    """The medians over squares that are much wider than a speck."""
    level = max(0, round(np.log2(min(size, max(light.shape)) / _SPECK_PIXELS)))
    steps = (128 + 256 * light).clip(0, 255).astype(np.uint8)
    medians = _core.medians(context, _core.reduced(context, steps, level), 2 * _SPECK_PIXELS)
    smooth = Image.fromarray(_core.blurred(context, medians.astype(np.float32), 1))
    whole = np.asarray(smooth.resize(light.shape[::-1], Image.Resampling.BILINEAR))
    return np.asarray((whole - 128) / 256)


def dirt(
    context: Context, infrared: Array, red: Array, size: float, sensitivity: float
) -> Region | None:
    """None if the channel shows the picture itself."""
    light, image = _logarithm(infrared), _logarithm(red)
    some_light, some_image = _sample(light), _sample(image)
    usual = np.abs(some_light) <= np.quantile(np.abs(some_light), 0.95)  # which leaves out the dirt
    covariance = np.cov(some_image[usual], some_light[usual], bias=True)
    if abs(slope := covariance[0, 1] / (covariance[0, 0] + 1e-6)) > _SILVER:
        return None
    light = _core.blurred(context, light - np.float32(slope) * image, 0.6)
    shade = _clean_film(context, light, size) - light
    noise = 1.48 * np.median(np.abs(_sample(shade)))
    needed = max(_LEAST_SHADE, _DEVIATIONS * noise) * 4 ** (0.5 - sensitivity)
    sure, edges = region_of(shade > needed), region_of(shade > _EDGE * needed)
    return _core.within_reach(edges & sure.dilated(_MARGIN), _MARGIN)
