"""Notices a mask that is missing in a frame or two, so that the mark there is not copied.

A segmenter drops a frame now and then, and a subtitle's mask may start late or end early. Such a
frame is returned as it is. But it would also be the one frame that shows what the others hide.
"""

from collections import deque

from .._core import Region
from .frame import Frame

# A mask is distrusted in up to this many frames before and after those that have it.
_GAP = 2
# That is done for a part that is masked in _LASTING frames within _AROUND of the frame. So dust,
# which is gone in the next frame, costs no source.
_LASTING, _AROUND = 3, 4
# A frame has a part's mask if it masks this share of the part's area within the part's box.
_SAME = 0.1
# This many pixels around the part are distrusted too, since the mark may have moved.
_MARGIN = 6


def _is_masked(part: Region, hole: Region) -> bool:
    return hole.within(part.box).area >= _SAME * part.area


def _lasts(part: Region, holes: list[Region]) -> bool:
    return sum((hole & part).area >= _SAME * part.area for hole in holes) >= _LASTING


class MaskGaps:
    """Holds frames back until the masks after them are known."""

    def __init__(self) -> None:
        self._held = deque[Frame]()
        self._before = deque[tuple[Region, list[Region]]](maxlen=_AROUND)  # holes, with groups

    def __len__(self) -> int:
        return len(self._held)

    def add(self, frame: Frame) -> None:
        self._held.append(frame)

    def take(self, ended: bool) -> Frame | None:
        """The oldest frame, if enough have been added after it or no more will be."""
        if len(self._held) <= (0 if ended else _AROUND):
            return None
        frame = self._held.popleft()
        before, after = list(self._before), [(it.hole, it.groups) for it in self._held]
        holes = [hole for hole, _ in before + after]
        missed = [
            part.dilated(_MARGIN)
            for hole, parts in before[-_GAP:] + after[:_GAP]
            for part in (parts if (hole - frame.hole).area else ())
            if not _is_masked(part, frame.hole) and _lasts(part, holes)
        ]
        for part in missed:
            frame.known, frame.source = frame.known - part, frame.source - part
        self._before.append((frame.hole, frame.groups))
        return frame
