"""Selecting a thing, and tracking it."""

import tracemalloc

import numpy as np
import pytest
from helpers import box, disc, every_seed, landscape
from scenes import SHAPE, crossing, grown, overlap, with_thing

from patchmend import masks

THING = disc(SHAPE, 70, 130, 30) | box(SHAPE, 64, 70, 78, 130)


@every_seed
@pytest.mark.parametrize("kind", ["lasso", "box", "line"])
def test_a_loose_area_shrinks_to_the_thing(seed, kind):
    areas = {
        "lasso": np.roll(grown(THING, 12), 4, axis=1),
        "box": box(SHAPE, 30, 60, 112, 175),
        "line": grown(THING, 12) & ~grown(THING, 10),
    }
    found = masks.select(with_thing(landscape(*SHAPE, seed), THING, seed), areas[kind])
    assert overlap(found, THING) > (0.85 if kind == "box" else 0.95)


def test_the_outline_is_exact_in_a_large_picture():
    y, x = np.indices((1500, 2000))
    thing = np.hypot(y - 700, x - 1200) < 400 + 30 * np.sin(9 * np.arctan2(y - 700, x - 1200))
    image = np.where(
        thing[..., None], np.uint8([215, 120, 40]), np.tile(landscape(*SHAPE), (10, 9, 1))[:, :2000]
    )
    found = masks.select(image, disc(thing.shape, 690, 1210, 520))
    assert (found ^ thing).sum() < 300  # its outline has about 2,700 pixels


def test_what_is_kept_is_not_selected():
    keep = box(SHAPE, 0, 0, 150, 95)
    found = masks.select(with_thing(landscape(*SHAPE), THING), grown(THING, 10), keep)
    assert not found[keep].any()
    assert overlap(found, THING & ~keep) > 0.93


def test_each_area_has_its_own_thing():
    things = disc(SHAPE, 70, 70, 45) | disc(SHAPE, 70, 200, 7)
    found = masks.select(with_thing(landscape(*SHAPE), things), grown(things, 6))
    assert overlap(found[:, 180:], things[:, 180:]) > 0.85


def test_an_area_may_be_everything_or_nothing():
    image = with_thing(landscape(*SHAPE), THING)
    assert overlap(masks.select(image, np.ones(SHAPE)), THING) > 0.8
    assert not masks.select(image, np.zeros(SHAPE)).any()


@every_seed
def test_a_thing_is_followed(seed):
    frames, things = crossing(30, seed)
    found = list(masks.track(iter(frames), things[0]))
    np.testing.assert_array_equal(found[0], things[0])
    assert min(map(overlap, found, things)) > 0.85


@every_seed
def test_motion_alone_tells_a_thing_from_a_scene_of_its_colours(seed):
    scene, skin = landscape(*SHAPE, seed), landscape(*SHAPE, seed + 50)
    things = [disc(SHAPE, 75, 50 + 4 * t, 26) for t in range(20)]
    frames = [
        np.where(it[..., None], np.roll(skin, 4 * t, 1), scene) for t, it in enumerate(things)
    ]
    assert overlap(list(masks.track(frames, things[0]))[-1], things[-1]) > 0.7


@every_seed
def test_a_thing_is_found_again_behind_a_pillar(seed):
    frames, things = crossing(40, seed)
    for t, frame in enumerate(frames):
        frame[:, 110 - t : 165 - t] = landscape(150, 55, 9) // 3
    found = list(masks.track(frames, things[0]))
    assert found[20].sum() < things[20].sum() / 5
    assert overlap(found[-1], things[-1]) > 0.8


@every_seed
def test_the_masks_are_empty_once_the_thing_has_left(seed):
    frames, things = crossing(28, seed, speed=6, start=150)
    found = list(masks.track(frames, things[0]))
    assert overlap(found[12], things[12]) > 0.8
    assert not np.any(found[21:])


def test_a_cut_ends_the_track_until_the_next_key_frame():
    (first, things), (second, _) = crossing(8), crossing(8, seed=5, start=72)
    frames = first + [
        np.where(disc(SHAPE, 75, 72 + 4 * t, 22)[..., None], it, it // 2)
        for t, it in enumerate(second)
    ]
    alone = list(masks.track(frames, things[0]))
    assert [it.any() for it in alone] == [True] * 8 + [False] * 8
    both = list(masks.track(frames, {0: things[0], 12: disc(SHAPE, 75, 88, 22)}))
    assert overlap(both[8], disc(SHAPE, 75, 72, 22)) > 0.85
    np.testing.assert_array_equal(both[:8], alone[:8])


def test_a_thing_is_followed_backwards():
    frames, things = crossing(20)
    assert min(map(overlap, masks.track(frames, {13: things[13]}), things)) > 0.85


@pytest.mark.parametrize("finder", ["track", "captions", "overlay", "sensor_dust"])
def test_memory_does_not_grow_with_the_frames(finder):
    frames, things = crossing(10)

    def peak(count):
        tracemalloc.start()
        swinging = (frames[abs(t % 18 - 9)].copy() for t in range(9, 9 + count))
        for _ in getattr(masks, finder)(swinging, *things[: finder == "track"]):
            pass
        most = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return most

    assert peak(160) < peak(40) + 10 * frames[0].nbytes
