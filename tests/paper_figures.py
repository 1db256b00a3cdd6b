"""The synthetic pictures of the papers' figures, each with its hole."""

import numpy as np
from helpers import box, disc, noise, to_bytes
from PIL import Image, ImageDraw
from scipy import ndimage

from patchmend import inpaint


def kanizsa(seed):
    """Criminisi's Fig. 7: a triangle hides parts of three discs and of a green triangle.

    Also returns a source without the green corners.
    """

    def corners(radius, first):
        angles = np.radians(first + 120 * np.arange(3))
        return 130 + radius * np.column_stack([np.cos(angles), np.sin(angles)])

    picture, cover = Image.new("RGB", (260, 260), "gainsboro"), Image.new("1", (260, 260))
    draw = ImageDraw.Draw(picture)
    draw.polygon(corners(112, -90).ravel().tolist(), outline=(30, 150, 50), width=6)
    for x, y in corners(98, 90):
        draw.ellipse([x - 26, y - 26, x + 26, y + 26], (40, 40, 40))
    ImageDraw.Draw(cover).polygon(corners(98, 90).ravel().tolist(), 1)
    source = ~np.any([disc((260, 260), y, x, 12) for x, y in corners(106, -90)], axis=0)
    return to_bytes(np.array(picture) + 4 * noise((260, 260, 3), seed)), np.array(cover), source


def is_closed(filled):
    """Whether the green triangle is."""
    rooms = ndimage.label(filled[..., 1].astype(int) - filled[..., 0] < 60)[0]
    return rooms[130, 130] != rooms[0, 0]


def hidden_apex(seed):
    """Criminisi's Fig. 8 and 10: the top of a dark triangle is hidden."""
    y, x = np.mgrid[:150, :150]
    image = np.where(y - 75 > np.abs(x - 75), 50, 200) + 3 * noise((150, 150), seed)
    return to_bytes(image), disc((150, 150), 62, 75, 38)


def white_line(seed):
    """Kumar's Fig. 2: where the line crosses the hole's edge, patches hold more or less of it."""
    rng = np.random.default_rng(seed)
    y, x = np.mgrid[-55:55, -55:55]
    angle, shift = rng.uniform(0, np.pi), rng.uniform(-8, 8)
    line = np.abs(y * np.cos(angle) + x * np.sin(angle) - shift) < 1.5
    return to_bytes(40 + 200 * line + 3 * noise(y.shape, seed)), box(y.shape, 37, 37, 73, 73)


def dots(seed):
    """Liu's Fig. 4: marks that lie further from the hole's edge than a small patch sees."""
    y, x = np.mgrid[:78, :78]
    image = np.where(np.hypot(y % 13 - 6, x % 13 - 6) < 2.5, 40, 200) + 3 * noise(y.shape, seed)
    return to_bytes(image), box(y.shape, 27, 27, 52, 52)


def wrong(figure, seed, method):
    """How many pixels are nearer to the other tone than to their own."""
    image, hole = figure(seed)
    return np.count_nonzero(np.abs(inpaint(image, hole, method).astype(int) - image) > 90)
