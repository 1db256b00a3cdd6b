"""Score methods beside peers: quality, time and contact sheets.

A name is a peer or a method, with options if wanted: `auto:quality=best,content=data`. The first is
the base of the ratios.
"""

import ast
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
import report
from cases import GIVEN, KINDS, Case, cases
from drawing import draw_quality, draw_sheets
from measures import MEASURES, Measure
from peers import PEERS, Fill

import patchmend


def filler(name: str) -> Fill:
    if name in PEERS:
        return PEERS[name]
    method, _, settings = name.partition(":")
    options = dict(setting.split("=") for setting in settings.split(",") if setting)
    for key, value in options.items():
        with suppress(ValueError):
            options[key] = ast.literal_eval(value)
    return partial(patchmend.inpaint, method=getattr(patchmend, method.capitalize())(**options))


def run(fillers: list[Fill], chosen: list[Case]) -> tuple[list[list[np.ndarray]], np.ndarray]:
    """Fills and seconds, by case and then filler. Fillers take turns, so drift hits all alike."""
    fills, seconds = [[] for _ in chosen], np.zeros((len(chosen), len(fillers)))
    for row, column in np.ndindex(seconds.shape):
        image, start = chosen[row].damaged(), time.perf_counter()
        fills[row].append(fillers[column](image, chosen[row].hole))
        seconds[row, column] = time.perf_counter() - start
    return fills, seconds


def scored(chosen: list[Case], fills: list[list[np.ndarray]], measure: Measure) -> np.ndarray:
    """By case and then filler."""
    pairs = zip(chosen, fills, strict=True)
    return np.array([[measure(fill, case.truth, case.hole) for fill in row] for case, row in pairs])


@dataclass(frozen=True)
class Summary:
    """Over the cases of all seeds, by filler: the measures' means and the times' medians."""

    count: int
    distance: np.ndarray
    psnr: np.ndarray
    detail: np.ndarray
    stutter: np.ndarray
    inkblot: np.ndarray
    unbroken: np.ndarray  # NaN if no hole hides a long straight edge
    seconds: np.ndarray
    speed: np.ndarray  # over the first filler's


def summarise(
    names: list[str], root: Path, kind: str, seeds: Sequence[int], every: int, sheets: Path | None
) -> Summary:
    """The sheets start with the last filler's worst cases."""
    chosen = [case for seed in seeds for case in cases(root, kind, seed, every)]
    fills, seconds = run([filler(name) for name in names], chosen)
    scores = [scored(chosen, fills, measure) for measure in MEASURES]
    if sheets:
        order = np.argsort(-scores[0][:, -1])
        draw_sheets(names, [chosen[i] for i in order], [fills[i] for i in order], sheets / kind)
    times = np.median([seconds, seconds[:, :1] / seconds], axis=1)
    return Summary(len(chosen), *np.ma.masked_invalid(scores).mean(axis=1).filled(np.nan), *times)


def main() -> None:
    parser = report.parser(__doc__, scoring=True)
    parser.add_argument("names", nargs="+")
    parser.add_argument("--kinds", nargs="+", choices=[*KINDS, GIVEN], default=["object"])
    parser.add_argument("--chart", type=Path, help="draw the last kind's quality against time")
    args = parser.parse_args()

    rows = []
    for kind in args.kinds:
        found = summarise(args.names, args.folder, kind, args.seeds, args.every, args.sheets)
        for i, name in enumerate(args.names):
            far = f"{found.distance[i]:.3f} ({found.distance[i] / found.distance[0]:.2f})"
            looks = f"{found.psnr[i]:.2f}", f"{found.detail[i]:.2f}", f"{found.stutter[i]:+.3f}"
            speed = f"{found.seconds[i]:.3f}", report.times(found.speed[i])
            rows.append([f"{found.count} {kind}", f"`{name}`", far, *looks, *speed])
    head = "cases | method | distance | dB | detail | stutter | seconds | speed"
    report.table("methods", head, rows, args.docs)
    if args.chart:
        draw_quality(args.names, found.seconds, found.distance, args.chart)


if __name__ == "__main__":
    main()
