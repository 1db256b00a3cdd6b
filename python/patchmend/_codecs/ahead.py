"""Decodes the command's JPEG while NumPy is imported, which takes about as long."""

import os
import threading
from contextlib import suppress
from typing import BinaryIO

from .formats.jpeg_segments import Parts, split

# A picture with more pixels than this is not decoded until its size has been checked.
_MOST_PIXELS = 64_000_000

_started: dict[tuple[int, ...], tuple[threading.Thread, list[Parts]]] = {}


def _identity(status: os.stat_result) -> tuple[int, ...]:
    return status.st_dev, status.st_ino, status.st_size, status.st_mtime_ns


def start(path: str) -> None:
    """Any failure is left for the usual reading to report."""
    found: list[Parts] = []

    def decode() -> None:
        with suppress(Exception), open(path, "rb") as file:
            image = (parts := split(file.read())).image
            if image.width * image.height <= _MOST_PIXELS:
                image.decodermaxblock = 2**24  # after each block it waits for the importing thread
                image.load()
                found.append(parts)

    if path.lower().endswith((".jpg", ".jpeg")) and os.path.isfile(path):
        thread = threading.Thread(target=decode, daemon=True)
        _started[_identity(os.stat(path))] = thread, found
        thread.start()


def open_jpeg(file: BinaryIO) -> Parts:
    """Already loaded, if `start` was given this file."""
    if _started and (ours := _started.pop(_identity(os.fstat(file.fileno())), None)):
        thread, found = ours
        thread.join()
        if found:
            return found.pop()
    return split(file.read())
