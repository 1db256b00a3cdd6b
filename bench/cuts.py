"""Time patchmend.graphcut beside PyMaxflow and GCO, from NumPy arrays to the answer."""

import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import report
from cases import pictures
from PIL import Image

from patchmend import graphcut

Arrays = tuple[np.ndarray, ...]
Solver = Callable[..., float]


def grid_edges(shape: tuple[int, ...]) -> np.ndarray:
    """All rightward edges of a grid, then all downward ones."""
    node = np.arange(shape[0] * shape[1], dtype=np.int32).reshape(shape[:2])
    pairs = ((node[:, :-1], node[:, 1:]), (node[:-1], node[1:]))
    return np.vstack([np.column_stack([a.ravel(), b.ravel()]) for a, b in pairs])


def segmentation(photo: Image.Image) -> Arrays:
    """Bright against dark, with contrast-sensitive edges: short augmenting paths."""
    grey = np.array(photo.convert("L"), np.int32)
    lean = (grey - int(np.median(grey))) // 4
    links = (1 + 60 * np.exp(-(np.diff(grey, axis=axis) ** 2) / 200) for axis in (1, 0))
    return lean.clip(0), (-lean).clip(0), *(link.astype(np.int32) for link in links)


def seam(photo: Image.Image) -> Arrays:
    """The cheapest seam between a photograph and its shifted copy: long paths."""
    rgb = np.array(photo.convert("RGB"), float)
    apart = 1 + np.linalg.norm(rgb[:256, :256] - rgb[9:265, 31:287], axis=2).astype(np.int32)
    source, sink = np.zeros((2, 256, 256), np.int32)
    source[:, 0] = sink[:, -1] = 10_000
    return source, sink, apart[:, :-1] + apart[:, 1:], apart[:-1] + apart[1:]


def restoration(photo: Image.Image) -> Arrays:
    """Sixteen grey levels under noise, with a truncated linear smoothness cost."""
    grey = np.array(photo.convert("L").reduce(2), float)
    noisy = grey + np.random.default_rng(0).normal(0, 20, grey.shape)
    level = np.arange(16)
    unary = np.abs(noisy[..., None] - 17 * level).clip(max=60)
    pairwise = 10 * np.abs(level[:, None] - level).clip(max=3)
    return unary.astype(np.int32), pairwise.astype(np.int32)


def as_general(grid: Arrays) -> Arrays:
    source, sink, right, down = grid
    capacities = np.concatenate([right.ravel(), down.ravel()])
    return source.ravel(), sink.ravel(), grid_edges(source.shape), capacities


def energy(labels: np.ndarray, unary: np.ndarray, pairwise: np.ndarray) -> float:
    labels = labels.reshape(unary.shape[:2])
    data = np.take_along_axis(unary, labels[..., None], 2).sum()
    across = pairwise[labels[:, :-1], labels[:, 1:]].sum()
    return float(data + across + pairwise[labels[:-1], labels[1:]].sum())


def pymaxflow(
    source: np.ndarray, sink: np.ndarray, edges: np.ndarray, capacities: np.ndarray
) -> float:
    import maxflow

    graph = maxflow.Graph[int](len(source), len(edges))
    nodes = graph.add_nodes(len(source))
    graph.add_edges(edges[:, 0], edges[:, 1], capacities, capacities)
    graph.add_grid_tedges(nodes, source, sink)
    flow = graph.maxflow()
    graph.get_grid_segments(nodes)
    return flow


def bk(source: np.ndarray, sink: np.ndarray, edges: np.ndarray, capacities: np.ndarray) -> float:
    from bkgco import BKGraph

    with BKGraph() as graph:
        graph.add_tweights(np.column_stack([source, sink]))
        graph.add_edges(edges, np.column_stack([capacities, capacities]))
        flow = graph.maxflow()
        graph.get_segments()
    return flow


def gco(unary: np.ndarray, pairwise: np.ndarray) -> float:
    from bkgco import GCO

    edges = grid_edges(unary.shape)
    with GCO(num_sites=unary[..., 0].size, num_labels=len(pairwise)) as problem:
        problem.set_data_cost(unary.reshape(-1, len(pairwise)))
        problem.set_smooth_cost(pairwise)
        problem.set_neighbors(edges, np.ones(len(edges), np.int32))
        problem.expansion()
        return energy(problem.get_labeling(), unary, pairwise)


def timed(solve: Solver, problem: Arrays, repeats: int = 3) -> tuple[float, float]:
    """The answer and the shortest of a few runs."""
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        answer = solve(*problem)
        seconds.append(time.perf_counter() - start)
    return float(answer), min(seconds)


def compare(photo: Image.Image) -> dict[str, tuple[float, float]]:
    """For each task: our speed over the faster peer's, and our answer over the peer's."""
    rows = {}
    for build in (segmentation, seam):
        grid = build(photo)
        general = as_general(grid)
        flow, seconds = min((timed(peer, general) for peer in (pymaxflow, bk)), key=lambda r: r[1])
        for name, problem in (("maxflow", general), ("grid_maxflow", grid)):
            solve = getattr(graphcut, name)
            ours, took = timed(lambda *arrays, solve=solve: solve(*arrays).flow, problem)
            rows[f"{name}, {build.__name__}"] = seconds / took, ours / flow
    problem = restoration(photo)
    best, seconds = timed(gco, problem, 1)
    ours, took = timed(lambda *a: energy(graphcut.expansion(*a).labels, *a), problem, 1)
    rows["expansion, restoration"] = seconds / took, ours / best
    return rows


def grid_megabytes(photo: Path, ours: bool) -> float:
    """What solving a 4096 x 4096 segmentation adds to the process's peak."""
    small = segmentation(Image.open(photo))
    shapes = (4096, 4096), (4096, 4096), (4096, 4095), (4095, 4096)
    source, sink, right, down = (
        np.resize(a, shape) for a, shape in zip(small, shapes, strict=True)
    )
    before = report.peak_megabytes()
    if ours:
        graphcut.grid_maxflow(source, sink, right, down)
        return report.peak_megabytes() - before
    import maxflow

    graph = maxflow.Graph[int](source.size, right.size + down.size)
    nodes = graph.add_grid_nodes(source.shape)
    for weights, place in ((right, 5), (down, 7)):
        structure = np.arange(9).reshape(3, 3) == place
        graph.add_grid_edges(nodes, np.resize(weights, source.shape), structure, symmetric=True)
    graph.add_grid_tedges(nodes, source, sink)
    graph.maxflow()
    return report.peak_megabytes() - before


def main() -> None:
    args = report.parser(__doc__).parse_args()
    photos = pictures(args.folder)[:: args.every]
    runs, rows = [compare(Image.open(path)) for path in photos], []
    for task in runs[0]:
        speed, answer = np.array([run[task] for run in runs]).T
        rows.append(
            [task, report.times(np.median(speed)), f"{answer.min():.4f} to {answer.max():.4f}"]
        )
    report.table("cuts", "task | median speed | answer over the peer's", rows, args.docs)
    peaks = [
        f"{report.in_new_process(grid_megabytes, photos[0], ours):.0f} MB" for ours in (True, False)
    ]
    report.table("cut-memory", "grid_maxflow | PyMaxflow", [peaks], args.docs)


if __name__ == "__main__":
    main()
