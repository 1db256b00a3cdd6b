"""The default method, which treats each part of the mask by its shape and its surroundings."""

from dataclasses import dataclass
from functools import partial
from typing import Literal

from ..._core import Context
from ..._problem.fill import Fill
from ..._problem.problem import Problem
from ..base import Method, option
from . import measured, photo
from .plan import PLANS, Hole

# No step looks further than this many pixels beyond the margin of the plan.
_LEAST_REACH = 128

_FILLS = {
    "photo": photo.fill,
    "data": measured.fill_data,
    "labels": measured.fill_labels,
    "depth": measured.fill_depth,
}


@dataclass(frozen=True, kw_only=True)
class Auto(Method):
    """Fill holes of any shape so that they look right, or suit the kind of data.

    Parameters
    ----------
    quality : {"fast", "balanced", "best"}, default "balanced"
        Trades time for quality. "best" gains most on patterns, such as a facade's.
    content : {"photo", "data", "labels", "depth"}, optional
        A "photo" gets the texture and grain of its surroundings. In "data", thin holes are as
        accurate as possible, with no invented grain. "labels" get only values that the source has.
        "depth" is data in which, between two surfaces, the farther (larger) one goes on. By
        default colour and 8-bit grey are photos, booleans are labels, and the rest is data.
    mirror : bool, default True
        Whether parts of the picture may be copied with left and right swapped. That rebuilds
        symmetric things. Turn it off if a shape or a word comes out backwards.

    Examples
    --------
    >>> Auto(quality="best", content="data")
    Auto(quality='best', content='data', mirror=True)
    """

    quality: Literal["fast", "balanced", "best"] = option(
        "balanced", "trades time for quality", choices=("fast", "balanced", "best")
    )
    content: Literal["photo", "data", "labels", "depth"] | None = option(
        None, "what the values are; by default told from their type", choices=tuple(_FILLS)
    )
    mirror: bool = option(True, "whether parts of the picture may be copied mirrored")

    def _reach(self, problem: Problem) -> int | None:
        if problem.references:  # they are matched to the whole picture
            return None
        plan = PLANS[self.quality].for_guess() if problem.steering else PLANS[self.quality]
        return int(plan.margin * Hole.measure(problem.hole, problem.frame).size) + _LEAST_REACH

    def _fill(self, context: Context, problem: Problem) -> Fill:
        plan = PLANS[self.quality] if self.mirror else PLANS[self.quality].without_mirrors()
        alone = partial(_FILLS[problem.likely_content], context, plan=plan)
        if not problem.references:
            return alone(problem)
        from . import references  # few fills need it, and it would add to the command's start

        return references.fill(context, problem, alone, plan)
