"""What each stroke does to a picture, without the page."""

import numpy as np
import pytest
from editing import SIZE, changed, editor_of, effort
from helpers import box, every_method, every_seed, landscape, noise, scene

import patchmend
from patchmend._codecs.picture import Picture
from patchmend._core import Region
from patchmend._editor import history
from patchmend._editor.picture import filling
from patchmend._editor.picture.editor import Editor
from patchmend._editor.strokes import covered
from patchmend._problem.geometry import mask_of
from patchmend._workflows.settings import Settings


@every_seed
@pytest.mark.parametrize("size", [1, 2, 7, 30.5])
def test_a_stroke_covers_what_is_near_its_path(size, seed):
    points = np.random.default_rng(seed).uniform(-20, 100, (6, 2))
    points[0] = points[1] = 30.3, 40.8
    found = mask_of(covered({"points": points, "size": size}, (0, 0, 70, 90)), (0, 0, 70, 90))
    path = np.concatenate(np.linspace(points[:-1], points[1:], 600))
    centres = np.dstack(np.indices((70, 90))[::-1]) + 0.5
    distance = np.min([np.hypot(*(centres - point).T).T for point in path], axis=0)
    assert found[40, 30]
    assert found[distance < size / 2 - 1.5].all()
    assert not found[distance > size / 2 + 1.5].any()


def test_a_rectangle_is_drawn_from_any_corner_and_stays_in_the_picture():
    frame = 0, 0, 70, 90
    assert covered({"points": [[50.2, 80], [-9, 20.6]]}, frame).box == (21, 0, 70, 50)
    assert not covered({"points": [[5, 5]]}, frame).area
    assert not covered({"points": [[200, 5], [300, 9]]}, frame).area
    assert not covered({"points": [[200, 5], [300, 9]], "size": 20}, frame).area


@every_method
def test_a_stroke_is_filled_as_an_array_would_be(method):
    editor = editor_of(image := scene(), seed=3)
    editor.paint(Region((20, 30, 32, 44)), effort(method))
    wanted = patchmend.inpaint(scene(), box(image.shape, 20, 30, 32, 44), method, seed=3)
    np.testing.assert_array_equal(editor.picture.pixels, wanted)
    np.testing.assert_array_equal(image, scene())


def test_a_dab_works_on_a_window_and_not_on_the_picture(monkeypatch):
    sizes, solve = [], filling.solve_variations
    monkeypatch.setattr(
        filling, "solve_variations", lambda *it: sizes.append(it[1].size) or solve(*it)
    )
    image = np.tile(scene(), (40, 40, 1))
    image[1500:1520, 2000:2020] = 255
    editor = editor_of(image)
    assert editor.paint(Region((1500, 2000, 1520, 2020)), effort()).area == 400
    assert sizes[0] < image.size / 3 / 10
    assert changed(image, editor.picture.pixels)[1500:1520, 2000:2020].all()
    assert changed(image, editor.picture.pixels).sum() == 400


@every_seed
def test_an_object_can_be_painted_bit_by_bit(seed):
    image = landscape(*SIZE, seed)
    image[40:80, 50:110] = 255, 0, 0
    editor = editor_of(image, seed=seed)
    for left in (48, 70, 92):
        editor.paint(Region((38, left, 82, left + 22)), effort())
    wanted = patchmend.inpaint(image, box(SIZE, 38, 48, 82, 114), seed=seed)
    np.testing.assert_array_equal(editor.picture.pixels, wanted)


@pytest.mark.parametrize("dab", [(50, 60, 60, 70), (90, 10, 110, 40)])
def test_a_touch_up_or_another_object_leaves_an_earlier_fill_alone(dab):
    editor = editor_of(landscape(*SIZE))
    editor.paint(Region((38, 48, 82, 114)), effort())
    before = editor.picture.pixels.copy()
    editor.paint(Region(dab), effort())
    after = changed(before, editor.picture.pixels)
    assert after.any()
    assert not (after & ~box(SIZE, *dab)).any()


def test_the_eraser_gives_what_a_smaller_stroke_would_have():
    editor = editor_of(image := landscape(*SIZE))
    editor.paint(Region((38, 48, 82, 114)), effort())
    editor.erase(Region((0, 90, 120, 160)), effort())
    wanted = patchmend.inpaint(image, box(SIZE, 38, 48, 82, 90))
    np.testing.assert_array_equal(editor.picture.pixels, wanted)
    editor.avoid(Region((0, 0, 9, 9)), effort())
    editor.erase(Region(editor.sheet.frame), effort())
    np.testing.assert_array_equal(editor.picture.pixels, image)
    assert (editor.work.painted.area, editor.work.avoided.area, editor.work.repairs) == (0, 0, ())
    steps = len(editor.history.done)
    editor.erase(Region(editor.sheet.frame), effort())
    assert len(editor.history.done) == steps


@every_seed
def test_what_is_to_be_avoided_is_not_copied(seed):
    image = landscape(*SIZE, seed) // 2
    image[:, :80, 2] += 128  # the left half is blue
    editor, hole = editor_of(image, seed=seed), box(SIZE, 45, 30, 75, 60)
    editor.paint(Region((45, 30, 75, 60)), effort("criminisi"))
    assert (editor.picture.pixels[hole][:, 2] > 127).mean() > 0.9
    assert not editor.avoid(Region((0, 150, 9, 160)), effort()).area  # it copied nothing there
    assert editor.avoid(Region((0, 0, 120, 80)), effort()).area == hole.sum()
    assert (editor.picture.pixels[hole][:, 2] < 128).all()
    editor.paint(Region((90, 10, 100, 20)), effort("criminisi"))
    assert (editor.picture.pixels[90:100, 10:20, 2] < 128).all()


