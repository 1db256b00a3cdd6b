"""Keeps a fill that is carried along from freezing, with the flicker of the pixels around it.

Each tile of the fill borrows the difference between this frame and the last from an intact tile
nearby that has about its contrast. The differences add up in a leaky sum, so that the fill changes
as much as its surroundings and nothing that passes through a donor stays.
"""

import numpy as np

from .._core import Region
from .._problem.checks import Array
from .._problem.geometry import corners
from .frame import Frame

# Tiles are this many pixels wide. A tile's mean is not borrowed, so a larger one brings more of
# what moves.
_TILE = 8
# This share of the sum is kept from frame to frame. Less gives more flicker than is borrowed.
_KEPT = 0.7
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
    strength = float(_STRONGEST / max(sizes[usual].mean(), _STRONGEST))
    return np.nan_to_num(
        strength * changes[usual].transpose(0, 2, 3, 1), posinf=0, neginf=0
    ), contrast[usual]


class Grain:
    def __init__(self, seed: int) -> None:
        self._seed = seed % 2**16
        self._sums: Array | None = None

    def _sums_like(self, pixels: Array) -> Array:
        if self._sums is None:
            self._sums = np.zeros(pixels.shape, np.result_type(pixels, np.float32))
        return self._sums

    def fade_from(self, old: Array, pixels: Array, region: Region) -> None:
        """Let a region that has been filled afresh start from what it shows in `old`."""
        sums, where = self._sums_like(pixels), tuple(region.points().T)
        with np.errstate(all="ignore"):
            sums[where] += np.nan_to_num(
                old[where].astype(sums.dtype) - pixels[where], posinf=0, neginf=0
            )

    def _borrowed(self, frame: Frame, before: Frame, carried: Region, points: Array) -> Array | int:
        """The change of each point."""
        step = (frame.motion.positions(corners(carried.box)) - corners(carried.box)).mean(axis=0)
        if not np.abs(step).max() < _STILL or not len(
            places := _intact_tiles(frame, before, carried)
        ):
            return 0
        donors, contrast = _donors(frame, before, places, step)
        top, left, bottom, right = carried.box
        tiles = np.indices((1 + (bottom - top) // _TILE, 1 + (right - left) // _TILE))
        starts = np.minimum(
            _TILE * tiles.reshape(2, -1).T + (top, left), np.array(frame.pixels.shape[:2]) - _TILE
        )
        rank = np.searchsorted(contrast, _contrast(_tiles(frame.pixels, starts, _TILE)))
        choices = 1 + int(_ALIKE * len(donors))
        first = (rank - choices // 2).clip(0, len(donors) - choices)
        chosen = first + np.random.default_rng(self._seed).integers(choices, size=len(rank))
        rows, columns = (points - np.array([top, left], np.int32)).T
        donor = chosen.take(rows // _TILE * tiles.shape[2] + columns // _TILE)
        within = (donor * _TILE + rows % _TILE) * _TILE + columns % _TILE
        return np.asarray(donors.reshape(-1, donors.shape[3]).take(within, 0))

    def add(self, pixels: Array, frame: Frame, before: Frame, carried: Region) -> None:
        """To the part of a copy of the frame's pixels that shows what the last frame did."""
        points = carried.points()
        places = points[:, 0].astype(np.intp) * pixels.shape[1] + points[:, 1]
        flat, sums = (it.reshape(-1, pixels.shape[2]) for it in (pixels, self._sums_like(pixels)))
        limits = np.finfo(pixels.dtype) if pixels.dtype.kind == "f" else np.iinfo(pixels.dtype)
        with np.errstate(all="ignore"):
            added = _KEPT * sums.take(places, 0) + self._borrowed(frame, before, carried, points)
            added[:, frame.problem.colours :] = 0
            sums[places] = added
            values = flat.take(places, 0) + added
        flat[places] = (values if pixels.dtype.kind == "f" else np.rint(values)).clip(
            limits.min, limits.max
        )
