"""Whatever a file holds is kept, or a warning names it."""

import base64
import io
import struct
import zlib
from pathlib import Path
from xml.etree import ElementTree

import marked
import numpy as np
import pillow_heif
import pytest
import tifffile
from helpers import scene
from marked import (
    CREDIT,
    IPTC,
    PREVIEW,
    PROFILE,
    encoded,
    exiftool,
    fill,
    picture,
    png_with,
    segment,
    thumbnail_of,
)
from PIL import Image, ImageCms, IptcImagePlugin, features

from patchmend._cli import main

pytestmark = pytest.mark.usefixtures("folder")
AVIF = ["avif"] * ("avif" in features.modules and features.check("avif"))
WRITTEN = ["jpg", "png", "tif", "webp", *AVIF]
BASE64 = base64.b64encode(PREVIEW).decode()


def xmp_of(path):
    data = Path(path).read_bytes()
    return data[data.index(b"<x:xmpmeta") : data.index(b"</x:xmpmeta>") + 12]


@pytest.mark.parametrize("output", [*WRITTEN, "bmp"])
@pytest.mark.parametrize("kind", [*WRITTEN, "heic"])
def test_credit_is_kept_byte_for_byte_or_named(kind, output):
    marked.save(f"in.{kind}")
    warned = fill(f"in.{kind}", f"out.{output}")
    if output == "bmp":
        assert all(name in warned for name in ("EXIF", "XMP", "ICC"))
        return
    assert xmp_of(f"out.{output}") == xmp_of(f"in.{kind}")
    with Image.open(f"out.{output}") as out:
        assert out.getexif()[33432].encode("latin-1") == CREDIT
        assert out.info["icc_profile"] == PROFILE
        if kind != "tif":
            assert out.getexif().get_ifd(34853)[2] == (1, 2, 3)
    loses_iptc = kind in ("jpg", "png", "tif") and output in ("webp", "avif")
    lossy = kind in ("png", "tif") and output in ("jpg", "avif")
    assert ("IPTC" in warned, "lossy" in warned, bool(warned)) == (
        loses_iptc,
        lossy,
        loses_iptc or lossy,
    )


def test_exiftool_reads_all_of_it_back_without_a_warning():
    marked.save("in.jpg", marked.exif_with_note())
    for output in WRITTEN:
        fill("in.jpg", f"out.{output}")
    for output, tags in zip(WRITTEN, exiftool(*(f"out.{o}" for o in WRITTEN)), strict=True):
        assert not [name for name in tags if "Warning" in name]
        assert tags["CanonFirmwareVersion"] == "Firmware Version 9.9"
        assert (tags["Copyright"], tags["ProjectionType"]) == (CREDIT.decode(), "equirectangular")
        assert ("Caption-Abstract" in tags) == (output in ("jpg", "png", "tif"))


def test_iptc_and_a_comment_go_to_png_and_back():
    extra = segment(0xED, b"Photoshop 3.0\0" + marked.resources({1028: IPTC}))
    picture().save("in.jpg", comment=CREDIT, extra=extra)
    assert not fill("in.jpg", "between.png")
    assert Image.open("between.png").text["Comment"] == CREDIT.decode()
    fill("between.png", "out.jpg")
    with Image.open("out.jpg") as out:
        assert IptcImagePlugin.getiptcinfo(out) == {(2, 116): CREDIT, (2, 120): CREDIT}
        assert out.info["comment"] == CREDIT


@pytest.mark.parametrize("output", WRITTEN)
def test_a_maker_note_stays_where_its_offsets_point(output):
    picture().save("in.jpg", exif=marked.exif_with_note())
    assert not fill("in.jpg", f"out.{output}")
    data = Path(f"out.{output}").read_bytes()
    block = data[data.index(b"MM\0*") :]
    with Image.open(f"out.{output}") as out:
        (offset,) = struct.unpack_from(">I", out.getexif().get_ifd(34665)[37500], 10)
    assert block[offset:].startswith(b"Firmware")


@pytest.mark.parametrize(
    "how", [{"preview": PREVIEW}, {"beyond": 900}, {"tags": {274: 6}}], ids=list
)
def test_a_maker_note_that_would_be_wrong_is_dropped(how):
    picture().save("in.jpg", exif=marked.exif_with_note(**how))
    assert "the maker note" in fill("in.jpg", "out.jpg")
    assert b"Firmware" not in Path("out.jpg").read_bytes()
    assert CREDIT in Path("out.jpg").read_bytes()


