"""Fill holes in images from the image itself, on a CPU, with no model."""

from . import _pickles as _pickles
from . import graphcut
from ._api import inpaint, solve
from ._files.batch import Outcome, inpaint_many
from ._files.single import inpaint_file
from ._methods import Allene, Auto, Criminisi, Kawai, Kumar, Liu, Wexler
from ._result import Result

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
    "inpaint_many",
    "solve",
]
