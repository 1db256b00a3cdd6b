"""The path of one picture: prepare a problem, fill its hole, and paint the result."""

from typing import Any, NamedTuple

from ._core import Context
from ._methods import Method, choose
from ._problem.checks import thread_count
from ._problem.fill import Fill
from ._problem.given import given_of
from ._problem.options import StillOptions
from ._problem.painting import painted
from ._problem.prepare import prepare
from ._problem.problem import Problem
from ._problem.transparency import without_hidden_colours
from ._problem.wrapping import in_passes
from ._result import Result


class Solution(NamedTuple):
    result: Result[Any]
    tight_mask: bool  # whether the object was seen to reach beyond the mask


def fill_hole(context: Context, problem: Problem, method: Method) -> Fill:
    if not problem.hole.area:
        return Fill()

    def at_once(flat: Problem) -> Fill:
        return method._fill(context, without_hidden_colours(context, flat))

    return in_passes(context, problem, at_once) if problem.wrap else at_once(problem)


def solve_picture(image: object, mask: object, options: StillOptions) -> Solution:
    """For an array, a Pillow image or a decoded file. The result's image is of the same kind."""
    given = given_of(image, options, mask=mask)
    with Context(thread_count(options.threads), options.progress) as context:
        problem = prepare(context, given, mask, options)
        fill = fill_hole(context, problem, choose(options.method))
        values = painted(context, problem, fill, last=True)
    result: Result[Any] = Result(values, [it.pixels.shape[:2] for it in problem.pictures], fill)
    result.image = given.restore(values, problem.hole, result.apply)
    if options.progress is not None:
        options.progress(1.0)
    return Solution(result, fill.tight_mask)