@pytest.mark.parametrize(
    "options", [{"bigtiff": True}, {"imagej": True}, {"tile": (16, 16)}], ids=list
)
def test_the_text_of_any_tiff_is_kept(options):
    tags = [(number, 2, 0, CREDIT, True) for number in (269, 285, 316, 33432, 65000)]
    tifffile.imwrite("in.tif", scene(), extratags=tags, metadata={"unit": "um"}, **options)
    assert not fill("in.tif", "out.tif")
    with tifffile.TiffFile("out.tif") as out:
        assert {out.pages[0].tags.valueof(tag[0]) for tag in tags} == {CREDIT.decode()}
        assert "um" in out.pages[0].description
    assert "description" in fill("in.tif", "wider.tif", extend=2)


def webp_with(name, contents):
    data = encoded(picture(), "WEBP", exif=marked.exif())
    data += name + struct.pack("<I", len(contents)) + contents
    return data[:4] + struct.pack("<I", len(data) - 8) + data[8:]


def jpeg_with(marker, contents):
    return encoded(picture(), "JPEG", extra=segment(marker, contents))


def tiff_with(number, contents):
    tags = [(number, 7, len(contents), contents, True)]
    tifffile.imwrite(buffer := io.BytesIO(), scene(), extratags=tags)
    return buffer.getvalue()


def heic_with(**options):
    pillow_heif.from_pillow(picture()).save(buffer := io.BytesIO(), **options)
    return buffer.getvalue()


def tiff_with_a_thumbnail():
    with tifffile.TiffWriter(buffer := io.BytesIO()) as file:
        file.write(scene()[::4, ::4], subfiletype=1)
        file.write(scene())
    return buffer.getvalue()


def jpeg_with_a_large_thumbnail():
    """As most cameras have one."""
    data = encoded(picture(), "MPO", save_all=True, append_images=[picture()])
    second = data.index(struct.pack("<I", 0x030000), data.index(b"MPF\0") + 54) + 16
    return data[:second] + struct.pack("<I", 0x010001) + data[second + 4 :]


PLAIN = encoded(picture(), "JPEG")
MOVIE = b"\0\0\0\x10ftypmp42\0\0\0\0\0\0\0\x08moov"
PRIVATE = "private data of the camera or the editor"
NOT_KEPT = {
    f"{PRIVATE} ('Qualcomm')": lambda: jpeg_with(0xE7, b"Qualcomm\0new"),
    "stray bytes": lambda: PLAIN[:20] + b"stray" + PLAIN[20:],
    f"{PRIVATE} ('abCd')": lambda: png_with((b"abCd", b"new")),
    f"{PRIVATE} ('ABCD')": lambda: webp_with(b"ABCD", b"news"),
    PRIVATE: lambda: tiff_with(65001, b"new"),
    "private data": lambda: encoded(picture(), "JPEG", exif=marked.exif({65002: 7})),
    "the field 'TIFF/EPStandardID'": lambda: encoded(
        picture(), "JPEG", exif=marked.exif({37398: 7})
    ),
    f"{PRIVATE} ('abcd')": lambda: heic_with() + b"\0\0\0\x0cabcdnews",
    "data after the picture": lambda: png_with() + b"more",
    "content credentials": lambda: jpeg_with(0xEB, b"JP\0\1jumbc2pa"),
    "Photoshop's layers": lambda: tiff_with(37724, b"Adobe Photoshop Document Data Block\0"),
    "a second picture": lambda: encoded(picture(), "MPO", save_all=True, append_images=[picture()]),
    "second picture": lambda: heic_with(append_images=[pillow_heif.from_pillow(picture())[0]]),
    "the HDR gain map": lambda: PLAIN + jpeg_with(0xE2, b"urn:iso:std:iso:ts:21496:-1\0"),
    "the motion video": lambda: PLAIN + MOVIE,
    "motion video": lambda: heic_with() + struct.pack(">I4s", 8 + len(MOVIE), b"mpvd") + MOVIE,
    "extended XMP": lambda: jpeg_with(0xE1, b"http://ns.adobe.com/xmp/extension/\0" + bytes(40)),
}


