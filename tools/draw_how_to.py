"""Run the how-to pages, and draw what they made. Usage: python draw_how_to.py FOLDER"""

import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import chain, islice
from pathlib import Path
from typing import Any

import av
import numpy as np
import tifffile
from PIL import Image, ImageDraw
from playwright.sync_api import Page

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
sys.path.insert(0, str(Path(__file__).parent.parent / "examples"))
import brushing
import how_to
import pages
from gallery import shaded

Panels = dict[str, np.ndarray]

WIDTH, GAP = 1000, 4
MAGENTA = np.uint8([255, 0, 255])
CLASSES = np.uint8([MAGENTA, (70, 130, 180), (60, 125, 70), (190, 180, 110), (235, 235, 230)])
MASTS = (
    [(201, 128), (198, 300), (194, 420)],
    [(445, 128), (447, 300), (437, 420), (467, 420), (449, 340)],
)
SPOON = [(372, 140), (385, 60), (420, 58), (432, 90), (415, 135), (405, 175), (398, 150)]
WALKER = [(58, 54), (122, 210)]


def rgb(name: str) -> np.ndarray:
    with Image.open(name) as image:
        pixels = np.array(image.convert("RGBA"))
    return np.where(pixels[..., 3:], pixels[..., :3], MAGENTA)


