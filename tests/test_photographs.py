"""Each method's result on the sample photographs, so that no change to it goes unnoticed.

After a change that is meant to alter results, run this file as a script to record them again.
"""

import hashlib
import platform
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from helpers import box, psnr
from PIL import Image

import patchmend

SAMPLES = Path(__file__).parent.parent / "examples" / "samples"
HASHES = Path(__file__).with_name("hashes.txt")
RECORDED = dict(line.rsplit(maxsplit=1) for line in HASHES.read_text().splitlines())
QUALITIES = "fast", "balanced", "best"
METHODS = {
    **{name: name for name in ("criminisi", "kumar", "wexler", "kawai", "liu", "allene")},
    **{f"auto-{name}": patchmend.Auto(quality=name) for name in QUALITIES},
    **{f"data-{name}": patchmend.Auto(quality=name, content="data") for name in QUALITIES},
    **{name: patchmend.Auto(content=name) for name in ("labels", "depth")},
}


def photograph(name):
    """The coffee is given as floats, so that the scaling of the guide is covered too."""
    image = np.array(Image.open(SAMPLES / f"{name}.jpg"))
    return image if name == "rocket" else image.astype(np.float32) / 255


def holes(shape):
    y, x = np.indices(shape[:2])
    return {
        "wide": (np.hypot(y - 300, x - 150) < 42) | box(shape, 0, 500, 30, 560),
        "thin": (np.abs(y - 0.4 * x - 60) < 3) & (x > 100) & (x < 400),
        "large": np.hypot(y - 200, x - 300) < 125,  # which has no guide at the full size
        "round": np.abs(y - 300 - 20 * np.sin(x / 50)) < 14,  # which wraps in two passes
    }


def solved(image, hole, method, **options):
    result = patchmend.solve(image, holes(image.shape)[hole], method, **options)
    return result.image, result.origin, result.energy, *[result.origin_index] * bool(options)


def with_second_shot(image, method):
    """The other shot is a little smaller, and half of the hole is masked in it."""
    other = np.delete(np.delete(image, np.s_[::40], 0), np.s_[::40], 1)[3:, 8:]
    return solved(image, "wide", method, reference=(other, box(other.shape, 290, 90, 345, 190)))


def with_other_picture(image, method):
    """The picture itself has too little source."""
    left, source = image[:, :200], box((len(image), 200), 225, 95, 255, 125)
    return solved(left, "wide", method, source=source, reference=image[::-1, 300:])


def clip(image, method):
    """A pan that shows only a part of what a logo hides, and then stands still."""
    frames = [image[180:340, min(3 * n, 18) :][:, :240] for n in range(10)]
    return patchmend.inpaint_frames(frames, box((160, 240), 60, 90, 100, 140), method)


JOBS = {
    **{hole: partial(solved, hole=hole) for hole in ("wide", "thin", "large")},
    "wrapped": partial(solved, hole="round", wrap="x"),
    "second-shot": with_second_shot,
    "other-picture": with_other_picture,
    "clip": clip,
}


def hash_of(case):
    """Of a photograph, or of a job and a method on it."""
    name, *work = case.split()
    image = photograph(name)
    arrays = JOBS[work[0]](image, method=METHODS[work[1]]) if work else [image]
    return hashlib.sha256(b"".join(array.tobytes() for array in arrays)).hexdigest()[:16]


@pytest.mark.skipif(
    (platform.machine(), platform.libc_ver()[0]) != ("x86_64", "glibc"),
    reason="another maths library rounds differently",
)
@pytest.mark.parametrize("case", [case for case in RECORDED if " " in case])
def test_the_result_is_the_recorded_one(case):
    if hash_of(name := case.split()[0]) != RECORDED[name]:
        pytest.skip("another JPEG decoder gives other pixels")
    assert hash_of(case) == RECORDED[case]


@pytest.mark.parametrize("name", ["rocket", "coffee"])
def test_a_photo_loses_little_accuracy_for_its_texture(name):
    image = photograph(name)
    hole, white = holes(image.shape)["thin"], 255 if image.dtype == np.uint8 else 1
    photo, data = (
        psnr(patchmend.inpaint(image, hole, method) / white * 255, image / white * 255, hole)
        for method in ("auto", METHODS["data-balanced"])
    )
    assert data - 2.5 < photo < data


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(
    ("name", "quality", "decibels"),
    [
        ("rocket", "fast", 26),
        ("rocket", "balanced", 27),
        ("rocket", "best", 27),
        ("coffee", "fast", 19),
        ("coffee", "balanced", 20),
        ("coffee", "best", 21),
    ],
)
def test_auto_stays_near_the_truth_in_a_wide_hole(name, quality, decibels, seed):
    image = photograph(name)
    hole, white = holes(image.shape)["wide"], 255 if image.dtype == np.uint8 else 1
    filled = patchmend.inpaint(image, hole, patchmend.Auto(quality=quality), seed=seed)
    assert psnr(filled / white * 255, image / white * 255, hole) > decibels


if __name__ == "__main__":
    HASHES.write_text("".join(f"{case} {hash_of(case)}\n" for case in RECORDED))
