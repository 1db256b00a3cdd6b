"""Kumar, Mukhopadhyay and Das Mandal, "Modified Exemplar-Based Image Inpainting via Primal-Dual
Optimization" (2015)."""

from dataclasses import dataclass

from .. import _core
from .._job import Job
from .._options import Method, option
from .criminisi import band_option, source_window


@dataclass(frozen=True, kw_only=True)
class Kumar(Method):
    """Fill best-first with long edges leading, then let PD1 choose among each patch's exemplars.

    Examples
    --------
    >>> edge_length_alone = Kumar(rounds=0)
    """

    patch_size: int = option(9, "side of a patch", 3, 101, odd=True)
    band: int | None = band_option()
    edge_length: bool = option(True, "multiply the priority by the edge length (eq. 3 to 5)")
    exemplars: int = option(2, "candidates for each patch", 2, 16)
    rounds: int = option(6, "most rounds of relabelling and refilling; 0 for none", 0, 10_000)

    def _fill(self, job: Job) -> None:
        window = source_window(job, self.band, self.patch_size // 2)
        radius = window.fitting_radius(self.patch_size // 2)
        if not radius:
            job.copy_nearest(window)
            return
        order = _core.Order.edge_length if self.edge_length else _core.Order.priority
        origins, job.energy = _core.kumar(
            job.context, window.sheet, radius, order, self.exemplars, self.rounds
        )
        job.record(window, origins)