def masked(name: str, hole: np.ndarray) -> np.ndarray:
    return np.where(hole, rgb(name) // 2 + MAGENTA // 2, rgb(name))


def ground(name: str) -> np.ndarray:
    heights = tifffile.imread(name)
    return np.where(heights[..., None] < 0, MAGENTA, shaded(heights))


def frame(name: str) -> np.ndarray:
    with av.open(name) as file:
        return next(islice(file.decode(video=0), 10, None)).to_ndarray(format="rgb24")


def joint(name: str) -> np.ndarray:
    """Where four copies meet."""
    return np.tile(rgb(name), (2, 2, 1))[156:356, 106:406]


def figures() -> Iterator[tuple[str, list[Panels]]]:
    def pair(before: np.ndarray, after: np.ndarray) -> Panels:
        return {"before": before, "after": after}

    def with_mask(name: str, hole: np.ndarray) -> Panels:
        return {"before": rgb(name), "mask": masked(name, hole)}

    yield "remove-object", [with_mask("rocket.jpg", rgb("masts.png")) | {"after": rgb("clear.png")}]
    fills = {"as it is": rgb("tight.png"), "grow=5": rgb("grown.png")}
    yield "segmenter", [with_mask("badge.jpg", rgb("labels.png") == 1) | fills]
    yield "watermark", [pair(rgb("marked.png"), rgb("unmarked.png"))]
    padded = np.pad(rgb("coffee.jpg"), ((0, 0), (70, 70), (0, 0)), constant_values=225)
    yield "extend", [pair(padded, rgb("wider.jpg"))]
    fills = {
        "default": "choice.png",
        "line": "drawn.png",
        "guess": "guided.png",
        "variation": "choice.v2.png",
    }
    (hole := np.zeros((400, 600, 1), bool))[250:360, 40:170] = True
    panels = {"mask": masked("coffee.jpg", hole)} | {label: rgb(it) for label, it in fills.items()}
    yield "steer", [{label: it[200:, 10:230] for label, it in panels.items()}]
    rasters = {"heights": ground("heights.tif"), "heights, filled": ground("heights-filled.tif")}
    for label, name in (("classes", "classes.tif"), ("classes, filled", "classes-filled.tif")):
        rasters[label] = CLASSES[tifffile.imread(name)]
    yield "rasters", [rasters]
    shots = {"before": "first.png", "second shot": "second.png", "after": "both.png"}
    yield "second-shot", [{label: rgb(name) for label, name in shots.items()}]
    yield "video", [pair(frame("clip.mp4"), frame("clean.mp4"))]
    tiles = {"four copies": joint("gravel.jpg"), "four tiles": joint("tile.png")}
    yield "panoramas", [pair(rgb("stitched.png"), rgb("whole.png")), tiles]
    names = sorted(os.listdir("album"))
    rows = [{f"{it}/{name}": rgb(f"{it}/{name}") for name in names} for it in ("album", "mended")]
    yield "many-files", rows


def finds() -> Iterator[tuple[str, list[Panels]]]:
    def steps(before: np.ndarray, mask: str, after: np.ndarray) -> list[Panels]:
        marked = np.where(rgb(mask), before // 2 + MAGENTA // 2, before)
        return [{"before": before, "found": marked, "after": after}]

    yield "walker", steps(frame("walk.mp4"), "walker/000010.png", frame("empty.mp4"))
    yield "subtitles", steps(frame("subtitled.mp4"), "lines/000010.png", frame("plain.mp4"))
    yield "scans", steps(rgb("scans/cat.png"), "dirt/cat.png", rgb("cleaned/cat.png"))
    yield (
        "sensor-dust",
        steps(rgb("shoot/rocket.jpg"), "spots/rocket.png", rgb("spotless/rocket.jpg")),
    )


def strip(panels: Panels) -> np.ndarray:
    """Side by side at one height."""
    shapes = [pixels.shape[1] / pixels.shape[0] for pixels in panels.values()]
    height = int((WIDTH - GAP * (len(panels) - 1)) / sum(shapes))
    row, left = Image.new("RGB", (WIDTH, height + GAP), "white"), 0
    for (label, pixels), shape in zip(panels.items(), shapes, strict=True):
        size = round(height * shape), height
        tile = Image.fromarray(pixels).resize(size, Image.Resampling.LANCZOS)
        ImageDraw.Draw(tile).text(
            (6, height - 24), label, font_size=15, stroke_width=2, stroke_fill=0
        )
        row.paste(tile, (left, 0))
        left += tile.width + GAP
    return np.array(row)


@contextmanager
def photographed(name: str, path: Path) -> Iterator[tuple[Page, Callable[[Any], np.ndarray]]]:
    """The brush page on a file, and the map from its pixels to the window's."""
    with brushing.command(name) as address, brushing.chromium() as browser:
        page = browser.new_page(viewport={"width": 1100, "height": 720})
        page.goto(address)
        brushing.settle(page)
        left, top, right, _ = brushing.place(page)
        scale = (right - left) / int(page.inner_text("#about").split()[0])
        yield page, lambda points: np.multiply(points, scale) + np.array([left, top])
        page.evaluate("Promise.all([...document.images].map((it) => it.decode()))")
        page.screenshot(path=path, quality=92)


def press(page: Page, keys: str) -> None:
    for key in keys:
        brushing.settle(page)
        page.keyboard.press(key)
    brushing.settle(page)


def screenshots(target: Path) -> None:
    with photographed("rocket.jpg", target / "brush.jpg") as (page, in_window):
        brushing.choose_size(page, 54)
        brushing.drag(page, *in_window(MASTS[1]))
        brushing.settle(page)
        brushing.choose_size(page, 36)
        brushing.drag(page, *in_window(MASTS[0][:2]), release=False)
    with photographed("coffee.jpg", target / "brush-steering.jpg") as (page, in_window):
        press(page, "l")
        brushing.drag(page, *in_window(SPOON))
        press(page, "vawtt")
    with photographed("walk.mp4", target / "brush-clip.jpg") as (page, in_window):
        press(page, "ms")
        brushing.drag(page, *in_window(WALKER))
        press(page, "tb" + 12 * ".")
        page.mouse.move(0, 0)


if __name__ == "__main__":
    target = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        how_to.prepare(Path(folder))
        for page in pages.ROOT.glob("docs/how-to/*.md"):
            pages.run(page)
        for name, rows in chain(figures(), finds()):
            sheet = np.vstack([strip(panels) for panels in rows])[:-GAP]
            Image.fromarray(sheet).save(target / f"{name}.jpg", quality=88)
        screenshots(target)