@pytest.mark.parametrize("name", NOT_KEPT)
def test_what_is_not_understood_or_not_filled_is_named(name):
    Path("in").write_bytes(NOT_KEPT[name]())
    assert name in fill("in", "out.tif")
    assert marked.pixels("out.tif").shape == (60, 72, 3)


HIDING_PLACES = {
    "comment": lambda: jpeg_with(0xFE, PREVIEW),
    "EXIF tag": lambda: encoded(picture(), "JPEG", exif=marked.exif((), {50000: PREVIEW})),
    "raw profile": lambda: png_with(marked.raw_profile("exif", marked.exif((), {37500: PREVIEW}))),
    "PNG text": lambda: png_with((b"tEXt", b"preview\0" + BASE64.encode())),
}
THUMBNAILS = {
    "JFXX": lambda: jpeg_with(0xE0, b"JFXX\0\x10" + PREVIEW),
    "resource": lambda: jpeg_with(0xED, b"Photoshop 3.0\0" + marked.resources({1036: PREVIEW})),
    "IPTC": lambda: tiff_with(33723, b"\x1c\2\xca" + struct.pack(">H", len(PREVIEW)) + PREVIEW),
    "TIFF": tiff_with_a_thumbnail,
    "HEIC": lambda: heic_with(thumbnails=[32]),
    "MPF": jpeg_with_a_large_thumbnail,
}


@pytest.mark.parametrize("output", ["jpg", "png", "tif"])
@pytest.mark.parametrize("place", [*HIDING_PLACES, *THUMBNAILS])
def test_no_thumbnail_survives(place, output):
    Path("in").write_bytes((HIDING_PLACES | THUMBNAILS)[place]())
    warned, data = fill("in", f"out.{output}"), Path(f"out.{output}").read_bytes()
    if place in THUMBNAILS:
        assert not warned or warned.endswith("not kept: exact pixels (JPEG is lossy)")
        assert thumbnail_of(f"out.{output}").size == (72, 60)
    else:
        assert any(word in warned for word in ("maker note", "preview"))
    assert not [
        form for form in (PREVIEW, BASE64.encode(), PREVIEW.hex().encode()) if form[-30:] in data
    ]


@pytest.mark.parametrize("kind", ["jpg", "png", "webp"])
def test_xmp_loses_its_pictures_and_its_orientation_and_nothing_else(kind):
    elements = "<xmp:Thumbnails><rdf:Alt><rdf:li>small</rdf:li></rdf:Alt></xmp:Thumbnails>"
    elements += f"<other:Any>{BASE64}</other:Any><tiff:ImageWidth>72</tiff:ImageWidth>"
    packet = marked.xmp('GImage:Data="left eye" tiff:Orientation="6" other:Kept="&quot;"', elements)
    marked.save(f"in.{kind}", marked.exif({274: 6}), packet)
    assert "a second picture, an embedded preview" in fill(f"in.{kind}", f"out.{kind}")
    found = ElementTree.fromstring(xmp_of(f"out.{kind}"))[0][0]
    values = found.attrib | {child.tag: "".join(child.itertext()) for child in found}
    assert {name.split("}")[1]: value for name, value in values.items()} == {
        "about": "",
        "ProjectionType": "equirectangular",
        "Orientation": "1",
        "Kept": '"',
        "rights": f"{CREDIT.decode()} & co",
        "ImageWidth": "60",
    }
    with Image.open(f"out.{kind}") as out:
        assert (out.size, out.getexif().get_ifd(34665)[40962]) == ((60, 72), 60)


def test_the_orientation_in_a_raw_profile_is_applied_and_leaves_no_trace():
    stale = b"tEXt", b"exif:Orientation\x006"
    Path("in.png").write_bytes(png_with(marked.raw_profile("exif", marked.exif({274: 6})), stale))
    fill("in.png", "out.png")
    with Image.open("out.png") as out:
        assert (out.size, out.text, out.getexif().get(274)) == ((60, 72), {}, None)


