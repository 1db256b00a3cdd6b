"""What all functions of patchmend.masks take, and what they refuse."""

import numpy as np
import pytest
from helpers import disc
from PIL import Image
from scenes import (
    SHAPE,
    crossing,
    film,
    grains,
    laid_on,
    lettering,
    overlap,
    pan,
    shaded,
    sky,
    subtitled,
)

from patchmend import masks

pytestmark = pytest.mark.filterwarnings("ignore:cannot tell")
FRAMES, THINGS = crossing(5)
CALLS = {
    "select": lambda frames, area, **how: masks.select(frames[0], area, **how),
    "track": lambda frames, area, **how: list(masks.track(frames, area, **how))[-1],
    "specks": lambda frames, area, **how: masks.specks(frames[0], **how),
    "sensor_dust": lambda frames, area, **how: masks.sensor_dust(frames, **how),
    "overlay": lambda frames, area, **how: masks.overlay(frames, **how),
    "captions": lambda frames, area, **how: list(masks.captions(frames, **how))[-1],
}
every_call = pytest.mark.parametrize("name", CALLS)


def case(name):
    return {
        "select": lambda: (FRAMES, disc(SHAPE, 75, 40, 30)),
        "track": lambda: (FRAMES, THINGS[0]),
        "specks": lambda: ([laid_on(film(0), grains((400, 600), 0), 250)], None),
        "sensor_dust": lambda: ([shaded(sky(0), (99, 99))], None),
        "overlay": lambda: ([laid_on(it, lettering("TV", size=40), 255) for it in pan(12)], None),
        "captions": lambda: ([subtitled(it, "Any kind of picture")[0] for it in pan(6)], None),
    }[name]()


@every_call
def test_any_kind_of_picture_and_any_number_of_threads(name):
    frames, area = case(name)
    found = CALLS[name](frames, area, threads=1)
    assert (found.dtype, found.shape, found.any()) == (bool, frames[0].shape[:2], True)
    np.testing.assert_array_equal(CALLS[name](frames, area, threads=5), found)
    for kind in (
        Image.fromarray,
        np.asfortranarray,
        lambda it: it * np.uint16(257),
        lambda it: it / 255,
    ):
        np.testing.assert_array_equal(CALLS[name](list(map(kind, frames)), area), found)
    assert (
        overlap(CALLS[name]([Image.fromarray(it).convert("L") for it in frames], area), found) > 0.6
    )


@every_call
@pytest.mark.parametrize("shape", [(1, 1), (1, 90), (70, 2, 2), (9, 9, 4), (33, 47, 7)])
def test_odd_pictures_give_a_mask(name, shape):
    rng = np.random.default_rng(0)
    wild = np.choose(rng.integers(4, size=(6, *shape)), [np.nan, np.inf, -1e300, 1.0])
    for frames in (
        rng.integers(0, 256, (6, *shape), np.uint8),
        np.zeros((6, *shape), np.int16),
        wild,
    ):
        for area in np.ones(shape[:2]), rng.random(shape[:2]) < 0.5:
            assert CALLS[name](list(frames), area).shape == shape[:2]


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: masks.select(FRAMES[0], THINGS[0][1:]), ValueError, "around has shape"),
        (lambda: masks.select(FRAMES[0], THINGS[0], [[1]]), ValueError, "keep has shape"),
        (lambda: masks.select("a.png", THINGS[0]), TypeError, "image must be an array"),
        (lambda: masks.track(FRAMES[0], THINGS[0]), TypeError, "frames must be an iterable"),
        (lambda: masks.track(FRAMES, {}), ValueError, "at least one key frame"),
        (lambda: masks.track(FRAMES, {-1: THINGS[0]}), ValueError, "key frame's number must be at"),
        (lambda: list(masks.track(FRAMES, {7: THINGS[0]})), ValueError, "frame 7, but only 5"),
        (lambda: list(masks.track(FRAMES, {2: [[1]]})), ValueError, "mask of frame 2 has shape"),
        (lambda: masks.specks(FRAMES[0], size=0), ValueError, "size must be between"),
        (lambda: masks.specks(FRAMES[0], shade="white"), ValueError, "shade must be light or"),
        (lambda: masks.specks(FRAMES[0], sensitivity=np.nan), ValueError, "between 0 and 1"),
        (lambda: masks.specks(FRAMES[0], infrared=FRAMES[0]), ValueError, "infrared must be one"),
        (lambda: masks.sensor_dust([]), ValueError, "images must hold at least one"),
        (lambda: masks.sensor_dust(FRAMES, shown_in=[[1]]), ValueError, "shown_in must be of"),
        (lambda: masks.overlay([FRAMES[0], FRAMES[1][1:]]), ValueError, "frame 1 is 240 x 149"),
        (lambda: masks.overlay(FRAMES, threads=0), ValueError, "threads must be at least 1"),
        (lambda: masks.captions(FRAMES, sensitivity="high"), TypeError, "must be a number"),
        (lambda: list(masks.captions(FRAMES, [[1]])), ValueError, "within has shape"),
    ],
)
def test_bad_arguments(call, error, words):
    with pytest.raises(error, match=words):
        call()
