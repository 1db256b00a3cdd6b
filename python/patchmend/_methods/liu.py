"""Liu and Caselles, "Exemplar-based Image Inpainting using Multiscale Graph Cuts" (2013)."""

import math
from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np

from .. import _core
from .._core import Context
from .._guide.pyramid import pyramid
from .._guide.window import window_of
from .._problem.checks import Array
from .._problem.fill import Fill
from .._problem.problem import Problem
from .base import Method, documented, option

_SHIFTS = np.array([(0, 1), (1, 0), (0, -1), (-1, 0), (0, 0)], np.int32)
_COARSEST_SIDE, _COARSEST_PATCH = 80, 7
# Offsets reach at least this many pixels. For a thin hole, gamma * w_h would offer no choice.
_LEAST_RANGE = 8
# The hole is at least this many pixels deep at the coarsest level. A thinner one would mostly
# swell.
_LEAST_DEPTH = 3
# The default smoothness is the hole's depth over _DEPTH_PER_SMOOTHNESS, and at most
# _MOST_SMOOTHNESS. So in a thin hole the boundary term decides.
_DEPTH_PER_SMOOTHNESS, _MOST_SMOOTHNESS = 8, 4.0


def paper_sizes(pixels: int) -> tuple[int, int]:
    """The number of levels and the side of the patch, by the rules of section IV-A."""
    k = max(0.0, math.log2(pixels / _COARSEST_SIDE**2) / 2)
    return int(k) + 1, _COARSEST_PATCH + 2 * int(1.5 * k)