def test_extending_a_panorama_moves_its_crop():
    crop = 'GPano:CroppedAreaTopPixels="9" GPano:CroppedAreaImageHeightPixels="60"'
    marked.save("in.jpg", packet=marked.xmp(crop))
    fill("in.jpg", "out.jpg", extend=(0, 4, 0, 1))
    assert crop.replace("9", "5").replace("60", "65").encode() in xmp_of("out.jpg")


def test_entities_are_not_expanded():
    Path("secret").write_text("private words")
    entities = f'<!ENTITY a "aaaaaaaaaa"><!ENTITY s SYSTEM "{Path("secret").absolute().as_uri()}">'
    packet = marked.xmp(elements="<other:A>&a;&s;</other:A>").split(b"?>", 1)[1]
    marked.save("in.jpg", packet=f"<!DOCTYPE x [{entities}]>".encode() + packet)
    assert "XMP (damaged)" in fill("in.jpg", "out.jpg")
    data = Path("out.jpg").read_bytes()
    assert (b"aaaaaaaaaa" in data, b"private" in data, CREDIT in data) == (False, False, True)


def test_long_text_is_kept_and_a_bomb_costs_a_warning():
    long, bomb = (b"k\0\0" + zlib.compress(b"a" * size, 1) for size in (2**22, 2**27 + 1))
    Path("in.png").write_bytes(png_with((b"zTXt", long), (b"zTXt", b"b" + bomb)))
    assert fill("in.png", "out.png").endswith("not kept: the text 'bk' (damaged)")
    assert long in Path("out.png").read_bytes()


def test_what_is_too_long_for_jpeg_is_named():
    words = "word " * 20_000
    marked.save("in.png", marked.exif({270: words}), marked.xmp(f'other:A="{words}"'))
    assert "EXIF (too long), XMP (too long)" in fill("in.png", "out.jpg")
    assert Image.open("out.jpg").info["icc_profile"] == PROFILE


def test_the_command_gives_one_short_line_a_file(capsys):
    Path("in.png").write_bytes(png_with(*((b"abC%c" % letter, b"") for letter in range(97, 123))))
    assert main(["in.png", "--rect", "0,0,70,50", "-o", "out.png"]) == 0
    (line,) = capsys.readouterr().err.splitlines()
    assert "--invert" in line
    assert line.endswith(f"not kept: {PRIVATE} ('abCa', 'abCb', 'abCc', and 23 more)")


def test_a_warning_names_eight_things_and_counts_the_rest():
    texts = ((b"tEXt", b"%c\0text" % letter) for letter in range(97, 123))
    Path("in.png").write_bytes(png_with(*texts))
    assert fill("in.png", "out.bmp").endswith("the text 'h', and 18 more")


def seen_as_srgb(path, colour):
    """By the file's profile, as LittleCMS reads it."""
    with Image.open(path) as image:
        profile = ImageCms.ImageCmsProfile(io.BytesIO(image.info["icc_profile"]))
    swatch = Image.new("RGB", (1, 1), colour)
    return ImageCms.profileToProfile(swatch, profile, ImageCms.createProfile("sRGB")).getpixel(
        (0, 0)
    )


def adobe_rgb():
    marks = {318: (0.313, 0.329), 319: (0.64, 0.33, 0.21, 0.71, 0.15, 0.06)}
    return encoded(picture(), "JPEG", exif=marked.exif(marks, {40961: 65535, 40965: {1: "R03"}}))


def heic_in(primaries, transfer):
    codes = {"color_primaries": primaries, "transfer_characteristics": transfer}
    return heic_with(save_nclx_profile=True, matrix_coefficients=6, full_range_flag=1, **codes)


# Each with the values that sRGB's (255, 0, 0) and its (128, 128, 128) have in it.
SPACES = {
    "Adobe RGB": (adobe_rgb, (219, 0, 0), 127),
    "cICP": (lambda: png_with((b"cICP", bytes([12, 13, 0, 1]))), (234, 51, 35), 128),
    "nclx": (lambda: heic_in(12, 13), (234, 51, 35), 128),
    "gAMA": (lambda: png_with((b"gAMA", struct.pack(">I", 100_000))), (255, 0, 0), 55),
}


