"""Tune the weights of the layout's data term on a folder of pictures.

Holes are cut into the pictures as in bench/. A single fill changes chaotically with any weight, so
each round moves all weights at once, up and down in a random direction, and follows the mean
difference (Spall's simultaneous perturbation, 1992). The result is then judged on other holes in
other pictures. Copy it into cpp/montage/data_weights.hpp only if it wins there by more than twice
its standard error, and if the contact sheets look no worse.
"""

import argparse
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from unittest.mock import patch

import numpy as np

import patchmend
from patchmend._core import DataWeights
from patchmend._methods.auto.plan import PLANS

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "bench"))

import measures
from cases import KINDS, Case, cases

Weights = dict[str, float]
Losses = Callable[[Weights, Sequence[Case], int], np.ndarray]  # of each case, at a seed

LOSSES: dict[str, measures.Measure] = {
    "distance": measures.distance,
    "psnr": lambda *pictures: -measures.psnr(*pictures),  # which is quick, but rewards a blur
}
# Each round tries every weight multiplied and divided by exp(PROBE).
PROBE = 0.3
# A round whose difference is one standard error moves the weights' logarithms by this much.
RATE = 0.03
# These weights are shares, and must stay below 1.
SHARES = "trust", "overrule", "exempt_trust"
# Of each of these pairs, the first must stay below the second.
ORDERED = ("confirmed", "refuted"), ("sound_depth", "lost_depth")


def losses_by(measure: measures.Measure) -> Losses:
    def losses(weights: Weights, chosen: Sequence[Case], seed: int) -> np.ndarray:
        plan = PLANS["balanced"]
        layout = replace(plan.layout, weights=DataWeights(**weights))
        with patch.dict(PLANS, balanced=replace(plan, layout=layout)):
            fills = [patchmend.inpaint(case.damaged(), case.hole, seed=seed) for case in chosen]
        pairs = zip(fills, chosen, strict=True)
        return np.array([measure(fill, case.truth, case.hole) for fill, case in pairs])

    return losses


def scaled(weights: Weights, names: Sequence[str], logarithms: np.ndarray) -> Weights:
    """With the named ones multiplied, as far as the formula still makes sense."""
    new = weights | {
        name: weights[name] * float(np.exp(step))
        for name, step in zip(names, logarithms, strict=True)
    }
    for name in SHARES:
        new[name] = min(new[name], 0.95)
    for low, high in ORDERED:
        new[low] = min(new[low], 0.9 * new[high])
    return new


def mean_and_error(differences: np.ndarray) -> tuple[float, float]:
    return float(differences.mean()), float(differences.std() / np.sqrt(len(differences)))


def tuned(
    weights: Weights,
    names: Sequence[str],
    losses: Losses,
    batches: Iterator[Sequence[Case]],
    rng: np.random.Generator,
) -> Weights:
    """After one round for each batch."""
    for seed, batch in enumerate(batches):
        direction = rng.choice([-1, 1], len(names))
        up, down = (scaled(weights, names, sign * PROBE * direction) for sign in (1, -1))
        difference, error = mean_and_error(losses(up, batch, seed) - losses(down, batch, seed))
        significance = np.clip(difference / (error + 1e-12), -3, 3)
        weights = scaled(weights, names, -RATE * significance * direction)
    return weights


def main() -> None:
    start = DataWeights().by_name()
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="of pictures; see bench/cases.py")
    parser.add_argument("--kinds", nargs="+", choices=list(KINDS), default=["person", "facade"])
    parser.add_argument("--weights", nargs="+", choices=list(start), default=list(start))
    parser.add_argument("--loss", choices=list(LOSSES), default="distance")
    parser.add_argument("--rounds", type=int, default=200)
    parser.add_argument("--batch", type=int, default=8, help="holes in each round")
    parser.add_argument("--seed", type=int, default=0)
    flags = parser.parse_args()

    # Seeds of the other parity take the other half of the pictures.
    training, held_out = (
        [
            case
            for kind in flags.kinds
            for seed in seeds
            for case in cases(flags.folder, kind, seed, 2)
        ]
        for seeds in (range(first, first + 6, 2) for first in (6 * flags.seed, 6 * flags.seed + 1))
    )
    rng, losses = np.random.default_rng(flags.seed), losses_by(LOSSES[flags.loss])
    draws = (rng.permutation(len(training))[: flags.batch] for _ in range(flags.rounds))
    batches = ([training[k] for k in draw] for draw in draws)
    found = tuned(start, flags.weights, losses, batches, rng)

    for name in flags.weights:
        print(f"{name} = {found[name]:.3g}  (was {start[name]:.3g})")
    before, after = (losses(weights, held_out, flags.seed) for weights in (start, found))
    difference, error = mean_and_error(after - before)
    print(
        f"On {len(held_out)} held-out holes the loss goes from {before.mean():.4f} to "
        f"{after.mean():.4f}: {difference:+.4f}, with a standard error of {error:.4f}."
    )


if __name__ == "__main__":
    main()
