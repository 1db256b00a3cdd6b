"""Run a video and the brush page from an installed patchmend, in the working directory."""

import subprocess
import sys
from pathlib import Path

import av
import numpy as np
from PIL import Image

import patchmend

ROOT = Path(__file__).resolve().parent.parent
sys.path[:0] = [str(ROOT / "tests"), str(ROOT / "examples")]


def check_video() -> None:
    import how_to

    how_to.prepare(Path())
    words = "clip.mp4", "--rect", "276,146,68,40", "-o", "clean.mp4"
    subprocess.run([Path(sys.executable).with_name("patchmend"), *words], check=True)
    with av.open("clean.mp4") as file:
        frames = [frame.to_ndarray(format="rgb24") for frame in file.decode(video=0)]
    error = np.abs(frames[10] - np.array(how_to.pan(10), int))[150:182, 280:340].mean()
    assert (len(frames), error < 12) == (how_to.FRAMES, True), (len(frames), error)


def check_page() -> None:
    import brushing

    with brushing.command("marked.png") as address, brushing.chromium() as browser:
        page = browser.new_page()
        page.goto(address)
        brushing.settle(page)
        left, top, right, bottom = brushing.place(page)
        page.keyboard.press("m")
        brushing.drag(page, (left, top), (right, top + (bottom - top) / 5))
        with page.expect_download() as waiting:
            page.click("#save")
        with Image.open(waiting.value.path()) as saved, Image.open("marked.png") as marked:
            before, after = np.array(marked), np.array(saved)
    assert (
        after[:58].min(axis=2).max() < before[:58].min(axis=2).max()
    )  # the white letters are gone
    assert (after[62:] == before[62:]).all()


if __name__ == "__main__":
    assert ROOT not in Path(patchmend.__file__).parents, patchmend.__file__
    check_video()
    check_page()
    print("a video and the brush page work")
