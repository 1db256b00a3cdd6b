"""Each method's result on the sample photographs, so that no change to it goes unnoticed."""

import hashlib
import platform
from pathlib import Path

import numpy as np
import pytest
from helpers import box, psnr
from PIL import Image

import patchmend

SAMPLES = Path(__file__).parent.parent / "examples" / "samples"
RECORDED = dict(
    line.rsplit(maxsplit=1)
    for line in Path(__file__).with_name("hashes.txt").read_text().splitlines()
)
METHODS = {
    **{name: name for name in ("criminisi", "kumar", "wexler", "kawai", "liu", "allene")},
    **{
        f"auto-{name}": patchmend.Auto(quality=name, content="data")
        for name in ("fast", "balanced", "best")
    },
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
    }


def digest(*arrays):
    return hashlib.sha256(b"".join(array.tobytes() for array in arrays)).hexdigest()[:16]


@pytest.mark.skipif(
    (platform.machine(), platform.libc_ver()[0]) != ("x86_64", "glibc"),
    reason="another maths library rounds differently",
)
@pytest.mark.parametrize("case", [case for case in RECORDED if " " in case])
def test_the_result_is_the_recorded_one(case):
    name, hole, method = case.split()
    image = photograph(name)
    if digest(image) != RECORDED[name]:
        pytest.skip("another JPEG decoder gives other pixels")
    result = patchmend.solve(image, holes(image.shape)[hole], METHODS[method])
    assert digest(result.image, result.origin, result.energy) == RECORDED[case]


@pytest.mark.parametrize("name", ["rocket", "coffee"])
def test_a_photo_loses_little_accuracy_for_its_texture(name):
    image = photograph(name)
    hole, white = holes(image.shape)["thin"], 255 if image.dtype == np.uint8 else 1
    photo, data = (
        psnr(patchmend.inpaint(image, hole, method) / white * 255, image / white * 255, hole)
        for method in ("auto", METHODS["auto-balanced"])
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
