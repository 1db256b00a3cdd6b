"""Each job of the editor from start to end, in a real Chromium."""

import io
import os
import threading
import time
from pathlib import Path

import brushing
import clips
import marked
import numpy as np
import pytest
import scenes
from brushing import choose_size, drag, served, settle
from driving import (
    HOLE,
    PHOTO,
    at_actual_size,
    choose,
    download,
    mask,
    paint,
    paint_the_hole,
    picture,
    press,
)
from helpers import box, disc, landscape, psnr
from marked import pixels
from PIL import Image
from playwright.sync_api import expect

import patchmend
from patchmend._editor.clip import rendering
from patchmend._editor.picture import filling

pytestmark = pytest.mark.usefixtures("folder")


def result(page):
    return pixels(io.BytesIO(download(page, "#save")[1]))


def click(page, *targets):
    for target in targets:
        page.click(target)
        settle(page)


def give(page, key, image):
    with page.expect_file_chooser() as chooser:
        page.keyboard.press(key)
    data = marked.encoded(Image.fromarray(image), "PNG")
    with page.expect_response("**/api/load*"):
        chooser.value.set_files({"name": "<b>.png", "mimeType": "image/png", "buffer": data})
    settle(page)


def test_circling_selecting_and_correcting(page):
    choose_size(page, 8)
    angles = np.linspace(0, 6, 10)
    paint(page, *zip(120 + 36 * np.cos(angles), 80 + 30 * np.sin(angles), strict=True))
    paint(page, (20, 20))
    expect(page.locator(".bar:visible")).to_have_count(0)
    circled, plain = mask(page), picture(page)
    assert circled[70:90, 100:140].all()
    press(page, "k")
    assert ((picture(page) != plain).any(axis=2) == circled).all()
    press(page, "k", "v")
    paint(page, (120, 80))
    expect(page.locator("#fill-bar")).to_be_visible()
    press(page, "m")
    paint(page, (200, 30), (220, 50))
    press(page, "e")
    paint(page, (20, 20), (20, 80), (120, 80))  # which spares the other fill
    assert mask(page)[[20, 40, 80], [20, 210, 110]].tolist() == [True, True, False]
    page.select_option("#method", "criminisi")
    settle(page)
    assert set(map(tuple, result(page)[30:50, 200:220, :].reshape(-1, 3))) <= set(
        map(tuple, plain.reshape(-1, 3))
    )
    press(page, "Delete")
    expect(page.locator("#method")).to_have_value("auto")
    np.testing.assert_array_equal(mask(page), circled & box(PHOTO.shape, 0, 0, 40, 40))


def test_steering(page):
    def shows(**options):
        wanted = patchmend.inpaint(PHOTO, HOLE, **options)
        np.testing.assert_array_equal(result(page), wanted)

    paint_the_hole(page)
    drag(page, page.corner + np.array([120, 80]), button="right")
    click(page, "#vary", "[alt='Variation 3']")
    thumbnails = page.locator("#variations img").all()
    for thumbnail in thumbnails:
        thumbnail.evaluate("(it) => it.decode()")
    assert len({it.screenshot() for it in thumbnails}) == 4
    expect(page.locator("#variations [aria-pressed=true] img")).to_have_attribute(
        "alt", "Variation 3"
    )
    np.testing.assert_array_equal(result(page), patchmend.variations(PHOTO, HOLE)[2].image)
    press(page, "n")
    paint(page, (80, 70), (100, 75), (120, 80))
    expect(page.locator("#variations")).to_be_hidden()
    shows(lines=[[(79.5, 69.5), (119.5, 79.5)]])
    press(page, "q", "y")
    shows(method=patchmend.Auto(mirror=False))
    press(page, "j")
    paint(page, (120, 80), (40, 90))
    copied, there = (
        np.diff(it, axis=0).ravel()
        for it in (1.0 * result(page)[60:100, 90:150], 1.0 * PHOTO[70:110, 10:70])
    )
    assert np.corrcoef(copied, there)[0, 1] > 0.9
    give(page, "u", (clean := landscape(160, 240))[5:, 8:])
    expect(page.locator("#reference")).to_have_text("<b>.png")
    assert psnr(result(page), clean, HOLE) > 35


