"""From the pieces of a wide hole to its pixels."""

from ... import _core
from ..._engine.job import Job, Window
from .plan import Hole

# At a hole's radius of up to _SHARP_RADIUS. Larger steps hide more seams, and smear real edges.
_EDGE_STEP, _INNER_STEP, _SHARP_RADIUS = 32, 27, 64
_SCREENING = 6e-5  # more keeps a piece's own colours, and shows its outline in smooth ground


def render(job: Job, window: Window, hole: Hole, sources: _core.SourceMap) -> None:
    copied = _core.copy(job.context, sources, window.guide, window.pixels)
    # A large picture's own edges are soft, so there a hard step is a seam, and is spread wider.
    scale = max(1, hole.radius / _SHARP_RADIUS)
    _core.poisson_blend(
        job.context,
        copied,
        sources,
        window.guide,
        window.pixels,
        window.encoding,
        edge_step=_EDGE_STEP * scale**0.5,
        inner_step=_INNER_STEP * scale**2,
        screening=_SCREENING / scale,
    )
    job.record(window, copied.write(job.context, window.pixels), blended=True)
