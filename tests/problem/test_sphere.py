"""Equirectangular pictures, whose top and bottom rows are poles."""

import numpy as np
import pytest
from helpers import COPYING, box, every_method, every_seed, finest, landscape, psnr, to_bytes
from scipy import ndimage

import patchmend

SHAPE = 192, 384
ROWS, COLUMNS = np.indices(SHAPE)
CAP = ROWS >= 168


def above(floor):
    """A sphere whose nadir is the middle of a floor of 400 by 400."""
    reach = 2 * 192 / np.pi * np.tan(np.minimum((191.5 - ROWS) * np.pi / 384, 1))
    angle = 2 * np.pi * (COLUMNS + 0.5) / 384
    places = [200 + reach * np.sin(angle), 200 + reach * np.cos(angle)]
    return to_bytes(
        np.dstack([ndimage.map_coordinates(it * 1.0, places) for it in np.moveaxis(floor, 2, 0)])
    )


@every_seed
@pytest.mark.parametrize("way", [1, -1], ids=["nadir", "zenith"])
def test_a_pole_gets_texture_and_no_star(seed, way):
    truth = above(landscape(400, 400, seed))
    filled = patchmend.inpaint(truth[::way], CAP[::way], wrap="sphere", seed=seed)[::way]
    assert filled[-1].std(axis=0).max() < 10
    assert 0.7 < finest(filled[..., 1], CAP) / finest(truth[..., 1], CAP) < 1.4


def test_floorboards_run_straight_under_a_tripod():
    truth = above(np.dstack([128 + 80 * np.sin(np.indices((400, 400))[0] / 2.5)] * 3))
    assert psnr(patchmend.inpaint(truth, CAP, wrap="sphere"), truth, CAP) > 27


def test_far_from_the_poles_a_sphere_only_wraps():
    truth, hole = above(landscape(400, 400)), np.roll(box(SHAPE, 80, 0, 120, 40), -20, 1)
    np.testing.assert_array_equal(
        *(patchmend.inpaint(truth, hole, wrap=it) for it in ("sphere", "x"))
    )


@every_method
@pytest.mark.parametrize(
    "hole",
    [CAP | CAP[::-1], box(SHAPE, 30, 100, 192, 112), ROWS == 191],
    ids=["caps", "post", "row"],
)
def test_the_promises_hold(method, hole):
    image, source, results = (
        above(landscape(400, 400))[::2, ::2],
        (COLUMNS % 192 > 20)[::2, ::2],
        [],
    )
    hole = hole[1::2, ::2]
    image[..., 2] = np.where(source, 7, 250)
    for threads in (1, 3):
        image[hole] = 50 * threads
        results.append(
            patchmend.solve(image, hole, method, wrap="sphere", source=source, threads=threads)
        )
    result = results[-1]
    np.testing.assert_array_equal(results[0].image, result.image)
    np.testing.assert_array_equal(result.image[~hole], image[~hole])
    assert (source & ~hole)[tuple(result.origin[hole].T)].all()
    assert method == "kawai" or (result.image[hole, 2] == 7).all()  # kawai scales the brightness
    assert method not in COPYING or (result.apply(image) == result.image).all()


def test_classes_are_not_blended():
    classes = 50 * np.digitize(above(landscape(400, 400))[..., 0], [105, 135]).astype("u1")
    filled = patchmend.inpaint(classes, CAP, patchmend.Auto(content="labels"), wrap="sphere")
    assert set(np.unique(filled)) == {0, 50, 100}


def test_a_guess_and_variations_work_at_a_pole():
    floor = landscape(400, 400) // 3 + np.uint8(150) * (np.arange(400) < 150)[:, None, None]
    dark = patchmend.variations(image := above(floor), CAP, wrap="sphere", count=2)
    light = patchmend.inpaint(image, CAP, wrap="sphere", guess=np.uint8([[190]]))
    assert light[-8:].mean() > 150 > 70 > dark[0].image[-8:].mean()
    assert (dark[0].origin != dark[1].origin).any(axis=2)[CAP].mean() > 0.5
