"""Energies of many labels: alpha-expansion and PD1."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from .._problem.checks import Array, numeric_array, thread_count
from . import inputs


@dataclass(frozen=True, eq=False)
class Labelling:
    """A label for each node.

    Attributes
    ----------
    labels : ndarray of int32, shape (H, W) or (n,)
    energy : int or float
        An int if all costs are integers. Infinite if no allowed labelling was found.
    """

    labels: Array
    energy: float


@dataclass(frozen=True, eq=False)
class BoundedLabelling(Labelling):
    """A `Labelling` that says how far it may be from the best.

    Attributes
    ----------
    labels, energy
        As in `Labelling`.
    lower_bound : int or float
        No labelling's energy is below it.
    """

    lower_bound: float


class _Problem:
    """A checked energy. On a grid `edges` is None and `weights` is (H, W, 2): right, down."""

    def __init__(self, unary: object, pairwise: object, edges: object, weights: object) -> None:
        self.unary = numeric_array("unary", unary)
        if self.unary.ndim != (3 if edges is None else 2) or not self.unary.shape[-1]:
            raise ValueError(
                "unary must have shape (H, W, L), or (n, L) with edges, and at least one label, "
                f"got {self.unary.shape}"
            )
        self.shape, self.count = self.unary.shape[:-1], self.unary.shape[-1]
        self.pairwise = inputs.shaped("pairwise", pairwise, (self.count, self.count))
        self.edges = None if edges is None else inputs.edge_list(edges, self.shape[0])
        self.most_unary = inputs.largest("unary", self.unary, signed=True)
        self.most_pairwise = inputs.largest("pairwise", self.pairwise)
        self.weights = None if weights is None else self._read_weights(weights)
        self.most_weight = 1 if self.weights is None else self.weights.max(initial=0).item()
        self.exact = inputs.all_integers([self.unary, self.pairwise]) and (
            self.weights is None or self.weights.dtype.kind != "f"
        )
        if self.most_unary == math.inf and (stuck := np.isinf(self.unary).all(axis=-1)).any():
            node = ", ".join(map(str, np.argwhere(stuck)[0]))
            raise ValueError(f"unary[{node}] is infinite for every label, but must allow one")

    def _read_weights(self, weights: object) -> Array:
        def checked(name: str, value: object, shape: tuple[int, ...]) -> Array:
            array = inputs.shaped(name, value, shape)
            inputs.largest(name, array)
            return array

        if self.edges is not None:
            return checked("weights", weights, (len(self.edges),))
        height, width = self.shape
        across, along = (height, max(width - 1, 0)), (max(height - 1, 0), width)
        if not isinstance(weights, (tuple, list)) or len(weights) != 2:
            raise ValueError(
                f"weights on a grid must be a pair (right, down) of shapes {across} and {along}, "
                f"got {weights!r:.60}"
            )
        right, down = (
            checked("weights[0]", weights[0], across),
            checked("weights[1]", weights[1], along),
        )
        both = np.zeros((height, width, 2), np.result_type(right, down))
        both[:, :-1, 0], both[:-1, :, 1] = right, down
        return both

    def start(self, initial: object) -> Array:
        if initial is None:
            return np.ascontiguousarray(self.unary.argmin(axis=-1), np.int32)
        return inputs.indices(
            "initial", inputs.shaped("initial", initial, self.shape), self.count
        ).copy()

    def energy(self, labels: Array) -> float:
        dtype = np.int64 if self.exact else np.float64
        pairwise, weights = self.pairwise.astype(dtype).ravel(), self.weights
        if self.edges is not None:
            ends = [(*labels[self.edges].T, weights)]
        else:
            ends = [
                (labels[:, :-1], labels[:, 1:], None if weights is None else weights[:, :-1, 0]),
                (labels[:-1], labels[1:], None if weights is None else weights[:-1, :, 1]),
            ]
        with np.errstate(over="ignore"):
            total = np.take_along_axis(self.unary, labels[..., None], -1).sum(dtype=dtype)
            for first, second, weight in ends:
                costs = pairwise.take(first * self.count + second)
                if weight is not None:
                    counted = (costs != 0) & (weight != 0)  # zero times infinity is no cost
                    costs = costs[counted] * weight[counted].astype(dtype)
                total += costs.sum()
        return int(total) if self.exact else float(total)

    def solve(self, labels: Array, primal_dual: bool, threads: int | None) -> float:
        """Improve `labels` in place. Returns PD1's lower bound."""
        nodes = labels.size
        links = 2 * nodes if self.edges is None else len(self.edges)
        exponent = 0
        if self.exact:
            degree = (
                4 if self.edges is None else int(np.bincount(self.edges.ravel()).max(initial=0))
            )
            link = max(self.most_pairwise, 1) * max(self.most_weight, 1)
            dtype = inputs.integer_type(
                8 * (self.most_unary + (degree + 1) * link),
                4 * (nodes * self.most_unary + links * link),
                "unary, pairwise and weights",
            )
            unary, pairwise = (np.ascontiguousarray(a, dtype) for a in (self.unary, self.pairwise))
            weights = None if self.weights is None else np.ascontiguousarray(self.weights, dtype)
        else:
            unary, pairwise, weights, exponent = self._finite_floats(nodes, links)
        edges = self.edges
        if edges is not None and (loops := edges[:, 0] == edges[:, 1]).any():
            weights = np.ones(links, unary.dtype) if weights is None else weights
            unary = unary.copy()  # a self-loop is a cost of its node's label
            np.add.at(unary, edges[loops, 0], weights[loops, None] * pairwise.diagonal())
            edges, weights = edges[~loops], weights[~loops]
        if not nodes:
            return 0
        with _core.Context(thread_count(threads)) as context:
            twice = _core.label(context, unary, pairwise, edges, weights, labels, primal_dual)
        if self.exact:
            return math.ceil(Fraction(twice) / 2)  # every energy is whole
        with np.errstate(over="ignore"):
            return float(np.ldexp(twice / 2, -exponent))

    def _finite_floats(self, nodes: int, links: int) -> tuple[Array, Array, Array | None, int]:
        """The costs times 2**exponent, each at most 1, with infinities that outweigh the rest."""
        weight = 1.0 if self.weights is None else inputs.largest_finite(self.weights) or 1.0
        of_weights = 0 if self.weights is None else inputs.near_one(weight)
        unary_most, pair_most = map(inputs.largest_finite, (self.unary, self.pairwise))
        exponents = [inputs.near_one(unary_most)] * (unary_most > 0)
        exponents += [inputs.near_one(pair_most) + of_weights] * (pair_most > 0)
        exponent = min(exponents, default=0)
        unary = np.ldexp(self.unary.astype(np.float64, order="C"), exponent)
        pairwise = np.ldexp(self.pairwise.astype(np.float64, order="C"), exponent - of_weights)
        weights = (
            None
            if self.weights is None
            else np.ldexp(self.weights.astype(np.float64, order="C"), of_weights)
        )

        def least_positive(array: Array | None) -> float:
            return 1.0 if array is None else max(float(array[array > 0].min(initial=1)), 1e-100)

        forbidden = 4.0 * (nodes + links + 1)
        unary[np.isinf(unary)] = forbidden
        pairwise[np.isinf(pairwise)] = forbidden / least_positive(weights)
        if weights is not None:
            weights[np.isinf(weights)] = forbidden / least_positive(pairwise)
        return unary, pairwise, weights, exponent


