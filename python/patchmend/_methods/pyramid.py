"""Pyramids of guides."""

from .. import _core


def pyramid(
    context: _core.Context, sheet: _core.Sheet, levels: int, radius: int
) -> list[_core.Sheet]:
    """Up to `levels` sheets, finest first: those that keep a fair choice of source patches."""
    sheets = [sheet]
    while len(sheets) < levels:
        coarser = sheets[-1].halved(context)
        if coarser.count_squares(radius) < max(16, coarser.state.size // 25):
            break
        sheets.append(coarser)
    return sheets
