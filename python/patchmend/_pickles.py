"""A pickle names each class by its module. These names keep every release's pickles loading."""

import importlib
import sys
from types import ModuleType

_MOVED = {
    "_files": "_workflows",
    "_files.batch": "_workflows.batch",
    "_files.single": "_workflows.single",
    "_frames": "_video",
    "_job": "_engine.job",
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
