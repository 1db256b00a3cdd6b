"""Checks of the graph-cut solvers' arrays, and the number type that they are solved in."""

import math
from collections.abc import Sequence

import numpy as np

from .._problem.checks import Array, numeric_array


def entry(name: str, array: Array, wrong: Array) -> str:
    """Name the first entry where `wrong` holds."""
    index = np.unravel_index(int(np.argmax(wrong)), wrong.shape)
    return f"{name}[{', '.join(map(str, index))}] is {array[index]}"


def shaped(name: str, value: object, *shapes: tuple[int, ...]) -> Array:
    array = numeric_array(name, value)
    if array.size == 0:  # [] has no shape or type to speak of
        for shape in shapes:
            if 0 in shape and (array.shape == shape or array.ndim == 1):
                return np.zeros(shape, np.int32)
    if array.shape not in shapes:
        raise ValueError(
            f"{name} must have shape {' or '.join(map(str, shapes))}, got {array.shape}"
        )
    return array


def indices(name: str, array: Array, count: int) -> Array:
    """As int32, each from 0 to `count` - 1."""
    if array.dtype.kind not in "iu":
        raise TypeError(f"{name} must be integers, got dtype {array.dtype}")
    if array.size and (array.min() < 0 or array.max() >= count):
        wrong = (array < 0) | (array >= count)
        raise ValueError(f"{entry(name, array, wrong)}, but must be from 0 to {count - 1}")
    return np.ascontiguousarray(array, np.int32)


def edge_list(edges: object, nodes: int) -> Array:
    array = numeric_array("edges", edges)
    if nodes >= 2**31 - 2:
        raise ValueError(f"a graph must have fewer than 2^31 nodes, got {nodes}")
    return indices("edges", shaped("edges", array, (len(np.atleast_1d(array)), 2)), nodes)


def largest(name: str, array: Array, *, signed: bool = False) -> float:
    """The largest magnitude: an exact int for integers. Refuses NaN and what is too negative."""
    if not array.size:
        return 0
    low, high = array.min().item(), array.max().item()
    if not (low > -math.inf if signed else low >= 0):
        wrong = ~(array > -np.inf) if signed else ~(array >= 0)
        rule = "a number or +inf" if signed else "zero or more"
        raise ValueError(f"{entry(name, array, wrong)}, but must be {rule}")
    return max(high, -low)  # type: ignore[no-any-return]


def largest_finite(array: Array) -> float:
    return float(np.abs(array[np.isfinite(array)].astype(np.float64)).max(initial=0))


def all_integers(arrays: Sequence[Array]) -> bool:
    return all(array.dtype.kind != "f" for array in arrays)


def integer_type(bound: float, total: float, names: str) -> type[np.signedinteger]:
    """The narrowest type that holds `bound`, if 64 bits hold that and `total`."""
    if max(bound, total) >= 2**63:
        raise ValueError(
            f"{names} are too large for exact 64-bit arithmetic, since sums could reach "
            f"{max(bound, total)}: scale them down, or pass floats"
        )
    return np.int32 if bound < 2**31 else np.int64


def near_one(magnitude: float) -> int:
    """The power of two that brings a magnitude near one, which loses no precision."""
    return -math.frexp(magnitude)[1]
