"""Damage that lies all over a camera picture, beside OpenCV's Telea, which only blurs."""

import time
from collections.abc import Callable
from dataclasses import replace

import cv2
import numpy as np
import report
from camera import spread
from cases import GIVEN, Case, cases
from holes import Shape
from measures import detail, psnr
from peers import telea

import patchmend

LEAST_PIXELS = 8_000_000  # Smaller pictures are left out.


def lattice(shape: Shape, bar: int) -> np.ndarray:
    """Diagonal bars of so many pixels along a row."""
    y, x = np.indices(shape, np.int32)
    return ((x + y) % (11 * bar + 60) < bar) | ((x - y) % (11 * bar + 60) < bar)


def specks(shape: Shape) -> np.ndarray:
    seeds = np.random.default_rng(0).random(shape) < 0.005
    return cv2.dilate(seeds.view(np.uint8), np.ones((3, 3))) > 0


HOLES: dict[str, Callable[[Shape], np.ndarray]] = {
    "a net of 12 pixels, over 12%": lambda shape: lattice(shape, 12),
    "a fence of 42 pixels, over 15%": lambda shape: lattice(shape, 42),
    "specks of 3 pixels, over 4%": specks,
}


def measure(case: Case) -> tuple[float, float, float, float]:
    """The seconds, the speed over Telea's, the decibels gained on it, and the detail."""
    damaged, truth, hole = case.damaged(), case.truth, case.hole
    start = time.perf_counter()
    theirs = telea(damaged, hole)
    middle = time.perf_counter()
    ours = patchmend.inpaint(damaged, hole)
    took = time.perf_counter() - middle
    gained = psnr(ours, truth, hole) - psnr(theirs, truth, hole)
    return took, (middle - start) / took, gained, detail(ours, truth, hole)


if __name__ == "__main__":
    args, rows = report.parser(__doc__).parse_args(), []
    large = [it for it in cases(args.folder, GIVEN, 0, args.every) if it.hole.size >= LEAST_PIXELS]
    for name, cut in HOLES.items():
        found = [measure(replace(it, hole=cut(it.hole.shape))) for it in large]
        took, speed, gained, fine = np.transpose(found)
        rows.append(
            (name, spread(took, "{:.1f}"), spread(speed), spread(gained, "{:+.1f}"), spread(fine))
        )
    head = "damage | seconds | speed over Telea's | dB gained | detail"
    report.table("scattered", head, rows, args.docs)
