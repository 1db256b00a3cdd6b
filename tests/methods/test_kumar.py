"""Kumar's method: its priority, its energy and the steps of its optimisation."""

import itertools

import numpy as np
import pytest
from best_first import Fill
from helpers import disc, every_seed, scene, watched
from paper_figures import white_line, wrong

from patchmend import Criminisi, Kumar, inpaint

MASK = disc((50, 56), 24, 27, 12)
pytestmark = every_seed


def run(seed, **options):
    """The result, a slow fill that has not begun, and each patch's centre, exemplar and rank."""
    method = Kumar(patch_size=7, band=0, **options)
    result, [((_, guide, radius, *_), (*_, patches))] = watched(
        "kumar", scene(50, 56, seed=seed), MASK, method
    )
    return result, Fill(guide, radius), [(np.array(p[:2]), np.array(p[2:4]), p[4]) for p in patches]


def neighbours(steps):
    pairs = np.hstack([[s[1:].ravel(), s[:-1].ravel()] for s in (steps, steps.T)]).T
    return [(a, b) for a, b in np.unique(np.sort(pairs), axis=0) if 0 <= a < b]


def gains(seed):
    """Over the greedy fill of a small hole: of PD1's labels, of the best of all labels, and of
    those that patches choose alone, from their mean cost beside each neighbour."""
    method, hole = Kumar(patch_size=7, band=0, rounds=1), disc((40, 40), 20, 20, 7)
    _, [((_, guide, *_), (*_, trials, _))] = watched(
        "kumar", scene(40, 40, seed=seed), hole, method
    )
    fill, exemplars, unary = Fill(guide, 3), [], []
    while not fill.known.all():
        p = fill.next("edge_length")
        exemplars.append(
            np.array([fill.colours[fill.patch(e)].ravel() for e in fill.ranked(p)[:2]])
        )
        unary.append(np.sort(fill.costs(p))[:2])
        fill.copy(p, fill.ranked(p)[0])
    every = np.array(list(itertools.product((0, 1), repeat=len(unary))))
    totals, alone = np.choose(every, np.transpose(unary)).sum(axis=1), np.array(unary, float)
    for a, b in neighbours(fill.steps):
        table = ((exemplars[a][:, None] - exemplars[b]) ** 2).sum(axis=2)
        totals += table[every[:, a], every[:, b]]
        alone[[a, b]] += table.mean(axis=1), table.mean(axis=0)
    found = trials[1] if trials else []
    labels = found + [0] * (len(unary) - len(found)), every[totals.argmin()], alone.argmin(axis=1)
    return [totals[0] - totals[(every == some).all(axis=1)].item() for some in labels]


def energy(fill, patches):
    """Eq. 6."""
    total = 0
    for p, exemplar, _ in patches:
        total += fill.costs(p)[(fill.centres == exemplar).all(axis=1)].item()
        fill.copy(p, exemplar)
    for a, b in neighbours(fill.steps):
        ours, theirs = (fill.colours[fill.patch(patches[k][1])] for k in (a, b))
        total += ((ours - theirs) ** 2).sum()
    return total


def test_the_edge_length_multiplies_the_priority(seed):
    result, fill, _ = run(seed, rounds=0)
    np.testing.assert_array_equal(result.origin[MASK], fill.finished("edge_length"))


def test_without_its_additions_it_is_criminisi(seed):
    image, bare = scene(50, 56, seed=seed), Kumar(rounds=0, edge_length=False)
    np.testing.assert_array_equal(inpaint(image, MASK, bare), inpaint(image, MASK, "criminisi"))


@pytest.mark.parametrize("exemplars", [2, 4])
def test_the_energy_is_the_papers_from_the_greedy_fill_to_the_result(exemplars, seed):
    result, fill, patches = run(seed, exemplars=exemplars)
    assert result.energy[0] == energy(*run(seed, rounds=0)[1:])
    assert result.energy[-1] == energy(fill, patches)
    np.testing.assert_array_equal(result.origin[MASK], fill.origin[MASK])
    assert (np.diff(result.energy) <= 0).all()


def test_pd1_comes_near_the_best_labels(seed):
    found, best, _ = np.sum([gains(8 * seed + k) for k in range(8)], axis=0)
    assert found > 0.9 * best


def test_pd1_finds_what_patches_would_miss_alone(seed):
    cases = (gains(400 * seed + k) for k in range(400))
    assert any(found > max(alone, 0) for found, _, alone in cases)


def test_more_rounds_lower_the_energy_further(seed):
    def left(rounds):
        energies = [run(30 * seed + k, rounds=rounds)[0].energy for k in range(30)]
        return np.mean([found[-1] / found[0] for found in energies])

    assert left(8) < left(1) < 0.99


def test_what_follows_the_last_relabelled_patch_is_filled_afresh(seed):
    runs = (run(50 * seed + k) for k in range(50))
    _, fill, patches = next(found for found in runs if any(rank for *_, rank in found[2]))
    last = max(k for k, (*_, rank) in enumerate(patches) if rank)
    for p, exemplar, _ in patches[: last + 1]:
        fill.copy(p, exemplar)
    for p, exemplar, _ in patches[last + 1 :]:
        np.testing.assert_array_equal([p, exemplar], [fill.next("edge_length"), fill.ranked(p)[0]])
        fill.copy(p, exemplar)
    assert fill.known.all()


def test_patches_of_higher_priority_are_relabelled_too(seed):
    _, [(_, (*_, trials, _))] = watched(
        "kumar", scene(90, 90, seed=seed), disc((90, 90), 45, 45, 24), Kumar(rounds=1)
    )
    step_4, as_labelled = trials
    assert step_4 == [1] * len(as_labelled)
    assert as_labelled[-1] == 1
    assert 0 in as_labelled


def test_the_edge_length_breaks_fewer_lines(seed):
    longer, plain = (
        sum(wrong(white_line, 300 * seed + k, method) > 10 for k in range(300))
        for method in (Kumar(rounds=0), Criminisi())
    )
    assert longer < 0.85 * plain
