"""Score methods beside peers: quality, time and contact sheets.

A name is a peer, a method, `auto-fast`, `auto-best` or `auto-data`. The first is the base of
the ratios.
"""

import time
from functools import partial
from pathlib import Path

import numpy as np
import report
from cases import MASKS, Case, cases
from measures import MEASURES, Measure
from peers import PEERS, Fill
from PIL import Image, ImageDraw

import patchmend

TILE = 260
PRESETS = {
    "auto-fast": patchmend.Auto(quality="fast"),
    "auto-best": patchmend.Auto(quality="best"),
    "auto-data": patchmend.Auto(content="data"),
}


def filler(name: str) -> Fill:
    return PEERS.get(name) or partial(patchmend.inpaint, method=PRESETS.get(name, name))


def run(fillers: list[Fill], chosen: list[Case]) -> tuple[list[list[np.ndarray]], np.ndarray]:
    """Fills and seconds, by case and then filler. Fillers take turns, so drift hits all alike."""
    fills, seconds = [[] for _ in chosen], np.zeros((len(chosen), len(fillers)))
    for row, column in np.ndindex(seconds.shape):
        image, start = chosen[row].damaged(), time.perf_counter()
        fills[row].append(fillers[column](image, chosen[row].hole))
        seconds[row, column] = time.perf_counter() - start
    return fills, seconds


def means(chosen: list[Case], fills: list[list[np.ndarray]], measure: Measure) -> np.ndarray:
    """By filler."""
    pairs = zip(chosen, fills, strict=True)
    return np.mean(
        [[measure(fill, case.truth, case.hole) for fill in row] for case, row in pairs], 0
    )


def draw_sheet(
    names: list[str], chosen: list[Case], fills: list[list[np.ndarray]], path: Path
) -> None:
    page = Image.new("RGB", (TILE * (len(names) + 2), TILE * len(chosen)))
    for row, case in enumerate(chosen):
        y, x = (int(np.median(where)) - TILE // 2 for where in np.nonzero(case.hole))
        images = [case.truth, case.damaged(), *fills[row]]
        for column, label in enumerate([case.name, "hole", *names]):
            tile = Image.fromarray(images[column]).crop((x, y, x + TILE - 2, y + TILE - 2))
            ImageDraw.Draw(tile).text((3, 2), label, "white", stroke_width=1, stroke_fill="black")
            page.paste(tile, (column * TILE, row * TILE))
    path.parent.mkdir(parents=True, exist_ok=True)
    page.save(path)


def draw_chart(names: list[str], seconds: np.ndarray, scores: np.ndarray, path: Path) -> None:
    from matplotlib.figure import Figure
    from matplotlib.transforms import Bbox

    axes = Figure((7, 4.2), layout="constrained").subplots()
    axes.scatter(seconds, scores, c=["grey" if name in PEERS else "crimson" for name in names])
    axes.set(xscale="log", xlabel="median seconds", ylabel="distance (lower is better)")
    axes.margins(x=0.12)
    axes.figure.draw_without_rendering()
    places = np.column_stack([seconds, scores])
    taken = [Bbox([dot - 4, dot + 4]) for dot in axes.transData.transform(places)]
    for name, place in zip(names, places, strict=True):
        label = axes.annotate(name, place, (0, 0), textcoords="offset points", size=8, va="center")
        for x, y in (5, 0), (-5, 0), (5, 7), (-5, 7), (5, -7), (-5, -7):  # the first free side
            label.set(position=(x, y), ha="left" if x > 0 else "right")
            if not label.get_window_extent().count_overlaps(taken):
                break
        taken.append(label.get_window_extent())
    axes.figure.savefig(path)


def main() -> None:
    parser = report.parser(__doc__)
    parser.add_argument("names", nargs="+")
    parser.add_argument("--kinds", nargs="+", choices=list(MASKS), default=["object"])
    parser.add_argument("--seeds", type=int, nargs="+", default=[0], help="each cuts other holes")
    parser.add_argument("--sheets", type=Path, help="a folder for contact sheets")
    parser.add_argument("--table", default="compare", help="the table's name in docs/")
    parser.add_argument("--chart", type=Path, help="draw the last kind's quality against time")
    args = parser.parse_args()

    rows = []
    for seed, kind in [(seed, kind) for seed in args.seeds for kind in args.kinds]:
        chosen = list(cases(args.photos, [kind], seed))[:: args.every]
        if not chosen:
            parser.error(f"{args.photos} holds no PNG photographs")
        fills, seconds = run([filler(name) for name in args.names], chosen)
        far, decibels, fine, repeats = (means(chosen, fills, measure) for measure in MEASURES)
        times, speeds = np.median(seconds, axis=0), np.median(seconds[:, :1] / seconds, axis=0)
        for i, name in enumerate(args.names):
            quality = f"{far[i]:.3f} ({far[i] / far[0]:.2f})", f"{decibels[i]:.2f}"
            looks = f"{fine[i]:.2f}", f"{repeats[i]:+.3f}"
            speed = f"{times[i]:.3f}", f"{speeds[i]:.1f}x"
            rows.append([f"{len(chosen)} {kind}", seed, name, *quality, *looks, *speed])
        for first in range(0, len(chosen), 6) if args.sheets else ():
            path = args.sheets / f"{kind}-{seed}-{first // 6}.png"
            draw_sheet(args.names, chosen[first : first + 6], fills[first : first + 6], path)
    head = "cases | seed | method | distance | dB | detail | stutter | seconds | speed"
    report.table(args.table, head, rows, args.docs)
    if args.chart:
        draw_chart(args.names, times, far, args.chart)


if __name__ == "__main__":
    main()