@pytest.mark.parametrize("output", ["tif", "webp"])
@pytest.mark.parametrize("name", SPACES)
def test_a_named_colour_space_becomes_a_profile(name, output):
    make, red, grey = SPACES[name]
    Path("in").write_bytes(make())
    assert not fill("in", f"out.{output}")
    np.testing.assert_allclose(seen_as_srgb(f"out.{output}", red), (255, 0, 0), atol=4)
    np.testing.assert_allclose(seen_as_srgb(f"out.{output}", (grey,) * 3), 128, atol=1)


def test_a_jpeg_keeps_the_marks_of_adobe_rgb():
    Path("in.jpg").write_bytes(adobe_rgb())
    assert not fill("in.jpg", "out.jpg")
    with Image.open("out.jpg") as out:
        tags = out.getexif()
        assert (tags.get_ifd(40965)[1], tags.get_ifd(34665)[40961]) == ("R03", 65535)
        assert float(tags[319][2]) == pytest.approx(0.21)


def test_hdr_keeps_its_codes_where_it_can_and_is_named_elsewhere():
    Path(name := "in.heic").write_bytes(heic_in(9, 16))
    for step, kind in enumerate(["png", *AVIF, "png"]):
        assert "colour" not in fill(name, name := f"{step}.{kind}")
    assert b"cICP\x09\x10\0\1" in Path(name).read_bytes()
    for kind in ("jpg", "tif", "webp", "bmp"):
        assert "the colour space" in fill(name, f"out.{kind}")


def test_the_marks_of_srgb_need_no_profile_and_no_warning():
    Path("in.png").write_bytes(png_with((b"sRGB", b"\0"), (b"gAMA", struct.pack(">I", 45455))))
    assert not fill("in.png", "out.tif") + fill("in.png", "out.bmp") + fill("in.png", "out.png")
    assert "icc_profile" not in Image.open("out.tif").info
    assert Image.open("out.png").info["srgb"] == 0


def test_a_bmp_gives_its_profile():
    rows = scene()[::-1, :, ::-1].tobytes()
    header = struct.pack(
        "<IiiHH40x4s52xII4x", 124, 72, 60, 1, 24, b"DEBM", 124 + len(rows), len(PROFILE)
    )
    Path("in.bmp").write_bytes(b"BM" + struct.pack("<8xI", 138) + header + rows + PROFILE)
    assert not fill("in.bmp", "out.png")
    assert Image.open("out.png").info["icc_profile"] == PROFILE


def test_a_heics_profile_on_its_tiles_alone_is_kept():
    pillow_heif.from_pillow(picture().resize((128, 128))).save(
        "in.heic", icc_profile=PROFILE, tile_size=64
    )
    data = bytearray(Path("in.heic").read_bytes())
    at, names = data.index(b"ipco") + 4, []
    while data[at + 4 : at + 8] != b"ipma":
        names.append(bytes(data[at + 4 : at + 12]))
        at += struct.unpack_from(">I", data, at)[0]
    primary, at = struct.unpack_from(">H", data, data.index(b"pitm") + 8)[0], at + 16
    while struct.unpack_from(">H", data, at)[0] != primary:
        at += 3 + data[at + 2]
    (place,) = (
        k for k in range(at + 3, at + 3 + data[at + 2]) if names[data[k] % 128 - 1] == b"colrprof"
    )
    data[place] = 0  # which is "no property"
    Path("in.heic").write_bytes(data)
    fill("in.heic", "out.png")
    assert Image.open("out.png").info["icc_profile"] == PROFILE


@pytest.mark.parametrize("primaries", [1, 9])
@pytest.mark.parametrize("transfer", [1, 6, 14])
def test_a_still_with_videos_transfer_is_not_brightened(primaries, transfer):
    Image.new("RGB", (72, 60), (100, 100, 100)).save("in.avif")
    data = bytearray(Path("in.avif").read_bytes())
    data[data.index(b"nclx") + 5], data[data.index(b"nclx") + 7] = primaries, transfer
    Path("in.avif").write_bytes(data)
    fill("in.avif", "out.jpg")
    out = Image.open("out.jpg")
    if profile := out.info.get("icc_profile"):
        out = ImageCms.profileToProfile(out, io.BytesIO(profile), ImageCms.createProfile("sRGB"))
    assert (bool(profile), out.getpixel((5, 5))[1]) == (primaries == 9, pytest.approx(100, abs=1))
