"""One picture of a fill: the input, the hole, the result, and where its pixels came from."""

import numpy as np
from PIL import Image, ImageDraw

from .._codecs.picture import Picture
from .._codecs.pillow import from_pixels
from .._guide import viewing
from .._problem.checks import Array

# A panel's longest side has at most this many pixels.
_PANEL = 1000
_CAPTION = 16


def _viewable(picture: Picture, step: int, shown: viewing.Range) -> Array:
    colours = viewing.shown_bands(viewing.as_bytes(picture.colours[::step, ::step], shown), picture)
    return np.array(from_pixels(colours, picture.model).convert("RGB"))


def draw_report(
    before: Picture, after: Picture, hole: Array, origin: Array, index: Array
) -> Picture:
    step = -(-max(hole.shape) // _PANEL)
    hole, origin = hole[::step, ::step], origin[::step, ::step]
    original, result = (_viewable(p, step, viewing.shown_range(after)) for p in (before, after))
    marked, sources = original.copy(), result // 3
    marked[hole] = 255, 0, 255
    # Pixels of one offset share a colour, in the hole and, half as strong, where they came from.
    offsets = origin[hole].astype(np.int64) - step * np.argwhere(hole)
    colours = 64 + (offsets @ [[73, 151, 37], [199, 61, 113]]) % 192
    own = index[::step, ::step][hole] == 0
    taken = tuple((origin[hole][own] // step).T)
    sources[taken] = result[taken] // 2 + colours[own] // 2
    sources[hole] = colours

    panels = {"input": original, "hole": marked, "result": result, "origins": sources}
    width = max(hole.shape[1], 50) + 2
    page = Image.new("RGB", (width * len(panels), hole.shape[0] + _CAPTION), "white")
    for column, (caption, panel) in enumerate(panels.items()):
        page.paste(Image.fromarray(panel), (column * width, _CAPTION))
        ImageDraw.Draw(page).text((column * width + 2, 2), caption, "black")
    return Picture(np.asarray(page), "rgb", alpha=False, lossless=False)
