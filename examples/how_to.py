"""Write the files that the manual's how-to pages start from. Usage: python how_to.py FOLDER

It needs the `formats` and `video` extras.
"""

import shutil
import sys
from pathlib import Path

import av
import numpy as np
import tifffile
from gallery import terrain
from PIL import Image, ImageDraw, ImageFilter, ImageFont
from remove_object import SAMPLES, rocket

FRAMES, STEP = 24, 6  # of the clip, and the pixels that it pans by in each


def sample(name: str) -> Image.Image:
    with Image.open(SAMPLES / f"{name}.jpg") as image:
        return image.copy()


def lettered(image: Image.Image, place: tuple[int, int], text: str, size: int, ink: object) -> None:
    ImageDraw.Draw(image).text(place, text, ink, ImageFont.load_default(size))


def objects(folder: Path) -> None:
    Image.fromarray(rocket()[1]).save(folder / "masts.png")
    badge = sample("badge")
    labels = Image.new("L", badge.size)
    ImageDraw.Draw(labels).ellipse((66, 78, 135, 148), 1)  # just inside its edge
    ImageDraw.Draw(labels).polygon([(168, 48), (189, 52), (189, 179), (167, 179)], 2)
    labels.save(folder / "labels.png")


def marks(folder: Path) -> None:
    cat = sample("cat")
    letters, specks = Image.new("L", cat.size), Image.new("L", cat.size)
    for place in ((20, 10), (150, 170), (20, 235)):
        lettered(letters, place, "DRAFT COPY", 44, 255)
    letters.save(folder / "letters.png")
    white = Image.new("RGB", cat.size, "white")
    Image.composite(white, cat, letters).save(folder / "marked.png")
    for x, y, side in (
        np.random.default_rng(0).integers((0, 0, 2), (*cat.size, 6), (90, 3)).tolist()
    ):
        ImageDraw.Draw(specks).ellipse((x, y, x + side, y + side), 255)
    dusty = Image.composite(white, cat, specks.filter(ImageFilter.GaussianBlur(0.6)))
    dusty.save(folder / "dusty.png")


def rasters(folder: Path) -> None:
    heights, (y, x) = terrain(300), np.mgrid[:300, :300]
    void = (np.hypot(y - 130, 0.7 * (x - 170)) < 28) | (np.abs(y + x / 9 - 250) < 3)
    classes = np.digitize(heights, [0, 1400, 1700, 1880]).astype(np.uint8)
    # Pixels of 30 m in UTM zone 33 north, and the nodata value.
    place = [(33550, 12, 3, (30, 30, 0)), (33922, 12, 6, (0, 0, 0, 5e5, 52e5, 0))]
    place.append((34735, 3, 12, (1, 1, 0, 2, 1024, 0, 1, 1, 3072, 0, 1, 32633)))
    for name, values, nodata in (("heights", heights, -9999), ("classes", classes, 0)):
        values[void] = nodata
        tags = [*place, (42113, 2, 0, str(nodata))]
        tifffile.imwrite(folder / f"{name}.tif", values, extratags=tags, metadata=None)


def shots(folder: Path) -> None:
    """Something hides the spoon in one. The other is turned, moved and darker."""
    first = sample("coffee")
    second = first.rotate(4, Image.Resampling.BICUBIC).crop((60, 30, 560, 385))
    second.point(lambda level: 0.85 * level).save(folder / "second.png")
    ImageDraw.Draw(first).rounded_rectangle((310, 215, 430, 335), 10, "#ffe680")
    first.save(folder / "first.png")


def rough(folder: Path) -> None:
    """As small as a network's output might be, though this one is made from the truth."""
    sample("coffee").reduce(10).save(folder / "rough.png")


def pan(number: int) -> Image.Image:
    return sample("coffee").crop((STEP * number, 120, STEP * number + 448, 372))


def clip(folder: Path) -> None:
    with av.open(folder / "clip.mp4", "w") as file:
        stream = file.add_stream("libx264", 24, options={"crf": "14"})
        stream.codec_context.width, stream.codec_context.height = pan(0).size
        for frame in map(pan, range(FRAMES)):
            ImageDraw.Draw(frame).rectangle((280, 150, 339, 181), "#1c4fd8")
            lettered(frame, (287, 151), "TV 1", 24, "white")
            file.mux(stream.encode(av.VideoFrame.from_image(frame)))
        file.mux(stream.encode())


def panorama(folder: Path) -> None:
    image = sample("coffee")
    y, x = np.mgrid[: image.height, : image.width]
    inside = np.abs(x - 300) < 292 - 35 * np.sin(y / 150 + 0.5) ** 2
    image.putalpha(Image.fromarray(inside & (y > 8 * np.cos(x / 95) ** 2)))
    image.save(folder / "stitched.png")


def album(folder: Path) -> None:
    (folder / "album").mkdir(exist_ok=True)
    for day, name in enumerate(("cat", "coffee", "rocket"), 7):
        photo = sample(name).resize((360, 240), Image.Resampling.LANCZOS)
        lettered(photo, (256, 22), f"'98 05 0{day}", 18, "#ffd000")
        photo.save(folder / "album" / f"{name}.jpg", quality=92)


def prepare(folder: Path) -> None:
    shutil.copytree(SAMPLES, folder, ignore=shutil.ignore_patterns("*.md"), dirs_exist_ok=True)
    for write in (objects, marks, rasters, shots, rough, clip, panorama, album):
        write(folder)


if __name__ == "__main__":
    prepare(Path(sys.argv[1]))
