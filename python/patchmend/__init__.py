"""Fill holes in images from the image itself, on a CPU, with no model."""

import importlib as _importlib
import typing as _typing

from . import _pickles as _pickles

__version__ = "0.1.0"
__all__ = [
    "Allene",
    "Auto",
    "Criminisi",
    "Kawai",
    "Kumar",
    "Liu",
    "Outcome",
    "Result",
    "Wexler",
    "graphcut",
    "inpaint",
    "inpaint_file",
    "inpaint_frames",
    "inpaint_many",
    "masks",
    "solve",
    "variations",
]
_HOMES = {
    "Outcome": "_workflows.batch",
    "Result": "_result",
    "inpaint": "_api",
    "inpaint_file": "_workflows.single",
    "inpaint_frames": "_video",
    "inpaint_many": "_workflows.batch",
    "solve": "_api",
    "variations": "_api",
}

if _typing.TYPE_CHECKING:
    from . import graphcut, masks
    from ._api import inpaint, solve, variations
    from ._methods import Allene, Auto, Criminisi, Kawai, Kumar, Liu, Wexler
    from ._result import Result
    from ._video import inpaint_frames
    from ._workflows.batch import Outcome, inpaint_many
    from ._workflows.single import inpaint_file
else:
    # Names are imported on first use, so the command can prepare its process before NumPy loads.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        if name in ("graphcut", "masks"):
            return _importlib.import_module("." + name, __name__)
        home = _importlib.import_module("." + _HOMES.get(name, "_methods"), __name__)
        return globals().setdefault(name, getattr(home, name))

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
