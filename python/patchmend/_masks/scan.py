"""The dirt on a scan, by its infrared channel if it has one that helps, and else by its looks."""

from .._codecs.picture import Picture
from .._core import Context, Region
from .._problem.checks import Array
from . import infrared, specks
from .appearance import rgb_of
from .options import SpeckOptions


def dirt_on(
    context: Context, picture: Picture, options: SpeckOptions, channel: Array | None = None
) -> Region:
    size = options.size or specks.usual_size(picture.pixels)
    channel = infrared.channel_of(picture) if channel is None else channel
    if channel is not None:
        found = infrared.dirt(context, channel, picture.pixels[..., 0], size, options.sensitivity)
        if found is not None:
            return found
    return specks.specks(context, rgb_of(picture), size, options.shade, options.sensitivity)
