"""Pairing the files of folders by name."""

from pathlib import Path

from .._io.picture import READ_ONLY_SUFFIXES, SUFFIXES

_MASK_ENDINGS = (".mask", "_mask", "-mask")


def _pictures(folder: Path) -> list[Path]:
    suffixes = (*SUFFIXES, *READ_ONLY_SUFFIXES)
    visible = (path for path in folder.iterdir() if not path.name.startswith("."))
    return sorted(path for path in visible if path.suffix.lower() in suffixes and not path.is_dir())


def pair(
    images: Path, masks: Path | None, outputs: Path
) -> tuple[list[tuple[Path, Path | None, Path]], list[str]]:
    """The jobs, and a line for each image that has no one mask."""
    by_stem: dict[str, list[Path]] = {}
    found = _pictures(images)
    endings: tuple[str, ...] = ("", *_MASK_ENDINGS)
    if masks and masks.is_dir():
        for path in _pictures(masks):
            by_stem.setdefault(path.stem, []).append(path)
        if masks.samefile(images):
            found, endings = [p for p in found if not p.stem.endswith(_MASK_ENDINGS)], _MASK_ENDINGS
    elif masks:
        masks.stat()  # one error for a missing mask, and not one for each image
        found = [path for path in found if path.resolve() != masks.resolve()]
    if not found:
        raise ValueError(f"{images} holds no pictures")

    jobs, failures = [], []
    for image in found:
        mask = masks
        if masks and masks.is_dir():
            matches = [path for ending in endings for path in by_stem.get(image.stem + ending, ())]
            matches = [path for path in matches if path.name == image.name] or matches
            if len(matches) != 1:
                failures.append(f"{image}: {masks} has {len(matches) or 'no'} masks of that name")
                continue
            mask = matches[0]
        name = image.name if image.suffix.lower() in SUFFIXES else image.stem + ".png"
        jobs.append((image, mask, outputs / name))
    return jobs, failures
