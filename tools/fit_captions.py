"""Fits the weights in patchmend/_masks/caption_odds.py, and prints them.

Made-up captions are laid on the videos in FOLDER/clips, and on the pictures in its other folders,
which stand for a camera that does not move. All other lines that are found are no captions.
"""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from fitting import logistic_fit
from PIL import Image

from patchmend import _core
from patchmend._masks import caption_odds, lettering
from patchmend._problem.geometry import NOTHING, region_of

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "bench"))
import marks
from footage import frames_of, pictures_in, videos_in

SHAPE = 480, 854


def scenes(folder: Path, rng: np.random.Generator, count: int) -> Iterator[list[np.ndarray]]:
    """Three frames each, as far apart as the finder takes them."""
    videos = [frames_of(path) for path in videos_in(folder / "clips")]
    stills = pictures_in(folder, "scenes", "photos", "facades")
    for _ in range(count // 2):
        video = videos[rng.integers(len(videos))]
        yield list(video[rng.integers(len(video) - 4) :: 2][:3])
        still = np.array(Image.open(rng.choice(stills)).convert("RGB").resize(SHAPE[::-1]))
        yield [still + rng.normal(0, 1, (*SHAPE, 1)) for _ in range(3)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--count", type=int, default=1200)
    flags, context, rng = parser.parse_args(), _core.Context(2), np.random.default_rng(0)
    rows, labels, weights = [], [], []
    for clean in scenes(flags.folder, rng, flags.count):
        shape, style = clean[0].shape[:2], rng.choice([*marks.STYLES, "bare"])
        backing, ink = marks.caption(shape, rng, style, int(shape[0] * rng.uniform(0.035, 0.08)))
        colour, quality = marks.INKS[rng.integers(len(marks.INKS))], int(rng.integers(60, 95))
        marked = (marks.laid_on(marks.laid_on(it, backing, 0), ink, colour) for it in clean)
        frames = [lettering.Frame.of(context, marks.compressed(it, quality)) for it in marked]
        lasting, truth = lettering.Frame.lasting(frames), region_of(ink > 0.2)
        for line, strokes in lettering.lines_in(context, lasting, None, NOTHING):
            area = line.strokes.area
            is_caption = (line.strokes & truth).area > 0.8 * area
            if is_caption or (line.strokes & truth.dilated(4)).area < 0.2 * area:
                rows.append(caption_odds.features(line, strokes, frames, False))
                labels.append(is_caption), weights.append(np.sqrt(area / 300))
    table = np.array([list(row.values()) for row in rows])
    fitted = logistic_fit(table, np.array(labels), np.array(weights), 0.3)
    print(dict(zip(rows[0], fitted.round(2).tolist(), strict=True)))


if __name__ == "__main__":
    main()
