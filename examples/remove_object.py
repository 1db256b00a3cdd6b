"""Remove two masts from a photograph, and write a before and after picture.

Usage: python remove_object.py OUT.png
"""

import sys
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

import patchmend

SAMPLES = Path(__file__).parent / "samples"


def rocket() -> tuple[np.ndarray, np.ndarray]:
    """The photograph, and a mask over the masts beside the rocket."""
    photo = Image.open(SAMPLES / "rocket.jpg")
    mask = Image.new("1", photo.size)
    draw = ImageDraw.Draw(mask)
    draw.polygon(
        [(190, 116), (212, 116), (216, 426), (88, 426), (88, 398), (130, 350), (166, 345)], 1
    )
    draw.polygon([(434, 116), (457, 116), (486, 426), (414, 426), (414, 372), (432, 350)], 1)
    return np.array(photo), np.array(mask)


if __name__ == "__main__":
    image, hole = rocket()
    filled = patchmend.inpaint(image, hole)
    output = sys.argv[1] if len(sys.argv) > 1 else "demo.png"
    Image.fromarray(np.hstack([image, filled])).save(output)
    print(f"wrote {output}")
