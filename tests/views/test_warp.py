"""A view's warp is an interface: choosing and rendering work with one that is no homography."""

from dataclasses import dataclass

import numpy as np
from helpers import disc, every_seed, landscape, problem_of, psnr

from patchmend._core import Context, Transform
from patchmend._problem.geometry import mask_of, region_of, widened
from patchmend._problem.painting import painted
from patchmend._views.compositor import ViewCompositor
from patchmend._views.view import View
from patchmend._views.warp import REACH, Sheet

FRAME = 0, 0, 120, 160


@dataclass(eq=False)
class RowShifts:
    """A dense warp, in which each row has moved to the right by its own number of pixels."""

    shifts: np.ndarray

    def nearest(self, points):
        return (points + np.outer(self.shifts[points[:, 0]], (0, 1))).astype(np.int32)

    def pulled(self, layer):
        return np.array([np.roll(row, -by, 0) for row, by in zip(layer, self.shifts, strict=True)])

    def covered(self, context, region, source):
        return region & region_of(self.pulled(mask_of(source, FRAME)))

    def sheet(self, pixels, source, box):
        top, left, bottom, right = widened(box, 2 * REACH, FRAME)
        part, shown = (
            self.pulled(it)[top:bottom, left:right] for it in (pixels, mask_of(source, FRAME))
        )
        return Sheet(part, region_of(shown), Transform.shift(-top, -left))


@every_seed
def test_a_dense_warp_is_matched_in_exposure_and_blended(seed):
    other, hole, context = landscape(120, 160, seed), disc((120, 160), 60, 80, 22), Context(1)
    warp = RowShifts(np.rint(6 * np.sin(np.arange(120) / 7)).astype(int))
    truth = np.rint(0.85 * warp.pulled(other)).astype(np.uint8)
    problem = problem_of(truth * ~hole[..., None], hole, reference=other)
    reference = problem.references[0]
    view = View(reference.id, reference.pixels, reference.source, reference.source, warp)
    compositor = ViewCompositor(context, problem, [1 / 3] * 3 + [0])
    compositor.selection.add_best([view], lambda it: it.warp, 0)
    fill = compositor.fill()
    assert psnr(painted(context, problem, fill), truth, hole) > 45
    ((points, origins, _, picture),) = fill.copies
    assert picture == 1
    np.testing.assert_array_equal(origins[:, 1] - points[:, 1], warp.shifts[points[:, 0]])
