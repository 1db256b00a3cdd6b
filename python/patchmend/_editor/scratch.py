"""Temporary files, in a folder that only the user can read and that ends with the process."""

import secrets
import tempfile
from functools import cache
from pathlib import Path


@cache
def _folder() -> "tempfile.TemporaryDirectory[str]":
    return tempfile.TemporaryDirectory(prefix="patchmend-", ignore_cleanup_errors=True)


def new_path(suffix: str = "") -> Path:
    return Path(_folder().name) / (secrets.token_hex(8) + suffix)
