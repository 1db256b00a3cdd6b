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
from cases import blob
from compare import filler
from PIL import Image

import patchmend
from patchmend._methods import METHODS

Row = tuple[str, str]


def enlarged(photo: Path, megapixels: float) -> tuple[np.ndarray, np.ndarray]:
    """The photograph enlarged, with grain added, and a hole of 4%."""
    with Image.open(photo) as small:
        zoom = (megapixels * 1e6 / small.width / small.height) ** 0.5
        image = np.array(small.convert("RGB").resize([round(zoom * side) for side in small.size]))
    rng = np.random.default_rng(0)
    for row in image:
        row[:] = (row + rng.integers(-6, 7, (len(row), 1))).clip(0, 255)
    return image, blob(image.shape[:2], np.random.default_rng(0))


def one_fill(photo: Path, megapixels: float, name: str) -> tuple[float, float]:
    image, hole = enlarged(photo, megapixels)
    took = report.seconds(partial(filler(name), image, hole), 2 if name == "auto" else 1)
    return took, report.peak_megabytes()


def sizes(photo: Path, peer: bool, chart: Path | None) -> Iterator[Row]:
    megapixels = [25 / 64, 25 / 16, 25 / 4, 25]
    times, peaks = zip(
        *(report.in_new_process(one_fill, photo, m, "auto") for m in megapixels), strict=True
    )
    for size, took, peak in zip(megapixels, times, peaks, strict=True):
        yield f"{size:.1f} megapixels, 4% hole", f"{took:.2f} s, {peak:.0f} MB"
    yield (
        "16 times the pixels",
        f"{times[2] / times[0]:.1f} and {times[3] / times[1]:.1f} times the time",
    )
    if peer:
        took, peak = report.in_new_process(one_fill, photo, 25, "pypatchmatch")
        yield (
            "PyPatchMatch at 25 megapixels",
            f"{took:.0f} s ({took / times[3]:.0f} times), {peak:.0f} MB",
        )
    if chart:
        from matplotlib.figure import Figure

        axes = Figure((5, 3.2), layout="constrained").subplots()
        axes.loglog(megapixels, times, "o-", color="crimson", label="auto")
        axes.loglog(
            megapixels, np.multiply(megapixels, times[0] / megapixels[0]), ":", label="linear"
        )
        axes.set(xlabel="megapixels", ylabel="seconds")
        axes.legend()
        axes.figure.savefig(chart)


def spots(photo: Path) -> Iterator[Row]:
    small = np.array(Image.open(photo).convert("RGB"))
    image = np.pad(small, [(0, 10_000 - side) for side in small.shape[:2]] + [(0, 0)], "wrap")
    hole = np.full(image.shape[:2], False)
    hole[5000:5100, 5000:5100] = np.hypot(*np.mgrid[-50:50, -50:50]) < 50
    fill = partial(patchmend.inpaint, image, hole)
    yield "a 100-pixel spot in 100 megapixels", f"{report.seconds(fill, 3):.2f} s"
    yield "copying that array", f"{report.seconds(image.copy, 3):.2f} s"
    for count in (500, 2000, 8000):
        hole[:] = False
        for y, x in np.random.default_rng(0).integers(0, 9990, (count, 2)):
            hole[y : y + 7, x : x + 7] = True
        yield f"{count} spots of 7 x 7 in it", f"{report.seconds(fill):.2f} s"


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


def interrupts(photo: Path) -> Iterator[Row]:
    image, usual = enlarged(photo, 9)
    most = np.pad(np.full(np.subtract(usual.shape, 600), True), 300)
    scattered = np.random.default_rng(0).random(usual.shape) < 0.5
    worst = max(
        longest_deafness(partial(patchmend.inpaint, image, hole, method))
        for hole in (usual, most, scattered)
        for method in METHODS
    )
    yield "longest wait for Ctrl-C: any method, 9 megapixels, holes of 4 to 63%", f"{worst:.2f} s"


def batches(photo: Path) -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as name:
        folder, rng = Path(name), np.random.default_rng(0)
        for number, (x, y) in enumerate(rng.integers(0, 250, (200, 2))):
            Image.open(photo).crop((x, y, x + 192, y + 192)).save(folder / f"{number}.png")
        jobs = [(path, None, folder / f"out{path.name}") for path in folder.iterdir()]
        run = partial(patchmend.inpaint_many, jobs, rects=[(80, 80, 32, 32)], overwrite=True)
        one, two = (report.seconds(partial(run, threads=threads)) for threads in (1, 2))
    yield (
        "200 files of 192 x 192, two threads over one",
        f"{one / two:.2f}x ({200 / two:.0f} a second)",
    )


if __name__ == "__main__":
    parser = report.parser(__doc__)
    parser.add_argument("--peer", action="store_true", help="also run PyPatchMatch: minutes")
    args = parser.parse_args()
    first = min(args.photos.glob("*.png"))
    chart = report.DOCS / "images" / "scaling.png" if args.docs else None
    parts = (
        sizes(first, args.peer, chart),
        spots(first),
        interrupts(first),
        batches(first),
    )
    report.table("scale", "job | measured", [row for part in parts for row in part], args.docs)
