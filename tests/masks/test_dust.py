"""Specks on a scan, and dust on a sensor."""

import numpy as np
import pytest
from helpers import box, disc, every_seed, landscape, noise, to_bytes
from PIL import Image
from scenes import film, grains, grown, laid_on, lettering, photo, shaded, sky
from scipy import ndimage

from patchmend import masks


@every_seed
@pytest.mark.parametrize(("shade", "colour"), [("light", 250), ("dark", 5)])
def test_specks_and_hairs_are_found(seed, shade, colour):
    clean = film(seed)
    hair = (
        disc(clean.shape, 330, 90, 40)
        & ~disc(clean.shape, 330, 90, 38)
        & box(clean.shape, 0, 0, 320, 600)
    )
    dirt = grains(clean.shape, seed) | hair
    found = masks.specks(scan := laid_on(clean, dirt, colour))
    assert found[dirt].mean() > 0.85
    assert found[~grown(dirt, 4)].mean() < 3e-4
    assert masks.specks(scan, shade=shade)[dirt].mean() > 0.85
    assert masks.specks(scan, shade="dark" if shade == "light" else "light")[dirt].mean() < 0.05


@pytest.mark.parametrize("name", ["cat", "coffee", "gravel", "rocket"])
def test_a_clean_photograph_is_left_alone(name):
    assert masks.specks(photo(name, (900, 600))).mean() < 3e-4


@every_seed
def test_stars_and_lettering_are_left_alone(seed):
    rng, night = np.random.default_rng(seed), np.zeros((400, 600))
    night[rng.integers(400, size=500), rng.integers(600, size=500)] = 300 * (1 + rng.pareto(2, 500))
    stars = to_bytes(12 + ndimage.gaussian_filter(night, 0.9) + noise(night.shape, seed))
    assert masks.specks(stars)[night > 0].mean() < 0.05
    ink = lettering("Margate sands and the old pier, summer 1962", (400, 600), (300, 380), 16)
    assert masks.specks(laid_on(film(seed), ink, 250))[ink > 0.5].mean() < 0.05


@every_seed
def test_a_swarm_of_glints_is_mostly_spared(seed):
    clean = film(seed, (900, 600))
    glints = np.pad(grains((200, 300), seed, 60), ((400, 0), (0, 600)))
    spread = grains(clean.shape, seed, 60)
    swarm, dirt = (
        masks.specks(laid_on(clean, 0.3 * it, 250))[it].mean() for it in (glints, spread)
    )
    assert swarm < dirt - 0.25


def test_a_large_soft_scan_is_judged_at_a_smaller_size():
    dirt = grains((800, 1200), 0, 40)
    scan = Image.fromarray(laid_on(photo("cat", (1200, 800)), dirt, 250))
    found = masks.specks(scan.resize((3600, 2400), Image.Resampling.BICUBIC))[1::3, 1::3]
    assert found[dirt].mean() > 0.9
    assert found[~grown(dirt, 4)].mean() < 3e-4


def test_the_size_and_the_sensitivity():
    clean = film(0, (900, 600))
    small, large = grains(clean.shape, 1), grains(clean.shape, 2, 6, 12)
    scan = laid_on(clean, ndimage.gaussian_filter(1.0 * (small | large), 0.5), 250)
    assert masks.specks(scan)[large].mean() < 0.5 < 0.8 < masks.specks(scan, size=30)[large].mean()
    assert masks.specks(scan, size=1)[small].mean() < 0.5
    faint = laid_on(clean, 0.15 * small, 250)
    low, high = (masks.specks(faint, sensitivity=it)[small].mean() for it in (0, 1))
    assert high > low + 0.3


@every_seed
def test_infrared_finds_what_looks_like_the_picture(seed):
    picture = photo("coffee", (600, 400)).astype(np.uint16) * 257
    dirt = grains(picture.shape, seed)
    light = (
        50000 * ((picture[..., 0] + 2000.0) / 65535) ** 0.15 * (1 + 0.005 * noise(dirt.shape, seed))
    )
    channel = (light * (1 - 0.4 * dirt)).astype(np.uint16)
    for found in (
        masks.specks(picture, infrared=channel),
        masks.specks(np.dstack([picture, channel])),
    ):
        assert found[dirt].all()
        assert not found[~grown(dirt, 5)].any()


def test_alpha_and_a_silver_image_are_no_infrared():
    scan = laid_on(film(0), grains((400, 600), 0), 250)
    by_looks = masks.specks(scan)
    assert by_looks.any()
    alpha = np.where(grains(scan.shape, 5), 0, 255).astype(np.uint8)
    np.testing.assert_array_equal(masks.specks(np.dstack([scan, alpha])), by_looks)
    np.testing.assert_array_equal(masks.specks(scan, infrared=scan[..., 0]), by_looks)


def half_sky(seed, side):
    """Its other half is rough."""
    shot = sky(seed)
    shot[:, side] = landscape(260, 400, seed)[:, side]
    return shot


LEFT, RIGHT, SPOTS = np.s_[:200], np.s_[200:], [(60, 90), (170, 310)]
ON_THE_SENSOR = disc((260, 400), *SPOTS[0], 9) | disc((260, 400), *SPOTS[1], 9)


@every_seed
def test_each_picture_gives_the_spots_that_it_shows(seed):
    shots = [shaded(half_sky(seed + k, side), *SPOTS) for k, side in enumerate((LEFT, RIGHT, LEFT))]
    found = masks.sensor_dust(iter(shots))
    assert found[ON_THE_SENSOR].all()
    assert not found[~grown(ON_THE_SENSOR, 7)].any()
    for shown in masks.sensor_dust(shots, shown_in=shots[0]), masks.sensor_dust(shots[:1]):
        assert [shown[it] for it in SPOTS] == [False, True]


@every_seed
@pytest.mark.parametrize("turns", [1, 3])
def test_a_turned_picture_counts_too(seed, turns):
    third = (200, 60)
    hiding = sky(seed)
    hiding[150:, :150] = landscape(110, 150, seed)
    lying, upright = (
        shaded(hiding, *SPOTS, third),
        np.rot90(shaded(sky(seed + 1), *SPOTS, third), turns),
    )
    found = masks.sensor_dust([lying, upright])
    assert [found[it] for it in (*SPOTS, third)] == [True] * 3
    assert ndimage.label(found)[1] == 3
    np.testing.assert_array_equal(masks.sensor_dust([upright, lying]), np.rot90(found, turns))


def test_clean_pictures_and_sharp_things_are_no_dust():
    shots = [photo(name, (600, 400)) for name in ("cat", "coffee", "gravel", "rocket")]
    assert not masks.sensor_dust(shots).any()
    assert not masks.sensor_dust([laid_on(sky(0), disc((260, 400), 99, 99, 8), 20)]).any()
