"""Table I of Criminisi et al., done slowly: everything is worked out afresh at every step."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import ndimage

from patchmend import _core

SMOOTH, SLOPE = [1, 4, 6, 4, 1], [-1, -2, 0, 2, 1]


class Fill:
    """The guide's hole must lie a patch or more inside it."""

    def __init__(self, guide, radius):
        state = guide.state[..., 0]
        self.radius, self.side = radius, 2 * radius + 1
        self.colours, self.hole = guide.pixels.astype(int), state & _core.HOLE > 0
        self.known = ~self.hole
        self.trust = self.known.astype(np.float32)
        self.origin = np.moveaxis(np.indices(state.shape), 0, -1)
        self.steps = np.full(state.shape, -1)
        whole = sliding_window_view(state & _core.SOURCE, (self.side,) * 2).all(axis=(2, 3))
        self.centres = np.argwhere(whole) + radius
        self.sources = np.array([self.colours[self.patch(centre)] for centre in self.centres])

    def patch(self, centre, radius=None):
        radius = radius or self.radius
        return tuple(slice(at - radius, at + radius + 1) for at in centre)

    def confidence(self, p):
        return float(self.trust[self.patch(p)].cumsum()[-1]) / self.side**2

    def gradients(self):
        """Of L: central differences, or one-sided ones beside what is not known."""
        light, found = self.colours[..., 0], []
        for axis in (0, 1):
            ahead, behind = (np.roll(self.known, by, axis) for by in (-1, 1))
            rise = ahead * (np.roll(light, -1, axis) - light) + behind * (
                light - np.roll(light, 1, axis)
            )
            found.append(self.known * rise / np.maximum(1, ahead.astype(int) + behind))
        return np.dstack(found)

    def priority(self, p, order, gradients):
        if order == "raster":
            return 0
        if order == "onion":
            return -int(ndimage.distance_transform_edt(self.hole)[tuple(p)])
        near, around = gradients[self.patch(p)].reshape(-1, 2), self.known[self.patch(p, 2)]
        y, x = near[(near**2).sum(axis=1).argmax()]
        normal = SLOPE @ around @ SMOOTH, SMOOTH @ around @ SLOPE
        data = abs(y * normal[1] - x * normal[0]) / (255 * np.sqrt(max(1, np.dot(normal, normal))))
        if order == "edge_length":
            data *= np.abs(near).sum() / (32 * self.side**2)
        return data if order == "data" else self.confidence(p) * (data + 0.001)

    def next(self, order):
        front, gradients = (
            np.argwhere(ndimage.binary_dilation(self.known) & ~self.known),
            self.gradients(),
        )
        return front[np.argmax([self.priority(p, order, gradients) for p in front])]

    def costs(self, p):
        """By source patch."""
        squares = (self.sources - self.colours[self.patch(p)]) ** 2
        return squares[:, self.known[self.patch(p)]].sum(axis=(1, 2))

    def ranked(self, p):
        """The centres of the source patches: the cheapest first, and of those the nearest."""
        return self.centres[np.lexsort((((self.centres - p) ** 2).sum(axis=1), self.costs(p)))]

    def copy(self, p, centre):
        ours, theirs = self.patch(p), self.patch(centre)
        empty = ~self.known[ours]
        self.trust[ours][empty] = self.confidence(p)
        self.steps[ours][empty] = self.steps.max() + 1
        for layer in (self.colours, self.origin, self.known):
            layer[ours][empty] = layer[theirs][empty]

    def finished(self, order):
        """The origins of the hole's pixels."""
        while not self.known.all():
            p = self.next(order)
            self.copy(p, self.ranked(p)[0])
        return self.origin[self.hole]
