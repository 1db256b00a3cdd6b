"""Scores patchmend.masks on real pictures and clips, with made-up marks where it needs some.

FOLDER has objects/NAME.jpg with NAME.mask.png, clips/NAME.mp4 with NAME.mask.tif, scenes/ and
camera/. `covered` is the share of the true mask that is found, within two pixels. `excess` is what
is found more than four pixels from it, over its area. `overlap` is the intersection over the union.
"""

import argparse
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

import cv2
import marks
import numpy as np
import report
from footage import frames_of, pictures_in, shapes_of, videos_in
from PIL import Image

import patchmend
from patchmend import masks

# A case's name, and its measures. Cases of one name are averaged.
Scores = Iterator[tuple[str, dict[str, float]]]
SHOOT = 1536, 1024


def timed(work: Callable[..., Any], *arguments: Any) -> tuple[Any, float]:
    start, result = time.perf_counter(), work(*arguments)
    result = list(result) if isinstance(result, Iterator) else result
    return result, time.perf_counter() - start


def apart(mask: np.ndarray) -> np.ndarray:
    return cv2.distanceTransform((~mask).view(np.uint8), cv2.DIST_L2, 5)


def agreement(found: Sequence[np.ndarray], true: Sequence[np.ndarray]) -> dict[str, float]:
    pairs, area = list(zip(found, true, strict=True)), np.sum(true)
    return {
        "covered": sum((t & (apart(f) <= 2)).sum() for f, t in pairs) / area,
        "excess": sum((f & (apart(t) > 4)).sum() for f, t in pairs) / area,
    }


def likeness(found: Sequence[np.ndarray], true: Sequence[np.ndarray]) -> dict[str, float]:
    overlaps = [(f & t).sum() / max(1, (f | t).sum()) for f, t in zip(found, true, strict=True)]
    return {"overlap": float(np.mean(overlaps)), "covered": agreement(found, true)["covered"]}


def grab_cut(image: np.ndarray, around: np.ndarray) -> np.ndarray:
    labels = np.where(around, cv2.GC_PR_FGD, cv2.GC_BGD).astype(np.uint8)
    cv2.grabCut(image, labels, None, np.zeros((1, 65)), np.zeros((1, 65)), 5, cv2.GC_INIT_WITH_MASK)
    return labels % 2 == 1


def scenes(folder: Path, size: tuple[int, int]) -> list[np.ndarray]:
    paths = pictures_in(folder, "scenes")
    return [np.array(Image.open(it).convert("RGB").resize(size, Image.BICUBIC)) for it in paths]


def select(folder: Path, rng: np.random.Generator) -> Scores:
    for path in pictures_in(folder, "objects"):
        image, true = (np.array(Image.open(it)) for it in (path, path.with_suffix(".mask.png")))
        lasso = apart(true) < cv2.resize(rng.uniform(0.02, 0.08, (5, 5)), true.shape[::-1]) * len(
            true
        )
        x, y, width, height = cv2.boundingRect((apart(true) < 0.02 * len(true)).view(np.uint8))
        (box := np.zeros_like(true))[y : y + height, x : x + width] = True
        for name, around in ("a lasso", lasso), ("a box", box):
            for who, finder in (name, masks.select), (f"{name}, by OpenCV's GrabCut", grab_cut):
                found, seconds = timed(finder, image, around)
                yield who, likeness([found], [true]) | {"seconds": seconds}


def track(folder: Path, rng: np.random.Generator) -> Scores:
    for path in videos_in(folder / "clips"):
        frames, true = frames_of(path), shapes_of(path.with_suffix(".mask.tif"))
        last = len(frames) - 1
        keys = {"the first frame": [0], "the last frame": [last], "both": [0, last]}
        for name, numbers in keys.items():
            found, seconds = timed(masks.track, frames, {k: true[k] for k in numbers})
            yield f"from {name}", likeness(found[1:-1], true[1:-1]) | {"seconds": seconds}
        yield (
            "the fill of that thing",
            {"seconds": timed(patchmend.inpaint_frames, frames, true)[1]},
        )


