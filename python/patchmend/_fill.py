"""One fill of checked arrays: with its references on one canvas, and in passes if it wraps."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from . import _core
from ._checks import Array
from ._core import Region
from ._engine import wrap
from ._engine.atlas import crop, frame_of, stacked
from ._engine.canvas import Canvas
from ._engine.job import Box, Piece
from ._methods import Method

Progress = Callable[[float], object]

# Between the pictures of a canvas, in rows and in the picture's heights. No patch may span it.
_GAP, _GAP_SHARE = 32, 1 / 8


class Reference(NamedTuple):
    pixels: Array  # (H, W, C), of the picture's type
    unusable: Array | None  # (H, W) bytes


@dataclass(frozen=True, kw_only=True)
class Task:
    """Masks are contiguous (H, W) bytes."""

    pixels: Array  # (H, W, C)
    mask: Array
    method: Method
    source: Array | None = None
    missing: Array | None = None  # pixels that are never copied or compared
    references: Sequence[Reference] = ()
    axes: tuple[int, ...] = ()  # along which it wraps
    grow: int = 0
    alpha: bool | None = None
    seed: int = 0
    threads: int = 1


@dataclass
class Filled:
    pixels: Array
    hole: Region
    pieces: list[Piece] = field(default_factory=list)  # origins may lie in `references`
    references: list[Box] = field(default_factory=list)
    energy: list[float] = field(default_factory=list)
    tight_mask: bool = False
    rim: Array | None = None


def hole_of(context: _core.Context, mask: Array, grow: int, axes: tuple[int, ...]) -> Region:
    """Grown in rows and columns."""
    hole = Region(context, mask)
    if not grow:
        return hole
    return wrap.folded(hole.dilated(min(grow, max(mask.shape))), frame_of(mask), axes)


def _at_once(task: Task, context: _core.Context, hole: Region) -> Filled:
    pixels, boxes, frame = task.pixels, [frame_of(task.pixels)], frame_of(task.pixels)
    allowed = None if task.source is None else Region(context, task.source)
    missing = None if task.missing is None else Region(context, task.missing)
    if task.references:
        gap = _GAP + int(_GAP_SHARE * len(pixels))
        pixels, boxes = stacked([pixels, *(other.pixels for other in task.references)], gap)
        usable = Region(frame) - Region(frame)
        for (_, unusable), box in zip(task.references, boxes[1:], strict=True):
            usable |= Region(box)
            if unusable is not None:
                usable -= Region(context, unusable).moved(box[0], 0)
        between = Region(frame_of(pixels)) - Region(frame) - usable
        missing = between if missing is None else between | missing
        allowed = None if allowed is None else allowed | usable
    canvas = Canvas(pixels, context)
    job = canvas.job(hole, allowed, task.alpha, task.seed, missing)
    job.picture, job.references = frame, boxes[1:]
    task.method._fill(job)
    filled = crop(canvas.finished(job), frame)
    filled = filled.copy() if task.references else filled
    return Filled(filled, hole, job.pieces, boxes[1:], job.energy, job.tight_mask, job.rim)


def _wrapped(task: Task, hole: Region, progress: Progress | None) -> Filled:
    shape = task.mask.shape
    done, left = Filled(np.array(task.pixels, order="C"), hole), np.zeros(shape, np.uint8)
    hole.paint(left)
    source, missing = (None if it is None else it.copy() for it in (task.source, task.missing))
    steps = list(wrap.passes(left, hole.depth(frame_of(left)), task.axes))
    for number, (corner, kept) in enumerate(steps):

        def rolled(layer: Array, corner: tuple[int, int] = corner) -> Array:
            return np.roll(layer, (-corner[0], -corner[1]), (0, 1))

        def report(fraction: float, number: int = number) -> object:
            return progress and progress((number + fraction) / len(steps))

        with _core.Context(task.threads, report) as context:
            part = Region(context, rolled(left))
            if not len(points := part.within(kept).points()):
                continue
            allowed, absent = (None if it is None else rolled(it) for it in (source, missing))
            turned = replace(task, pixels=rolled(done.pixels), source=allowed, missing=absent)
            filled = _at_once(turned, context, part)
        origins = wrap.unrolled(wrap.first_origins(filled.pieces, points, shape), corner, shape)
        places = wrap.unrolled(points, corner, shape)
        done.pieces.append(Piece(places, origins, blended=True))
        done.pixels[tuple(places.T)] = filled.pixels[tuple(points.T)]
        for layer, value in ((left, 0), (source, 1), (missing, 0)):
            if layer is not None:
                layer[tuple(places.T)] = value
        done.references = filled.references
        done.energy += filled.energy
        done.tight_mask |= filled.tight_mask
    return done


def fill(task: Task, progress: Progress | None) -> Filled:
    with _core.Context(task.threads, progress) as context:
        hole = hole_of(context, task.mask, task.grow, task.axes)
        if not hole.area:
            return Filled(np.array(task.pixels, order="C"), hole)
        if not task.axes:
            return _at_once(task, context, hole)
    return _wrapped(task, hole, progress)
