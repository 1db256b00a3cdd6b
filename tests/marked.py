"""Files with every kind of metadata, built by hand, and the means to look into them."""

import io
import json
import shutil
import struct
import subprocess
import warnings
import zlib
from pathlib import Path

import numpy as np
import pillow_heif
import pytest
import tifffile
from helpers import scene
from PIL import ExifTags, Image, ImageCms, PngImagePlugin

import patchmend

PROFILE = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
CREDIT = "© 2024 Musée d'été, 東京".encode()
IPTC = b"".join(b"\x1c\2" + struct.pack(">BH", n, len(CREDIT)) + CREDIT for n in (116, 120))
NAMESPACES = {
    "dc": "http://purl.org/dc/elements/1.1/",
    "xmp": "http://ns.adobe.com/xap/1.0/",
    "tiff": "http://ns.adobe.com/tiff/1.0/",
    "GPano": "http://ns.google.com/photos/1.0/panorama/",
    "GImage": "http://ns.google.com/photos/1.0/image/",
    "other": "http://example.org/other/",
}


def picture():
    return Image.fromarray(scene())


def encoded(image, kind, **options):
    image.save(buffer := io.BytesIO(), kind, **options)
    return buffer.getvalue()


PREVIEW = encoded(picture().resize((8, 8)), "JPEG")


def fill(image, output, **options):
    """Fill a small rectangle, and return the warnings as one text."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        patchmend.inpaint_file(image, None, output, **({"rects": [(30, 20, 10, 8)]} | options))
    return "\n".join(str(warning.message) for warning in caught)


def xmp(attributes="", elements=""):
    declared = " ".join(f'xmlns:{prefix}="{name}"' for prefix, name in NAMESPACES.items())
    return (
        '<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>'
        '<x:xmpmeta xmlns:x="adobe:ns:meta/">'
        '<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">'
        f'<rdf:Description rdf:about="" {declared} GPano:ProjectionType="equirectangular" '
        f'{attributes}><dc:rights><rdf:Alt><rdf:li xml:lang="x-default">{CREDIT.decode()} &amp; co'
        f"</rdf:li></rdf:Alt></dc:rights>{elements}</rdf:Description></rdf:RDF></x:xmpmeta>"
        '<?xpacket end="w"?>'
    ).encode()


def exif(tags=(), details=(), order=">"):
    """With its prefix."""
    block = Image.Exif()
    block.endian = order
    block.update({271: "Canon", 33432: CREDIT, **dict(tags)})
    block[34665] = {36867: "2020:01:02 03:04:05", 40962: 72, 40963: 60, **dict(details)}
    block[34853] = {1: "N", 2: (1.0, 2.0, 3.0)}
    return block.tobytes()


def exif_with_note(tags=(), preview=b"", beyond=0):
    """Canon's kind of maker note, whose one value is found by its offset in the EXIF block."""
    text = b"Firmware Version 9.9\0\0" + preview
    blank = b"?" * (18 + len(text))
    block = exif({**dict(tags), 59932: bytes(300)}, {37500: blank, 37510: bytes(50)})
    at = block.index(blank) - 6
    return block.replace(blank, struct.pack(">HHHIII", 1, 7, 2, 22, at + 18 + beyond, 0) + text)


def segment(marker, contents):
    return struct.pack(">BBH", 0xFF, marker, len(contents) + 2) + contents


def resources(contents):
    """Photoshop's, from their contents by their numbers."""
    return b"".join(
        b"8BIM" + struct.pack(">H2xI", number, len(data)) + data + bytes(len(data) % 2)
        for number, data in contents.items()
    )


def chunk(name, contents):
    check = zlib.crc32(name + contents)
    return struct.pack(">I", len(contents)) + name + contents + struct.pack(">I", check)


def png_with(*chunks):
    data = encoded(picture(), "PNG")
    return data[:33] + b"".join(chunk(*each) for each in chunks) + data[33:]


def raw_profile(kind, data):
    text = f"\n{kind}\n{len(data):8}\n{data.hex()}\n".encode()
    return b"zTXt", f"Raw profile type {kind}\0\0".encode() + zlib.compress(text)


def save(path, block=None, packet=None, profile=PROFILE):
    """A picture with EXIF, XMP and a profile, and with IPTC if the format has a place for it."""
    path, block, packet = Path(path), block or exif(), packet or xmp()
    options = {"exif": block, "xmp": packet, "icc_profile": profile}
    if path.suffix == ".jpg":
        extra = segment(0xED, b"Photoshop 3.0\0" + resources({1028: IPTC}))
        extra += segment(0xE1, b"http://ns.adobe.com/xap/1.0/\0" + options.pop("xmp"))
        picture().save(path, extra=extra, **options)
    elif path.suffix == ".png":
        chunks = PngImagePlugin.PngInfo()
        chunks.add(b"iTXt", b"XML:com.adobe.xmp" + bytes(5) + packet)
        chunks.add(*raw_profile("iptc", IPTC))
        picture().save(path, pnginfo=chunks, **options)
    elif path.suffix == ".tif":
        tags = [(33432, 2, 0, CREDIT, True), (700, 1, len(packet), packet, True)]
        tags += [(33723, 7, len(IPTC), IPTC, True), (34675, 7, len(profile), profile, True)]
        tifffile.imwrite(path, scene(), extratags=tags, metadata=None, byteorder=">")
    elif path.suffix == ".heic":
        heif = pillow_heif.from_bytes("RGB", (72, 60), scene().tobytes())
        heif.info.update(options)
        heif.save(path)
    else:
        picture().save(path, **options)


def pixels(path):
    with Image.open(path) as image:
        return np.array(image)


def thumbnail_of(path):
    """EXIF's, or in a TIFF file Photoshop's."""
    with Image.open(path) as image:
        if image.format == "TIFF":
            resources = image.tag_v2[34377]
            return Image.open(io.BytesIO(resources[resources.index(b"8BIM\x04\x0c") + 40 :]))
        second = image.getexif().get_ifd(ExifTags.IFD.IFD1)
        block = image.info["exif"].removeprefix(b"Exif\0\0")
    return Image.open(io.BytesIO(block[second[513] :][: second[514]]))


def exiftool(*words):
    if not shutil.which("exiftool"):
        pytest.skip("it needs exiftool")
    return json.loads(subprocess.check_output(["exiftool", "-j", *words]))
