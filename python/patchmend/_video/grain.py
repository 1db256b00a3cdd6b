"""Keeps a fill that stands still from freezing, with the flicker of the pixels around it.

Each tile of the fill borrows the difference between this frame and the last from an intact tile
nearby that has about its contrast. The donors are drawn afresh for each frame, so that the fill
changes about as much as its surroundings and nothing that passes through a donor stays.
"""

import numpy as np

from .._core import Region
from .._problem.checks import Array
from .._problem.geometry import corners
from .frame import Frame

# Tiles are this many pixels wide. A tile's mean is not borrowed, so a larger one brings more of
# what moves.
_TILE = 8
# A difference has the noise of two frames, so 0.71 of it would flicker just as the donor does. This
# is less, since the fill has some noise of its own.
_STRENGTH = 0.63
# Up to _MOST_DONORS tiles are taken from within _AROUND pixels of the hole's box.
_AROUND, _MOST_DONORS = 48, 256
# A fill that moves by more than this many pixels a frame gets no grain, since it changes by that.
_STILL = 0.5
# A tile that changes this many times as much as the median one has something moving in it.
_USUAL = 2.5
# A tile draws its donor from this share of them, namely those nearest to its own contrast.
_ALIKE = 0.2
# The mean change is held to this many grey steps. More is motion, which would show as a ghost.
_STRONGEST = 10


def _tiles(pixels: Array, starts: Array, side: int) -> Array:
    """(n, side, side, C) floats."""
    windows = np.lib.stride_tricks.sliding_window_view(pixels, (side, side, pixels.shape[2]))
    return np.asarray(windows[(*starts.T, 0)], np.result_type(pixels, np.float32))


def _contrast(tiles: Array) -> Array:
    """Roughly, and in the middle channel alone."""
    return np.asarray(
        np.ptp(tiles[:, ::2, ::2, tiles.shape[3] // 3].reshape(len(tiles), -1), axis=1)
    )


def _intact_tiles(frame: Frame, before: Frame, hole: Region) -> Array:
    """The corners of some near the hole."""
    near = Region(hole.box).dilated(_AROUND)
    usable = frame.source.within(near.box) & before.source.within(near.box)
    usable = usable.eroded(_TILE // 2 + 2, near.dilated(1).box)
    rows, columns = (np.arange(near.box[k], near.box[k + 2], _TILE, dtype="i4") for k in (0, 1))
    middles = np.stack(np.meshgrid(rows, columns, indexing="ij"), 2).reshape(-1, 2)
    middles = middles[usable.contains(middles)]
    return np.asarray(middles[:: 1 + len(middles) // _MOST_DONORS] - _TILE // 2)


def _donors(frame: Frame, before: Frame, places: Array, step: Array) -> tuple[Array, Array]:
    """The changes in the tiles that have nothing moving in them, and their contrast, rising."""
    whole = np.floor(step).astype(int)
    (down, across), then = (step - whole).tolist(), _tiles(before.pixels, places + whole, _TILE + 1)
    then = (1 - down) * then[:, :-1] + down * then[:, 1:]
    then = (1 - across) * then[:, :, :-1] + across * then[:, :, 1:]
    now = _tiles(frame.pixels, places, _TILE)
    changes = np.ascontiguousarray((now - frame.gain * then).transpose(0, 3, 1, 2))
    changes -= changes.mean(axis=(2, 3), keepdims=True)
    sizes = np.nan_to_num(
        (np.abs(changes).mean(axis=(2, 3)) * frame.weights[:-1]).sum(axis=1), nan=1e30
    )
    usual, contrast = np.flatnonzero(sizes <= _USUAL * np.median(sizes) + 1), _contrast(now)
    usual = usual[np.argsort(contrast[usual], kind="stable")]
    strength = float(_STRENGTH * _STRONGEST / max(sizes[usual].mean(), _STRONGEST))
    return np.nan_to_num(
        strength * changes[usual].transpose(0, 2, 3, 1), posinf=0, neginf=0
    ), contrast[usual]


def is_still(frame: Frame, region: Region) -> bool:
    """Whether the camera has all but stood still there since the frame before."""
    return bool(np.abs(_step(frame, region)).max() < _STILL)


def _step(frame: Frame, region: Region) -> Array:
    places = corners(region.box)
    return np.asarray((frame.backward.camera.positions(places) - places).mean(axis=0))


def grain(frame: Frame, before: Frame, frozen: Region, random: np.random.Generator) -> Array | None:
    """The (n, C) changes of the region's pixels, unless the camera moves or there is no donor."""
    if not is_still(frame, frozen) or not len(places := _intact_tiles(frame, before, frozen)):
        return None
    donors, contrast = _donors(frame, before, places, _step(frame, frozen))
    donors[..., frame.problem.colours :] = 0
    top, left, bottom, right = frozen.box
    tiles = np.indices((1 + (bottom - top) // _TILE, 1 + (right - left) // _TILE))
    starts = np.minimum(
        _TILE * tiles.reshape(2, -1).T + (top, left), np.array(frame.pixels.shape[:2]) - _TILE
    )
    rank = np.searchsorted(contrast, _contrast(_tiles(frame.pixels, starts, _TILE)))
    choices = 1 + int(_ALIKE * len(donors))
    first = (rank - choices // 2).clip(0, len(donors) - choices)
    chosen = first + random.integers(choices, size=len(rank))
    rows, columns = (frozen.points() - np.array([top, left], np.int32)).T
    donor = chosen.take(rows // _TILE * tiles.shape[2] + columns // _TILE)
    within = (donor * _TILE + rows % _TILE) * _TILE + columns % _TILE
    return np.asarray(donors.reshape(-1, donors.shape[3]).take(within, 0))
