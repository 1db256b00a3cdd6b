"""Fits the weights in patchmend/_masks/speck_weights.py, and prints them.

Made-up dirt is laid on the pictures in FOLDER's folders. All other candidates are no dirt. Products
of two features are added one by one, each time the one that promises most.
"""

import argparse
import itertools
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace

import numpy as np
from fitting import logistic_fit
from PIL import Image
from scipy import special

from patchmend import _core
from patchmend._masks import speck_odds, specks
from patchmend._problem.geometry import region_of

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "bench"))
import marks
from footage import pictures_in

PRODUCTS, COMPANY_PRODUCTS = 36, 5
# Each picture gives so many scans, and each of those gets one of these numbers of specks.
SCANS_A_PICTURE, COUNTS = 2, (0, 8, 30, 100, 100, 160)
# A candidate weighs by its peak and its side. The side counts up to so many pixels, for dirt and
# for the picture's own details: a long line that is taken for a scratch does much harm.
LONGEST_DIRT, LONGEST_DETAIL = 14, 40


@dataclass
class Judged:
    """A set of candidates of one scan, with the truth about them."""

    scan: int
    candidates: speck_odds.Candidates
    labels: np.ndarray
    weights: np.ndarray  # none for a candidate that is only partly dirt


def examples(number: int, path: Path) -> Iterator[Judged]:
    rng, picture = np.random.default_rng(number), Image.open(path).convert("RGB")
    picture.thumbnail((2500, 2500))
    clean = marks.scan(
        picture.crop((0, 0, min(picture.width, 1500), min(picture.height, 1000))), rng
    )
    cover, dark = marks.dirt(clean.shape[:2], rng, rng.choice(COUNTS)), rng.random() < 0.4
    scan, truth = marks.dirty(clean, cover, rng, dark), region_of(cover > 0.2).dilated(1)
    for it in specks.candidates(_core.Context(2), scan, specks.usual_size(scan), "both"):
        dirt, measures = truth.at_level(it.level), it.measures()
        shares = np.array([(part & dirt).area / part.area for part in it.found.parts()])
        shares *= it.dark == dark
        longest = np.where(shares > 0.5, LONGEST_DIRT, LONGEST_DETAIL)
        weights = np.minimum(np.sqrt(measures.area) * 2**it.level, longest) * measures.peak / 300
        light = it._replace(found=SimpleNamespace(measures=it.found.measures().copy))
        yield Judged(number, light, shares > 0.5, weights * ((shares < 0.1) | (shares > 0.7)))


def most_promising(
    rows: np.ndarray, others: np.ndarray, labels: np.ndarray, weights: np.ndarray
) -> int:
    """Of the other columns, by the score test."""
    chance = special.expit(rows @ logistic_fit(rows, labels, weights, 1))
    weighted = rows.T * (curvature := weights * chance * (1 - chance))
    shared = weighted @ others
    known = shared * np.linalg.solve(weighted @ rows + np.eye(rows.shape[1]), shared)
    variance = curvature @ others**2 - known.sum(axis=0)
    return int(np.argmax((weights * (labels - chance) @ others) ** 2 / (variance + 1)))


def fitted(tables: list[dict[str, np.ndarray]], sets: list[Judged], count: int) -> dict[str, float]:
    """The weights of the tables' columns, and of so many of their products."""
    names = list(tables[0])
    rows = np.concatenate([np.column_stack(list(table.values())) for table in tables])
    labels = np.concatenate([it.labels for it in sets])
    weights = np.concatenate([it.weights for it in sets])
    # Most candidates are plainly no dirt, and a few of them stand for the rest.
    chance = special.expit(rows @ logistic_fit(rows[::5], labels[::5], weights[::5], 1))
    share = np.where(labels, 0.4, (6 * chance).clip(0.005, 1))
    kept = np.random.default_rng(0).random(len(share)) < share
    rows, labels, weights = rows[kept], labels[kept], (weights / share)[kept]
    pairs = list(itertools.combinations_with_replacement(range(1, len(names)), 2))
    products = np.column_stack([rows[:, a] * rows[:, b] for a, b in pairs]).astype(float)
    for _ in range(count):
        best = most_promising(rows, products, labels, weights)
        names.append(" ".join(names[k] for k in pairs[best]))
        rows = np.column_stack([rows, products[:, best]])
    return dict(zip(names, logistic_fit(rows, labels, weights, 1).round(2).tolist(), strict=True))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    paths = pictures_in(folder, *sorted(it.name for it in folder.iterdir())) * SCANS_A_PICTURE
    sets = [it for number, path in enumerate(paths) for it in examples(number, path)]
    own = [speck_odds.features(it.candidates) for it in sets]
    alone, spreads, tables = fitted(own, sets, PRODUCTS), {}, []
    for it, features in zip(sets, own, strict=True):
        odds = speck_odds.weighed(features, alone)
        key, spread = (it.scan, it.candidates.dark), speck_odds.spread_of(it.candidates, odds)
        tables.append(
            speck_odds.company(it.candidates, features, odds, spreads.setdefault(key, spread))
        )
    print(f"ALONE = {alone}\nIN_COMPANY = {fitted(tables, sets, COMPANY_PRODUCTS)}")


if __name__ == "__main__":
    main()
