"""How much work a wide hole gets at each quality, and the scale at which it is done."""

import math
from dataclasses import dataclass, replace

from ..._core import Region
from ..._engine.job import Box

# A hole over this share of the picture spans many things, and is laid out so many times finer. The
# time of the layout grows with the square of that.
_LARGE_SHARE, _FINER = 0.115, 1.4


@dataclass(frozen=True, kw_only=True)
class Plan:
    margin: float  # how far sources may lie, over the hole's size
    prior_radius: float  # of the hole at the level of the offset prior
    layout_radius: float  # and at that of the layout
    symmetry_radius: float  # and at that where symmetries are looked for
    guess_area: float  # the guess is a level finer than the layout if it has fewer pixels there
    hypotheses: int  # voting fills
    averaged: int  # the best so many of them make the guess
    iterations: int  # of each with a wide search, and again with a local one
    shifts: int  # candidates for each part of the hole
    mirrors: int
    warps: int
    symmetries: int
    turn_trials: int
    symmetry_seeds: int
    cycles: int  # of the expansion
    finer_levels: int  # below the layout's that have a guide; from there it goes to the full size
    band: int  # how far a seam may move at each finer level
    healing: float  # new pieces tried, for each patch's length of seam

    def for_share(self, share: float) -> "Plan":
        """For a hole over that share of the picture."""
        if share < _LARGE_SHARE:
            return self
        return replace(
            self,
            layout_radius=_FINER * self.layout_radius,
            guess_area=_FINER**4 * self.guess_area,
            iterations=2,
        )


PLANS = {
    "fast": Plan(
        margin=2.6,
        prior_radius=8,
        layout_radius=15,
        guess_area=2500,
        symmetry_radius=36,
        hypotheses=2,
        averaged=2,
        iterations=1,
        shifts=3,
        mirrors=1,
        warps=0,
        symmetries=1,
        turn_trials=30,
        symmetry_seeds=4,
        cycles=1,
        finer_levels=1,
        band=2,
        healing=0.1,
    ),
    "balanced": Plan(
        margin=3.1,
        prior_radius=12,
        layout_radius=17,
        guess_area=6000,
        symmetry_radius=50,
        hypotheses=2,
        averaged=2,
        iterations=1,
        shifts=4,
        mirrors=1,
        warps=1,
        symmetries=3,
        turn_trials=120,
        symmetry_seeds=10,
        cycles=1,
        finer_levels=2,
        band=2,
        healing=0.3,
    ),
    "best": Plan(
        margin=3.1,
        prior_radius=17,
        layout_radius=27,
        guess_area=40_000,
        symmetry_radius=70,
        hypotheses=3,
        averaged=2,
        iterations=2,
        shifts=6,
        mirrors=2,
        warps=2,
        symmetries=5,
        turn_trials=400,
        symmetry_seeds=28,
        cycles=2,
        finer_levels=3,
        band=3,
        healing=0.6,
    ),
}
_LONGEST = 3  # a hole's size over its radius: more looks further around a long hole, and coarser


@dataclass(frozen=True)
class Hole:
    """A wide hole, with the lengths that all others follow."""

    region: Region
    radius: int  # the largest distance from one of its pixels to the rest of the picture
    size: float  # the radius, or more for a long hole
    scale: float  # about a piece's radius: less than either of those along the picture's border

    @classmethod
    def measure(cls, region: Region, frame: Box) -> "Hole":
        radius = region.depth(frame)
        size = max(radius, min(math.sqrt(region.area) / 2, _LONGEST * radius))
        touches = any(ours == theirs for ours, theirs in zip(region.box, frame, strict=True))
        inscribed = region.depth((-1, -1, frame[2] + 1, frame[3] + 1)) if touches else radius
        return cls(region, radius, size, math.sqrt(inscribed * min(size, _LONGEST * inscribed)))


def level_for(length: float, wanted: float) -> int:
    """The level of the pyramid at which a length is nearest to the one wanted."""
    return max(0, round(math.log2(length / wanted)))
