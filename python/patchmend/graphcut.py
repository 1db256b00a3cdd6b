"""Max-flow, alpha-expansion and PD1, with NumPy arrays in and out."""

from ._graphcut.flows import Cut, grid_maxflow, maxflow
from ._graphcut.labelling import BoundedLabelling, Labelling, expansion, pd1

__all__ = ["BoundedLabelling", "Cut", "Labelling", "expansion", "grid_maxflow", "maxflow", "pd1"]
