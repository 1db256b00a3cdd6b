"""Real footage: holes are cut into any folder of videos, so that the truth is known.

`frames` is inpaint_frames, `stills` fills each frame alone, and `flow` is a plain flow-guided fill
that is made of OpenCV's parts.
"""

import time
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path

import cv2
import holes
import numpy as np
import report
from footage import ROWS, SUFFIXES, Video, frames_of, shapes_of, videos_in
from measures import distance, psnr
from PIL import Image, ImageDraw, ImageFont

import patchmend


def logo(cut: Video, rng: np.random.Generator, others: list[Path]) -> None:
    """A box of 2% that stands still."""
    height, width = np.int32(np.multiply(cut.shape[1:], 0.15))
    top, left = np.int32(rng.uniform(0.08, 0.76, 2) * cut.shape[1:])
    cut[:, top : top + height, left : left + width] = True


def caption(cut: Video, rng: np.random.Generator, others: list[Path]) -> None:
    """A line of letters with their outline, which changes every 14 frames."""
    rows, columns = cut.shape[1:]
    for start in range(0, len(cut), 14):
        page, font = Image.new("L", (columns, rows)), ImageFont.load_default(rows // 16)
        line = "".join(rng.choice(list("aeiounrstlhdmcgpAT    "), rng.integers(20, 40)))
        place = columns // 2, rows * 7 // 8
        ImageDraw.Draw(page).text(place, line, 255, font, "mm", stroke_width=rows // 160)
        cut[start : start + 14] = np.array(page) > 0


def mover(cut: Video, rng: np.random.Generator, others: list[Path]) -> None:
    """An object of 4% that crosses the view: another clip's NAME.mask.tif, or a drawn figure."""
    masks = [it for path in others if (it := path.with_suffix(".mask.tif")).exists()]
    if masks:
        shapes = shapes_of(rng.choice(masks))
    else:
        shapes = holes.outline((0.04, 0.04), [], cut.shape[1:], rng)[None]
    scale = np.sqrt(0.04 * cut[0].size * len(shapes) / shapes.sum())
    middle = np.array([axis.mean() for axis in np.nonzero(shapes.any(axis=0))])[::-1]
    place = rng.uniform(0.36, 0.64, 2) * cut.shape[:0:-1] - scale * middle
    speed = rng.choice([-6, -3, 3, 6]) * cut.shape[1] / ROWS
    for number in range(len(cut)):
        along = speed * (number - len(cut) / 2)
        move = np.column_stack([scale * np.eye(2), np.add(place, (along, 0))])
        shape = shapes[min(number, len(shapes) - 1)] * np.uint8(255)
        cut[number] = cv2.warpAffine(shape, move, cut.shape[:0:-1]) > 127


def film(cut: Video, rng: np.random.Generator, others: list[Path]) -> None:
    """Three scratches down the frame that last, and 30 specks that are new in each."""
    for left in rng.integers(0, cut.shape[2] - 3, 3):
        cut[:, :, left : left + 3] = True
    for frame in cut.view(np.uint8):
        for place in np.int32(rng.uniform(size=(30, 2)) * cut.shape[:0:-1]).tolist():
            cv2.circle(frame, place, int(rng.integers(2, 7)), 1, cv2.FILLED)


KINDS = {kind.__name__: kind for kind in (logo, caption, mover, film)}


def flow_between(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    solver = cv2.DISOpticalFlow.create(cv2.DISOPTICAL_FLOW_PRESET_MEDIUM)
    return solver.calc(*(cv2.cvtColor(frame, cv2.COLOR_RGB2GRAY) for frame in (a, b)), None)


def completed_flow(a: np.ndarray, b: np.ndarray, unknown: np.ndarray) -> np.ndarray:
    unsure = cv2.dilate(unknown.view(np.uint8), np.ones((15, 15)))[::4, ::4]
    flow = flow_between(a, b)[::4, ::4] * 64
    parts = [cv2.inpaint(flow[..., axis].copy(), unsure, 3, cv2.INPAINT_NS) / 64 for axis in (0, 1)]
    return cv2.resize(np.dstack(parts), a.shape[1::-1])


def arrivals(
    flows: dict[int, np.ndarray], cut: Video, start: int, way: int
) -> Iterator[tuple[int, np.ndarray, np.ndarray]]:
    """For each frame on the way: its number, the hole's pixels that it shows first, and where."""
    pixels = np.argwhere(cut[start])
    at, now = pixels[:, ::-1].astype(np.float32), start
    while now in flows and len(at):
        x, y = at.round().astype(int).T
        at, now = at + flows[now][y, x], now + way
        inside = ((at >= 0) & (at <= np.array(cut.shape[:0:-1]) - 1)).all(axis=1)
        at, pixels = at[inside], pixels[inside]
        x, y = at.round().astype(int).T
        found = cv2.dilate(cut[now].view(np.uint8), np.ones((3, 3)))[y, x] == 0
        if found.any():
            yield now, pixels[found], at[found]
        at, pixels = at[~found], pixels[~found]


def stills(frames: Video, cut: Video) -> Video:
    return np.array([patchmend.inpaint(*pair) for pair in zip(frames, cut, strict=True)])


def flow_guided(frames: Video, cut: Video) -> Video:
    """Completes the flow smoothly, follows it both ways to known pixels, and prefers the nearer."""
    pairs = zip(frames, cut.view(np.uint8), strict=True)
    rough = [cv2.inpaint(*pair, 2, cv2.INPAINT_TELEA) for pair in pairs]
    sums, weights = np.zeros(frames.shape, np.float32), np.zeros(cut.shape, np.float32)
    for way in (1, -1):
        starts = [t for t in range(len(frames)) if 0 <= t + way < len(frames)]
        flows = {t: completed_flow(rough[t], rough[t + way], cut[t] | cut[t + way]) for t in starts}
        for t in starts:
            for other, pixels, at in arrivals(flows, cut, t, way):
                places = np.resize(at, (len(at) // 999 + 1, 999, 2))  # remap limits a side
                colours = cv2.remap(rough[other], places, None, cv2.INTER_CUBIC).reshape(-1, 3)
                sums[t][tuple(pixels.T)] += colours[: len(at)] / (other - t) ** 2
                weights[t][tuple(pixels.T)] += 1 / (other - t) ** 2
    reached, filled = weights > 0, frames.copy()
    filled[reached] = (sums[reached] / weights[reached, None]).round()
    return stills(filled, cut & ~reached)


FILLERS: dict[str, Callable[[Video, Video], Video]] = {
    "frames": lambda frames, cut: np.array(list(patchmend.inpaint_frames(frames, cut))),
    "stills": stills,
    "flow": flow_guided,
}


def unsteadiness(filled: Video, truth: Video, cut: Video) -> float:
    """The change between frames along the true motion, over the truth's: 1 is right.

    Flicker raises it, and so does a fill that stands still while the scene moves.
    """
    grid, changes = np.indices(cut.shape[1:], np.float32)[::-1].transpose(1, 2, 0), np.zeros(2)
    for t in range(1, len(filled), 4):
        places = grid + flow_between(truth[t], truth[t - 1])
        for k, video in enumerate((filled, truth)):
            then = cv2.remap(
                video[t - 1], places, None, cv2.INTER_LINEAR, None, cv2.BORDER_REPLICATE
            )
            changes[k] += cv2.absdiff(video[t], then)[cut[t]].sum()
    return float(changes[0] / max(changes[1], 1))


def scored(name: str, truth: Video, cut: Video) -> tuple[Video, list[float]]:
    """The fill, with its dB, distance, unsteadiness and frames a second."""
    damaged, start = np.where(cut[..., None], np.uint8([255, 0, 255]), truth), time.perf_counter()
    filled = FILLERS[name](damaged, cut)
    rate = len(filled) / (time.perf_counter() - start)
    some = [t for t in range(len(cut) // 6, len(cut), 14) if cut[t].any()]
    apart = float(np.mean([distance(filled[t], truth[t], cut[t]) for t in some]))
    return filled, [psnr(filled, truth, cut), apart, unsteadiness(filled, truth, cut), rate]


def save_sheet(path: Path, videos: list[Video], cut: Video) -> None:
    """A row for each video: five frames in a row, around their holes."""
    run = slice(len(cut) // 2 - 2, len(cut) // 2 + 3)
    left, top, width, height = cv2.boundingRect(cut[run].any(axis=0).view(np.uint8))
    window = (
        run,
        slice(max(0, top - 24), top + height + 24),
        slice(max(0, left - 24), left + width + 24),
    )
    path.parent.mkdir(parents=True, exist_ok=True)
    Image.fromarray(np.vstack([np.hstack(it[window]) for it in videos])).save(
        path, compress_level=1
    )


def rows(
    kind: str, paths: list[Path], seeds: list[int], sheets: Path | None
) -> Iterator[list[str]]:
    """Means over the clips. The worst is that in which `frames` gains least on the better other."""
    names, found = [], []
    for path in paths:
        truth = frames_of(path)
        for seed in seeds:
            rng = np.random.default_rng([seed, zlib.crc32(f"{path.stem}-{kind}".encode())])
            KINDS[kind](
                cut := np.zeros(truth.shape[:3], bool), rng, [it for it in paths if it != path]
            )
            fills, scores = zip(*(scored(name, truth, cut) for name in FILLERS), strict=True)
            names.append(path.stem), found.append(scores)
            if sheets:
                save_sheet(sheets / f"{path.stem}-{kind}-{seed}.png", [truth, *fills], cut)
    table = np.array(found)
    leads = table[:, 0, 0] - table[:, 1:, 0].max(axis=1)
    worst = f"{leads.min():+.1f} dB ({names[leads.argmin()]})"
    for name, (decibels, apart, unsteady, rate) in zip(FILLERS, table.mean(axis=0), strict=True):
        figures = f"{decibels:.1f}", f"{apart:.3f}", f"{unsteady:.2f}", f"{rate:.1f}"
        yield [f"`{kind}`", f"`{name}`", *figures, worst if name == "frames" else ""]


if __name__ == "__main__":
    parser = report.parser(__doc__, scoring=True, folder="of videos")
    parser.add_argument("--kinds", nargs="+", choices=list(KINDS), default=list(KINDS))
    flags = parser.parse_args()
    videos = videos_in(flags.folder)
    if not videos:
        parser.error(f"{flags.folder} has no video that ends in {', '.join(sorted(SUFFIXES))}")
    lines = [
        row
        for kind in flags.kinds
        for row in rows(kind, videos[:: flags.every], flags.seeds, flags.sheets)
    ]
    head = "hole | fill | dB | distance | unsteadiness | frames a second | least lead"
    report.table("clips", head, lines, flags.docs)
