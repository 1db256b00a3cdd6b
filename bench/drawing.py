"""Contact sheets and charts."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from cases import Case
from peers import PEERS
from PIL import Image, ImageDraw

TILE, ROWS = 300, 4  # of a sheet


def draw_sheets(
    names: list[str], chosen: list[Case], fills: list[list[np.ndarray]], stem: Path
) -> None:
    """The middle of each hole at its full size, a row for each case."""
    stem.parent.mkdir(parents=True, exist_ok=True)
    for first in range(0, len(chosen), ROWS):
        page = Image.new("RGB", (TILE * (len(names) + 2), TILE * min(ROWS, len(chosen) - first)))
        for row, case in enumerate(chosen[first : first + ROWS]):
            y, x = (
                int(np.clip(np.median(where) - TILE // 2, 0, max(0, size - TILE)))
                for where, size in zip(np.nonzero(case.hole), case.hole.shape, strict=True)
            )
            images = [case.truth, case.damaged(), *fills[first + row]]
            for column, label in enumerate([case.name, "hole", *names]):
                tile = Image.fromarray(images[column][y : y + TILE - 2, x : x + TILE - 2])
                ImageDraw.Draw(tile).text((3, 2), label, stroke_width=1, stroke_fill="black")
                page.paste(tile, (column * TILE, row * TILE))
        page.save(f"{stem}-{first // ROWS:02}.png")


def draw_quality(names: list[str], seconds: np.ndarray, scores: np.ndarray, path: Path) -> None:
    from matplotlib.figure import Figure
    from matplotlib.transforms import Bbox

    axes = Figure((7, 4.2), layout="constrained").subplots()
    axes.scatter(seconds, scores, c=["grey" if name in PEERS else "crimson" for name in names])
    axes.set(xscale="log", xlabel="median seconds", ylabel="distance (lower is better)")
    axes.margins(x=0.12)
    axes.figure.draw_without_rendering()
    places = np.column_stack([seconds, scores])
    taken = [Bbox([dot - 4, dot + 4]) for dot in axes.transData.transform(places)]
    for name, place in zip(names, places, strict=True):
        label = axes.annotate(name, place, (0, 0), textcoords="offset points", size=8, va="center")
        for x, y in (5, 0), (-5, 0), (5, 7), (-5, 7), (5, -7), (-5, -7):  # the first free side
            label.set(position=(x, y), ha="left" if x > 0 else "right")
            if not label.get_window_extent().count_overlaps(taken):
                break
        taken.append(label.get_window_extent())
    axes.figure.savefig(path)


def draw_scaling(megapixels: Sequence[float], seconds: Sequence[float], path: Path) -> None:
    from matplotlib.figure import Figure

    axes = Figure((5, 3.2), layout="constrained").subplots()
    axes.loglog(megapixels, seconds, "o-", color="crimson", label="auto, 4% hole")
    axes.loglog(
        megapixels, np.multiply(megapixels, seconds[0] / megapixels[0]), ":", label="linear"
    )
    axes.set(xlabel="megapixels", ylabel="seconds")
    axes.legend()
    axes.figure.savefig(path)
