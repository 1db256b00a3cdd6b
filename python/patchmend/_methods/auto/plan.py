"""How much work a wide hole gets at each quality, and the scale at which it is done."""

import math
from dataclasses import dataclass, field, replace

from ..._core import DataWeights, Region
from ..._problem.geometry import Box

# A hole over this share of the picture spans many things, so it is laid out _FINER times as finely.
# The time of the layout grows with the square of that.
_LARGE_SHARE, _FINER = 0.115, 1.4
# A long hole counts as at most this many radii in size. A larger value widens the search and lowers
# its resolution.
_LONGEST = 3
# With a layout from the user, sources may lie this many times as far away.
_GUESSED_MARGIN = 1.5
# A lattice is laid out this many times as finely, and its sources lie this many times as far away.
# Its bars are narrow, so that their surroundings tell most of what they hide.
_COARSER, _LATTICE_MARGIN = 0.55, 0.6
# For the same reason, the fit to the ring has the weight _LATTICE_RING there, and the parts that
# find candidates are _LATTICE_PITCH radii wide.
_LATTICE_RING, _LATTICE_PITCH = 1, 1.2


@dataclass(frozen=True, kw_only=True)
class GuessPlan:
    prior_radius: float  # The offset prior works at the level where the hole has this radius.
    area: float  # The guess is a level finer than the layout if it has fewer pixels there.
    hypotheses: int  # This many voting fills are made.
    averaged: int  # This many of the best of them make the guess.
    iterations: int  # Each is updated this often with a wide search, and again with a local one.


@dataclass(frozen=True, kw_only=True)
class SymmetryPlan:
    radius: float  # Short periods are looked for at the level where the hole has this radius.
    seeds: int  # This many matches are grown into homographies.


@dataclass(frozen=True, kw_only=True)
class CandidatePlan:
    """How many candidates of each kind each part of the hole offers."""

    shifts: int
    mirrors: int
    warps: int
    symmetries: int
    turn_trials: int  # This many rotations are tried, and at most one is offered.
    pitch: float = 0.935  # A part is this many radii wide. Smaller parts give more candidates.
    offered: float = 2.8  # A candidate reaches so many radii. A longer reach allows larger pieces.


@dataclass(frozen=True, kw_only=True)
class LayoutPlan:
    radius: float  # The layout is made at the level where the hole has this radius.
    cycles: int  # The expansion goes through the candidates this often.
    weights: DataWeights = field(default_factory=DataWeights)


@dataclass(frozen=True, kw_only=True)
class RefiningPlan:
    levels: int  # This many levels below the layout's have a guide. Then comes the full size.
    band: int  # At each of them, a seam may move by this many pixels.
    healing: float  # This many new pieces are tried for each patch's length of seam.


@dataclass(frozen=True, kw_only=True)
class Plan:
    quality: str
    tries: int = 1  # This many layouts are finished, and the one with the best score is used.
    margin: float  # Sources may lie this many of the hole's sizes away.
    guess: GuessPlan
    symmetry: SymmetryPlan
    candidates: CandidatePlan
    layout: LayoutPlan
    refining: RefiningPlan
    blended_steps: float = 1  # Steps of this many times the usual height are blended away.

    def without_mirrors(self) -> "Plan":
        return replace(self, candidates=replace(self.candidates, mirrors=0))

    def for_guess(self) -> "Plan":
        """To follow a layout from the user, which may ask for anything that the picture has."""
        return replace(
            self,
            margin=_GUESSED_MARGIN * self.margin,
            guess=replace(self.guess, iterations=self.guess.iterations + 1),
            candidates=replace(self.candidates, shifts=2 * self.candidates.shifts),
            layout=replace(self.layout, radius=_FINER * self.layout.radius),
        )

    def for_share(self, share: float) -> "Plan":
        """For a hole over that share of the picture."""
        if share < _LARGE_SHARE:
            return self
        return replace(
            self,
            guess=replace(self.guess, area=_FINER**4 * self.guess.area, iterations=2),
            layout=replace(self.layout, radius=_FINER * self.layout.radius),
        )

    def for_lattice(self) -> "Plan":
        """For a hole such as a fence, which is too long to get the full effort everywhere."""
        guess, refining = self.guess, self.refining
        return replace(
            self,
            tries=1,
            margin=_LATTICE_MARGIN * self.margin,
            guess=replace(
                guess, prior_radius=_COARSER * guess.prior_radius, area=math.inf, hypotheses=1
            ),
            symmetry=replace(self.symmetry, seeds=self.symmetry.seeds // 2),
            candidates=replace(
                self.candidates,
                mirrors=0,
                warps=0,
                turn_trials=0,
                pitch=_LATTICE_PITCH,
                offered=_COARSER * self.candidates.offered,
            ),
            layout=LayoutPlan(
                radius=_COARSER * self.layout.radius,
                cycles=1,
                weights=DataWeights(ring=_LATTICE_RING),
            ),
            refining=replace(
                refining, levels=max(1, refining.levels - 1), healing=_COARSER**2 * refining.healing
            ),
            blended_steps=1 / _COARSER,
        )


PLANS = {
    "fast": Plan(
        quality="fast",
        margin=2.6,
        guess=GuessPlan(prior_radius=8, area=2500, hypotheses=2, averaged=2, iterations=1),
        symmetry=SymmetryPlan(radius=36, seeds=4),
        candidates=CandidatePlan(shifts=3, mirrors=1, warps=0, symmetries=1, turn_trials=30),
        layout=LayoutPlan(radius=15, cycles=1),
        refining=RefiningPlan(levels=1, band=2, healing=0.1),
    ),
    "balanced": Plan(
        quality="balanced",
        margin=3.1,
        guess=GuessPlan(prior_radius=12, area=6000, hypotheses=2, averaged=2, iterations=1),
        symmetry=SymmetryPlan(radius=50, seeds=10),
        candidates=CandidatePlan(shifts=4, mirrors=1, warps=1, symmetries=3, turn_trials=60),
        layout=LayoutPlan(radius=17, cycles=1),
        refining=RefiningPlan(levels=2, band=2, healing=0.3),
    ),
    "best": Plan(
        quality="best",
        tries=3,
        margin=3.1,
        guess=GuessPlan(prior_radius=17, area=40_000, hypotheses=3, averaged=2, iterations=2),
        symmetry=SymmetryPlan(radius=70, seeds=28),
        candidates=CandidatePlan(shifts=6, mirrors=2, warps=2, symmetries=5, turn_trials=400),
        layout=LayoutPlan(radius=27, cycles=2),
        refining=RefiningPlan(levels=3, band=3, healing=0.6),
    ),
}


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
