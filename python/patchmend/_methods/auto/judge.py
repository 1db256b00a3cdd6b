"""Scores the finished montages of one hole, so that the best can be chosen."""

from collections.abc import Sequence

import numpy as np

from ... import _core
from ..._core import Context, Montage
from ..._problem.checks import Array
from ..._problem.threads import parallel_map

# A montage's score is its `features` times these weights, and the lowest is the best. They are in
# the order of `Trait` in cpp/montage/survey.hpp. tools/fit_judge.py fits them to the distance from
# the truth.
_WEIGHTS = np.array([0.0353, 0.0161, 0.0175, 0.0185, -0.0408])
# This is added to each trait before its logarithm is taken, so that a trace counts for little.
_TRACES = np.array([0.1, 0.1, 0.5, 1, 1])


def features(context: Context, montages: Sequence[Montage]) -> Array:
    """A row for each."""
    return np.asarray(np.log(np.array(parallel_map(context, _core.survey, montages)) + _TRACES))


def ranking(context: Context, montages: Sequence[Montage]) -> list[int]:
    """Their numbers, the best first."""
    scores = (features(context, montages) * _WEIGHTS).sum(axis=1).round(6)
    return [int(number) for number in np.argsort(scores, kind="stable")]
