"""Decides when a fill that is carried along no longer fits its surroundings."""

from collections.abc import Sequence

import numpy as np

from .._core import Region
from .._views.compositor import ViewCompositor
from .._views.selection import ViewPiece
from .frame import Frame
from .memory import FrameView

# A fill is made afresh once its ring has contradicted it in this many frames in a row. Less
# patience follows a busy scene sooner, and flickers more.
_PATIENCE = 4
# The ring contradicts a fill if this share of it has other colours than the fill was made for.
_CHANGED = 0.4
# A share this small is enough if those pixels are at rest, since then no passer-by explains them.
_SETTLED = 0.1
# A pixel that was hidden when the fill was made, and now is not, counts this much towards that.
_UNCOVERED = 0.5
# Colours are compared as the means of cells, which are at least _LEAST_CELL pixels wide. A cell has
# another colour if its mean differs by _OTHER_COLOUR grey steps more than chance explains.
_LEAST_CELL, _OTHER_COLOUR = 8, 18


def _disagreement(
    compositor: ViewCompositor, piece: ViewPiece, moving: Region
) -> tuple[float, float]:
    """The share of the ring that has other colours in the piece's view.

    The second value counts only those of its pixels that do not move.
    """
    _, _, points, errors = compositor.exposure.compare(piece)
    if not len(points):
        return 0, 0
    rows, columns = (points // max(_LEAST_CELL, compositor.ring.radius // 2)).T
    cells = (rows - rows.min()).astype(int) * (np.ptp(columns) + 1) + columns - columns.min()
    counts = np.maximum(np.bincount(cells), 1)
    means, squares = (
        np.array([np.bincount(cells, values) for values in power.T]) / counts
        for power in (errors, errors**2)
    )
    chance = 2 * np.sqrt((squares - means**2).clip(0) / counts)
    other = (np.abs(means) > _OTHER_COLOUR + chance).any(axis=0)[cells]
    settled, ring = float((other & ~moving.contains(points)).mean()), compositor.exposure.points
    if piece.view.hidden:
        was_hidden = piece.view.hidden.contains(piece.warp.nearest(ring))
        settled += _UNCOVERED * float((was_hidden & ~moving.contains(ring)).mean())
    return float(other.mean()), settled


def contradicts(compositor: ViewCompositor, fills: Sequence[FrameView], frame: Frame) -> bool:
    """Whether the ring speaks against the largest piece that came from one of the fills."""
    carried = [piece for piece in compositor.selection.pieces if piece.view in fills]
    if not carried:
        return False
    chief = max(carried, key=lambda piece: piece.region.area)
    changed, settled = _disagreement(compositor, chief, frame.moving)
    return changed > _CHANGED or (frame.link == "followed" and settled > _SETTLED)


class Doubts:
    def __init__(self) -> None:
        self._counts: dict[int, int] = {}  # by group of the hole: the contradictions in a row

    def given_up(self, contradicted: Sequence[bool]) -> list[int]:
        """Count one frame's verdicts, by group. Returns the groups whose fill is now stale."""
        doubted = [group for group, yes in enumerate(contradicted) if yes]
        self._counts = {group: self._counts.get(group, 0) % _PATIENCE + 1 for group in doubted}
        return [group for group, count in self._counts.items() if count == _PATIENCE]
