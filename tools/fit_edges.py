"""Fits the weights of an edge's confidence, in patchmend/_methods/auto/edges.py.

Holes are cut into a folder of pictures, as for bench/compare.py. An edge that is found counts as
real if the hidden picture has it over most of its length. The weights are printed.
"""

import argparse
import sys
from pathlib import Path

import numpy as np
from fitting import logistic_fit
from scipy import ndimage, special

from patchmend import _core
from patchmend._methods.auto import edges
from patchmend._methods.auto.plan import Hole, level_for
from patchmend._methods.auto.preparation import _EDGE_RADIUS
from patchmend._problem.given import given_of
from patchmend._problem.options import Options
from patchmend._problem.prepare import prepare
from patchmend._problem.steering import in_steps

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "bench"))
from cases import cases

KINDS = ["person", "large", "facade", "object", "border", "extend"]
# An edge is real if this share of its hidden length has half of the step that it has outside.
REAL = 0.7


def is_real(points: np.ndarray, grey: np.ndarray, hole: np.ndarray, pixel: int) -> bool:
    points = in_steps(points)
    along = np.gradient(points, axis=0)
    across = along[:, ::-1] * (1, -1) / np.hypot(*along.T)[:, None]

    def at(offset: float) -> np.ndarray:
        return ndimage.map_coordinates(
            grey, (points + pixel * offset * across).T, order=1, mode="nearest"
        )

    hidden = ndimage.map_coordinates(hole, points.T, order=0, mode="nearest")
    sign = np.sign((at(1.5) - at(-1.5))[~hidden].sum())
    # The steps are averaged over a long way, or a texture would have them by chance.
    rises = [ndimage.uniform_filter1d(sign * (at(k + 1.5) - at(k - 1.5)), 21) for k in (-1, 0, 1)]
    steps = np.max(rises, axis=0)
    return bool(hidden.any() and (steps[hidden] > np.median(steps[~hidden]) / 2).mean() >= REAL)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seeds", type=int, nargs="+", default=[0, 1, 2, 3])
    flags, context, evidence, labels, weights = parser.parse_args(), _core.Context(2), [], [], []
    for case in (
        it for seed in flags.seeds for kind in KINDS for it in cases(flags.folder, kind, seed)
    ):
        problem = prepare(context, given_of(case.truth, Options()), case.hole, Options())
        level = level_for(Hole.measure(problem.hole, problem.frame).scale, _EDGE_RADIUS)
        luma = edges.brightness(context, problem, level)
        found, rows = _core.find_edges(context, luma, problem.hole, problem.frame, 0)
        grey = case.truth.mean(axis=2)
        labels += [is_real(points, grey, case.hole, 1 << level) for points in found]
        # Long edges matter most, and a facade must not outvote the other pictures.
        weights += (rows[:, 2] / 50 * min(1, 16 / max(1, len(found)))).tolist()
        evidence.append(rows)
    table, real, counts = np.concatenate(evidence), np.array(labels), np.array(weights)
    for leaves in False, True:
        some = (table[:, 0] == 0) == leaves
        rows = edges.features(table[some])
        fitted = logistic_fit(rows, real[some], counts[some])
        sure = special.expit(rows @ fitted) > 0.65
        print(f"{fitted.round(2).tolist()},")
        print(
            f"# {real[some].mean():.0%} of {some.sum()} are real, "
            f"and {real[some][sure].mean():.0%} of the {sure.sum()} surest"
        )


if __name__ == "__main__":
    main()
