"""The brush page, in a real Chromium."""

import io
import threading
import time
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import brushing
import marked
import numpy as np
import pytest
from brushing import choose_size, drag, settle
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
from marked import pixels
from PIL import Image
from playwright.sync_api import expect

import patchmend
from patchmend._editor.picture import filling

pytestmark = pytest.mark.usefixtures("folder")


def test_paint_undo_and_save_with_the_command(visit):
    options = {"exif": marked.exif(), "icc_profile": marked.PROFILE}
    Image.fromarray(PHOTO).save("photo.png", **options)
    original = Path("photo.png").read_bytes()
    with brushing.command("photo.png") as address:
        page = at_actual_size(visit(address))
        np.testing.assert_array_equal(picture(page), PHOTO)
        choose_size(page, 32)
        paint(page, (100, 80), (140, 80))
        mended = picture(page)
        assert mended[70:90, 100:140, 1].min() > 10  # the red is gone
        paint(page, (30, 30))
        twice = picture(page)
        assert (twice != mended)[25:35, 25:35].any()
        for key, wanted in [("z", mended), ("z", PHOTO), ("Shift+z", mended), ("y", twice)]:
            press(page, f"Control+{key}")
            np.testing.assert_array_equal(picture(page), wanted)
        expect(page.locator("#redo")).to_be_disabled()
        page.click("#undo")
        settle(page)
        expect(page.locator("#about")).to_contain_text("not saved")
        Path("painted.png").write_bytes(download(page, "#save-more", "#save-mask")[1])
        name, data = download(page, "#save")
        expect(page.locator("#about")).not_to_contain_text("not saved")
    patchmend.inpaint_file("photo.png", "painted.png", "wanted.png")
    assert (name, data) == ("photo-mended.png", Path("wanted.png").read_bytes())
    with Image.open(io.BytesIO(data)) as saved:
        np.testing.assert_array_equal(saved, mended)
        assert (saved.info["icc_profile"], saved.getexif()[271]) == (marked.PROFILE, "Canon")
    assert Path("photo.png").read_bytes() == original


def test_the_tools(page):
    page.select_option("#quality", "best")
    paint_the_hole(page)
    first = patchmend.inpaint(PHOTO, HOLE, patchmend.Auto(quality="best"))
    np.testing.assert_array_equal(picture(page), first)
    press(page, "t")
    assert (picture(page) != first)[HOLE].mean() > 0.3
    page.select_option("#method", "criminisi")
    expect(page.locator("#quality")).to_be_disabled()
    page.click("#retry")
    settle(page)
    copied = patchmend.inpaint(PHOTO, HOLE, "criminisi")
    np.testing.assert_array_equal(picture(page), copied)

    page.click("[data-tool=avoid]")
    choose_size(page, 128)
    paint(page, (40, 20), (40, 140))
    assert (picture(page) != copied)[60:100, 110:150].any()  # it is filled again
    assert (picture(page) != PHOTO)[:, :80].any(axis=2).all()  # and the mark is shown
    press(page, "e")
    paint(page, (0, 40), (240, 40), (240, 120), (0, 120))
    np.testing.assert_array_equal(picture(page), PHOTO)


def test_holding_shows_the_original(page):
    paint_the_hole(page)
    mended = picture(page)
    page.hover("#compare")
    for hold, release in [
        (page.mouse.down, page.mouse.up),
        (lambda: page.keyboard.down("\\"), lambda: page.keyboard.up("\\")),
    ]:
        hold()
        expect(page.locator("#original")).to_be_visible()
        deadline = time.monotonic() + 30
        while (picture(page) != PHOTO).any():  # it has to be fetched
            assert time.monotonic() < deadline
        release()
        np.testing.assert_array_equal(picture(page), mended)


