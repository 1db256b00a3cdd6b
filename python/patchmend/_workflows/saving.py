"""Writing a file all at once or not at all."""

import os
import re
import shutil
import stat
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from .._codecs.write import check_suffix

_PART = re.compile(r"\.patchmend-[0-9a-f]{16}\.part")
# Files that are to take their places together wait in a folder of a part's name with this suffix.
_WAITING = ".waiting"
# An empty part that is younger than this is left alone, since it may be about to be locked.
_SECONDS_TO_LOCK = 60


def _lock(descriptor: int) -> None:
    """Raises BlockingIOError if another has it. Windows removes no open file, and needs none."""
    if sys.platform != "win32":
        import fcntl

        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)


def sweep(folder: Path) -> None:
    """Remove the parts that killed runs have left. A living writer holds a lock on its own."""
    with suppress(OSError):
        for path in [folder / name for name in os.listdir(folder) if _PART.fullmatch(name)]:
            with suppress(OSError):
                status = path.lstat()
                started = status.st_size or time.time() - status.st_mtime > _SECONDS_TO_LOCK
                if stat.S_ISREG(status.st_mode) and started:
                    with path.open("rb+") as file:
                        _lock(file.fileno())
                    shutil.rmtree(path.with_suffix(_WAITING), ignore_errors=True)
                    path.unlink()


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.strerror:
            raise type(error)(f"cannot write {path}: {error.strerror}") from None
        raise


@contextmanager
def part_in(folder: Path, mode: int = 0o666) -> Iterator[Path]:
    """A new, empty file, which is locked, and removed at the end if it is still there."""
    path = folder / f".patchmend-{os.urandom(8).hex()}.part"
    descriptor = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode)
    try:
        if sys.platform == "win32":  # it renames no open file
            os.close(descriptor)
        with suppress(OSError):  # some file systems have no locks
            _lock(descriptor)
        yield path
    finally:
        path.unlink(missing_ok=True)
        if sys.platform != "win32":
            os.close(descriptor)


def target(path: Path) -> Path:
    """Where the links lead, so that a link stays a link."""
    return Path(os.path.realpath(path))


def _status(path: Path) -> os.stat_result | None:
    """Raises for a link that loops."""
    try:
        return path.stat()
    except FileNotFoundError:
        return None


def exists_error(path: Path) -> FileExistsError:
    return FileExistsError(f"{path} exists; replace it with --overwrite (overwrite=True in Python)")


def check_path(path: Path, overwrite: bool) -> None:
    """For a picture: raise now what encoding and saving would raise after the work."""
    if not os.path.isdir(path):
        check_suffix(path)
    check_place(path, overwrite)


def check_place(path: Path, overwrite: bool) -> None:
    if os.path.isdir(path):
        raise IsADirectoryError(f"cannot write {path}: it is a folder")
    if not os.path.isdir(path.parent):
        raise FileNotFoundError(f"cannot write {path}: there is no folder {path.parent}")
    if os.path.lexists(path) and not overwrite:
        raise exists_error(path)
    with _naming(path), part_in(target(path).parent):
        if (status := _status(path)) and not stat.S_ISREG(status.st_mode):
            raise OSError(f"cannot write {path}: it is not a regular file")


def _inherit(part: Path, old: Path, status: os.stat_result) -> None:
    """The owner, the group and the extended attributes where that is allowed, and the mode."""
    if sys.platform == "linux":
        with suppress(OSError):
            for name in os.listxattr(old):
                with suppress(OSError):
                    os.setxattr(part, name, os.getxattr(old, name))
    if sys.platform != "win32":
        for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
            with suppress(OSError):
                os.chown(part, owner, group)
    with suppress(PermissionError):  # some file systems have no modes
        part.chmod(status.st_mode & 0o777)


def _publish(part: Path, final: Path, overwrite: bool) -> bool:
    """False if the name is taken."""
    if not overwrite:
        try:
            os.link(part, final)  # unlike a rename, it fails if the name is taken
            return True
        except OSError:  # or if the file system has no links
            if final.exists():
                return False
    os.replace(part, final)
    return True


@contextmanager
def replacing(path: Path, overwrite: bool) -> Iterator[Path]:
    """Gives a part to write, which takes the path's place if nothing is raised."""
    with ExitStack() as stack:
        with _naming(path):
            final = target(path)
            old = _status(final) if overwrite else None
            part = stack.enter_context(part_in(final.parent, 0o600 if old else 0o666))
        yield part
        with _naming(path):
            with part.open("rb+") as file:
                os.fsync(file.fileno())
            if old:
                _inherit(part, final, old)
            if not _publish(part, final, overwrite):
                raise exists_error(path)


def write_atomically(path: Path, data: bytes, overwrite: bool) -> None:
    with replacing(path, overwrite) as part, _naming(path), part.open("rb+") as file:
        file.write(data)


def _replace_all(moves: list[tuple[Path, Path]]) -> None:
    """Once it has begun, an interruption takes effect only at the end."""
    try:
        for waiting, final in moves:
            with _naming(final):
                os.replace(waiting, final)
    except (KeyboardInterrupt, SystemExit):
        _replace_all([move for move in moves if move[0].exists()])
        raise


@contextmanager
def replacing_together() -> Iterator[Callable[[Path, bytes], None]]:
    """Gives a function that writes a file. None takes its place unless nothing is raised."""
    rooms: dict[Path, Path] = {}  # by the folder that each is in
    moves: list[tuple[Path, Path]] = []

    def write(path: Path, data: bytes) -> None:
        with _naming(path):
            if (final := target(path)).parent not in rooms:
                part = stack.enter_context(part_in(final.parent))
                part.write_bytes(b"locked")
                room = rooms[final.parent] = part.with_suffix(_WAITING)
                stack.callback(shutil.rmtree, room, ignore_errors=True)
                room.mkdir(0o700)
            with (waiting := rooms[final.parent] / f"{len(moves)}.part").open("wb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if old := _status(final):
                _inherit(waiting, final, old)
            moves.append((waiting, final))

    with ExitStack() as stack:
        yield write
        _replace_all(moves)
