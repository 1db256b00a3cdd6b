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
from PIL import Image, ImageDraw, ImageFont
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
    letters = Image.new("L", cat.size)
    for place in ((20, 10), (150, 170), (20, 235)):
        lettered(letters, place, "DRAFT COPY", 44, 255)
    letters.save(folder / "letters.png")
    white = Image.new("RGB", cat.size, "white")
    Image.composite(white, cat, letters).save(folder / "marked.png")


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


def write_video(path: Path, frames: list[Image.Image]) -> None:
    with av.open(path, "w") as file:
        stream = file.add_stream("libx264", 24, options={"crf": "14"})
        stream.codec_context.width, stream.codec_context.height = frames[0].size
        for frame in frames:
            file.mux(stream.encode(av.VideoFrame.from_image(frame)))
        file.mux(stream.encode())


def clip(folder: Path) -> None:
    frames = list(map(pan, range(FRAMES)))
    for frame in frames:
        ImageDraw.Draw(frame).rectangle((280, 150, 339, 181), "#1c4fd8")
        lettered(frame, (287, 151), "TV 1", 24, "white")
    write_video(folder / "clip.mp4", frames)


def subtitles(folder: Path) -> None:
    frames, font = list(map(pan, range(FRAMES))), ImageFont.load_default(20)
    for text, shown in ("Is this your coffee?", frames[:12]), ("No, I ordered tea.", frames[15:]):
        for frame in shown:
            draw = ImageDraw.Draw(frame)
            draw.text((224, 232), text, "white", font, "ms", stroke_width=2, stroke_fill="black")
    write_video(folder / "subtitled.mp4", frames)


def yard(number: int) -> Image.Image:
    return (
        sample("gravel")
        .convert("RGB")
        .resize((512, 512))
        .crop((2 * number, 120, 2 * number + 448, 372))
    )


def walker(folder: Path) -> None:
    """A drawn figure crosses the gravel, while the camera follows it more slowly."""
    frames = list(map(yard, range(FRAMES)))
    for number, frame in enumerate(frames):
        x, swing, draw = 90 + 8 * number, 16 * np.sin(number / 2.5 + 1), ImageDraw.Draw(frame)
        for side in (1, -1):
            draw.line([(x, 140), (x + side * swing, 200)], "#27457a", 13)
            draw.line([(x, 95), (x - 1.3 * side * swing, 140)], "#a82a24", 9)
        draw.rounded_rectangle((x - 14, 86, x + 14, 146), 8, "#d23a2e")
        draw.ellipse((x - 11, 63, x + 11, 88), "#e0ac84")
    write_video(folder / "walk.mp4", frames)


def scan(name: str) -> Image.Image:
    """A little soft, as film is at a scanner's resolution."""
    return sample(name).resize((900, 600), Image.Resampling.BICUBIC)


def scans(folder: Path) -> None:
    (folder / "scans").mkdir(exist_ok=True)
    rng = np.random.default_rng(1)
    for name in ("cat", "rocket"):
        draw = ImageDraw.Draw(dirt := Image.new("L", (2700, 1800)))
        for x, y, side in rng.integers((0, 0, 9), (*dirt.size, 22), (50, 3)).tolist():
            draw.ellipse((x, y, x + side, y + side), 240)
        for x, y, turn in rng.integers((0, 0, 0), (2500, 1600, 360), (5, 3)).tolist():
            draw.arc((x, y, x + 200, y + 140), turn, turn + 130, 240, 6)
        (photo := scan(name)).paste("white", mask=dirt.reduce(3))
        photo.save(folder / "scans" / f"{name}.png", compress_level=1)


# Each speck on the sensor casts a shadow at this row and column, with this radius.
SPOTS = (60, 110, 9), (110, 505, 12), (45, 395, 7), (215, 95, 10)


def shoot(folder: Path) -> None:
    (folder / "shoot").mkdir(exist_ok=True)
    y, x = np.mgrid[:427, :640]
    shadows = sum(
        np.exp(-((np.hypot(y - row, x - column) / size) ** 3)) for row, column, size in SPOTS
    )
    for name in ("rocket", "coffee", "cat", "gravel"):
        pixels = np.array(sample(name).convert("RGB").resize((640, 427)))
        shot = Image.fromarray(np.uint8(pixels * (1 - 0.16 * np.atleast_3d(shadows))))
        shot.save(folder / "shoot" / f"{name}.jpg", quality=95)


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
    for write in (
        objects,
        marks,
        rasters,
        shots,
        rough,
        panorama,
        album,
        scans,
        shoot,
        clip,
        subtitles,
        walker,
    ):
        write(folder)


if __name__ == "__main__":
    prepare(Path(sys.argv[1]))
