"""How the user's channels and number range become the bytes that methods match on."""

from typing import Literal

import numpy as np

from .. import _core
from .._problem.checks import Array
from .._problem.problem import RANGE_SAMPLE, Problem

Space = Literal["rgb", "three", "lab", "opponent"]

# Rows are a guide's bytes. Columns are red, green, blue, a fourth channel and a constant.
_SPACES: dict[Space, Array] = {
    "rgb": np.eye(4, 5),
    "lab": np.eye(4, 5),
    "three": np.eye(4, 5) * [1, 1, 1, 0, 0],
    "opponent": np.array(
        [
            [0.3, 0.5, 0.2, 0, 0],
            [1.6, -1.6, 0, 0, 128],
            [-0.7, -0.7, 1.4, 0, 128],
            [0, 0, 0, 1, 0],
        ]
    ),
}
# This share of the pixels may have its chroma clipped at each end. A smaller one dulls the rest.
_CHROMA_TAIL = 0.005
# From Y', Cb, Cr and a constant to red, green and blue. This is BT.709's matrix without its stretch
# of the range, so that what is brighter than legal white can still be told apart.
RGB_OF_YCBCR = np.array([[1, 0, 1.54, -197.1], [1, -0.183, -0.458, 82.0], [1, 1.815, 0, -232.3]])
_FOURTH_FOLDED_IN = np.array([[0.7, 0, 0, 0.3, 0], [0, 1, 0, 0, 0], [0, 0, 0.7, 0.3, 0], [0] * 5])


def usual_range(values: Array) -> tuple[float, float]:
    """The range without outliers. A value counts once, however often it marks missing data."""
    distinct = np.unique(values)
    tail = (len(distinct) + 6) // 10
    low, high = float(distinct[tail]), float(distinct[-1 - tail])
    usual = distinct[(distinct >= low - 2 * (high - low)) & (distinct <= high + 2 * (high - low))]
    low, high = float(usual[0]), float(usual[-1])
    room = high / 4 - low / 4  # so that an outlier does not look like the usual extreme
    return max(low - room, float(distinct[0])), min(high + room, float(distinct[-1]))


def _scaling(
    sample: Array, colours: int, outliers: bool, ycbcr: bool
) -> tuple[list[float], list[float]]:
    if sample.dtype == np.uint8 or ycbcr:
        return [0.0] * sample.shape[1], [256.0 ** (1 - sample.itemsize)] * sample.shape[1]
    channels = sample.T.astype(np.float64)
    ranges = [usual_range(c) if outliers else (float(c.min()), float(c.max())) for c in channels]
    ranges = [(0.0 if 0 < low < high / 4 else low, high) for low, high in ranges]
    pooled = min(low for low, _ in ranges[:colours]), max(high for _, high in ranges[:colours])
    if all(4 * (high - low) >= pooled[1] - pooled[0] for low, high in ranges[:colours]):
        ranges[:colours] = [pooled] * colours  # channels of one unit keep their proportions
    if colours < len(ranges):
        ranges[-1] = 0.0, ranges[-1][1]
    halves = [high / 2 - low / 2 for low, high in ranges]
    scales = [127.5 / max(half, 1e-300) if half else 1.0 for half in halves]
    return [low for low, _ in ranges], scales


def scales_of(
    sample: Array, alpha: bool, from_black: bool, outliers: bool, ycbcr: bool = False
) -> list[float]:
    """For each channel, the factor that takes its range to 255 grey steps.

    With `from_black` the range includes zero, as that of 8 bits does.
    """
    lows, scales = _scaling(sample, sample.shape[1] - alpha, outliers, ycbcr)
    if not from_black:
        return scales
    return [1 / (1 / scale + max(low, 0) / 255) for low, scale in zip(lows, scales, strict=True)]


def channel_scales(problem: Problem, *, from_black: bool) -> list[float]:
    """The scales of the problem's source."""
    sample = problem.sample(problem.source, 1 if problem.pixels.dtype == np.uint8 else RANGE_SAMPLE)
    return scales_of(sample, problem.alpha, from_black, problem.has_outliers, problem.ycbcr)


def _fit_chroma(rows: Array, scaled: Array) -> None:
    """Centre the two chroma bytes on the sample, and shrink them if it would not fit."""
    for row in rows[1:3]:
        values = np.sort((scaled * row[:-1]).sum(axis=1))
        tail = int(_CHROMA_TAIL * len(values))
        low, high = values[tail], values[-1 - tail]
        gain = 255 / max(high - low, 255)
        row[:-1] *= gain
        row[-1] = round(128 - gain * (low + high) / 2)


def _to_four(channels: int, colours: int) -> Array:
    """Rows that make red, green, blue, a fourth channel and the constant 1."""
    rows = np.zeros((5, channels + 1))
    rows[4, -1] = 1
    if colours == 1:
        rows[:3, 0] = 1
    elif colours == 2:
        rows[:3, :2] = [[1.0, 0.0], [0.5, 0.5], [0.0, 1.0]]
    else:
        for row, group in enumerate(np.array_split(np.arange(colours), min(colours, 4))):
            rows[row, group] = 1 / len(group)
    if colours < channels:
        rows[3, -2:] = -1, 255  # opaque is zero, so that a brightness gain leaves it alone
    return rows


def make_encoding(
    sample: Array, alpha: bool, space: Space, outliers: bool = True, ycbcr: bool = False
) -> _core.GuideEncoding:
    """The encoding for pixels like `sample`, which has shape (n, C)."""
    channels = sample.shape[1]
    colours = channels - alpha
    four = _to_four(channels, colours)
    if ycbcr:
        four[:3, [0, 1, 2, -1]] = RGB_OF_YCBCR
    mix = _FOURTH_FOLDED_IN if space == "three" and four[3].any() else _SPACES[space]
    if space == "lab" and colours == 1:
        mix = mix * [1, 0, 0, 1, 0]
    low, scale = _scaling(sample, colours, outliers, ycbcr)
    rows = mix @ four
    if space == "opponent":
        with np.errstate(over="ignore"):
            _fit_chroma(rows, ((sample - np.array(low)) * scale).clip(0, 255))
    return _core.GuideEncoding(low, scale, rows.ravel().tolist(), space == "lab" and colours == 3)
