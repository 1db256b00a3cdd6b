"""Made-up pictures and clips for the tests of the finders."""

import numpy as np
from helpers import disc, landscape, noise, to_bytes
from pages import ROOT
from PIL import Image, ImageDraw, ImageFont
from scipy import ndimage

SHAPE = 150, 240


def photo(name, size):
    with Image.open(ROOT / "examples" / "samples" / f"{name}.jpg") as image:
        return np.array(image.convert("RGB").resize(size, Image.Resampling.BICUBIC))


def overlap(found, true):
    return (found & true).sum() / (found | true).sum()


def grown(mask, by):
    return ndimage.distance_transform_edt(~mask) <= by if mask.any() else mask


def with_thing(image, where, seed=0, shift=0):
    """It is orange, with a texture of its own that is moved `shift` columns."""
    texture = np.roll(noise(image.shape[:2], seed + 77, 1.5), shift, axis=1)[..., None]
    return np.where(where[..., None], to_bytes((215, 120, 40) + 14 * texture), image)


def crossing(count, seed=0, speed=4, start=40):
    """Frames in which a disc crosses a slow pan, and its masks."""
    world = landscape(SHAPE[0], SHAPE[1] + count, seed)
    things = [disc(SHAPE, 75, start + speed * t, 22) for t in range(count)]
    frames = [
        with_thing(world[:, t : t + SHAPE[1]], things[t], seed, speed * t) for t in range(count)
    ]
    return frames, things


def pan(count, seed=0, shape=(240, 400), step=7):
    world = landscape(shape[0], shape[1] + step * count, seed)
    return [world[:, step * t : step * t + shape[1]] for t in range(count)]


def laid_on(image, cover, colour):
    return to_bytes(image + cover[..., None] * (np.float32(colour) - image))


def lettering(text, shape=(240, 400), place=(200, 215), size=18, outline=0):
    page = Image.new("L", shape[::-1])
    ImageDraw.Draw(page).text(
        place, text, 255, ImageFont.load_default(size), "ms", stroke_width=outline
    )
    return np.array(page) / 255


def subtitled(frame, text, opacity=1.0, outline=2, **where):
    """The frame, and all that the caption covers."""
    backing, ink = (lettering(text, frame.shape[:2], outline=it, **where) for it in (outline, 0))
    return laid_on(laid_on(frame, opacity * backing, 0), opacity * ink, 255), backing > 0.2


def film(seed, size=(600, 400)):
    """A clean scan."""
    soft = ndimage.gaussian_filter(photo("cat", size).astype(float), (1, 1, 0))
    return to_bytes(soft + 2 * noise((*size[::-1], 1), seed))


def grains(shape, seed, count=25, radius=2.3):
    places = np.random.default_rng(seed).uniform(20, np.subtract(shape[:2], 20), (count, 2))
    return np.any([disc(shape, *place, radius) for place in places], axis=0)


def sky(seed, shape=(260, 400)):
    slope = np.linspace(0, 1, shape[0])[:, None, None] * np.random.default_rng(seed).uniform(10, 50)
    return to_bytes(np.add((120, 150, 190), slope) + noise((*shape, 1), seed))


def shaded(image, *places):
    y, x = np.indices(image.shape[:2])
    shadows = sum(np.exp(-((np.hypot(y - row, x - column) / 9) ** 3)) for row, column in places)
    return to_bytes(image * (1 - 0.09 * shadows[..., None]))
