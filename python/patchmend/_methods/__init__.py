"""The table of methods."""

from .allene import Allene
from .auto import Auto
from .base import Method
from .criminisi import Criminisi
from .kawai import Kawai, Wexler
from .kumar import Kumar
from .liu import Liu

__all__ = [
    "METHODS",
    "Allene",
    "Auto",
    "Criminisi",
    "Kawai",
    "Kumar",
    "Liu",
    "Method",
    "Wexler",
    "choose",
    "name_of",
]

METHODS: dict[str, type[Method]] = {
    kind.__name__.lower(): kind for kind in (Auto, Criminisi, Kumar, Wexler, Kawai, Liu, Allene)
}


def name_of(method: Method) -> str:
    return type(method).__name__.lower()


def choose(method: object) -> Method:
    """The parameters that a `method` argument stands for."""
    if isinstance(method, Method):
        return method
    if not isinstance(method, str):
        raise TypeError(f"method must be a name or an instance such as Auto(), got {method!r}")
    if method not in METHODS:
        raise ValueError(f"method must be one of {list(METHODS)}, got {method!r}")
    return METHODS[method]()
