"""Redraw the papers' synthetic figures. Usage: python draw_figures.py FILE"""

import itertools
import sys
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw

from patchmend import Criminisi, Kumar, Liu, inpaint

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from paper_figures import dots, hidden_apex, is_closed, kanizsa, white_line, wrong

SIDE, TRIALS = 200, 40


def rows() -> list[dict[str, np.ndarray]]:
    """Each starts with its picture, in which the hole is magenta."""

    def marked(image: np.ndarray, hole: np.ndarray) -> np.ndarray:
        return np.where(hole[..., None], np.uint8([255, 0, 255]), np.atleast_3d(image))

    image, hole, straight = kanizsa(0)
    plain, longer = Criminisi(band=0), Kumar(band=0, rounds=0)
    setups = {
        "criminisi": (plain, None),
        "corners left out": (plain, straight),
        "and with edge length": (longer, straight),
    }
    triangle = {"Criminisi, Fig. 7": marked(image, hole)}
    for label, (method, source) in setups.items():
        fills = [inpaint(kanizsa(k)[0], hole, method, source=source) for k in range(TRIALS)]
        triangle[f"{label}: {sum(map(is_closed, fills))}/{TRIALS}"] = fills[0]

    orders = "priority", "data", "onion"
    apex = {"Criminisi, Fig. 10": marked(*hidden_apex(1))}
    apex |= {f"order={o}": inpaint(*hidden_apex(1), Criminisi(order=o)) for o in orders}

    methods = {"criminisi": Criminisi(), "edge length": Kumar(rounds=0), "and PD1": Kumar()}
    broken = {
        label: np.array([wrong(white_line, k, method) > 25 for k in range(5 * TRIALS)])
        for label, method in methods.items()
    }
    case = white_line(int(np.argmax(broken["criminisi"] & ~broken["edge length"])))
    line = {"Kumar, Fig. 2": marked(*case)}
    for label, method in methods.items():
        line[f"{label}: {np.mean(~broken[label]):.0%}"] = inpaint(*case, method)

    pattern = {"Liu, Fig. 4": marked(*dots(0))}
    pattern |= {f"patch_size={n}": inpaint(*dots(0), Liu(patch_size=n)) for n in (3, 7, 15)}
    return [triangle, apex, line, pattern]


def draw(path: Path) -> None:
    page = Image.new("RGB", (4 * SIDE, 4 * SIDE), "white")
    for k, (label, image) in enumerate(itertools.chain(*(row.items() for row in rows()))):
        tile = Image.fromarray(image).convert("RGB").resize((SIDE - 2, SIDE - 2))
        ImageDraw.Draw(tile).text((4, 2), label, font_size=13, stroke_width=2, stroke_fill=0)
        page.paste(tile, (k % 4 * SIDE, k // 4 * SIDE))
    page.save(path, quality=90)


if __name__ == "__main__":
    draw(Path(sys.argv[1]))