def specks(folder: Path, rng: np.random.Generator) -> Scores:
    """`error left` is the squared error after finding and filling, over that before."""
    for number, path in enumerate(pictures_in(folder, "scenes", "camera")):
        large = " at camera size" * (path.parent.name == "camera")
        clean, dark = marks.scan(Image.open(path).convert("RGB"), rng), bool(number % 2)
        cover = marks.dirt(clean.shape[:2], rng, 80)
        found, seconds = timed(masks.specks, scan := marks.dirty(clean, cover, rng, dark))
        near = found | (apart(cover > 0.02) < 3)  # elsewhere only JPEG's noise differs
        errors = [
            np.square(it[near] - clean[near].astype(float)).sum()
            for it in (patchmend.inpaint(scan, found), scan)
        ]
        yield (
            f"{'dark' if dark else 'light'} dirt{large}",
            {"error left": errors[0] / errors[1], "seconds": seconds},
        )
        yield f"clean scans{large}", {"% marked": 100 * masks.specks(clean).mean()}


def sensor_dust(folder: Path, rng: np.random.Generator) -> Scores:
    pictures = scenes(folder, SHOOT)
    for count in [12] * 6 + [4] * 6 + [1] * 12:
        light, true = marks.shadows(SHOOT[::-1], rng)
        some = [pictures[k] for k in rng.choice(len(pictures), count, replace=False)]
        shots = [marks.compressed(it * light[..., None]) for it in some]
        shots[2::4] = [np.rot90(it, rng.choice([1, 3])) for it in shots[2::4]]
        found, seconds = timed(masks.sensor_dust, shots)
        name = f"{count} pictures, a quarter turned" if count > 1 else "one picture"
        yield name, agreement([found], [true]) | {"seconds": seconds}
        yield "clean pictures", {"% marked": 100 * masks.sensor_dust(some).mean()}


def overlay(folder: Path, rng: np.random.Generator) -> Scores:
    videos = [frames_of(path) for path in videos_in(folder / "clips")]
    pictures = scenes(folder, videos[0].shape[2:0:-1])
    for number, video in enumerate(videos):
        cases = {
            "three shots": [it for k in range(3) for it in videos[number - k][::2]],
            "one shot": list(video),
            "six pictures": [pictures[k] for k in rng.choice(len(pictures), 6, replace=False)],
        }
        for name, frames in cases.items():
            cover, colour = marks.logo(video.shape[1:3], rng)
            marked = [marks.compressed(marks.laid_on(it, cover, colour)) for it in frames]
            found, seconds = timed(masks.overlay, marked)
            yield name, agreement([found], [cover > cover.max() / 8]) | {"seconds": seconds}
            yield f"{name}, clean", {"% marked": 100 * masks.overlay(frames).mean()}


def captions(folder: Path, rng: np.random.Generator) -> Scores:
    for video in map(frames_of, videos_in(folder / "clips")):
        for style in marks.STYLES:
            frames, true = marks.captioned(video, rng, style)
            found, seconds = timed(masks.captions, frames)
            yield style, agreement(found, true) | {"seconds": seconds}
        yield "clean clips", {"% marked": 100 * np.mean(list(masks.captions(video)))}
    for picture in scenes(folder, (854, 480)):
        yield "clean and still", {"% marked": 100 * np.mean(list(masks.captions([picture] * 6)))}


TASKS = {task.__name__: task for task in (select, track, specks, sensor_dust, overlay, captions)}


def rows(task: str, folder: Path, seeds: list[int]) -> Iterator[list[str]]:
    cases: dict[str, list[dict[str, float]]] = {}
    for seed in seeds:
        for name, scores in TASKS[task](folder, np.random.default_rng(seed)):
            cases.setdefault(name, []).append(scores)
    for name, all_scores in cases.items():
        means = {key: np.mean([it[key] for it in all_scores]) for key in all_scores[0]}
        seconds = f"{means.pop('seconds'):.2g}" if "seconds" in means else ""
        figures = (
            f"{it:.3f}% marked" if "%" in key else f"{key} {it:.2f}" for key, it in means.items()
        )
        yield [f"`{task}`: {name}", ", ".join(figures), seconds]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seeds", type=int, nargs="+", default=[0], help="each makes other marks")
    parser.add_argument("--docs", action="store_true", help="also rewrite the table in docs/")
    parser.add_argument("--tasks", nargs="+", choices=list(TASKS), default=list(TASKS))
    flags = parser.parse_args()
    warnings.filterwarnings("ignore", "cannot tell")
    for task in flags.tasks:
        lines = list(rows(task, flags.folder, flags.seeds))
        report.table("finding", "case | result | seconds", lines, flags.docs, keep_others=True)
