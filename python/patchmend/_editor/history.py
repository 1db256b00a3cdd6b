"""Undo and redo. A step keeps only the pixels that it changed."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from .._core import Region
from .._problem.checks import Array
from .._problem.geometry import crop, mask_of

MOST_STEPS, MOST_BYTES = 200, 512 * 10**6

State = TypeVar("State")


@dataclass
class _Step(Generic[State]):
    """With the other side's values and state: the earlier if it is done, the later if undone."""

    region: Region
    values: list[Array]
    state: State


class History(Generic[State]):
    """Of some (H, W, ...) layers, which it changes in place, and a state that goes with them."""

    def __init__(self, layers: Sequence[Array], state: State) -> None:
        self.state = state
        self.done: list[_Step[State]] = []
        self.undone: list[_Step[State]] = []
        self._layers = layers

    def _swap(self, step: _Step[State]) -> None:
        box = step.region.box
        mask = mask_of(step.region, box)
        present = [crop(layer, box)[mask] for layer in self._layers]
        for layer, values in zip(self._layers, step.values, strict=True):
            crop(layer, box)[mask] = values
        step.values = present
        step.state, self.state = self.state, step.state

    def commit(self, region: Region, values: list[Array], state: State) -> None:
        """Give the region's pixels new values in each layer, row by row.

        The oldest steps are forgotten beyond the limits, but never the newest.
        """
        self._swap(step := _Step(region, values, state))
        self.done.append(step)
        self.undone.clear()
        while len(self.done) > MOST_STEPS or (len(self.done) > 1 and self._bytes() > MOST_BYTES):
            del self.done[0]

    def _bytes(self) -> int:
        return sum(values.nbytes for step in self.done for values in step.values)

    def move(self, *, back: bool) -> Region | None:
        """Undo or redo a step, if there is one, and return the pixels that changed."""
        source, target = (self.done, self.undone) if back else (self.undone, self.done)
        if not source:
            return None
        self._swap(source[-1])
        target.append(source.pop())
        return target[-1].region
