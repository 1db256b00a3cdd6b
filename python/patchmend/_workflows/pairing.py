"""Pairing the files of folders by name."""

import os
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from .._codecs.formats import READ_ONLY_SUFFIXES, READ_ONLY_VIDEO, SUFFIXES, is_video
from .saving import target

MASK_ENDINGS = (".mask", "_mask", "-mask")


@dataclass
class Plan:
    jobs: list[tuple[Path, Path | None, Path]] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)
    passed_over: Counter[str] = field(default_factory=Counter)  # by the reason


def _listed(folder: Path) -> tuple[list[Path], list[Path], int]:
    """Its pictures and videos, its folders, and how many other files it has, but hidden ones."""
    visible = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    folders = {path: None for path in visible if os.path.isdir(path)}
    files = [path for path in visible if path not in folders]
    known = SUFFIXES | READ_ONLY_SUFFIXES
    pictures = [path for path in files if path.suffix.lower() in known or is_video(path)]
    return pictures, list(folders), len(files) - len(pictures)


def output_names(pictures: list[Path]) -> dict[Path, str]:
    """a.heic gives a.png, or a.heic.png if another picture there has or gives that name."""
    others = READ_ONLY_SUFFIXES | READ_ONLY_VIDEO
    suffixes = {path: others.get(path.suffix.lower()) for path in pictures}
    names = {path: path.stem + (suffix or path.suffix) for path, suffix in suffixes.items()}
    counts = Counter(name.casefold() for name in names.values())
    return {
        path: path.name + suffix if suffix and counts[names[path].casefold()] > 1 else names[path]
        for path, suffix in suffixes.items()
    }


def _masks_by_name(pictures: list[Path], masks: Path, own: bool) -> dict[Path, list[Path]]:
    """The candidates for each picture. In the pictures' `own` folder, masks are no pictures.

    A video's mask may also be a video, or a folder with one for each frame.
    """
    by_stem, moving = defaultdict(list), set()
    files, folders, _ = _listed(masks) if masks.is_dir() else ([], [], 0)
    for path in (*files, *folders):
        by_stem[path.name if path in folders else path.stem].append(path)
        moving |= {path} if path in folders or is_video(path) else set()
    found = {}
    for image in pictures:
        if not (own and image.stem.endswith(MASK_ENDINGS)):
            endings = MASK_ENDINGS if own else ("", *MASK_ENDINGS)
            matches = [path for ending in endings for path in by_stem[image.stem + ending]]
            matches = [path for path in matches if is_video(image) or path not in moving]
            # A mask with the picture's whole name is for it alone, as a.jpg.png is for a.jpg.
            exact = [] if own else by_stem[image.name]
            found[image] = exact or [it for it in matches if it.name == image.name] or matches
    return found


def check_outputs(
    images: Path, outputs: Path | None, saved_masks: Path | None, overwrite: bool
) -> None:
    """Of a folder of pictures."""
    for folder in filter(None, (outputs, saved_masks)):
        if os.path.exists(folder) and not os.path.isdir(folder):
            raise ValueError(f"{images} is a folder, so {folder} must be one too")
    places = [target(it) for it in (images, outputs) if it]
    if saved_masks and target(saved_masks) in places:
        raise ValueError(f"--save-mask must be a folder of its own, got {saved_masks}")
    if len(set(places)) < len(places) and not overwrite:
        raise ValueError(f"writing into {images} itself needs --overwrite")


def plan(
    images: Path, masks: Path | None, outputs: Path, others: list[Path], recursive: bool
) -> Plan:
    """Sub-folders have the same names under `masks` and `outputs`."""
    found, waiting = Plan(), [Path()]
    if masks:
        masks.stat()  # one error for a missing mask, and not one for each image
    # What is no work: the masks, the results, and a folder that a link leads back to.
    seen = {os.path.realpath(path) for path in (images, masks, outputs, *others) if path}
    while waiting:
        inner = waiting.pop()
        try:
            pictures, folders, unread = _listed(images / inner)
        except OSError as error:
            found.failures.append(f"cannot open {images / inner}: {error.strerror}")
            continue
        found.passed_over["of another kind"] += unread
        names = output_names(pictures)
        pictures = [path for path in pictures if os.path.realpath(path) not in seen]
        if masks and masks.is_dir():
            own = masks.samefile(images)
            for image, matches in _masks_by_name(pictures, masks / inner, own).items():
                folders = [folder for folder in folders if folder not in matches]
                if len(matches) == 1:
                    found.jobs.append((image, matches[0], outputs / inner / names[image]))
                else:
                    count = len(matches) or "no"
                    found.failures.append(
                        f"{image}: {masks / inner} has {count} masks of that name"
                    )
        else:
            found.jobs += [(image, masks, outputs / inner / names[image]) for image in pictures]
        for folder in reversed(folders):
            if (real := os.path.realpath(folder)) not in seen:
                seen.add(real)
                waiting += [inner / folder.name] * recursive
                found.passed_over["in need of --recursive"] += not recursive
    if not found.jobs and not found.failures:
        hint = "" if recursive or not folders else "; --recursive looks in its folders"
        raise ValueError(f"{images} holds no pictures{hint}")
    return found
