"""Maximum flows and minimum cuts."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from .._problem.checks import Array, numeric_array, thread_count
from . import inputs

# Sums of floats that are larger than this could overflow.
_HUGE = 2.0**960


@dataclass(frozen=True, eq=False)
class Cut:
    """A maximum flow and a minimum cut.

    Attributes
    ----------
    flow : int or float
        The flow's value, which is the cut's capacity. An int if all capacities are integers.
    source_side : ndarray of bool
        The nodes on the source's side. Of all minimum cuts, this one has the fewest.
    """

    flow: float
    source_side: Array


def _solve(arrays: dict[str, Array], edges: Array | None, threads: int | None) -> Cut:
    most = max(inputs.largest(name, array) for name, array in arrays.items())
    values, exponent = list(arrays.values()), 0
    dtype: type = np.float64
    if inputs.all_integers(values):
        dtype = inputs.integer_type(2 * most, 0, "the capacities")
    elif most > _HUGE and max(map(inputs.largest_finite, values)) > _HUGE:
        exponent = 64
        values = [np.ldexp(array.astype(np.float64), -exponent) for array in values]
    values = [np.ascontiguousarray(array, dtype) for array in values]
    source, sink, *links = values
    with _core.Context(thread_count(threads)) as context:
        if edges is None:
            flow, side = _core.grid_cut(context, source, sink, *links)
        else:
            flow, side = _core.graph_cut(context, source, sink, edges, *links)
    if flow == math.inf:
        raise ValueError("every cut is forbidden: infinite capacities join the source to the sink")
    return Cut(flow * 2**exponent, side)


def maxflow(
    source: ArrayLike,
    sink: ArrayLike,
    edges: ArrayLike,
    capacities: ArrayLike,
    *,
    threads: int | None = None,
) -> Cut:
    """Find the maximum flow and the minimum cut of a graph.

    Parameters
    ----------
    source, sink : array_like, shape (n,)
        Each node's capacity from the source, and to the sink.
    edges : array_like of int, shape (m, 2)
        Pairs of nodes. They may repeat, and self-loops have no effect.
    capacities : array_like, shape (m,) or (m, 2)
        One for both directions, or from the first node to the second and then back.
    threads : int, optional
        By default, one for each core that the process may use. The answer is the same. They help
        where edges join nodes of similar numbers, as in a picture or a volume.

    Returns
    -------
    Cut

    Notes
    -----
    No capacity may be negative. An infinite one is never cut. Integers below 2**62 are exact.

    Examples
    --------
    >>> cut = maxflow([5, 0], [0, 4], [[0, 1]], [3])
    >>> cut.flow, cut.source_side.tolist()
    (3, [True, False])
    """
    first = numeric_array("source", source)
    if first.ndim != 1:
        raise ValueError(f"source must have shape (n,), got {first.shape}")
    pairs = inputs.edge_list(edges, len(first))
    arrays = {
        "source": inputs.shaped("source", first, first.shape),
        "sink": inputs.shaped("sink", sink, first.shape),
        "capacities": inputs.shaped("capacities", capacities, (len(pairs),), (len(pairs), 2)),
    }
    return _solve(arrays, pairs, threads)


def grid_maxflow(
    source: ArrayLike,
    sink: ArrayLike,
    right: ArrayLike,
    down: ArrayLike,
    *,
    threads: int | None = None,
) -> Cut:
    """Find the maximum flow and the minimum cut of a 4-connected grid.

    It is faster than `maxflow` and needs less memory. The same rules hold for the capacities. To
    leave a pixel out, give it and its edges none.

    Parameters
    ----------
    source, sink : array_like, shape (H, W)
        Each pixel's capacity from the source, and to the sink.
    right : array_like, shape (H, W - 1) or (H, W - 1, 2)
        Between each pixel and the one on its right: both ways, or rightwards and then back.
    down : array_like, shape (H - 1, W) or (H - 1, W, 2)
        The same with the pixel below.
    threads : int, optional
        By default, one for each core that the process may use. The answer is the same.

    Returns
    -------
    Cut

    Examples
    --------
    >>> grid_maxflow([[9, 0, 0]], [[0, 0, 9]], [[4, 2]], []).source_side.tolist()
    [[True, True, False]]
    """
    first = numeric_array("source", source)
    if first.ndim != 2:
        raise ValueError(f"source must have shape (H, W), got {first.shape}")
    height, width = first.shape
    across, along = (height, max(width - 1, 0)), (max(height - 1, 0), width)
    arrays = {
        "source": inputs.shaped("source", first, first.shape),
        "sink": inputs.shaped("sink", sink, first.shape),
        "right": inputs.shaped("right", right, across, (*across, 2)),
        "down": inputs.shaped("down", down, along, (*along, 2)),
    }
    return _solve(arrays, None, threads)
