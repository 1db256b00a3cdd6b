"""Fills a hole with what other pictures show at its place.

Each view is aligned once more on the ring around the hole, and is not used if it disagrees there.
Those that are used become the pieces of a source map, which is rendered like any other.
"""

from collections.abc import Sequence

from .._core import Context
from .._problem.fill import Fill
from .._problem.problem import Problem
from . import rendering
from .alignment import RingAligner
from .exposure import ExposureMatcher
from .ring import Ring
from .selection import Selection
from .view import View
from .warp import Homography

# A view is used only if its misfit on the ring is below this. A higher bound uses views with
# parallax, and lets ghosts in.
_MOST_MISFIT = 0.4
# A warp that is within this many pixels of a shift by whole pixels is rendered as that shift.
_UNMOVED = 0.05


class ViewCompositor:
    """For a problem whose hole is one group of parts that lie together."""

    def __init__(self, context: Context, problem: Problem, weights: list[float]) -> None:
        """`weights` are those of the channels in the brightness."""
        self._context, self.problem, self.ring = context, problem, Ring.around_hole(problem)
        self._aligner = RingAligner(context, problem, self.ring, weights)
        self.selection = Selection(context, problem.hole)
        self.exposure = ExposureMatcher(problem, self.ring)

    def take_best(self, views: Sequence[View[Homography]], least_share: float) -> None:
        """Use few views that agree with the ring, each for more than that share of the hole."""

        def align(view: View[Homography]) -> Homography | None:
            fit = self._aligner.fit(view)
            if not fit.misfit < _MOST_MISFIT:
                return None
            return Homography(fit.transform).snapped(self.problem.hole.box, _UNMOVED)

        self.selection.add_best(views, align, least_share * self.problem.hole.area)

    @property
    def blends(self) -> bool:
        """A blend would make values that no class and no surface has."""
        return self.problem.content not in ("labels", "depth")

    def fill(self) -> Fill:
        if not (pieces := self.selection.pieces) or not self.blends:
            return rendering.copied(pieces)
        return rendering.blended(self._context, self.problem, self.ring, pieces, self.exposure)
