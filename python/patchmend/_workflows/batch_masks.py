"""The masks of a batch: what its pictures have in common, and where their masks are saved."""

import os
from collections import Counter, defaultdict
from contextlib import suppress
from pathlib import Path

from .._codecs.formats import is_video
from .._codecs.read import read
from .._problem.options import Progress
from .finding import Common, Survey
from .settings import Settings

# At most so many sizes of picture are surveyed at once, since each holds some tens of megabytes.
_MOST_SURVEYS = 4


def mask_paths(images: list[Path], root: Path | None, settings: Settings) -> dict[Path, Path]:
    """a.jpg gives a.png, or a.jpg.png if another picture is named a too. Frames get a folder."""
    if (folder := settings.mask_path()) is None or not images:
        return {}
    places = {image: Path(os.path.abspath(image)) for image in images}
    top = (
        os.path.abspath(root) if root else os.path.commonpath([it.parent for it in places.values()])
    )
    stems = Counter((it.parent, it.stem.casefold()) for it in set(places.values()))
    paths = {}
    for image, place in places.items():
        name = place.stem if stems[place.parent, place.stem.casefold()] == 1 else place.name
        has_frames = settings.sequence or is_video(image)
        paths[image] = (
            folder / place.parent.relative_to(top) / (name if has_frames else f"{name}.png")
        )
    return paths


def surveyed(
    images: list[Path], settings: Settings, progress: Progress | None
) -> dict[Path, Common]:
    """For each picture, what it has in common with those of its size. `progress` gets a count.

    A file that cannot be read is left out, and its own job says why.
    """
    waiting = [] if settings.sequence else [it for it in dict.fromkeys(images) if not is_video(it)]
    commons, sizes, count = dict[Path, Common](), dict[Path, tuple[int, ...]](), 0
    while waiting:
        surveys, members, later = dict[tuple[int, ...], Survey](), defaultdict(list), []
        for image in waiting:
            if image in sizes and sizes[image] not in surveys and len(surveys) == _MOST_SURVEYS:
                later.append(image)
                continue
            with suppress(OSError, ValueError, ImportError, MemoryError):
                picture = read(image, settings.max_pixels)
                shape = picture.pixels.shape[:2]
                size = sizes[image] = tuple(sorted(shape)) if settings.find == "dust" else shape
                if size not in surveys and len(surveys) == _MOST_SURVEYS:
                    later.append(image)
                    continue
                surveys.setdefault(size, Survey(settings)).add(picture)
                members[size].append(image)
            count += 1
            if progress:
                progress(count)
        for size, paths in members.items():
            commons |= dict.fromkeys(paths, surveys[size].common())
        waiting = later
    return commons
