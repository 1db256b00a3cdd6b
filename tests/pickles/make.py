"""Pickle one object of each public class. Usage: python make.py FILE, with a release installed."""

import inspect
import pickle
import sys
from pathlib import Path

import numpy as np

import patchmend
from patchmend import graphcut


def results():
    """Each with the layers that `apply` needs, and with what that gave when it was pickled."""
    rng = np.random.default_rng(0)
    image, other = rng.integers(100, 110, (2, 30, 34), np.uint8)
    hole = np.zeros(image.shape, bool)
    hole[9:21, 10:22] = True
    image[8:22, 9:23] = 250  # so `auto` finds a halo
    calls = [("criminisi", {}), ("auto", {})]
    if "reference" in inspect.signature(patchmend.solve).parameters:
        calls += [("criminisi", {"reference": [other[:14], other[10:, :20]]})]
    for method, options in calls:
        source = np.zeros_like(hole) if options else None
        result = patchmend.solve(image, hole, method, source=source, **options)
        yield result, image, options, result.apply(image, **options)


def everything():
    unary, pairwise = np.arange(8.0).reshape(2, 2, 2), 1 - np.eye(2)
    return {
        "results": list(results()),
        "methods": [patchmend.Auto(quality="best"), patchmend.Liu(cycles=3)]
        + [getattr(patchmend, it)() for it in ("Allene", "Criminisi", "Kawai", "Kumar", "Wexler")],
        "outcome": patchmend.Outcome(Path("a.png"), Path("b.png"), "done", None, ("a warning",)),
        "cut": graphcut.maxflow([3, 0], [0, 2], [[0, 1]], [5]),
        "labellings": [graphcut.expansion(unary, pairwise), graphcut.pd1(unary, pairwise)],
        "functions": {
            name: thing
            for module in (patchmend, graphcut)
            for name in module.__all__
            if inspect.isfunction(thing := getattr(module, name))
        },
    }


if __name__ == "__main__":
    Path(sys.argv[1]).write_bytes(pickle.dumps(everything(), protocol=3))