def test_a_mask_is_loaded_added_to_and_filled_and_the_fills_are_exported(visit):
    thing = disc(PHOTO.shape, 40, 190, 15)
    Image.fromarray(image := scenes.with_thing(PHOTO // 2, thing)).save("photo.png")
    Image.fromarray(HOLE).save("mask.png")
    with brushing.command("photo.png", "mask.png") as address:
        page = at_actual_size(visit(address))
        assert ((picture(page) != image).any(axis=2) == HOLE).all()
        press(page, "Delete", "p", "l", "s")
        paint(page, (165, 15), (215, 15), (215, 65), (165, 65))
        give(page, "Shift+M", HOLE)
        marks = mask(page)
        assert marks[HOLE | thing].all()
        assert not marks[~HOLE & ~scenes.grown(thing, 6)].any()
        np.testing.assert_array_equal(result(page), image)
        expect(page.locator("#message")).to_contain_text("not filled yet")
        press(page, "Enter")
        name, data = download(page, "#save-more", "#save-layer")
    layered = Image.alpha_composite(
        Image.fromarray(image).convert("RGBA"), Image.open(io.BytesIO(data))
    )
    np.testing.assert_array_equal(layered.convert("RGB"), patchmend.inpaint(image, marks))
    assert name == "photo-fills.png"


def test_specks_are_found_dismissed_and_filled(visit):
    clean = scenes.film(0)
    Image.fromarray(scan := scenes.laid_on(clean, dirt := scenes.grains(clean.shape, 0), 245)).save(
        "a.png"
    )
    y, x = np.argwhere(dirt)[0]
    with served("a.png") as server:
        page = at_actual_size(visit(server.address))
        click(page, "#more", "#find-specks")
        count = int(page.inner_text("#waiting").split()[0])
        paint(page, (x + 5, y + 2))
        expect(page.locator("#waiting")).to_have_text(f"{count - 1} specks")
        page.fill("#sensitivity", "0.9")
        settle(page)
        marks, found = mask(page), patchmend.masks.specks(scan, sensitivity=0.9)
        click(page, "#apply")
        expect(page.locator("[data-tool=brush]")).to_have_attribute("aria-pressed", "true")
        np.testing.assert_array_equal(result(page), patchmend.inpaint(scan, marks))
    assert found[y, x]
    np.testing.assert_array_equal(marks, found & ~disc(scan.shape, y + 2, x, 9))


def test_straightening_and_extending(page):
    press(page, "x")
    page.select_option("#ratio", "1:1")
    expect(page.locator("#new-size")).to_have_text("240 \N{MULTIPLICATION SIGN} 240")

    def pull(side, by):
        handle = page.get_by_label(f"Extend at the {side}", exact=True).bounding_box()
        start = np.array([handle["x"] + 8, handle["y"] + 8])
        drag(page, start, start + by)
        return [int(it) for it in page.inner_text("#new-size").split(" \N{MULTIPLICATION SIGN} ")]

    width, height = pull("top right", (40, 0))
    assert width == height > 260
    page.select_option("#ratio", "")
    assert pull("right", (-300, 0)) == [240, height]
    drag(page, (450, 250), (550, 257))
    assert float(page.input_value("#degrees")) == pytest.approx(4, abs=0.05)
    page.fill("#degrees", "-3")
    press(page, "Enter")
    expect(page.locator("#about")).to_contain_text(f"240 \N{MULTIPLICATION SIGN} {height}")
    red = np.argwhere((wider := result(page))[..., 1] == 0)
    assert wider.shape[:2] == (height, 240)
    assert np.polyfit(*red[abs(red[:, 1] - 120) < 17].T[::-1], 1)[0] == pytest.approx(
        0.052, abs=0.03
    )
    press(page, "Control+z")
    np.testing.assert_array_equal(picture(at_actual_size(page)), PHOTO)


def test_a_folder_with_dust(visit):
    os.mkdir("in")
    for seed in range(3):
        Image.fromarray(scenes.shaded(scenes.sky(seed), (80, 120))).save(f"in/<i>{seed}.png")
    with served("in", "out") as server:
        page = visit(server.address)
        press(page, "Shift+F")
        expect(page.locator("#waiting")).to_have_text("1 dust spot")
        press(page, "Enter", "z")
        page.keyboard.press("PageDown")
        press(page, "PageDown")
        expect(page.locator("#place")).to_have_text("3 of 3")
        page.select_option("#pictures", label="• <i>1.png")
        expect(page.locator("#name")).to_have_text("<i>1.png")
        click(page, "#save-all")
        expect(page.locator("#message")).to_contain_text("Saved 3 pictures in out")
    for seed in range(3):
        change = pixels(f"out/<i>{seed}.png") - scenes.sky(seed).astype(float)
        assert abs(change[76:85, 116:125].mean()) < 3


def write_clip(frames):
    opaque = np.full(frames[0].shape[:2], 255, np.uint8)
    clips.write("a.mkv", "ffv1", "bgr0", "va", frames=[np.dstack([it, opaque]) for it in frames])


def scrub(page, frame):
    page.fill("#frame", str(frame))
    page.locator("#frame").blur()
    settle(page)


def test_a_clip_is_tracked_corrected_previewed_and_exported(visit):
    frames, things = scenes.crossing(12)
    frames[9][26:34, 196:204] = 255  # which only a correction of that frame covers
    write_clip(frames)
    with served("a.mkv") as server:
        page = at_actual_size(visit(server.address))
        scrub(page, 4)
        np.testing.assert_array_equal(picture(page), frames[4])
        choose_size(page, 48)
        paint(page, (56, 75))
        click(page, "#track")
        scrub(page, 9)
        choose_size(page, 16)
        paint(page, (200, 30))
        expect(page.locator("#track")).to_have_text("Track again")
        click(page, "#play")
        expect(page.locator("#time")).to_contain_text("frame 7")
        press(page, "p", "Escape")
        scrub(page, 9)
        previewed = picture(page)
        name, data = download(page, "#save")
    Path(name).write_bytes(data)
    exported = clips.rgba(clips.decoded("a-mended.mkv"))[..., :3]
    np.testing.assert_array_equal(previewed, exported[9])
    assert previewed[26:34, 196:204].mean() < 200
    world = landscape(150, 252)
    for t, thing in enumerate(things):
        assert (
            psnr(exported[t], world[:, t : t + 240], thing)
            > psnr(frames[t], world[:, t : t + 240], thing) + 6
        )
    np.testing.assert_array_equal(clips.samples(name)[1], clips.samples("a.mkv")[1])


def test_captions_and_a_logo_are_found_and_an_export_is_cancelled(visit, monkeypatch):
    logo, clean = 1.0 * box((240, 400), 25, 30, 55, 90), scenes.pan(16)
    texts = [""] * 4 + ["Only here"] * 8 + [""] * 4
    frames = [
        scenes.laid_on(scenes.subtitled(*it)[0], logo, 255) for it in zip(clean, texts, strict=True)
    ]
    write_clip(frames)
    export, free = rendering.export, threading.Event()

    def slow(*arguments):
        def report(done):
            while done > 0.3 and not free.wait(0.01):
                arguments[-1](0.25)

        return export(*arguments[:-1], report)

    monkeypatch.setattr(rendering, "export", slow)
    with served("a.mkv", "out.mkv") as server:
        page = visit(server.address)
        press(page, "f")
        expect(page.locator("#time")).to_contain_text("frame 7")
        press(page, "Shift+F", "o")
        page.click("#save")
        expect(page.locator("#progress")).to_have_js_property("value", 0.25)
        click(page, "#cancel")
        assert sorted(os.listdir()) == ["a.mkv", "mask.png", "photo.png"]
        free.set()
        click(page, "#save")
        expect(page.locator("#message")).to_contain_text("Saved out.mkv")
    errors = np.abs(clips.rgba(clips.decoded("out.mkv"))[..., :3] - np.array(clean, int))
    before = np.abs(np.array(frames) - np.array(clean, int))
    assert errors[:8, :100].sum() < before[:8, :100].sum() / 3
    assert errors[8:, :100].sum() == before[8:, :100].sum()  # the logo's fill was ended
    assert errors[:, 100:].sum() < before[:, 100:].sum() / 3


@pytest.mark.parametrize("fails", [False, True])
def test_a_save_that_waits_outlives_a_cancel_or_a_failure(visit, monkeypatch, fails):
    Image.fromarray(PHOTO).save("photo.png")
    free = threading.Event()

    def endless(*arguments):
        while not free.is_set():
            arguments[2].progress(0.25)
            time.sleep(0.01)
        raise MemoryError

    with served("photo.png", "out.png") as server:
        paint_the_hole(page := at_actual_size(visit(server.address)))
        monkeypatch.setattr(filling, "solve_variations", endless)
        for _ in range(2):
            drag(page, *(page.corner + np.array([(10, 10), (30, 30)])))
        page.keyboard.press("Control+s")
        free.set() if fails else page.click("#cancel")
        expect(page.locator("#message")).to_contain_text("Saved out.png")
        said = page.inner_text("#message")
    assert ("Not enough memory" in said and "The edit after it" in said) == fails
    np.testing.assert_array_equal(pixels("out.png"), patchmend.inpaint(PHOTO, HOLE))


def test_a_second_window_keeps_the_firsts_work_and_both_say_where(page, visit, server, drafts):
    other = visit(server.address)
    paint_the_hole(page)
    choose(other, "other.png", marked.encoded(Image.fromarray(PHOTO[::-1]), "PNG"))
    expect(other.locator("#name")).to_have_text("other.png")
    paint_the_hole(page)
    (draft,) = drafts.iterdir()
    for window in page, other:
        expect(window.locator("#message")).to_contain_text(str(draft))
    page.set_input_files("#file", draft)
    expect(page.locator("#name")).to_have_text("photo.png")
    np.testing.assert_array_equal(result(page), patchmend.inpaint(PHOTO, HOLE))


@pytest.mark.parametrize(("before", "after"), [(2, 1), (1, 2)])
def test_a_stroke_lands_under_the_pointer_on_another_screen(visit, server, before, after):
    page = visit(server.address, device_scale_factor=before)
    press(page, "-", "m")
    left, top, right, _ = brushing.place(page)
    screen = page.viewport_size | {"deviceScaleFactor": after, "mobile": False}
    page.context.new_cdp_session(page).send("Emulation.setDeviceMetricsOverride", screen)
    drag(page, *((left, top) + np.array([(90, 60), (150, 100)]) * (right - left) / 240))
    settle(page)
    np.testing.assert_allclose(Image.fromarray(mask(page)).getbbox(), (90, 60, 150, 100), atol=1)
    expect(page.locator("#canvas")).to_have_js_property("width", 1040 * after)


def test_the_keys_zoom_to_the_pointer(page):
    page.mouse.move(*page.corner)
    press(page, "+", "+")
    np.testing.assert_allclose(
        brushing.place(page)[:3], [*page.corner, page.corner[0] + 480], atol=1
    )


def test_every_tool_has_a_key_and_a_label(page):
    buttons = page.locator("[data-tool], .bar button, nav button, #jobs button").evaluate_all(
        "(all) => all.map((it) => [it.ariaLabel || it.textContent, it.title])"
    )
    press(page, "?")
    listed = dict(
        zip(*(page.locator(f"#keys {it}").all_inner_texts() for it in ("dt", "dd")), strict=True)
    )
    assert len(buttons) > 35
    for label, title in buttons:
        what, _, key = title.removesuffix(")").rpartition(" (")
        assert label
        assert listed[what] == key
