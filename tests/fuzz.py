"""Mutates our own test files, and puts each through the reader and every writer.

Usage: fuzz.py CASES SEED. It runs in the working directory, under a cap on memory and on time.
With its metadata changed, a file must still give its picture. Changed anywhere, it may instead be
refused with a ValueError. The case that fails is left as case.bin.
"""

import faulthandler
import logging
import random
import resource
import struct
import sys
import warnings
from pathlib import Path

import marked
import numpy as np
import tifffile
from helpers import scene
from PIL import features

from patchmend._codecs import geometry, validity, write
from patchmend._codecs.read import read

MOST_BYTES, MOST_SECONDS, MOST_PIXELS = 2**31, 60, 10**6
EXTREMES = (
    b"\0\0\0\0",
    b"\xff\xff\xff\xff",
    b"\x7f\xff\xff\xff",
    b"\0\0\0\1",
    b"\0\0\0\x08",
    b"\0\x0c",
)
BLOCK = marked.exif_with_note({282: 300.0, 283: 200.0, 296: 2})[6:]
PACKET = marked.xmp('GPano:CroppedAreaTopPixels="9"', "<tiff:ImageWidth>72</tiff:ImageWidth>")
RESOURCES = marked.resources({1028: marked.IPTC, 1036: marked.PREVIEW[:20], 2000: b"path"})
OF_PIXELS = {254, 256, 257, 258, 259, 262, 273, 277, 278, 279, 284}


def mutated(data, rng, places=None):
    data = bytearray(data)
    for _ in range(rng.choice([1, 1, 2, 4, 16])):
        start, end = rng.choice(places or [(0, len(data))])
        at = rng.randrange(start, end)
        new = rng.choice([rng.randbytes(1), bytes([rng.randrange(20)]), rng.choice(EXTREMES)])
        data[at : min(at + len(new), end)] = new[: end - at]
    return bytes(data)


def png(rng):
    """The checksums are right, so that the damage gets as far as the parsers."""
    chunks = [
        (b"eXIf", BLOCK),
        (b"iTXt", b"XML:com.adobe.xmp" + bytes(5) + PACKET),
        marked.raw_profile("8bim", mutated(RESOURCES, rng)),
        (b"pHYs", struct.pack(">IIB", 3000, 4000, 1)),
        (b"gAMA", struct.pack(">I", 50_000)),
        (b"cHRM", struct.pack(">8I", 31270, 32900, 64000, 33000, 21000, 71000, 15000, 6000)),
        (b"cICP", bytes([9, 1, 0, 1])),
        (b"tEXt", b"Comment\0words"),
    ]
    changed = [(name, mutated(data, rng)) for name, data in rng.sample(chunks, 4)]
    return marked.png_with(
        *((name, data[: rng.choice([None, None, -1, 3])]) for name, data in changed)
    )


def samples():
    """Each file, with the spans of it that are metadata."""
    found = {}
    avif = "avif" in features.modules and features.check("avif")
    for kind in ["jpg", "webp", "heic"] + ["avif"] * avif:
        marked.save(path := Path(f"sample.{kind}"), b"Exif\0\0" + BLOCK, PACKET)
        data = path.read_bytes()
        parts = [part for part in (BLOCK, PACKET, marked.PROFILE, marked.IPTC) if part in data]
        found[kind] = data, [(data.index(part), data.index(part) + len(part)) for part in parts]
    tags = [(33550, 12, 3, (1, 1, 0)), (33922, 12, 6, (0,) * 6), (50844, 12, 92, (1,) * 92)]
    tags += [
        (42113, 2, 0, "255"),
        (700, 1, len(PACKET), PACKET),
        (34377, 1, len(RESOURCES), RESOURCES),
    ]
    tags += [(34264, 12, 16, (1,) * 16), (270, 2, 0, "ImageJ=1")]
    with tifffile.TiffWriter("sample.tif") as file:
        file.write(
            scene(), extratags=[(*tag, True) for tag in tags], metadata=None, resolution=(9, 9)
        )
        file.write(scene()[::2, ::2], subfiletype=1, metadata=None)
    with tifffile.TiffFile("sample.tif") as file:
        loose = [tag for tag in file.pages[0].tags if tag.code not in OF_PIXELS]
        spans = [(tag.offset + 2, tag.offset + 12) for tag in loose]
        spans += [(tag.valueoffset, tag.valueoffset + tag.valuebytecount) for tag in loose]
    found["tif"] = Path("sample.tif").read_bytes(), spans
    return found


def survive(data, expected):
    """`expected` are the pixels that it must give, if any. Returns whether it was read."""
    Path("case.bin").write_bytes(data)
    try:
        picture = read(Path("case.bin"), MOST_PIXELS)
    except ValueError:
        if expected is not None:
            raise
        return False
    if expected is not None:  # damage may have made an orientation
        assert np.array_equal(np.sort(picture.pixels, None), np.sort(expected, None))
    validity.missing(picture)
    for kind in ("jpg", "png", "tif", "webp", "bmp"):
        path = Path(f"out.{kind}")
        try:
            write.check_fit(picture, path)
        except ValueError:
            continue
        shown = (
            geometry.extended(picture, (1, 2, 0, 0))
            if len(data) % 2 == (kind == "tif")
            else picture
        )
        contents, notes = write.encode(shown, path, 1)
        assert all(note.isprintable() and len(note) < 400 for note in notes)
        path.write_bytes(contents)
        assert read(path, 2 * MOST_PIXELS).pixels.shape[:2] == shown.pixels.shape[:2]
    return True


def run(cases, seed):
    logging.disable()
    found, readable = samples(), 0
    expected = {kind: read(Path(f"sample.{kind}"), MOST_PIXELS).pixels for kind in found}
    with open("/proc/self/statm") as file:
        cap = int(file.read().split()[0]) * resource.getpagesize() + MOST_BYTES
    resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
    warnings.simplefilter("error")
    for case in range(cases):
        faulthandler.dump_traceback_later(MOST_SECONDS, exit=True)
        rng = random.Random(f"{seed} {case}")
        kind = rng.choice([*found, "png"])
        if kind == "png":
            survive(data := png(rng), scene())
        else:
            data, spans = found[kind]
            survive(mutated(data, rng, spans), expected[kind])
        readable += survive(mutated(data, rng, [(0, 600), (0, len(data))]), None)
    print(cases, "kept their picture;", readable, "of as many damaged anywhere were still read")


if __name__ == "__main__":
    run(int(sys.argv[1]), sys.argv[2])
