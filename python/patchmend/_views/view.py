"""Another picture of the same scene, as it is seen from the picture with the hole."""

from dataclasses import dataclass
from typing import Generic, TypeVar

from .._core import Region
from .._problem.checks import Array
from .warp import Warp

W = TypeVar("W", bound=Warp, covariant=True)


@dataclass(frozen=True, eq=False)
class View(Generic[W]):
    id: int  # of its picture
    pixels: Array  # (H, W, C), of the type that our picture has
    source: Region
    core: Region  # where a piece's own pixels may come from: at most the source less REACH
    warp: W
    gain: float = 1  # our contrast over theirs
