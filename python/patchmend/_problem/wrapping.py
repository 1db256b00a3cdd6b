"""Pictures whose opposite edges meet.

The picture is rolled so that its edges fall where the hole is not. If the hole goes all the way
round, a band along them is left for a second pass, in which they lie on the other side. Of a method
that looks only so far, only the window that it reaches is rolled.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import product

import numpy as np

from .._core import Context, Region
from .checks import Array
from .fill import CopiedPixels, Fill
from .geometry import Box, frame_of, mask_of
from .pixels import PixelStore, paint, values_at
from .problem import Problem, Stage, in_stages
from .steering import Steering
from .variation import ONLY

# The edges are rolled into a gap of the hole if it is at least this many rows or columns wide.
_LEAST_GAP = 8
# Otherwise a pass leaves a band on each side of them, which is this many of the hole's radii wide,
# and at least this many pixels.
_BAND, _LEAST_BAND = 2, 16

# How many pixels around its hole a method looks at, or None if that may be all of the picture.
Reach = Callable[[Problem], int | None]

_AXES = {None: (), "x": (1,), "y": (0,), "xy": (0, 1), "sphere": (1,)}
_WRAPS = '"x", "y", "xy", "sphere" or None'


def axes_of(wrap: object) -> tuple[int, ...]:
    if wrap is not None and not isinstance(wrap, str):
        raise TypeError(f"wrap must be {_WRAPS}, got {wrap!r}")
    if wrap not in _AXES:
        raise ValueError(f"wrap must be {_WRAPS}, got {wrap!r}")
    return _AXES[wrap]


def folded(region: Region, frame: Box, axes: tuple[int, ...]) -> Region:
    """Into the frame, from up to its own size beyond it."""
    steps = [(-frame[2 + axis], 0, frame[2 + axis]) if axis in axes else (0,) for axis in (0, 1)]
    return Region.union([region.moved(*step).within(frame) for step in product(*steps)])


def _cuts(counts: Array, radius: int) -> list[tuple[int, int]]:
    """Where the edges lie in each pass, and how wide a band it leaves. `counts` are the hole's."""
    size, taken = len(counts), np.flatnonzero(counts)
    gaps = np.diff(taken, append=taken[0] + size) - 1
    if (widest := int(gaps.max())) >= _LEAST_GAP:
        return [((int(taken[gaps.argmax()]) + 1 + widest // 2) % size, 0)]
    first, band = int(counts.argmin()), min(size // 4, max(_LEAST_BAND, _BAND * radius))
    return [(first, band), ((first + size // 2) % size, band)]


def _passes(problem: Problem) -> Iterator[tuple[tuple[int, int], Box]]:
    """For each: the pixel that is rolled to the corner, and the box whose fill is then kept."""
    hole, frame = problem.hole, problem.frame

    def cuts(axis: int) -> list[tuple[int, int]]:
        counts = np.zeros(frame[2 + axis], np.int64)
        counts[hole.box[axis] : hole.box[2 + axis]] = mask_of(hole, hole.box).sum(axis=1 - axis)
        return _cuts(counts, hole.depth(frame))

    both = (cuts(axis) if axis in problem.wrap else [(0, 0)] for axis in (0, 1))
    for (row, rows), (column, columns) in product(*both):
        yield (row, column), (rows, columns, frame[2] - rows, frame[3] - columns)


def _rolled(region: Region, frame: Box, down: int, right: int) -> Region:
    return folded(region.moved(down, right), frame, (0, 1))


def _rolled_steering(problem: Problem, corner: tuple[int, int]) -> Steering:
    """A line may go on beyond an edge, so it is laid over the picture a few times."""
    size = np.array(problem.frame[2:])
    turns = product(*((-1, 0, 1, 2) if axis in problem.wrap else (0,) for axis in (0, 1)))
    lines = [line - corner + size * turn for turn in turns for line in problem.steering.lines]
    return problem.steering.seen(lines, lambda places: (places + corner + 0.5) % size - 0.5)


def first_origins(fill: Fill, points: Array, frame: Box) -> tuple[Array, Array]:
    """The places and the pictures that the points came from in the end, past any earlier copies."""
    origins = np.concatenate([copied.origins for copied in fill.copies])
    ids = np.concatenate([np.full(len(it.points), it.picture, np.int32) for it in fill.copies])
    numbers, first = np.zeros(frame[2:], np.int32), 0  # one more than the place in those, or zero
    for copied in fill.copies:
        own = np.arange(first, first := first + len(copied.points))
        if not copied.picture:
            earlier = numbers[tuple(copied.origins.T)] - 1
            again, earlier = own[earlier >= 0], earlier[earlier >= 0]
            origins[again], ids[again] = origins[earlier], ids[earlier]
        numbers[tuple(copied.points.T)] = own + 1
    wanted = numbers[tuple(points.T)] - 1
    return origins[wanted], ids[wanted]


def _rolled_pixels(pixels: Array, corner: tuple[int, int], shape: tuple[int, int]) -> Array:
    """A window of that shape, which starts at the corner and goes on across the edges."""
    window = np.empty((*shape, pixels.shape[2]), pixels.dtype)

    def halves(axis: int) -> list[tuple[slice, slice]]:
        start, size = corner[axis], shape[axis]
        first = min(size, pixels.shape[axis] - start)
        return [
            (slice(first), slice(start, start + first)),
            (slice(first, size), slice(size - first)),
        ]

    for (rows, from_rows), (columns, from_columns) in product(halves(0), halves(1)):
        window[rows, columns] = pixels[from_rows, from_columns]
    return window


def _window(problem: Problem, corner: tuple[int, int], reach: Reach) -> Box:
    """What the stage looks at, once that pixel has been rolled to the corner."""
    hole, source = (
        _rolled(it, problem.frame, -corner[0], -corner[1]) for it in (problem.hole, problem.source)
    )
    rolled = problem.changed(hole=hole, source=source)
    margin = reach(rolled)
    return problem.frame if margin is None else rolled.around(hole, margin)


def _one_pass(
    context: Context, problem: Problem, stage: Stage, reach: Reach, cut: tuple[int, int], kept: Box
) -> Fill:
    frame, (top, left, bottom, right) = problem.frame, _window(problem, cut, reach)
    corner = (cut[0] + top) % frame[2], (cut[1] + left) % frame[3]
    shape = bottom - top, right - left
    hole, known, source = (
        _rolled(it, frame, -corner[0], -corner[1]).within((0, 0, *shape))
        for it in (problem.hole, problem.known, problem.source)
    )
    if not (done := hole & Region(kept).moved(-top, -left)).area:
        return Fill()
    pixels = _rolled_pixels(problem.pixels, corner, shape)
    rolled = problem.changed(hole=hole, known=known, source=source, store=PixelStore(pixels, hole))
    fill = stage(replace(rolled, wrap=(), steering=_rolled_steering(problem, corner)))
    paint(context, pixels, fill, [picture.pixels for picture in problem.references])

    def unrolled(places: Array) -> Array:
        return np.asarray((places + corner) % frame[2:], np.int32)

    points = done.points()
    origins, ids = first_origins(fill, points, frame_of(pixels))
    origins[ids == 0] = unrolled(origins[ids == 0])  # references are not rolled
    copied = CopiedPixels(unrolled(points), origins, values_at(pixels, points))
    region, copies = _rolled(done, frame, *corner), tuple(copied.by_picture(ids))
    return Fill(region, copies, fill.energy, tight_mask=fill.tight_mask)


def _is_far_from_the_edges(problem: Problem, reach: Reach) -> bool:
    if (margin := reach(problem)) is None:
        return False
    box, frame = problem.around(problem.hole, margin), problem.frame
    return all(box[axis] > 0 and box[2 + axis] < frame[2 + axis] for axis in problem.wrap)


def in_passes(context: Context, problem: Problem, stage: Stage, reach: Reach) -> Fill:
    """Run a stage that knows nothing of wrapping, so that its fill meets itself at the edges."""
    if _is_far_from_the_edges(problem, reach):
        return stage(replace(problem, wrap=(), steering=_rolled_steering(problem, (0, 0))))
    passes = list(_passes(problem))
    # A later pass sees the fill of an earlier one, so variations cannot share it.
    variation = problem.variation.within("rolled") if len(passes) == 1 else ONLY
    problem = replace(problem, variation=variation)

    def one_pass(number: int, rest: Problem) -> Fill:
        context.span(number / len(passes), (number + 1) / len(passes))
        return _one_pass(context, rest, stage, reach, *passes[number])

    return in_stages(context, problem, *(partial(one_pass, k) for k in range(len(passes))))
