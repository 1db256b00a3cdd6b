"""The earlier frames of a shot, with the flow from the current frame to each."""

from dataclasses import dataclass

import numpy as np

from .._core import Flow, Footage
from .frame import STILL, Frame

# This many earlier frames are kept. The older they are, the wider they are spaced.
_PAST = 12
# A frame is dropped once its transform or its gain has grown or shrunk by this factor.
_LOST_FOR_GOOD = 1e9


@dataclass(frozen=True)
class Earlier:
    number: int
    footage: Footage
    flow: Flow
    gain: float  # our contrast over theirs

    @property
    def is_lost(self) -> bool:
        is_near = np.abs(self.flow.camera.matrix).max() < _LOST_FOR_GOOD
        return not (is_near and 1 / _LOST_FOR_GOOD < self.gain < _LOST_FOR_GOOD)


class ShotMemory:
    def __init__(self) -> None:
        self.past: list[Earlier] = []  # the oldest first
        self.used: set[int] = set()  # the numbers of the frames that the last one was filled from

    def advance(self, before: Frame, frame: Frame) -> None:
        """Move on from one frame of the shot to the next."""
        past = [*self.past, Earlier(before.number, before.filled or before.footage, STILL, 1)]
        if len(past) > _PAST:
            ages = np.log([frame.number - it.number for it in past])
            crowding = np.append(np.inf, ages[:-2] - ages[2:])  # the oldest and the newest stay
            crowding += [1e3 * (it.number in self.used) for it in past[:-1]]
            del past[int(np.argmin(crowding))]
        window = frame.flow_window(frame.hole)
        moved = (
            Earlier(
                it.number,
                it.footage,
                frame.backward.then(it.flow, window, frame.cell_level + 1),
                it.gain * frame.gain,
            )
            for it in past
        )
        self.past = [it for it in moved if not it.is_lost]
