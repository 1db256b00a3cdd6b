"""Kumar, Mukhopadhyay and Das Mandal, "Modified Exemplar-Based Image Inpainting via Primal-Dual
Optimization" (2015)."""

from dataclasses import dataclass

from .. import _core
from .._core import Context
from .._problem.checks import Array
from .base import documented, option
from .criminisi import BestFirst


@documented
@dataclass(frozen=True, kw_only=True)
class Kumar(BestFirst):
    """Fill best-first with long edges leading, then let PD1 choose among each patch's exemplars.

    Examples
    --------
    >>> edge_length_alone = Kumar(rounds=0)
    """

    edge_length: bool = option(True, "multiply the priority by the edge length (eq. 3 to 5)")
    exemplars: int = option(2, "candidates for each patch", 2, 16)
    rounds: int = option(6, "most rounds of relabelling and refilling; 0 for none", 0, 10_000)

    def _origins(
        self, context: Context, guide: _core.GuideLevel, radius: int
    ) -> tuple[Array, list[float]]:
        order = _core.Order.edge_length if self.edge_length else _core.Order.priority
        origins, energy, *_ = _core.kumar(
            context, guide, radius, order, self.exemplars, self.rounds
        )
        return origins, energy
