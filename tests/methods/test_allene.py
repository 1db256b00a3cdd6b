"""Allene and Paragios's method: its seeds, and its cuts against a slow version of them."""

import numpy as np
import pytest
from helpers import box, every_seed, scene, watched
from scipy import ndimage

from patchmend import Allene, graphcut

SHAPE = 44, 44
MASK = box(SHAPE, 15, 15, 29, 30)
DEPTH = ndimage.distance_transform_edt(MASK)
STEPS = (0, 1), (1, 0)
pytestmark = every_seed


def run(seed, **options):
    """The picture, the result, and the seeds of each round."""
    image, method = scene(*SHAPE, seed=seed), Allene(seed_size=9, **options)
    result, [(_, (*_, rounds))] = watched("allene", image, MASK, method, seed=seed)
    return image.astype(float), result, rounds


class Partition:
    def __init__(self, image, method):
        self.image, self.method = image, method
        self.offsets = {tuple(p): (0, 0) for p in np.argwhere(~MASK)}
        self.free = ndimage.maximum_filter(MASK, 2 * method.band + 1)

    def apart(self, p, q):
        """None unless both are known."""
        if all(0 <= min(at) <= max(at) < SHAPE[0] and not MASK[tuple(at)] for at in (p, q)):
            return np.linalg.norm(self.image[tuple(p)] - self.image[tuple(q)])
        return None

    def seam(self, p, q, a, b):
        if a is None or b is None or a == b:
            return 0
        method, inside, at, step = self.method, MASK[p] and MASK[q], np.array(p), np.subtract(q, p)
        line = [
            (self.apart(at + k * step + a, at + k * step + b), w)
            for k, w in enumerate([0.37, 1, 1, 0.37], -1)
        ]
        seen = np.reshape([pair for pair in line if pair[0] is not None], (-1, 2))
        difference = seen.prod(axis=1).sum() / (seen[:, 1].sum() + 1e-6)
        gradient = np.hypot(*(self.apart(at + m, at + m + step) or 0 for m in (a, b)))
        exponent = difference / (gradient + method.gradient_floor)
        if inside:  # a seam here never counts for more than one in the band
            exponent *= min(1, 2 * method.sigma * DEPTH.max() / (DEPTH[p] + DEPTH[q])) ** 2
        return (method.beta if inside else method.alpha) * np.exp(min(exponent, 6)) + method.gamma

    def pairs(self, area):
        for y, x in np.argwhere(area):
            for q in (y, x + 1), (y + 1, x):
                yield (y, x), q, self.offsets.get((y, x)), self.offsets.get(q)

    def energy(self):
        return sum(self.seam(*pair) for pair in self.pairs(np.ones(SHAPE)))

    def lay(self, place, new):
        """Kwatra's graph: an old seam has a node of its own, tied to the new seed."""
        pixels = [tuple(p) for p in np.argwhere(box(SHAPE, *place) & self.free)]
        nodes = [p for p in pixels if self.offsets.setdefault(p, new) != new]
        number, ties, edges = {p: k for k, p in enumerate(nodes)}, [[0, 0] for _ in nodes], []
        for p, q, a, b in self.pairs(ndimage.maximum_filter(box(SHAPE, *place), 3)):
            if p not in number and q not in number:
                continue
            old, only_p, only_q = (
                int(64 * self.seam(p, q, *m)) for m in ((a, b), (new, b), (a, new))
            )
            if p in number and q in number:
                ties.append([old, 0])
                edges += [(number[p], len(ties) - 1, only_q), (len(ties) - 1, number[q], only_p)]
            else:
                tie = ties[number.get(p, number.get(q))]
                tie[:] = tie[0] + old, tie[1] + (only_p if p in number else only_q)
        ties, edges = np.array(ties, int).reshape(-1, 2), np.array(edges, int).reshape(-1, 3)
        taken = graphcut.maxflow(*ties.T, edges[:, :2], edges[:, 2]).source_side
        self.offsets |= {p: new for p in nodes if taken[number[p]]}


@pytest.mark.parametrize("options", [{}, {"band": 0, "sigma": 0.3, "gamma": 1}])
def test_the_cuts_and_their_energy_are_the_slow_ones(options, seed):
    image, result, rounds = run(seed, **options)
    partition, energies = Partition(image, Allene(**options)), []
    for seeds in rounds:
        for laid in seeds:
            partition.lay(laid.place, laid.offset)
        energies.append(partition.energy())
    assert result.energy == pytest.approx(energies, 0.005)
    origins = [p + partition.offsets[tuple(p)] for p in np.argwhere(MASK)]
    assert (result.origin[MASK] == origins).mean() > 0.97


def test_seeds_lie_on_the_edge_and_are_laid_best_first(seed):
    image, _, rounds = run(seed)
    for laid in rounds[0]:
        points = np.argwhere(box(SHAPE, *laid.place) & ~MASK)
        squares = (image[tuple(points.T)] - image[tuple((points + laid.offset).T)]) ** 2
        assert laid.distance == pytest.approx(squares.sum(axis=1).mean())
        assert DEPTH[tuple(np.reshape(laid.place, (2, 2)).sum(axis=0) // 2)] == 1
    assert len({laid.place[2] - laid.place[0] for seeds in rounds for laid in seeds}) > 1
    for seeds in rounds:
        assert (np.diff([laid.distance for laid in seeds]) >= 0).all()


def test_the_fraction_that_is_kept_sets_the_number_of_seeds(seed):
    few, many = (
        np.array([len(run(8 * seed + k, keep=keep)[2][0]) for k in range(8)]) for keep in (0, 0.2)
    )
    assert (many > few).all()
    assert many.sum() > 2 * few.sum()


def test_generations_and_their_weights_each_find_better_seeds(seed):
    def distance(**options):
        firsts = (run(8 * seed + k, particles=12, keep=0, **options)[2][0] for k in range(8))
        return np.mean([np.log(laid.distance) for seeds in firsts for laid in seeds])

    assert distance(iterations=8) < distance(iterations=0) - 0.2
    assert distance(iterations=8) < distance(iterations=8, particle_sigma=1e4) - 0.05


def test_particles_move_and_change_their_size(seed):
    drawn, evolved = (run(seed, particles=2, keep=1, iterations=n)[2][0] for n in (0, 40))
    for part in ("place", "offset"):
        before, after = ({tuple(getattr(s, part)) for s in seeds} for seeds in (drawn, evolved))
        assert len(after - before) > len(after) / 5


def test_a_later_round_tries_to_continue_the_seeds_beside_it(seed):
    continued = []
    for k in range(5):
        first, second, *_ = run(5 * seed + k, particles=1, iterations=0)[2]
        continued += [any(new.offset == old.offset for old in first) for new in second]
    assert np.mean(continued) > 0.1
