"""The multigrid solver against a direct one."""

import numpy as np
import pytest
from helpers import box
from scipy import ndimage, sparse
from scipy.sparse.linalg import spsolve

from patchmend import _core


def islands(rng):
    return ndimage.gaussian_filter(rng.normal(size=(70, 90)), 5) > -0.02


def uneven_frame(rng):
    return ~box((70, 90), *rng.integers(1, 4, 2), rng.integers(40, 60), rng.integers(86, 90))


def problem(shape, seed, screening):
    """Nothing is anchored along the picture's border."""
    rng = np.random.default_rng(seed)
    inside = shape(rng)
    points = np.argwhere(inside).astype(np.int32)
    cross = [[0, 1, 0], [1, 0, 1], [0, 1, 0]]
    anchors = ndimage.convolve((~inside).astype(int), cross, mode="constant")[inside]
    apart = sparse.kronsum(*(sparse.diags([1.0, 1.0], [-1, 1], (n, n)) for n in (90, 70))).tocsr()
    beside = apart[inside.ravel()][:, inside.ravel()]
    matrix = sparse.diags(screening + anchors + np.ravel(beside.sum(axis=1))) - beside
    b = (rng.normal(size=(len(points), 4)) + anchors[:, None]).astype(np.float32)
    return (points, anchors.tolist(), screening, b), spsolve(matrix.tocsc(), b.astype(float))


@pytest.mark.parametrize("shape", [islands, uneven_frame])
@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("screening", [0, 3e-4, 0.1])
@pytest.mark.parametrize(("cycles", "error"), [(3, 0.03), (12, 1e-3)])
def test_multigrid_reaches_the_direct_solution(shape, seed, screening, cycles, error):
    arguments, exact = problem(shape, seed, screening)
    found = _core.solve_poisson(_core.Context(2), *arguments, cycles)
    assert np.linalg.norm(found - exact) < error * np.linalg.norm(exact)
