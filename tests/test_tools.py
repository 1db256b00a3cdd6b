"""The script that tunes the data term's weights."""

import runpy
import sys

import numpy as np
import pytest
from helpers import every_seed, landscape
from pages import ROOT
from PIL import Image

from patchmend._core import DataWeights


@pytest.fixture
def tuner(monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    return runpy.run_path(str(ROOT / "tools" / "tune_weights.py"))


@every_seed
def test_it_finds_the_optimum_of_a_noisy_loss(tuner, seed):
    start, rng = DataWeights().by_name(), np.random.default_rng(seed)
    best = {"ring": 2 * start["ring"], "away": start["away"] / 2, "trust": start["trust"]}

    def errors(weights):
        return np.log([weights[name] / value for name, value in best.items()])

    def losses(weights, batch, _):
        return (errors(weights) ** 2).sum() + rng.normal(0, 0.5, len(batch))

    found = tuner["tuned"](start, list(best), losses, [range(16)] * 200, rng)
    assert np.abs(errors(found)).max() < 0.45 < np.abs(errors(start)).max()
    assert found["guess"] == start["guess"]


def test_it_runs_on_a_folder_and_its_weights_reach_the_fill(tuner, tmp_path, monkeypatch, capsys):
    for seed in range(2):
        Image.fromarray(landscape(200, 260, seed)).save(tmp_path / f"{seed}.png")
    words = "--kinds extend --loss psnr --rounds 4 --batch 3 --weights ring reuse away"
    monkeypatch.setattr(sys, "argv", ["tune_weights.py", str(tmp_path), *words.split()])
    tuner["main"]()
    *weights, verdict = capsys.readouterr().out.splitlines()
    assert [line.split()[0] for line in weights] == ["ring", "reuse", "away"]
    assert any(line.split()[2] != line.split()[4].rstrip(")") for line in weights)
    assert verdict.startswith("On 3 held-out holes")
