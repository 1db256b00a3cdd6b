"""Edges that go through a hole, mirrors, scraps, smooth voids, and the choice among fills."""

import numpy as np
import pytest
from helpers import box, disc, every_seed, finest, landscape, noise, problem_of, to_bytes, watched
from PIL import Image, ImageDraw, ImageFont
from scipy import ndimage

import patchmend
from patchmend import _core
from patchmend._methods.auto import edges, judge

SHAPE = 256, 320
Y, X = np.indices(SHAPE)
HOLE = disc(SHAPE, 128, 160, 50)


def two_sides(above, seed):
    """Light where `above` is positive and dark below, with a soft edge and some texture."""
    light = np.clip(0.5 + above, 0, 1)[..., None]
    return to_bytes(70 + 90 * light + 0.25 * (landscape(*above.shape, seed) - 120.0))


def sky(offsets, seed, width=1.2):
    """Wires at those distances from each pixel. Also the sky without them, and their cover."""
    shape = offsets[0].shape
    clear = [110, 150, 200] + 1.5 * noise((*shape, 3), seed) + 6 * noise(shape, seed, 25)[..., None]
    ink = np.exp(-np.square(offsets) / width).max(axis=0)
    return to_bytes(clear * (1 - 0.7 * ink[..., None])), clear, ink


def shown_share(filled, clear, ink, hole):
    darkness = ndimage.maximum_filter((clear - filled).mean(axis=2), 3)
    return (darkness[(ink > 0.8) & hole] > 35).mean()


def found(image, hole, level=0):
    return edges.found(_core.Context(1), problem_of(image, hole), level)


@every_seed
@pytest.mark.parametrize("bend", [0, 1 / 900], ids=["straight", "curved"])
@pytest.mark.parametrize("turned", [False, True])
def test_an_edge_is_found_to_half_a_pixel(seed, bend, turned):
    def course(x):
        return 120 + seed + 0.3 * (x - 160) + bend * (x - 160) ** 2

    image, hole = two_sides(course(X) - Y, seed), HOLE
    if turned:
        image, hole = image.swapaxes(0, 1), hole.T
    line = found(image, hole)[0]
    rows, columns = line.points.T[:: -1 if turned else 1]
    assert columns.min() < 80
    assert columns.max() > 240
    assert line.confidence == 1
    assert np.abs(rows - course(columns))[abs(columns - 160) < 50].max() < 0.5


@every_seed
def test_edges_that_do_not_meet_are_not_joined(seed):
    assert not found(two_sides(np.where(X < 160, 115, 135) - Y, seed), HOLE)
    assert not found(two_sides(np.where(X < 160, 1, -1) * (128 - Y), seed), HOLE)


@every_seed
def test_few_of_the_edges_in_a_texture_become_lines(seed):
    _, calls = watched("find_edges", image := landscape(*SHAPE, seed), HOLE)
    assert sum(line.confidence for line in found(image, HOLE)) < 0.15 * len(calls[0][1][0])


@every_seed
def test_wires_run_through_a_hole(seed):
    wires = (105, 0.1), (128, 0.17), (150, 0.27)
    image, clear, ink = sky([Y - row - slope * (X - 160) for row, slope in wires], seed)
    assert shown_share(patchmend.inpaint(image, HOLE, seed=seed), clear, ink, HOLE) > 0.95


@every_seed
def test_wires_hold_in_a_large_picture(seed):
    y, x = np.indices((1000, 1300))
    wires, hole = ((420, 0.1), (510, 0.17), (600, 0.27)), disc(y.shape, 500, 650, 230)
    image, clear, ink = sky([y - row - slope * (x - 650) for row, slope in wires], seed, 6)
    assert shown_share(patchmend.inpaint(image, hole, seed=seed), clear, ink, hole) > 0.9


@every_seed
def test_a_horizon_goes_on_into_a_wider_canvas(seed):
    above, hole = 150 - 0.15 * X - Y, X >= 250
    filled = patchmend.inpaint(two_sides(above, seed), hole, seed=seed).mean(axis=2)
    assert ((filled > 115) == (above > 0))[
        hole & (abs(above) > 1.5) & (abs(above) < 8)
    ].mean() > 0.98


@every_seed
def test_a_stroke_along_a_wire_leaves_it_sharp(seed):
    image, clear, ink = sky([offsets := Y - 128 - 0.17 * (X - 160)], seed)
    stroke = (abs(offsets - 1) < 6) & (abs(X - 160) < 50)
    assert shown_share(patchmend.inpaint(image, stroke), clear, ink, stroke) > 0.95


def mirrored_share(result, hole):
    inside = hole[:, 1:] & hole[:, :-1]
    return (np.diff(result.origin[..., 1], axis=1) == -1)[inside].mean()


