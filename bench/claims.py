"""Measure what the papers claim, on the same holes as the other benchmarks."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import report
from cases import THIN, cases
from compare import run, scored
from measures import distance, psnr

from patchmend import Criminisi, Kawai, Kumar, Liu, Wexler, inpaint


def claims(folder: Path, every: int) -> Iterator[tuple[str, str, str, bool]]:
    def by_case(kind: str, *methods: object) -> tuple[np.ndarray, np.ndarray]:
        chosen = list(cases(folder, kind, every=every))
        fills, seconds = run([partial(inpaint, method=method) for method in methods], chosen)
        return scored(chosen, fills, psnr if kind in THIN else distance).T, seconds

    def measure(kind: str, *methods: object) -> tuple[np.ndarray, np.ndarray]:
        quality, seconds = by_case(kind, *methods)
        return quality.mean(axis=1), np.median(seconds, axis=0)

    def spread(gains: np.ndarray) -> str:
        return f"{gains.mean():+.2f} dB ({gains.min():+.1f} to {gains.max():+.1f})"

    def listed(values: np.ndarray, unit: str = "") -> str:
        return ", ".join(f"{value:.3f}{unit}" for value in values)

    variants = Kawai(), Kawai(brightness=False), Kawai(locality=False), Wexler(), Criminisi(band=0)
    (both, near, lit, wexler, criminisi), _ = measure("object", *variants)
    yield (
        "Kawai, Table 3: both terms, locality, brightness, Wexler, Criminisi",
        "scores 3.60, 3.42, 3.39, 3.24, 2.21",
        "distances " + listed([both, near, lit, wexler, criminisi]),
        both < min(near, lit) and max(near, lit) < wexler < criminisi,
    )
    (base, *others), _ = by_case("scratch", Criminisi(), Kumar(rounds=0), Kumar(), Liu())
    ranges = {"edge length": (0, 0.7), "PD1": (0.2, 1.3), "Liu": (1.7, 3.5)}
    for (name, (low, high)), gain in zip(ranges.items(), np.subtract(others, base), strict=True):
        claim = f"Kumar, Fig. 6: {name} over Criminisi on scratches"
        yield claim, f"+{low} to {high} dB", spread(gain), gain.mean() >= low
    for kind in ("text", "blocks"):
        (base, liu), _ = by_case(kind, Criminisi(), Liu())
        yield (
            f"Liu: over Criminisi on {kind}",
            "better",
            spread(liu - base),
            (liu - base).mean() > 0,
        )
    variants = Liu(), Liu(features="colour"), Liu(search_range=1), Liu(levels=4), Liu(levels=5)
    scores, seconds = measure("object", *variants)
    yield (
        "Liu: feature vector, colour alone",
        "the first is better",
        "distances " + listed(scores[:2]),
        scores[0] < scores[1],
    )
    yield (
        "Liu: range 2, range 1",
        "the first is better",
        "distances " + listed(scores[[0, 2]]),
        scores[0] < scores[2],
    )
    yield (
        "Liu: 3, 4 and 5 levels",
        "more are faster",
        listed(seconds[[0, 3, 4]], " s"),
        seconds[0] > seconds[3] > seconds[4],
    )


if __name__ == "__main__":
    args = report.parser(__doc__).parse_args()
    rows = [(*row, "yes" if holds else "**no**") for *row, holds in claims(args.folder, args.every)]
    report.table("claims", "claim | paper | measured | holds", rows, args.docs)
