"""Made-up dirt, logos and captions, laid on real pictures so that the truth is known."""

import io
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont

# Letters to make words of, with a part of the name of a font that has them.
SCRIPTS = {
    "latin": ("DejaVuS", "eeaaiioonnrrsstthldcumfgpwybvkATIW.,?'"),
    "cyrillic": ("DejaVuSans.", "".join(map(chr, range(0x430, 0x450)))),
    "arabic": ("DejaVuSans.", "".join(map(chr, range(0x627, 0x63B)))),
    "chinese": ("wqy", "".join(map(chr, range(0x4E00, 0x6000, 7)))),
    "devanagari": ("Lohit-Devanagari", "".join(map(chr, range(0x915, 0x928)))),
}
STYLES = "outline", "shadow", "box", "bare"
INKS = (255, 255, 255), (255, 255, 255), (225, 225, 225), (255, 240, 40), (60, 255, 255)


def compressed(image: np.ndarray, quality: int = 88) -> np.ndarray:
    file = io.BytesIO()
    Image.fromarray(image.clip(0, 255).round().astype(np.uint8)).save(file, "JPEG", quality=quality)
    return np.array(Image.open(file))


def laid_on(image: np.ndarray, cover: np.ndarray, colour: float | Sequence[float]) -> np.ndarray:
    """`cover` goes from 0 to 1."""
    return image + cover[..., None] * (np.float32(colour) - image)


def words(rng: np.random.Generator, size: int, count: int) -> tuple[str, ImageFont.FreeTypeFont]:
    """In one of the scripts for which this system has a font, or else in Pillow's own."""
    fonts = sorted(Path("/usr/share/fonts").rglob("*.tt[fc]"))
    name, letters = SCRIPTS[rng.choice([*SCRIPTS, "latin", "latin", "latin"])]
    if (fitting := [it for it in fonts if name in it.name]) and rng.random() < 0.9:
        font = ImageFont.truetype(str(rng.choice(fitting)), size)
    else:
        font, letters = ImageFont.load_default(size), SCRIPTS["latin"][1]
    return " ".join(
        "".join(rng.choice(list(letters), rng.integers(2, 8))) for _ in range(count)
    ), font


def dirt(shape: tuple[int, int], rng: np.random.Generator, count: int) -> np.ndarray:
    """The cover of grains, curled hairs and a few straight scratches."""
    page, faintest = Image.new("L", shape[::-1]), rng.choice([0.45, 0.7, 0.7])
    scale = max(1, max(shape) / 1536)
    for kind in rng.choice(["grain", "hair", "scratch"], count, p=[0.75, 0.235, 0.015]):
        side = int(
            scale * rng.uniform(*{"grain": (3, 14), "hair": (25, 110), "scratch": (150, 400)}[kind])
        )
        tile = Image.new("L", (4 * side, 4 * side))
        if kind == "grain":
            angles = np.sort(rng.uniform(0, 2 * np.pi, 9))
            outline = 2 * side * (1 + 1j + rng.uniform(0.5, 1, 9) * np.exp(1j * angles))
            ImageDraw.Draw(tile).polygon([(it.real, it.imag) for it in outline], 255)
        else:
            turns = rng.normal(0, 0.06 if kind == "hair" else 0.0002, 40).cumsum().cumsum() / 2
            path = np.exp(1j * (turns + rng.uniform(0, 2 * np.pi))).cumsum() * side / 11
            path += 2 * side * (1 + 1j) - path.mean()
            width = int(scale * rng.uniform(4, 14 if kind == "hair" else 8))
            ImageDraw.Draw(tile).line([(it.real, it.imag) for it in path], 255, width, "curve")
        place = tuple(rng.integers(page.size).tolist())
        page.paste(int(255 * rng.uniform(faintest, 1)), place, tile.reduce(4))
    return np.float32(page.filter(ImageFilter.GaussianBlur(scale * rng.uniform(0, 0.9)))) / 255


def with_decoys(image: Image.Image, rng: np.random.Generator) -> Image.Image:
    """With what looks like dirt and is none: small lettering, or a night sky."""
    if rng.random() < 0.3:
        stars = np.zeros(image.size[::-1], np.float32)
        places = rng.integers(stars.shape, size=(rng.integers(150, 2500), 2))
        stars[tuple(places.T)] = 60 * (1 + rng.pareto(1.2, len(places)))
        for _ in range(passes := rng.integers(1, 6)):
            stars = sum(np.roll(stars, (y, x), (0, 1)) for y in (0, 1) for x in (0, 1)) / 4
        stars *= passes / 2
        image = image.point(
            [int(level) + 60 for level in rng.uniform(0, 0.75) * np.arange(256)] * 3
        )
        return Image.fromarray(
            np.uint8((np.array(image) * 0.12 + 3 * stars[..., None]).clip(0, 255))
        )
    for _ in range(4):
        text, font = words(rng, int(rng.integers(9, 30)), int(rng.integers(1, 5)))
        place = tuple(rng.integers(image.size).tolist())
        ImageDraw.Draw(image).text(place, text, str(rng.choice(["white", "black"])), font)
    return image


