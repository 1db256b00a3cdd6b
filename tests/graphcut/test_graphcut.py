"""The solvers against SciPy's max-flow and against brute force, on seeded random problems."""

import itertools

import numpy as np
import pytest
from scipy.sparse import coo_matrix, csgraph

from patchmend import graphcut

seeds = pytest.mark.parametrize("seed", range(30))
POTTS = [[0, 1], [1, 0]]


def scipy_flow(source, sink, edges, capacities):
    n = len(source)
    tails = np.r_[edges[:, 0], edges[:, 1], np.full(n, n), np.arange(n)]
    heads = np.r_[edges[:, 1], edges[:, 0], np.arange(n), np.full(n, n + 1)]
    values = np.r_[capacities[:, 0], capacities[:, 1], source, sink].astype(np.int32)
    graph = coo_matrix((values, (tails, heads)), (n + 2, n + 2)).tocsr()
    return csgraph.maximum_flow(graph, n, n + 1).flow_value


def capacity(side, source, sink, edges, capacities):
    first, second = side[edges].T
    across = capacities[first & ~second, 0].sum() + capacities[second & ~first, 1].sum()
    return source[~side].sum() + sink[side].sum() + across


def grid_edges(height, width):
    node = np.arange(height * width).reshape(height, width)
    pairs = (node[:, :-1], node[:, 1:]), (node[:-1], node[1:])
    return np.vstack([np.column_stack([a.ravel(), b.ravel()]) for a, b in pairs])


def random_graph(seed):
    """With self-loops and repeated edges."""
    rng = np.random.default_rng(seed)
    n = int(rng.integers(1, 300))
    source, sink = rng.integers(0, 90, (2, n)) * (rng.random((2, n)) < rng.random())
    return source, sink, rng.integers(0, n, (3 * n, 2)), rng.integers(0, 20, (3 * n, 2))


@seeds
def test_maxflow(seed):
    problem = random_graph(seed)
    cut = graphcut.maxflow(*problem)
    assert cut.flow == scipy_flow(*problem) == capacity(cut.source_side, *problem)


def check_grid(source, sink, rng, scale=1):
    """Also as a general graph. Floats take the plain search, and so check the cut's side."""
    height, width = source.shape
    right = rng.integers(0, 20, (height, width - 1, 2))
    down = rng.integers(0, 20, (height - 1, width, 2))
    links = np.vstack([right.reshape(-1, 2), down.reshape(-1, 2)])
    ends, edges, threads = (
        (source.ravel(), sink.ravel()),
        grid_edges(height, width),
        rng.integers(1, 5),
    )
    flow = scipy_flow(*ends, edges, links)
    side = graphcut.maxflow(*ends, edges, links.astype(float)).source_side
    assert flow == capacity(side, *ends, edges, links)
    for cut in (
        graphcut.grid_maxflow(*(a * scale for a in (source, sink, right, down)), threads=threads),
        graphcut.maxflow(ends[0] * scale, ends[1] * scale, edges, links * scale, threads=threads),
    ):
        assert cut.flow == int(flow) * scale
        np.testing.assert_array_equal(cut.source_side.ravel(), side)


@seeds
def test_grid_maxflow(seed):
    """Up to several bands, with terminals at a few nodes or at most."""
    rng = np.random.default_rng(seed)
    shape = 2, *rng.integers(1, (900, 160))
    check_grid(*rng.integers(0, 400, shape) * (rng.random(shape) < [0.01, 0.4][seed % 2]), rng)


@seeds
def test_terminals_on_the_border(seed):
    """On two opposite sides, or in any order."""
    rng = np.random.default_rng(seed)
    ends = rng.integers(0, 60, (2, *rng.integers(2, [8, 120][seed % 2], 2)))
    ends[:, 1:-1, 1:-1] = 0
    if seed % 3:
        ends[0, :, 1:] = ends[1, :, :-1] = 0
    check_grid(*(ends.swapaxes(1, 2) if seed % 3 == 1 else ends), rng)


