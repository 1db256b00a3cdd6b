"""The things within loosely marked areas."""

from .. import _core
from .._core import Context, Region
from .._problem.checks import Array
from .._problem.geometry import enclosed_by, frame_of, widened

# An area of fewer pixels than this is taken as it is.
_SMALLEST = 32
# If an area leaves less than _LEAST_OUTSIDE of the picture outside, a border of _BORDER of the
# picture's shorter side is taken for background.
_LEAST_OUTSIDE, _BORDER = 0.02, 0.01


def _with_inside(area: Region) -> Region:
    """A line that is drawn around more than its own area means what it encloses."""
    inside = Region.union(enclosed_by(area))
    return area | inside if inside.area > area.area else area


def things(context: Context, rgb: Array, around: Region, kept: Region) -> Region:
    """Each connected part of `around` holds a thing of its own."""
    frame, found = frame_of(rgb), []
    for area in Region.union([_with_inside(part) for part in around.parts()]).parts():
        if area.area > (1 - _LEAST_OUTSIDE) * rgb[..., 0].size:
            area = area.within(widened(frame, -1 - int(_BORDER * min(frame[2:])), frame))
        is_small = area.area < _SMALLEST
        found.append(area - kept if is_small else _core.select_thing(context, rgb, area, kept))
    return Region.union(found)
