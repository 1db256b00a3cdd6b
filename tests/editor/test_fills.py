"""Fills as objects: correcting, steering and reframing them, on arrays."""

import io
from pathlib import Path

import imagecodecs
import numpy as np
import pytest
import tifffile
from editing import SIZE, changed, editor_of, effort, picture_of
from helpers import box, disc, every_method, every_seed, landscape, noise, psnr, to_bytes
from PIL import Image

import patchmend
from patchmend._codecs import write
from patchmend._codecs.picture import Picture
from patchmend._core import Region
from patchmend._editor.picture.editor import Editor
from patchmend._editor.picture.layer import layer_of, suffix_for
from patchmend._editor.picture.repair import Reference, composed
from patchmend._editor.picture.work import Framing, Search
from patchmend._problem.geometry import NOTHING, mask_of, region_of
from patchmend._workflows.settings import Settings

LEFT, RIGHT, DAB = (40, 20, 80, 60), (40, 100, 80, 140), (55, 35, 65, 45)


def painted(image, *boxes, method="auto", **settings):
    editor = editor_of(image, **settings)
    for sides in boxes:
        editor.paint(Region(sides), effort(method))
    return editor


def holes(editor):
    return [it.hole.box for it in editor.work.repairs]


def assert_shows(editor, wanted):
    np.testing.assert_array_equal(editor.picture.pixels, wanted)


@every_seed
def test_a_dab_on_a_missed_sliver_fills_the_whole_again(seed):
    image = landscape(*SIZE, seed)
    image[45:75, 25:55] = image[58:62, 55:63] = 0
    editor = painted(image, LEFT, sliver := (56, 58, 64, 65), seed=seed)
    assert_shows(editor, patchmend.inpaint(image, box(SIZE, *LEFT) | box(SIZE, *sliver), seed=seed))
    assert len(editor.work.repairs) == 1


def test_an_early_fill_is_added_to_erased_from_and_deleted():
    editor = painted(image := landscape(*SIZE), LEFT, RIGHT)
    later = np.where(box(SIZE, *RIGHT)[..., None], editor.picture.pixels, image)
    editor.add_to(1, Region((30, 30, 40, 50)), effort())
    assert_shows(editor, patchmend.inpaint(later, box(SIZE, *LEFT) | box(SIZE, 30, 30, 40, 50)))
    editor.erase(Region((0, 0, 50, 160)), effort(), 1)
    assert_shows(editor, patchmend.inpaint(later, box(SIZE, 50, 20, 80, 60)))
    editor.add_to(1, Region((100, 10, 110, 20)), effort())
    assert holes(editor) == [(50, 10, 110, 60), RIGHT]
    editor.delete(1, effort())
    assert_shows(editor, later)
    with pytest.raises(ValueError, match="one of the fills, got 1"):
        editor.delete(1, effort())


def test_a_touch_up_follows_what_lies_beneath_it():
    editor, dab = painted(image := landscape(*SIZE), LEFT, DAB), box(SIZE, *DAB)
    assert holes(editor) == [LEFT, DAB]
    for change in (
        lambda: editor.try_another(effort(), 1),
        lambda: editor.add_to(1, Region((30, 30, 40, 50)), effort()),
    ):
        change()
        beneath = composed(editor.sheet.picture, editor.work.repairs[:1], editor.sheet.frame)
        assert_shows(editor, patchmend.inpaint(beneath.pixels, dab))
    editor.delete(1, effort())
    assert_shows(editor, patchmend.inpaint(image, dab))
    editor.move(back=True)
    editor.delete(2, effort())
    assert_shows(editor, beneath.pixels)


def test_filling_again_whole_takes_in_the_touch_ups_and_then_a_new_seed():
    editor = painted(image := landscape(*SIZE), LEFT, DAB)
    for seed in (0, 1):
        editor.refill(1, effort())
        assert_shows(editor, patchmend.inpaint(image, box(SIZE, *LEFT), seed=seed))
    assert holes(editor) == [LEFT]


