"""Temporary files, in a folder that only the user can read and that ends with the process."""

import atexit
import secrets
import shutil
import tempfile
from functools import cache
from pathlib import Path


@cache
def _folder() -> Path:
    folder = tempfile.mkdtemp(prefix="patchmend-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder)


def new_path(suffix: str = "") -> Path:
    return _folder() / (secrets.token_hex(8) + suffix)
