"""The five promises on generated input. PATCHMEND_CASES sets how many cases each method gets."""

import dataclasses
import os

import numpy as np
import pytest
from helpers import COPYING, every_method
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import patchmend
from patchmend._methods import METHODS

# These only multiply the time, so their largest values are left out.
EFFORT = {"iterations": 4, "particles": 30, "rounds": 5, "cycles": 3, "max_labels": 200}


def values_of(entry):
    rule = entry.metadata["rule"]
    if rule.choices or rule.kind is bool:
        return st.sampled_from(rule.choices or (False, True))
    high = EFFORT.get(entry.name, rule.high)
    between = st.integers(rule.low, high) if rule.kind is int else st.floats(rule.low, high)
    values = st.sampled_from([rule.low, high]) | between
    values = values.map(lambda value: value | 1) if rule.odd else values
    return values if entry.name in EFFORT else st.just(entry.default) | values


@st.composite
def masks(draw, shape, rng):
    mask = rng.random(shape) < draw(st.sampled_from([0, 0, 0, 0.02, 0.5, 0.97]))
    for _ in range(draw(st.integers(0, 3))):
        (top, bottom), (left, right) = (
            np.sort(rng.integers(-3, side + 4, 2)).clip(0) for side in shape
        )
        mask[top:bottom, left:right] = True
    return mask


@st.composite
def problems(draw, sides=(1, 2, 5, 17, 31, 32, 45)):
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    shape = tuple(draw(st.sampled_from(sides)) for _ in range(2))
    channels = draw(st.sampled_from([(), (1,), (2,), (3,), (4,), (7,), (32,)]))
    dtype = np.dtype(draw(st.sampled_from(["u1", "i1", "u2", ">i4", "u8", "i8", "f2", "f4", "f8"])))
    image = np.frombuffer(rng.bytes(np.prod(shape + channels) * dtype.itemsize), dtype)
    image = image.reshape(shape + channels).copy()  # any bits: the whole range, and NaN
    if draw(st.booleans()):
        image = rng.integers(0, draw(st.sampled_from([1, 2, 100])), image.shape).astype(dtype)
    mask, source = draw(masks(shape, rng)), ~draw(masks(shape, rng))
    spot = tuple(rng.integers(shape))
    mask[spot], source[spot], image[spot] = False, True, 1
    return image, mask, source


many = settings(
    max_examples=int(os.environ.get("PATCHMEND_CASES", "60")),
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
wraps = st.sampled_from([None, None, "x", "y", "xy"])


@every_method
@many
@given(problem=problems(), data=st.data(), seed=st.integers(0, 2**64 - 1))
def test_the_promises_hold(method, problem, data, seed):
    image, mask, source = problem
    kind = METHODS[method]
    parameters = data.draw(
        st.builds(kind, **{f.name: values_of(f) for f in dataclasses.fields(kind)})
    )
    before = image.tobytes()
    result = patchmend.solve(image, mask, parameters, source=source, seed=seed, threads=1)
    assert image.tobytes() == before
    assert (result.image.shape, result.image.dtype) == (image.shape, image.dtype)
    assert result.image[~mask].tobytes() == image[~mask].tobytes()

    usable = source & ~mask & np.isfinite(image).reshape(*mask.shape, -1).all(axis=2)
    assert usable[tuple(result.origin[mask].T)].all()
    filled, available = result.image[mask].astype(float), image[usable].astype(float)
    assert ((filled >= available.min(axis=0)) & (filled <= available.max(axis=0))).all()
    if method in COPYING:
        assert result.apply(image).tobytes() == result.image.tobytes()

    image[mask] = 0
    again = patchmend.inpaint(image, mask, parameters, source=source, seed=seed, threads=3)
    assert again.tobytes() == result.image.tobytes()


@pytest.mark.parametrize(
    "method", ["auto", "criminisi", "wexler", patchmend.Auto(content="labels")]
)
@many
@given(problem=problems((1, 2, 17, 45, 70)), wrap=wraps, data=st.data())
def test_the_promises_hold_with_a_reference_and_wrapped(method, problem, wrap, data):
    image, mask, source = problem
    part = (slice(data.draw(st.integers(0, side - 1)), None) for side in mask.shape)
    other = image[tuple(part)].copy()
    unusable = data.draw(masks(other.shape[:2], np.random.default_rng(0)))
    options = {"source": source, "wrap": wrap, "reference": [(other, unusable)]}
    result = patchmend.solve(image, mask, method, threads=1, **options)
    assert result.image[~mask].tobytes() == image[~mask].tobytes()
    assert np.isfinite(result.image[mask]).all()
    for index, usable in enumerate([source & ~mask, ~unusable]):
        assert usable[tuple(result.origin[mask & (result.origin_index == index)].T)].all()
    image[mask] = other[unusable] = 0
    assert (
        patchmend.inpaint(image, mask, method, threads=3, **options).tobytes()
        == result.image.tobytes()
    )


@many
@given(problem=problems((1, 2, 9, 17, 45, 70)), wrap=wraps, data=st.data())
def test_the_promises_hold_for_frames(problem, wrap, data):
    image, mask, source = problem
    moves = data.draw(st.lists(st.integers(-3, 3), min_size=1, max_size=7))
    with_scene = data.draw(st.booleans())
    frames = np.array([np.roll(image, move, 1) for move in np.cumsum(moves)], image.dtype)
    holes = np.array([np.roll(mask, move * with_scene, 1) for move in np.cumsum(moves)])
    frames[:, 0, 0], holes[:, 0, 0], source[0, 0] = 1, False, True

    def fill(threads):
        results = patchmend.inpaint_frames(
            frames, list(holes), source=source, wrap=wrap, threads=threads
        )
        return np.array(list(results), image.dtype)

    first = fill(1)
    assert first[~holes].tobytes() == frames[~holes].tobytes()
    assert np.isfinite(first[holes]).all()
    frames[holes] = 0
    assert fill(3).tobytes() == first.tobytes()
