"""The time from letting go of the brush to its result on the page, in Chromium."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import report
import tifffile
from cases import pictures
from PIL import Image, ImageOps
from playwright.sync_api import Page

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
import brushing

SIZE, DABS = (6000, 4000), 8
# The diameter on the picture, and the key for the zoom.
BRUSHES = {"a dab of 30 pixels, at 100%": (30, "1"), "a dab of 150 pixels": (150, "0")}
BRUSHES["a dab of 500 pixels"] = 500, "0"
# The page is ready once it has drawn the result, and the frame after that has shown it.
STOPWATCH = """() => {
    addEventListener("pointerup", (event) => {
        performance.clearResourceTimings();
        window.took = new Promise((done) => {
            const stop = () => done((performance.now() - event.timeStamp) / 1000);
            const watcher = new MutationObserver(() => {
                if (document.body.dataset.state !== "ready") return;
                watcher.disconnect();
                requestAnimationFrame(stop);
            });
            watcher.observe(document.body, { attributeFilter: ["data-state"] });
        });
    });
}"""
RECEIVED = 'performance.getEntriesByType("resource").reduce((sum, it) => sum + it.transferSize, 0)'


def files(photo: Path, folder: Path, rng: np.random.Generator) -> dict[str, Path]:
    with Image.open(photo) as opened:
        large = np.asarray(ImageOps.fit(opened.convert("RGB"), SIZE), np.int16)
    grainy = (large + rng.integers(-6, 7, (*SIZE[::-1], 1), np.int16)).clip(0, 255)
    Image.fromarray(grainy.astype(np.uint8)).save(folder / "8.jpg", quality=95)
    tifffile.imwrite(folder / "16.tif", grainy.astype(np.uint16) * np.uint16(257))
    return {"8 bits": folder / "8.jpg", "16 bits": folder / "16.tif"}


def dabs(page: Page, diameter: int, zoom: str, rng: np.random.Generator) -> Iterator[list[float]]:
    """The seconds and the bytes of each. It is then undone."""
    brushing.choose_size(page, diameter)
    page.keyboard.press(zoom)
    for _ in range(DABS):
        page.keyboard.press("Control+z")
        brushing.settle(page)
        brushing.drag(page, rng.uniform((300, 100), (1600, 950)))
        yield [page.evaluate("took"), page.evaluate(RECEIVED)]


if __name__ == "__main__":
    parser = report.parser(__doc__)
    parser.add_argument("--seed", type=int, default=0, help="each dabs at other places")
    args = parser.parse_args()
    rng, found = np.random.default_rng(args.seed), {}
    with tempfile.TemporaryDirectory() as folder, brushing.chromium() as browser:
        for photo in pictures(args.folder)[:: args.every]:
            for depth, path in files(photo, Path(folder), rng).items():
                with brushing.command(path) as address:
                    page = browser.new_page(viewport={"width": 1920, "height": 1080})
                    page.goto(address)
                    brushing.settle(page)
                    page.evaluate(STOPWATCH)
                    for name, brush in BRUSHES.items():
                        found.setdefault((name, depth), []).extend(dabs(page, *brush, rng))
                    page.close()
    rows = []
    for (name, depth), runs in found.items():
        seconds, received = np.transpose(runs)
        times = f"{np.median(seconds):.2f} (at most {seconds.max():.2f})"
        rows.append((name, depth, len(runs), times, f"{np.median(received) / 1000:.0f}"))
    report.table("brush", "stroke | depth | dabs | seconds | kB sent", rows, args.docs)