def test_a_stroke_takes_from_a_scattered_fill_only_what_it_touches():
    editor = editor_of(landscape(*SIZE))
    editor.mark(Region.union([Region((10, x, 14, x + 4)) for x in range(5, 150, 12)]))
    editor.apply(effort())
    before = editor.picture.pixels.copy()
    editor.paint(Region((13, 3, 30, 12)), effort())
    assert holes(editor) == [(10, 17, 14, 153), (10, 3, 30, 12)]
    assert not changed(before, editor.picture.pixels)[:, 12:].any()


def test_what_is_painted_first_is_filled_at_once_and_becomes_a_fill_for_each_area():
    editor = editor_of(image := landscape(*SIZE))
    for sides in LEFT, (40, 100, 100, 140):
        editor.mark(Region(sides))
    editor.erase(Region((80, 0, 120, 160)), effort())
    assert_shows(editor, image)
    editor.apply(effort())
    assert_shows(editor, patchmend.inpaint(image, box(SIZE, *LEFT) | box(SIZE, *RIGHT)))
    assert (sorted(holes(editor)), editor.work.pending.region.area) == ([LEFT, RIGHT], 0)


def test_a_dismissed_find_stays_so_when_more_are_found():
    editor, specks = painted(landscape(*SIZE), LEFT), [(10, x, 13, x + 3) for x in (10, 30, 50)]
    editor.propose(Search("specks", 0.5), Region.union([Region(it) for it in specks[:2]]))
    editor.erase(Region((10, 10, 11, 11)), effort())
    more = [*specks, (11, 13, 12, 15), (38, 30, 42, 33)]  # the first grows, and one is on the fill
    editor.propose(Search("specks", 0.7), Region.union([Region(it) for it in more]))
    assert [it.box for it in editor.work.pending.finds] == specks[1:]
    editor.apply(effort())
    assert holes(editor) == [LEFT, (10, 30, 13, 53)]


@every_method
def test_four_variations_differ_and_each_can_be_chosen(method):
    editor = painted(landscape(*SIZE), hole := (50, 70, 70, 90), method=method)
    first, seen = editor.picture.pixels.copy(), []
    editor.vary(1, effort())
    assert_shows(editor, first)
    for index in (3, 2, 1, 0):
        editor.choose(index, effort())
        shown = editor.picture.pixels.copy()
        assert all(changed(it, shown)[box(SIZE, *hole)].mean() > 0.4 for it in seen)
        seen.append(shown)
    assert_shows(editor, first)


def test_tries_go_through_the_variations_of_any_fill_until_it_is_edited():
    editor = painted(landscape(*SIZE), LEFT, RIGHT)
    wanted = patchmend.variations(editor.picture.pixels, box(SIZE, *LEFT))
    for result in wanted[1:]:
        editor.try_another(effort(), 1)
        assert_shows(editor, result.image)
    editor.try_another(effort())
    assert all(changed(it.image, editor.picture.pixels).sum() > 800 for it in wanted)
    editor.add_to(1, Region((30, 30, 40, 50)), effort())
    with pytest.raises(ValueError, match="one of those on offer"):
        editor.choose(1, effort())


def test_a_line_steers_its_fill_until_it_is_swallowed():
    image = np.tile(landscape(*SIZE), (1, 6, 1))
    editor, line = painted(image, (40, 700, 80, 740)), np.array([(50.0, 690), (70, 720)])
    plain = editor.picture.pixels.copy()
    with pytest.raises(ValueError, match="must begin or end outside the fill"):
        editor.draw_line(1, np.add(line, (0, 15)), effort())
    editor.draw_line(1, line, effort())
    window, hole = np.s_[:, 314:], box(image.shape, 40, 700, 80, 740)
    wanted = patchmend.inpaint(image[window], hole[window], lines=[line[:, ::-1] - (314, 0)])
    np.testing.assert_array_equal(editor.picture.pixels[window], wanted)
    assert changed(plain, editor.picture.pixels).any()
    editor.paint(Region((40, 680, 80, 700)), effort())
    assert len(editor.work.repairs[0].lines) == 1


