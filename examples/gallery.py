"""Draw the gallery. Usage: python gallery.py FOLDER"""

import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont
from remove_object import SAMPLES, rocket

import patchmend

METHODS = ["auto", "criminisi", "kumar", "wexler", "kawai", "liu", "allene"]


def terrain(side: int) -> np.ndarray:
    """Made-up heights in metres."""
    frequency = np.hypot(*np.meshgrid(*[np.fft.fftfreq(side)] * 2)) + 0.01
    noise = np.fft.fft2(np.random.default_rng(1).normal(size=(side, side)))
    heights = np.fft.ifft2(noise / frequency**2.6).real
    return (2000 - 400 * np.abs(heights) / heights.std()).astype(np.float32)


def shaded(heights: np.ndarray) -> np.ndarray:
    """Green lowland to pale peaks, lit from the top left."""
    tints = (60, 190, 240), (120, 170, 235), (70, 110, 225)
    colours = np.dstack([np.interp(heights, (800, 1600, 2000), tint) for tint in tints])
    light = 0.85 + np.add(*np.gradient(heights)) / 150
    return (colours * light[..., None]).clip(0, 255).astype(np.uint8)


def jobs() -> Iterator[tuple[str, np.ndarray, np.ndarray]]:
    coffee = np.array(Image.open(SAMPLES / "coffee.jpg"))
    y, x = np.mgrid[: coffee.shape[0], : coffee.shape[1]]
    yield "object", *rocket()
    waves = [y - 80 * k - 30 * np.sin(x / (40 + 9 * k)) - x / 8 for k in range(5)]
    yield "scratch", coffee, np.abs(waves).min(axis=0) < 3
    caption = Image.new("1", coffee.shape[1::-1])
    words = "One espresso,\nno sugar,\nand no caption"
    ImageDraw.Draw(caption).text((60, 40), words, 1, ImageFont.load_default(64), spacing=50)
    yield "text", coffee, np.array(caption)
    yield "blocks", coffee, (y // 16 % 3 == 1) & (x // 16 % 4 == 2)
    yield "border", coffee, (x > 580 - 40 * np.sin(y / 130) ** 2) | (y < 8 + x / 60)
    y, x = np.mgrid[:400, :400]
    yield "elevation", terrain(400), (np.hypot(y - 170, x - 230) < 45) | (np.abs(y - 320) < 3)


def draw(folder: Path) -> None:
    for name, image, hole in jobs():
        show = shaded if image.ndim == 2 else np.copy
        panels = {"hole": np.where(hole[..., None], np.uint8([255, 0, 255]), show(image))}
        panels |= {method: show(patchmend.inpaint(image, hole, method)) for method in METHODS}
        width, height = 400, 400 * image.shape[0] // image.shape[1]
        page = Image.new("RGB", (4 * width, 2 * height))
        for number, (label, pixels) in enumerate(panels.items()):
            tile = Image.fromarray(pixels).resize((width - 2, height - 2), Image.Resampling.LANCZOS)
            ImageDraw.Draw(tile).text((5, 3), label, font_size=16, stroke_width=2, stroke_fill=0)
            page.paste(tile, (number % 4 * width, number // 4 * height))
        page.save(folder / f"{name}.jpg", quality=85)
    image, hole = rocket()
    pair = np.hstack([image, patchmend.inpaint(image, hole)])
    Image.fromarray(pair).save(folder / "before-after.jpg", quality=90)


if __name__ == "__main__":
    draw(Path(sys.argv[1]))
