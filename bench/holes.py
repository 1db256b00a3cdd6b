"""Masks of many kinds, drawn at random."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont

Shape = tuple[int, int]


def _canvas(shape: Shape) -> tuple[Image.Image, ImageDraw.ImageDraw]:
    canvas = Image.new("L", shape[::-1])
    draw = ImageDraw.Draw(canvas)
    draw.fontmode = "1"
    return canvas, draw


def scratch(shape: Shape, rng: np.random.Generator) -> np.ndarray:
    """Ten wandering strokes, 3 to 7 pixels wide."""
    canvas, draw = _canvas(shape)
    for _ in range(10):
        heading = rng.uniform(0, 2 * np.pi) + np.cumsum(rng.normal(0, 0.12, 40))
        steps = 8 * np.column_stack([np.cos(heading), np.sin(heading)])
        path = rng.uniform(0.1, 0.9, 2) * shape[::-1] + np.cumsum(steps, axis=0)
        draw.line(path.ravel().tolist(), fill=1, width=int(rng.integers(3, 8)), joint="curve")
    return np.array(canvas) > 0


def text(shape: Shape, rng: np.random.Generator) -> np.ndarray:
    """Rows of bold letters, like a caption or a date stamp."""
    canvas, draw = _canvas(shape)
    font = ImageFont.load_default(34)
    letters = list("abcdefghijklmnopqrstuvwxyzAEHMRW0123456789      ")
    for y in range(int(rng.integers(10, 50)), shape[0] - 40, 110):
        line = "".join(rng.choice(letters, shape[1] // 20))
        draw.text((20, y), line, fill=1, font=font, stroke_width=1)
    return np.array(canvas) > 0


def blocks(shape: Shape, rng: np.random.Generator) -> np.ndarray:
    """Isolated lost 16x16 blocks, as in a damaged video frame."""
    lost = np.zeros((shape[0] // 16 + 1, shape[1] // 16 + 1), bool)
    inner = lost[1:-2:2, 1:-2:2]
    inner[:] = rng.random(inner.shape) < 0.2
    return np.kron(lost, np.ones((16, 16), bool))[: shape[0], : shape[1]]


def blob(shape: Shape, rng: np.random.Generator) -> np.ndarray:
    """One lumpy region of about 4% of the picture."""
    canvas, draw = _canvas(shape)
    angle = np.linspace(0, 2 * np.pi, 120, endpoint=False)
    lumps = sum(0.3 / k * np.cos(k * angle + rng.uniform(0, 7)) for k in (2, 3, 5))
    radius = np.sqrt(0.04 * shape[0] * shape[1] / np.pi) * (1 + lumps)
    outline = np.column_stack([np.cos(angle), np.sin(angle)]) * radius[:, None]
    centre = rng.uniform(0.22, 0.78, 2) * shape[::-1]
    draw.polygon((centre + outline).ravel().tolist(), fill=1)
    return np.array(canvas) > 0


def border(shape: Shape, rng: np.random.Generator) -> np.ndarray:
    """A wedge along one side, as left by rotating or stitching."""
    y, x = np.mgrid[0 : 1 : shape[0] * 1j, 0 : 1 : shape[1] * 1j]
    depth, along = ((y, x), (1 - y, x), (x, y), (1 - x, y))[rng.integers(4)]
    return depth < 0.1 * (along if rng.random() < 0.5 else 1 - along)


def watermark(shape: Shape, rng: np.random.Generator) -> np.ndarray:
    """One word in large letters, with strokes 8 to 18 pixels wide."""
    canvas, draw = _canvas(shape)
    size = int(rng.integers(60, 120))
    word = "".join(rng.choice(list("ABDEGHKMNOPRSW"), 400 // size))
    corner = rng.uniform(0.05, 0.9, 2) * np.maximum(0, (shape[1] - 340, shape[0] - size))
    draw.text(tuple(corner), word, fill=1, font=ImageFont.load_default(size), stroke_width=2)
    return np.array(canvas) > 0


def spots(shape: Shape, rng: np.random.Generator) -> np.ndarray:
    """Six dabs and a stroke of a retouching brush, 8 to 26 pixels wide, near each other."""
    canvas, draw = _canvas(shape)
    corner = rng.uniform(0, 1, 2) * np.maximum(0, np.subtract(shape[::-1], 220))
    for centre, radius in zip(rng.uniform(15, 205, (6, 2)), rng.uniform(4, 13, 6), strict=True):
        draw.ellipse([*(corner + centre - radius), *(corner + centre + radius)], fill=1)
    ends = corner + rng.uniform(15, 205, (2, 2))
    draw.line(ends.ravel().tolist(), fill=1, width=int(rng.integers(8, 19)))
    return np.array(canvas) > 0


def extend(shape: Shape, rng: np.random.Generator) -> np.ndarray:
    """A fifth of the picture along one side, as when the canvas is enlarged."""
    y, x = np.mgrid[0 : 1 : shape[0] * 1j, 0 : 1 : shape[1] * 1j]
    return (y, 1 - y, x, 1 - x)[rng.integers(4)] < 0.2


def _stick_figure(rng: np.random.Generator) -> Image.Image:
    canvas, draw = _canvas((400, 300))
    draw.ellipse([120, 0, 180, 70], fill=255)
    draw.rounded_rectangle([105, 60, 195, 230], 25, fill=255)
    for x, y, length, width in (115, 85, 130, 28), (128, 215, 175, 42):
        for side in (-1, 1):
            start, angle = np.array([150 + side * (150 - x), y]), side * rng.uniform(0, 0.6)
            end = start + length * np.array([np.sin(angle), np.cos(angle)])
            draw.line([*start, *end], fill=255, width=width)
    return canvas.crop(canvas.getbbox())


def outline(
    shares: tuple[float, float], masks: Sequence[Path], shape: Shape, rng: np.random.Generator
) -> np.ndarray:
    """One of some objects' masks, or a drawn figure, over a share of the picture in that range."""
    figure = Image.open(rng.choice(masks)).convert("L") if masks else _stick_figure(rng)
    area = np.exp(rng.uniform(*np.log(shares))) * shape[0] * shape[1]
    scale = np.sqrt(area / np.count_nonzero(figure))
    scale = min(scale, 0.95 * shape[0] / figure.height, 0.95 * shape[1] / figure.width)
    figure = figure.resize([int(side * scale) for side in figure.size], Image.BICUBIC)
    canvas, _ = _canvas(shape)
    room = np.subtract(canvas.size, figure.size)
    canvas.paste(figure, tuple(int(side) for side in room * rng.uniform((0.1, 0.3), (0.9, 1))))
    return np.array(canvas) > 127


def with_fringe(truth: np.ndarray, hole: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """With an object's soft edge, which a segmenter's mask misses by a pixel or two."""
    cover = Image.fromarray(hole * np.uint8(255)).filter(ImageFilter.MaxFilter(3))
    cover = np.array(cover.filter(ImageFilter.GaussianBlur(0.8)))[..., None] / 255
    colour = rng.uniform(0, 1, 3) ** 2 * 200
    return (truth + cover * (colour - truth)).round().astype(np.uint8)