def _check_triangles(pairwise: Array) -> None:
    exact = pairwise.dtype.kind != "f"
    costs = pairwise.astype(np.uint64) if exact else pairwise.astype(np.float64) / 2
    for c in range(len(costs)):
        detour = costs[:, c, None] + costs[c]
        wrong = costs + costs[c, c] > (
            detour if exact else detour * (1 + 8 * np.finfo(pairwise.dtype).eps)
        )
        if wrong.any():
            a, b = np.argwhere(wrong)[0]
            raise ValueError(
                f"pairwise[{a}, {b}] + pairwise[{c}, {c}] is {pairwise[a, b]} + {pairwise[c, c]}, "
                f"but expansion needs a metric, where it is at most pairwise[{a}, {c}] + "
                f"pairwise[{c}, {b}], here {pairwise[a, c]} + {pairwise[c, b]}; "
                "pd1 does not need one"
            )


def expansion(
    unary: ArrayLike,
    pairwise: ArrayLike,
    *,
    edges: ArrayLike | None = None,
    weights: ArrayLike | tuple[ArrayLike, ArrayLike] | None = None,
    initial: ArrayLike | None = None,
    threads: int | None = None,
) -> Labelling:
    """Lower ``sum(unary[p, x[p]]) + sum(weight[p, q] * pairwise[x[p], x[q]])`` by alpha-expansion.

    No single expansion move improves the result.

    Parameters
    ----------
    unary : array_like, shape (H, W, L), or (n, L) with `edges`
        Each node's cost for each label. Infinity forbids it.
    pairwise : array_like, shape (L, L)
        Not negative, and a metric: ``V[a, b] + V[c, c] <= V[a, c] + V[c, b]``.
    edges : array_like of int, shape (m, 2), optional
        By default the nodes form a 4-connected grid.
    weights : array_like, shape (m,), or on a grid a pair of shapes (H, W - 1) and (H - 1, W)
        Not negative. By default all ones.
    initial : array_like of int, shape (H, W) or (n,), optional
        By default each node's cheapest label.
    threads : int, optional
        By default, one for each core that the process may use. The answer is the same.

    Returns
    -------
    Labelling

    Examples
    --------
    >>> found = expansion([[[0, 9], [2, 1], [0, 9]]], [[0, 3], [3, 0]])
    >>> found.labels.tolist(), found.energy
    ([[0, 0, 0]], 2)
    """
    problem = _Problem(unary, pairwise, edges, weights)
    _check_triangles(problem.pairwise)
    labels = problem.start(initial)
    problem.solve(labels, False, threads)
    return Labelling(labels, problem.energy(labels))


