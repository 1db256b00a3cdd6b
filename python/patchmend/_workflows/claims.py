"""Which files a run reads and writes, so that no result lands on another of them."""

import os
from collections import defaultdict
from contextlib import suppress
from pathlib import Path

from .saving import part_in, target
from .settings import Settings

_Identity = tuple[int, int] | Path


def _identity(path: Path) -> _Identity | None:
    """The same for all names of a file that exists, whatever their letter case or links."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return (status.st_dev, status.st_ino) if status.st_ino else target(path)


def _ignores_case(folder: Path) -> bool:
    with suppress(OSError), part_in(folder) as trial:
        return trial.with_name(trial.name.upper()).exists()
    return False


def same_place(first: Path, second: Path) -> bool:
    """Whether writing one would replace the other, even if neither exists yet."""
    first, second = target(first), target(second)
    if first.name.casefold() != second.name.casefold():
        return False
    folder = _identity(first.parent)
    if first.parent != second.parent and (not folder or folder != _identity(second.parent)):
        return False
    return first.name == second.name or _ignores_case(first.parent)


class Claims:
    def __init__(self) -> None:
        # By file: each name of it, with what it is to the run.
        self._inputs: dict[_Identity, dict[tuple[Path, str], None]] = defaultdict(dict)
        self._folders: set[_Identity | None] = set()
        self._outputs: dict[str, list[Path]] = defaultdict(list)

    def reads(self, **inputs: object) -> None:
        """By their roles, one of which is `image`. What is no path is passed over."""
        for role, path in inputs.items():
            if isinstance(path, (str, os.PathLike)) and (identity := _identity(Path(path))):
                self._inputs[identity][Path(os.path.abspath(path)), role] = None
                self._folders.add(_identity(target(Path(path)).parent))

    def replaces_a_neighbour(self, output: Path, image: Path) -> bool:
        """Whether the output would replace a file among the inputs, other than its own image."""
        replaces = _identity(output) not in (None, _identity(image))
        return replaces and _identity(target(output).parent) in self._folders

    def check(self, output: Path, own_image: Path | None) -> None:
        """Raise if it is an input, other than the image that it is to replace."""
        identity = _identity(output)
        in_place = own_image is not None and identity == _identity(own_image)
        for path, role in self._inputs.get(identity, {}) if identity else ():
            # Of two images that are one file, a link's result is refused and the file's is not.
            spared = (
                own_image
                and role == "image"
                and (
                    path == Path(os.path.abspath(own_image))
                    or not same_place(path, output)
                    or (path.is_symlink() and not own_image.is_symlink())
                )
            )
            if not (in_place and spared):
                name = "another picture" if role == "image" and own_image else f"the {role}"
                raise ValueError(f"cannot write {output}: it is {name} of this run, {path}")

    def writes(self, output: Path) -> bool:
        """False if an earlier output has that place."""
        final = target(output)
        earlier = self._outputs[final.parent.name.casefold() + "/" + final.name.casefold()]
        if any(same_place(final, other) for other in earlier):
            return False
        earlier.append(final)
        return True


def claims_of(settings: Settings) -> Claims:
    """With the files that the settings name."""
    claims = Claims()
    claims.reads(source=settings.source, guess=settings.guess)
    for path, mask in settings.references():
        claims.reads(reference=path, mask=mask)
    return claims
