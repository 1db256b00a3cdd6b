"""Pyramids of guides."""

from .. import _core

# A level needs _LEAST_PATCHES source patches, and one for every _PIXELS_PER_PATCH of its pixels.
# With fewer, its layout is forced by what little is left.
_LEAST_PATCHES, _PIXELS_PER_PATCH = 16, 25


def pyramid(
    context: _core.Context,
    guide: _core.GuideLevel,
    levels: int,
    radius: int,
    gaussian: bool = False,
) -> list[_core.GuideLevel]:
    """Up to `levels` guides, finest first: those that keep a fair choice of source patches."""
    guides = [guide]
    while len(guides) < levels:
        coarser = (guides[-1].smoothly_halved if gaussian else guides[-1].halved)(context)
        least = max(_LEAST_PATCHES, coarser.state.size // _PIXELS_PER_PATCH)
        if coarser.count_squares(radius, least) < least:
            break
        guides.append(coarser)
    return guides
