"""A mask that Pillow has opened marks what the command line reads from its file."""

import numpy as np
import pytest
from helpers import disc, scene
from PIL import Image

import patchmend

HOLE = disc((60, 72), 30, 36, 14)
pytestmark = pytest.mark.usefixtures("folder")


def painted(mark, ground):
    return Image.fromarray(np.where(HOLE[..., None], mark, ground).astype(np.uint8).squeeze())


MASKS = {
    "red.png": painted([255, 0, 0], 0),
    "red-on-white.png": painted([255, 0, 0], 255),
    "grey.png": painted(100, 0),
    "grey-on-grey.png": painted(200, 30),
    "ones.png": painted(1, 0),
    "opaque.png": painted([255] * 4, [0, 0, 0, 255]),
    "layer.png": painted([0, 0, 0, 255], 0),
    "palette.png": painted([0, 0, 255], 255).quantize(2),
    "bits.png": painted(255, 0).convert("1"),
    "ringing.jpg": painted(255, 0),
}


@pytest.mark.parametrize("name", MASKS)
def test_a_mask_works_as_it_was_opened(name):
    MASKS[name].save(name)
    expected = patchmend.inpaint(scene(), HOLE)
    np.testing.assert_array_equal(patchmend.inpaint(scene(), Image.open(name)), expected)
    patchmend.inpaint_file("photo.png", name, "out.png")
    np.testing.assert_array_equal(Image.open("out.png"), expected)


def test_a_grey_image_on_black_marks_all_that_is_not_zero():
    faint = np.where(HOLE, 255, 3 * disc((60, 72), 30, 36, 17)).astype(np.uint8)
    filled = patchmend.inpaint(scene(), Image.fromarray(faint))
    np.testing.assert_array_equal(filled, patchmend.inpaint(scene(), faint))