@every_seed
@pytest.mark.parametrize("dtype", [np.uint8, np.float32])
@pytest.mark.parametrize(
    "hole",
    [disc((300, 900), 150, 150, 110), box((300, 900), 60, 20, 62, 200)],
    ids=["wide", "thin"],
)
def test_a_copy_is_lined_up_and_takes_this_places_light(seed, dtype, hole):
    texture = np.tile(12 * noise((300, 300, 3), seed, (1.5, 1.5, 0)), (1, 3, 1))
    light = 80 + 9e-5 * np.arange(900)[:, None] ** 2
    editor = editor_of((image := to_bytes(light + texture)).astype(dtype), seed=seed)
    editor.paint(region_of(hole), effort())
    editor.steer(1, effort(), offset=(3, 597))
    assert psnr(editor.picture.pixels, image, hole) > 40
    with pytest.raises(ValueError, match="that place has nothing to copy from"):
        editor.steer(1, effort(), offset=(500, 0))


def test_a_copy_of_classes_is_exact_and_what_it_lacks_is_filled():
    labels = (noise(SIZE, 0, 3) > 0) * np.uint8(7) + 2
    editor = painted(labels, (40, 50, 80, 90), method=patchmend.Auto(content="labels"))
    editor.steer(1, effort(), offset=(0, -70))
    top, left, bottom, right = editor.work.repairs[0].sources.box
    filled = editor.picture.pixels[..., 0]
    np.testing.assert_array_equal(filled[40:80, 90 - right : 90], labels[top:bottom, left:right])
    assert set(np.unique(filled)) == {2, 9}
    before = filled.copy()
    editor.try_another(effort(patchmend.Auto(content="labels")))
    assert (editor.picture.pixels[..., 0] != before).sum() > 100


def test_mirroring_is_a_fills_own_setting():
    half, hole = landscape(256, 160), disc((256, 320), 128, 216, 36)
    editor = editor_of(image := np.hstack([half, half[:, ::-1]]))
    editor.paint(region_of(hole), effort())
    mirrored = psnr(editor.picture.pixels, image, hole)
    editor.steer(1, effort(), method=patchmend.Auto(mirror=False))
    editor.refill(1, effort(patchmend.Auto(quality="fast")))
    assert editor.work.repairs[0].method == patchmend.Auto(quality="fast", mirror=False)
    assert psnr(editor.picture.pixels, image, hole) < mirrored - 5


def test_a_second_picture_brings_back_what_it_shows():
    world = landscape(140, 190)
    editor = painted(image := world[:120, :160], LEFT)
    editor.steer(1, effort(), reference=Reference("b.png", world[9:, 12:], NOTHING))
    assert psnr(editor.picture.pixels, image, box(SIZE, *LEFT)) > 35


@pytest.mark.parametrize(
    ("framing", "flags"),
    [
        (Framing((9, 0, 20, 5), 0), {"extend": (9, 0, 20, 5)}),
        (Framing((0,) * 4, -4), {"rotate": -4}),
    ],
)
def test_extending_or_straightening_gives_what_the_command_does(framing, flags, folder):
    editor = editor_of(np.array(Image.open("photo.png")))
    editor.reframe(framing, effort())
    patchmend.inpaint_file("photo.png", None, "out.png", **flags)
    assert_shows(editor, Image.open("out.png"))


@pytest.mark.parametrize("degrees", [0, 7, -30])
def test_fills_move_with_the_picture_and_stay_objects(degrees):
    image = landscape(*SIZE) // 2
    image[40:80, 50:90, 0] = 255
    editor = painted(image, (40, 50, 80, 90))
    beneath = editor.picture.pixels.copy()
    editor.paint(Region((55, 65, 65, 75)), effort())
    before, framing = editor.picture.pixels.copy(), Framing((30, 10, 0, 20), degrees)
    editor.reframe(framing, effort())
    for source, deleted in (before, ()), (beneath, (2,)), (image, (1,)):
        for number in deleted:
            editor.delete(number, effort())
        plain = editor_of(source).sheet.framed(framing, Settings())
        inner = ~mask_of(plain.border, plain.frame)
        np.testing.assert_array_equal(editor.picture.pixels[inner], plain.picture.pixels[inner])
    for _ in range(3):
        editor.move(back=True)
    assert_shows(editor, before)