def pd1(
    unary: ArrayLike,
    pairwise: ArrayLike,
    *,
    edges: ArrayLike | None = None,
    weights: ArrayLike | tuple[ArrayLike, ArrayLike] | None = None,
    initial: ArrayLike | None = None,
) -> BoundedLabelling:
    """Lower the energy of `expansion` by Komodakis and Tziritas's primal-dual algorithm PD1.

    If no unary cost is negative, the energy is at most ``2 * d_max / d_min`` times the lower bound,
    for the extremes of `pairwise` off its diagonal.

    Parameters
    ----------
    unary, edges, weights, initial
        As for `expansion`.
    pairwise : array_like, shape (L, L)
        Zero on its diagonal, and positive and finite elsewhere. It need be no metric.

    Returns
    -------
    BoundedLabelling

    Examples
    --------
    >>> found = pd1([[[0, 9], [2, 1], [0, 9]]], [[0, 3], [3, 0]])
    >>> found.lower_bound, found.energy
    (2, 2)
    """
    problem = _Problem(unary, pairwise, edges, weights)
    costs = problem.pairwise
    wrong = np.where(np.eye(len(costs), dtype=bool), costs != 0, (costs == 0) | np.isinf(costs))
    if wrong.any():
        raise ValueError(
            f"{inputs.entry('pairwise', costs, wrong)}, but pd1 needs zeros on the diagonal and "
            "positive, finite costs elsewhere"
        )
    labels = problem.start(initial)
    bound = problem.solve(labels, True, 1)
    energy = problem.energy(labels)
    return BoundedLabelling(labels, energy, min(bound, energy))