@documented
@dataclass(frozen=True, kw_only=True)
class Liu(Method):
    """Find a map of offsets by graph cuts, from coarse to fine.

    Examples
    --------
    >>> regularised = Liu(regulariser=20)
    """

    patch_size: int | None = option(
        None,
        "side of the boundary term's patch; by default from the image's size",
        3,
        201,
        odd=True,
    )
    levels: int | None = option(
        None, "levels of the pyramid; by default from the image's size", 1, 24
    )
    search_range: float = option(2.0, "gamma: the longest offset, over the hole's depth", 0.1, 1e6)
    max_labels: int = option(8000, "offsets are thinned evenly to this many", 9, 10**7)
    features: Literal["texture", "gradient", "colour"] = option(
        "texture",
        "what is compared besides colour (Fig. 7)",
        choices=("texture", "gradient", "colour"),
    )
    feature_weight: float = option(1.0, "weight of the gradient features beside colour", 0, 100)
    neighbours: Literal[4, 8] = option(
        4, "neighbourhood of the smoothness term", 4, 8, choices=(4, 8)
    )
    smoothness: float | None = option(
        None, "lambda: weight of the smoothness term; by default from the hole's depth", 0.0, 20
    )
    boundary_width: int = option(
        5, "how deep the boundary term applies at the coarsest level", 1, 100
    )
    falloff: float = option(0.25, "k1: the boundary term's weights are exp(-k1 d^2)", 0.001, 100)
    regulariser: float = option(0.0, "epsilon of eq. 9: 20 in the paper, or 0 for none", 0, 200)
    truncation: float = option(5.0, "k2 of eq. 9", 0, 50)
    offset_penalty: float = option(200.0, "beta1 of eq. 11; 0 for none", 0, 1e6)
    offset_falloff: float = option(0.25, "k2 of eq. 11", 0.0001, 100)
    cycles: int = option(1, "most cycles through the labels at each level", 1, 1000)

    _takes_references: ClassVar[bool] = False

    def _fill(self, context: Context, problem: Problem) -> Fill:
        most, usual = paper_sizes(problem.frame[2] * problem.frame[3])
        side, depth = self.patch_size or usual, problem.hole.depth(problem.frame)
        levels = self.levels or min(most, 1 + max(0, int(math.log2(depth / _LEAST_DEPTH))))
        reach = max(1.5 * self.search_range * depth, _LEAST_RANGE << (levels - 1))
        window = window_of(
            context,
            problem,
            problem.around(problem.hole, int(min(reach, max(problem.frame))) + side // 2),
            "three",
            8,
        )
        guides = pyramid(context, window.guide, levels, 0, gaussian=True)
        top = len(guides) - 1
        if self.features == "texture":
            self._paint_features(context, guides[0], guides[top], 2**top, 4)
        elif self.features == "gradient":
            self._paint_features(context, guides[top], guides[top], 1, 2)

        def energy(level: int) -> _core.LiuEnergy:
            # From the usual side at the full size down to 7 at the paper's coarsest level.
            shrunk = np.interp(level, [0, max(most - 1, 1)], [usual, _COARSEST_PATCH])
            stretch = max(1.0, side / usual)
            return _core.LiuEnergy(
                radius=min(side, round(shrunk * stretch)) // 2,
                band=self.boundary_width if level == top else 1,
                diagonals=self.neighbours == 8,
                falloff=self.falloff / stretch**2,
                smoothness=min(depth / _DEPTH_PER_SMOOTHNESS, _MOST_SMOOTHNESS)
                if self.smoothness is None
                else self.smoothness,
                regulariser=self.regulariser,
                truncation=self.truncation,
                penalty=self.offset_penalty,
                penalty_falloff=self.offset_falloff,
            )

        hole, offsets = self._start(context, guides[top], energy(top))
        all_energies = []
        for level in range(top, -1, -1):
            context.stage((top - level) / (top + 1), (top - level + 1) / (top + 1))
            guide = guides[level]
            if level < top:
                coarse, hole = hole, guide.hole()
                offsets = _doubled(coarse, offsets, hole)
                if self.features == "gradient":
                    self._paint_features(context, guide, guide, 1, 2)
            labels = _SHIFTS if level < top else self._labels(context, guide)
            offsets, energies = _core.liu(
                context, guide, energy(level), offsets, labels, level < top, self.cycles
            )
            all_energies += energies
        return window.fill(hole + offsets, all_energies)

    def _start(
        self, context: Context, guide: _core.GuideLevel, energy: _core.LiuEnergy
    ) -> tuple[Array, Array]:
        """The hole and its first offsets: the same problem's answer at half the size."""
        hole = guide.hole()
        nearest = guide.nearest_sources(context) - hole
        smaller = pyramid(context, guide, 2, 0, gaussian=True)[1:]
        if not smaller or np.abs(nearest).max() < 2 * _LEAST_DEPTH:
            return hole, nearest
        coarse, offsets = self._start(context, smaller[0], energy)
        labels = self._labels(context, smaller[0])
        offsets, _ = _core.liu(context, smaller[0], energy, offsets, labels, False, self.cycles + 1)
        return hole, _doubled(coarse, offsets, hole)

    def _labels(self, context: Context, guide: _core.GuideLevel) -> Array:
        """All offsets within gamma * w_h, in a spiral, so that each move can reuse the last."""
        w_h = np.hypot(*(guide.nearest_sources(context) - guide.hole()).T).max()
        reach = max(self.search_range * w_h, _LEAST_RANGE)
        halves = [int(min(reach, side - 1)) for side in guide.state.shape[:2]]
        count = min(math.pi * reach**2, math.prod(2 * half + 1 for half in halves))
        step = math.ceil(math.sqrt(count / self.max_labels))
        rows, columns = (step * np.arange(-(half // step), half // step + 1) for half in halves)
        grid = np.stack(np.meshgrid(rows, columns, indexing="ij"), axis=-1).reshape(-1, 2)
        lengths = (grid**2).sum(axis=1)
        order = np.lexsort((np.arctan2(*grid.T), np.sqrt(lengths).round()))
        labels: Array = grid[order[(lengths[order] > 0) & (lengths[order] <= reach**2)]]
        return labels.astype(np.int32)

    def _paint_features(
        self,
        context: Context,
        fine: _core.GuideLevel,
        coarse: _core.GuideLevel,
        block: int,
        count: int,
    ) -> None:
        """Write the first `count` of g_x, g_y, G_x and G_y, as means over blocks of `fine`."""
        height, width = coarse.state.shape[:2]
        known = fine.state[..., 0] & _core.KNOWN
        thrice = fine.pixels[..., 0].astype(np.int16) + fine.pixels[..., 1] + fine.pixels[..., 2]

        def block_sums(values: Array) -> Array:
            context.poll()
            padded = np.zeros((height * block, width * block), np.int16)
            padded[: values.shape[0], : values.shape[1]] = values
            rows = padded.reshape(height, block, -1).sum(axis=1, dtype=np.float32)
            sums: Array = sum(rows[:, k::block] for k in range(1, block)) + rows[:, ::block]
            return sums

        for byte, both, axis in (
            (3, known[:, 1:] & known[:, :-1], 1),
            (4, known[1:] & known[:-1], 0),
        ):
            slope = np.diff(thrice, axis=axis) * both
            scale = self.feature_weight / 3 / np.maximum(block_sums(both), 1)
            coarse.pixels[..., byte] = (128.5 + scale * block_sums(slope)).clip(0, 255)
            if count == 4:
                coarse.pixels[..., byte + 2] = (0.5 + scale * block_sums(np.abs(slope))).clip(
                    0, 255
                )


def _doubled(coarse_hole: Array, offsets: Array, hole: Array) -> Array:
    """Each pixel of the finer hole takes twice the offset of the pixel above it."""

    def keys(points: Array) -> Array:
        return np.asarray((points[:, 0].astype(np.int64) << 32) + points[:, 1])

    above: Array = offsets.take(np.searchsorted(keys(coarse_hole), keys(hole >> 1)), axis=0)
    return 2 * above