def test_the_window_grows_until_it_has_a_source():
    editor = editor_of(np.tile(scene(), (1, 30, 1)))
    editor.avoid(Region((0, 0, 60, 2000)), effort())
    editor.paint(Region((20, 20, 30, 30)), effort())
    assert editor.work.repairs[-1].sources.box[1] >= 2000


@every_method
@pytest.mark.parametrize("hole", [(45, 60, 75, 90), (58, 40, 61, 100)])
def test_each_try_is_another(method, hole):
    editor = editor_of(image := landscape(*SIZE))
    editor.paint(Region(hole), effort(method))
    for _ in range(2):
        before = editor.picture.pixels.copy()
        editor.try_another(effort(method))
        assert changed(before, editor.picture.pixels)[box(SIZE, *hole)].mean() > 0.4
    assert not changed(image, editor.picture.pixels)[~box(SIZE, *hole)].any()


def test_another_try_takes_up_another_method():
    editor = editor_of(image := landscape(*SIZE))
    with pytest.raises(ValueError, match="no stroke"):
        editor.try_another(effort())
    editor.paint(Region((45, 60, 75, 90)), effort())
    editor.try_another(effort("liu"))
    wanted = patchmend.inpaint(image, box(SIZE, 45, 60, 75, 90), "liu")
    np.testing.assert_array_equal(editor.picture.pixels, wanted)


@every_seed
def test_any_edits_are_undone_and_redone_exactly(seed):
    rng, editor = np.random.default_rng(seed), editor_of(landscape(*SIZE, seed))
    states = {0: (editor.picture.pixels.copy(), editor.work)}
    for tool in [editor.paint, *rng.choice([editor.paint, editor.erase, editor.avoid], 12)]:
        stroke = {"points": rng.uniform(20, 110, (2, 2)), "size": 14}
        tool(covered(stroke, editor.sheet.frame), effort(patchmend.Auto(quality="fast")))
        states[len(editor.history.done)] = editor.picture.pixels.copy(), editor.work
    for back in (True, False):
        for _ in range(len(states) - 1):
            before = editor.picture.pixels.copy()
            region = editor.move(back=back)
            pixels, marks = states[len(editor.history.done)]
            np.testing.assert_array_equal(editor.picture.pixels, pixels)
            assert editor.work is marks
            assert not changed(before, pixels)[~mask_of(region, editor.sheet.frame)].any()
        assert not editor.move(back=back).area
        assert editor.work is marks
    editor.move(back=True)
    editor.paint(Region((0, 0, 5, 5)), effort())
    assert not editor.history.undone


@pytest.mark.parametrize(
    ("limit", "value", "kept"), [("MOST_STEPS", 3, 3), ("MOST_BYTES", 150, 2), ("MOST_BYTES", 9, 1)]
)
def test_the_history_is_bounded(limit, value, kept, monkeypatch):
    monkeypatch.setattr(history, limit, value)
    editor = editor_of(image := landscape(*SIZE))
    for left in range(0, 50, 10):
        editor.paint(Region((50, left, 55, left + 5)), effort())
    for _ in range(kept):
        assert editor.move(back=True).area
    assert not editor.move(back=True).area
    assert changed(image, editor.picture.pixels).any(axis=0).sum() == 5 * (5 - kept)


def test_a_fill_that_fails_or_is_cancelled_changes_nothing():
    editor = editor_of(landscape(*SIZE))
    editor.paint(Region((45, 60, 75, 90)), effort())
    before, marks = editor.picture.pixels.copy(), editor.work
    with pytest.raises(ValueError, match="nothing is left to copy from"):
        editor.paint(Region(editor.sheet.frame), effort())
    for tool in (editor.paint, editor.erase, editor.avoid):
        with pytest.raises(ZeroDivisionError):
            tool(Region((0, 70, 120, 140)), effort(progress=lambda done: 1 / 0))
    np.testing.assert_array_equal(editor.picture.pixels, before)
    assert editor.work is marks


@pytest.mark.parametrize("wrap", ["x", "y"])
def test_strokes_meet_across_edges_that_wrap(wrap):
    def turned(array):
        return array if wrap == "x" else array.swapaxes(0, 1)

    image, hole = (
        landscape(60, 900),
        box((60, 900), 20, 0, 40, 12) | box((60, 900), 20, 888, 40, 900),
    )
    editor = editor_of(turned(image), wrap=wrap)
    for start in (0, 888):
        stroke = (20, start, 40, start + 12) if wrap == "x" else (start, 20, start + 12, 40)
        editor.paint(Region(stroke), effort())
    wanted = patchmend.inpaint(turned(image), turned(hole), wrap=wrap)
    np.testing.assert_array_equal(editor.picture.pixels, wanted)


@pytest.mark.parametrize("nodata", [-9999, np.nan])
def test_a_dab_far_out_in_a_void_is_filled_from_real_values(nodata):
    heights = (500 + noise((60, 1500, 1), 0)).astype(np.float32)
    heights[:, :1200] = nodata
    editor = Editor(Picture(heights, "grey", alpha=False, nodata=nodata), Settings())
    editor.paint(Region((20, 20, 30, 30)), effort())
    assert np.abs(editor.picture.pixels[20:30, 20:30] - 500).max() < 10
