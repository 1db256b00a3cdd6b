"""Logistic regression, for the scripts that fit odds."""

import numpy as np
from scipy import special


def logistic_fit(
    rows: np.ndarray, labels: np.ndarray, weights: np.ndarray, ridge: float = 0.1
) -> np.ndarray:
    """By Newton's method. `ridge` keeps the result small where the data say little."""
    found = np.zeros(rows.shape[1])
    for _ in range(25):
        chance = special.expit(rows @ found)
        curvature = (rows.T * weights * chance * (1 - chance)) @ rows + ridge * np.eye(len(found))
        step = np.linalg.solve(curvature, rows.T @ (weights * (labels - chance)) - ridge * found)
        found += step
        if np.abs(step).max() < 1e-4:
            break
    return found