@pytest.mark.parametrize("density", [1, 2])
def test_a_stroke_lands_under_the_pointer_after_zooming_and_panning(visit, server, density):
    page = visit(server.address, device_scale_factor=density)
    press(page, "-")
    before, scale = brushing.place(page), page.inner_text("#zoom")
    page.mouse.move(*before[:2] + 1)
    page.mouse.wheel(0, 200)
    expect(page.locator("#zoom")).not_to_have_text(scale)
    page.keyboard.down(" ")
    drag(page, (500, 300), (470, 280))
    page.keyboard.up(" ")
    drag(page, (500, 300), (400, 305), button="middle")
    left, top, right, _ = brushing.place(page)
    np.testing.assert_allclose((left, top), before[:2] - (130, 15), atol=2)
    assert right - left < 0.9 * (before[2] - before[0])

    choose_size(page, 8)
    press(page, "]", "]", "[")
    expect(page.locator("#diameter")).to_have_text("10 px")
    start, end = (left, top) + np.array([(50, 40), (200, 40)]) * (right - left) / 240
    drag(page, start)
    page.keyboard.down("Shift")  # a straight line
    drag(page, end)
    page.keyboard.up("Shift")
    found = Image.fromarray(mask(page)).getbbox()
    np.testing.assert_allclose(found, (45, 35, 205, 45), atol=2)
    press(page, "0", "-")
    np.testing.assert_allclose(brushing.place(page), before, atol=1)


def test_touch_and_pen(visit, server):
    page = at_actual_size(visit(server.address, has_touch=True))
    device = page.context.new_cdp_session(page)
    choose_size(page, 16)

    def touch(kind, *points):
        fingers = [dict(zip("xy", (page.corner + it).tolist(), strict=True)) for it in points]
        device.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": fingers})

    def pen(kind, *point):
        x, y = (page.corner + point).tolist()
        event = {"type": f"mouse{kind}", "x": x, "y": y, "button": "left", "pointerType": "pen"}
        device.send("Input.dispatchMouseEvent", event)

    touch("Start", (30, 30))
    touch("Move", (80, 30))
    touch("End")
    pen("Pressed", 30, 130)
    touch("Start", (200, 100))  # a resting hand
    pen("Moved", 80, 130)
    touch("End")
    pen("Released", 80, 130)
    touch("Start", (150, 80))
    touch("Start", (150, 80), (190, 80))
    touch("Move", (130, 80), (210, 80))
    touch("End")
    expect(page.locator("#zoom")).to_have_text("200%")
    painted = mask(page)
    assert painted[[30, 130], 30:80].all()
    assert not painted[:, 100:].any()


def test_only_what_changed_is_sent(visit):
    Image.fromarray(np.tile(PHOTO, (10, 10, 1))).save("large.bmp")
    with brushing.served("large.bmp") as server:
        page, boxes = visit(server.address), []
        press(page, "1")
        choose_size(page, 32)
        before = brushing.shown(page)
        page.on("request", lambda it: boxes.append(parse_qs(urlsplit(it.url).query)))
        drag(page, (330, 300), (350, 300))  # across the edge of a tile
        settle(page)
        patched = brushing.shown(page)
        sides = [
            [int(it[side][0]) for side in ("left", "top", "right", "bottom")] for it in boxes if it
        ]
        assert 52 * 32 <= sum((r - x) * (b - y) for x, y, r, b in sides) < 2 * 52 * 32
        assert 1000 < (patched != before).any(axis=2).sum() < 52 * 32
        page.mouse.move(0, 0)  # or the zoom would be about the pointer
        page.reload()  # the work is kept, and all of it is fetched anew
        settle(page)
        press(page, "1")
        np.testing.assert_array_equal(brushing.shown(page), patched)


