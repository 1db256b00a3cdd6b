"""Draw the stages of `auto` on a wide hole. Usage: python draw_stages.py FILE"""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np
from PIL import Image, ImageDraw

import patchmend
from patchmend._methods.auto import guess, pieces

SAMPLE = Path(__file__).parent.parent / "examples" / "samples" / "coffee.jpg"
ROW, COLUMN, RADIUS, REACH = 298, 498, 52, 100  # the hole, and how much is shown around its centre


def stages(image: np.ndarray, hole: np.ndarray) -> dict[str, np.ndarray]:
    """The colours of the hole's pixels at each stage."""
    calls: dict[str, Any] = {}

    def watch(module: Any, name: str) -> Any:
        step: Callable[..., Any] = getattr(module, name)
        return patch.object(module, name, lambda *a: calls.setdefault(name, (a, step(*a)))[1])

    with (
        watch(guess, "vote"),
        watch(pieces, "lay_out"),
        watch(pieces, "refine"),
    ):
        result = patchmend.solve(image, hole)
    (_, prepared, *_), layout = calls["lay_out"]
    fields, refined, window = calls["vote"][1], calls["refine"][1], prepared.window.box

    def at(values: np.ndarray, box: tuple[int, ...], level: int) -> np.ndarray:
        return values[tuple((((np.argwhere(hole) - window[:2]) >> level) - box[:2]).T)]

    def painted(sources: Any, level: int) -> np.ndarray:
        colours = np.random.default_rng(0).integers(60, 250, (len(sources.transforms), 3))
        return colours[at(sources.pieces, sources.box, level)]

    # The guide's colour bytes, and its last one, which is 1, are linear in the picture's colours.
    top, left, bottom, right = window
    known, linear = ~hole[top:bottom, left:right], [0, 1, 2, 7]
    guide = prepared.window.guide.pixels[known][:, linear].astype(float)
    to_colour = np.linalg.lstsq(guide, image[top:bottom, left:right][known], rcond=None)[0]
    estimate = np.mean([field.estimate[..., linear] for field in fields], axis=0)
    return {
        "hole": np.array([255, 0, 255]),
        "guess": at(estimate @ to_colour, fields[0].box, prepared.search.level),
        "layout": painted(layout.sources(), layout.level),
        "recut and healed": painted(refined.sources(), 0),
        "copied": result.apply(image)[hole],
        "blended": result.image[hole],
    }


def draw(path: Path) -> None:
    image = np.array(Image.open(SAMPLE))
    y, x = np.indices(image.shape[:2])
    hole, side = np.hypot(y - ROW, x - COLUMN) < RADIUS, 2 * REACH
    page = Image.new("RGB", (6 * (side + 2) - 2, side), "white")
    for number, (label, colours) in enumerate(stages(image, hole).items()):
        image[hole] = colours.clip(0, 255)
        tile = Image.fromarray(image[ROW - REACH : ROW + REACH, COLUMN - REACH : COLUMN + REACH])
        ImageDraw.Draw(tile).text((5, 3), label, font_size=16, stroke_width=2, stroke_fill=0)
        page.paste(tile, (number * (side + 2), 0))
    page.save(path, quality=92)


if __name__ == "__main__":
    draw(Path(sys.argv[1]))
