"""How "copy from here" is put to a method: as a narrow source, and as a rough picture.

The rough picture is the shifted copy, with its light drawn to that around the hole by a membrane,
as in Pérez et al., Poisson Image Editing (2003).
"""

import math

import numpy as np
from PIL import Image

from ... import _core
from ..._core import Context, Region
from ..._problem.checks import Array
from ..._problem.geometry import frame_of, mask_of, widened
from ..._problem.pixels import in_type

# A fill may stray from the chosen place by _SLACK_PIXELS and _SLACK_SHARE of the root of its area.
# More lets it mend the seam with other pieces, and follow the choice less closely.
_SLACK_PIXELS, _SLACK_SHARE = 16, 0.15
# The membrane has about this many cells at most, and is solved in so many cycles.
_MOST_CELLS, _CYCLES = 40_000, 4
# Where the two places differ by over this many times the usual difference, they show different
# things and not different light. The membrane is held to that.
_MOST_DEVIATIONS = 3
# So weak a pull towards no change only settles a part that has no surroundings.
_SCREENING = 1e-6


def around_the_copy(hole: Region, offset: tuple[int, int]) -> Region:
    return hole.moved(*offset).dilated(_SLACK_PIXELS + int(_SLACK_SHARE * math.sqrt(hole.area)))


def _membrane(inside: Array, rim: Array, steps: Array) -> Array:
    """Values that are as smooth as can be `inside`, and equal to the (H, W, C) steps on its rim."""
    usual = np.median(steps[rim], axis=0)
    spread = _MOST_DEVIATIONS * np.median(np.abs(steps[rim] - usual), axis=0)
    membrane = np.where(rim[..., None], (steps - usual).clip(-spread, spread), 0)

    def beside(values: Array) -> Array:
        wide = np.pad(values, [(1, 1), (1, 1), (0, 0)][: values.ndim])
        return np.asarray(wide[:-2, 1:-1] + wide[2:, 1:-1] + wide[1:-1, :-2] + wide[1:-1, 2:])

    points, anchors = np.argwhere(inside).astype(np.int32), beside(rim * 1.0)[inside].tolist()
    pulls = np.pad(beside(membrane)[inside], [(0, 0), (0, -steps.shape[2] % 4)]).astype(np.float32)
    solved = [  # the core takes four channels at once
        _core.solve_poisson(Context(1), points, anchors, _SCREENING, it.copy(), _CYCLES)
        for it in np.split(pulls, pulls.shape[1] // 4, axis=1)
    ]
    membrane[inside] = np.hstack(solved)[:, : steps.shape[2]]
    return np.asarray(membrane + usual)


def rough_copy(colours: Array, hole: Region, usable: Region, offset: tuple[int, int]) -> Array:
    """The (H, W, C + 1) guess, which is transparent where the copy would not be `usable`."""
    frame, (down, right) = frame_of(colours), offset
    step = 1 + int(math.sqrt(Region(hole.box).area / _MOST_CELLS))
    top, left, bottom, end = box = widened(hole.box, 2 * step, frame)
    rows, columns = np.ogrid[top:bottom, left:end]
    copy = colours[(rows + down).clip(0, frame[2] - 1), (columns + right).clip(0, frame[3] - 1)]
    copy, has_copy = copy.astype(np.float32), mask_of(usable.moved(-down, -right), box)

    cells = np.s_[step // 2 :: step, step // 2 :: step]
    inside = mask_of(hole, box)[cells]
    rim = (has_copy & mask_of(usable & hole.dilated(2 * step), box))[cells]
    if rim.any() and inside.any():
        with np.errstate(all="ignore"):  # what is not usable may be no number
            steps = np.nan_to_num(colours[top:bottom, left:end][cells] - copy[cells])
            membrane = _membrane(inside, rim, steps).astype(np.float32)
        size = step * membrane.shape[1], step * membrane.shape[0]
        for channel in range(copy.shape[2]):
            plane = Image.fromarray(membrane[..., channel]).resize(size, Image.Resampling.BILINEAR)
            padded = np.pad(np.asarray(plane), (0, step), "edge")
            copy[..., channel] += padded[: copy.shape[0], : copy.shape[1]]

    guess = np.zeros((*frame[2:], colours.shape[2] + 1), colours.dtype)
    white = 1 if colours.dtype.kind == "f" else np.iinfo(colours.dtype).max
    copy = np.where(has_copy[..., None], copy, 0)
    guess[top:bottom, left:end, :-1] = in_type(copy.astype(np.float64), colours.dtype)
    guess[top:bottom, left:end, -1][has_copy] = white
    return guess
