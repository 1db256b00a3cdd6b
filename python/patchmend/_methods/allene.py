"""Allène and Paragios, "Image Renaissance Using Discrete Optimization and the
Alpha-Expansion Algorithm" (2005)."""

from dataclasses import dataclass
from typing import ClassVar

from .. import _core
from .._core import Context
from .._guide.window import window_of
from .._problem.fill import Fill
from .._problem.problem import Problem
from .base import Method, documented, option


@documented
@dataclass(frozen=True, kw_only=True)
class Allene(Method):
    """Find large seeds with a particle filter, and stitch them with graph cuts.

    Examples
    --------
    >>> more_thorough = Allene(particles=400, iterations=12)
    """

    seed_size: int | None = option(
        None, "longest side of a seed; by default from the hole", 3, 2001, odd=True
    )
    particles: int = option(200, "particles for each point of the boundary", 1, 10_000)
    iterations: int = option(8, "generations of the particle filter", 0, 1000)
    particle_sigma: float = option(
        10.0, "patch distance at which a particle's weight falls", 0.01, 1e4
    )
    keep: float = option(0.01, "fraction of the particles that become seeds", 0, 1)
    band: int = option(2, "width of the overlap with the known picture", 0, 1000)
    alpha: float = option(20.0, "weight of a seam in the band", 0, 1e6)
    beta: float = option(2.0, "weight of a seam in the hole", 0, 1e6)
    gamma: float = option(0.1, "cost of a seam's length", 0, 1e6)
    sigma: float = option(
        1.0, "distance at which seams in the hole count in full, over the hole's depth", 0, 100
    )
    gradient_floor: float = option(
        20.0, "added to the gradients that a seam's cost is divided by", 0.01, 1e6
    )

    _takes_references: ClassVar[bool] = False

    def _fill(self, context: Context, problem: Problem) -> Fill:
        depth = problem.hole.depth(problem.frame)
        most = min(max(depth // 9, 5), 1000) if self.seed_size is None else self.seed_size // 2
        reach = 2 * depth + 2 * most
        window = window_of(context, problem, problem.around(problem.hole, reach + most), "rgb", 4)
        least = window.fitting_radius((most + 1) // 2)
        if not least:
            return window.nearest_fill(context)
        particles = _core.ParticleOptions(
            particles=self.particles,
            iterations=self.iterations,
            least_half=least,
            most_half=min(most, 2 * least),
            sigma=self.particle_sigma,
            keep=self.keep,
            reach=reach,
        )
        seams = _core.SeamOptions(
            band=self.band,
            alpha=self.alpha,
            beta=self.beta,
            gamma=self.gamma,
            sigma=self.sigma * depth,
            gradient_floor=self.gradient_floor,
        )
        origins, energy, _ = _core.allene(
            context, window.guide, particles, seams, least, problem.seed
        )
        return window.fill(origins, energy)
