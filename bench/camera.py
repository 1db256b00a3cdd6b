"""Pictures with their own masks: the fill, its use of threads, and the way from file to file."""

import io
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from unittest.mock import patch

import imagecodecs
import numpy as np
import report
from cases import GIVEN, Case, cases, masked
from peers import pypatchmatch
from PIL import Image

import patchmend
from patchmend import _core, _solving
from patchmend._codecs.read import MAX_PIXELS, read
from patchmend._codecs.write import encode
from patchmend._problem.checks import thread_count

TURNS = 7  # Each job is run this often, and the median counts.
FILTER_UP = imagecodecs.PNG.FILTER.UP  # which is the filter that we use
COPY = (
    "import sys; from PIL import Image; Image.open(sys.argv[1]).save(sys.argv[2], quality='keep')"
)


def spread(values: Sequence[float], form: str = "{:.2f}") -> str:
    low, middle, high = (form.format(value) for value in np.percentile(values, [0, 50, 100]))
    return f"{middle} ({low} to {high})"


def serial_share(case: Case) -> float:
    """Of the time on one thread: what would be left with a thread for every piece of every loop."""
    context = _core.Context(1)
    context.parallel_seconds = 0
    with patch.object(_solving, "Context", lambda *_: context):
        took = report.seconds(partial(patchmend.inpaint, case.truth, case.hole))
    return 1 - context.parallel_seconds / took


def measure(case: Case, picture: Path, mask: Path, scratch: Path) -> dict[str, float]:
    def python(*arguments: object) -> None:
        subprocess.run([sys.executable, *map(str, arguments)], check=True)

    out, pixels = scratch / "out.jpg", read(picture, MAX_PIXELS)
    command = "-m", "patchmend", picture, mask, "-o", out, "--overwrite", "--quiet"
    jobs = {
        "fill": partial(patchmend.inpaint, case.truth, case.hole),
        "one": partial(patchmend.inpaint, case.truth, case.hole, threads=1),
        "two": partial(patchmend.inpaint, case.truth, case.hole, threads=2),
        "command": partial(python, *command),
        # With this flag, the command does not decode the JPEG while it imports NumPy.
        "plain command": partial(python, *command, "--max-pixels", MAX_PIXELS),
        "copy": partial(python, "-c", COPY, picture, out),
        "PNG": partial(encode, pixels, Path("a.png"), thread_count(None)),
        "imagecodecs": partial(imagecodecs.png_encode, case.truth, level=1, filter=FILTER_UP),
        "Pillow": lambda: Image.fromarray(case.truth).save(io.BytesIO(), "PNG", compress_level=1),
        "TIFF": partial(encode, pixels, Path("a.tif"), thread_count(None)),
    }
    # A job's time depends on what ran before it, so each turn has an order of its own.
    rng, times = np.random.default_rng(0), {name: [] for name in jobs}
    for _ in range(TURNS):
        for name in rng.permutation(list(jobs)):
            times[name].append(report.seconds(jobs[name]))
    found = {name: np.median(runs) for name, runs in times.items()}
    return found | {"serial": np.median([serial_share(case) for _ in range(TURNS)])}


def rows(root: Path, every: int, peer: bool) -> Iterator[report.Speed]:
    runs = []
    for case, files in zip(cases(root, GIVEN, 0, every), masked(root)[::every], strict=True):
        with tempfile.TemporaryDirectory() as scratch:
            runs.append(measure(case, *files, Path(scratch)))
        if peer:
            runs[-1]["peer"] = report.seconds(partial(pypatchmatch, case.damaged(), case.hole))
        print(case.name, *(f"{key} {value:.3f}" for key, value in runs[-1].items()), flush=True)
    took = {key: np.array([run[key] for run in runs]) for key in runs[0]}
    if peer:
        speed = spread(took["peer"] / took["fill"], "{:.0f}")
        yield "camera pictures", spread(took["fill"]), f"{speed} times PyPatchMatch's speed"
    gain, serial = spread(took["one"] / took["two"]), spread(took["serial"], "{:.0%}")
    yield "the same on one thread", spread(took["one"]), f"two gain {gain}; serial share {serial}"
    predicted = spread(1 / (took["serial"] + (1 - took["serial"]) / 8), "{:.1f}")
    yield "the same on 8 cores", "not measured", f"**a prediction:** they gain at most {predicted}"
    around = spread(took["copy"] / (took["command"] - took["fill"]))
    ahead = spread(took["plain command"] / took["command"])
    yield (
        "the command, JPEG to JPEG",
        spread(took["command"]),
        f"less the fill, {around} times the speed of a Python process that copies it with Pillow; "
        f"decoding during the imports gains {ahead}",
    )
    peers = (
        f"{spread(took[it] / took['PNG'])} times {it}'s speed" for it in ("imagecodecs", "Pillow")
    )
    yield "encoding them as PNG", spread(took["PNG"]), "; ".join(peers)
    share = spread(took["fill"] / took["TIFF"])
    yield "encoding them as TIFF", spread(took["TIFF"]), f"{share} times the fill's speed"


if __name__ == "__main__":
    parser = report.parser(__doc__)
    parser.add_argument("--peer", action="store_true", help="also run PyPatchMatch: minutes")
    args = parser.parse_args()
    report.speeds(list(rows(args.folder, args.every, args.peer)), args.docs)
