"""The stretch of a sequence that is filled, by the frames' numbers or by their times."""

import math
import numbers
import re
from pathlib import Path
from typing import Any, NamedTuple

# A whole number is a frame's, and a float is a time in seconds.
End = int | float | None

_SECONDS = r"(\d+\.?\d*|\.\d+)"
_IN_UNITS = rf"(?:(\d+)h)?(?:(\d+)m)?(?:{_SECONDS}s?)?"
_ON_A_CLOCK = rf"(?:(\d+):)?(\d+):{_SECONDS}"
# A frame that is this many seconds early is taken to be on time. Matroska rounds times so much.
_EARLY = 0.001
_RULE = "START:STOP, each a frame's number from 0, a time such as 4.5s or 1m30s, or nothing"


class Stretch(NamedTuple):
    start: End = None
    stop: End = None  # the first frame that is left out

    def holds(self, number: int, seconds: float | None, path: Path) -> bool:
        def has_reached(end: float) -> bool:
            if isinstance(end, int):
                return number >= end
            if seconds is None:
                raise ValueError(f"frames gives a time, but {path} has none; give frames' numbers")
            return seconds + _EARLY >= end

        started = self.start is None or has_reached(self.start)
        return (self.stop is None or not has_reached(self.stop)) and started


def _end(value: object) -> End:
    """Raises ValueError for what is none."""
    if isinstance(value, str):
        if re.fullmatch("[0-9]*", text := value.strip()):
            return int(text) if text else None
        if found := re.fullmatch(_IN_UNITS, text) or re.fullmatch(_ON_A_CLOCK, text):
            hours, minutes, seconds = (float(part or 0) for part in found.groups())
            return 3600 * hours + 60 * minutes + seconds
    elif value is None:
        return None
    elif (
        isinstance(value, numbers.Real)
        and not isinstance(value, bool)
        and 0 <= float(value) < math.inf
    ):
        return int(value) if isinstance(value, numbers.Integral) else float(value)
    raise ValueError


def _halves(frames: Any) -> list[object]:
    """In "0:10:1:30", two times on a clock meet at the middle colon."""
    if not isinstance(frames, str):
        return list(frames)
    fields = frames.split(":")
    middle = len(fields) // 2
    return [] if len(fields) % 2 else [":".join(fields[:middle]), ":".join(fields[middle:])]


def stretch_of(frames: object) -> Stretch:
    if frames is None:
        return Stretch()
    if not isinstance(frames, (str, tuple, list)):
        raise TypeError(f"frames must be a string or a pair, {_RULE}; got {frames!r:.60}")
    try:
        start, stop = map(_end, _halves(frames))
    except ValueError:
        raise ValueError(f"frames must be {_RULE}; got {frames!r:.60}") from None
    if isinstance(start, float) != isinstance(stop, float) and None not in (start, stop) and start:
        raise ValueError(
            f"frames must be two numbers or two times, such as 2s:4.5s; got {frames!r}"
        )
    if stop is not None and stop <= (start or 0):
        raise ValueError(f"frames must stop after they start, got {frames!r}")
    return Stretch(start, stop)
