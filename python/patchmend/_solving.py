"""The path of one picture: prepare a problem, fill its hole, and paint the result."""

from dataclasses import replace
from typing import Any, NamedTuple

from ._core import Context
from ._methods import Auto, Method, choose
from ._problem.checks import thread_count
from ._problem.fill import Fill
from ._problem.given import given_of
from ._problem.options import StillOptions
from ._problem.painting import painted
from ._problem.prepare import prepare
from ._problem.problem import Problem
from ._problem.transparency import without_hidden_colours
from ._problem.variation import Variation, seed_of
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

    if problem.is_sphere:
        from ._problem.sphere import on_sphere  # few fills need it

        blends = isinstance(method, Auto) and problem.likely_content in ("photo", "data")
        return on_sphere(context, problem, at_once, method._reach, blends)
    return in_passes(context, problem, at_once, method._reach) if problem.wrap else at_once(problem)


def solve_variations(
    image: object, mask: object, options: StillOptions, count: int
) -> list[Solution]:
    """For an array, a Pillow image or a decoded file. The results' images are of the same kind."""
    given, variation, solutions = given_of(image, options, mask=mask), Variation(0, count), []
    with Context(thread_count(options.threads), options.progress) as context:
        problem = prepare(context, given, mask, options)
        for number in range(count):
            own = replace(
                problem,
                seed=seed_of(problem.seed, number),
                variation=replace(variation, number=number),
            )
            fill = fill_hole(context, own, choose(options.method))
            values = painted(context, problem, fill, last=number == count - 1)
            result: Result[Any] = Result(
                values, [it.pixels.shape[:2] for it in problem.pictures], fill
            )
            result.image = given.restore(values, problem.hole, result.apply)
            solutions.append(Solution(result, fill.tight_mask))
    if options.progress is not None:
        options.progress(1.0)
    return solutions


def solve_picture(image: object, mask: object, options: StillOptions) -> Solution:
    return solve_variations(image, mask, options, 1)[0]