@every_seed
def test_lettering_is_not_mirrored_into_a_wider_canvas(seed):
    page, rng = Image.fromarray(to_bytes(200 + 3 * noise(SHAPE, seed))), np.random.default_rng(seed)
    for top in range(0, 256, 22):
        words = "".join(rng.choice(list("BCDEFGJKLNPRS "), 30))
        ImageDraw.Draw(page).text((0, top), words, 30, ImageFont.load_default(18))
    assert mirrored_share(patchmend.solve(np.array(page), X >= 260, seed=seed), X >= 260) < 0.1


@every_seed
def test_a_symmetric_thing_is_rebuilt_unless_mirrors_are_off(seed):
    half, hole = landscape(256, 160, seed), disc(SHAPE, 128, 216, 36)
    image = np.hstack([half, half[:, ::-1]])
    assert mirrored_share(patchmend.solve(image, hole, seed=seed), hole) > 0.75
    assert mirrored_share(patchmend.solve(image, hole, patchmend.Auto(mirror=False)), hole) < 0.02


@every_seed
@pytest.mark.parametrize("column", [160, 248], ids=["island", "sliver"])
def test_a_scrap_does_not_stain_the_fill(seed, column):
    sand = to_bytes(
        [196, 190, 176] + (4 * noise(SHAPE, seed, 1) + 5 * noise(SHAPE, seed, 30))[..., None]
    )
    scrap = disc(SHAPE, 128, column, 9)
    hole, shown = (
        disc(SHAPE, 128, 160, 90) & ~scrap,
        np.where(scrap[..., None], [170, 90, 60], sand),
    )
    filled = patchmend.inpaint(shown.astype(np.uint8), hole, seed=seed).astype(float)
    assert (
        abs((filled[..., 0] - filled[..., 2])[hole & disc(SHAPE, 128, column, 25)].mean() - 20) < 1
    )
    assert (filled[scrap] == [170, 90, 60]).all()


def test_an_island_of_the_ground_is_no_scrap():
    image, island = landscape(*SHAPE), disc(SHAPE, 128, 160, 9)
    assert not len(patchmend.solve(image, HOLE & ~island)._halo)


@every_seed
@pytest.mark.parametrize("dtype", ["f4", "f8", "i4"])
def test_a_void_on_a_hill_goes_on_and_is_as_rough_as_the_ground(seed, dtype):
    hill = 9e4 * np.exp(-((Y - 128) ** 2 + (X - 160) ** 2) / (2 * 80**2))
    heights, inside = (
        (1e6 + hill + 300 * noise(SHAPE, seed, 3)).astype(dtype),
        disc(SHAPE, 128, 160, 47),
    )
    filled = patchmend.inpaint(heights, HOLE, seed=seed)
    assert 0.5 < finest(filled, inside) / finest(heights, inside) < 1.5
    assert filled[128, 160] - 1e6 > hill[~HOLE].max() + 0.5 * (9e4 - hill[~HOLE].max())


def test_the_surface_reproduces_a_plane_in_each_channel():
    planes = np.dstack([1e9 + 3.0 * Y - X, 0.5 * X])
    known = problem_of(planes, HOLE, alpha=False).known
    for area in (0, 0, 256, 320), (60, 0, 200, 320), (0, 90, 256, 230):
        surface = _core.fit_surface(
            _core.Context(2), _core.Raster(planes), known.within(area), area, 9
        )
        assert np.abs(surface - planes[area[0] : area[2], area[1] : area[3]]).max() < 0.5


def test_a_step_in_data_is_not_smoothed():
    cliff = np.float32(100 * (Y > 128) + noise(SHAPE, 0, 2))
    assert (np.abs(patchmend.inpaint(cliff, HOLE) - cliff)[HOLE] > 20).mean() < 0.02


def test_best_keeps_the_montage_with_the_best_score(monkeypatch):
    image, hole, best = (
        landscape(120, 150),
        box((120, 150), 40, 50, 85, 100),
        patchmend.Auto(quality="best"),
    )
    first = patchmend.inpaint(image, hole, best)
    monkeypatch.setattr(judge, "_WEIGHTS", -judge._WEIGHTS)
    assert (patchmend.inpaint(image, hole, best) != first)[hole].mean() > 0.5


@every_seed
def test_the_judge_prefers_a_montage_whose_seams_were_mended(seed):
    _, calls = watched("split_pieces", landscape(*SHAPE, seed), HOLE, seed=seed)
    (_, layout, _), finished = calls[0][0], calls[-1][1]
    raw = _core.split_pieces(context := _core.Context(1), layout, finished.level)
    _core.heal_seams(context, raw, 0, 0)
    assert judge.ranking(context, [raw, finished]) == [1, 0]
