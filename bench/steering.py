"""What lines, a guess and variations gain over the default fill, and what they cost."""

from collections.abc import Iterator
from functools import partial

import lines
import numpy as np
import report
from cases import Case, cases
from measures import detail, distance
from PIL import Image

import patchmend

Row = tuple[str, str]


def far(case: Case, filled: np.ndarray) -> float:
    return distance(filled, case.truth, case.hole)


def with_lines(chosen: list[Case]) -> Iterator[Row]:
    kept = []
    for case in chosen:
        true = [it.points[[0, -1]] for it in lines.edges(case.truth) if it.crosses(case.hole)]
        fills = (patchmend.inpaint(case.damaged(), case.hole, lines=it) for it in (None, true))
        kept.append([lines.unbroken(it, case.truth, case.hole) for it in fills])
    alone, drawn = np.nanmean(kept, axis=0)
    yield (
        "`edge`, with the true edges as `lines`",
        f"{drawn:.2f} unbroken; without them {alone:.2f}",
    )


def with_a_guess(chosen: list[Case], plain: float) -> Iterator[Row]:
    scores = []
    for case in chosen:
        small = Image.fromarray(case.truth).reduce(8)
        filled = patchmend.inpaint(case.damaged(), case.hole, guess=small)
        scores.append([far(case, filled), detail(filled, case.truth, case.hole)])
    apart, fine = np.mean(scores, axis=0)
    result = f"{apart / plain:.2f} of the distance; detail {fine:.2f}"
    yield "`object`, with the truth at an eighth of its size as `guess`", result


def varied(chosen: list[Case], distances: np.ndarray) -> Iterator[Row]:
    first = distances[:, 0].mean()
    best, mean = distances.min(axis=1).mean() / first, distances.mean() / first
    yield (
        "`object`, four variations",
        f"of the first one's distance, the best has {best:.2f} and the mean {mean:.2f}",
    )
    ratios = []
    for case in chosen:
        works = (
            partial(it, case.damaged(), case.hole) for it in (patchmend.variations, patchmend.solve)
        )
        ratios.append(np.divide(*(report.seconds(work, 3) for work in works)))
    yield "their time", f"{np.median(ratios):.1f} times that of one"


if __name__ == "__main__":
    args = report.parser(__doc__, scoring=True).parse_args()
    edges, objects = (
        [case for seed in args.seeds for case in cases(args.folder, kind, seed, args.every)]
        for kind in ("edge", "object")
    )
    table = np.array(
        [
            [far(case, it.image) for it in patchmend.variations(case.damaged(), case.hole)]
            for case in objects
        ]
    )
    rows = *with_lines(edges), *with_a_guess(objects, table[:, 0].mean()), *varied(objects, table)
    report.table("steering", "fill | result", rows, args.docs)
