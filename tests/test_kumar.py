"""Kumar's method: its priority, its energy and the steps of its optimisation."""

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


def energy(fill, patches):
    """Eq. 6."""
    total = 0
    for p, exemplar, _ in patches:
        total += fill.costs(p)[(fill.centres == exemplar).all(axis=1)].item()
        fill.copy(p, exemplar)
    steps = fill.steps
    pairs = np.hstack([[s[1:].ravel(), s[:-1].ravel()] for s in (steps, steps.T)]).T
    for a, b in np.unique(np.sort(pairs[pairs.min(axis=1) >= 0]), axis=0):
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
        sum(wrong(white_line, 200 * seed + k, method) > 25 for k in range(200))
        for method in (Kumar(rounds=0), Criminisi())
    )
    assert longer < 0.85 * plain