@seeds
def test_excess_that_gathers_does_not_overflow(seed):
    """Every capacity is near the most that 32 bits are used for."""
    rng = np.random.default_rng(seed)
    shape = 2, 40, 40
    ends = rng.integers(15, 20, shape) * (rng.random(shape) < [0.02, 0.9][seed % 2])
    ends[0, 20:] = ends[1, :20] = 0
    check_grid(*ends, rng, scale=2**30 // 20)


@pytest.mark.parametrize("seed", range(3))
def test_expansion_in_bands_equals_that_on_the_general_graph(seed):
    rng = np.random.default_rng(seed)
    unary, pairwise = rng.integers(0, 50, (300, 200, 4)), 12 * (1 - np.eye(4, dtype=int))
    whole = graphcut.expansion(unary.reshape(-1, 4), pairwise, edges=grid_edges(300, 200))
    banded = graphcut.expansion(unary, pairwise, threads=1 + seed)
    np.testing.assert_array_equal(banded.labels.ravel(), whole.labels)


@pytest.mark.parametrize("scale", [2**24, 2**55, 1e-300, 0.1, 1e300])
def test_flows_at_any_scale(scale):
    source, sink, edges, capacities = random_graph(1)
    expected = int(scipy_flow(source, sink, edges, capacities)) * scale
    flow = graphcut.maxflow(source * scale, sink * scale, edges, capacities * scale).flow
    assert flow == (expected if isinstance(scale, int) else pytest.approx(expected, 1e-9, 0))


def test_infinity_is_never_cut():
    cut = graphcut.maxflow([np.inf, 0, 0], [0, 0, 7], [[0, 1], [1, 2]], [np.inf, 2.5])
    assert (cut.flow, cut.source_side.tolist()) == (2.5, [True, True, False])


def test_empty_problems():
    assert graphcut.maxflow([], [], [], []).flow == 0
    assert graphcut.maxflow([3], [2], [], []).flow == 2
    assert graphcut.grid_maxflow(np.zeros((0, 4)), np.zeros((0, 4)), [], []).flow == 0
    for solve in (graphcut.expansion, graphcut.pd1):
        assert solve(np.zeros((0, 2)), POTTS, edges=[]).energy == 0
        assert solve([[4, 1]], POTTS, edges=[]).labels.tolist() == [1]


def random_labelling(seed, metric):
    """Keyword arguments for a solver, and the energies of rows of labellings."""
    rng = np.random.default_rng(seed)
    count, on_grid, scale = int(rng.integers(2, 5)), seed % 2, [1, 2**33, 1e-40][seed % 3]
    unary = rng.integers(0, 40, (6, count)) * scale
    pairwise = rng.integers(1, 9, (count, count)) * (1 - np.eye(count, dtype=int))
    if metric:
        pairwise = csgraph.shortest_path(pairwise).astype(int) + seed % 5 // 4
    edges = grid_edges(2, 3) if on_grid else rng.integers(0, 6, (9, 2))
    weights = rng.integers(0, 4, len(edges))
    problem = {"unary": unary, "pairwise": pairwise * scale, "edges": edges, "weights": weights}
    if on_grid:
        pair = weights[:4].reshape(2, 2), weights[4:].reshape(1, 3)
        problem |= {"unary": unary.reshape(2, 3, count), "edges": None, "weights": pair}
    if seed % 4 == 0:
        problem["initial"] = rng.integers(0, count, problem["unary"].shape[:-1])

    def energies(x):
        links = weights * pairwise[x[:, edges[:, 0]], x[:, edges[:, 1]]]
        return unary[np.arange(6), x].sum(axis=1) + scale * links.sum(axis=1)

    return problem, energies


@pytest.mark.parametrize("seed", range(120))
def test_no_move_improves_expansion(seed):
    problem, energies = random_labelling(seed, metric=True)
    found = graphcut.expansion(**problem)
    labels = found.labels.reshape(1, 6)
    assert found.energy == pytest.approx(energies(labels)[0], 1e-12, 0)
    subsets = np.array(list(itertools.product([False, True], repeat=6)))
    for label in range(len(problem["pairwise"])):
        assert energies(np.where(subsets, label, labels)).min() >= found.energy * (1 - 1e-12)


@seeds
def test_each_move_is_the_best_one(seed):
    """With two labels and a start of all zeros, the answer is one move: the optimum."""
    problem, energies = random_labelling(3 * seed, metric=True)
    problem |= {"unary": problem["unary"][..., :2], "pairwise": problem["pairwise"][:2, :2]}
    problem["initial"] = np.zeros(problem["unary"].shape[:-1], int)
    best = energies(np.array(list(itertools.product([0, 1], repeat=6)))).min()
    assert graphcut.expansion(**problem).energy == best


@pytest.mark.parametrize("seed", range(120))
def test_pd1s_bounds(seed):
    problem, energies = random_labelling(seed, metric=False)
    found, costs = graphcut.pd1(**problem), problem["pairwise"]
    best = energies(np.array(list(itertools.product(range(len(costs)), repeat=6)))).min()
    slack = 1 + 1e-9
    assert found.energy == pytest.approx(energies(found.labels.reshape(1, 6))[0], 1e-12, 0)
    assert found.lower_bound <= best * slack
    assert best <= found.energy * slack
    assert found.energy <= 2 * costs.max() / costs[costs > 0].min() * found.lower_bound * slack


def test_expansion_is_the_same_on_any_thread_count():
    unary = np.random.default_rng(0).integers(0, 30, (40, 50, 9))
    first, second = (
        graphcut.expansion(unary, 7 - 7 * np.eye(9, dtype=int), threads=n) for n in (1, 4)
    )
    np.testing.assert_array_equal(first.labels, second.labels)


@pytest.mark.parametrize("solve", [graphcut.expansion, graphcut.pd1])
def test_infinity_forbids(solve):
    unary = [[[0, np.inf], [5e-9, 0], [np.inf, 0]]]
    assert solve(unary, np.multiply(POTTS, 1e-3), initial=[[1, 1, 0]]).labels.tolist() == [
        [0, 1, 1]
    ]
    tied = solve([[0, 1], [3, 0]], POTTS, edges=[[0, 1]], weights=[np.inf])
    assert (tied.labels.tolist(), tied.energy) == ([1, 1], 1)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: graphcut.maxflow([1, 1], [1, 1], [[0, 1]], [-2]), r"capacities\[0\] is -2"),
        (lambda: graphcut.maxflow([1, np.nan], [1, 1], [], []), r"source\[1\] is nan"),
        (lambda: graphcut.maxflow([1, 1], [1, 1], [[0, 2]], [1]), r"edges\[0, 1\] is 2"),
        (lambda: graphcut.maxflow([1, 1], [1], [], []), r"sink must have shape \(2,\), got \(1,\)"),
        (lambda: graphcut.maxflow([2**62], [1], [], []), "too large for exact"),
        (lambda: graphcut.maxflow([np.inf], [np.inf], [], []), "every cut is forbidden"),
        (lambda: graphcut.grid_maxflow([[1, 1]], [[1, 1]], [[1, 1]], []), "right must have shape"),
        (lambda: graphcut.expansion([[[0, np.nan]]], POTTS), r"unary\[0, 0, 1\] is nan"),
        (lambda: graphcut.expansion([[[np.inf] * 2]], POTTS), r"unary\[0, 0\] is infinite"),
        (lambda: graphcut.expansion([[[0, 2**61]]], POTTS), "too large for exact"),
        (lambda: graphcut.expansion([[[0, 0]]], POTTS, initial=[[2]]), r"initial\[0, 0\] is 2"),
        (lambda: graphcut.expansion([[[0, 0]]], POTTS, weights=3), "a pair"),
        (lambda: graphcut.expansion([[0, 0]], POTTS), "unary must have shape"),
        (
            lambda: graphcut.expansion([[[0] * 3]], [[0, 1, 4], [1, 0, 1], [4, 1, 0]]),
            r"pairwise\[0, 2\]",
        ),
        (lambda: graphcut.pd1([[[0, 0]]], [[0, 0], [1, 0]]), r"pairwise\[0, 1\] is 0"),
    ],
)
def test_bad_input_names_the_entry(call, words):
    with pytest.raises(ValueError, match=words):
        call()
