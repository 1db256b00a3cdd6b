"""Fits the weights by which `auto` scores finished montages, in patchmend/_methods/auto/judge.py.

Holes are cut into a folder of pictures, as for bench/compare.py, and each is filled several times.
The traits of a hole's fills are regressed on their perceptual distances from the truth, both less
their means. The weights are printed, with what they gain on pictures that they were not fitted to.
"""

import argparse
import sys
from pathlib import Path
from unittest.mock import patch

import numpy as np

import patchmend
from patchmend import _core
from patchmend._methods.auto import judge, wide

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "bench"))

import measures
from cases import Case, cases

KINDS = ["person", "object", "border"]
FILLS, FOLDS = 4, 4
# The weights are drawn towards zero as by this many holes that say nothing.
RIDGE = 3


def sample(case: Case) -> tuple[np.ndarray, np.ndarray] | None:
    """The fills' features and distances, if the hole is laid out as one."""
    found, propose = [], wide.propose

    def watched(*arguments: object) -> object:
        found.extend(montages := propose(*arguments))
        return montages

    with patch.object(wide, "propose", watched):
        fills = [patchmend.inpaint(case.damaged(), case.hole, seed=seed) for seed in range(FILLS)]
    if len(found) != FILLS:
        return None
    distances = [measures.distance(it, case.truth, case.hole) for it in fills]
    return judge.features(_core.Context(1), found), np.array(distances)


def fitted(features: np.ndarray, distances: np.ndarray) -> np.ndarray:
    rows, wanted = (it - it.mean(axis=1, keepdims=True) for it in (features, distances))
    rows = rows.reshape(-1, rows.shape[2])
    ridge = RIDGE * FILLS * np.diag(rows.var(axis=0) + 1e-9)
    return np.linalg.solve(rows.T @ rows + ridge, rows.T @ wanted.ravel())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seeds", type=int, nargs="+", default=[0, 1])
    flags = parser.parse_args()
    chosen = [
        it for seed in flags.seeds for kind in KINDS for it in cases(flags.folder, kind, seed)
    ]
    samples = [(case.name.split("-")[0], *it) for case in chosen if (it := sample(case))]
    names, features, distances = map(np.array, zip(*samples, strict=True))
    folds, picked = np.unique(names, return_inverse=True)[1] % FOLDS, np.zeros(len(names), int)
    for fold in range(FOLDS):
        weights = fitted(features[folds != fold], distances[folds != fold])
        picked[folds == fold] = (features[folds == fold] @ weights).argmin(axis=1)
    first = distances[:, 0].mean()
    print(fitted(features, distances).round(4).tolist())
    print(f"# Of {len(names)} holes, the distance over the first fill's is:")
    choices = {
        "the fill that is picked": distances[np.arange(len(names)), picked],
        "the best": distances.min(axis=1),
        "all": distances,
    }
    for name, some in choices.items():
        print(f"# {some.mean() / first:.3f} for {name}")


if __name__ == "__main__":
    main()