def scan(picture: Image.Image, rng: np.random.Generator) -> np.ndarray:
    """A clean one: softer than its pixels or not, with grain, and sometimes without colour."""
    picture = with_decoys(picture.copy(), rng) if rng.random() < 0.3 else picture
    picture = picture.convert("L").convert("RGB") if rng.random() < 0.2 else picture
    zoom = rng.choice([1, 1.5, 2, 2, 2, 3]) if max(picture.size) < 1200 else 1
    pixels = np.float32(picture.resize([int(zoom * side) for side in picture.size], Image.BICUBIC))
    return compressed(pixels + rng.normal(0, rng.uniform(1, 6), (*pixels.shape[:2], 1)), 92)


def dirty(clean: np.ndarray, cover: np.ndarray, rng: np.random.Generator, dark: bool) -> np.ndarray:
    colour = rng.uniform(0, 25) if dark else rng.uniform(235, 255)
    return compressed(laid_on(clean, cover, colour), int(rng.integers(85, 98)))


def shadows(shape: tuple[int, int], rng: np.random.Generator) -> tuple[np.ndarray, np.ndarray]:
    """The light that eight specks on a sensor let through, and where they are.

    They are 4 to 20% deep and not quite round, with a soft or a hard edge.
    """
    y, x = np.indices(shape, np.float32)
    light, where = np.ones(shape, np.float32), np.zeros(shape, bool)
    lows, highs = (0.03, 0.03, 0.003, 0.04, 2, 0.85), (0.7, 0.97, 0.012, 0.2, 6, 1.15)
    for row, column, radius, depth, power, stretch in rng.uniform(lows, highs, (8, 6)):
        apart = (
            np.hypot((y - row * shape[0]) * stretch, x - column * shape[1]) / max(shape) / radius
        )
        spot = np.exp(-(apart.clip(0, 4) ** power))
        light, where = light * (1 - depth * spot), where | (spot > 0.3)
    return light, where


def logo(shape: tuple[int, int], rng: np.random.Generator) -> tuple[np.ndarray, Sequence[float]]:
    """The cover and the colour of a word, perhaps beside a disc or a plate, 25 to 100% opaque."""
    page, size = Image.new("L", shape[::-1]), int(shape[0] * rng.uniform(0.04, 0.12))
    text, font = words(rng, size, 1)
    left, top = rng.uniform((0.15, 0.03), (0.7, 0.8)) * page.size
    draw, box = ImageDraw.Draw(page), (left - 1.8 * size, top, left - 0.3 * size, top + 1.5 * size)
    draw.text((left, top), text[:4], 255, font, stroke_width=int(rng.integers(2)))
    if (form := rng.integers(3)) < 2:
        (draw.ellipse, draw.rectangle)[form](box, 255)
    colour = [(255, 255, 255), (255, 255, 255), (220, 30, 30), (0, 0, 0)][rng.integers(4)]
    return np.float32(page) / 255 * rng.uniform(0.25, 1), colour


def caption(
    shape: tuple[int, int], rng: np.random.Generator, style: str, size: int
) -> tuple[np.ndarray, np.ndarray]:
    """The covers of one or two lines' dark backing, and of their ink."""
    backing, ink = (Image.new("L", shape[::-1]) for _ in "ab")
    text, font = words(rng, size, 16)
    baseline = shape[0] * (0.2 if rng.random() < 0.1 else rng.uniform(0.85, 0.95))
    for row in range(rng.integers(1, 3)):
        line = text[30 * row :][: rng.integers(4, 40)].strip()
        while font.getlength(line) > 0.9 * shape[1]:
            line = line[:-1]
        x, y, draw = shape[1] / 2, baseline - 1.3 * size * row, ImageDraw.Draw(backing)
        ImageDraw.Draw(ink).text((x, y), line, 255, font, "ms")
        if style == "outline":
            draw.text((x, y), line, 255, font, "ms", stroke_width=max(1, round(size / 14)))
        elif style == "shadow":
            draw.text((x + size / 12, y + size / 12), line, 220, font, "ms")
        elif style == "box":
            half = font.getlength(line) / 2 + size / 3
            draw.rectangle((x - half, y - size, x + half, y + 0.35 * size), 170)
    return np.float32(backing) / 255, np.float32(ink) / 255


def captioned(
    frames: np.ndarray, rng: np.random.Generator, style: str
) -> tuple[list[np.ndarray], np.ndarray]:
    """Three captions in 40 frames, with a pause after the first, and where they are.

    In a third of the clips they fade in and out.
    """
    marked, where = list(frames), np.zeros(frames.shape[:3], bool)
    size, fade = int(frames.shape[1] * rng.uniform(0.035, 0.075)), rng.choice([1, 1, 4])
    colour = INKS[rng.integers(len(INKS))]
    for start, stop in (0, 12), (16, 28), (28, 40):
        backing, ink = caption(where.shape[1:], rng, style, size)
        for t in range(start, min(stop, len(frames))):
            opacity = min(1, (t - start + 1) / fade, (stop - t) / fade)
            marked[t] = laid_on(laid_on(marked[t], opacity * backing, 0), opacity * ink, colour)
            where[t] = np.maximum(backing, ink) > 0.125
    return [compressed(frame, 80) for frame in marked], where