def test_a_long_fill_shows_its_progress_and_can_be_cancelled(page, monkeypatch):
    solve, free = filling.solve_variations, threading.Event()

    def slow(*arguments):
        while not free.is_set():
            arguments[2].progress(0.25)
            time.sleep(0.01)
        return solve(*arguments)

    monkeypatch.setattr(filling, "solve_variations", slow)
    choose_size(page, 16)
    for stop in (lambda: page.click("#cancel"), lambda: page.keyboard.press("Escape"), free.set):
        np.testing.assert_array_equal(picture(page), PHOTO)
        drag(page, page.corner + np.array([30, 130]))
        expect(page.locator("#progress")).to_have_js_property("value", 0.25)
        expect(page.locator("#busy")).to_be_visible()
        drag(page, page.corner + np.array([200, 130]))  # which waits its turn
        stop()
        settle(page)
        expect(page.locator("#busy")).to_be_hidden()
        expect(page.locator("#message")).to_be_hidden()
    assert mask(page)[130, [30, 200]].all()


def test_dropping_a_picture_and_then_a_bad_file(visit):
    name, data = "<img src=x>é.png", marked.encoded(Image.fromarray(PHOTO), "PNG")
    with brushing.served() as server:
        page = visit(server.address, "empty")
        expect(page.locator("#empty")).to_be_visible()
        expect(page.locator("#save")).to_be_hidden()
        dragged = page.evaluate_handle(
            """([name, bytes]) => {
                const transfer = new DataTransfer();
                transfer.items.add(new File([new Uint8Array(bytes)], name));
                return transfer;
            }""",
            [name, list(data)],
        )
        page.dispatch_event("main", "dragover", {"dataTransfer": dragged})
        expect(page.locator("#dropping")).to_be_visible()
        page.dispatch_event("main", "drop", {"dataTransfer": dragged})
        settle(page)
        expect(page.locator("#name")).to_have_text(name)
        paint_the_hole(at_actual_size(page))
        mended = picture(page)

        choose(page, "other.png", data)
        page.click("text=Keep working")
        choose(page, name, data[:999])
        page.click("text=Drop them and open")
        expect(page.locator("#message")).to_contain_text(f"Cannot read {name}")
        assert page.locator("img").count() == 1
        np.testing.assert_array_equal(picture(page), mended)
        download(page, "#save-more", "[data-suffix='.jpg']")
        expect(page.locator("#message")).to_contain_text("not kept: exact pixels")
    paint(page, (10, 10), (30, 30))
    expect(page.locator("#message")).to_contain_text("does not answer")
    np.testing.assert_array_equal(picture(page), mended)


def test_the_answer_about_one_file_is_not_taken_for_the_next(page):
    paint_the_hole(page)
    data = marked.encoded(Image.fromarray(PHOTO), "PNG")
    choose(page, "first.png", data)
    # A dialog reports later that it has closed, so the second file comes before that report.
    page.evaluate(
        """(bytes) => {
            const dialog = document.getElementById("discard");
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([new Uint8Array(bytes)], "second.png"));
            dialog.close();
            dispatchEvent(new DragEvent("drop", { dataTransfer }));
            return new Promise((done) => dialog.addEventListener("close", () => done()));
        }""",
        list(data),
    )
    page.click("text=Drop them and open")
    expect(page.locator("#name")).to_have_text("second.png")


def test_a_second_tab_cannot_paint_on_the_wrong_picture(page, visit, server):
    other = visit(server.address)
    choose(other, "other.png", marked.encoded(Image.fromarray(PHOTO[::-1]), "PNG"))
    expect(other.locator("#name")).to_have_text("other.png")
    paint_the_hole(page)
    expect(page.locator("#message")).to_contain_text("Another picture has been opened")
    np.testing.assert_array_equal(picture(at_actual_size(page)), PHOTO[::-1])


def test_saving_to_the_output_that_was_named(visit):
    Image.fromarray(PHOTO).save("photo.png")
    with brushing.served("photo.png", "out.tif") as server:
        page = at_actual_size(visit(server.address))
        paint_the_hole(page)
        press(page, "Control+s")
        expect(page.locator("#message")).to_contain_text("Saved out.tif")
    np.testing.assert_array_equal(pixels("out.tif"), patchmend.inpaint(PHOTO, HOLE))
