"""The command line's flags. Those of the methods come from their parameter classes."""

import argparse
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import Field, fields
from pathlib import Path
from typing import Any, NoReturn

from .. import __version__
from .._codecs.formats import VIDEO_CODECS
from .._codecs.read import MAX_PIXELS
from .._masks.options import SHADES
from .._methods import METHODS
from .._workflows.settings import FINDS, Settings
from .._workflows.single import escaped

_FOR_THE_BRUSH = (
    *("brush", "port", "no_browser", "image", "mask", "output", "overwrite", "quiet"),
    *("method", "wrap", "seed", "threads", "max_pixels", "codec", "crf"),
)


def integers(text: str) -> tuple[int, ...]:
    return tuple(int(part) for part in text.split(","))


def margins(text: str) -> int | str | tuple[int | str, ...]:
    parts = tuple(part if "%" in part or ":" in part else int(part) for part in text.split(","))
    return parts if "," in text else parts[0]


def points(text: str) -> list[tuple[float, float]]:
    numbers = [float(part) for part in text.split(",")]
    return list(zip(numbers[::2], numbers[1::2], strict=True))


def color(text: str) -> str | tuple[float, ...]:
    try:
        return tuple(float(part) for part in text.split(","))
    except ValueError:
        return text


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        super().error(escaped(message))  # it may list files' names


class _Reference(argparse.Action):
    """Gathers pairs of a picture and its mask."""

    def __call__(
        self,
        parser: argparse.ArgumentParser,
        flags: argparse.Namespace,
        path: Any,
        flag: str | None = None,
    ) -> None:
        pairs = flags.reference = flags.reference or []
        if flag == "--reference":
            pairs.append((path, None))
        elif not pairs or pairs[-1][1]:
            parser.error("each --reference-mask must follow a --reference of its own")
        else:
            pairs[-1] = pairs[-1][0], path


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _parameters() -> dict[str, dict[str, Field[Any]]]:
    """By parameter, then by each method that has it."""
    table: dict[str, dict[str, Field[Any]]] = defaultdict(dict)
    for method, kind in METHODS.items():
        for entry in fields(kind):
            table[entry.name][method] = entry
    return table


