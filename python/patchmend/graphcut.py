"""Max-flow, alpha-expansion and PD1, with NumPy arrays in and out."""

from ._solvers.flows import Cut, grid_maxflow, maxflow
from ._solvers.labelling import BoundedLabelling, Labelling, expansion, pd1

__all__ = ["BoundedLabelling", "Cut", "Labelling", "expansion", "grid_maxflow", "maxflow", "pd1"]
