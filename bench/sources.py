"""Second shots and video, made from the scenes so that the truth is known, and wrapping."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import cv2
import numpy as np
import report
from cases import Case, cases
from measures import distance, psnr

import patchmend

NOISE = 2  # grey steps, in each shot and frame
FRAMES = 60
Row = tuple[str, str]


def noisy(pixels: np.ndarray, rng: np.random.Generator, gain: object = 1) -> np.ndarray:
    grain = NOISE * rng.standard_normal(pixels.shape, np.float32)
    return np.rint(pixels * np.float32(gain) + grain).clip(0, 255).astype(np.uint8)


def warped(pixels: np.ndarray, matrix: np.ndarray, size: tuple[int, ...]) -> np.ndarray:
    flags = cv2.INTER_LANCZOS4 | cv2.WARP_INVERSE_MAP
    return cv2.warpPerspective(pixels, matrix, size, flags=flags, borderMode=cv2.BORDER_REFLECT)


def second_shot(case: Case, rng: np.random.Generator) -> np.ndarray:
    """Moved by up to 5%, turned by up to 3 degrees, with perspective and another exposure."""
    height, width = case.hole.shape
    ends = np.float32([[0, 0], [width, 0], [0, height], [width, height]])
    turn = cv2.getRotationMatrix2D((width / 2, height / 2), rng.uniform(-3, 3), 1)
    moved = cv2.transform(ends[None], turn)[0] + rng.uniform(-0.05, 0.05, 2) * width
    moved += rng.uniform(-0.01, 0.01, (4, 2)) * width
    matrix = cv2.getPerspectiveTransform(ends, np.float32(moved))
    gain = rng.choice([0.9, 1.1]) * rng.uniform(0.98, 1.02, 3)
    return noisy(warped(case.truth, matrix, (width, height)), rng, gain)


def sift(image: np.ndarray, hole: np.ndarray, other: np.ndarray) -> np.ndarray:
    """OpenCV's SIFT, a homography and one gain."""
    finder = cv2.SIFT_create()
    ours, described = finder.detectAndCompute(image, np.uint8(~hole))
    theirs, others = finder.detectAndCompute(other, None)
    pairs = cv2.BFMatcher().knnMatch(described, others, k=2)
    good = [a for a, b in pairs if a.distance < 0.75 * b.distance]
    ends = [(ours[match.queryIdx].pt, theirs[match.trainIdx].pt) for match in good]
    matrix = cv2.findHomography(*np.float32(ends).swapaxes(0, 1), cv2.RANSAC, 2)[0]
    shown = warped(other, matrix, hole.shape[::-1])
    gain = image[~hole].mean() / shown[~hole].mean()
    return np.where(hole[..., None], np.rint(shown * gain).clip(0, 255).astype(np.uint8), image)


def spread(values: list[float], form: str = "{:.1f}") -> str:
    low, middle = (form.format(value) for value in np.percentile(values, [10, 50]))
    return f"{middle} (a tenth below {low})"


def shots(chosen: list[Case], rng: np.random.Generator) -> Iterator[Row]:
    ours, theirs, times, alone, beside = [], [], [], [], []
    for case, unrelated in zip(chosen, chosen[1:] + chosen[:1], strict=True):
        image, other = case.damaged(), second_shot(case, rng)
        plain = partial(patchmend.inpaint, image, case.hole)
        ours.append(psnr(plain(reference=other), case.truth, case.hole))
        theirs.append(psnr(sift(image, case.hole, other), case.truth, case.hole))
        times.append(report.seconds(plain, 3) / report.seconds(partial(plain, reference=other), 3))
        alone.append(distance(plain(), case.truth, case.hole))
        beside.append(distance(plain(reference=unrelated.truth), case.truth, case.hole))
    yield "a second shot: dB", spread(ours)
    yield "the same with OpenCV's SIFT, a homography and one gain", spread(theirs)
    yield "its speed, over a plain fill's", f"{np.median(times):.1f} (at least {min(times):.1f})"
    yield (
        "an unrelated reference: distance",
        f"{np.mean(beside):.3f}; without it {np.mean(alone):.3f}",
    )
    peaks = [report.in_new_process(panorama_memory, chosen[0].truth, count) for count in (0, 5)]
    yield (
        "32 megapixels: MB at the peak, alone and with five references of 12 (180 MB)",
        f"{peaks[0]:.0f}, {peaks[1]:.0f}",
    )


def clip(
    scene: np.ndarray,
    size: tuple[int, int],
    speed: float,
    rng: np.random.Generator,
    fade: float = 1,
) -> list[np.ndarray]:
    """A pan to the right by `speed` pixels a frame, which also drifts and turns a little."""
    frames = []
    for number, gain in enumerate(np.linspace(1, fade, FRAMES)):
        along = speed * number
        matrix = np.vstack([cv2.getRotationMatrix2D((0, 0), along / 300, 1), [0, 0, 1]])
        matrix[:2, 2] = 8 + along, 16 + along / 20
        frames.append(noisy(warped(scene, matrix, size), rng, gain))
    return frames


def logo(size: tuple[int, int], rng: np.random.Generator, share: float = 0.02) -> np.ndarray:
    height = round((share * size[0] * size[1] / 2.5) ** 0.5)
    top, left = rng.integers(16, size[1] - height - 16), rng.integers(16, size[0] - 3 * height - 16)
    mask = np.zeros(size[::-1], bool)
    mask[top : top + height, left : left + round(2.5 * height)] = True
    return mask


