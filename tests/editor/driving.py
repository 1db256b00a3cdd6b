"""What a user does on the page."""

import io

import brushing
import numpy as np
from brushing import drag, settle
from helpers import box, landscape
from marked import pixels
from PIL import Image
from playwright.sync_api import expect

expect.set_options(timeout=30_000)
PHOTO = landscape(160, 240)
PHOTO[70:90, 100:140] = 255, 0, 0
HOLE = box(PHOTO.shape, 60, 90, 100, 150)


def at_actual_size(page):
    page.keyboard.press("1")
    page.corner = brushing.place(page)[:2]
    return page


def picture(page):
    canvas = Image.fromarray(brushing.shown(page))
    return np.array(canvas.crop(canvas.getbbox()))[..., :3]


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)
        settle(page)


def paint(page, *points):
    drag(page, *(page.corner + points))
    settle(page)


def paint_the_hole(page):
    page.keyboard.press("m")
    paint(page, (150, 100), (90, 60))


def download(page, *clicks):
    with page.expect_download() as waiting:
        for target in clicks:
            page.click(target)
    settle(page)
    return waiting.value.suggested_filename, waiting.value.path().read_bytes()


def mask(page):
    return pixels(io.BytesIO(download(page, "#save-more", "#save-mask")[1])) > 0


def choose(page, name, data):
    page.set_input_files("#file", {"name": name, "mimeType": "image/png", "buffer": data})
