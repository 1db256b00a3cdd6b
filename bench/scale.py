"""How time and memory follow the picture and the hole, and how batches and Ctrl-C do."""

import contextlib
import signal
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import report
from cases import pictures
from compare import filler
from drawing import draw_scaling
from holes import Shape, blob
from PIL import Image
from report import Speed

import patchmend
from patchmend._methods import METHODS

Cut = Callable[[Shape, np.random.Generator], np.ndarray]


def enlarged(photo: Path, megapixels: float) -> np.ndarray:
    """With grain added. It is made in strips, so that only the fill sets the peak of memory."""
    with Image.open(photo) as opened:
        small = opened.convert("RGB")
    zoom = (megapixels * 1e6 / small.width / small.height) ** 0.5
    width, height = (round(zoom * side) for side in small.size)
    image, rng = np.empty((height, width, 3), np.uint8), np.random.default_rng(0)
    for top in range(0, height, 64):
        strip = image[top : top + 64]
        rows = [small.height * y / height for y in (top, top + len(strip))]
        part = small.resize((width, len(strip)), box=(0, rows[0], small.width, rows[1]))
        strip[:] = (part + rng.integers(-6, 7, (len(strip), width, 1), np.int16)).clip(0, 255)
    return image


def middle(shape: Shape, _: np.random.Generator) -> np.ndarray:
    """60% of the picture."""
    hole = np.full(shape, False)
    hole[tuple(slice(int(0.113 * side), int(0.887 * side)) for side in shape)] = True
    return hole


def squares(count: int, side: int, shape: Shape, rng: np.random.Generator) -> np.ndarray:
    hole = np.full(shape, False)
    for y, x in rng.integers(0, np.subtract(shape, side), (count, 2)):
        hole[y : y + side, x : x + side] = True
    return hole


def fence(shape: Shape, _: np.random.Generator) -> np.ndarray:
    """Bars of 30 pixels, 300 apart."""
    return np.logical_or.outer(*(np.arange(side) % 300 >= 270 for side in shape))


def one_fill(photo: Path, megapixels: float, cut: Cut, name: str) -> tuple[float, float]:
    image = enlarged(photo, megapixels)
    fill = partial(filler(name), image, cut(image.shape[:2], np.random.default_rng(0)))
    took = report.seconds(fill)
    more = [report.seconds(fill) for _ in range(4 if took < 2 else 0)]
    return float(np.median([took, *more])), report.peak_megabytes()


def sizes(photo: Path, peer: bool, chart: Path | None) -> Iterator[Speed]:
    measure = partial(report.in_new_process, one_fill, photo)
    found = {size: measure(size, blob, "auto") for size in (0.4, 1.6, 6, 25, 180)}
    if chart:
        draw_scaling(list(found), [took for took, _ in found.values()], chart)
    for size in (25, 180):
        took, peak = found[size]
        result = f"{peak:.0f} MB"
        if peer and size == 25:
            theirs, their_peak = measure(size, blob, "pypatchmatch")
            result += f"; {report.times(theirs / took)} PyPatchMatch's speed ({their_peak:.0f} MB)"
        yield f"4% of {size} megapixels", f"{took:.2f}", result
    for name, small, large in [
        ("60% of 18 and of 180 megapixels", (18, middle), (180, middle)),
        ("a fence over 1.8 and over 18 megapixels", (1.8, fence), (18, fence)),
        (
            "10,000 and 100,000 specks of 3 pixels in 18 megapixels",
            *((18, partial(squares, count, 3)) for count in (10_000, 100_000)),
        ),
    ]:
        took, peaks = zip(measure(*small, "auto"), measure(*large, "auto"), strict=True)
        yield name, "{:.1f} and {:.1f}".format(*took), "{:.0f} and {:.0f} MB".format(*peaks)


def one_dab(photo: Path, place: float, wrap: str | None) -> tuple[float, float]:
    """The processor's seconds and the peak in MB, for a dab at that share of the width."""
    image = enlarged(photo, 100)
    hole, middle_row, left = np.full(image.shape[:2], False), len(image) // 2, -75
    left += int(place * image.shape[1])
    hole[middle_row - 75 : middle_row + 75, np.arange(left, left + 150)] = True
    runs = []
    for _ in range(7):
        start = time.process_time()
        patchmend.inpaint(image, hole, wrap=wrap, threads=1)
        runs.append(time.process_time() - start)
    return float(np.median(runs)), report.peak_megabytes()


def wrapping(photo: Path) -> Iterator[Speed]:
    for name, place in ("", 0.4), (", on its seam", 0):
        (took, peak), (plain, plain_peak) = (
            report.in_new_process(one_dab, photo, place, wrap) for wrap in ("x", None)
        )
        work, memory = took / plain, peak / plain_peak
        result = f"{work:.2f} times the work without `wrap`, and {memory:.2f} times the memory"
        yield f"a dab on a wrapped panorama of 100 megapixels{name}", f"{took:.2f}", result


def longest_deafness(call: Callable[[], object], seconds: float = 5) -> float:
    """The longest that a signal waits for its handler, as Ctrl-C would, and the last stops it."""
    heard = [time.perf_counter()]

    def handler(*_: object) -> None:
        heard.append(time.perf_counter())
        if heard[-1] > heard[0] + seconds:
            signal.setitimer(signal.ITIMER_REAL, 0)
            raise KeyboardInterrupt

    signal.signal(signal.SIGALRM, handler)
    signal.setitimer(signal.ITIMER_REAL, 0.01, 0.01)
    with contextlib.suppress(KeyboardInterrupt):
        call()
    signal.setitimer(signal.ITIMER_REAL, 0)
    return float(np.diff([*heard, time.perf_counter()]).max())


def interrupts(photo: Path) -> Iterator[Speed]:
    image, rng = enlarged(photo, 9), np.random.default_rng(0)
    shape = image.shape[:2]
    worst = max(
        longest_deafness(partial(patchmend.inpaint, image, hole, method))
        for hole in (blob(shape, rng), middle(shape, rng), rng.random(shape) < 0.5)
        for method in METHODS
    )
    yield "Ctrl-C", f"{worst:.2f}", "the longest wait, of any method on 4 to 60% of 9 megapixels"


def batches(photo: Path) -> Iterator[Speed]:
    with tempfile.TemporaryDirectory() as name:
        folder, image, rng = Path(name), enlarged(photo, 0.4), np.random.default_rng(0)
        for number, (x, y) in enumerate(rng.integers(0, min(image.shape[:2]) - 192, (200, 2))):
            Image.fromarray(image[y : y + 192, x : x + 192]).save(folder / f"{number}.png")
        jobs = [(path, None, folder / f"out{path.name}") for path in folder.iterdir()]
        run = partial(patchmend.inpaint_many, jobs, rects=[(80, 80, 32, 32)], overwrite=True)
        one, two = (report.seconds(partial(run, threads=threads)) for threads in (1, 2))
    yield "200 files of 192 pixels a side", f"{two:.1f}", f"two threads gain {one / two:.2f}"


if __name__ == "__main__":
    parser = report.parser(__doc__)
    parser.add_argument("--peer", action="store_true", help="also run PyPatchMatch: minutes")
    args = parser.parse_args()
    first = pictures(args.folder)[0]
    chart = report.DOCS / "images" / "scaling.png" if args.docs else None
    for part in sizes(first, args.peer, chart), wrapping(first), interrupts(first), batches(first):
        report.speeds(list(part), args.docs)