def filled(frames: list[np.ndarray], masks: list[np.ndarray]) -> list[np.ndarray]:
    hidden = (frame * ~mask[..., None] for frame, mask in zip(frames, masks, strict=True))
    return list(patchmend.inpaint_frames(hidden, masks))


def flicker(frames: list[np.ndarray], mask: np.ndarray) -> float:
    """The change from frame to frame in the hole, over that in a ring around it."""
    change = np.abs(np.diff(np.int16(frames), axis=0)).mean(axis=(0, 3))
    return change[mask].mean() / change[cv2.dilate(np.uint8(mask), np.ones((41, 41))) > mask].mean()


def videos(chosen: list[Case], rng: np.random.Generator) -> Iterator[Row]:
    found, size = {"pan": [], "walk": [], "still": [], "fade": [], "one by one": []}, (480, 270)
    for scene in (case.truth for case in chosen if case.truth.shape[1] >= 700):
        mask, pan, still = logo(size, rng), clip(scene, size, 3.3, rng), clip(scene, size, 0, rng)
        walker = np.zeros_like(mask)
        walker[80:200, 20:70] = True
        walk = [np.roll(walker, 5 * number, 1) for number in range(FRAMES)]
        for name, frames, masks in (("pan", pan, [mask] * FRAMES), ("walk", still, walk)):
            found[name].append(np.median(list(map(psnr, filled(frames, masks), frames, masks))))
        found["still"].append(flicker(filled(still, [mask] * FRAMES), mask))
        found["fade"].append(flicker(filled(clip(scene, size, 0, rng, 0.2), [mask] * FRAMES), mask))
        found["one by one"].append(flicker([patchmend.inpaint(f, mask) for f in still[:8]], mask))
    yield "under a logo on a pan: dB", spread(found["pan"])
    yield "behind a moving object: dB", spread(found["walk"])
    for name, title in (
        ("still", "a still scene"),
        ("fade", "a fade"),
        ("one by one", "filled one by one"),
    ):
        low, middle, high = np.percentile(found[name], [0, 50, 100])
        yield f"{title}: change over the surroundings'", f"{middle:.2f} ({low:.2f} to {high:.2f})"


def rate(frames: list[np.ndarray], mask: np.ndarray, count: int = 240) -> float:
    there_and_back = frames + frames[-2:0:-1]
    stream = (there_and_back[number % len(there_and_back)] for number in range(count))
    start = time.perf_counter()
    return sum(1 for _ in patchmend.inpaint_frames(stream, mask)) / (time.perf_counter() - start)


def panorama_memory(scene: np.ndarray, references: int) -> float:
    image = cv2.resize(scene, (16_000, 2000))
    others = [cv2.resize(np.roll(scene[::-1], 99 * k, 1), (4000, 3000)) for k in range(references)]
    hole = np.zeros(image.shape[:2], bool)
    hole[800:1200, 5000:5400] = True
    patchmend.inpaint(image, hole, reference=others)
    return report.peak_megabytes()


def memory(scene: np.ndarray, count: int) -> float:
    rng, size = np.random.default_rng(0), (640, 360)
    rate(clip(scene, size, 2, rng), logo(size, rng), count)
    return report.peak_megabytes()


def speed(chosen: list[Case], rng: np.random.Generator) -> Iterator[Row]:
    scenes = [
        cv2.resize(case.truth, (2400, 1400), interpolation=cv2.INTER_CUBIC) for case in chosen[:3]
    ]
    for name, step in (("a pan", 7.3), ("a still scene", 0)):
        rates = [rate(clip(s, (1920, 1080), step, rng), logo((1920, 1080), rng)) for s in scenes]
        yield f"1080p, a 2% logo, {name}: frames a second", f"{min(rates):.0f} to {max(rates):.0f}"
    peaks = [report.in_new_process(memory, chosen[0].truth, count) for count in (100, 10_000)]
    yield "360p: MB at the peak, for 100 frames and 10,000", f"{peaks[0]:.0f}, {peaks[1]:.0f}"


def wrapping(chosen: list[Case], rng: np.random.Generator) -> Iterator[Row]:
    """A picture beside its mirror image wraps around. It is rolled, so that its edges are usual."""
    steps = []
    for case in chosen:
        ring = np.roll(np.hstack([case.truth, case.truth[:, ::-1]]), rng.integers(100, 300), 1)
        hole = np.zeros(ring.shape[:2], bool)
        hole[100:220, :50] = hole[100:220, -50:] = True
        fills = patchmend.inpaint(ring, hole, wrap="x"), patchmend.inpaint(ring, hole), ring
        steps.append([np.abs(np.int16(it[100:220, 0]) - it[100:220, -1]).mean() for it in fills])
    yield (
        "step across the edge: wrapped, not wrapped, true",
        ", ".join(f"{s:.1f}" for s in np.mean(steps, 0)),
    )


PARTS: dict[str, Callable[[list[Case], np.random.Generator], Iterator[Row]]] = {
    part.__name__: part for part in (shots, videos, speed, wrapping)
}


def rows(folder: Path, every: int, seed: int, names: list[str]) -> Iterator[Row]:
    chosen = list(cases(folder, "person", seed=seed, every=every))
    for name in names:
        yield from PARTS[name](chosen, np.random.default_rng(seed))


if __name__ == "__main__":
    parser = report.parser(__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--parts", nargs="+", choices=list(PARTS), default=list(PARTS))
    flags = parser.parse_args()
    found = rows(flags.folder, flags.every, flags.seed, flags.parts)
    report.table("sources", "measure | result", found, flags.docs, keep_others=True)
