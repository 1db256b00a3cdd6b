"""Problems never change, and fills are painted last. So one problem can be given several fills."""

import numpy as np
import pytest
from helpers import box, disc, every_method, every_seed, landscape, mixed_mask, problem_of, scene

import patchmend
from patchmend._core import Context
from patchmend._methods import choose
from patchmend._methods.auto import wide
from patchmend._methods.auto.plan import PLANS
from patchmend._methods.auto.preparation import prepare_layout
from patchmend._problem.fill import CopiedPixels, Fill
from patchmend._problem.geometry import mask_of, region_of
from patchmend._problem.painting import painted
from patchmend._solving import fill_hole

CONTEXT = Context(1)
LEFT, RIGHT = box((60, 72), 10, 10, 20, 20), box((60, 72), 10, 40, 20, 50)


def plain_fill(mask, value):
    points = region_of(mask).points()
    values = np.full((len(points), 3), value, np.uint8)
    return Fill(region_of(mask), (CopiedPixels(points, 0 * points, values),))


def shown(problem):
    """All that may be read of it."""
    return problem.pixels[mask_of(problem.known, problem.frame)].tobytes(), problem.hole.area


@every_method
@pytest.mark.parametrize("dtype", ["u1", "f2"])
def test_a_problem_is_the_same_after_it_has_been_filled(method, dtype):
    """The mask is too tight, so `auto` also fills known pixels on its way."""
    image, mask = scene().astype(dtype), mixed_mask()
    image[17:42, 7:32] = 255
    problem = problem_of(image, mask)
    before = shown(problem)
    fills = [fill_hole(CONTEXT, problem, choose(method)) for _ in range(2)]
    assert bool(fills[0].halo.area) == (method == "auto")
    assert shown(problem) == before
    for fill in fills:
        np.testing.assert_array_equal(mask_of(fill.region, problem.frame), mask)
        np.testing.assert_array_equal(
            painted(CONTEXT, problem, fill), patchmend.inpaint(image, mask, method)
        )
    assert not problem.pixels.flags.writeable


def test_two_fills_of_one_problem_do_not_disturb_each_other():
    problem = problem_of(scene()[:, ::-1], LEFT | RIGHT)
    dark, light = (problem.after(CONTEXT, plain_fill(LEFT, value)) for value in (1, 250))
    both = dark.after(CONTEXT, plain_fill(RIGHT, 9))
    assert [set(it.pixels[LEFT].ravel()) for it in (dark, light, both)] == [{1}, {250}, {1}]
    assert [it.hole.area for it in (problem, dark, both)] == [200, 100, 0]


def test_a_picture_is_copied_once_for_all_stages_and_the_result():
    image = scene()
    problem = problem_of(image, LEFT | RIGHT)
    first = problem.after(CONTEXT, plain_fill(LEFT, 1))
    second = first.after(CONTEXT, plain_fill(RIGHT, 2))
    assert np.shares_memory(problem.pixels, image)
    assert not np.shares_memory(first.pixels, image)
    assert np.shares_memory(second.pixels, first.pixels)
    assert np.shares_memory(
        painted(CONTEXT, problem, plain_fill(LEFT | RIGHT, 3), last=True), first.pixels
    )


def test_what_a_stage_painted_outside_the_hole_is_not_in_the_result():
    problem = problem_of(scene(), LEFT)
    problem.without(region_of(RIGHT)).after(CONTEXT, plain_fill(RIGHT, 1))
    result = painted(CONTEXT, problem, plain_fill(LEFT, 3), last=True)
    np.testing.assert_array_equal(result, np.where(LEFT[..., None], 3, scene()))


@every_seed
def test_one_preparation_serves_several_seeds(seed):
    image, hole = landscape(160, 200, seed), disc((160, 200), 80, 100, 30)
    problem, method = problem_of(image, hole), patchmend.Auto(content="data")
    prepared = prepare_layout(CONTEXT, problem, PLANS["balanced"])
    for number in (seed + 1, seed):
        fill = wide.render(CONTEXT, problem, prepared, *wide.propose(CONTEXT, prepared, number))
        np.testing.assert_array_equal(
            painted(CONTEXT, problem, fill), patchmend.inpaint(image, hole, method, seed=number)
        )
