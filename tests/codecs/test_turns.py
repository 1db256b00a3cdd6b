"""Pictures that are stored turned: their masks, their faces, and where the turn is written."""

import json
from pathlib import Path

import clips
import marked
import numpy as np
import pillow_heif
import pytest
from helpers import box, scene
from marked import fill, pixels, png_with
from PIL import Image, ImageOps

import patchmend
from patchmend._cli import main
from patchmend._codecs.read import read

pytestmark = pytest.mark.usefixtures("folder")
DUST = box((60, 72), 5, 10, 15, 30)
SPACES = {
    "mwg-rs": "http://www.metadataworkinggroup.com/schemas/regions/",
    "stArea": "http://ns.adobe.com/xmp/sType/Area#",
    "stDim": "http://ns.adobe.com/xap/1.0/sType/Dimensions#",
    "MP": "http://ns.microsoft.com/photo/1.2/",
    "MPRI": "http://ns.microsoft.com/photo/1.2/t/RegionInfo#",
    "MPReg": "http://ns.microsoft.com/photo/1.2/t/Region#",
    "Iptc4xmpExt": "http://iptc.org/std/Iptc4xmpExt/2008-02-29/",
}


def shown(layer, orientation):
    image = Image.fromarray(layer)
    image.getexif()[274] = orientation
    return np.array(ImageOps.exif_transpose(image))


def test_one_mask_serves_a_folder_of_which_the_camera_turned_some():
    Path("in").mkdir()
    dusty = np.where(DUST[..., None], np.uint8(0), scene())
    for orientation in (1, 5, 6, 7, 8):
        Image.fromarray(dusty).save(f"in/{orientation}.png", exif=marked.exif({274: orientation}))
    Image.fromarray(DUST).save("dust.png")
    assert main(["in", "dust.png", "-o", "out"]) == 0
    for orientation in (1, 5, 6, 7, 8):
        differs = (pixels(f"out/{orientation}.png") != shown(dusty, orientation)).any(axis=2)
        np.testing.assert_array_equal(differs, shown(DUST, orientation))
    patchmend.inpaint_file("in/6.png", DUST, "array.png")
    np.testing.assert_array_equal(pixels("array.png"), pixels("out/6.png"))


def test_a_mask_that_fits_a_video_as_it_is_stored():
    clips.write("in.mov", "png", "rgb24", prepare=lambda _, video: video.set_display_rotation(90))
    patchmend.inpaint_file("in.mov", clips.around((64, 96)), "out.mov")
    old, new = (clips.rgba(clips.decoded(name)) for name in ("in.mov", "out.mov"))
    np.testing.assert_array_equal(
        (old != new).any(axis=(0, 3)) | clips.around((64, 96)), clips.around((64, 96))
    )
    assert not (new == (255, 0, 255, 255)).all(axis=3).any()


@pytest.mark.parametrize("orientation", range(1, 9))
def test_a_heics_own_turn_is_known_exactly(orientation):
    heif = pillow_heif.from_bytes("RGB", (72, 60), np.dstack([255 * DUST.view("u1")] * 3).tobytes())
    heif.save("in.heic", exif=marked.exif({274: orientation}))
    found = read(Path("in.heic"), 10**6)
    assert found.metadata.orientation == orientation
    np.testing.assert_array_equal(found.pixels[..., 1] > 127, shown(DUST, orientation))


def faces(x, y, width, height):
    """The same box on 72 by 60 pixels, in the forms of three makers."""
    x, y, w, h = x / 72, y / 60, width / 72, height / 60
    area = zip("xywh", (x + w / 2, y + h / 2, w, h), strict=True)
    mwg = "<mwg-rs:Area {}/>".format(" ".join(f'stArea:{k}="{v}"' for k, v in area))
    iptc = {
        "Shape": "rectangle",
        "Unit": "pixel",
        "X": 72 * x,
        "Y": 60 * y,
        "W": width,
        "H": height,
    }
    iptc = "".join(f"<Iptc4xmpExt:rb{k}>{v}</Iptc4xmpExt:rb{k}>" for k, v in iptc.items())

    def whole(name, *parts):
        return f'<{name} rdf:parseType="Resource">{"".join(parts)}</{name}>'

    def bag(name, part):
        return f"<{name}><rdf:Bag>{whole('rdf:li', part)}</rdf:Bag></{name}>"

    sides = '<mwg-rs:AppliedToDimensions stDim:w="72" stDim:h="60" stDim:unit="pixel"/>'
    return marked.xmp(
        " ".join(f'xmlns:{prefix}="{name}"' for prefix, name in SPACES.items()),
        whole("mwg-rs:Regions", sides, bag("mwg-rs:RegionList", mwg))
        + whole(
            "MP:RegionInfo",
            bag("MPRI:Regions", f"<MPReg:Rectangle>{x}, {y}, {w}, {h}</MPReg:Rectangle>"),
        )
        + bag("Iptc4xmpExt:ImageRegion", whole("Iptc4xmpExt:RegionBoundary", iptc)),
    )


@pytest.mark.parametrize("margins", [(0, 0, 0, 0), (8, 3, 0, 20)])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_faces_follow_a_turn_and_a_wider_canvas(orientation, margins):
    marked.save("in.jpg", marked.exif({274: orientation}), faces(10, 5, 20, 10))
    assert not fill("in.jpg", "out.jpg", extend=margins, wrap="none")
    face = np.pad(shown(DUST, orientation), [margins[1::2], margins[::2]])
    left, top, right, bottom = Image.fromarray(face).getbbox()
    expected, sides = [left, top, right - left, bottom - top], face.shape[::-1] * 2
    (found,) = marked.exiftool("-struct", "-XMP:all", "out.jpg")
    assert [found["RegionInfo"]["AppliedToDimensions"][name] for name in "WH"] == list(sides[:2])
    x, y, w, h = (float(found["RegionInfo"]["RegionList"][0]["Area"][name]) for name in "XYWH")
    microsoft = json.loads(f"[{found['RegionInfoMP']['Regions'][0]['Rectangle']}]")
    iptc = [float(found["ImageRegion"][0]["RegionBoundary"][f"Rb{name}"]) for name in "XYWH"]
    boxes = np.multiply([x - w / 2, y - h / 2, w, h], sides), np.multiply(microsoft, sides), iptc
    np.testing.assert_allclose(boxes, [expected] * 3, atol=0.01)
    assert found["Rights"] == f"{marked.CREDIT.decode()} & co"


@pytest.mark.parametrize("lead", [b"", b"Exif\0\0"])
def test_exif_in_a_pngs_text_is_read(lead):
    Path("in.png").write_bytes(png_with((b"tEXt", b"exif\0" + lead + marked.exif({274: 6})[6:])))
    assert not fill("in.png", "out.png")
    with Image.open("out.png") as out:
        assert (out.size, out.getexif().get(274), out.getexif()[271]) == ((60, 72), None, "Canon")
