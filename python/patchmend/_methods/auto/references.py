"""`auto` with other pictures: what a second shot shows is copied, and any other is texture."""

from dataclasses import replace
from functools import partial

from ..._core import Context, Transform
from ..._problem.atlas import on_one_picture
from ..._problem.fill import Fill
from ..._problem.problem import Problem, SourcePicture, Stage, in_stages
from ..._problem.threads import parallel_map
from ..._views import registration
from ..._views.compositor import ViewCompositor
from ..._views.ring import groups
from ..._views.view import View
from ..._views.warp import REACH, Homography
from . import texture
from .plan import Plan

# A second shot is used only for more than this share of a hole. Less is not worth its seam.
_LEAST_SHARE = 0.01


def _second_shots(
    context: Context, problem: Problem, weights: list[float]
) -> list[View[Homography]]:
    """The references that show the picture's scene, the best first."""
    lumas = parallel_map(
        context,
        lambda it: registration.whole_luma(context, it.pixels, it.known, weights),
        problem.pictures,
    )

    def fit(other: SourcePicture) -> registration.Fit:
        (height, width), ours = other.frame[2:], problem.frame
        centred = Transform.shift((height - ours[2]) / 2, (width - ours[3]) / 2)
        return registration.register(context, lumas[0], lumas[other.id], centred, max(ours))

    def view(other: SourcePicture, found: registration.Fit) -> View[Homography]:
        core, warp = other.source.eroded(REACH, other.frame), Homography(found.transform)
        return View(other.id, other.pixels, other.source, core, warp, found.gain)

    fits = zip(problem.references, parallel_map(context, fit, problem.references), strict=True)
    return [view(*pair) for pair in sorted(fits, key=lambda pair: pair[1].misfit) if pair[1].holds]


def _from_second_shots(context: Context, problem: Problem) -> Fill:
    if not problem.known.area:
        return Fill()
    weights = registration.luma_weights(problem.pixels, problem.known, problem.alpha, problem.ycbcr)
    views, fills = _second_shots(context, problem, weights), []
    for group in groups(problem.hole) if views else ():
        compositor = ViewCompositor(context, problem.changed(hole=group), weights)
        compositor.take_best(views, _LEAST_SHARE)
        fills.append(compositor.fill() if compositor.blends else compositor.fill().unblended())
    return Fill.joined(fills)


def fill(context: Context, problem: Problem, alone: Stage, plan: Plan) -> Fill:
    """`alone` fills a problem that has no references."""

    def from_textures(rest: Problem) -> Fill:
        usable = rest.source.area and problem.likely_content == "photo"
        return texture.fill(context, rest, plan) if usable else Fill()

    def from_own_source(rest: Problem) -> Fill:
        if not rest.source.area:  # then the references are all that there is
            return on_one_picture(rest, alone)
        return alone(replace(rest, pictures=rest.pictures[:1]))

    stages = partial(_from_second_shots, context), from_textures, from_own_source
    return in_stages(context, problem, *stages)
