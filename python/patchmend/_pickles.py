"""Keeps every release's pickles loading, though modules have moved and `Result` has changed."""

import importlib
import sys
from types import ModuleType
from typing import Any

# A pickle names each class and function by its module.
_MOVED = {
    "_engine": "_pickles",
    "_engine.job": "_pickles",
    "_files": "_workflows",
    "_files.batch": "_workflows.batch",
    "_files.single": "_workflows.single",
    "_frames": "_video",
    "_job": "_pickles",
    "_solvers": "_graphcut",
    "_solvers.flows": "_graphcut.flows",
    "_solvers.labelling": "_graphcut.labelling",
}


class _Moved(ModuleType):
    def __getattr__(self, name: str) -> object:
        if name.startswith("__"):  # tools that look through all modules would import each
            raise AttributeError(name)
        home = _MOVED[self.__name__.removeprefix("patchmend.")]
        return getattr(importlib.import_module(f"patchmend.{home}"), name)


sys.modules.update({f"patchmend.{old}": _Moved(f"patchmend.{old}") for old in _MOVED})


class Piece:
    """Earlier results held a list of these, with the attributes `points` and `origins`."""


def upgraded_result(state: dict[str, Any]) -> dict[str, Any]:
    """The attributes of a `Result`, from those that any release has pickled.

    Earlier ones had the references in boxes below the image, and counted origins from its top.
    """
    if "_pieces" not in state:
        return state
    import numpy as np  # this module is imported before the command has prepared its process

    boxes = [(0, 0, *state["_size"]), *state.get("_references", ())]
    copies = []
    for piece in state["_pieces"]:
        for picture, (top, _, bottom, _) in enumerate(boxes):
            inside = (piece.origins[:, 0] >= top) & (piece.origins[:, 0] < bottom)
            if inside.any():
                copies.append((piece.points[inside], piece.origins[inside] - (top, 0), picture))
    halo = state.get("_rim")
    return {name: value for name, value in state.items() if not name.startswith("_")} | {
        "_sizes": [(bottom - top, right) for top, _, bottom, right in boxes],
        "_copies": copies,
        "_halo": np.zeros((0, 2), np.int32) if halo is None else halo,
    }