def _add_parameters(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("parameters of the methods")
    for name, owners in _parameters().items():
        meanings = defaultdict(list)
        for method, entry in owners.items():
            rule = entry.metadata["rule"]
            default = "" if entry.default is None else f" (default: {entry.default})"
            meanings[rule.about + default].append(method)
        about = ". ".join(f"{', '.join(methods)}: {text}" for text, methods in meanings.items())
        how: dict[str, Any] = {"type": rule.kind, "choices": rule.choices or None}
        if rule.kind is bool:
            how = {"action": argparse.BooleanOptionalAction}
        elif not rule.choices:
            how["metavar"] = "N" if rule.kind is int else "X"
        group.add_argument(_flag(name), help=about, **how)


def _add_finders(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("finding the hole").add_argument
    add("--select", action="store_true", help="shrink the marked area to the thing within it")
    add("--track", action="store_true", help="follow the marked thing through the frames")
    add("--key-frame", type=int, metavar="N", help="the frame in which it is marked, from 0")
    add("--find", choices=FINDS, help="dirt on a scan, a sensor's dust, an overlay, or subtitles")
    add("--sensitivity", type=float, default=0.5, metavar="X", help="from 0 to 1 (default: 0.5)")
    add("--speck-size", type=float, metavar="N", help="the width of the widest speck, in pixels")
    add("--speck-shade", choices=list(SHADES), default="both", help="(default: both)")


def make_parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="patchmend",
        usage="patchmend IMAGE [MASK] -o OUT [options], "
        "or patchmend --brush [IMAGE [MASK]] [options]",
        description="Fill holes in an image from the image itself.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add(
        "image",
        type=Path,
        metavar="IMAGE",
        nargs="?",
        help="a picture, a video, or a folder of them",
    )
    add(
        "mask",
        type=Path,
        metavar="MASK",
        nargs="?",
        help="white where to fill; or a folder or a video",
    )
    add("-o", "--output", type=Path, metavar="OUT", help="a file, or a folder")
    add("--method", choices=list(METHODS), default="auto", help="(default: auto)")
    add("--source", type=Path, metavar="FILE", help="a mask of where the fill may be taken from")
    add(
        "--wrap",
        choices=["x", "y", "xy", "sphere", "none"],
        help="the edges that meet (default: sphere or x if 360°)",
    )
    add(
        "--reference",
        type=Path,
        action=_Reference,
        metavar="FILE",
        help="another picture to copy from; may be repeated",
    )
    add(
        "--reference-mask",
        type=Path,
        action=_Reference,
        dest="reference",
        metavar="FILE",
        help="what not to copy from the reference before it",
    )
    add("--sequence", action="store_true", help="fill a folder, an animation or pages as frames")
    add("--seed", type=int, default=0, metavar="N", help="(default: 0)")
    add("--threads", type=int, metavar="N", help="(default: one for each core)")
    add("--overwrite", action="store_true", help="replace existing files")
    add("--report", type=Path, metavar="FILE", help="also draw the hole and the pixels' origins")
    add("--max-pixels", type=int, default=MAX_PIXELS, metavar="N", help="(default: %(default)s)")
    add("--recursive", action="store_true", help="also fill the pictures in a folder's folders")
    add("--scheduler", metavar="ADDRESS", help="run a folder on this Dask cluster")
    add("-q", "--quiet", action="store_true", help="print errors only")
    add("--version", action="version", version=f"patchmend {__version__}")

    add = parser.add_argument_group("the hole, with or without a mask").add_argument
    add(
        "--rect",
        type=integers,
        action="append",
        default=[],
        dest="rects",
        metavar="X,Y,W,H",
        help="a rectangle; may be repeated",
    )
    add("--color", type=color, help="pixels of a colour: a name, '#rrggbb' or R,G,B")
    add("--tolerance", type=float, default=0, metavar="X", help="of each channel (default: 0)")
    add("--transparent", action="store_true", help="pixels that are not fully opaque")
    add("--nodata", type=float, metavar="X", help="pixels of this value, which may be nan")
    add("--invert", action="store_true", help="fill everything else instead")
    add("--grow", type=int, default=0, metavar="N", help="widen the hole by N pixels")
    add("--within", type=integers, metavar="X,Y,W,H", help="limit the hole to this rectangle")
    add("--save-mask", type=Path, metavar="PATH", help="write the hole; without -o, fill nothing")
    add(
        "--extend",
        type=margins,
        default=0,
        metavar="N|L,T,R,B|W:H",
        help="enlarge the canvas: by pixels, by a share as 10%%, or to a ratio as 16:9",
    )
    add(
        "--rotate",
        type=float,
        default=0,
        metavar="DEGREES",
        help="turn anticlockwise, and fill the corners",
    )

    _add_finders(parser)

    add = parser.add_argument_group("steering the fill").add_argument
    add(
        "--line",
        type=points,
        action="append",
        dest="lines",
        metavar="X,Y,X,Y,...",
        help="an edge to carry through the hole; may be repeated",
    )
    add("--guess", type=Path, metavar="FILE", help="a rough picture of the result, of any size")
    add(
        "--variations",
        type=int,
        default=1,
        metavar="N",
        help="write N different fills: OUT, and beside it NAME.v2 and so on",
    )

    add = parser.add_argument_group("video").add_argument
    add("--frames", metavar="A:B", help="fill only from A until B: frames from 0, or times as 4.5s")
    add("--codec", metavar="NAME", help=f"{', '.join(VIDEO_CODECS)} (default: the input's)")
    add("--crf", type=float, metavar="X", help="the rate factor: lower is better, 0 is lossless")

    add = parser.add_argument_group("painting the hole").add_argument
    add("--brush", action="store_true", help="open a local page on which to paint what is to go")
    add("--port", type=int, metavar="N", help="of that page (default: any free one)")
    add("--no-browser", action="store_true", help="only print its address")
    _add_parameters(parser)
    return parser


def _check_mode(parser: argparse.ArgumentParser, flags: argparse.Namespace) -> None:
    """What is required, and what does not apply, with and without --brush."""
    if not flags.brush:
        if flags.port is not None or flags.no_browser:
            parser.error("--port and --no-browser apply only with --brush")
        required = {"IMAGE": flags.image, "-o/--output": flags.output or flags.save_mask}
        if absent := [name for name, value in required.items() if value is None]:
            parser.error(f"the following arguments are required: {', '.join(absent)}")
        return
    for name, value in vars(flags).items():
        if name not in (*_FOR_THE_BRUSH, *_parameters()) and value != parser.get_default(name):
            flag = {"rects": "--rect", "lines": "--line"}.get(name, _flag(name))
            parser.error(f"{flag} does not apply with --brush")
    if flags.output and not flags.image:
        parser.error("with --brush, -o needs an IMAGE; a picture opened on the page is downloaded")
    if not 0 <= (flags.port or 0) <= 65535:
        parser.error(f"--port must be between 0 and 65535, got {flags.port}")


def parse(words: Sequence[str]) -> tuple[argparse.Namespace, dict[str, Any]]:
    """The flags, and the checked keyword arguments for `Settings`."""
    joined: list[str] = []
    for word in words:  # argparse would take -3.4e38 or -5,0,9,9 for a flag
        if (
            joined
            and joined[-1] in ("--nodata", "--rect", "--color", "--line", "--rotate", "--within")
            and word[:2] != "--"
        ):
            word = f"{joined.pop()}={word}"
        joined.append(word)
    parser = make_parser()
    flags = parser.parse_intermixed_args(joined)
    _check_mode(parser, flags)
    given = {name: value for name in _parameters() if (value := getattr(flags, name)) is not None}
    for name in given:
        if flags.method not in (owners := _parameters()[name]):
            parser.error(
                f"{_flag(name)} applies to --method {' or '.join(owners)}, not {flags.method}"
            )
    options = {entry.name: getattr(flags, entry.name) for entry in fields(Settings)}
    try:
        options["method"] = METHODS[flags.method](**given)
        named = Settings(**options).names_a_hole()
    except (TypeError, ValueError) as error:
        parser.error(str(error))
    if not named and flags.mask is None and not flags.brush:
        parser.error(
            "name the hole: MASK, --rect, --color, --transparent, --nodata, --find, --extend or "
            "--rotate; or paint it with --brush"
        )
    return flags, options
