from .. import _core

BASE = dict(
    tile=4,
    overlap=1,
    context=48,
    deepening=6,
    hugging=1.5,
    noise=0.003,
    window=6,
    sharpening=1,
    plain=0.05,
    neighbours=0,
    range=12,
    stationary=0.5,
    softness=1,
    guessed=0.5,
    doubt=0.5,
)


def P(**k):
    return _core.KrigingRules(**{**BASE, **k})


PASSES = {
    q: [P(window=0, tile=8, overlap=0), P(tile=6), P(neighbours=32)]
    for q in ("fast", "balanced", "best")
}
