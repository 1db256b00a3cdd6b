"""The long straight edges of a photograph, and how much of them a fill keeps."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.ndimage import binary_closing, label, map_coordinates, uniform_filter1d

SHORTEST = 90  # pixels of an edge worth following
LEAST_STEP = 10  # grey steps across it
SHOWN = 15  # pixels of it that must be known on each side of a hole
BORDER = 6  # pixels along the sides, where scans have false edges


@dataclass(frozen=True)
class Edge:
    points: np.ndarray  # (n, 2), as x and y, one pixel apart
    normal: np.ndarray  # towards the brighter side

    def steps(self, grey: np.ndarray) -> np.ndarray:
        """The rise across the edge at each point, allowing it to stray by one pixel."""

        def at(offset: float) -> np.ndarray:
            x, y = (self.points + offset * self.normal).T
            return map_coordinates(grey, [y, x], order=1, mode="nearest")

        rises = [uniform_filter1d(at(stray + 1.5) - at(stray - 1.5), 7) for stray in (-1, 0, 1)]
        return np.max(rises, axis=0)

    def within(self, area: np.ndarray) -> np.ndarray:
        x, y = self.points.round().astype(int).T
        return area[y, x]

    def crosses(self, hole: np.ndarray) -> bool:
        inside = self.within(hole)
        return bool(inside.sum() >= SHOWN and not (inside[:SHOWN].any() or inside[-SHOWN:].any()))


def _grey(image: np.ndarray) -> np.ndarray:
    return image.mean(axis=2, dtype=np.float32)


def _extended(grey: np.ndarray, start: np.ndarray, end: np.ndarray) -> Edge | None:
    """A segment, followed both ways for as long as half of its step lasts."""
    length = np.hypot(*(end - start))
    along = (end - start) / length
    places = np.arange(-max(grey.shape), max(grey.shape))
    points = (start + end) / 2 + places[:, None] * along
    seen = ((points >= BORDER) & (points < np.array(grey.shape[::-1]) - BORDER)).all(axis=1)
    points, own = points[seen], np.abs(places[seen]) < length / 2
    if not own.any():
        return None
    sides = [Edge(points, sign * np.array([-along[1], along[0]])) for sign in (1, -1)]
    edge = max(sides, key=lambda side: side.steps(grey)[own].mean())
    steps = edge.steps(grey)
    strong = steps > max(LEAST_STEP, np.median(steps[own]) / 2)
    runs = label(binary_closing(strong, np.ones(9)))[0]
    run = np.bincount(runs[own]).argmax()
    return Edge(points[runs == run], edge.normal) if run else None


def edges(image: np.ndarray) -> list[Edge]:
    """Longest first, each once."""
    return _edges(_grey(image).tobytes(), image.shape[:2])


@lru_cache(maxsize=1)  # keeps the truth's while its fills are scored
def _edges(values: bytes, shape: tuple[int, int]) -> list[Edge]:
    import cv2

    grey = np.frombuffer(values, np.float32).reshape(shape)
    found = cv2.createLineSegmentDetector().detect(grey.astype(np.uint8))[0]
    segments = [] if found is None else found.reshape(-1, 2, 2).astype(float)
    long = (_extended(grey, a, b) for a, b in segments if np.hypot(*(b - a)) >= SHORTEST / 2)
    taken, kept = np.zeros(grey.shape, np.uint8), []
    for edge in sorted(filter(None, long), key=lambda edge: -len(edge.points)):
        if len(edge.points) >= SHORTEST and edge.within(taken).mean() < 0.5:
            cv2.line(taken, *edge.points[[0, -1]].round().astype(int).tolist(), 1, 3)
            kept.append(edge)
    return kept


def unbroken(filled: np.ndarray, truth: np.ndarray, hole: np.ndarray) -> float:
    """The share of the edges across the hole that the fill carries through; 1 is right.

    An edge is carried if it keeps half of its true step over nine tenths of its hidden length.
    NaN if no edge crosses the hole.
    """
    carried = []
    for edge in edges(truth):
        if edge.crosses(hole):
            true, ours = (
                edge.steps(_grey(truth)),
                edge.steps(_grey(np.where(hole[..., None], filled, truth))),
            )
            hidden = edge.within(hole) & (true > LEAST_STEP)
            wanted = np.minimum(true, np.median(true[~edge.within(hole)])) / 2
            carried += [(ours > wanted)[hidden].mean() >= 0.9] if hidden.any() else []
    return float(np.mean(carried)) if carried else float("nan")
