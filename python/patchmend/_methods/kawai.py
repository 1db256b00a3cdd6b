"""Kawai, Sato and Yokoya, "Image Inpainting Considering Brightness Change and Spatial Locality of
Textures" (2008), and the energy of Wexler, Shechtman and Irani (2004) that it extends."""

import math
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

import numpy as np

from .. import _core
from .._core import Context
from .._guide.pyramid import pyramid
from .._guide.window import window_of
from .._problem.atlas import on_one_picture
from .._problem.fill import Fill
from .._problem.problem import Problem
from .base import Method, documented, option

# The distances of the paper's Table 1 are for pictures of _PAPER_SIDE pixels a side, and reach out
# of holes that are _PAPER_DEPTH pixels deep.
_PAPER_SIDE, _PAPER_DEPTH = 200, 14
# A guide's SSD sums over this many channels, where the paper's has one intensity.
_CHANNELS = 3
# The search sweeps the field this often for each update of the pixels.
_SWEEPS = 2


@dataclass(frozen=True, kw_only=True)
class _Windows(Method):
    """Alternate a search for each window's match with an update of the pixels."""

    patch_size: int = option(9, "side of a window", 3, 51, odd=True)
    final_patch_size: int = option(3, "side that windows shrink to at full size", 3, 51, odd=True)
    boundary_weight: float = option(8.0, "c: a window at depth d weighs c^-d", 1, 100)
    levels: int | None = option(
        None, "levels of the pyramid; by default from the hole's depth", 1, 24
    )
    iterations: int = option(
        30, "most updates at the coarsest level; halved at each finer one", 1, 10_000
    )
    min_gain: float = option(0.005, "stop when the energy falls by less than this share", 0, 1)
    search: Literal["patchmatch", "exhaustive"] = option(
        "patchmatch", "how matches are found", choices=("patchmatch", "exhaustive")
    )
    similarity_width: float = option(
        0.1, "sigma^2 of a vote's weight, over the costs' 75th percentile; 0 for none", 0, 100
    )
    acceptance_ratio: float = option(
        0.6, "PatchMatch takes a random match only below this share of the cost so far", 0.01, 1
    )

    def _terms(self, scale: float) -> dict[str, Any]:
        """What a match costs besides its SSD, at a level `scale` times the size of the paper's."""
        return {}

    def _cost(self, scale: float) -> _core.MatchCost:
        return _core.MatchCost(
            similarity_width=self.similarity_width,
            acceptance_ratio=self.acceptance_ratio,
            **self._terms(scale),
        )

    def _fill(self, context: Context, problem: Problem) -> Fill:
        return on_one_picture(problem, partial(self._coarse_to_fine, context))

    def _coarse_to_fine(self, context: Context, problem: Problem) -> Fill:
        window = window_of(context, problem, problem.frame, "rgb", 8)
        radius = window.fitting_radius(self.patch_size // 2)
        if not radius:
            return window.nearest_fill(context)
        depth = problem.hole.depth(problem.frame)
        scale = max(math.sqrt(window.guide.state.size) / _PAPER_SIDE, depth / _PAPER_DEPTH)
        levels = self.levels or 1 + max(0, round(math.log2(depth / radius)))
        guides = pyramid(context, window.guide, levels, radius)
        steps = [(level, radius) for level in reversed(range(len(guides)))]
        steps += [(0, smaller) for smaller in range(radius - 1, self.final_patch_size // 2 - 1, -1)]

        field: _core.NearestNeighbourField | None = None
        energies = []
        for step, (level, radius) in enumerate(steps):
            context.stage(step / len(steps), (step + 1) / len(steps))
            guide = guides[level]
            grid = _core.PatchGrid(context, guide, radius, 1, self.boundary_weight)
            coarser = field
            field = _core.NearestNeighbourField(
                grid, self._cost(scale / 2**level), problem.seed, step
            )
            if coarser is None:
                _start_from_boundary_mean(context, field, guide)
            else:
                field.upsample(context, coarser, 2 if steps[step - 1][0] > level else 1)
            energies += self._em_iterate(context, field, max(guide.state.shape), step)
        assert field is not None
        brightened = 1 if problem.ycbcr else problem.colours  # the channels that a gain scales
        _, origins, values = _core.vote(
            context, field.sources(), window.guide, window.pixels, window.encoding, brightened
        )
        return window.fill(origins, energies, values)

    def _em_iterate(
        self, context: Context, field: _core.NearestNeighbourField, side: int, step: int
    ) -> list[float]:
        """Returns the energy after each update."""
        energies = [math.inf]
        for iteration in range(max(self.iterations >> step, min(self.iterations, 2))):
            if self.search == "exhaustive":
                energy = field.search_all(context)
            else:
                sweeps = _SWEEPS * (4 if step == iteration == 0 else 1)
                energy = min(field.search(context, side) for _ in range(sweeps))
            field.vote(context)
            energies.append(energy)
            if energy >= energies[-2] * (1 - self.min_gain):
                break
        return energies[1:]


def _start_from_boundary_mean(
    context: Context, field: _core.NearestNeighbourField, guide: _core.GuideLevel
) -> None:
    """Of the source pixels beside the hole, or if there are none, of those nearest to it."""
    hole, source = (guide.state[..., 0] & bit > 0 for bit in (_core.HOLE, _core.SOURCE))
    around = np.pad(hole, 1)
    edge = source & (around[:-2, 1:-1] | around[2:, 1:-1] | around[1:-1, :-2] | around[1:-1, 2:])
    colours = guide.pixels[edge if edge.any() else tuple(guide.nearest_sources(context).T)]
    field.estimate[tuple((guide.hole() - field.box[:2]).T)] = colours.mean(axis=0).round()


@documented
@dataclass(frozen=True, kw_only=True)
class Wexler(_Windows):
    """Make every window over the hole resemble some window of the source.

    Examples
    --------
    >>> as_in_kawais_paper = Wexler(search="exhaustive", similarity_width=0)
    """


@documented
@dataclass(frozen=True, kw_only=True)
class Kawai(_Windows):
    """Wexler's energy, with matches that may change brightness and should lie near.

    Examples
    --------
    >>> locality_alone = Kawai(brightness=False)
    """

    brightness: bool = option(True, "scale a match to its window's brightness (eq. 6 to 8)")
    brightness_limit: float = option(0.1, "D: how far that scale may be from 1", 0, 0.9)
    locality: bool = option(True, "charge for a match's distance (eq. 9)")
    locality_weight: float = option(120.0, "w_dis: the most that distance costs a pixel", 0, 1e6)
    locality_slope: float = option(0.4, "K: the sigmoid's slope, in a 200-pixel picture", 0, 100)
    locality_reach: float = option(20.0, "X0: the sigmoid's middle, in a 200-pixel picture", 0, 1e6)

    def _terms(self, scale: float) -> dict[str, Any]:
        return {
            "locality_weight": _CHANNELS * self.locality_weight * self.locality,
            "locality_slope": self.locality_slope / scale,
            "locality_reach": self.locality_reach * scale,
            "gain_limit": self.brightness_limit * self.brightness,
        }