def test_steering_moves_with_the_picture():
    image = landscape(*SIZE) // 2
    image[19:22, 9:12] = 255
    editor = painted(image, LEFT, RIGHT)
    editor.draw_line(1, np.array([(20.0, 10), (60, 40)]), effort())
    editor.steer(2, effort(), offset=(0, -40))
    editor.reframe(Framing((60, 50, 0, 0), 30), effort())
    first, second, _ = editor.work.repairs
    assert editor.picture.pixels[tuple(np.rint(first.lines[0][0]).astype(int))].min() > 200
    assert second.offset == (20, -35)


def test_what_waits_to_be_filled_is_not_copied():
    editor = painted(landscape(*SIZE), LEFT)
    editor.mark(used := editor.work.repairs[0].sources)
    editor.refill(1, effort())
    assert not (editor.work.repairs[0].sources & used).area


def test_a_new_border_is_never_left_empty():
    editor = editor_of(landscape(*SIZE) // 2 + 60)
    editor.reframe(Framing((30, 0, 0, 0), 0), effort())
    editor.paint(Region((50, 10, 60, 20)), effort())
    editor.delete(2, effort())
    with pytest.raises(ValueError, match="nothing lies beneath the new border"):
        editor.delete(1, effort())
    editor.paint(Region((50, 20, 70, 50)), effort())
    editor.reframe(Framing((0, 8, 0, 0), 3), effort())
    editor.erase(Region(editor.sheet.frame), effort())
    assert (editor.work.painted - editor.sheet.border).area == 0
    assert editor.picture.pixels.min() > 20


@pytest.mark.parametrize(
    ("model", "channels", "dtype", "suffix"),
    [
        ("rgb", 3, np.uint8, ".png"),
        ("rgb", 3, np.uint16, ".png"),
        ("grey", 1, np.uint16, ".png"),
        ("rgb", 3, np.float32, ".tif"),
        ("cmyk", 4, np.uint8, ".tif"),
        ("bands", 5, np.int16, ".tif"),
    ],
)
def test_the_layer_has_the_fills_alone_at_the_pictures_depth(model, channels, dtype, suffix):
    pixels = (np.tile(landscape(*SIZE), 2)[..., :channels] * np.float32(61)).astype(dtype)
    editor = Editor(picture := Picture(pixels, model, alpha=False), Settings())
    editor.paint(Region(LEFT), effort())
    layer, hole = layer_of(editor.picture, editor.work.painted), box(SIZE, *LEFT)
    data, notes = write.encode(layer, Path("a" + suffix_for(layer)), 1)
    read = imagecodecs.png_decode(data) if suffix == ".png" else tifffile.imread(io.BytesIO(data))
    assert (read.dtype, notes) == (dtype, [])
    np.testing.assert_array_equal(read[..., -1], hole * picture.white)
    np.testing.assert_array_equal(read[..., :-1], editor.picture.pixels * hole[..., None])


@every_seed
def test_after_any_edits_the_picture_is_its_fills_on_the_original(seed):
    rng, editor = np.random.default_rng(seed), editor_of(image := landscape(90, 110, seed))
    fast = effort(patchmend.Auto(quality="fast"))
    for action in rng.choice(["paint", "paint", "add_to", "erase", "delete", "refill", "undo"], 30):
        top, left = rng.integers(0, 70, 2).tolist()
        stroke = Region(
            (top, left, top + int(rng.integers(2, 20)), left + int(rng.integers(2, 40)))
        )
        number = editor.work.repairs and rng.choice([it.number for it in editor.work.repairs])
        if action == "undo":
            editor.move(back=True)
        elif action in ("paint", "erase"):
            getattr(editor, action)(stroke, fast)
        elif number:
            getattr(editor, action)(number, *[stroke] * int(action == "add_to"), fast)
        whole = composed(picture_of(image), editor.work.repairs, editor.sheet.frame).pixels
        assert_shows(editor, whole)
        assert whole.any(axis=2).all()  # no pixel was left without its value
        assert not changed(image, whole)[~mask_of(editor.work.painted, editor.sheet.frame)].any()
